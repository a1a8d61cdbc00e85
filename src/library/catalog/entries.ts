// From an address to its entries in an index, and back.

import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import type { Address } from "../../model/address.ts";
import { parseUrl } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { itemOfFile, memberOfAnchor } from "../../model/kind.ts";
import type { Context } from "../context.ts";
import { placeOf } from "./sites/sites.ts";

/** Parses a URL, and throws if it is not the address of documentation. */
export function addressOf(context: Context, url: string): Address {
  const address = parseUrl(url, context.library.settings);
  if (!address)
    throw new DocsError("usage", {
      subject: url,
      cause: "{subject} is not a page of docs.rs, doc.rust-lang.org or a local rustdoc build",
    });
  return address;
}

export function rowOfPage(index: DocIndex, file: string): number | undefined {
  const name = itemOfFile(file)?.path.split("::").at(-1) ?? "";
  return index.rowsNamed(name).find((each) => index.page(each) === file && index.parent(each) === undefined);
}

/** The index row of a page's item. If the fragment names one of that item's own members, also the member's row. */
export async function entriesAt(context: Context, address: Address): Promise<{ item: RowRef; member?: RowRef }> {
  const { site, file } = await placeOf(context, address);
  const index = itemOfFile(file) && (await context.library.indexes.get(await site.plan(file), context.options));
  const row = index && rowOfPage(index, file);
  if (!index || row === undefined) throw new DocsError("missing", { cause: "this page is not about an item" });
  const memberName = memberOfAnchor(address.fragment)?.name ?? "";
  const member = index
    .rowsNamed(memberName)
    .find((each) => index.page(each) === file && index.text(index.columns.anchor[each]) === address.fragment);
  return { item: { index, row }, member: member === undefined ? undefined : { index, row: member } };
}

export function addressOfRow(context: Context, { index, row }: RowRef): Address {
  return addressOf(context, index.entry(row).url);
}
