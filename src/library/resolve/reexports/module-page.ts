// Resolves a re-export that is not inlined from its module's page: one request, where an index may take a dozen.

import { linkedFile } from "../../../model/address.ts";
import { type Entry, STD_CRATES } from "../../../model/entry.ts";
import { failedWith } from "../../../model/errors.ts";
import { itemOfFile } from "../../../model/kind.ts";
import { OTHER_TOOLCHAIN_CRATES } from "../../../model/source.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import { type Listing, listingOf } from "../../catalog/sites/listing.ts";
import type { Context } from "../../context.ts";
import { entriesIn, findListed } from "../paths/listed.ts";
import { givesWay } from "../paths/meaning.ts";

/** Where one `pub use` line leads, if that is to an item that this crate or std lists. */
async function followLine(
  context: Context,
  listing: Listing,
  page: string,
  line: string,
  rest: string[],
  path: ItemPath,
) {
  const href = [...line.matchAll(/ href="([^"]+)"/g)].at(-1)?.[1] ?? "";
  const linked = itemOfFile(href.replace(/^https:\/\/doc\.rust-lang\.org\/(?!(?:std|core|alloc)\/)[^/]+\//, ""));
  const file = href.includes(":") ? undefined : linkedFile(page, href);
  const item = file ? itemOfFile(file) : linked;
  if (!item || href.includes("#") || (rest.length === 0 && path.kinds?.includes(item.kind) === false)) return [];
  const narrowed = rest.length === 0 ? { ...path, kinds: [item.kind] } : path;
  const written = /^pub use (?:::)?([\w:]+)/.exec(line.replace(/<[^<>]*>/g, ""))?.[1] ?? "";
  const [root = "", ...inside] = (file ? item.path : written).split("::");
  if (file) return root === listing.library ? entriesIn(context, listing, [...inside, ...rest], narrowed) : [];
  return STD_CRATES.includes(root) ? findListed(context, root, [...inside, ...rest], narrowed) : [];
}

async function onModulePage(context: Context, listing: Listing, inside: string[], path: ItemPath): Promise<Entry[]> {
  const isListedModule = (end: number) => listing.allHtml.includes(`"${inside.slice(0, end).join("/")}/`);
  const depth = inside.findIndex((_, at) => at === inside.length - 1 || !isListedModule(at + 1));
  const [name = "", ...rest] = inside.slice(depth);
  if (!/^\w+$/.test(name)) return [];
  const page = [listing.library, ...inside.slice(0, depth), "index.html"].join("/");
  const html = (await listing.site.read(page, context.options)) ?? "";
  const lines = [...html.matchAll(new RegExp(` id="reexport\\.${name}(?:-\\d+)?"><code>(.*?)</code>`, "g"))];
  const found = await Promise.all(lines.map(([, line = ""]) => followLine(context, listing, page, line, rest, path)));
  // Give up if any line could not be followed, since it may be the one that is meant.
  const all = found.some((entries) => entries.length === 0) ? [] : found.flat();
  return all.filter(({ kind }) => !all.some((other) => givesWay(kind, other.kind)));
}

/** Like `findListed`, but also reads the module's page if a re-export there may be the answer. */
export async function findListedOrReexported(
  context: Context,
  crate: string,
  inside: string[],
  path: ItemPath,
): Promise<Entry[]> {
  const listed = await findListed(context, crate, inside, path);
  const isLoneDerive = listed.length === 1 && listed[0]?.kind === "derive" && !path.kinds;
  const isToolchains = [...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(crate);
  if (isToolchains || inside.length === 0 || (listed.length > 0 && !isLoneDerive)) return listed;
  const [name = "", requirement] = crate.split("@");
  const listing = await listingOf(context, name, requirement);
  const isWorthReading = isLoneDerive
    ? listing.allHtml.includes(`/trait.${inside.at(-1)}.html`)
    : !context.library.indexes.peek((await listing.site.plan(`${listing.library}/all.html`)).key);
  if (!isWorthReading) return listed;
  const reexported = await onModulePage(context, listing, inside, path).catch((error) =>
    failedWith(error, "network", "missing") ? [] : Promise.reject(error),
  );
  return reexported.length > 0 ? reexported : listed;
}
