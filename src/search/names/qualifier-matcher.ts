import { LRUCache } from "lru-cache";
import type { DocIndex } from "../../index/doc-index.ts";
import { Flag, NONE } from "../../index/format/columns.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { LEAST_MATCH, READING_COST, ROUTE, SPELLING } from "../../model/ranking-weights.ts";
import { kindTable } from "../hits.ts";
import { EXACT, NameMatcher } from "./name-matcher.ts";

export const NO_MATCH = 30_000;

export function scoreName(index: DocIndex, matcher: NameMatcher, name: number): number {
  const { nameMask, nameLetters, nameStart } = index.columns;
  const mask = nameMask[name] ?? 0;
  return matcher.mayMatch(mask) ? matcher.score(nameLetters, nameStart[name] ?? 0, nameStart[name + 1] ?? 0, mask) : 0;
}

/** The bonus or penalty for case and underscores, once the letters match. */
export function spellingBonus(typed: string, name: string, isQualified = false): number {
  // Lower case alone may be haste. After a qualifier it is deliberate, and means a member rather than a type.
  if (typed === name) return /[A-Z_]/.test(typed) || isQualified ? SPELLING.careful : SPELLING.alike;
  if (!/^[A-Z]/.test(typed)) return name.includes("_") && !typed.includes("_") ? SPELLING.missingUnderscore : 0;
  if (!/^[A-Z]/.test(name)) return SPELLING.lowerForCapital;
  return /[a-z]/.test(typed) === /[a-z]/.test(name) ? SPELLING.alike : 0;
}

/** How well the words before a name fit each module and owner of an index. */
export interface QualifierFit {
  /** By scope: 0 for a perfect fit, and `NO_MATCH` for none. */
  costs: Uint16Array;
  /** The scopes that fit, best first, and how many rows they hold. */
  scopes: number[];
  rowCount: number;
}

/** A doc alias of a type, trait or module: the number of the alias's name, and the aliased item's row and scope. */
interface OwnerAlias {
  name: number;
  row: number;
  scope: number;
}

const aliasesByIndex = new WeakMap<DocIndex, OwnerAlias[]>();

export function ownerAliasesOf(index: DocIndex): OwnerAlias[] {
  let aliases = aliasesByIndex.get(index);
  if (aliases) return aliases;
  const { name, scope, scopeName, scopeParent, flags, kind } = index.columns;
  const isOwner = kindTable(["mod", "trait", ...TYPE_KINDS]);
  aliases = [];
  for (let alias = index.header.listed; alias < flags.length; alias++) {
    if (!((flags[alias] ?? 0) & Flag.alias) || !isOwner[kind[alias] ?? 0]) continue;
    const row = index.canonicalRow(alias);
    for (let at = scopeName.indexOf(name[row] ?? NONE); at >= 0; at = scopeName.indexOf(name[row] ?? NONE, at + 1))
      if (scopeParent[at] === scope[row]) aliases.push({ name: name[alias] ?? 0, row, scope: at });
  }
  aliasesByIndex.set(index, aliases);
  return aliases;
}

/** For each scope, the cost of matching a word to the scope's name or to one of its doc aliases. */
function segmentCosts(index: DocIndex, word: string): Uint16Array | undefined {
  const { scopeName } = index.columns;
  const matcher = new NameMatcher(word);
  let costs: Uint16Array | undefined;
  const read = (scope: number, name: number, least: number, route: number) => {
    const score = scoreName(index, matcher, name);
    if (score < least) return;
    const spelling = score === EXACT ? Math.min(SPELLING.alike, spellingBonus(word, index.nameText(name))) : 0;
    costs ??= new Uint16Array(scopeName.length).fill(NO_MATCH);
    costs[scope] = Math.min(costs[scope] ?? NO_MATCH, Math.round(EXACT - score + SPELLING.alike - spelling - route));
  };
  for (let scope = 0; scope < scopeName.length; scope++) read(scope, scopeName[scope] ?? 0, LEAST_MATCH.qualifier, 0);
  for (const { scope, name } of ownerAliasesOf(index)) read(scope, name, LEAST_MATCH.alias, ROUTE.alias);
  return costs;
}

/** Matches each qualifier, last first, to the enclosing scope that it fits best, and returns the total cost. */
function costOfScope(scopeParent: Uint32Array, words: Uint16Array[], innermost: number): number {
  let [total, from] = [0, innermost];
  for (let word = 0; word < words.length && total < NO_MATCH; word++) {
    const skipCost = word === 0 ? READING_COST.skippedOwner : READING_COST.skippedModule;
    let best = NO_MATCH;
    for (let scope = from, skipped = 0; scope !== NONE; scope = scopeParent[scope] ?? NONE, skipped += skipCost) {
      const cost = (words[word]?.[scope] ?? NO_MATCH) + skipped;
      if (cost >= best) continue;
      best = cost;
      from = scopeParent[scope] ?? NONE;
    }
    total += best;
  }
  return Math.min(NO_MATCH, total);
}

function fitAnew(index: DocIndex, qualifiers: string[]): QualifierFit {
  const { scopeParent, scopeRowStart } = index.columns;
  const words: Uint16Array[] = [];
  for (const word of qualifiers.toReversed()) {
    const costs = segmentCosts(index, word);
    if (!costs) return { costs: new Uint16Array(), scopes: [], rowCount: 0 };
    words.push(costs);
  }
  const fit: QualifierFit = { costs: new Uint16Array(scopeParent.length), scopes: [], rowCount: 0 };
  for (let scope = 0; scope < scopeParent.length; scope++) {
    fit.costs[scope] = costOfScope(scopeParent, words, scope);
    if (fit.costs[scope] === NO_MATCH) continue;
    fit.scopes.push(scope);
    fit.rowCount += (scopeRowStart[scope + 1] ?? 0) - (scopeRowStart[scope] ?? 0);
  }
  fit.scopes.sort((a, b) => (fit.costs[a] ?? 0) - (fit.costs[b] ?? 0));
  return fit;
}

const REMEMBERED_FITS = 32;
const fitsByIndex = new WeakMap<DocIndex, LRUCache<string, QualifierFit>>();

/** Cached, since the qualifiers stay the same while the user types the name after them. */
export function fitOf(index: DocIndex, qualifiers: string[]): QualifierFit {
  const known = fitsByIndex.get(index) ?? new LRUCache<string, QualifierFit>({ max: REMEMBERED_FITS });
  fitsByIndex.set(index, known);
  const key = qualifiers.join(" ");
  const fit = known.get(key) ?? fitAnew(index, qualifiers);
  known.set(key, fit);
  return fit;
}

/** With no qualifiers, every row fits. */
export function costOfRow(index: DocIndex, fit: QualifierFit | undefined, row: number): number {
  if (!fit) return 0;
  const scope = index.columns.scope[row] ?? NONE;
  return scope === NONE || fit.rowCount === 0 ? NO_MATCH : (fit.costs[scope] ?? NO_MATCH);
}
