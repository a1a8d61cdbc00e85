import { CONTENTS_FILE, chaptersIn } from "../../model/book.ts";
import { DocsError } from "../../model/errors.ts";
import type { IndexDraft } from "../building/draft.ts";
import type { FileTree } from "../building/file-tree.ts";
import { contentAt, detached, plainText, shortened } from "../html/markup.ts";
import { rawOf } from "../html/raw.ts";
import { redirectOf } from "../html/redirect.ts";
import { htmlComment } from "../words/comments.ts";
import { markDefinitions } from "./definitions.ts";

function mainPart(html: string): string {
  const start = html.indexOf("<main>");
  return start < 0 ? "" : contentAt(html, start, "</main>");
}

function describedBy(html: string): { summary: string; comment: string } {
  const start = html.indexOf("<p>");
  if (start < 0) return { summary: "", comment: "" };
  return {
    summary: shortened(plainText(contentAt(html, start, "</p>"))),
    comment: htmlComment(rawOf(html.slice(start))),
  };
}

/** Adds the compiler's error codes. Each has its own page, but before Rust 1.65 they share one. */
export function addErrorCodes(draft: IndexDraft, tree: FileTree): void {
  for (const name of tree.list("error_codes").filter((each) => /^E\d+\.html$/.test(each))) {
    const page = `error_codes/${name}`;
    draft.add({
      kind: "error",
      path: name.slice(0, -".html".length),
      page,
      ...describedBy(mainPart(tree.read(page) ?? "")),
    });
  }
  const sections = draft.rows.length > 0 ? [] : (tree.read("error-index.html") ?? "").split(/<h2 id="(E\d+)"/);
  for (let at = 1; at < sections.length; at += 2) {
    const code = sections[at] ?? "";
    draft.add({
      kind: "error",
      path: code,
      page: "error-index.html",
      anchor: code,
      ...describedBy(sections[at + 1] ?? ""),
    });
  }
  if (draft.rows.length === 0)
    throw new DocsError("missing", {
      cause: "the toolchain's docs have no error index",
      advice: "run `rustup component add rust-docs`",
    });
}

/** Adds the chapters and sections of every mdBook among `folders`, as `BOOK::Chapter::Section`. */
export function addBooks(draft: IndexDraft, tree: FileTree, folders: string[]): void {
  for (const book of folders.filter((folder) => folder !== "error_codes")) {
    const contents = tree.read(`${book}/${CONTENTS_FILE}`) ?? tree.read(`${book}/index.html`) ?? "";
    const numbers = new Map(chaptersIn(contents, book).flatMap(({ file, number }) => (file ? [[file, number]] : [])));
    for (const [page, number] of numbers) {
      const html = tree.read(page) ?? "";
      if (!redirectOf(html)) addChapter(draft, book, page, number, mainPart(html));
    }
  }
  if (draft.rows.length === 0)
    throw new DocsError("missing", {
      cause: "the toolchain's docs have no books",
      advice: "run `rustup component add rust-docs`",
    });
  markDefinitions(draft, tree);
}

function addChapter(draft: IndexDraft, book: string, page: string, number: string, html: string): void {
  const headings = [...html.matchAll(/<h([1-4]) id="([^"]+)"[^<>]*>(.*?)<\/h\1>/gs)];
  const titles = headings.map((heading) => plainText(heading[3] ?? ""));
  const [chapter] = titles;
  for (const [at, heading] of headings.entries()) {
    const title = titles[at];
    // Skip titles that a chapter repeats: "Example" under each of 200 lints is useless as a search result.
    if (!title || titles.filter((other) => other === title).length > 2) continue;
    draft.add({
      kind: "chapter",
      path: at === 0 ? `${book}::${title}` : `${book}::${chapter}::${title}`,
      page,
      note: at === 0 ? number : "",
      anchor: at === 0 ? "" : detached(heading[2] ?? ""),
      ...describedBy(html.slice(heading.index, headings[at + 1]?.index)),
    });
  }
}
