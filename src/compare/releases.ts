// Two releases side by side, with a solver that treats each old type as its successor.

import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { LINKS, withoutLinks } from "../index/rows/links.ts";
import { memoized } from "../model/maps.ts";
import { declarationAt, isBlanket } from "../types/declaration.ts";
import { Definitions } from "../types/definitions.ts";
import { documented, type Item, linkedItem } from "../types/item.ts";
import { Solver } from "../types/solver.ts";
import { contains, isUnknown, named, OPEN, type Type } from "../types/type.ts";
import type { Api } from "./api.ts";
import type { Finding } from "./change.ts";
import { type Contract, contractOf } from "./contract.ts";
import { type Circumstances, compareContracts } from "./signatures.ts";
import { type Succession, UpgradedDefinitions } from "./upgraded.ts";

export class Releases {
  readonly old: Api;
  readonly next: Api;
  readonly solver: Solver;
  /** A solver for the old release alone. */
  readonly oldSolver: Solver;

  constructor(
    readonly pairing: Succession,
    std: DocIndex | undefined,
    readonly captureRules?: Circumstances["captureRules"],
  ) {
    ({ old: this.old, next: this.next } = pairing);
    const others = std ? [std] : [];
    this.solver = new Solver(new UpgradedDefinitions(pairing, others));
    this.oldSolver = new Solver(new Definitions(new Set([...others, this.old.index])));
  }

  private readonly isSameLink = memoized((links: string) => {
    const [before = "", after = ""] = links.split(" ").map((link) => link.slice(1, -1));
    return (
      this.solver.definitions.same(linkedItem(this.old.index, before), linkedItem(this.next.index, after)) !== "no"
    );
  });

  /** Whether two texts have the same characters and links. Most do, and this check avoids the cost of parsing them. */
  isVerbatim(before: string, after: string): boolean {
    if (withoutLinks(before) !== withoutLinks(after)) return false;
    const [was, is] = [before.match(LINKS) ?? [], after.match(LINKS) ?? []];
    return was.length === is.length && was.every((link, at) => this.isSameLink(`${link} ${is[at]}`));
  }

  /** Whether no other crate can implement a trait of the old release. */
  readonly isSealed: (trait: Item) => boolean = memoized((trait: Item) => {
    const { oldSolver: solver } = this;
    const traits = new Set([trait]);
    for (const each of traits) {
      for (const { type, traits: bounds } of solver.declarationOf(each)?.predicates ?? [])
        for (const { item } of type.form === "parameter" && type.name === "Self" ? bounds : []) {
          if (!item) return true;
          traits.add(item);
        }
    }
    const { index, row } = trait.docs ?? {};
    if (!index || row === undefined) return false;
    const namesHiddenType = (member: number) => {
      const { inputs, type } = declarationAt({ index, row: member });
      const isHidden = (part: Type) => part.form === "named" && isUnknown(part);
      return [...inputs, ...(type ? [type] : [])].some((each) => contains(each, isHidden));
    };
    if ([...index.children(row)].some((member) => this.old.isRequired(member) && namesHiddenType(member))) return true;
    // A blanket impl that requires only the supertraits leaves no type for another crate to implement the trait for.
    const self = contractOf(declarationAt({ index, row }), trait);
    const bounds = self.predicates.flatMap(({ traits }) => traits);
    const any: Type = { form: "traits", keyword: "impl", traits: bounds };
    const blankets = solver.unlistedImpls(trait).filter(({ header }) => isBlanket(header));
    return (
      self.parameters.length === 0 &&
      blankets.some(({ header }) => solver.fit(header, any, named(trait))?.verdict === "yes")
    );
  });

  /** Whether a row of the old release is a trait that other crates can implement, or one of its own members. */
  isImplementable(row: number): boolean {
    const { index } = this.old;
    const owner = this.old.ownerOf(row);
    const isInImpl = row !== owner && index.linkedDetail(row) !== "";
    return index.kind(owner) === "trait" && !isInImpl && !this.isSealed(documented({ index, row: owner }));
  }

  private contractAt({ index, row }: RowRef, read?: (type: Type) => Type): Contract {
    let owner = row;
    for (let parent = index.parent(row); parent !== undefined; parent = index.parent(parent)) owner = parent;
    const isType = !["fn", "const", "static"].includes(index.kind(owner));
    return contractOf(declarationAt({ index, row }), isType ? documented({ index, row: owner }) : undefined, read);
  }

  /**
   * Undefined if the signatures are equivalent. Between a type and an alias, only the generic parameters are compared.
   */
  compareSignatures(before: number, after: number): Finding | undefined {
    const { solver, captureRules, old, next } = this;
    const circumstances = {
      solver,
      captureRules,
      isImplementable: this.isImplementable(before),
      isOpenEnded: old.isOpenEnded(before),
    };
    const compare = (read?: (type: Type) => Type) => {
      const was = this.contractAt({ index: old.index, row: before }, read);
      const is = this.contractAt({ index: next.index, row: after });
      const bare = old.index.kind(before) === next.index.kind(after) ? {} : { output: undefined };
      const own = old.ownerOf(before) === before ? { head: is.head.map(() => OPEN) } : {};
      // The compiler ignores the bounds of an alias.
      const free = [old.index.kind(before), next.index.kind(after)].includes("typedef") && {
        parameters: [],
        predicates: [],
      };
      const parts = { ...bare, ...own, ...free };
      return compareContracts({ ...was, ...parts }, { ...is, ...parts }, circumstances);
    };
    // Read old aliases as their successors, so that a change to an alias is reported only once. Then retry with old
    // aliases expanded, since the new signature may spell the type out.
    const finding = compare();
    return finding && compare((type) => this.oldSolver.normalized(type)) && finding;
  }

  /** Whether the calls to an old function or method still compile against `replacement`, ignoring who owns each. */
  isCalledAlike(before: number, replacement: RowRef): boolean {
    const was = this.contractAt({ index: this.old.index, row: before });
    const is = { ...this.contractAt(replacement), head: was.head.map(() => OPEN) };
    return !compareContracts(was, is, { solver: this.solver, isImplementable: false })?.harms.length;
  }
}
