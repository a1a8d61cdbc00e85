// Requests about a place on a page.

import * as v from "valibot";
import type { Context, OpenedPage } from "../../library/index.ts";
import {
  addressOf,
  addressOfTarget,
  browserUrl,
  definitionOnPage,
  openAddress,
  pathAt,
  previewOf,
  useEditFor,
} from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { definitionAt, runnableCode, sectionAt } from "../../model/page.ts";
import { Destination, Shown } from "../destination.ts";
import { quickfixPlace } from "../quickfix.ts";
import { request, Texts } from "../request.ts";

/** A picker's row gives an address; a page buffer gives its name and the cursor's line. */
const Position = { target: v.string(), line: v.optional(v.number()) };

async function openAt(context: Context, { target, line }: { target: string; line?: number }): Promise<OpenedPage> {
  const opened = await openAddress(context, await addressOfTarget(context, target));
  return { ...opened, line: line ?? opened.line };
}

export const preview = request({ url: v.string() }, Texts, ({ context }, { url }) =>
  previewOf(context, addressOf(context, url)),
);

export const definition = request({ ...Shown, ...Position }, Destination, async ({ context }, params) => ({
  type: "file" as const,
  ...(await definitionOnPage(context, await openAt(context, params))),
}));

export const path = request(Position, v.string(), async ({ context }, params) =>
  pathAt(context, await openAt(context, params)),
);

export const useLine = request(
  { ...Position, file: v.string(), lines: Texts },
  v.object({ after: v.number(), lines: Texts, message: v.string() }),
  async ({ context }, params) => useEditFor(context, await openAt(context, params), params.file, params.lines),
);

export const example = request(Position, v.string(), async ({ context }, params) => {
  const { page, line } = await openAt(context, params);
  // From a picker's row there is no cursor, so the item's first example is meant.
  const end = params.line ?? sectionAt(page, line).last;
  const found = page.examples.find(({ first, last }) => last >= line && first <= end);
  if (!found) throw new DocsError("missing", "there is no example here; put the cursor in one");
  return runnableCode(found);
});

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
  v.array(v.object({ filename: v.string(), pattern: v.optional(v.string()) })),
  ({ context }, { urls }) => urls.map((url) => quickfixPlace(addressOf(context, url))),
);
