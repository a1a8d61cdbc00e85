// Compares the links in an index's signatures with the links on rustdoc's pages.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSource } from "../../src/library/catalog/sources.ts";
import { addTo, memoized } from "../../src/model/maps.ts";
import { implsOf } from "../../src/types/impl-table.ts";
import { originOf } from "../../src/types/item.ts";
import { plainText, printedText } from "../../src/types/print.ts";
import { libraryIn } from "./cursor.mjs";

const TYPE_LINK =
  /<a class="(?:struct|enum|union|trait|traitalias|type)" href="[^"#]*" title="\w+ ([^"]+)">([^<]+)<\/a>/g;
const inStd = (path) => path.replace(/^(core|alloc)::/, "std::");

export async function indexIn(env, source) {
  const library = libraryIn(env);
  const [{ index }] = await loadSource(library.at(env.RUST_DOCS_CACHE_DIR), source);
  await library.close();
  return index;
}

const publicPaths = memoized((index) => {
  const paths = new Map();
  for (const [row, canonical] of index.columns.canonicalRow.entries()) addTo(paths, canonical, index.path(row));
  return paths;
});

/** Every path that an item goes by: where it is defined, and where it is public. */
function pathsOf(item) {
  const { index, row } = item.docs ?? {};
  return [originOf(item).path, ...(index ? publicPaths(index).get(row) : [])].map(inStd);
}

const linksIn = (index, text) => printedText(index, text).filter((part) => typeof part !== "string");

/** The declaration of an item up to its body, or the header of a member. */
function headerIn(html, anchor) {
  const start = html.indexOf(anchor ? ` id="${anchor}"` : '<pre class="rust');
  const rest = html.slice(start, start + 40_000).replace(/<span class="notable-traits">.*?<\/code>/gs, "");
  const header = anchor
    ? /<(?:code|h[34] class="code-header)(.*?)<\/(code|h[34])>/s
    : /^(.*?)(\{(\n|\s*[</}])|<\/pre>)/s;
  return header.exec(rest)?.[1] ?? "";
}

export function linkFaults(index, root, least) {
  const faults = [];
  let checked = 0;
  const rowsByPage = new Map();
  for (let row = 0; row < index.header.listed; row++) addTo(rowsByPage, index.page(row), row);
  for (const [page, rows] of rowsByPage) {
    if (page.includes("/arch/") || page.endsWith("index.html")) continue;
    const html = readFileSync(join(root, page), "utf8");
    // The page of what is inlined from another crate spells out `Self`, aliases and default arguments.
    const isInlined = /<a class="src[^>]*?\bsrc\/(\w+)\//.exec(html)?.[1] !== page.split("/")[0];
    for (const row of rows) {
      const anchor = index.text(index.columns.anchor[row]);
      if (anchor && !html.includes(` id="${anchor}"`)) continue;
      const stored = linksIn(index, index.linkedSignature(row));
      const shown = [...headerIn(html, anchor).matchAll(TYPE_LINK)].map(([, title, name]) => [inStd(title), name]);
      // The fields of a tuple struct have rows of their own.
      const mayLack = index.header.builtFrom === "json" && (isInlined || index.kind(row) === "struct");
      for (const [title, name] of shown) {
        checked++;
        if (stored.some(({ item }) => pathsOf(item).includes(title))) continue;
        const isNamesake = stored.some((link) => link.name === name && link.item.kind !== "typedef");
        if (!mayLack || isNamesake) faults.push(`${index.path(row)} lacks its link to ${title}`);
      }
      // The JSON also knows where another crate's hidden items are.
      for (const { item, name } of mayLack ? [] : stored)
        if (item.docs && !shown.some(([title]) => pathsOf(item).includes(title)))
          faults.push(`${index.path(row)} has a link on ${name} that its page lacks`);
    }
  }
  return checked < least ? [`only ${checked} links were checked`] : faults;
}

/** Pairs the impls of one build's two indexes by their text, and lists those whose links differ. */
export function implLinkFaults(fromJson, fromHtml) {
  const linksByText = (index) => {
    const found = new Map();
    for (const owner of [undefined, ...new Set(index.columns.implOwner.filter((row) => row < index.header.listed))])
      for (const { text } of implsOf(index, owner)) {
        const key = `${owner === undefined ? "" : index.path(owner)} ${plainText(printedText(index, text))}`;
        addTo(
          found,
          key,
          linksIn(index, text).map(({ item }) => pathsOf(item)),
        );
      }
    return found;
  };
  const known = linksByText(fromJson);
  const isAmong = (links, others) => links.every((paths) => others.flat().some((path) => paths.includes(path)));
  const shown = [...linksByText(fromHtml)];
  const shared = shown.filter(([key]) => known.has(key));
  if (shared.length < shown.length / 2) return [`only ${shared.length} of ${shown.length} impls print alike`];
  return shared.flatMap(([key, impls]) =>
    !impls.every((links) => known.get(key).some((others) => isAmong(links, others)))
      ? `${key.trim()} is linked differently`
      : [],
  );
}
