// The functions that take a type, or that have a bound on a trait.

import { callOf, type Named, type Predicate, referent, SELF, type Type } from "../../types/type.ts";
import { bestFirst, type Scored } from "./relation.ts";
import { type Signature, withoutRepeats } from "./signatures.ts";
import type { Subject } from "./subject.ts";

/** On the scale of a row's base score. */
const COST = { within: 30, boundAlone: 60, ofImpl: 70, otherCrate: 20 } as const;

/**
 * Whether this type is or contains a type that passes `test`. A closure's types do not count: the caller does not
 * supply its arguments.
 */
function supplies(type: Type, test: (part: Type) => boolean): boolean {
  const bare = referent(type);
  const parts = bare.form === "traits" ? bare.traits : bare.form === "named" ? [bare] : [];
  const holds = (part: Named) =>
    [...part.args, ...(part.bindings?.values() ?? [])].some((each) => supplies(each, test));
  return test(bare) || parts.some((part) => !callOf(part) && holds(part));
}

const isParameter = (a: Type, b: Type) => a.form === "parameter" && b.form === "parameter" && a.name === b.name;

function costOf(subject: Subject, { declaration, inputs, impl, resolved }: Signature): number | undefined {
  if (inputs.some((input) => subject.is(referent(input)))) return 0;
  const holds = (type: Type) => supplies(type, (part) => subject.is(part));
  if (inputs.some(holds)) return COST.within;
  if (impl) return undefined;
  const bounds = ({ type, traits }: Predicate) =>
    !isParameter(type, SELF) && holds(resolved({ form: "traits", keyword: "impl", traits }));
  const isTaken = ({ type }: Predicate) => inputs.some((input) => supplies(input, (part) => isParameter(part, type)));
  const around = declaration.outer?.keyword === "impl" ? declaration.outer.predicates : [];
  const own = declaration.predicates.filter(bounds);
  if ([...own, ...around.filter(bounds)].some(isTaken)) return subject.isTrait ? 0 : COST.within;
  return subject.isTrait && own.length > 0 ? COST.boundAlone : undefined;
}

/**
 * The functions that take the subject. A receiver does not count, since the type's page lists its methods, nor does
 * `other` in its own `PartialEq`.
 */
export function takersOf(subject: Subject, signatures: Signature[]): Scored[] {
  const scored = signatures.flatMap((signature) => {
    const { kind, index, impl, baseScore } = signature;
    const isFunction = kind === "fn" || kind === "method";
    const isOwnImpl = impl?.header.type !== undefined && subject.is(referent(impl.header.type));
    const cost = isFunction && !isOwnImpl && !(impl && subject.isTrait) ? costOf(subject, signature) : undefined;
    if (cost === undefined) return [];
    const distance = index === subject.ref.index ? 0 : COST.otherCrate;
    return [{ signature, score: baseScore - cost - distance - (impl ? COST.ofImpl : 0) }];
  });
  return bestFirst(
    withoutRepeats(scored).map(({ signature: { entry, impl }, score }) => ({
      relation: "takes",
      entry,
      score,
      group: impl?.trait?.name,
    })),
  );
}
