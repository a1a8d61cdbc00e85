// Requests about what a user points at in their own files.

import * as v from "valibot";
import {
  asOriginal,
  isCursorSettled,
  resolveAnalyzerUrl,
  resolveCursor,
  resolveManifestCursor,
} from "../../library/index.ts";
import { failedWith } from "../../model/errors.ts";
import { Destination, destinationOf, Shown } from "../destination.ts";
import { request, Texts } from "../request.ts";

/** `row` and `column` count from 0, the column in bytes. */
const Position = { lines: Texts, row: v.number(), column: v.number() };

/** With `example`, the text is not the project's: it is of that crate. */
const InCode = {
  ...Position,
  file: v.optional(v.string()),
  example: v.optional(v.object({ source: v.string() })),
};

/** What rust-analyzer answered, if it is attached. */
const Analysed = {
  docsUrl: v.optional(v.string()),
  hover: v.optional(v.string()),
  definition: v.optional(v.object({ file: v.string(), line: v.number() })),
};

export const cursor = request({ ...Shown, ...InCode, ...Analysed }, Destination, async ({ context }, params) =>
  destinationOf(context, await resolveCursor(context, await asOriginal(context, params)), params),
);

/** Whether the text alone says what is at a position. */
export const cursorIsSettled = request(InCode, v.boolean(), async ({ context }, params) =>
  isCursorSettled(context, await asOriginal(context, params)),
);

export const manifestCursor = request({ ...Shown, ...Position }, Destination, async ({ context }, params) =>
  destinationOf(context, await resolveManifestCursor(context, params.lines, params.row, params.column), params),
);

/** An address that rust-analyzer worked out. One that is not documentation goes to the browser. */
export const openUrl = request({ ...Shown, url: v.string() }, Destination, async ({ context }, params) => {
  try {
    return await destinationOf(context, await resolveAnalyzerUrl(context, params.url), params);
  } catch (error) {
    if (failedWith(error, "usage") && /^https?:/.test(params.url)) return { type: "browser" as const, url: params.url };
    throw error;
  }
});
