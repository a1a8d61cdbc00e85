// Requests about what a user points at in their own files.

import * as v from "valibot";
import { addressOfAnalyzerUrl, resolveCursor, resolveManifestCursor } from "../../library/index.ts";
import { failedWith } from "../../model/errors.ts";
import { Destination, destinationAt, destinationOf, Shown } from "../destination.ts";
import { request, Texts } from "../request.ts";

/** `row` and `column` count from 0, the column in bytes. */
const Position = { lines: Texts, row: v.number(), column: v.number() };

/** `docsUrl` and `hover` are what rust-analyzer answered, if it is attached. */
export const cursor = request(
  { ...Shown, ...Position, docsUrl: v.optional(v.string()), hover: v.optional(v.string()) },
  Destination,
  async ({ context }, params) => destinationOf(context, await resolveCursor(context, params), params),
);

export const manifestCursor = request({ ...Shown, ...Position }, Destination, async ({ context }, params) =>
  destinationOf(context, await resolveManifestCursor(context, params.lines, params.row), params),
);

/** An address that rust-analyzer worked out. One that is not documentation goes to the browser. */
export const openUrl = request({ ...Shown, url: v.string() }, Destination, async ({ context }, params) => {
  try {
    return await destinationAt(context, await addressOfAnalyzerUrl(context, params.url), params);
  } catch (error) {
    if (failedWith(error, "usage") && /^https?:/.test(params.url)) return { type: "browser" as const, url: params.url };
    throw error;
  }
});
