import { IndexDraft } from "../building/draft.ts";
import { encodeIndex } from "../building/encode.ts";
import type { IndexHeader } from "../format/columns.ts";
import { HtmlIndexer } from "./build.ts";

/** A packed index of one item and its members. */
export function indexOnePage(header: IndexHeader, page: string, html: string): Uint8Array {
  const draft = new IndexDraft();
  const tree = { read: (file: string) => (file === page ? html : undefined), list: () => [] };
  new HtmlIndexer(draft, tree, header.library).addPages([page]);
  return encodeIndex(draft, { ...header, builtFrom: "html" });
}
