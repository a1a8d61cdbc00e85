// How much a row deserves to win among equal matches.

import type { Kind } from "../model/kind.ts";
import { KINDS } from "../model/kind.ts";
import { Flag, NONE } from "./columns.ts";
import type { DocIndex } from "./doc-index.ts";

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
