// Requests about a place on a page.

import * as v from "valibot";
import { lookup, pages } from "../../library/index.ts";
import { Destination, destinationOf, Shown } from "../destination.ts";
import { PageReply, pageReply, wholePageReply } from "../page-reply.ts";
import { Cursor, openAt, Position } from "../position.ts";
import { quickfixPlace } from "../quickfix.ts";
import { request, Texts } from "../request.ts";
import { memberRows } from "../rows/members.ts";
import { PickerAnswer, PickerQuery } from "../rows/rows.ts";
import { TagMatch, tagMatches } from "../tag-matches.ts";
import { toWire, WirePage } from "../wire-page.ts";

/** If the preview shows only a part of a page, `title` goes above it. */
export const preview = request(
  { url: v.string(), title: v.optional(v.string()) },
  WirePage,
  async ({ context }, { url, title }) => {
    const address = lookup.url(context, url);
    return toWire(await pages.preview(context, address, title), address);
  },
);

export const definition = request({ ...Shown, ...Position }, Destination, async ({ context }, params) => ({
  type: "file" as const,
  ...(await (await openAt(context, params)).definition()),
}));

export const nameOnPage = request({ ...Shown, ...Cursor }, Destination, async ({ context }, params) =>
  destinationOf(context, await (await openAt(context, params)).nameAt(params.column), params),
);

/** The matches for a tag: by the link at the cursor, else by the cursor's place, else by the name that was typed. */
export const tags = request(
  { name: v.string(), url: v.optional(v.string()), place: v.optional(v.object(Cursor)) },
  v.array(TagMatch),
  async ({ context }, { name, url, place }) => {
    if (url) return tagMatches(context, name, { type: "address", address: lookup.url(context, url) });
    const resolution = place
      ? await (await openAt(context, place)).nameAt(place.column)
      : await lookup.query(context, name);
    return tagMatches(context, name, resolution);
  },
);

export const path = request(Position, v.string(), async ({ context }, params) =>
  (await openAt(context, params)).path(),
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
  async ({ context }, params) => (await openAt(context, params)).useEdit(params.file, params.lines),
);

export const example = request(Position, v.string(), async ({ context }, params) =>
  (await openAt(context, params)).example(),
);

/** For a page of a local build: the page if it is no longer at `revision`, and a warning if its code is newer. */
export const recheck = request(
  { address: v.string(), revision: v.string() },
  v.object({ reply: PageReply, staleness: v.optional(v.string()) }),
  async ({ context }, params) => {
    const opened = await openAt(context, params);
    const staleness = await opened.staleness();
    return { reply: pageReply(opened, [params.revision]), staleness };
  },
);

/** The whole page, after an answer that had only its first part. */
export const wholePage = request({ revision: v.string() }, PageReply, (_, { revision }) => wholePageReply(revision));

export const members = request({ ...PickerQuery, address: v.string() }, PickerAnswer, async ({ context }, params) => ({
  rows: memberRows((await openAt(context, params)).page, params.query, params.limit),
}));

export const webAddress = request(Position, v.string(), async ({ context }, params) =>
  (await openAt(context, params)).webUrl(),
);

export const webAddressOfLink = request({ url: v.string() }, v.string(), ({ context }, { url }) =>
  pages.webUrl(context, url),
);

export const quickfix = request(
  { urls: Texts },
  v.array(v.object({ filename: v.string(), pattern: v.optional(v.string()), lnum: v.optional(v.number()) })),
  ({ context }, { urls }) =>
    Promise.all(
      urls.map(async (url) => {
        const address = lookup.url(context, url);
        const code = await pages.codeAt(context, address);
        return code ? { filename: code.file, lnum: code.line } : quickfixPlace(address);
      }),
    ),
);

/** The page again, with its "How to get one" section. This waits for the crate's index. */
export const makers = request({ address: v.string() }, PageReply, async ({ context }, params) =>
  pageReply(await (await openAt(context, params)).withMakers("indexing"), []),
);
