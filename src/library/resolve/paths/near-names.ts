// What is left to offer for a path that nothing has.

import type { Searchable } from "../../../index/doc-index.ts";
import { search } from "../../../search/search.ts";
import type { ItemPath } from "../../../types/lookup.ts";

function pathsLike(scope: Searchable[], text: string, limit: number): string[] {
  return [...new Set(search(scope, text, limit).hits.map(({ index, row, shownPath }) => shownPath ?? index.path(row)))];
}

/** The same path in the letter cases that exist. A capital was typed on purpose, so `Future` is never `future`. */
export function otherCasesOf(scope: Searchable[], { segments }: ItemPath): string[][] {
  const typed = segments.join("::");
  const startsWithCapital = (path: string[]) => /^\p{Lu}/u.test(path.at(-1) ?? "");
  const tails = pathsLike(scope, typed, 20).map((path) => path.split("::").slice(-segments.length).join("::"));
  return [...new Set(tails)]
    .filter((tail) => tail !== typed && tail.toLowerCase() === typed.toLowerCase())
    .map((tail) => tail.split("::"))
    .filter((tail) => startsWithCapital(tail) || !startsWithCapital(segments));
}

export function nearNames(scope: Searchable[], { segments }: ItemPath): string[] {
  const typed = segments.join("::");
  const near = pathsLike(scope, typed, 3).filter((path) => path !== typed);
  return near.length > 0 || segments.length === 1 ? near : pathsLike(scope, segments.at(-1) ?? "", 3);
}

/** One letter too many, too few, wrong, or swapped with the next. */
export function isSlipFor(typed: string, name: string): boolean {
  if (typed.length < 4 || typed.toLowerCase() === name.toLowerCase()) return false;
  let at = 0;
  while (typed[at] === name[at]) at++;
  const [left, right] = [typed.slice(at), name.slice(at)];
  const swapped = left.charAt(1) + left.charAt(0) + left.slice(2);
  return [left.slice(1), swapped].includes(right) || [left, left.slice(1)].includes(right.slice(1));
}
