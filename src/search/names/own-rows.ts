// Matches one reading of a query against the rows that an index has under their own paths.

import type { DocIndex } from "../../index/doc-index.ts";
import { Flag, NONE } from "../../index/format/columns.ts";
import { BEST_BASE_SCORE, baseScoreOf } from "../../index/ranking/base-score.ts";
import { Tier } from "../../index/ranking/families.ts";
import { parentPath } from "../../model/entry.ts";
import { LEAST_MATCH, READING_COST, ROUTE } from "../../model/ranking-weights.ts";
import type { TopHits } from "../hits.ts";
import { kindTable } from "../hits.ts";
import type { Query, Reading } from "../query.ts";
import { EXACT, NameMatcher, withSpelling } from "./name-matcher.ts";
import type { QualifierFit } from "./qualifier-matcher.ts";
import { costOfRow, fitOf, NO_MATCH, scoreName, spellingBonus } from "./qualifier-matcher.ts";

/**
 * For each index, the rows that the open file imports, and the rows that the user has read with their recency from 0 to
 * 1.
 */
export type Familiar = Map<DocIndex, { imported: Set<number>; read: Map<number, number> }>;

/**
 * One pass over an index. With `intrinsics` it covers only those and adds `bonus`; without, it covers all other rows.
 */
export interface Pass {
  query: Query;
  top: TopHits;
  familiar?: Familiar;
  intrinsics?: { bonus: number };
}

function bonusForFamiliar(index: DocIndex, familiar: ReturnType<Familiar["get"]>): (row: number) => number {
  if (!familiar) return () => 0;
  const { imported: rows, read } = familiar;
  const paths = new Set([...rows].map((row) => index.path(row)));
  const byScope = new Map<number, number>();
  return (row) => {
    if (rows.has(index.canonicalRow(row))) return ROUTE.imported;
    const lateness = read.get(index.canonicalRow(row));
    if (lateness !== undefined) return ROUTE.read * lateness;
    if (paths.size === 0) return 0;
    const scope = index.columns.scope[row] ?? NONE;
    if (!byScope.has(scope)) byScope.set(scope, paths.has(parentPath(index.path(row))) ? ROUTE.ownerImported : 0);
    return byScope.get(scope) ?? 0;
  };
}

/** If the qualifiers leave at most this many rows, scanning those rows is quicker than scanning all names. */
const FEW_ROWS = 4000;

class RowFinder {
  /** The best row's match score, without its base score. */
  bestMatch = 0;
  private readonly matcher: NameMatcher;
  private readonly allowed: boolean[];
  private readonly favoured: boolean[];
  private readonly familiarBonus: (row: number) => number;
  private readonly isCapital: boolean;
  private readonly base: number;
  /** The largest bonus that a row can get on top of its match, spelling and base scores. */
  private readonly mostAdded: number;

  constructor(
    private readonly index: DocIndex,
    private readonly reading: Reading,
    private readonly fit: QualifierFit | undefined,
    private readonly pass: Pass,
  ) {
    const { query, familiar, intrinsics } = pass;
    this.matcher = new NameMatcher(reading.name, query.isExact, reading.isJoined ? READING_COST.joinedTypo : 0);
    this.allowed = kindTable(query.kinds);
    this.favoured = kindTable(query.favoured ?? []);
    this.familiarBonus = bonusForFamiliar(index, familiar?.get(index));
    this.isCapital = /^[A-Z]/.test(reading.name);
    this.base = (intrinsics?.bonus ?? 0) - reading.penalty;
    this.mostAdded =
      this.base + (query.favoured ? ROUTE.favouredKind : 0) + (familiar?.has(index) ? ROUTE.imported : 0);
  }

  byNames(): void {
    const { index, matcher, mostAdded } = this;
    const { nameRowStart, nameRows, nameBaseScore, ordinaryNames, intrinsicNames } = index.columns;
    const { top, intrinsics } = this.pass;
    const names = matcher.candidates(index.columns, intrinsics ? intrinsicNames : ordinaryNames);
    for (let number = 0; number < names.length; number++) {
      const name = names[number] ?? 0;
      const most = mostAdded + baseScoreOf(nameBaseScore[name]);
      if (withSpelling(matcher.mostFor(index.columns, name)) + most <= top.floor) continue;
      const matched = scoreName(index, matcher, name);
      if (matched === 0 || withSpelling(matched) + most <= top.floor) continue;
      for (let at = nameRowStart[name] ?? 0, end = nameRowStart[name + 1] ?? 0; at < end; at++) {
        const row = nameRows[at] ?? 0;
        this.add(row, matched, costOfRow(index, this.fit, row));
      }
    }
  }

  byScopes({ scopes, costs }: QualifierFit): void {
    const { index, matcher } = this;
    const { scopeRowStart, scopeRows, name } = index.columns;
    for (const scope of scopes) {
      const cost = costs[scope] ?? NO_MATCH;
      if (withSpelling(EXACT) + BEST_BASE_SCORE + this.mostAdded - cost <= this.pass.top.floor) return;
      for (let at = scopeRowStart[scope] ?? 0, end = scopeRowStart[scope + 1] ?? 0; at < end; at++) {
        const row = scopeRows[at] ?? 0;
        const matched = matcher.length === 0 ? EXACT : scoreName(index, matcher, name[row] ?? 0);
        if (matched > 0) this.add(row, matched, cost);
      }
    }
  }

  private add(own: number, matched: number, cost: number): void {
    const { index, reading } = this;
    const { kind, flags, aliasOf, tier, baseScore } = index.columns;
    const { top, intrinsics } = this.pass;
    const status = flags[own] ?? 0;
    const kindNumber = kind[own] ?? 0;
    if (cost >= NO_MATCH || (tier[own] === Tier.intrinsic) !== (intrinsics !== undefined)) return;
    if (!this.allowed[kindNumber] || status & Flag.overload) return;
    if (status & Flag.alias && (matched < LEAST_MATCH.alias || reading.name === "")) return;
    this.bestMatch = Math.max(this.bestMatch, matched - cost);
    const row = aliasOf[own] ?? own;
    const route = status & Flag.alias ? ROUTE.alias : status & Flag.reexport ? ROUTE.reexport : 0;
    const hinted = (this.favoured[kindNumber] ? ROUTE.favouredKind : 0) + this.familiarBonus(row);
    const added = this.base + baseScoreOf(baseScore[row]) + route + hinted - cost;
    const isSpelt = reading.name !== "" && (matched === EXACT || this.isCapital);
    if (added + (isSpelt ? withSpelling(matched) : matched) <= top.floor) return;
    top.add({
      index,
      row,
      score: added + matched + (isSpelt ? spellingBonus(reading.name, index.name(own), this.fit !== undefined) : 0),
      alias: status & Flag.alias ? index.name(own) : undefined,
      // A user who types `futures::StreamE` should see that re-export's path, not the item's own.
      shownPath: status & Flag.reexport && cost < costOfRow(index, this.fit, row) ? index.path(own) : undefined,
    });
  }
}

/** Returns the best row's match score, without its base score. */
export function addOwnRows(index: DocIndex, reading: Reading, pass: Pass): number {
  const fit = reading.qualifiers.length > 0 ? fitOf(index, reading.qualifiers) : undefined;
  if (fit?.rowCount === 0) return 0;
  const finder = new RowFinder(index, reading, fit, pass);
  if (fit && (fit.rowCount <= FEW_ROWS || reading.name === "")) finder.byScopes(fit);
  else finder.byNames();
  return finder.bestMatch;
}
