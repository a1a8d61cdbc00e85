import type { DocIndex } from "../doc-index.ts";

/** What a section of a book can be the definition of. */
export type Term = "attribute" | "lint" | "feature";

/** A section's `detail` holds one such key for each name that the section defines, separated by spaces. */
export function termKey(term: Term, name: string): string {
  return `${term}=${name.replaceAll("-", "_")}`;
}

/** The section that defines a name, rather than one that merely mentions it. */
export function sectionDefining(books: DocIndex, term: Term, name: string): number | undefined {
  const key = termKey(term, name);
  return books.rowsOfKind("chapter").find((row) => books.detail(row).split(" ").includes(key));
}
