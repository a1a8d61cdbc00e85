// A declaration's contract: what it requires and guarantees, however it was written.

import { memoized } from "../model/maps.ts";
import { boundsOf } from "../types/bounds.ts";
import { type Declaration, type GenericParameter, ownType } from "../types/declaration.ts";
import { type Item, linkedItem } from "../types/item.ts";
import type { Solver } from "../types/solver.ts";
import {
  type Bindings,
  contains,
  isStd,
  isUnknown,
  mapParts,
  type Named,
  named,
  OPEN,
  type Predicate,
  replaced,
  type Type,
  withParts,
} from "../types/type.ts";
import { unify } from "../types/unify.ts";

export interface Contract {
  declaration: Declaration;
  /** The parameters that it can bound: its own, its impl's, and one for each `impl Trait` argument. */
  parameters: GenericParameter[];
  /** Maps each parameter in scope to itself. */
  identity: Bindings;
  /** The type or trait that is declared, or that owns the member. For an impl, the type and then the trait. */
  head: Type[];
  /** The receiver first. */
  inputs: Type[];
  output?: Type;
  /** Each predicate has at most one trait. */
  predicates: Predicate[];
}

const stdTrait = memoized((path: string) => linkedItem(undefined, `trait|core::${path}|`));

/** Rewrites `U: From<T>` as the implied `T: Into<U>`. Likewise for `TryFrom`, and for bounds on its `Error`. */
function impliedIntoBounds({ type, traits: [trait] }: Predicate): Predicate[] {
  const turned = (self: Type, from: Named | undefined) => {
    const [base] = from && isStd(from, "From", "TryFrom") ? from.args : [];
    const into = () => named(stdTrait(`convert::${from?.name.replace("From", "Into")}`), [self]);
    return base && { base, trait: { ...into(), bindings: from?.bindings } };
  };
  const ofError = type.form === "projection" && turned(type.base, type.trait);
  if (ofError && trait) return [{ type: { ...type, ...ofError }, traits: [trait] }];
  const whole = turned(type, trait);
  return whole ? [{ type: whole.base, traits: [whole.trait] }] : [];
}

/** Names the elided lifetimes of an impl's type, since `Self` must have the same lifetimes wherever it appears. */
function withNamedLifetimes(type: Type, names = { count: 0 }): Type {
  const within = mapParts(type, (part) => withNamedLifetimes(part, names));
  const nameOf = (lifetime = "'_") => (lifetime === "'_" ? `'${names.count++}` : lifetime);
  if (within.form === "reference") return { ...within, lifetime: nameOf(within.lifetime) };
  return within.form === "named" ? { ...within, lifetimes: within.lifetimes?.map(nameOf) } : within;
}

/** `owner` is the type or trait that the declaration declares or belongs to. `read` is applied to each type first. */
export function contractOf(declaration: Declaration, owner?: Item, read = (type: Type) => type): Contract {
  const levels = [declaration.outer?.outer, declaration.outer, declaration].filter((each) => each !== undefined);
  const [top = declaration] = levels;
  const bounding = top.keyword === "impl" ? levels : [declaration];
  const parameters = bounding.flatMap((each) => each.parameters);
  const predicates: Predicate[] = [];
  const assumed: Predicate[] = [];
  const environment = () => [...predicates, ...assumed];
  const identity: Bindings = new Map();
  const declare = (name: string): Type =>
    identity.set(name, { form: "parameter", name, environment }).get(name) ?? OPEN;
  for (const { name } of levels.flatMap((each) => each.parameters)) declare(name);
  const given = (type: Type) => replaced(read(type), identity);
  const add = (into: Predicate[], { type, traits, ...rest }: Predicate) => {
    into.push(...traits.map((trait) => ({ type, traits: [withParts(trait, given)] })));
    if (rest.isRelaxed || rest.lifetimes) into.push({ ...rest, type, traits: [] });
  };

  const own = top.keyword === "impl" ? top.type : owner && ownType(owner, top);
  const head = own ? [withNamedLifetimes(given(own))] : [];
  if (head[0]?.form === "named" && top.keyword === "trait") assumed.push({ type: declare("Self"), traits: [head[0]] });
  else if (head[0]) identity.set("Self", head[0]);
  if (top.trait) head.push(given(top.trait));
  for (const level of levels)
    for (const each of level.predicates)
      add(bounding.includes(level) ? predicates : assumed, { ...each, type: given(each.type) });

  const asParameter = (type: Type): Type => {
    if (type.form !== "traits" || type.keyword === "dyn") return mapParts(type, asParameter);
    const name = `impl ${parameters.length}`;
    parameters.push({ name });
    add(predicates, { ...type, type: declare(name) });
    return declare(name);
  };
  const { receiver, inputs, type, qualifiers } = declaration;
  const result = type && declaration.keyword !== "impl" ? given(type) : undefined;
  const future = result &&
    qualifiers.includes("async") && {
      ...named(stdTrait("future::future::Future")),
      bindings: new Map([["Output", result]]),
    };
  return {
    declaration,
    parameters,
    identity,
    head,
    inputs: [...(receiver ? [receiver] : []), ...inputs].map((input) => asParameter(given(input))),
    output: future ? { form: "traits", keyword: "impl", traits: [future] } : result,
    predicates,
  };
}

