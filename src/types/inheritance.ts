import { LRUCache } from "lru-cache";
import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import { declarationAt } from "./declaration.ts";
import { Definitions } from "./definitions.ts";
import { documented } from "./item.ts";
import { Solver } from "./solver.ts";
import { itemOf, named, OPEN } from "./type.ts";

export interface Inherited extends RowRef {
  through: "alias" | "deref" | "trait";
}

/** A regex is quicker than parsing every signature of a large type, and this runs on each keystroke. */
const TAKES_SELF = /\((&('\w+ )?)?(mut )?self[,):]/;

interface Collected {
  /** The indexes that were loaded when the members were collected. */
  indexes: WeakRef<DocIndex>[];
  members: Inherited[];
}

const collectedByIndex = new WeakMap<DocIndex, LRUCache<number, Collected>>();

/** The members that a type gets through an alias, `Deref` and its traits, except those that its own members shadow. */
export function inheritedMembers(indexes: DocIndex[], owner: RowRef): Inherited[] {
  const known = collectedByIndex.get(owner.index) ?? new LRUCache<number, Collected>({ max: 64 });
  collectedByIndex.set(owner.index, known);
  const before = known.get(owner.row);
  if (before?.indexes.length === indexes.length && before.indexes.every((each, at) => each.deref() === indexes[at]))
    return before.members;
  const members = collect(indexes, owner);
  known.set(owner.row, { indexes: indexes.map((index) => new WeakRef(index)), members });
  return members;
}

function collect(indexes: DocIndex[], owner: RowRef): Inherited[] {
  const names = new Set([...owner.index.children(owner.row)].map((row) => owner.index.name(row)));
  const members: Inherited[] = [];
  const add = (from: RowRef | undefined, through: Inherited["through"]) => {
    if (!from) return;
    const { index } = from;
    for (const row of index.children(from.row)) {
      const name = index.name(row);
      if (index.hasFlag(row, Flag.alias | Flag.overload) || names.has(name)) continue;
      if (through === "deref" && !TAKES_SELF.test(index.linkedSignature(row))) continue;
      names.add(name);
      members.push({ index, row, through });
    }
  };
  const solver = new Solver(new Definitions(new Set([owner.index, ...indexes])));
  const item = documented(owner);
  const type = named(
    item,
    declarationAt(owner).parameters.map(() => OPEN),
  );
  for (const [step, each] of [...solver.derefChain(type)].entries()) {
    const head = each.form === "traits" ? each.traits[0]?.item : itemOf(each);
    if (head && head !== item) add(solver.definitions.located(head).docs, step === 0 ? "alias" : "deref");
  }
  for (const trait of new Set(solver.listedImpls(type).map((impl) => impl.trait)))
    add(trait && solver.definitions.located(trait).docs, "trait");
  return members;
}
