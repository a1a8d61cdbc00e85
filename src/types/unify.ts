import type { Solver } from "./solver.ts";
import {
  allOf,
  type Bindings,
  both,
  guessed,
  isStd,
  isUnknown,
  type Named,
  type Type,
  UNKNOWN,
  type Verdict,
  verdictOf,
} from "./type.ts";

/** Whether two lists have the same traits, in any order. */
function unifyTraits(solver: Solver, patterns: Named[], traits: Named[], bindings?: Bindings): Verdict {
  if (patterns.length !== traits.length) return "no";
  return allOf(patterns, (pattern) => {
    const verdicts = traits.map((trait) => unify(solver, pattern, trait, bindings));
    return verdicts.includes("yes") ? "yes" : verdicts.includes("unknown") ? "unknown" : "no";
  });
}

function unifyNamed(solver: Solver, pattern: Named, type: Named & Type, bindings?: Bindings, self?: Type): Verdict {
  const { definitions } = solver;
  const verdict = definitions.same(pattern.item, type.item);
  // An alias that is still unexpanded could not be read, and so may name any type.
  const isAlias = ({ item }: Named) => item && definitions.located(item).kind === "typedef";
  if (verdict === "no") return isAlias(pattern) || isAlias(type) ? "unknown" : "no";
  let [patterns, args] = [pattern.args, type.args];
  if (isStd(type, "tuple") && patterns.length !== args.length) return "no";
  if (patterns.length !== args.length && type.item?.kind !== "primitive") {
    const filled = (each: Named) => [...solver.bindingsOf(each, self).values()].slice(self ? 1 : 0);
    [patterns, args] = solver.declarationOf(type.item) ? [filled(pattern), filled(type)] : [patterns, args];
  }
  const places = patterns.length < args.length ? args : patterns;
  const names = new Set([...(pattern.bindings?.keys() ?? []), ...(type.bindings?.keys() ?? [])]);
  const inArguments = allOf(places, (_, at) =>
    unify(solver, patterns[at] ?? UNKNOWN, guessed(args[at] ?? UNKNOWN, type.isGuess), bindings),
  );
  if (inArguments === "no") return "no";
  const inBindings = allOf(names, (name) => {
    const [wanted, actual] = [pattern.bindings?.get(name), type.bindings?.get(name)];
    return wanted && actual ? unify(solver, wanted, actual, bindings) : "no";
  });
  return both(verdict, both(inArguments, inBindings));
}

/**
 * Whether two types are the same, ignoring lifetimes. With `bindings`, each parameter in `written` matches any type,
 * and the match is added to `bindings`. When comparing two traits, `self` is the implementing type.
 */
export function unify(solver: Solver, written: Type, other: Type, bindings?: Bindings, self?: Type): Verdict {
  if (bindings && written.form === "parameter") {
    const known = bindings.get(written.name);
    if (known && known.form !== "unknown") return unify(solver, known, other);
    bindings.set(written.name, other);
    return "yes";
  }
  if (written === other && !bindings) return "yes";
  const isDependent = bindings && written.form === "projection";
  const pattern = isDependent ? solver.substitute(written, bindings) : solver.expanded(written);
  if (isDependent || (pattern.form === "parameter" && pattern !== written))
    return unify(solver, pattern, other, isDependent ? undefined : bindings);
  const type = solver.expanded(other);
  if ([pattern, type].some((each) => each.form === "unknown" && each.isOpen)) return "yes";
  if (isUnknown(pattern) || isUnknown(type)) return "unknown";
  if (pattern.form === "named" && type.form === "named") return unifyNamed(solver, pattern, type, bindings, self);
  if (pattern.form === "reference" && type.form === "reference")
    return both(
      unify(solver, pattern.inner, guessed(type.inner, type.isGuess), bindings),
      verdictOf(pattern.isMutable === type.isMutable),
    );
  if (pattern.form === "traits" && type.form === "traits")
    return pattern.keyword === type.keyword ? unifyTraits(solver, pattern.traits, type.traits, bindings) : "no";
  if (pattern.form === "projection" && type.form === "projection") {
    const inTrait =
      pattern.trait &&
      type.trait &&
      unify(
        solver,
        { ...pattern.trait, bindings: undefined },
        { ...type.trait, bindings: undefined },
        undefined,
        type.base,
      );
    return pattern.name === type.name ? both(unify(solver, pattern.base, type.base), inTrait ?? "yes") : "no";
  }
  if (pattern.form === "constant" && type.form === "constant") return verdictOf(pattern.value === type.value);
  if (pattern.form === "parameter" && type.form === "parameter") return verdictOf(pattern.name === type.name);
  const isUnreadAlias = (each: Type) => each.form === "named" && each.item?.kind === "typedef";
  return isUnreadAlias(pattern) || isUnreadAlias(type) ? "unknown" : "no";
}
