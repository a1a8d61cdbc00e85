// The one ranking of hits by name and by description.

import type { DocIndex } from "../index/doc-index.ts";
import { Tier, tierOf } from "../index/ranking/families.ts";
import { MERGE, NAME_MATCH, READING_COST } from "../model/ranking-weights.ts";
import type { Descriptions } from "./descriptions/by-description.ts";
import type { Hit } from "./hits.ts";
import { NameMatcher } from "./names/name-matcher.ts";
import type { Query } from "./query.ts";

const squashed = (name: string) => name.replaceAll("_", "").toLowerCase();

/** The start of each word, as `sat_sub` for `saturating_sub`, or a long name with one slip. */
function isRoughly(typed: string, name: string): boolean {
  const words = name.toLowerCase().split("_");
  const startsEach = typed.split("_").every((start, at) => words[at]?.startsWith(start.toLowerCase()));
  return startsEach || new NameMatcher(typed).scoreText(name) === NAME_MATCH.oneTypo[2];
}

/** The query is this item's owner, letter for letter, and its name, unfinished or roughly. */
function isBeingTyped({ index, row, shownPath }: Hit, { readings }: Query): boolean {
  const [own = "", ...outer] = (shownPath ?? index.path(row)).split("::").reverse();
  const around = outer.map(squashed);
  return readings.some(
    ({ qualifiers, name, penalty }) =>
      penalty < READING_COST.swapped &&
      (squashed(own).startsWith(squashed(name)) || (qualifiers.length > 0 && isRoughly(name, own))) &&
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
export function merged(query: Query, byName: Hit[], described: Descriptions, limit: number): Hit[] {
  const { hits: byDescription, hasUnknownWord } = described;
  // One misspelt word is far more often a name than a question. So are two that fit a name well, and a typo that
  // only a name makes sense of, and a word in snake case.
  const isName =
    hasUnknownWord ||
    query.text.includes("_") ||
    (query.words.length === 2 && (byName[0]?.score ?? 0) >= MERGE.sureName);
  const sure = query.words.length === 1 || isName ? MERGE.sureWord : MERGE.sureName;
  const seen = new Map<DocIndex, Set<number>>();
  const isNew = ({ index, row }: Hit) => {
    const rows = seen.get(index) ?? new Set();
    seen.set(index, rows);
    return !rows.has(index.canonicalRow(row)) && rows.add(index.canonicalRow(row));
  };
  const [first, last] = [byName.filter(({ score }) => score >= sure), byName.filter(({ score }) => score < sure)];
  const fair = last.filter(({ score }) => score >= MERGE.fairName);
  const [best, rest] = [byDescription.slice(0, MERGE.bestDescriptions), byDescription.slice(MERGE.bestDescriptions)];
  return [...first, ...best, ...fair, ...rest, ...last].filter(isNew).slice(0, limit);
}
