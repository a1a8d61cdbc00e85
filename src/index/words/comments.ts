// An index's doc comments, as its builder met them. They are set aside whole, so that reading their words costs a
// search by name nothing, and needs no second download.
import { detached } from "../html/markup.ts";
import { pack, packTexts, textReader, unpack } from "../packing.ts";

export const COMMENTS_FORMAT = 0x10001;
const LAYOUT = { format: COMMENTS_FORMAT, bytes: ["text"], words: ["starts"] } as const;

/** A comment that starts with this is HTML, and any other is Markdown. */
export const HTML_MARK = "\x01";

const LONGEST_COMMENT = 200_000;

export function htmlComment(html: string): string {
  return detached(HTML_MARK + html.slice(0, LONGEST_COMMENT));
}

/** Those of `core::arch` are many, and say nothing that a description would ask for. */
export function isCommentKept(path: string): boolean {
  return !/^(core|std)::arch::/.test(path);
}

/** One for each listed row, in their order. */
export function packComments(comments: string[]): Uint8Array<ArrayBuffer> {
  return pack(LAYOUT, {}, packTexts(comments));
}

export function commentReader(packed: Uint8Array): (row: number) => string {
  const { text, starts } = unpack(LAYOUT, packed).arrays;
  return textReader(text, starts);
}
