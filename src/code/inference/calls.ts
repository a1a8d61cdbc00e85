// Infers what a call calls, what it returns, and the parameter types of its closures.

import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { boundsOf } from "../../types/bounds.ts";
import type { Item } from "../../types/item.ts";
import {
  argumentOf,
  type Bindings,
  callOf,
  contains,
  guessed,
  isStd,
  type Named,
  referent,
  type Type,
  UNKNOWN,
} from "../../types/type.ts";
import { unify } from "../../types/unify.ts";
import { type Analysis, memoize, memoizePair } from "../analysis.ts";
import { childAfter, childOf, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { typeOf } from "./expressions.ts";
import { futureOf, projectStd, solverOf } from "./impls.ts";
import { type Member, methodOf, ownerOf, positionalFields } from "./members.ts";
import { resolveSegment } from "./paths.ts";
import { membersNamed, traitMembersAt } from "./traits-in-scope.ts";
import { declaredType, writtenArguments, writtenType } from "./written.ts";

export function calleeOf(call: Syntax): Syntax | undefined {
  const [callee] = call.children;
  return callee?.kind === "GenericFunction" ? callee.children[0] : callee;
}

/** The call expression whose callee is `access`, if there is one. */
export function callAround(access: Syntax): Syntax | undefined {
  const call = access.parent?.kind === "GenericFunction" ? access.parent.parent : access.parent;
  return call?.kind === "CallExpression" && calleeOf(call) === access ? call : undefined;
}

const isMentioned = memoizePair((_, root: Syntax, name: string) => root.text.includes(name), false);

/** The methods that a call on a value of unknown type may mean, the likeliest first. */
export function possibleMethods(analysis: Analysis, call: Syntax, name: Syntax): Item[] {
  if (analysis.surroundings.thoroughness !== "guessing" || analysis.surroundings.isWaiting()) return [];
  const inScope = traitMembersAt(analysis, name, "likely");
  const count = partsOf(childOf(call, "ArgList")).length;
  const root = rootOf(call);
  // Even an unknown type may have a name, since the docs print the names that they do not link.
  const receiver = referent(typeOf(analysis, calleeOf(call)?.children[0]));
  const all = new Set([
    ...inScope,
    ...[...analysis.indexes].flatMap((index) => membersNamed(analysis, index, name.text)),
  ]);
  const scored = [...all].flatMap((item) => {
    const declaration = item.kind === "method" ? solverOf(analysis).declarationOf(item) : undefined;
    if (!declaration?.receiver) return [];
    const owner = ownerOf(analysis, item);
    const isTrait = owner?.kind === "trait";
    const score =
      (declaration.inputs.length === count ? 1e6 : 0) +
      (receiver.form === "named" && receiver.name === owner?.name ? 1e5 : 0) +
      (owner?.name === "ExactSizeIterator" ? -1e4 : 0) +
      (inScope.includes(item) ? (item.docs?.index.isStd ? 150 : 1e4) : isTrait ? -1e4 : 0) +
      (owner && !isTrait && isMentioned(analysis, root, owner.name) ? 100 : 0) +
      (item.docs ? baseScoresIn(item.docs.index)(item.docs.row) : 0);
    return [{ item, score }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

/** The function or variant that a call calls, with the generic arguments that its receiver and path determine. */
export const calledBy = memoize((analysis, call: Syntax): Member | undefined => {
  const callee = calleeOf(call);
  const name =
    callee?.kind === "FieldExpression" ? childOf(callee, "FieldIdentifier") : callee && segmentsOf(callee).at(-1);
  if (!callee || !name || !/^(FieldExpression|(Scoped)?Identifier)$/.test(callee.kind)) return undefined;
  let member: Member | undefined;
  if (callee.kind === "FieldExpression") {
    member = methodOf(analysis, typeOf(analysis, callee.children[0]), name);
    const likeliest = member ? undefined : possibleMethods(analysis, call, name)[0];
    member ??= likeliest && { item: likeliest, bindings: new Map(), isCertain: false };
  } else {
    const { items, bindings = new Map(), isDoubtful } = resolveSegment(analysis, name);
    member = items[0] && { item: items[0], bindings, isCertain: !isDoubtful };
  }
  if (!member) return undefined;
  const bindings = new Map(member.bindings);
  const parameters = solverOf(analysis).declarationOf(member.item)?.parameters ?? [];
  for (const [at, type] of writtenArguments(analysis, name).entries()) bindings.set(parameters[at]?.name ?? "", type);
  return { ...member, bindings };
}, undefined);

/** Each argument with the type that is declared for it. */
export function argumentsOf(analysis: Analysis, call: Syntax, item: Item): [Syntax, Type][] {
  const { keyword, receiver, inputs = [] } = solverOf(analysis).declarationOf(item) ?? {};
  const own = receiver && calleeOf(call)?.kind !== "FieldExpression" ? [receiver] : [];
  const declared = keyword === "fn" ? [...own, ...inputs] : positionalFields(analysis, item);
  return partsOf(childOf(call, "ArgList")).map((argument, at) => [argument, declared[at] ?? UNKNOWN]);
}

/** The `Fn(A) -> B` bound or `fn(A) -> B` type that makes a value of this type callable. */
export function callableAs(analysis: Analysis, type: Type): Named | undefined {
  const bare = referent(type);
  return (bare.form === "named" ? [bare] : boundsOf(solverOf(analysis), bare)).find(callOf);
}

function mentions(type: Type, isWanted: (name: string) => boolean): boolean {
  return contains(type, (part) => part.form === "parameter" && isWanted(part.name));
}

/** The return type of a closure, a function's path, or a variable that holds either. */
const resultOfCalling = memoize((analysis, callee: Syntax | undefined): Type => {
  if (callee?.kind === "ClosureExpression") {
    const written = childAfter(callee, "->");
    const type = written ? writtenType(analysis, written) : typeOf(analysis, callee.children.at(-1));
    return childOf(callee, "async") ? futureOf(analysis, type) : type;
  }
  const name = callee?.kind.endsWith("Identifier") ? segmentsOf(callee).at(-1) : undefined;
  const { items = [], local, bindings = new Map(), isDoubtful } = name ? resolveSegment(analysis, name) : {};
  const value = local?.parent?.kind === "LetDeclaration" ? childAfter(local.parent, "=") : undefined;
  if (value?.kind === "ClosureExpression") return resultOfCalling(analysis, value);
  const [item] = items;
  if (!item || item.kind === "const" || item.kind === "static")
    return callableAs(analysis, typeOf(analysis, callee))?.bindings?.get("Output") ?? UNKNOWN;
  return guessed(solverOf(analysis).substitute(declaredResult(analysis, item), bindings), isDoubtful);
}, UNKNOWN);

export function declaredResult(analysis: Analysis, item: Item): Type {
  if (item.kind !== "fn" && item.kind !== "method") return constructedBy(analysis, item);
  const { type = UNKNOWN, qualifiers = [] } = solverOf(analysis).declarationOf(item) ?? {};
  return qualifiers.includes("async") ? futureOf(analysis, type) : type;
}

/** Fills in the `_` of `Vec<_>` or `HashMap<_, _>` from the iterator's item type, if `call` is a `collect()`. */
export function collectedBy(analysis: Analysis, call: Syntax | undefined, type: Type): Type {
  const member = call?.kind === "CallExpression" ? calledBy(analysis, call) : undefined;
  const iterator = member?.item.name === "collect" && member.item.docs?.index.isStd && member.bindings.get("Self");
  if (!iterator || type.form !== "named" || type.args.every(({ form }) => form !== "unknown")) return type;
  const element = guessed(projectStd(analysis, iterator, "iter::Iterator", "Item"), !member.isCertain);
  if (isStd(type, "Vec", "VecDeque", "HashSet", "BTreeSet", "BinaryHeap")) return { ...type, args: [element] };
  return isStd(type, "HashMap", "BTreeMap") && isStd(element, "tuple")
    ? { ...type, args: [argumentOf(element, 0), argumentOf(element, 1)] }
    : type;
}

/** Infers a call's generic parameters from its arguments. With `until`, only earlier arguments are used. */
export function inferred(
  analysis: Analysis,
  call: Syntax,
  { item, bindings: known }: Member,
  until?: Syntax,
): Bindings {
  const solver = solverOf(analysis);
  const bindings = new Map(known);
  for (const [argument, declared] of argumentsOf(analysis, call, item)) {
    if (argument === until) break;
    const bound = callableAs(analysis, declared);
    if (bound) {
      const type = resultOfCalling(analysis, argument);
      unify(solver, bound.bindings?.get("Output") ?? UNKNOWN, type, bindings);
      // An adapter such as `Map<I, F>` carries only `F`, so record the closure's return type in `F`.
      const traits = [{ ...bound, args: [UNKNOWN], bindings: new Map([["Output", type]]) }];
      if (declared.form === "parameter") bindings.set(declared.name, { form: "traits", keyword: "impl", traits });
    } else if (mentions(declared, () => true)) unify(solver, declared, typeOf(analysis, argument), bindings);
  }
  // Only a bound with an associated type, such as `I: Iterator<Item = T>`, can determine another parameter.
  const predicates = solver
    .declarationOf(item)
    ?.predicates.filter(({ traits }) => traits.some((each) => each.bindings));
  solver.meets({ parameters: [], predicates: predicates ?? [] }, bindings);
  return bindings;
}

/** The type that a struct or variant constructs, with its own generic parameters as arguments. */
export function constructedBy(analysis: Analysis, item: Item): Type {
  const owner = item.kind === "variant" ? ownerOf(analysis, item) : item;
  return owner ? declaredType(analysis, owner) : UNKNOWN;
}

export function resultOf(analysis: Analysis, call: Syntax): Type {
  const member = calledBy(analysis, call);
  if (!member) return resultOfCalling(analysis, calleeOf(call));
  const declared = declaredResult(analysis, member.item);
  const isOpen = mentions(declared, (name) => (member.bindings.get(name) ?? UNKNOWN).form === "unknown");
  const type = solverOf(analysis).substitute(declared, isOpen ? inferred(analysis, call, member) : member.bindings);
  return guessed(collectedBy(analysis, call, type), !member.isCertain);
}

/** The types of a closure's parameters, inferred from the function that the closure is passed to. */
export const closureInputs = memoize((analysis, closure: Syntax): Type[] => {
  const call = closure.parent?.kind === "ArgList" ? closure.parent.parent : undefined;
  const member = call && calledBy(analysis, call);
  if (!call || !member) return [];
  const declared = argumentsOf(analysis, call, member.item).find(([argument]) => argument === closure)?.[1];
  const bindings = inferred(analysis, call, member, closure);
  const bound = declared && callableAs(analysis, declared);
  const inputs = (bound && callOf(bound)?.inputs) ?? [];
  return inputs.map((input) => guessed(solverOf(analysis).substitute(input, bindings), !member.isCertain));
}, []);
