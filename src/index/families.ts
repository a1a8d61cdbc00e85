// Rows that a list should not give a line each: one method on every number type, and the processors' intrinsics.
import { NONE } from "./columns.ts";
import type { DocIndex } from "./doc-index.ts";

const NUMBER_TYPE =
  /^(?:(?:(atomic)|nonzero)?(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128))|NonZero|Saturating|Wrapping)$/i;

export function isIntrinsicsModule(name: string): boolean {
  return name === "arch" || name === "intrinsics";
}

/** How far a scope is from what people come for. */
export const Tier = { own: 0, beneath: 1, intrinsic: 2 } as const;

/** What is known of each scope, which is a module or the owner of members. */
export interface ScopeFacts {
  depth: Uint8Array;
  tier: Uint8Array;
}

const factsByIndex = new WeakMap<DocIndex, ScopeFacts>();

export function scopeFacts(index: DocIndex): ScopeFacts {
  const known = factsByIndex.get(index);
  if (known) return known;
  const { scopeParent, scopeName } = index.columns;
  const facts = { depth: new Uint8Array(scopeParent.length), tier: new Uint8Array(scopeParent.length) };
  const tierOfTop = new Map<number, number>();
  for (let scope = 0; scope < scopeParent.length; scope++) {
    let [root, top, depth] = [scope, scope, 0];
    for (; (scopeParent[root] ?? NONE) !== NONE; depth++) [top, root] = [root, scopeParent[root] ?? NONE];
    let tier = tierOfTop.get(top);
    if (tier === undefined) {
      const isIntrinsic = index.isStd && isIntrinsicsModule(index.nameText(scopeName[top]));
      const isOwn = index.nameText(scopeName[root]) === index.header.library;
      tier = isIntrinsic ? Tier.intrinsic : isOwn ? Tier.own : Tier.beneath;
      tierOfTop.set(top, tier);
    }
    facts.depth[scope] = Math.min(255, depth);
    facts.tier[scope] = tier;
  }
  factsByIndex.set(index, facts);
  return facts;
}

export function tierOf(index: DocIndex, row: number): number {
  const scope = index.columns.scope[row] ?? NONE;
  if (scope !== NONE) return scopeFacts(index).tier[scope] ?? Tier.own;
  return index.name(row) === index.header.library ? Tier.own : Tier.beneath;
}

const numbersByIndex = new WeakMap<DocIndex, Map<number, { owner: string; family: string } | undefined>>();

/** For a member of a number type: that type, and a word that is the same for all types like it. */
export function numberOwner(index: DocIndex, row: number): { owner: string; family: string } | undefined {
  const known = numbersByIndex.get(index) ?? new Map();
  numbersByIndex.set(index, known);
  const scope = index.columns.scope[row] ?? NONE;
  if (!known.has(scope)) {
    const { scopeName, scopeParent } = index.columns;
    // `f32::consts::PI` is as much `f32`'s as `f32::MAX` is.
    const name = scope === NONE ? "" : index.nameText(scopeName[scope]);
    const owner = name === "consts" ? index.nameText(scopeName[scopeParent[scope] ?? NONE]) : name;
    const match = NUMBER_TYPE.exec(owner);
    known.set(scope, match ? { owner, family: match[1] ?? "number" } : undefined);
  }
  return known.get(scope);
}