/** The ways in which code written against one contract fails to meet another. */
export interface Mismatch {
  head: boolean;
  /** The positions of the inputs that differ. */
  inputs: number[];
  output: boolean;
  unmet: Predicate[];
  /** The types that such code supplies for the other contract's parameters. */
  bindings: Bindings;
}

function isStatic(solver: Solver, type: Type, predicates: Predicate[]): boolean {
  const saysSo = ({ lifetimes }: Predicate) => lifetimes?.includes("'static");
  return (
    type.form !== "parameter" ||
    predicates.some((each) => saysSo(each) && unify(solver, each.type, type) === "yes") ||
    boundsOf(solver, type).some(({ item }) => solver.declarationOf(item)?.predicates.some(saysSo))
  );
}

/** The predicates in `wanted` that `known` does not imply. A bound with no link may match any unmatched known one. */
function notImplied(solver: Solver, wanted: Predicate[], known: Predicate[], identity: Bindings): Predicate[] {
  const likeness = (a: Predicate, b: Predicate) => {
    const [one, other] = [a.traits[0], b.traits[0]];
    if (one && other && !one.item && !other.item && one.name === other.name) return unify(solver, a.type, b.type);
    return one && other && unify(solver, a.type, b.type) !== "no" ? unify(solver, one, other, undefined, a.type) : "no";
  };
  const spare = known.filter((each) => !wanted.some((other) => likeness(other, each) === "yes"));
  return wanted.filter((each) => {
    if (each.traits.length === 0) return each.lifetimes?.includes("'static") && !isStatic(solver, each.type, known);
    if (known.some((other) => likeness(each, other) === "yes")) return false;
    if (solver.meets({ parameters: [], predicates: [each] }, new Map(identity)) === "yes") return false;
    const at = spare.findIndex((other) => likeness(each, other) !== "no");
    return at < 0 || spare.splice(at, 1).length === 0;
  });
}

/** Checks that everything `specific` allows and guarantees still holds under `general`. */
export function mismatchOf(solver: Solver, general: Contract, specific: Contract): Mismatch {
  const bindings: Bindings = new Map();
  const self = specific.identity.get("Self");
  if (self) bindings.set("Self", self);
  // A caller may give a function's generic arguments by position: `f::<A, B>()`.
  if (general.declaration.keyword !== "impl" && general.declaration.parameters.length > 0)
    for (const [at, { name }] of specific.declaration.parameters.entries())
      bindings.set(general.declaration.parameters[at]?.name ?? "", specific.identity.get(name) ?? OPEN);
  const differs = (pattern: Type | undefined, type: Type | undefined, self?: Type) =>
    pattern && type ? unify(solver, pattern, type, bindings, self) === "no" : pattern !== type;
  const isOpaque = specific.output?.form === "traits" && specific.output.keyword === "impl";
  const compare = () => ({
    head: general.head.some((each, at) => differs(each, specific.head[at], at > 0 ? self : undefined)),
    inputs: [...general.inputs.keys()].filter((at) => differs(general.inputs[at], specific.inputs[at])),
    output: !isOpaque && differs(general.output, specific.output),
  });
  // A parameter may be used before the input that determines it, so the first pass only fills `bindings`.
  compare();
  solver.meets(
    { parameters: [], predicates: general.predicates.filter(({ traits }) => traits[0]?.bindings) },
    bindings,
  );
  const found = compare();

  const given = (type: Type) => solver.substitute(type, bindings, () => OPEN);
  const isGeneric = (type: Type) => contains(type, ({ form }) => form === "parameter");
  const wanted = general.predicates
    // A predicate with no parameter in it must hold, or the crate would not compile.
    .filter(({ type, traits }) => [type, ...traits].some(isGeneric))
    .map((each) => ({
      ...each,
      type: replaced(each.type, bindings),
      traits: each.traits.map((t) => withParts(t, given)),
    }));
  const known = [...specific.predicates, ...specific.predicates.flatMap(impliedIntoBounds)];
  const unmet = notImplied(solver, wanted, known, specific.identity);
  const relaxed = general.predicates.filter(({ isRelaxed }) => isRelaxed);
  if (solver.meets({ parameters: general.parameters, predicates: relaxed }, bindings) === "no")
    unmet.push({ type: OPEN, traits: [] });
  if (specific.output?.form === "traits" && isOpaque && general.output) {
    const type = given(general.output);
    const onResult = (traits: Named[]) => traits.map((trait) => ({ type, traits: [trait] }));
    const said = onResult(type.form === "traits" ? type.traits : []);
    // An `async fn` has the auto traits of its body, which the docs do not show.
    const mayLeak = general.declaration.qualifiers.includes("async") && general.declaration.outer?.keyword !== "trait";
    const promised = specific.output.traits.filter(({ name }) => !mayLeak || !/^(Send|Sync)$/.test(name));
    found.output = !isUnknown(type) && notImplied(solver, onResult(promised), said, specific.identity).length > 0;
  }
  return { ...found, unmet, bindings };
}

export function isMet({ head, inputs, output, unmet }: Mismatch): boolean {
  return !head && !output && inputs.length + unmet.length === 0;
}
