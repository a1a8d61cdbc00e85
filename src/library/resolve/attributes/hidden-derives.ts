// Finds a derive that a facade such as clap re-exports with `#[doc(hidden)]`, by reading the facade's source.

import type { Derive } from "../../../code/attribute-meaning.ts";
import { topLevelImports } from "../../../code/imports.ts";
import { RustParser } from "../../../code/syntax.ts";
import type { DocIndex, RowRef } from "../../../index/doc-index.ts";
import type { Address } from "../../../model/address.ts";
import { DocsError, unlessCancelled } from "../../../model/errors.ts";
import { addressOf, addressOfRow } from "../../catalog/entries.ts";
import { readAddress } from "../../catalog/sites/reading.ts";
import type { Context } from "../../context.ts";
import { loadReexported } from "../reexports/other-crate.ts";

/** The source of the crate's root file, recovered from rustdoc's source view. */
async function rootCode(context: Context, { header }: DocIndex): Promise<string> {
  const root = `${header.siteUrl}${header.library}/index.html`;
  const href = /<a class="src[^"]*" href="([^"#]+)/.exec(
    (await readAddress(context, addressOf(context, root))).html,
  )?.[1];
  if (!href) return "";
  const { html } = await readAddress(context, addressOf(context, new URL(href, root).href));
  return (await import("../../../render/code-view.ts")).codeOfView(html);
}

/** The derive's row in the crate that defines it, if those docs can be had. */
export async function rowOfDerive(context: Context, { name, item, facade }: Derive): Promise<RowRef | undefined> {
  if (item || !facade) return item?.docs;
  const code = (await rootCode(context, facade.index).catch(unlessCancelled)) ?? "";
  const imports = topLevelImports((await RustParser.load()).parse(code)).filter(({ isPlain }) => !isPlain);
  const named = imports.filter((each) => each.name === name);
  for (const { path, name: bound } of named.length > 0 ? named : imports.filter((each) => each.name === "*")) {
    const written = path.join("::");
    const foreign = { path: name, kind: "derive" as const, written, defined: "", link: "" };
    const [{ index } = { index: undefined }] =
      (await loadReexported(context, facade.index, foreign).catch(unlessCancelled)) ?? [];
    const row = index
      ?.rowsNamed(bound === "*" ? name : (path.at(-1) ?? ""))
      .find((each) => index.kind(each) === "derive");
    if (index && row !== undefined) return { index, row };
  }
  return undefined;
}

/** The derive's own page, or else the page of its trait, where a facade usually explains the derive. */
export async function findHiddenDerive(context: Context, derive: Derive): Promise<Address> {
  const { name, facade } = derive;
  const row = await rowOfDerive(context, derive);
  if (row) return addressOfRow(context, row);
  if (facade?.index.kind(facade.row) !== "trait")
    throw new DocsError("missing", {
      subject: name,
      cause: `the derive {subject} is not in the docs of ${facade?.index.header.crate}`,
    });
  context.notice(`the derive ${name} has no docs at hand; showing its trait`);
  return addressOfRow(context, facade);
}
