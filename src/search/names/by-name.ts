import { Flag, NONE } from "../../index/columns.ts";
import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { isIntrinsicsModule, scopeFacts, Tier, tierOf } from "../../index/families.ts";
import { BEST_STANDING, isLowLevel, standingIn } from "../../index/standing.ts";
import { crateKey, parentPath, STD_CRATES } from "../../model/entry.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { LEAST_MATCH, READING_COST, ROUTE, SPELLING, STANDING } from "../../model/ranking-weights.ts";
import { inheritedMembers } from "../../types/inheritance.ts";
import { kindTable, type TopHits } from "../hits.ts";
import type { Query, Reading } from "../query.ts";
import { EXACT, NameMatcher } from "./name-matcher.ts";
import { NO_MATCH, QualifierMatcher, scoreName, spellingBonus } from "./qualifier-matcher.ts";

/** The rows that the open file imports, by their index. */
export type Imported = Map<DocIndex, Set<number>>;

/** One look through an index: at its intrinsics, which then get `bonus`, or at all else. */
interface Pass {
  query: Query;
  top: TopHits;
  imported?: Imported;
  intrinsics?: { bonus: number };
}

/** Adds the readings in which the crate goes by its own name instead of the one typed. */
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

export function searchByName(scope: Searchable[], query: Query, top: TopHits, imported?: Imported): void {
  const indexes = scope.map(({ index }) => index);
  const pass = { query, top, imported };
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
    if (EXACT + BEST_STANDING + intrinsics.bonus <= top.floor) continue;
    for (const reading of readingsFor(searchable, query.readings))
      addOwnRows(searchable.index, reading, { ...pass, intrinsics });
  }
}

/** It starts as only they do, spells one out, or names one of their modules. */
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

function bonusForImports(index: DocIndex, rows: Set<number> | undefined): (row: number) => number {
  if (!rows) return () => 0;
  const paths = new Set([...rows].map((row) => index.path(row)));
  const byScope = new Map<number, number>();
  return (row) => {
    if (rows.has(index.twin(row))) return ROUTE.imported;
    const scope = index.columns.scope[row] ?? NONE;
    if (!byScope.has(scope)) byScope.set(scope, paths.has(parentPath(index.path(row))) ? ROUTE.ownerImported : 0);
    return byScope.get(scope) ?? 0;
  };
}

/** Returns how well the best of its rows matched, standing apart. */
function addOwnRows(index: DocIndex, reading: Reading, { query, top, imported, intrinsics }: Pass): number {
  const { nameRowStart, nameRows, kind, flags, target, scope } = index.columns;
  const matcher = new NameMatcher(reading.name, query.isExact, reading.isJoined ? READING_COST.joinedTypo : 0);
  const qualifiers = new QualifierMatcher(index, reading.qualifiers);
  if (!qualifiers.mayFit) return 0;
  const [standing, importBonus] = [standingIn(index), bonusForImports(index, imported?.get(index))];
  const { tier } = scopeFacts(index);
  const isInPass = (row: number) => (tier[scope[row] ?? NONE] === Tier.intrinsic) === (intrinsics !== undefined);
  const allowed = kindTable(query.kinds);
  const favoured = kindTable(query.favoured ?? []);
  const base = (intrinsics?.bonus ?? 0) - reading.penalty;
  const mostAdded =
    base + BEST_STANDING + (query.favoured ? ROUTE.favouredKind : 0) + (imported?.has(index) ? ROUTE.imported : 0);
  const caseMatters = /^[A-Z]/.test(reading.name);
  let bestMatch = 0;
  for (const name of matcher.candidates(index.columns)) {
    const end = nameRowStart[name + 1] ?? 0;
    let at = nameRowStart[name] ?? 0;
    while (at < end && !isInPass(nameRows[at] ?? 0)) at++;
    const matched = at < end ? scoreName(index, matcher, name) : 0;
    if (matched === 0 || matched + SPELLING.careful + mostAdded <= top.floor) continue;
    let spelling: number | undefined;
    for (; at < end; at++) {
      const own = nameRows[at] ?? 0;
      const status = flags[own] ?? 0;
      const kindNumber = kind[own] ?? 0;
      if (!allowed[kindNumber] || status & Flag.overload || !isInPass(own)) continue;
      const cost = qualifiers.cost(own);
      if (cost >= NO_MATCH || (status & Flag.alias && (matched < LEAST_MATCH.alias || reading.name === ""))) continue;
      bestMatch = Math.max(bestMatch, matched - cost);
      const row = target[own] ?? own;
      const route = status & Flag.alias ? ROUTE.alias : status & Flag.reexport ? ROUTE.reexport : 0;
      const hinted = (favoured[kindNumber] ? ROUTE.favouredKind : 0) + importBonus(row);
      const score = base + matched + standing(row) + route + hinted - cost;
      if (score + (matched === EXACT ? SPELLING.careful : SPELLING.alike) <= top.floor) continue;
      spelling ??=
        matched === EXACT || caseMatters
          ? spellingBonus(reading.name, index.nameText(name), reading.qualifiers.length > 0)
          : 0;
      const caution = matched === EXACT && isLowLevel(index, row) ? STANDING.unsafe : 0;
      top.add({
        index,
        row,
        score: score + spelling + caution,
        alias: status & Flag.alias ? index.nameText(name) : undefined,
        // Whoever types `futures::StreamE` is to see the path that they are typing.
        shownPath: status & Flag.reexport && cost < qualifiers.cost(row) ? index.path(own) : undefined,
      });
    }
  }
  return bestMatch;
}

