// For "X to Y": whether a function takes an X and gives a Y.

import type { RowRef } from "../../index/doc-index.ts";
import { WORDS } from "../../model/ranking-weights.ts";
import { boundsOf } from "../../types/bounds.ts";
import { declarationAt } from "../../types/declaration.ts";
import type { Solver } from "../../types/solver.ts";
import { argumentOf, isStd, OPEN, referent, replaced, type Type } from "../../types/type.ts";
import { unify } from "../../types/unify.ts";

export class Conversion {
  /** The types to convert from, with those that they dereference to. */
  private readonly sources: Type[];
  private readonly results: Type[];

  constructor(
    private readonly solver: Solver,
    from: Type[],
    to: Type[],
  ) {
    // The user's own type, as in "enum to string", is in no signature.
    const isDocumented = (type: Type) => type !== OPEN;
    this.sources = from
      .filter(isDocumented)
      .flatMap((type) => (type.form === "named" ? [...solver.derefChain(type)] : type));
    this.results = to.filter(isDocumented);
  }

  /** How well a function's first input is the type to convert from, and its result the type to convert to; each up to 1. */
  fitOf(ref: RowRef): { from: number; to: number } {
    const kind = ref.index.kind(ref.row);
    if (kind !== "fn" && kind !== "method") return { from: 0, to: 0 };
    const { receiver, inputs, type, outer } = declarationAt(ref);
    const self = new Map(outer?.keyword === "impl" && outer.type ? [["Self", outer.type]] : []);
    const [input, ...rest] = receiver ? [receiver, ...inputs] : inputs;
    const takes = input !== undefined && this.sources.some((source) => this.accepts(replaced(input, self), source));
    return {
      from: takes ? WORDS.extraInput ** rest.length : 0,
      to: Number(type !== undefined && this.gives(replaced(type, self))),
    };
  }

  /** A type parameter accepts what its `AsRef` or `Into` names, and a trait's `Self` whatever has that trait. */
  private accepts(input: Type, source: Type): boolean {
    const bare = referent(input);
    const isGeneric = source.form === "named" && (bare.form === "parameter" || bare.form === "traits");
    const [bound] = isGeneric ? boundsOf(this.solver, bare) : [];
    if (!bound) return this.is(input, source);
    if (isStd(bound, "AsRef", "Into")) return this.is(argumentOf(bound, 0), source);
    return bare.form === "parameter" && bare.name === "Self" && this.solver.holds(source, bound) === "yes";
  }

  private gives(output: Type): boolean {
    if (this.results.some((result) => this.is(output, result))) return true;
    const outermost = this.solver.expanded(output);
    return isStd(outermost, "Option", "Result", "Cow") && this.gives(argumentOf(outermost, 0));
  }

  /** A reference counts as what it refers to. A trait, as in "vec to iterator", is any type that implements it. */
  private is(actual: Type, wanted: Type): boolean {
    if (wanted.form === "reference") return actual.form === "reference";
    const bare = referent(actual);
    if (wanted.form === "traits") return wanted.traits.every((trait) => this.solver.holds(bare, trait) === "yes");
    return bare.form === "named" && unify(this.solver, wanted, bare) === "yes";
  }
}
