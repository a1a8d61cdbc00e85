// Finds the items that the user's file imports and those that the user has read, so that they rank higher.

import { readFileSync } from "node:fs";
import { topLevelImports } from "../../code/imports.ts";
import { RustParser } from "../../code/syntax.ts";
import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { stampOf } from "../../io/files/folder-tree.ts";
import type { Visit } from "../../io/store/history.ts";
import { lastSegment } from "../../model/entry.ts";
import type { Familiar } from "../../search/names/own-rows.ts";
import { lookup } from "../../types/lookup.ts";
import type { Context } from "../context.ts";

/** Only these statements are parsed, so a long file costs no more than a short one. */
const USE_STATEMENT = /^[ \t]*(?:pub(?:\([^)]*\))? )?use [^;]*;/gm;

let latest: { stamp: string; paths: Promise<string[][]>; rows: WeakMap<DocIndex, Set<number>> } | undefined;

async function importedPaths(file: string): Promise<string[][]> {
  const statements = readFileSync(file, "utf8").match(USE_STATEMENT);
  if (!statements) return [];
  return topLevelImports((await RustParser.load()).parse(statements.join("\n"))).map(({ path }) => path);
}

/** The rows of `scope` that a Rust file's `use` lines name. A glob names its module. */
async function importedBy(
  file: string | undefined,
  scope: Searchable[],
): Promise<Map<DocIndex, Set<number>> | undefined> {
  if (!file?.endsWith(".rs")) return undefined;
  const stamp = `${file} ${stampOf(file)}`;
  if (latest?.stamp !== stamp) latest = { stamp, paths: importedPaths(file).catch(() => []), rows: new WeakMap() };
  const { rows } = latest;
  const paths = await latest.paths;
  const imported = new Map<DocIndex, Set<number>>();
  for (const searchable of scope) {
    const { index } = searchable;
    const own =
      rows.get(index) ??
      new Set(
        paths
          .flatMap((segments) => lookup([searchable], { segments }))
          .flatMap(({ row, isAbsolute }) => (isAbsolute ? index.canonicalRow(row) : [])),
      );
    rows.set(index, own);
    if (own.size > 0) imported.set(index, own);
  }
  return imported;
}

/** Only this many of the latest visits count as recent. */
const RECENT_VISITS = 50;

const readRows = new WeakMap<DocIndex, { visits: Visit[]; rows: Map<number, number> }>();

/** Matches visits by path and not by address, so that an item read in one version also counts in the next. */
function readIn(index: DocIndex, visits: Visit[]): Map<number, number> {
  const known = readRows.get(index);
  if (known?.visits === visits) return known.rows;
  const rows = new Map<number, number>();
  for (const [at, { path, kind }] of [...visits.slice(0, RECENT_VISITS).entries()].reverse())
    for (const row of index.rowsNamed(lastSegment(path)))
      if (index.kind(row) === kind && index.path(row) === path)
        rows.set(index.canonicalRow(row), 1 - at / (2 * RECENT_VISITS));
  readRows.set(index, { visits, rows });
  return rows;
}

export async function familiarRows({ options, library }: Context, scope: Searchable[]): Promise<Familiar> {
  const importedRows = await importedBy(options.openFiles?.[0], scope);
  const visits = options.usesHistory ? library.history.visits() : undefined;
  const familiar: Familiar = new Map();
  for (const { index } of scope) {
    const [imported, read] = [
      importedRows?.get(index) ?? new Set<number>(),
      visits ? readIn(index, visits) : new Map(),
    ];
    if (imported.size + read.size > 0) familiar.set(index, { imported, read });
  }
  return familiar;
}