/** The types that the last qualifier names, with what it costs to read it so. */
function ownersNamed(index: DocIndex, qualifiers: string[]): { row: number; score: number }[] {
  const matcher = new NameMatcher(qualifiers.at(-1) ?? "");
  const outer = new QualifierMatcher(index, qualifiers.slice(0, -1));
  const standing = standingIn(index);
  const isType = kindTable(TYPE_KINDS);
  const { nameStart, kind } = index.columns;
  const owners: { row: number; score: number; rank: number }[] = [];
  for (const name of matcher.candidates(index.columns)) {
    if (Math.abs((nameStart[name + 1] ?? 0) - (nameStart[name] ?? 0) - matcher.length) > 1) continue;
    const matched = scoreName(index, matcher, name);
    if (matched < LEAST_MATCH.owner) continue;
    for (const row of index.rowsOfName(name)) {
      const score = matched - EXACT - outer.cost(row);
      if (isType[kind[row] ?? 0] && index.twin(row) === row && score > -NO_MATCH)
        owners.push({ row, score, rank: score + standing(row) });
    }
  }
  return owners.sort((a, b) => b.rank - a.rank).slice(0, 3);
}

function addInherited(indexes: DocIndex[], home: DocIndex, query: Query, reading: Reading, top: TopHits): void {
  const matcher = new NameMatcher(reading.name, query.isExact);
  for (const owner of ownersNamed(home, reading.qualifiers)) {
    const ownerPath = home.path(owner.row);
    const base = owner.score - reading.penalty + STANDING.ownerPopularity * home.weight(owner.row);
    for (const { index, row, through } of inheritedMembers(indexes, { index: home, row: owner.row })) {
      const matched = scoreName(index, matcher, index.columns.name[row] ?? 0);
      if (matched === 0 || (query.kinds && !query.kinds.includes(index.kind(row)))) continue;
      const spelling = matched === EXACT ? spellingBonus(reading.name, index.name(row), true) : 0;
      const sinking = index.hasFlag(row, Flag.deprecated | Flag.unstable) ? STANDING.unstable : 0;
      const score =
        base +
        matched +
        spelling +
        STANDING.memberPopularity * index.weight(row) +
        sinking +
        ROUTE[through === "trait" ? "trait" : "deref"];
      if (score > top.floor)
        top.add({ index, row, score, shownPath: through === "trait" ? undefined : `${ownerPath}::${index.name(row)}` });
    }
  }
}
