// Rows that a list should not give a line each: one method on every number type, and the processors' intrinsics.

import type { DocIndex } from "../doc-index.ts";
import { NONE } from "../format/columns.ts";

const NUMBER_TYPE =
  /^(?:(?:(atomic)|nonzero)?(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128))|NonZero|Saturating|Wrapping)$/i;

export function isIntrinsicsModule(name: string): boolean {
  return name === "arch" || name === "intrinsics";
}

/** How far a row is from what people come for. */
export const Tier = { own: 0, beneath: 1, intrinsic: 2 } as const;

export function tierOf(index: DocIndex, row: number): number {
  return index.columns.tier[row] ?? Tier.own;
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
