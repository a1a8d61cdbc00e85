// `#[x]`: the section that defines it, the macro of that name, or the derives that read it.

import { sectionDefining } from "../../index/book-terms.ts";
import { Flag } from "../../index/columns.ts";
import { derivesWithHelper } from "../../index/derive-helpers.ts";
import type { RowRef, Searchable } from "../../index/doc-index.ts";
import type { Address } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { search } from "../../search/search.ts";
import { lookup } from "../../types/lookup.ts";
import { addressOfRow } from "../catalog/entries.ts";
import { readAddress } from "../catalog/sites/reading.ts";
import { defaultSource, loadSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { entriesOf, entryAt, resolutionOf } from "./choices.ts";
import { findLint } from "./lints.ts";
import { resolvePath, type TargetOptions } from "./paths/paths.ts";
import type { Resolution } from "./resolution.ts";

const MOST_PAGES_READ = 16;
const LINT_LEVELS = ["allow", "warn", "deny", "forbid", "expect"];
const TOOL_ATTRIBUTES: Address = {
  site: "toolchain",
  version: "stable",
  file: "reference/attributes.html",
  fragment: "tool-attributes",
};

function booksIfAny(context: Context): Promise<Searchable[]> {
  return loadSource(context, "books").catch((error) => (failedWith(error, "missing") ? [] : Promise.reject(error)));
}

async function findDefining(context: Context, term: "attribute" | "feature", name: string) {
  const [books] = await booksIfAny(context);
  const row = books && sectionDefining(books.index, term, name);
  return books && row !== undefined ? addressOfRow(context, { index: books.index, row }) : undefined;
}

/** The section that defines exactly this built-in attribute. */
export async function findBookAttribute(context: Context, name: string): Promise<Address | undefined> {
  return /^(rustfmt|clippy|rust_analyzer|miri)::/.test(name)
    ? TOOL_ATTRIBUTES
    : findDefining(context, "attribute", name);
}

function macrosBehind(scope: Searchable[], name: string): RowRef[] {
  const derives = scope.flatMap(({ index }) => derivesWithHelper(index, name).map((row) => ({ index, row })));
  // The compiler's own derive does not declare its helper.
  const builtIn =
    name === "default" ? lookup(scope, { segments: ["std", "default", "Default"], kinds: ["derive"] }) : [];
  return [...lookup(scope, { segments: [name], kinds: ["attr"] }), ...derives, ...builtIn];
}

/** A derive that its crate only re-exports may be in the index by name alone, and then its page has to tell. */
async function derivesByTheirPages(context: Context, scope: Searchable[], helper: string): Promise<RowRef[]> {
  const undescribed = scope.flatMap(({ index }) =>
    (index.isStd ? [] : index.rowsOfKind("derive"))
      .filter((row) => index.twin(row) === row && index.signature(row) === "" && !index.hasFlag(row, Flag.foreign))
      .map((row) => ({ index, row })),
  );
  const reading = undescribed.slice(0, MOST_PAGES_READ).map(async (derive) => {
    const { html } = await readAddress(context, addressOfRow(context, derive));
    const declaration = /<pre class="rust (?:item-decl|derive)">.*?<\/pre>/s.exec(html)?.[0] ?? "";
    return declaration.includes(`#[${helper}]`) ? [derive] : [];
  });
  const read = await Promise.allSettled(reading);
  return read.flatMap((each) => (each.status === "fulfilled" ? each.value : []));
}

/** The attribute macros of this name, and the derives that read it. */
export async function findMacrosBehind(context: Context, scope: Searchable[], name: string): Promise<Entry[]> {
  const indexed = macrosBehind(scope, name);
  return entriesOf(indexed.length > 0 ? indexed : await derivesByTheirPages(context, scope, name));
}

async function resolveLints(context: Context, text: string, lints: string[]): Promise<Resolution | undefined> {
  if (lints.length === 1) return { type: "address", address: await findLint(context, lints[0] ?? "") };
  const entryOf = async (lint: string) => entryAt(context, await findLint(context, lint), lint);
  return resolutionOf(context, text, await Promise.all(lints.map(entryOf)));
}

function unknownAttribute(name: string, books: Searchable[], crates: Searchable[]): DocsError {
  const builtIn = search(books, `#[${name}]`, 10).hits.flatMap(
    ({ index, row }) => /\battribute=(\S+)/.exec(index.context(row))?.[1] ?? [],
  );
  const macros = search(crates, `attr:${name}`, 3).hits.map(({ index, row }) => index.path(row));
  const near = [...new Set([...macros, ...builtIn])].slice(0, 3).map((each) => `#[${each}]`);
  const advice = near.length > 0 ? `did you mean ${near.join(", ")}?` : "give its crate, as in #[tokio::main]";
  return new DocsError("missing", `no attribute named ${name}; ${advice}`);
}

export async function resolveAttribute(
  context: Context,
  text: string,
  options: TargetOptions = {},
): Promise<Resolution> {
  const [, written, inside = ""] =
    /^#!?\s*\[\s*(?:unsafe\s*\(\s*)?([\p{XID_Continue}:]+)\s*(?:\((.*))?/su.exec(text) ?? [];
  if (!written) throw new DocsError("usage", "name an attribute, such as #[inline]");
  const name = written.replace(/^::/, "");
  const words = inside.replace(/\breason\s*=.*/s, "").match(/[\w:]+/g) ?? [];
  const lints = LINT_LEVELS.includes(name) ? await resolveLints(context, text, words) : undefined;
  if (lints) return lints;
  const source = options.source === "books" ? undefined : options.source;
  const chosen = source && source !== "std" && source !== "project" ? await loadSource(context, source) : [];
  const own = resolutionOf(context, text, entriesOf(macrosBehind(chosen, name)));
  if (own) return own;
  const feature =
    name === "feature" && words.length === 1 ? await findDefining(context, "feature", words.join()) : undefined;
  const address = feature ?? (await findBookAttribute(context, name));
  if (address) return { type: "address", address };
  if (name.includes("::"))
    return resolvePath(context, [{ segments: name.split("::"), kinds: ["attr"] }], text, options);
  const crates = options.source === "books" ? [] : await loadSource(context, source ?? defaultSource(context));
  const found = resolutionOf(context, text, await findMacrosBehind(context, crates, name));
  if (found) return found;
  throw unknownAttribute(name, await booksIfAny(context), crates);
}
