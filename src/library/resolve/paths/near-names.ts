// Suggests similar names for a path that matches nothing.

import type { Searchable } from "../../../index/doc-index.ts";
import { search } from "../../../search/search.ts";
import type { ItemPath } from "../../../types/lookup.ts";

function pathsLike(scope: Searchable[], text: string, limit: number): string[] {
  return [...new Set(search(scope, text, limit).hits.map(({ index, row, shownPath }) => shownPath ?? index.path(row)))];
}

/** The existing paths that differ only in letter case. A typed capital is deliberate, so `Future` is never `future`. */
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
