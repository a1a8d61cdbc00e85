// Requests about what a user names: a path, a link or an address.

import * as v from "valibot";
import { lookup, pages, search } from "../../library/index.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { Destination, destinationAt, destinationOf, Shown } from "../destination.ts";
import { request, Texts } from "../request.ts";

/** `preferred` is a source to look in before the usual ones. */
export const open = request(
  { ...Shown, query: v.string(), preferred: v.optional(v.string()) },
  Destination,
  async ({ context }, params) =>
    destinationOf(context, await lookup.query(context, params.query, { preferred: params.preferred }), params),
);

/** A link on a page. One that is not documentation goes to the browser. */
export const followLink = request({ ...Shown, url: v.string() }, Destination, async ({ context }, params) => {
  const address = await lookup.link(context, params.url);
  return address
    ? destinationAt(context, address, params)
    : { type: "browser" as const, url: pages.webUrl(context, params.url) };
});

const Completing = { lead: v.string(), source: v.optional(v.string()) };

export const completePath = request(Completing, Texts, ({ context }, { source, lead }) =>
  search.completePath(context, lead, source),
);

export const completeType = request(Completing, Texts, ({ context }, { source, lead }) =>
  search.completePath(context, lead, source, [...TYPE_KINDS, "mod", "trait"]),
);
