import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { BEST_BASE_SCORE, baseScoresIn } from "../../index/ranking/base-score.ts";
import { isIntrinsicsModule, Tier, tierOf } from "../../index/ranking/families.ts";
import { crateKey, STD_CRATES } from "../../model/entry.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { BASE_SCORE, LEAST_MATCH, READING_COST, ROUTE } from "../../model/ranking-weights.ts";
import { inheritedMembers } from "../../types/inheritance.ts";
import { kindTable, type TopHits } from "../hits.ts";
import type { Query, Reading } from "../query.ts";
import { EXACT, NameMatcher } from "./name-matcher.ts";
import type { Familiar } from "./own-rows.ts";
import { addOwnRows } from "./own-rows.ts";
import { costOfRow, fitOf, NO_MATCH, ownerAliasesOf, scoreName, spellingBonus } from "./qualifier-matcher.ts";

/**
 * If a reading starts with another name for this crate, such as a rename, adds a reading with the library's own name.
 */
function readingsFor({ index, alias }: Searchable, readings: Reading[]): Reading[] {
  const { library, crate } = index.header;
  const otherNames = (index.isStd ? STD_CRATES : [alias ?? crate, crate])
    .map(crateKey)
    .filter((name) => name !== crateKey(library));
  return readings.flatMap((reading) => {
    const [first = reading.name, ...rest] = reading.qualifiers;
    if (!otherNames.includes(crateKey(first))) return [reading];
    if (reading.qualifiers.length > 0) return [reading, { ...reading, qualifiers: [library, ...rest] }];
    return index.isStd ? [reading] : [reading, { ...reading, name: library }];
  });
}

export function searchByName(scope: Searchable[], query: Query, top: TopHits, familiar?: Familiar): void {
  const indexes = scope.map(({ index }) => index);
  const pass = { query, top, familiar };
  let bestMatch = 0;
  for (const searchable of scope) {
    for (const reading of readingsFor(searchable, query.readings)) {
      bestMatch = Math.max(bestMatch, addOwnRows(searchable.index, reading, pass));
      if (reading.qualifiers.length > 0) addInherited(indexes, searchable.index, query, reading, top);
    }
  }
  const [word] = query.words;
  if (word && query.words.length === 1 && !query.isExact && (top.best()[0]?.score ?? 0) < LEAST_MATCH.unsplit) {
    for (const { index } of scope) for (const reading of runTogether(index, word)) addOwnRows(index, reading, pass);
  }
  for (const searchable of scope.filter(({ index }) => index.isStd)) {
    const isAsked = bestMatch < LEAST_MATCH.plausible || asksForIntrinsics(searchable.index, query);
    const intrinsics = { bonus: isAsked ? 0 : ROUTE.intrinsic };
    top.best();
    if (EXACT + BEST_BASE_SCORE + intrinsics.bonus <= top.floor) continue;
    for (const reading of readingsFor(searchable, query.readings))
      addOwnRows(searchable.index, reading, { ...pass, intrinsics });
  }
}

/** Whether a word of the query starts as only intrinsics do, spells one out, or names a module of intrinsics. */
function asksForIntrinsics(std: DocIndex, { words }: Query): boolean {
  const isIntrinsic = (row: number) => tierOf(std, row) === Tier.intrinsic;
  return words.some((word, at) => {
    const rows = std.rowsNamed(word);
    const isTheirModule = rows.some((row) => std.kind(row) === "mod" && (isIntrinsic(row) || isIntrinsicsModule(word)));
    const isQualifier = at < words.length - 1 || !isIntrinsicsModule(word);
    return (
      word.startsWith("_") ||
      (isTheirModule && isQualifier) ||
      (/[_\d]/.test(word) && rows.length > 0 && rows.every(isIntrinsic))
    );
  });
}

/** Reads `vecpush` as `vec push`, where the index has such an owner. */
function runTogether(index: DocIndex, word: string): Reading[] {
  const { scopeName, nameStart } = index.columns;
  const owners = new Set<number>();
  const letters = word.replaceAll("_", "");
  const matchers = new Map<number, NameMatcher>();
  for (const name of scopeName) {
    const length = (nameStart[name + 1] ?? 0) - (nameStart[name] ?? 0);
    if (length < 2 || length >= letters.length || owners.has(length)) continue;
    const matcher = matchers.get(length) ?? new NameMatcher(letters.slice(0, length), true);
    matchers.set(length, matcher);
    if (scoreName(index, matcher, name) === EXACT) owners.add(length);
  }
  return [...owners].map((length) => ({
    qualifiers: [letters.slice(0, length)],
    name: letters.slice(length),
    penalty: READING_COST.runTogether,
  }));
}

/** The types that the last qualifier can name, each with a score for that reading. */
function ownersNamed(index: DocIndex, qualifiers: string[]): { row: number; score: number }[] {
  const matcher = new NameMatcher(qualifiers.at(-1) ?? "");
  const outer = qualifiers.length > 1 ? fitOf(index, qualifiers.slice(0, -1)) : undefined;
  const baseScore = baseScoresIn(index);
  const isType = kindTable(TYPE_KINDS);
  const { nameStart, kind } = index.columns;
  const owners: { row: number; score: number; rank: number }[] = [];
  for (const name of matcher.candidates(index.columns, index.columns.typeNames)) {
    if (Math.abs((nameStart[name + 1] ?? 0) - (nameStart[name] ?? 0) - matcher.length) > 1) continue;
    const matched = scoreName(index, matcher, name);
    if (matched < LEAST_MATCH.owner) continue;
    for (const row of index.rowsOfName(name)) {
      const score = matched - EXACT - costOfRow(index, outer, row);
      if (isType[kind[row] ?? 0] && index.canonicalRow(row) === row && score > -NO_MATCH)
        owners.push({ row, score, rank: score + baseScore(row) });
    }
  }
  for (const { name, row } of ownerAliasesOf(index)) {
    const score = ROUTE.alias - costOfRow(index, outer, row);
    if (isType[kind[row] ?? 0] && scoreName(index, matcher, name) === EXACT && score > -NO_MATCH)
      owners.push({ row, score, rank: score + baseScore(row) });
  }
  return owners.sort((a, b) => b.rank - a.rank).slice(0, 3);
}

function addInherited(indexes: DocIndex[], home: DocIndex, query: Query, reading: Reading, top: TopHits): void {
  const matcher = new NameMatcher(reading.name, query.isExact);
  for (const owner of ownersNamed(home, reading.qualifiers)) {
    const ownerPath = home.path(owner.row);
    const base = owner.score - reading.penalty + BASE_SCORE.ownerPopularity * home.weight(owner.row);
    for (const { index, row, through } of inheritedMembers(indexes, { index: home, row: owner.row })) {
      const matched = scoreName(index, matcher, index.columns.name[row] ?? 0);
      if (matched === 0 || (query.kinds && !query.kinds.includes(index.kind(row)))) continue;
      const spelling = matched === EXACT ? spellingBonus(reading.name, index.name(row), true) : 0;
      const sinking = index.hasFlag(row, Flag.deprecated | Flag.unstable) ? BASE_SCORE.unstable : 0;
      const score =
        base +
        matched +
        spelling +
        BASE_SCORE.memberPopularity * index.weight(row) +
        sinking +
        ROUTE[through === "trait" ? "trait" : "deref"];
      if (score > top.floor)
        top.add({
          index,
          row,
          score,
          inheritedBy: ownerPath,
          shownPath: through === "trait" ? undefined : `${ownerPath}::${index.name(row)}`,
        });
    }
  }
}
