// Requests about what a user names: a path, a link or an address.

import * as v from "valibot";
import { addressOfLink, browserUrl, resolveQuery } from "../../library/index.ts";
import { parseUrl } from "../../model/address.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { pathsAfter } from "../completion.ts";
import { Destination, destinationAt, destinationOf, Shown } from "../destination.ts";
import { request, Texts } from "../request.ts";

/** `preferred` is a source to look in before the usual ones. */
export const open = request(
  { ...Shown, target: v.string(), preferred: v.optional(v.string()) },
  Destination,
  async ({ context }, params) =>
    destinationOf(context, await resolveQuery(context, params.target, { preferred: params.preferred }), params),
);

/** A link on a page. One that is not documentation goes to the browser. */
export const followLink = request({ ...Shown, url: v.string() }, Destination, async ({ context }, params) => {
  const { settings } = context.library;
  const address = parseUrl(params.url, settings);
  return address
    ? destinationAt(context, await addressOfLink(context, address), params)
    : { type: "browser" as const, url: browserUrl(params.url, settings) };
});

const Completing = { lead: v.string(), source: v.optional(v.string()) };

export const completePath = request(Completing, Texts, ({ context }, { source, lead }) =>
  pathsAfter(context, source, lead),
);

export const completeType = request(Completing, Texts, ({ context }, { source, lead }) =>
  pathsAfter(context, source, lead, [...TYPE_KINDS, "mod", "trait"]),
);
