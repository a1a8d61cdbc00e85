// The one ranking of hits by name and by description.

import type { DocIndex } from "../index/doc-index.ts";
import { Tier, tierOf } from "../index/families.ts";
import { MERGE, READING_COST } from "../model/ranking-weights.ts";
import type { Hit } from "./hits.ts";
import type { Query } from "./query.ts";

const squashed = (name: string) => name.replaceAll("_", "").toLowerCase();

/** The query is this item's owner and the start of its name, letter for letter. */
function isBeingTyped({ index, row, shownPath }: Hit, { readings }: Query): boolean {
  const [own = "", ...around] = (shownPath ?? index.path(row)).split("::").map(squashed).reverse();
  return readings.some(
    ({ qualifiers, name, penalty }) =>
      penalty < READING_COST.swapped &&
      own.startsWith(squashed(name)) &&
      qualifiers.every((word) => around.includes(squashed(word))),
  );
}

/** Whether a query may describe an item, given what it found as a name or a signature. */
export function mayDescribe(query: Query, [best]: Hit[]): boolean {
  const { text, isExact, isSignature, words } = query;
  if (isExact || text.includes("->") || !/\p{L}{3}/u.test(text)) return false;
  if (isSignature) return best === undefined && /\w \w/.test(text);
  // `x86 add` asks for intrinsics, whose docs are not read.
  const isIntrinsic = best && tierOf(best.index, best.row) === Tier.intrinsic;
  if (isIntrinsic && best.index.segments(best.row).some((segment) => words.includes(segment))) return false;
  const score = best?.score ?? 0;
  // With no space in it, a path or a name that is spelt as code describes nothing.
  if (!/\s/.test(text)) return /^\p{L}\p{Ll}+$/u.test(text) && score < MERGE.unsureWord;
  if (best && isBeingTyped(best, query)) return false;
  return !/^\S+::\S+ \S+$|^(pub )?use \w+::/.test(text) && (words.length > 2 || score < MERGE.settledName);
}

/** A name that matches comes first, then the descriptions, then the names that fit by chance. */
export function merged(query: Query, byName: Hit[], byDescription: Hit[], limit: number): Hit[] {
  // One misspelt word is far more often a name than a question, and so are two that fit a name well.
  const isName = query.words.length === 2 && (byName[0]?.score ?? 0) >= MERGE.sureName;
  const sure = query.words.length === 1 || isName ? MERGE.sureWord : MERGE.sureName;
  const seen = new Map<DocIndex, Set<number>>();
  const isNew = ({ index, row }: Hit) => {
    const rows = seen.get(index) ?? new Set();
    seen.set(index, rows);
    return !rows.has(index.twin(row)) && rows.add(index.twin(row));
  };
  const [first, last] = [byName.filter(({ score }) => score >= sure), byName.filter(({ score }) => score < sure)];
  const fair = last.filter(({ score }) => score >= MERGE.fairName);
  const [best, rest] = [byDescription.slice(0, MERGE.bestDescriptions), byDescription.slice(MERGE.bestDescriptions)];
  return [...first, ...best, ...fair, ...rest, ...last].filter(isNew).slice(0, limit);
}
