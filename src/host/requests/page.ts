// Requests about a place on a page.

import * as v from "valibot";
import {
  addressOf,
  browserUrl,
  definitionOnPage,
  exampleFor,
  isCodeView,
  locateCode,
  pathAt,
  previewOf,
  resolveOnPage,
  resolveQuery,
  stalenessOf,
  useEditFor,
  withMakers,
} from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import { definitionAt, runnableCode } from "../../model/page.ts";
import { Destination, destinationOf, Shown } from "../destination.ts";
import { PageReply, pageReply, wholePageReply } from "../page-reply.ts";
import { Cursor, openAt, Position } from "../position.ts";
import { quickfixPlace } from "../quickfix.ts";
import { request, Texts } from "../request.ts";
import { memberRows } from "../rows/members.ts";
import { PickerAnswer, PickerQuery } from "../rows/rows.ts";
import { TagMatch, tagMatches } from "../tag-matches.ts";
import { toWire, WirePage } from "../wire-page.ts";

/** `title` goes above a part of a page. */
export const preview = request(
  { url: v.string(), title: v.optional(v.string()) },
  WirePage,
  async ({ context }, { url, title }) => {
    const address = addressOf(context, url);
    return toWire(await previewOf(context, address, title), address);
  },
);

export const definition = request({ ...Shown, ...Position }, Destination, async ({ context }, params) => ({
  type: "file" as const,
  ...(await definitionOnPage(context, await openAt(context, params))),
}));

export const nameOnPage = request({ ...Shown, ...Cursor }, Destination, async ({ context }, params) =>
  destinationOf(context, await resolveOnPage(context, await openAt(context, params), params.column), params),
);

/** The matches for a tag: by the link at the cursor, else by the cursor's place, else by the name that was typed. */
export const tags = request(
  { name: v.string(), url: v.optional(v.string()), place: v.optional(v.object(Cursor)) },
  v.array(TagMatch),
  async ({ context }, { name, url, place }) => {
    if (url) return tagMatches(context, name, { type: "address", address: addressOf(context, url) });
    const resolution = place
      ? await resolveOnPage(context, await openAt(context, place), place.column)
      : await resolveQuery(context, name);
    return tagMatches(context, name, resolution);
  },
);

export const path = request(Position, v.string(), async ({ context }, params) =>
  pathAt(context, await openAt(context, params)),
);

export const useLine = request(
  { ...Position, file: v.string(), lines: Texts },
  v.object({
    after: v.number(),
    replaced: v.number(),
    lines: Texts,
    message: v.string(),
    lacking: v.optional(v.object({ name: v.string(), overview: v.string(), folder: v.string() })),
  }),
  async ({ context }, params) => useEditFor(context, await openAt(context, params), params.file, params.lines),
);

export const example = request(Position, v.string(), async ({ context }, params) => {
  const { page, line } = await openAt(context, params);
  return runnableCode(exampleFor(page, line));
});

/** For a page of a local build: its text if that is no longer `revision`, and what to say if its code is newer. */
export const recheck = request(
  { target: v.string(), revision: v.string() },
  v.object({ reply: PageReply, staleness: v.optional(v.string()) }),
  async ({ context }, params) => {
    const opened = await openAt(context, params);
    const staleness = await stalenessOf(context, opened);
    return { reply: pageReply(opened, [params.revision]), staleness };
  },
);

/** What follows an answer that was only a page's opening. */
export const wholePage = request({ revision: v.string() }, PageReply, (_, { revision }) => wholePageReply(revision));

export const members = request({ ...PickerQuery, target: v.string() }, PickerAnswer, async ({ context }, params) => ({
  rows: memberRows((await openAt(context, params)).page, params.query, params.limit),
}));

export const webAddress = request(Position, v.string(), async ({ context }, params) => {
  const { page, line } = await openAt(context, params);
  const heading = page.headings.findLast((each) => each.line <= line)?.line ?? 1;
  const section = heading > 1 ? Object.keys(page.anchors).find((id) => page.anchors[id] === heading) : undefined;
  return browserUrl(
    withFragment(page.url, definitionAt(page, line)?.anchor || section || ""),
    context.library.settings,
  );
});

export const webAddressOfLink = request({ url: v.string() }, v.string(), ({ context }, { url }) =>
  browserUrl(url, context.library.settings),
);

export const quickfix = request(
  { urls: Texts },
  v.array(v.object({ filename: v.string(), pattern: v.optional(v.string()), lnum: v.optional(v.number()) })),
  ({ context }, { urls }) =>
    Promise.all(
      urls.map(async (url) => {
        const address = addressOf(context, url);
        const code = isCodeView(address) && (await locateCode(context, address));
        return code ? { filename: code.file, lnum: code.line } : quickfixPlace(address);
      }),
    ),
);

/** The page again, with the lines on how to get a value of its type. It waits for the crate's index. */
export const makers = request({ target: v.string() }, PageReply, async ({ context }, params) =>
  pageReply(await withMakers(context, await openAt(context, params), "indexing"), []),
);
