// A plain page documents a function, constant, static or macro. It gives one row that does not depend on other pages,
// so any thread may read it.
import { itemOfFile } from "../../model/kind.ts";
import { IndexDraft, type RowFields } from "../building/draft.ts";
import type { FileTree } from "../building/file-tree.ts";
import type { FileAliases } from "./alias-attributes.ts";
import { addItemPage, type CodeObserver, type ScannedPage } from "./item-page.ts";
import { readRaw } from "./raw.ts";
import { redirectOf } from "./redirect.ts";

export interface PlainPage {
  fields: RowFields;
  codeHref: string;
  /** Empty for a page of a `beneath` crate, whose links are not counted. */
  ownHtml: string;
}

/** The results of reading pages on other threads. Each method returns undefined rather than wait. */
export interface ReadAhead {
  page(page: string): PlainPage | undefined;
  aliases(file: string): FileAliases | undefined;
  stop(): void;
}

export function mayBePlain(page: string): boolean {
  return /\/(fn|constant|static|macro)\.[^/]*$/.test(page);
}

/** Skips pages that are missing, or that turn out to have more than one row. */
export function readPlainPages(tree: FileTree, library: string, pages: string[]): PlainPage[] {
  const draft = new IndexDraft();
  return pages.flatMap((page) => {
    const [item, html] = [itemOfFile(page), readRaw(tree, page)];
    if (!item || html === undefined || redirectOf(html)) return [];
    let codeHref = "";
    const implCount = draft.impls.length;
    const { row, members, ownHtml } = addItemPage(
      draft,
      { kind: item.kind, path: item.path, page },
      html,
      (_, href) => {
        codeHref = href;
      },
    );
    if (members.length > 0 || draft.impls.length > implCount) return [];
    const { kind, path, flags, features, note, summary, comment, signature } = row;
    const fields = { kind, path, page, flags, features, note, summary, comment, signature };
    return { fields, codeHref, ownHtml: page.startsWith(`${library}/`) ? ownHtml : "" };
  });
}

export function addPlainPage(draft: IndexDraft, page: PlainPage, sawCode: CodeObserver): ScannedPage {
  const row = draft.add(page.fields);
  sawCode(row, page.codeHref);
  return { row, ownHtml: page.ownHtml, members: [] };
}
