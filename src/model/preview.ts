// A doc comment's preview shown as a page. The page is kept in memory, and its address holds the source file's name.

import type { Page } from "./page.ts";

export interface PreviewAddress {
  site: "preview";
  /** The name of the previewed file. `NAME/N` is the N-th place in the user's code that the page links to. */
  file: string;
  fragment: string;
}

export interface StoredPreview {
  page: Page;
  /** The lines of code that the page links to. The first is the previewed item's declaration. */
  places: { file: string; line: number }[];
}

export function placeInPreview({ file }: PreviewAddress): { name: string; number?: number } {
  const [name = "", number] = file.split("/");
  return { name, number: number === undefined ? undefined : Number(number) };
}
