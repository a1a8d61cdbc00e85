// Stores the doc comments that an index's builder read. Their words are indexed later, so that this neither delays a
// search by name nor needs a second download.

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

/** The comments in `core::arch` are dropped: there are many, and nobody searches for them by description. */
export function isCommentKept(path: string): boolean {
  return !/^(core|std)::arch::/.test(path);
}

/** Appends the comments to the index: one for each listed row, in the rows' order. */
export function packComments(index: Uint8Array, comments: string[]): Uint8Array<ArrayBuffer> {
  const texts = packTexts(comments, (comment) => (comment.startsWith(HTML_MARK) ? "latin1" : "utf8"));
  return pack(LAYOUT, {}, texts, index);
}

export function commentReader(packed: Uint8Array): (row: number) => string {
  const { text, starts } = unpack(LAYOUT, packed).arrays;
  return textReader(text, starts);
}
