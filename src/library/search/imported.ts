// What the user's file imports, for the ranking.

import { readFileSync } from "node:fs";
import { topLevelImports } from "../../code/imports.ts";
import { RustParser } from "../../code/syntax.ts";
import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { stampOf } from "../../io/files/folder-tree.ts";
import type { Imported } from "../../search/names/own-rows.ts";
import { lookup } from "../../types/lookup.ts";

/** Only these statements are parsed, so a long file costs no more than a short one. */
const USE_STATEMENT = /^[ \t]*(?:pub(?:\([^)]*\))? )?use [^;]*;/gm;

let latest: { stamp: string; paths: Promise<string[][]>; rows: WeakMap<DocIndex, Set<number>> } | undefined;

async function importedPaths(file: string): Promise<string[][]> {
  const statements = readFileSync(file, "utf8").match(USE_STATEMENT);
  if (!statements) return [];
  return topLevelImports((await RustParser.load()).parse(statements.join("\n"))).map(({ path }) => path);
}

/** The rows of `scope` that a Rust file's `use` lines name. A glob names its module. */
export async function importedBy(file: string | undefined, scope: Searchable[]): Promise<Imported | undefined> {
  if (!file?.endsWith(".rs")) return undefined;
  const stamp = `${file} ${stampOf(file)}`;
  if (latest?.stamp !== stamp) latest = { stamp, paths: importedPaths(file).catch(() => []), rows: new WeakMap() };
  const { rows } = latest;
  const paths = await latest.paths;
  const imported: Imported = new Map();
  for (const searchable of scope) {
    const { index } = searchable;
    const own =
      rows.get(index) ??
      new Set(
        paths
          .flatMap((segments) => lookup([searchable], { segments }))
          .flatMap(({ row, isAbsolute }) => (isAbsolute ? index.twin(row) : [])),
      );
    rows.set(index, own);
    if (own.size > 0) imported.set(index, own);
  }
  return imported;
}
