// The traits that a generic parameter, an associated type, `impl Trait` or `dyn Trait` is declared to implement.

import type { Solver } from "./solver.ts";
import { type Named, type Predicate, replaced, SELF, type Type, withParts } from "./type.ts";

/** A cap for supertraits that form a cycle with ever larger arguments. */
const MOST_BOUNDS = 64;

function isSameSubject(a: Type, b: Type): boolean {
  if (a.form === "projection" && b.form === "projection") return a.name === b.name && isSameSubject(a.base, b.base);
  return a.form === "parameter" && b.form === "parameter" && a.name === b.name;
}

export function environmentOf(type: Type): Predicate[] {
  if (type.form === "projection") return environmentOf(type.base);
  return (type.form === "parameter" && type.environment?.()) || [];
}

/** The bounds on `subject` in the declaration of a trait, or of one of its associated types. */
function declaredIn(solver: Solver, trait: Named, self: Type, predicates: Predicate[], subject: Type): Named[] {
  const bindings = solver.bindingsOf(trait, self);
  return predicates
    .flatMap(({ type, traits }) => (isSameSubject(type, subject) ? traits : []))
    .map((bound) => withParts(bound, (part) => replaced(part, bindings)));
}

function ownBounds(solver: Solver, type: Type): Named[] {
  if (type.form === "traits") return type.traits;
  const said = environmentOf(type).flatMap((each) => (isSameSubject(each.type, type) ? each.traits : []));
  if (type.form !== "projection") return said;
  const { base, name, trait = solver.traitWith(base, name) } = type;
  const predicates = solver.declarationOf(trait?.item && solver.membersOf(trait.item, name)[0])?.predicates;
  const subject: Type = { form: "projection", base: SELF, name };
  return trait && predicates ? [...said, ...declaredIn(solver, trait, base, predicates, subject)] : said;
}

/** The trait bounds of a type, including their supertraits. `self` replaces `Self` in the supertraits. */
export function boundsOf(solver: Solver, type: Type, self = type): Named[] {
  const all = [...ownBounds(solver, type)];
  for (const bound of all) {
    const predicates = solver.declarationOf(bound.item)?.predicates ?? [];
    for (const inherited of all.length < MOST_BOUNDS ? declaredIn(solver, bound, self, predicates, SELF) : []) {
      const isKnown = (other: Named) =>
        other.item === inherited.item && other.args.length + inherited.args.length === 0;
      // `DoubleEndedIterator<Item = T>` also sets the `Item` of its supertrait, `Iterator`.
      const bindings = bound.bindings
        ? new Map([...(inherited.bindings ?? []), ...bound.bindings])
        : inherited.bindings;
      if (inherited.bindings || !all.some(isKnown)) all.push({ ...inherited, bindings });
    }
  }
  return all;
}
