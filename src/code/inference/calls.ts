// What a call calls, what it returns, and what it hands to its closures.

import { standingIn } from "../../index/standing.ts";
import { type Analysis, fact, factOfPair, type Item } from "../analysis.ts";
import { declarationOf } from "../names/documented.ts";
import { typeParametersOf } from "../names/locals.ts";
import { childAfter, childOf, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { projectStd, typeOf } from "./expressions.ts";
import { boundsOf, learnFromBound, substitute } from "./impls.ts";
import { type Member, methodOf, ownerOf, parametersOf, receiverOf } from "./members.ts";
import { resolveSegment } from "./paths.ts";
import { membersNamed, traitMembersAt } from "./traits-in-scope.ts";
import {
  argumentOf,
  type Bindings,
  futureOf,
  guessed,
  isStd,
  referent,
  stdType,
  type Type,
  typeOfItem,
  UNKNOWN,
  unify,
} from "./type.ts";
import { predicatesOf, writtenArguments, writtenType } from "./written.ts";

function calleeOf(call: Syntax): Syntax | undefined {
  const [callee] = call.children;
  return callee?.kind === "GenericFunction" ? callee.children[0] : callee;
}

/** The call, if this `value.name` is called. */
export function callOf(access: Syntax): Syntax | undefined {
  const call = access.parent?.kind === "GenericFunction" ? access.parent.parent : access.parent;
  return call?.kind === "CallExpression" && calleeOf(call) === access ? call : undefined;
}

const isMentioned = factOfPair((_, root: Syntax, name: string) => root.text.includes(name), false);

/** The methods that a call on a value of unknown type may mean, the likeliest first. */
export function possibleMethods(analysis: Analysis, call: Syntax, name: Syntax): Item[] {
  if (analysis.surroundings.thoroughness !== "guessing" || analysis.surroundings.isWaiting()) return [];
  const inScope = traitMembersAt(analysis, name, "likely");
  const count = partsOf(childOf(call, "ArgList")).length + 1;
  const root = rootOf(call);
  const all = new Set([
    ...inScope,
    ...[...analysis.indexes].flatMap((index) => membersNamed(analysis, index, name.text)),
  ]);
  const scored = [...all].flatMap((item) => {
    if (item.kind !== "method" || !receiverOf(analysis, item)) return [];
    const owner = ownerOf(analysis, item);
    const isTrait = owner?.kind === "trait";
    const score =
      (parametersOf(analysis, item).length === count ? 1e6 : 0) +
      (owner?.name === "ExactSizeIterator" ? -1e4 : 0) +
      (inScope.includes(item) ? (item.docs?.index.isStd ? 150 : 1e4) : isTrait ? -1e4 : 0) +
      (owner && !isTrait && isMentioned(analysis, root, owner.name) ? 100 : 0) +
      (item.docs ? standingIn(item.docs.index)(item.docs.row) : 0);
    return [{ item, score }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ item }) => item);
}

/** The function or variant that is called, with what the receiver and the path say of its parameters. */
export const calledBy = fact((analysis, call: Syntax): Member | undefined => {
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
  const parameters = typeParametersOf(analysis, declarationOf(analysis, member.item));
  for (const [at, type] of writtenArguments(analysis, name).entries())
    bindings.set(parameters[at]?.name.text ?? "", type);
  return { ...member, bindings };
}, undefined);

/** Each argument with the type that is declared for it. */
function argumentsOf(analysis: Analysis, call: Syntax, item: Item): [Syntax, Type][] {
  const fields = childOf(declarationOf(analysis, item), "OrderedFieldDeclarationList");
  const parameters = parametersOf(analysis, item).slice(calleeOf(call)?.kind === "FieldExpression" ? 1 : 0);
  const declared = fields ? partsOf(fields) : parameters.map((each) => childAfter(each, ":"));
  return partsOf(childOf(call, "ArgList")).map((argument, at) => [argument, writtenType(analysis, declared[at])]);
}

function callBound(analysis: Analysis, type: Type) {
  return boundsOf(analysis, referent(type)).find(({ trait }) => /^(Async)?Fn/.test(trait.name));
}

function mentions(type: Type, isWanted: (name: string) => boolean): boolean {
  if (type.form === "parameter") return isWanted(type.name);
  if (type.form === "reference") return mentions(type.inner, isWanted);
  if (type.form === "projection") return mentions(type.base, isWanted);
  const inner =
    type.form === "bounds"
      ? type.bounds.flatMap(({ bindings }) => [...bindings.values()])
      : type.form === "item"
        ? type.args
        : [];
  return inner.some((each) => mentions(each, isWanted));
}

/** What a closure, a function's path or a variable that holds either gives when it is called. */
const resultOfCalling = fact((analysis, callee: Syntax | undefined): Type => {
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
    return callBound(analysis, typeOf(analysis, callee))?.bindings.get("Output") ?? UNKNOWN;
  return guessed(substitute(analysis, declaredResult(analysis, item), bindings), isDoubtful === true);
}, UNKNOWN);

function declaredResult(analysis: Analysis, item: Item): Type {
  const declaration = declarationOf(analysis, item);
  if (declaration?.kind !== "FunctionItem") return constructedBy(analysis, item);
  const written = childAfter(declaration, "->");
  const type = written ? writtenType(analysis, written) : stdType(analysis, "unit");
  return childOf(declaration, "async") ? futureOf(analysis, type) : type;
}

/** Fills in the `_` of `Vec<_>` or `HashMap<_, _>`, if this expression collects an iterator into it. */
export function collectedBy(analysis: Analysis, call: Syntax | undefined, type: Type): Type {
  const member = call?.kind === "CallExpression" ? calledBy(analysis, call) : undefined;
  const iterator = member?.item.name === "collect" && member.item.docs?.index.isStd && member.bindings.get("Self");
  if (!iterator || type.form !== "item" || type.args.every(({ form }) => form !== "unknown")) return type;
  const element = guessed(projectStd(analysis, iterator, "iter::Iterator", "Item"), !member.isCertain);
  if (isStd(type, "Vec", "VecDeque", "HashSet", "BTreeSet", "BinaryHeap")) return { ...type, args: [element] };
  return isStd(type, "HashMap", "BTreeMap") && isStd(element, "tuple")
    ? { ...type, args: [argumentOf(element, 0), argumentOf(element, 1)] }
    : type;
}

/** What the arguments say of a call's parameters. With `until`, only those before that one. */
function inferred(analysis: Analysis, call: Syntax, { item, bindings: known }: Member, until?: Syntax): Bindings {
  const bindings = new Map(known);
  for (const [argument, declared] of argumentsOf(analysis, call, item)) {
    if (argument === until) break;
    const bound = callBound(analysis, declared);
    if (bound) {
      const type = resultOfCalling(analysis, argument);
      unify(bound.bindings.get("Output") ?? UNKNOWN, type, bindings);
      // An adapter such as `Map<I, F>` keeps only the closure's type.
      const bounds = [{ ...bound, args: [], bindings: new Map([["Output", type]]) }];
      unify(declared, { form: "bounds", bounds }, bindings);
    } else if (mentions(declared, () => true)) unify(declared, typeOf(analysis, argument), bindings);
  }
  for (const { type, bounds } of predicatesOf(analysis, declarationOf(analysis, item)))
    for (const bound of bounds) learnFromBound(analysis, substitute(analysis, type, bindings), bound, bindings);
  return bindings;
}

/** The type that a struct or variant makes, with its parameters left open. */
export function constructedBy(analysis: Analysis, item: Item): Type {
  const owner = item.kind === "variant" ? ownerOf(analysis, item) : item;
  const parameters = typeParametersOf(analysis, owner && declarationOf(analysis, owner));
  return typeOfItem(
    owner,
    parameters.map(({ name }) => ({ form: "parameter", name: name.text, at: name })),
  );
}

export function resultOf(analysis: Analysis, call: Syntax): Type {
  const member = calledBy(analysis, call);
  if (!member) return resultOfCalling(analysis, calleeOf(call));
  const declared = declaredResult(analysis, member.item);
  const isOpen = mentions(declared, (name) => (member.bindings.get(name) ?? UNKNOWN).form === "unknown");
  const type = substitute(analysis, declared, isOpen ? inferred(analysis, call, member) : member.bindings);
  return guessed(collectedBy(analysis, call, type), !member.isCertain);
}

/** The types of a closure's parameters, from the function that it is given to. */
export const closureInputs = fact((analysis, closure: Syntax): Type[] => {
  const call = closure.parent?.kind === "ArgList" ? closure.parent.parent : undefined;
  const member = call && calledBy(analysis, call);
  if (!call || !member) return [];
  const declared = argumentsOf(analysis, call, member.item).find(([argument]) => argument === closure)?.[1];
  const bindings = inferred(analysis, call, member, closure);
  const inputs = (declared && callBound(analysis, declared)?.args) ?? [];
  return inputs.map((input) => guessed(substitute(analysis, input, bindings), !member.isCertain));
}, []);
