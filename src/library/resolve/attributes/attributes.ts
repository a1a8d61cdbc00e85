// Resolves `#[x]` to the section of a book that defines it, the macro of that name, or the derives that read it.

import { sectionDefining } from "../../../index/books/terms.ts";
import type { RowRef, Searchable } from "../../../index/doc-index.ts";
import { derivesWithHelper } from "../../../index/rows/derive-helpers.ts";
import type { Address } from "../../../model/address.ts";
import { lastSegment } from "../../../model/entry.ts";
import { DocsError, failedWith, unlessCancelled } from "../../../model/errors.ts";
import { search } from "../../../search/search.ts";
import { lookup } from "../../../types/lookup.ts";
import { addressOfRow, entriesAt } from "../../catalog/entries.ts";
import { defaultSource, loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { entriesOf, entryAt, resolutionOf } from "../choices.ts";
import { findLint } from "../lints.ts";
import { type QueryOptions, resolvePath } from "../paths/paths.ts";
import type { Resolution } from "../resolution.ts";
import { findHelperDocs, readsHelper } from "./helpers.ts";
import type { Key } from "./keys.ts";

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
  // The built-in `Default` derive does not declare its `#[default]` helper.
  const builtIn =
    name === "default" ? lookup(scope, { segments: ["std", "default", "Default"], kinds: ["derive"] }) : [];
  return [...lookup(scope, { segments: [name], kinds: ["attr"] }), ...derives, ...builtIn];
}

async function findMacrosBehind(context: Context, scope: Searchable[], name: string): Promise<RowRef[]> {
  const indexed = macrosBehind(scope, name);
  if (indexed.length > 0) return indexed;
  const undescribed = scope
    .flatMap(({ index }) => (index.isStd ? [] : index.rowsOfKind("derive").map((row) => ({ index, row }))))
    .filter(({ index, row }) => index.canonicalRow(row) === row && !index.hasSignature(row))
    .slice(0, MOST_PAGES_READ);
  const reads = await Promise.all(undescribed.map((derive) => readsHelper(context, derive, name)));
  return undescribed.filter((_, at) => reads[at]);
}

/**
 * Opens the docs of the attribute or its first key, where the macros point to one place. Otherwise offers the macros.
 */
async function resolveAmong(
  context: Context,
  text: string,
  scope: Searchable[],
  macros: RowRef[],
  wanted: Key,
): Promise<Resolution | undefined> {
  const facades = macros.length === 0 ? scope.map(({ index }) => index) : [];
  const isOneCrate = new Set(macros.map(({ index }) => index)).size <= 1;
  const isSerde = wanted.attribute === "serde";
  const address =
    isOneCrate && (macros.length <= 1 || isSerde) ? await findHelperDocs(context, macros, facades, wanted) : undefined;
  return address ? { type: "address", address } : resolutionOf(context, text, entriesOf(macros));
}

async function resolveLints(context: Context, text: string, lints: string[]): Promise<Resolution | undefined> {
  if (lints.length === 1) return { type: "address", address: await findLint(context, lints[0] ?? "") };
  const entryOf = async (lint: string) => entryAt(context, await findLint(context, lint), lint);
  return resolutionOf(context, text, await Promise.all(lints.map(entryOf)));
}

function unknownAttribute(name: string, books: Searchable[], crates: Searchable[]): DocsError {
  const builtIn = search(books, `#[${name}]`, 10).hits.flatMap(
    ({ index, row }) => /\battribute=(\S+)/.exec(index.detail(row))?.[1] ?? [],
  );
  const macros = search(crates, `attr:${name}`, 3).hits.map(({ index, row }) => index.path(row));
  const near = [...new Set([...macros, ...builtIn])].slice(0, 3).map((each) => `#[${each}]`);
  const advice = near.length > 0 ? `did you mean ${near.join(", ")}?` : "give its crate, as in #[tokio::main]";
  return new DocsError("missing", { subject: name, cause: "no attribute named {subject}", advice });
}

export async function resolveAttribute(
  context: Context,
  text: string,
  options: QueryOptions = {},
): Promise<Resolution> {
  const [, written, inside = ""] =
    /^#!?\s*\[\s*(?:unsafe\s*\(\s*)?([\p{XID_Continue}:]+)\s*(?:\((.*))?/su.exec(text) ?? [];
  if (!written) throw new DocsError("usage", { cause: "name an attribute, such as #[inline]" });
  const name = written.replace(/^::/, "");
  const words = inside.replace(/\breason\s*=.*/s, "").match(/[\w:]+/g) ?? [];
  const lints = LINT_LEVELS.includes(name) ? await resolveLints(context, text, words) : undefined;
  if (lints) return lints;
  const source = options.source === "books" ? undefined : options.source;
  const chosen = source && source !== "std" && source !== "project" ? await loadSource(context, source) : [];
  const wanted = { attribute: name, key: /^\w+$/.exec(words[0] ?? "")?.[0] };
  const own = await resolveAmong(context, text, chosen, macrosBehind(chosen, name), wanted);
  if (own) return own;
  const feature =
    name === "feature" && words.length === 1 ? await findDefining(context, "feature", words.join()) : undefined;
  const address = feature ?? (await findBookAttribute(context, name));
  if (address) return { type: "address", address };
  if (name.includes("::")) {
    const macro = await resolvePath(context, [{ segments: name.split("::"), kinds: ["attr"] }], text, options);
    const { item } =
      (wanted.key && macro.type === "address" && (await entriesAt(context, macro.address).catch(unlessCancelled))) ||
      {};
    return (
      (item && (await resolveAmong(context, text, [], [item], { ...wanted, attribute: lastSegment(name) }))) || macro
    );
  }
  const crates = options.source === "books" ? [] : await loadSource(context, source ?? defaultSource(context));
  const found = await resolveAmong(context, text, crates, await findMacrosBehind(context, crates, name), wanted);
  if (found) return found;
  throw unknownAttribute(name, await booksIfAny(context), crates);
}
