// How a request says where the cursor is, on a page or in code.

import * as v from "valibot";
import { type Context, type PagePosition, pages } from "../library/index.ts";
import { Texts } from "./request.ts";

/** A picker's row gives its URL. A page gives its buffer's name, and a line number that skips "How to get one". */
export const Position = { address: v.string(), line: v.optional(v.number()) };

/** `column` counts bytes from 0. */
export const Cursor = { address: v.string(), line: v.number(), column: v.number() };

export function openAt(context: Context, { address, line }: { address: string; line?: number }): Promise<PagePosition> {
  return pages.at(context, address, line);
}

/** `row` and `column` count from 0, the column in bytes. */
export const InText = { lines: Texts, row: v.number(), column: v.number() };

/** With `example`, the code is an example from that crate's docs, and not a file of the project. */
export const InCode = {
  ...InText,
  file: v.optional(v.string()),
  example: v.optional(v.object({ source: v.string() })),
};

/** What rust-analyzer answered, if it is attached. */
export const Analysed = {
  docsUrl: v.optional(v.string()),
  hover: v.optional(v.string()),
  definition: v.optional(v.object({ file: v.string(), line: v.number() })),
};
