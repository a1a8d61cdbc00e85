import { linkedFile } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { itemOfFile } from "../../model/kind.ts";
import { printable } from "../../model/text.ts";
import type { IndexDraft } from "../building/draft.ts";
import { detached, summaryText } from "./markup.ts";

function mainPart(html: string): string {
  return html.slice(Math.max(0, html.search(/<section id=["']main/)));
}

function itemFile(page: string, href: string): string | undefined {
  const isPlain = /^[\w/.]+$/.test(href) && !href.includes("..");
  const file = isPlain ? page.slice(0, page.lastIndexOf("/") + 1) + href : linkedFile(page, href);
  return file && itemOfFile(file) && printable(file) === file ? detached(file) : undefined;
}

/** The pages that a crate's `all.html` names. */
export function listedPages(library: string, allHtml: string): string[] {
  if (!/all-items|List of all items/.test(allHtml)) {
    throw new DocsError("damaged", { subject: library, cause: "{subject}/all.html is not rustdoc's list of items" });
  }
  const [listing, pages] = [`${library}/all.html`, new Set<string>()];
  for (const link of mainPart(allHtml).matchAll(/<li><a href=["']([^"']+)["']/g)) {
    const page = itemFile(listing, link[1] ?? "");
    if (page) pages.add(page);
  }
  return [...pages];
}

/** The pages of the modules that hold `pages`, the crate's root among them. */
export function enclosingModules(library: string, pages: Iterable<string>): Set<string> {
  const modules = new Set([`${library}/index.html`]);
  for (const page of pages) {
    for (let end = page.lastIndexOf("/"); end > 0; end = page.lastIndexOf("/", end - 1)) {
      const module = `${page.slice(0, end)}/index.html`;
      if (modules.has(module)) break;
      modules.add(module);
    }
  }
  return modules;
}

/** The modules, keywords, attributes and extern types on a module's page, none of which `all.html` lists. */
export function unlistedChildren(
  page: string,
  html: string,
  decode = (piece: string) => piece,
): { page: string; summary: string }[] {
  const rows =
    /<(?:dt|td|div class="item-(?:name|left)[^"]*")><a class="(?:mod|keyword|attribute|primitive|foreigntype)" href="([^"]+)"/g;
  const main = mainPart(html);
  return [...main.matchAll(rows)].flatMap((match) => {
    const child = itemFile(page, decode(match[1] ?? ""));
    const summary = /^.*?<\/(?:dt|div)>(?:<(?:dd|div class="(?:desc|item-right)[^"]*")>(.*?)<\/(?:dd|div)>)?/s.exec(
      main.slice(match.index, match.index + 4000),
    )?.[1];
    return child?.startsWith(page.replace(/[^/]*$/, ""))
      ? [{ page: child, summary: summaryText(decode(summary ?? "")) }]
      : [];
  });
}

/** Maps a page of a re-exported crate to the library's own: `core/cmp/trait.Eq.html` to `std/cmp/trait.Eq.html`. */
export function pageAbove(library: string, page: string): string | undefined {
  return page.startsWith(`${library}/`) || /^[^/]+\/index\.html$/.test(page)
    ? undefined
    : page.replace(/^[^/]+/, library);
}

export function hasPageAbove(draft: IndexDraft, library: string, page: string): boolean {
  return draft.atPage(pageAbove(library, page) ?? "") !== undefined;
}

/** Adds a row for each page that has none yet, from its name alone. */
export function addBarePages(draft: IndexDraft, pages: Iterable<string>): void {
  for (const page of pages) {
    const item = draft.atPage(page) ? undefined : itemOfFile(page);
    if (item) draft.add({ ...item, page });
  }
}

/** Adds the rows that `all.html` and the crate's root page give, which is enough for a picker to start. */
export function addListing(draft: IndexDraft, library: string, pages: string[], rootHtml: string | undefined): void {
  for (const { page, summary } of unlistedChildren(`${library}/index.html`, rootHtml ?? "")) {
    const item = draft.atPage(page) ? undefined : itemOfFile(page);
    if (item) draft.add({ ...item, page, summary });
  }
  addBarePages(draft, [...enclosingModules(library, pages), ...pages]);
}
