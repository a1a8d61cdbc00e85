import { Flag, NONE } from "../index/columns.ts";
import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { KINDS, type Kind } from "../model/kind.ts";

/** An index as one search sees it. */
export interface Searchable {
  index: DocIndex;
  /** What the project calls the crate, if it renames it. */
  alias?: string;
}

export interface Hit extends RowRef {
  score: number;
  /** The path to show, for a member found under an owner that only inherits it. */
  shownPath?: string;
  /** The doc alias that matched. */
  alias?: string;
}

const KIND_BONUS: Partial<Record<Kind, number>> = {
  struct: 30,
  enum: 30,
  trait: 30,
  primitive: 30,
  keyword: 40,
  macro: 30,
  typedef: 20,
  fn: 20,
  mod: 15,
  field: -15,
  assoctype: -15,
};
const KIND_BONUSES = Int8Array.from(KINDS, (kind) => KIND_BONUS[kind] ?? 0);

/** No row's standing is higher. */
export const BEST_STANDING = 190;

const costsByIndex = new WeakMap<DocIndex, Uint8Array>();

/** Deep paths are more specialised, and so is what only `core` has. */
function scopeCosts(index: DocIndex): Uint8Array {
  let costs = costsByIndex.get(index);
  if (costs) return costs;
  const { scopeParent, scopeName } = index.columns;
  const isOwnRoot = new Map<number, boolean>();
  costs = new Uint8Array(scopeParent.length);
  for (let scope = 0; scope < costs.length; scope++) {
    let root = scope;
    let depth = 0;
    for (; (scopeParent[root] ?? NONE) !== NONE; depth++) root = scopeParent[root] ?? NONE;
    if (!isOwnRoot.has(root)) isOwnRoot.set(root, index.nameText(scopeName[root]) === index.header.library);
    costs[scope] = Math.min(100, 7 * depth) + (isOwnRoot.get(root) ? 0 : 50);
  }
  costsByIndex.set(index, costs);
  return costs;
}

/** How much a row deserves to win among equal matches, whatever the query. */
export function standingIn(index: DocIndex): (row: number) => number {
  const { weight, parent, flags, kind, scope } = index.columns;
  const costs = scopeCosts(index);
  return (row) => {
    const owner = parent[row] ?? NONE;
    const own = weight[row] ?? 0;
    const popularity = owner === NONE ? 0.55 * own : 0.35 * own + 0.2 * (weight[owner] ?? 0);
    const status = flags[row] ?? 0;
    const sinking = (status & Flag.deprecated ? 130 : 0) + (status & Flag.unstable ? 100 : 0);
    const at = scope[row] ?? NONE;
    return popularity + (KIND_BONUSES[kind[row] ?? 0] ?? 0) - sinking - (at === NONE ? 0 : (costs[at] ?? 0));
  };
}

/** Keeps the best hits, and of an item with several paths only its best one. */
export class TopHits {
  /** A hit that scores no more than this cannot be among them. */
  floor = -Infinity;
  private hits: Hit[] = [];

  constructor(private readonly limit: number) {}

  add(hit: Hit): void {
    if (hit.score > this.floor && this.hits.push(hit) >= 3 * this.limit + 50) this.best();
  }

  best(): Hit[] {
    const seen = new Map<DocIndex, Set<number>>();
    const kept: Hit[] = [];
    for (const hit of this.hits.sort((a, b) => b.score - a.score || a.row - b.row)) {
      const twins = seen.get(hit.index) ?? new Set();
      seen.set(hit.index, twins);
      if (twins.has(hit.index.twin(hit.row))) continue;
      twins.add(hit.index.twin(hit.row));
      if (kept.push(hit) < this.limit) continue;
      this.floor = hit.score;
      break;
    }
    this.hits = kept;
    return kept;
  }
}

/** Which kinds pass, by their number in an index. */
export function kindTable(kinds: readonly Kind[] | undefined): boolean[] {
  return KINDS.map((kind) => !kinds || kinds.includes(kind));
}
