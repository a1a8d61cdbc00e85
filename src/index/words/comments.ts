// An index's doc comments, as its builder met them. They are set aside whole, so that reading their words costs a
// search by name nothing, and needs no second download.

import { pack, packTexts, textReader, unpack } from "../format/packing.ts";
import { detached } from "../html/markup.ts";

export const COMMENTS_FORMAT = 0x10001;
const LAYOUT = { format: COMMENTS_FORMAT, bytes: ["text"], words: ["starts"] } as const;

/** A comment that starts with this is HTML, and any other is Markdown. Until it is packed, HTML is raw text. */
export const HTML_MARK = "\x01";

const LONGEST_COMMENT = 200_000;

export function htmlComment(raw: string): string {
  return detached(HTML_MARK + raw.slice(0, LONGEST_COMMENT));
}

/** Those of `core::arch` are many, and say nothing that a description would ask for. */
export function isCommentKept(path: string): boolean {
  return !/^(core|std)::arch::/.test(path);
}

/** One for each listed row, in their order, packed after the index. */
export function packComments(index: Uint8Array, comments: string[]): Uint8Array<ArrayBuffer> {
  const texts = packTexts(comments, (comment) => (comment.startsWith(HTML_MARK) ? "latin1" : "utf8"));
  return pack(LAYOUT, {}, texts, index);
}

export function commentReader(packed: Uint8Array): (row: number) => string {
  const { text, starts } = unpack(LAYOUT, packed).arrays;
  return textReader(text, starts);
}
