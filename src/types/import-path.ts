import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { compareText } from "../model/text.ts";

function pathsOf({ index, row }: RowRef): string[][] {
  const same = index
    .rowsNamed(index.name(row))
    .filter((other) => index.canonicalRow(other) === index.canonicalRow(row));
  return same.map((other) => index.segments(other));
}

/**
 * The path to write in a `use` line. A path through a prelude comes last, since preludes are meant for glob imports.
 */
export function shortestPath(ref: RowRef): string[] {
  const { library } = ref.index.header;
  const own = ref.index.path(ref.index.canonicalRow(ref.row));
  const cost = (path: string[]) =>
    path.length +
    (path[0] === library ? 0 : 100) +
    (path.slice(0, -1).includes("prelude") ? 50 : 0) +
    (path.join("::") === own ? 0 : 0.5);
  return (
    pathsOf(ref).sort((a, b) => cost(a) - cost(b) || compareText(a.join(), b.join()))[0] ?? ref.index.segments(ref.row)
  );
}

export function isInPrelude(ref: RowRef): boolean {
  return (
    ref.index.isStd && pathsOf(ref).some(([, module, edition]) => module === "prelude" && edition !== "rust_future")
  );
}

/** What a name means in a file that does not import it: the prelude, a primitive, a macro or a keyword. */
export function inScopeEverywhere(std: DocIndex, name: string): RowRef[] {
  return std
    .rowsNamed(name)
    .filter((row) => {
      const path = std.segments(row);
      return path[1] === "prelude" || (path.length === 2 && path[0] === "std" && std.kind(row) !== "mod");
    })
    .map((row) => ({ index: std, row: std.canonicalRow(row) }));
}
