// The preview of a doc comment as a page. It is kept in memory, and its address names its file.

import type { Page } from "./page.ts";

export interface PreviewAddress {
  site: "preview";
  /** The name of the previewed file. `NAME/N` is the N-th place in the user's code that the page links to. */
  file: string;
  fragment: string;
}

export interface StoredPreview {
  page: Page;
  /** The first is the previewed item's own. */
  places: { file: string; line: number }[];
}

export function placeInPreview({ file }: PreviewAddress): { name: string; number?: number } {
  const [name = "", number] = file.split("/");
  return { name, number: number === undefined ? undefined : Number(number) };
}
