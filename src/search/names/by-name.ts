import { Flag } from "../../index/columns.ts";
import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { BEST_STANDING, standingIn } from "../../index/standing.ts";
import { crateKey, STD_CRATES } from "../../model/entry.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { inheritedMembers } from "../../types/inheritance.ts";
import { kindTable, type TopHits } from "../hits.ts";
import type { Query, Reading } from "../query.ts";
import { EXACT, NameMatcher } from "./name-matcher.ts";
import { NO_MATCH, QualifierMatcher, scoreName, spellingBonus } from "./qualifier-matcher.ts";

const BEST_SPELLING = 70;
const FAVOURED = 60;
/** An alias loses to a real name that matches as well, and wins over a mere prefix. */
const ALIAS_COST = 70;
const REEXPORT_COST = 25;
const DOUBTFUL_COST = 120;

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

export function searchByName(scope: Searchable[], query: Query, top: TopHits): void {
  const indexes = scope.map(({ index }) => index);
  for (const searchable of scope) {
    for (const reading of readingsFor(searchable, query.readings)) {
      addOwnRows(searchable.index, query, reading, top);
      if (reading.qualifiers.length > 0) addInherited(indexes, searchable.index, query, reading, top);
    }
  }
  const [word] = query.words;
  if (word && query.words.length === 1 && !query.isExact && (top.best()[0]?.score ?? 0) < 750) {
    for (const { index } of scope) {
      for (const reading of runTogether(index, word)) addOwnRows(index, query, reading, top);
    }
  }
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
    penalty: 200,
  }));
}

function addOwnRows(index: DocIndex, query: Query, reading: Reading, top: TopHits): void {
  const { nameRowStart, nameRows, kind, flags, target } = index.columns;
  const matcher = new NameMatcher(reading.name, query.isExact, reading.isJoined ? DOUBTFUL_COST : 0);
  const qualifiers = new QualifierMatcher(index, reading.qualifiers);
  if (!qualifiers.mayFit) return;
  const standing = standingIn(index);
  const allowed = kindTable(query.kinds);
  const favoured = kindTable(query.favoured ?? []);
  const mostAdded = BEST_STANDING + (query.favoured ? FAVOURED : 0) - reading.penalty;
  const caseMatters = /^[A-Z]/.test(reading.name);
  for (const name of matcher.candidates(index.columns)) {
    const matched = scoreName(index, matcher, name);
    if (matched === 0 || matched + BEST_SPELLING + mostAdded <= top.floor) continue;
    let spelling: number | undefined;
    for (let at = nameRowStart[name] ?? 0, end = nameRowStart[name + 1] ?? 0; at < end; at++) {
      const own = nameRows[at] ?? 0;
      const status = flags[own] ?? 0;
      const kindNumber = kind[own] ?? 0;
      if (!allowed[kindNumber] || status & Flag.overload) continue;
      const cost =
        qualifiers.cost(own) + (status & Flag.alias ? ALIAS_COST : status & Flag.reexport ? REEXPORT_COST : 0);
      if (cost >= NO_MATCH || (status & Flag.alias && (matched < 780 || reading.name === ""))) continue;
      const row = target[own] ?? own;
      const score = matched + standing(row) + (favoured[kindNumber] ? FAVOURED : 0) - cost - reading.penalty;
      if (score + (matched === EXACT ? BEST_SPELLING : 20) <= top.floor) continue;
      spelling ??=
        matched === EXACT || caseMatters
          ? spellingBonus(reading.name, index.nameText(name), reading.qualifiers.length > 0)
          : 0;
      top.add({ index, row, score: score + spelling, alias: status & Flag.alias ? index.nameText(name) : undefined });
    }
  }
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
    if (matched < 730) continue;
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
    const base = owner.score - reading.penalty + 0.2 * home.weight(owner.row);
    for (const { index, row, through } of inheritedMembers(indexes, { index: home, row: owner.row })) {
      const matched = scoreName(index, matcher, index.columns.name[row] ?? 0);
      if (matched === 0 || (query.kinds && !query.kinds.includes(index.kind(row)))) continue;
      const spelling = matched === EXACT ? spellingBonus(reading.name, index.name(row), true) : 0;
      const sinking = index.hasFlag(row, Flag.deprecated | Flag.unstable) ? 120 : 0;
      const score = base + matched + spelling + 0.35 * index.weight(row) - sinking - (through === "trait" ? 110 : 45);
      if (score > top.floor)
        top.add({ index, row, score, shownPath: through === "trait" ? undefined : `${ownerPath}::${index.name(row)}` });
    }
  }
}
