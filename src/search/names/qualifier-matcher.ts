import { NONE } from "../../index/columns.ts";
import type { DocIndex } from "../../index/doc-index.ts";
import { LEAST_MATCH, READING_COST, SPELLING } from "../../model/ranking-weights.ts";
import { EXACT, NameMatcher } from "./name-matcher.ts";

export const NO_MATCH = 30_000;

export function scoreName(index: DocIndex, matcher: NameMatcher, name: number): number {
  const { nameMask, nameLetters, nameStart } = index.columns;
  const mask = nameMask[name] ?? 0;
  return matcher.mayMatch(mask) ? matcher.score(nameLetters, nameStart[name] ?? 0, nameStart[name + 1] ?? 0, mask) : 0;
}

/** What the spelling adds once the letters match: case and underscores are hints. */
export function spellingBonus(typed: string, name: string, isQualified = false): number {
  // Lower case alone may be haste, but after an owner it means a member rather than a type beside it.
  if (typed === name) return /[A-Z_]/.test(typed) || isQualified ? SPELLING.careful : SPELLING.alike;
  if (!/^[A-Z]/.test(typed)) return name.includes("_") && !typed.includes("_") ? SPELLING.missingUnderscore : 0;
  if (!/^[A-Z]/.test(name)) return SPELLING.lowerForCapital;
  return /[a-z]/.test(typed) === /[a-z]/.test(name) ? SPELLING.alike : 0;
}

/** Judges how well the words before a name fit the path that leads to a row. */
export class QualifierMatcher {
  private readonly matchers: NameMatcher[];
  private readonly segmentCosts: Map<number, number>[];
  /** Each is one more than the cost, so that 0 means not yet known. */
  private readonly scopeCosts: Int32Array;

  constructor(
    private readonly index: DocIndex,
    qualifiers: string[],
  ) {
    this.matchers = qualifiers.map((word) => new NameMatcher(word)).reverse();
    this.segmentCosts = qualifiers.map(() => new Map());
    this.scopeCosts = new Int32Array(qualifiers.length > 0 ? index.columns.scopeParent.length : 0);
  }

  /** False if a word fits no module or owner of the index, so that no row need be looked at. */
  get mayFit(): boolean {
    const { index } = this;
    return this.matchers.every((matcher) =>
      index.columns.scopeName.some((name) => scoreName(index, matcher, name) >= LEAST_MATCH.qualifier),
    );
  }

  /** 0 for a perfect fit, and `NO_MATCH` or more for none. */
  cost(row: number): number {
    if (this.matchers.length === 0) return 0;
    const scope = this.index.columns.scope[row] ?? NONE;
    if (scope === NONE) return NO_MATCH;
    this.scopeCosts[scope] ||= 1 + this.costFrom(0, scope);
    return (this.scopeCosts[scope] ?? 0) - 1;
  }

  private costFrom(word: number, innermost: number): number {
    const { scopeName, scopeParent } = this.index.columns;
    let best = NO_MATCH;
    let rest = NONE;
    const skipCost = word === 0 ? READING_COST.skippedOwner : READING_COST.skippedModule;
    for (let scope = innermost, skipped = 0; scope !== NONE; scope = scopeParent[scope] ?? NONE, skipped += skipCost) {
      const cost = this.segmentCost(word, scopeName[scope] ?? 0) + skipped;
      if (cost < best) [best, rest] = [cost, scopeParent[scope] ?? NONE];
    }
    return best >= NO_MATCH || word + 1 === this.matchers.length ? best : best + this.costFrom(word + 1, rest);
  }

  private segmentCost(word: number, name: number): number {
    const matcher = this.matchers[word];
    let cost = this.segmentCosts[word]?.get(name);
    if (cost === undefined && matcher) {
      const score = scoreName(this.index, matcher, name);
      const spelling =
        score === EXACT ? Math.min(SPELLING.alike, spellingBonus(matcher.text, this.index.nameText(name))) : 0;
      cost = score < LEAST_MATCH.qualifier ? NO_MATCH : Math.round(EXACT - score + SPELLING.alike - spelling);
      this.segmentCosts[word]?.set(name, cost);
    }
    return cost ?? NO_MATCH;
  }
}
