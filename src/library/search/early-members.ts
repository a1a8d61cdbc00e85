// While a local crate's members are still being indexed, reads the members of a queried type or trait from its page.

import type { Searchable } from "../../index/doc-index.ts";
import { DocIndex, type RowRef } from "../../index/doc-index.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import type { Hit } from "../../search/hits.ts";
import type { Query } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import { addressOf } from "../catalog/entries.ts";
import { placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";

const MOST_OWNERS = 2;

/** The members read so far, keyed by the list of items and then by the owner's row in that list. */
const known = new WeakMap<DocIndex, Map<number, DocIndex | undefined>>();

async function indexOfPage(context: Context, { index, row }: RowRef): Promise<DocIndex | undefined> {
  const address = addressOf(context, index.entry(row).url);
  const place = address.site === "crate" ? undefined : await placeOf(context, address);
  // Read only local files, which are the ones with a stamp. A keystroke must not wait for the network.
  const html = place?.site.stamp(place.file) ? await place.site.read(place.file, context.options) : undefined;
  if (html === undefined) return undefined;
  return new DocIndex((await import("../../index/html/one-page.ts")).indexOnePage(index.header, index.page(row), html));
}

export async function earlyMembers(context: Context, scope: Searchable[], query: Query, limit: number): Promise<Hit[]> {
  const lists = scope.filter(({ index }) => index.header.builtFrom === "list");
  const names = new Set(query.readings.flatMap(({ qualifiers }) => qualifiers.slice(-1)));
  const owners = [...names]
    .flatMap((name) => search(lists, `"${name}"`, 5).hits)
    .filter(({ index, row }) => [...TYPE_KINDS, "trait"].includes(index.kind(row)));
  const hits: Hit[] = [];
  for (const owner of owners.slice(0, MOST_OWNERS)) {
    const pages = known.get(owner.index) ?? new Map<number, DocIndex | undefined>();
    known.set(owner.index, pages);
    if (!pages.has(owner.row)) pages.set(owner.row, await indexOfPage(context, owner));
    const index = pages.get(owner.row);
    const found = index ? search([{ index }], query.text, limit).hits : [];
    hits.push(
      ...found.filter(
        ({ index, row }) => index.parent(row) !== undefined && (query.kinds?.includes(index.kind(row)) ?? true),
      ),
    );
  }
  // A list of items cannot tell that two paths are one item, so drop hits with the same signature and summary.
  const byText = new Map(
    hits.toReversed().map((hit) => [`${hit.index.signature(hit.row)} ${hit.index.entry(hit.row).summary}`, hit]),
  );
  return [...byText.values()];
}
