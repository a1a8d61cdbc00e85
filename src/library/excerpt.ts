import { sectionAt } from "../model/page.ts";
import type { OpenedPage } from "./pages.ts";

/** The part of a page that is about its target: one member or section, or else the whole page. */
export function excerptOf({ page, line, address }: OpenedPage): string[] {
  const { first, last } = address.fragment ? sectionAt(page, line) : { first: 1, last: page.lines.length };
  return page.lines.slice(first - 1, last);
}
