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
import { Analysed, InCode, InText } from "../position.ts";
import { request } from "../request.ts";

export const cursor = request({ ...Shown, ...InCode, ...Analysed }, Destination, async ({ context }, params) =>
  destinationOf(context, await resolveCursor(context, await asOriginal(context, params)), params),
);

/** Whether the text alone says what is at a position. */
export const cursorIsSettled = request(InCode, v.boolean(), async ({ context }, params) =>
  isCursorSettled(context, await asOriginal(context, params)),
);

export const manifestCursor = request({ ...Shown, ...InText }, Destination, async ({ context }, params) =>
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
