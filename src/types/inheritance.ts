import { Flag } from "../index/columns.ts";
import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { TYPE_KINDS } from "../model/kind.ts";
import { findDefinition } from "./definitions.ts";
import { type Impl, implsOf, isDeref, pathAfterEquals } from "./impl-table.ts";

export interface Inherited extends RowRef {
  through: "alias" | "deref" | "trait";
}

const LONGEST_CHAIN = 8;

export function takesSelf(signature: string): boolean {
  return /\((&('\w+ )?)?(mut )?self[,):]/.test(signature);
}

function derefTarget(indexes: DocIndex[], impl: Impl): RowRef | undefined {
  const target = impl.items.find((item) => item.startsWith("type Target"))?.replace(/^[^=]*= /, "") ?? "";
  const path = target.startsWith("[")
    ? `std::${target.includes(";") ? "array" : "slice"}`
    : target === "str"
      ? "std::str"
      : impl.derefTarget;
  return path ? findDefinition(indexes, path, [...TYPE_KINDS, "trait"]) : undefined;
}

const remembered = new WeakMap<DocIndex, Map<number, { indexes: WeakRef<DocIndex>[]; members: Inherited[] }>>();

/** The members that a type has through an alias, `Deref` and its traits, apart from those it hides with its own. */
export function inheritedMembers(indexes: DocIndex[], owner: RowRef): Inherited[] {
  const known =
    remembered.get(owner.index) ?? new Map<number, { indexes: WeakRef<DocIndex>[]; members: Inherited[] }>();
  remembered.set(owner.index, known);
  const before = known.get(owner.row);
  if (before?.indexes.length === indexes.length && before.indexes.every((each, at) => each.deref() === indexes[at]))
    return before.members;
  const members = collect(indexes, owner);
  if (known.size >= 64) known.clear();
  known.set(owner.row, { indexes: indexes.map((index) => new WeakRef(index)), members });
  return members;
}

function collect(indexes: DocIndex[], owner: RowRef): Inherited[] {
  const names = new Set([...owner.index.children(owner.row)].map((row) => owner.index.name(row)));
  const members: Inherited[] = [];
  const add = ({ index, row: from }: RowRef, through: Inherited["through"]) => {
    for (const row of index.children(from)) {
      const name = index.name(row);
      if (index.hasFlag(row, Flag.alias | Flag.overload) || names.has(name)) continue;
      if (through === "deref" && !takesSelf(index.signature(row))) continue;
      names.add(name);
      members.push({ index, row, through });
    }
  };
  const traits = new Set<string>();
  let through: "alias" | "deref" = "alias";
  let current: RowRef | undefined = owner;
  for (let step = 0; current && step < LONGEST_CHAIN; step++) {
    const { index, row }: RowRef = current;
    const impls = implsOf(index, row);
    if (through === "alias") for (const impl of impls) traits.add(impl.trait);
    if (index.kind(row) === "typedef")
      current = findDefinition(indexes, pathAfterEquals(index, index.linkedSignature(row)), [...TYPE_KINDS, "trait"]);
    else {
      through = "deref";
      const deref = impls.find(isDeref);
      current = deref && derefTarget(indexes, deref);
      if (index.kind(row) === "primitive" && index.name(row) === "array")
        current = findDefinition(indexes, "std::slice", ["primitive"]);
    }
    if (current) add(current, through);
  }
  for (const path of traits) {
    const trait = findDefinition(indexes, path, ["trait"]);
    if (trait) add(trait, "trait");
  }
  return members;
}
