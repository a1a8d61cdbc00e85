// The type or trait whose relations are asked for.

import type { RowRef } from "../../index/doc-index.ts";
import { declarationAt } from "../../types/declaration.ts";
import { definedName, documented, type Item } from "../../types/item.ts";
import type { Solver } from "../../types/solver.ts";
import { itemOf, named, OPEN, type Type } from "../../types/type.ts";
import { unify } from "../../types/unify.ts";

export class Subject {
  /** For an alias, the type that it names. */
  private readonly aliased: Type | undefined;

  constructor(
    readonly solver: Solver,
    readonly ref: RowRef,
    readonly item: Item = documented(ref),
  ) {
    const open = declarationAt(ref).parameters.map(() => OPEN);
    const expanded = solver.aliased(named(this.item, open));
    this.aliased = expanded && solver.substitute(expanded, new Map(), () => OPEN);
  }

  get isTrait(): boolean {
    return this.item.kind === "trait";
  }

  /** The items by which a signature can name the subject. */
  get names(): Item[] {
    const head = this.aliased && itemOf(this.aliased);
    return head ? [this.item, head] : [this.item];
  }

  /** Whether a type is certainly the subject. If the subject is a trait, `dyn Trait` and `impl Trait` count too. */
  is(type: Type): boolean {
    if (this.aliased) return type.form === "named" && unify(this.solver, this.aliased, type) === "yes";
    if (type.form === "traits") return type.traits.some((trait) => this.is(trait));
    return type.form === "named" && this.isSame(type.item, this.item);
  }

  /** Whether `owner` is the subject, so that its members are the subject's own. */
  isOwner(owner: Item | undefined): boolean {
    return this.names.some((item) => this.isSame(owner, item));
  }

  /** Compares names first, which rules out most items without looking them up in every index. */
  private isSame(other: Item | undefined, own: Item): boolean {
    const isNamesake = other !== undefined && (other.name === own.name || definedName(other) === definedName(own));
    return isNamesake && this.solver.definitions.same(other, own) === "yes";
  }
}
