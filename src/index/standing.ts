// How much a row deserves to win among equal matches.

import { KINDS } from "../model/kind.ts";
import { KIND_STANDING, STANDING } from "../model/ranking-weights.ts";
import { Flag, NONE } from "./columns.ts";
import type { DocIndex } from "./doc-index.ts";
import { scopeFacts, Tier } from "./families.ts";

const KIND_BONUSES = Int8Array.from(KINDS, (kind) => KIND_STANDING[kind] ?? 0);

/** No row's standing is higher. */
export const BEST_STANDING = 255 * STANDING.popularity + Math.max(...KIND_BONUSES);

export function standingIn(index: DocIndex): (row: number) => number {
  const { weight, parent, flags, kind, scope } = index.columns;
  const { depth, tier } = scopeFacts(index);
  return (row) => {
    const owner = parent[row] ?? NONE;
    const own = weight[row] ?? 0;
    const popularity =
      owner === NONE
        ? STANDING.popularity * own
        : STANDING.memberPopularity * own + STANDING.ownerPopularity * (weight[owner] ?? 0);
    const status = flags[row] ?? 0;
    const sinking =
      (status & Flag.deprecated ? STANDING.deprecated : 0) + (status & Flag.unstable ? STANDING.unstable : 0);
    const at = scope[row] ?? NONE;
    const place =
      at === NONE
        ? 0
        : Math.max(STANDING.deepest, STANDING.perModule * (depth[at] ?? 0)) +
          (tier[at] === Tier.own ? 0 : STANDING.beneath);
    return popularity + (KIND_BONUSES[kind[row] ?? 0] ?? 0) + sinking + place;
  };
}

export function isUnsafe(signature: string): boolean {
  return /^(pub )?(const )?(async )?unsafe (extern \S+ )?fn /.test(signature);
}

/** An unsafe function, or a member of a raw pointer. */
export function isLowLevel(index: DocIndex, row: number): boolean {
  return isUnsafe(index.signature(row)) || /^impl\S* \*(const|mut) /.test(index.context(row));
}
