import { type SymbolAt, symbolAt, wordAt } from "../../code/symbol.ts";
import type { Address } from "../../model/address.ts";
import { STD_CRATES } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import { MACRO_KINDS } from "../../model/kind.ts";
import { OTHER_TOOLCHAIN_CRATES } from "../../model/source.ts";
import { inScopeEverywhere } from "../../types/import-path.ts";
import { type ItemPath, lookup } from "../../types/lookup.ts";
import { addressOfRow } from "../catalog/entries.ts";
import { defaultSource, loadSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { findAnalyzerAnswer } from "./analyzer.ts";
import type { Resolution } from "./resolution.ts";
import { addressOfTarget, findChapter, findIn, resolveTarget } from "./targets.ts";

export interface CursorRequest {
  lines: string[];
  /** Both count from 0, the column in bytes. */
  row: number;
  column: number;
  /** What rust-analyzer answered, if it is attached. */
  docsUrl?: string;
  hover?: string;
}

/** A path from a crate's root, if that crate is std or one of the project's. */
async function findAbsolute(context: Context, { segments, kinds }: ItemPath): Promise<Address | undefined> {
  const project = await context.projectIfSound();
  const [written = "", ...rest] = segments;
  const first = written === "crate" ? (project?.members[0]?.name ?? "") : written;
  if (![...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(first) && !project?.find(first)) return undefined;
  const scope = await loadSource(context, first);
  const root = STD_CRATES.includes(first) ? first : (scope[0]?.index.header.library ?? first);
  const path = { segments: [root, ...rest], kinds };
  // The crate's own code may reach an item through a private module.
  return (
    (await findIn(context, scope, path)) ??
    (written === "crate" ? findOnly(context, first, { segments: rest.slice(-1), kinds }) : undefined)
  );
}

async function findOnly(context: Context, source: string, path: ItemPath): Promise<Address | undefined> {
  const found = lookup(await loadSource(context, source).catch(() => []), path);
  return found[0] && found.length === 1 ? addressOfRow(context, found[0]) : undefined;
}

async function findInPrelude(context: Context, { path, kinds }: SymbolAt): Promise<Address | undefined> {
  const [first = "", ...rest] = path;
  const scope = await loadSource(context, "std");
  const std = scope[0]?.index;
  const isWanted = (row: number) =>
    rest.length === 0 && kinds
      ? kinds.includes(std?.kind(row) ?? "mod")
      : !MACRO_KINDS.includes(std?.kind(row) ?? "mod");
  const known = std && inScopeEverywhere(std, first).find(({ row }) => isWanted(row));
  if (!known) return undefined;
  return rest.length === 0
    ? addressOfRow(context, known)
    : findIn(context, scope, { segments: [...known.index.segments(known.row), ...rest], kinds });
}

async function findSymbol(context: Context, symbol: SymbolAt): Promise<Address | undefined> {
  const { path, kinds, word } = symbol;
  const ownCrate = (await context.projectIfSound())?.members[0]?.name;
  if (path.length === 0) return undefined;
  if (symbol.isLint) return findChapter(context, `#[allow(${word})]`).catch(() => undefined);
  if (symbol.isDefinedHere || (["self", "super"].includes(path[0] ?? "") && path.length > 1)) {
    return ownCrate
      ? findOnly(context, ownCrate, { segments: path.filter((segment) => !["self", "super"].includes(segment)), kinds })
      : undefined;
  }
  if (symbol.isImported || path.length > 1 || kinds?.includes("mod")) {
    const absolute = await findAbsolute(context, { segments: path, kinds });
    if (absolute) return absolute;
    // Outside a project, a `use` line can only mean the crate of that name.
    if (symbol.isImported)
      return context.isInProject || path[0] === "crate" ? undefined : addressOfTarget(context, path.join("::"));
  }
  for (const glob of symbol.globs) {
    const address = await findAbsolute(context, { segments: [...glob, ...path], kinds }).catch(() => undefined);
    if (address) return address;
  }
  if (symbol.isAttribute) return findChapter(context, `#[${word}]`).catch(() => undefined);
  return findInPrelude(context, symbol);
}

export async function resolveCursor(context: Context, request: CursorRequest): Promise<Resolution> {
  const { lines, row, column } = request;
  const text = lines.join("\n");
  const before = [...lines.slice(0, row), Buffer.from(lines[row] ?? "").toString("utf8", 0, column)].join("\n");
  const word = wordAt(text, before.length)?.word ?? "";
  if (/^E\d{4}$/i.test(word)) return resolveTarget(context, word);
  const analysed = await findAnalyzerAnswer(context, request.docsUrl, request.hover);
  if (analysed) return { type: "address", address: analysed };
  const symbol = symbolAt(text, before.length);
  if (!symbol) throw new DocsError("missing", "there is no name under the cursor");
  const address = await findSymbol(context, symbol);
  return address
    ? { type: "address", address }
    : { type: "search", query: symbol.word, source: defaultSource(context) };
}
