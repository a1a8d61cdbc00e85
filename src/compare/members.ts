import { implsOf } from "../types/impl-table.ts";
import type { Api } from "./api.ts";
import type { Change } from "./change.ts";
import { addition, compareFacts, type GateJudge, isOpenEnded, isRequired, removal } from "./facts.ts";
import { keyOf } from "./form.ts";
import type { Pairing } from "./pairing.ts";

const NOUNS: Record<string, string> = { method: "method", assoctype: "type", assocconst: "constant" };

/** Compares the methods, fields, variants and associated items of the items that both releases have. */
export class MemberComparer {
  constructor(
    private readonly pairing: Pairing,
    private readonly judge: GateJudge,
  ) {}

  compare(before: number, after: number): Change[] {
    const { old, next } = this.pairing;
    if (old.index.children(before).length + next.index.children(after).length === 0) return [];
    const [was, is] = [old.members(before), next.members(after)];
    this.dropUnseen(before, after, was, is);
    const changes: Change[] = [];
    for (const [key, rows] of was) {
      const [first = 0] = rows;
      const kept = is.get(key);
      changes.push(...(kept ? this.compareNamesakes(rows, kept) : [this.lost(first, after)]));
    }
    for (const [key, [first = 0]] of is) if (!was.has(key)) changes.push(this.gained(first, before));
    return changes;
  }

  /** rustdoc's JSON has no impls on an alias or on `dyn Trait`, so their absence from it proves nothing. */
  private dropUnseen(before: number, after: number, was: Map<string, number[]>, is: Map<string, number[]>): void {
    const { old, next } = this.pairing;
    if (!["trait", "typedef"].includes(next.index.kind(after)) && old.index.kind(before) !== "typedef") return;
    const inImpls = ({ index }: Api, members: Map<string, number[]>) =>
      [...members].filter(([, [row = 0]]) => index.context(row) !== "").map(([key]) => key);
    const [oldKeys, newKeys] = [inImpls(old, was), inImpls(next, is)];
    if (oldKeys.length === 0 && old.index.header.builtFrom === "json") for (const key of newKeys) is.delete(key);
    if (newKeys.length === 0 && next.index.header.builtFrom === "json") for (const key of oldKeys) was.delete(key);
  }

  /** One name may be in several impls. Those that are as they were pair off first, then those for the same type. */
  private compareNamesakes(was: number[], is: number[]): Change[] {
    const { pairing } = this;
    const { old, next } = pairing;
    if (was.length === 1 && is.length === 1) return this.comparePair(was[0] ?? 0, is[0] ?? 0);
    const pairs: [number, number][] = [];
    let [lost, gained] = [was, is];
    for (const key of [keyOf, ({ owner }: { owner: string }) => owner]) {
      const keyed = new Map(gained.map((row) => [key(pairing.form(next.written(row))), row]));
      lost = lost.filter((row) => {
        const found = keyed.get(key(pairing.form(old.written(row))));
        if (found !== undefined) pairs.push([row, found]);
        return found === undefined;
      });
      const taken = new Set(pairs.map(([, row]) => row));
      gained = gained.filter((row) => !taken.has(row));
    }
    const changes: Change[] = [];
    const [heir] = gained;
    for (const [at, row] of lost.entries()) {
      if (heir !== undefined) pairs.push([row, gained[at] ?? heir]);
      else changes.push({ ...removal(old, row), note: `from \`${old.index.context(row)}\`` });
    }
    for (const row of gained.slice(lost.length))
      changes.push({ ...addition(next, row), note: `in \`${next.index.context(row)}\`` });
    return changes.concat(pairs.flatMap(([before, after]) => this.comparePair(before, after)));
  }

  /** A variant has members of its own. */
  private comparePair(before: number, after: number): Change[] {
    return compareFacts(this.pairing, this.judge, before, after).concat(this.compare(before, after));
  }

  /** A trait that now has a member of this name for the owner: one that it implements, extends or is extended by. */
  private inTrait(member: number, owner: number): number | undefined {
    const { old, next } = this.pairing;
    const { index } = next;
    const names = (row: number, other: number) => {
      const reached = new Set([row]);
      for (const trait of reached)
        for (const word of index.signature(trait).split(/\W+/))
          for (const named of next.typesNamed(word)) if (index.kind(named) === "trait") reached.add(named);
      return reached.has(other);
    };
    const isRelated = (trait: number) =>
      index.kind(owner) === "trait"
        ? names(owner, trait) || names(trait, owner)
        : implsOf(index, owner).some((impl) => impl.trait?.docs?.row === trait);
    return index.rowsNamed(old.index.name(member)).find((row) => {
      const trait = index.parent(row);
      const isOfTrait = trait !== undefined && index.kind(trait) === "trait" && index.twin(trait) === trait;
      return isOfTrait && index.kind(row) === old.index.kind(member) && isRelated(trait);
    });
  }

  private lost(member: number, owner: number): Change {
    const { old, next } = this.pairing;
    const removed = removal(old, member);
    const heir = this.inTrait(member, owner);
    if (heir === undefined) return { ...removed, newRow: owner };
    return { ...removed, change: "moved", before: removed.path, after: next.path(heir), newRow: heir };
  }

  /** A new member breaks the code that had to name them all. */
  private gained(member: number, owner: number): Change {
    const { old, next } = this.pairing;
    const added = { ...addition(next, member), oldRow: owner };
    const path = `${old.path(owner)}::${next.index.name(member)}`;
    const breaking = { ...added, change: "changed", path, module: old.moduleOf(owner), isBreaking: true } as const;
    if (isRequired(next, member))
      return { ...breaking, note: `new required ${NOUNS[added.kind]}`, reach: { row: owner, roles: ["implements"] } };
    const ownerKind = old.index.kind(owner);
    if (isOpenEnded(old, owner)) return added;
    if (added.kind === "variant" && ownerKind === "enum") {
      const note = "new variant of an exhaustive enum";
      return { ...breaking, note, reach: { row: owner, hasMembers: true, roles: ["matches"], isLoose: true } };
    }
    if (added.kind !== "field" || (ownerKind !== "struct" && ownerKind !== "variant")) return added;
    const note = `new field of an exhaustive ${ownerKind}`;
    return { ...breaking, note, reach: { row: owner, roles: ["builds"] } };
  }
}
