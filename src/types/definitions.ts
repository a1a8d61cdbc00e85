import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { standingIn } from "../index/standing.ts";
import { crateKey, STD_CRATES } from "../model/entry.ts";
import { itemOfFile, type Kind, MACRO_KINDS } from "../model/kind.ts";

/**
 * Finds an item by where it is defined, as `core::iter::traits::iterator::Iterator`. Such a path may run through
 * private modules and another crate, so the public path that shares the most with it wins.
 */
export function findDefinition(indexes: DocIndex[], path: string, kinds: readonly Kind[]): RowRef | undefined {
  const segments = path.split("::");
  const name = segments.pop() ?? "";
  const crate = segments[0];
  const isStdPath = STD_CRATES.includes(crate ?? "");
  let best: (RowRef & { score: number }) | undefined;
  for (const index of indexes) {
    const isHome =
      crate === undefined || (isStdPath ? index.isStd : crateKey(index.header.library) === crateKey(crate));
    // A facade such as clap holds the items of clap_builder under its own name.
    if (!isHome && (isStdPath || !crateKey(crate).startsWith(crateKey(index.header.library)))) continue;
    const standing = standingIn(index);
    for (const row of index.rowsNamed(name)) {
      if (!kinds.includes(index.kind(row))) continue;
      const modules = index.segments(row).slice(1, -1);
      // `hash::map` is public as `hash_map`.
      const shared = modules.filter(
        (module) => segments.includes(module) || segments.join("_").includes(module),
      ).length;
      const fit = crate === undefined ? 0 : 1000 * shared - 600 * (modules.length - shared);
      const score = (isHome ? 100_000 : 0) + fit + standing(index.target(row));
      if (!best || score > best.score) best = { index, row: index.twin(row), score };
    }
  }
  return best;
}

/** The item that a file's name describes, for a file that is not where the item's page is. */
export function findByFile(index: DocIndex, file: string): RowRef | undefined {
  const item = itemOfFile(file);
  if (!item) return undefined;
  const path = index.isStd ? item.path : item.path.replace(/^[^:]+/, index.header.library);
  // rust-analyzer calls every kind of macro `macro`.
  const kinds = item.kind === "macro" ? MACRO_KINDS : [item.kind];
  return findDefinition([index], path, kinds);
}
