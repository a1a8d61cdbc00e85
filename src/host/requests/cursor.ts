// Requests about what a user points at in their own files.

import * as v from "valibot";
import { lookup } from "../../library/index.ts";
import { failedWith } from "../../model/errors.ts";
import { Destination, destinationOf, Shown } from "../destination.ts";
import { Analysed, InCode, InText } from "../position.ts";
import { request, Texts } from "../request.ts";

export const cursor = request({ ...Shown, ...InCode, ...Analysed }, Destination, async ({ context }, params) =>
  destinationOf(context, await lookup.cursor(context, { ...params, type: "code" }), params),
);

/** Whether the code alone identifies the item at the cursor, without rust-analyzer. */
export const cursorIsSettled = request(InCode, v.boolean(), ({ context }, params) =>
  lookup.isCursorSettled(context, params),
);

export const manifestCursor = request({ ...Shown, ...InText }, Destination, async ({ context }, params) =>
  destinationOf(context, await lookup.cursor(context, { ...params, type: "manifest" }), params),
);

/** Opens a URL from rust-analyzer. One that is not documentation goes to the browser. */
export const openUrl = request({ ...Shown, url: v.string() }, Destination, async ({ context }, params) => {
  try {
    return await destinationOf(context, await lookup.cursor(context, { type: "analyzer", url: params.url }), params);
  } catch (error) {
    if (failedWith(error, "usage") && /^https?:/.test(params.url)) return { type: "browser" as const, url: params.url };
    throw error;
  }
});

const Reported = {
  ...InText,
  file: v.optional(v.string()),
  message: v.string(),
  code: v.optional(v.string()),
  source: v.optional(v.string()),
  severity: v.picklist(["error", "warning"]),
  /** What the compiler printed after the message, or the messages that are related to it. */
  more: Texts,
};

export const diagnostic = request({ ...Shown, ...Reported }, Destination, async ({ context }, params) =>
  destinationOf(context, await lookup.cursor(context, { ...params, type: "diagnostic" }), params),
);
