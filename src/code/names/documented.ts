// Looks up names in the modules of an index.

import type { DocIndex } from "../../index/doc-index.ts";
import { inScopeEverywhere } from "../../types/import-path.ts";
import { documented, type Item } from "../../types/item.ts";
import { type Analysis, memoize, memoizePair } from "../analysis.ts";

/** Every path of a documented item. */
const pathsOf = memoize((_, { name, docs }: Item): string[][] => {
  if (!docs) return [];
  const { index, row } = docs;
  const same = index.rowsNamed(name).filter((other) => index.canonicalRow(index.aliasOf(other)) === row);
  return same.map((other) => index.segments(other));
}, []);

/** The items at a path of an index, following a re-export into another crate if necessary. */
export function documentedAt(analysis: Analysis, index: DocIndex, segments: string[]): Item[] {
  const path = segments.join("::");
  const rows = index.rowsNamed(segments.at(-1) ?? "").filter((row) => index.path(row) === path);
  const found =
    rows.length > 0 || index.isStd
      ? rows.map((row) => ({ index, row }))
      : analysis.surroundings.reexported(index, segments);
  return (found ?? []).map((ref) => analysis.definitions.reached(ref));
}

/** The module at a path. Also tries the path under `std`, since the index lists `alloc::vec` as `std::vec`. */
export function documentedModule(analysis: Analysis, index: DocIndex, segments: string[]): Item[] {
  const paths = index.isStd ? [segments, ["std", ...segments.slice(1)]] : [segments];
  return paths.flatMap((path) => documentedAt(analysis, index, path).filter(({ kind }) => kind === "mod")).slice(0, 1);
}

export const documentedInModule = memoizePair((analysis, module: Item, name: string): Item[] => {
  if (!module.docs) return [];
  const { index, row } = module.docs;
  const own = index.segments(row);
  // The three crates of std share an index, which lists most items under `std` alone.
  const paths = index.isStd
    ? ["std", "core", "alloc"].map((root) => [root, ...own.slice(1)])
    : [own, ...pathsOf(analysis, module)];
  for (const path of paths) {
    const found = documentedAt(analysis, index, [...path, name]);
    if (found.length > 0) return [...new Set(found)];
  }
  return [];
}, []);

/** The docs show these additions to the prelude only as a glob re-export, so they are listed here. */
const ADDED_BY_EDITIONS = [
  "convert::TryFrom",
  "convert::TryInto",
  "iter::FromIterator",
  "future::Future",
  "future::IntoFuture",
];

export const inPrelude = memoize((analysis, name: string) => {
  const added = ADDED_BY_EDITIONS.flatMap(
    (path) => (path.endsWith(`::${name}`) && analysis.definitions.stdItem(path)) || [],
  );
  return [...new Set([...inScopeEverywhere(analysis.surroundings.std, name).map(documented), ...added])];
}, []);

export function primitiveNamed(analysis: Analysis, name: string): Item | undefined {
  return inPrelude(analysis, name).find(({ kind }) => kind === "primitive");
}
