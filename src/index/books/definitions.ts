// Which sections of the books define an attribute, a lint or a feature.

import { linkedFile } from "../../model/address.ts";
import { lastSegment } from "../../model/entry.ts";
import type { IndexDraft, Row } from "../building/draft.ts";
import type { FileTree } from "../building/file-tree.ts";
import { redirectOf } from "../html/redirect.ts";
import { type Term, termKey } from "./terms.ts";

const ATTRIBUTE_INDEX = "reference/attributes.html";
const LINT_GROUPS = "rustc/lints/groups.html";

function mark(row: Row | undefined, term: Term, name: string): void {
  if (row) row.detail = `${row.detail} ${termKey(term, name)}`.trim();
}

/** The section that a link leads to. Its anchor may be a Reference rule's, just before a heading or under one. */
function sectionAt(draft: IndexDraft, tree: FileTree, linked: string, anchor: string): Row | undefined {
  const moved = redirectOf(tree.read(linked) ?? "");
  const page = (moved && linkedFile(linked, moved)) || linked;
  const sections = draft.rows.filter((row) => row.page === page);
  // A book's front page is a copy of its first chapter.
  if (sections.length === 0 && page.endsWith("/index.html"))
    return draft.rows.find((row) => row.page.startsWith(page.slice(0, -"index.html".length)));
  const html = tree.read(page) ?? "";
  const at = anchor ? html.indexOf(` id="${anchor}"`) : -1;
  if (at < 0) return sections[0];
  const end = html.indexOf("<p>", at);
  return sections.findLast((row) => !row.anchor || html.indexOf(` id="${row.anchor}"`) < end);
}

/** The Reference lists every built-in attribute, each with a link to its definition. */
function markAttributes(draft: IndexDraft, tree: FileTree): void {
  const html = tree.read(ATTRIBUTE_INDEX) ?? "";
  const [, list = ""] = html.split(' id="built-in-attributes-index"');
  for (const [item] of list.matchAll(/<li>(?:(?!<li>).)*?<\/li>/gs)) {
    const [names = "", description = ""] = item.split("—");
    for (const [, own, name = ""] of names.matchAll(/(?:<a href="([^"]+)">)?<code>([\w:]+)<\/code>/g)) {
      const [file = "", anchor = ""] = (own ?? / href="([^"]+)"/.exec(description)?.[1] ?? "").split("#");
      const page = file ? linkedFile(ATTRIBUTE_INDEX, file) : ATTRIBUTE_INDEX;
      const section = page ? sectionAt(draft, tree, page, anchor) : undefined;
      mark(section ?? draft.atPage(ATTRIBUTE_INDEX), "attribute", name);
    }
  }
}

export function markDefinitions(draft: IndexDraft, tree: FileTree): void {
  markAttributes(draft, tree);
  for (const row of draft.rows) {
    const title = lastSegment(row.path);
    if (!/^[a-z][\w-]*$/.test(title)) continue;
    if (row.anchor && row.page.startsWith("rustc/lints/listing/")) mark(row, "lint", title);
    else if (row.anchor && row.page === "rustdoc/lints.html") mark(row, "lint", `rustdoc::${title}`);
    else if (!row.anchor && /^unstable-book\/(language|library)-features\//.test(row.page)) mark(row, "feature", title);
  }
  for (const [, group = ""] of (tree.read(LINT_GROUPS) ?? "").matchAll(/<tr><td>([a-z][\w-]*)<\/td>/g))
    mark(draft.atPage(LINT_GROUPS), "lint", group);
}
