import type { RowRef } from "../index/doc-index.ts";
import { boundsOf } from "../types/bounds.ts";
import { declarationAt, ownType } from "../types/declaration.ts";
import { isInPrelude } from "../types/import-path.ts";
import { inheritedMembers } from "../types/inheritance.ts";
import { documented, documentedOwner, itemOfRow } from "../types/item.ts";
import type { Api } from "./api.ts";
import type { Change, Harm } from "./change.ts";
import { contractOf, mismatchOf } from "./contract.ts";
import { addition, compareProperties, type GateJudge, impactOfRequired, removal } from "./properties.ts";
import type { Releases } from "./releases.ts";

const NOUNS: Record<string, string> = { method: "method", assoctype: "type", assocconst: "constant" };

/** Compares the methods, fields, variants and associated items of the items that both releases have. */
export class MemberComparer {
  constructor(
    private readonly releases: Releases,
    private readonly judge: GateJudge,
  ) {}

  compare(before: number, after: number): Change[] {
    const { old, next } = this.releases;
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

  /** Drops members that the other index cannot have: rustdoc's JSON omits impls on an alias or on `dyn Trait`. */
  private dropUnseen(before: number, after: number, was: Map<string, number[]>, is: Map<string, number[]>): void {
    const { old, next } = this.releases;
    if (!["trait", "typedef"].includes(next.index.kind(after)) && old.index.kind(before) !== "typedef") return;
    const inImpls = ({ index }: Api, members: Map<string, number[]>) =>
      [...members].filter(([, [row = 0]]) => index.detail(row) !== "").map(([key]) => key);
    const [oldKeys, newKeys] = [inImpls(old, was), inImpls(next, is)];
    if (oldKeys.length === 0 && old.index.header.builtFrom === "json") for (const key of newKeys) is.delete(key);
    if (newKeys.length === 0 && next.index.header.builtFrom === "json") for (const key of oldKeys) was.delete(key);
  }

  /** Compares members that share a name across several impls. Each old one pairs with the new one for the same type. */
  private compareNamesakes(was: number[], is: number[]): Change[] {
    const { releases } = this;
    const { old, next } = releases;
    if (was.length === 1 && is.length === 1) return this.comparePair(was[0] ?? 0, is[0] ?? 0);
    const isVerbatim = (row: number, other: number) =>
      releases.isVerbatim(old.index.linkedDetail(row), next.index.linkedDetail(other));
    const covers = (row: number, other: number) => {
      const [before, after] = [
        declarationAt({ index: old.index, row }),
        declarationAt({ index: next.index, row: other }),
      ];
      return !mismatchOf(releases.solver, contractOf(after), contractOf(before)).head;
    };
    const pairs = new Map<number, number>();
    for (const isReplacement of [isVerbatim, covers])
      for (const row of was) {
        const replacement = pairs.get(row) ?? is.find((other) => isReplacement(row, other));
        if (replacement !== undefined) pairs.set(row, replacement);
      }
    const taken = new Set(pairs.values());
    const [lost, gained] = [was.filter((row) => !pairs.has(row)), is.filter((row) => !taken.has(row))];
    const changes: Change[] = [];
    for (const [at, row] of lost.entries()) {
      const replacement = gained[at] ?? gained[0];
      const impacts = [{ row, harms: [{ outcome: ["member"] } satisfies Harm] }];
      if (replacement !== undefined) pairs.set(row, replacement);
      else changes.push({ ...removal(old, row), note: `from \`${old.index.detail(row)}\``, impacts });
    }
    for (const row of gained.slice(lost.length))
      changes.push({ ...addition(next, row), note: `in \`${next.index.detail(row)}\`` });
    return changes.concat([...pairs].flatMap(([before, after]) => this.comparePair(before, after)));
  }

  /** Also compares the members' own members, since a variant has fields. */
  private comparePair(before: number, after: number): Change[] {
    return compareProperties(this.releases, this.judge, before, after).concat(this.compare(before, after));
  }

  /**
   * A member of the same name that the owner now has through a trait or `Deref`, or through a supertrait or subtrait.
   */
  private replacementOf(member: number, owner: number): RowRef | undefined {
    const { old, next, solver } = this.releases;
    const { index } = next;
    const [name, kind] = [old.index.name(member), old.index.kind(member)];
    if (index.kind(owner) !== "trait")
      return inheritedMembers([...solver.definitions.indexes], { index, row: owner }).find(
        (each) => each.index.name(each.row) === name && each.index.kind(each.row) === kind,
      );
    const extends_ = (row: number, other: number) => {
      const traits = [ownType(itemOfRow(index, row), declarationAt({ index, row }))];
      return boundsOf(solver, { form: "traits", keyword: "impl", traits }).some(
        ({ item }) => item?.docs?.row === other,
      );
    };
    const row = index.rowsNamed(name).find((each) => {
      const trait = documentedOwner(itemOfRow(index, each));
      const at = trait?.kind === "trait" && index.kind(each) === kind ? trait.docs?.row : undefined;
      return at !== undefined && (extends_(owner, at) || extends_(at, owner));
    });
    return row === undefined ? undefined : { index, row: index.canonicalRow(row) };
  }

  private lost(member: number, owner: number): Change {
    const { old, next } = this.releases;
    const removed = removal(old, member);
    const replacement = this.replacementOf(member, owner);
    if (!replacement) return { ...removed, newRow: owner };
    // A trait of the prelude needs no `use`, so the same calls reach its method.
    const home = documentedOwner(documented(replacement));
    const isInScope = home?.kind === "trait" && home.docs && isInPrelude(home.docs);
    const isBreaking = !isInScope || !this.releases.isCalledAlike(member, replacement);
    const harms: Harm[] = [
      { role: "calls", outcome: ["member", "arity"] },
      { role: "defines", outcome: "breaks" },
    ];
    return {
      ...removed,
      change: "moved",
      before: removed.path,
      after: replacement.index.path(replacement.row),
      isBreaking,
      newRow: replacement.index === next.index ? replacement.row : owner,
      impacts: [{ row: member, harms: isBreaking ? [...harms, { role: "refers", outcome: ["member"] }] : [] }],
    };
  }

  /** A new member breaks code that must list every member: a trait impl, an exhaustive `match` or a struct literal. */
  private gained(member: number, owner: number): Change {
    const { old, next } = this.releases;
    const added = { ...addition(next, member), oldRow: owner };
    const name = next.index.name(member);
    const path = `${old.path(owner)}::${name}`;
    const breaking = { ...added, change: "changed", path, module: old.moduleOf(owner), isBreaking: true } as const;
    const impacts = next.isRequired(member) ? impactOfRequired(this.releases, owner, name) : [];
    if (impacts.length > 0) return { ...breaking, note: `new required ${NOUNS[added.kind]}`, impacts };
    const ownerKind = old.index.kind(owner);
    const role = added.kind === "variant" && ownerKind === "enum" ? "matches" : "builds";
    const isPart =
      role === "matches" || (added.kind === "field" && (ownerKind === "struct" || ownerKind === "variant"));
    if (!isPart || old.isOpenEnded(owner)) return added;
    const note = `new ${added.kind} of an exhaustive ${ownerKind}`;
    return { ...breaking, note, impacts: [{ row: owner, harms: [{ role, outcome: "breaks" }] }] };
  }
}
