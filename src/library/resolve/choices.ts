// Turns matches into a Resolution: a single item opens, and several are offered as candidates.

import type { RowRef } from "../../index/doc-index.ts";
import type { Address } from "../../model/address.ts";
import { withFragment } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import type { Kind } from "../../model/kind.ts";
import { itemOfFile, memberOfAnchor } from "../../model/kind.ts";
import { addressOf } from "../catalog/entries.ts";
import { urlOf } from "../catalog/sites/reading.ts";
import { placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import type { Resolution } from "./resolution.ts";

export function entriesOf(rows: RowRef[]): Entry[] {
  return rows.map(({ index, row }) => index.entry(row));
}

export function resolutionOf(context: Context, title: string, found: Entry[]): Resolution | undefined {
  const urls = new Set<string>();
  const entries = found.filter(({ url }) => !urls.has(url) && urls.add(url));
  if (entries.length > 1) return { type: "candidates", title, entries };
  return entries[0] && { type: "address", address: addressOf(context, entries[0].url) };
}

/** The single address of a resolution, for a caller that cannot offer a choice. Throws if there is not exactly one. */
export function onlyAddress(resolution: Resolution): Address {
  if (resolution.type === "address") return resolution.address;
  if (resolution.type !== "candidates") throw new DocsError("missing", { cause: "there is no page about that" });
  const { title, entries } = resolution;
  const some = entries.slice(0, 3).map(({ path }) => path);
  throw new DocsError("missing", {
    subject: title,
    cause: `{subject} can mean ${entries.length} items, such as ${some.join(", ")}`,
  });
}

/** An entry for an address that did not come from an index. */
export async function entryAt(context: Context, address: Address, path: string): Promise<Entry> {
  const place = await placeOf(context, address);
  const kind = (memberOfAnchor(address.fragment) ?? itemOfFile(place.file))?.kind ?? "chapter";
  return bareEntry(path, kind, withFragment(urlOf(place), address.fragment));
}

export function bareEntry(path: string, kind: Kind, url: string): Entry {
  return { path, kind, url, summary: "", crate: "", version: "" };
}

/** The query that selects one entry among several candidates. */
export function queryAmong(entries: Entry[], entry: Entry): string {
  const isRepeated = entries.filter(({ path }) => path === entry.path).length > 1;
  return entry.kind === "chapter" ? entry.url : isRepeated ? `${entry.kind}@${entry.path}` : entry.path;
}
