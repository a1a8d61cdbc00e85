// Recognises rows that would flood a list: a method that all number types share, and the CPU intrinsics.

import type { DocIndex } from "../doc-index.ts";
import { NONE } from "../format/columns.ts";

const NUMBER_TYPE =
  /^(?:(?:(atomic)|nonzero)?(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128))|NonZero|Saturating|Wrapping)$/i;

export function isIntrinsicsModule(name: string): boolean {
  return name === "arch" || name === "intrinsics";
}

/** Groups of rows, the most wanted first: a crate's own items, items that only core or alloc has, and intrinsics. */
export const Tier = { own: 0, beneath: 1, intrinsic: 2 } as const;

export function tierOf(index: DocIndex, row: number): number {
  return index.columns.tier[row] ?? Tier.own;
}

const numbersByIndex = new WeakMap<DocIndex, Map<number, { owner: string; family: string } | undefined>>();

/** For a member of a number type, gives that type and a key that is the same for all types of its family. */
export function numberOwner(index: DocIndex, row: number): { owner: string; family: string } | undefined {
  const known = numbersByIndex.get(index) ?? new Map();
  numbersByIndex.set(index, known);
  const scope = index.columns.scope[row] ?? NONE;
  if (!known.has(scope)) {
    const { scopeName, scopeParent } = index.columns;
    // `f32::consts::PI` belongs to `f32`, just as `f32::MAX` does.
    const name = scope === NONE ? "" : index.nameText(scopeName[scope]);
    const owner = name === "consts" ? index.nameText(scopeName[scopeParent[scope] ?? NONE]) : name;
    const match = NUMBER_TYPE.exec(owner);
    known.set(scope, match ? { owner, family: match[1] ?? "number" } : undefined);
  }
  return known.get(scope);
}
