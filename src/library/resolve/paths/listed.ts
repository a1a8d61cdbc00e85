// Resolves a full path through its crate's `all.html`, which takes one request and no index.

import { type Entry, STD_CRATES } from "../../../model/entry.ts";
import { itemOfFile, MEMBER_KINDS, TYPE_KINDS } from "../../../model/kind.ts";
import { decodeComponent } from "../../../model/page.ts";
import { OTHER_TOOLCHAIN_CRATES } from "../../../model/source.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import { type Listing, listingOf } from "../../catalog/sites/listing.ts";
import { urlOf } from "../../catalog/sites/reading.ts";
import { toolchainSite } from "../../catalog/sites/sites.ts";
import type { Context } from "../../context.ts";
import { bareEntry } from "../choices.ts";
import { givesWay } from "./meaning.ts";
import { membersOnPage } from "./members.ts";

const MOST_OWNERS = 4;

const isName = (segment: string) => /^[\p{XID_Continue}]+$/u.test(segment);

/**
 * The pages at a path below the root, or with `isTail` below any module. Modules are inferred from their items' links.
 */
function pagesAt({ library, allHtml }: Listing, segments: string[], isTail: boolean): string[] {
  const spelt = segments.map((segment) => `(?:${segment}|${encodeURIComponent(segment)})`);
  const folder = spelt.slice(0, -1).join("/") + (segments.length > 1 ? "/" : "");
  const last = `(?:([a-z]+)\\.${spelt.at(-1)}\\.html|${spelt.at(-1)}/)`;
  const links = new RegExp(`<li><a href=["'](${isTail ? `(?:[^"'/]+/)*?` : ""})${folder}${last}`, "g");
  const pages = [...allHtml.matchAll(links)].map(([, start = "", word]) => {
    const above = [library, ...decodeComponent(start).split("/").slice(0, -1), ...segments.slice(0, -1)].join("/");
    return word ? `${above}/${word}.${segments.at(-1)}.html` : `${above}/${segments.at(-1)}/index.html`;
  });
  return [...new Set(pages)];
}

/** Resolves the path `inside` in one `all.html`. With `isTail`, the path need not start at the crate's root. */
export async function entriesIn(
  context: Context,
  listing: Listing,
  inside: string[],
  path: ItemPath,
  isTail = false,
): Promise<Entry[]> {
  if (!inside.every(isName)) return [];
  const { site } = listing;
  const itemsAt = (segments: string[], kinds = path.kinds) =>
    (segments.length > 0 ? pagesAt(listing, segments, isTail) : []).flatMap((file) => {
      const item = itemOfFile(file);
      return item && (kinds?.includes(item.kind) ?? true) ? [{ ...item, file }] : [];
    });
  const items = path.ownerKinds ? [] : itemsAt(inside);
  const plain = items.filter(({ kind }) => !items.some((other) => givesWay(kind, other.kind)));
  if (plain.length > 0) return plain.map(({ path, kind, file }) => bareEntry(path, kind, urlOf({ site, file })));
  if (path.kinds && !path.kinds.some((kind) => MEMBER_KINDS.includes(kind))) return [];
  const owners = itemsAt(inside.slice(0, -1), path.ownerKinds ?? [...TYPE_KINDS, "trait"]).slice(0, MOST_OWNERS);
  return (await Promise.all(owners.map(({ file }) => membersOnPage(context, site.address(file, ""), path)))).flat();
}

async function toolchainListing(context: Context, library: string): Promise<Listing> {
  const site = await toolchainSite(context);
  return { site, library, allHtml: (await site.read(`${library}/all.html`, context.options)) ?? "" };
}

/** Resolves `inside`, a path below the root of `crate`, in that crate's `all.html`. The index may have more matches. */
export async function findListed(context: Context, crate: string, inside: string[], path: ItemPath): Promise<Entry[]> {
  if (inside.length === 0 || !inside.every(isName)) return [];
  if (![...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(crate)) {
    const [name = "", requirement] = crate.split("@");
    return entriesIn(context, await listingOf(context, name, requirement), inside, path);
  }
  // `std::primitive` re-exports each primitive, for code that shadows its name.
  if (inside[0] === "primitive" && inside.length > 1 && STD_CRATES.includes(crate)) {
    const kinds = inside.length === 2 ? { kinds: ["primitive"] as const } : { ownerKinds: ["primitive"] as const };
    return findListed(context, crate, inside.slice(1), { ...path, ...kinds });
  }
  for (const library of new Set(STD_CRATES.includes(crate) ? ["std", crate] : [crate])) {
    const entries = await entriesIn(context, await toolchainListing(context, library), inside, path);
    if (entries.length > 0) return entries;
  }
  return [];
}

/** How many leading segments of a path std has, at any depth: 2 for `time::Duration` or a primitive, 1 for a module. */
export async function segmentsInStd(context: Context, [first = "", second = ""]: string[]): Promise<0 | 1 | 2> {
  if (!isName(first) || !isName(second)) return 0;
  const allHtml = await toolchainListing(context, "std").then(
    ({ allHtml }) => allHtml,
    () => "",
  );
  if (new RegExp(`["/](${first}/([a-z]+\\.)?${second}[./]|primitive\\.${first}\\.)`).test(allHtml)) return 2;
  return new RegExp(`["/]${first}/`).test(allHtml) ? 1 : 0;
}
