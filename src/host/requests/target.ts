// Requests about the platform whose docs are read from docs.rs.

import * as v from "valibot";
import { sources } from "../../library/index.ts";
import { type Address, DOCS_RS, parseBufferName } from "../../model/address.ts";
import { request } from "../request.ts";
import { Row, RowBuilder } from "../rows/rows.ts";

/** The name of the current buffer, which matters if it is a page of docs.rs. */
const InBuffer = { buffer: v.string() };

function cratePageOf(buffer: string): Extract<Address, { site: "crate" }> | undefined {
  const address = parseBufferName(buffer);
  return address?.site === "crate" ? address : undefined;
}

export const targets = request(InBuffer, v.array(Row), async ({ context }, { buffer }) =>
  (await sources.targets(context, cratePageOf(buffer))).map(({ target, detail }) =>
    new RowBuilder().add(target).padTo(28).addDetail(detail).finish(target),
  ),
);

/** `url` is the current page's URL without a target triple, so opening it shows the page for the new target. */
export const setTarget = request(
  { ...InBuffer, target: v.string() },
  v.object({ url: v.optional(v.string()) }),
  ({ context }, { buffer, target }) => {
    sources.setTarget(context, target);
    const page = cratePageOf(buffer);
    return { url: page && `${DOCS_RS}/${page.name}/${page.version}/${page.file}` };
  },
);
