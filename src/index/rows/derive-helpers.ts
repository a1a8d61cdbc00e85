import type { DocIndex } from "../doc-index.ts";

/** A derive's helper attributes, such as `serde` for `Serialize`. */
export function helpersOf(index: DocIndex, row: number): string[] {
  return index.kind(row) === "derive" ? index.detail(row).split(" ").filter(Boolean) : [];
}

/** The derives that declare this helper attribute, each under its best path. */
export function derivesWithHelper(index: DocIndex, name: string): number[] {
  return index
    .rowsOfKind("derive")
    .filter((row) => index.canonicalRow(row) === row && helpersOf(index, row).includes(name));
}
