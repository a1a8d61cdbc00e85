// What the compiler demands of a call.

import type { Declaration } from "../../types/declaration.ts";
import type { Item } from "../../types/item.ts";
import { plainText, printedPredicate } from "../../types/print.ts";
import {
  type Bindings,
  callOf,
  contains,
  isUnknown,
  itemOf,
  named,
  OPEN,
  type Predicate,
  SELF,
  type Type,
  UNKNOWN,
  type Verdict,
  verdictOf,
  withParts,
} from "../../types/type.ts";
import { unify } from "../../types/unify.ts";
import type { Analysis } from "../analysis.ts";
import { argumentsOf, callableAs, calledBy, calleeOf, declaredResult, inferred } from "../inference/calls.ts";
import { typeOf } from "../inference/expressions.ts";
import { solverOf, stdType } from "../inference/impls.ts";
import { ownerOf, positionalFields } from "../inference/members.ts";
import { resolveSegment } from "../inference/paths.ts";
import { writtenArguments } from "../inference/written.ts";
import { childOf, enclosing, type Syntax } from "../syntax.ts";
import { type Check, textOf, traitCheck, withoutGuesses } from "./check.ts";
import { coerces, expectedType } from "./values.ts";

export function unsafeCheck(at: Syntax): Check {
  const around = enclosing(at, "UnsafeBlock", "FunctionItem");
  const isAllowed = around?.kind === "UnsafeBlock" || childOf(around, "unsafe") !== undefined;
  return { requirement: "unsafe", demand: "", at, verdict: verdictOf(isAllowed) };
}

function isInConstContext(node: Syntax): boolean {
  const around = enclosing(node, "ConstItem", "StaticItem", "ConstBlock", "FunctionItem", "ClosureExpression");
  return /^(Const|Static)/.test(around?.kind ?? "") || childOf(around, "const") !== undefined;
}

/** Whether a method's receiver expression fits its `self` type. Moves are not tracked. */
function receiverVerdict(analysis: Analysis, value: Syntax, receiver: Type): Verdict {
  if (receiver.form === "reference" && !receiver.isMutable) return "yes";
  const type = typeOf(analysis, value);
  if (value.kind === "CallExpression" && type.form === "named") return "yes";
  if (receiver.form !== "reference" || type.isGuess) return "unknown";
  if (type.form === "reference") return verdictOf(type.isMutable);
  const local = value.kind === "Identifier" && type.form === "named" && resolveSegment(analysis, value).local;
  return local
    ? verdictOf(local.parent?.kind === "MutPattern" || childOf(local.parent, "mut") !== undefined)
    : "unknown";
}

/** The outer variables that a closure or an async block uses. */
function capturesOf(analysis: Analysis, closure: Syntax, node = closure): Syntax[] {
  if (node.kind !== "Identifier") return node.children.flatMap((child) => capturesOf(analysis, closure, child));
  const { local } = resolveSegment(analysis, node);
  return local && local.from < closure.from ? [node] : [];
}

function mayBorrow(type: Type): boolean {
  return type.form !== "named" ? type.form !== "constant" : !type.item || type.lifetimes !== undefined;
}

function boundChecks(
  analysis: Analysis,
  call: Syntax,
  at: Syntax,
  item: Item,
  declaration: Declaration,
  known: Bindings,
): Check[] {
  const solver = solverOf(analysis);
  const owner = ownerOf(analysis, item);
  const parameters = (solver.declarationOf(owner)?.parameters ?? []).map(
    ({ name }): Type => ({ form: "parameter", name }),
  );
  const implied = owner?.kind === "trait" ? [{ type: SELF, traits: [named(owner, parameters)] }] : [];
  const given = (type: Type) => solver.substitute(type, known);
  const levels = declaration.outer?.keyword === "impl" ? [declaration.outer, declaration] : [declaration];
  const predicates: Predicate[] = [...implied, ...levels.flatMap((each) => each.predicates)];
  const sized = levels
    .flatMap((each) => each.parameters)
    .filter(({ name, type }) => !type && !predicates.some((each) => each.isRelaxed && textOf(each.type) === name))
    .flatMap(({ name }) =>
      traitCheck(analysis, at, known.get(name) ?? OPEN, stdType(analysis, "marker::Sized"), `${name}: Sized`),
    );
  const lasting = predicates
    .filter(({ lifetimes }) => lifetimes?.includes("'static"))
    .map(({ type }): Check => {
      const verdict = contains(given(type), mayBorrow) ? "unknown" : "yes";
      return { requirement: "bounds", demand: `${textOf(type)}: 'static`, at, verdict };
    });
  const ofTraits = predicates.flatMap(({ type, traits }) =>
    traits.flatMap((trait): Check[] => {
      const demand = plainText(printedPredicate({ type, traits: [trait] }));
      const bound = withParts({ ...trait, bindings: undefined }, given);
      if (trait.bindings && !callOf(trait) && !isUnknown(given(type))) {
        const verdict = solver.meets({ parameters: [], predicates: [{ type, traits: [trait] }] }, new Map(known));
        return [{ requirement: "bounds", demand, at, verdict, type: given(type), wanted: bound }];
      }
      const [argument] =
        argumentsOf(analysis, call, item).find(([, declared]) => textOf(declared) === textOf(type)) ?? [];
      if (!argument || !/^(Closure|Async)/.test(argument.kind) || !/^(Send|Sync|\w*UnwindSafe)$/.test(trait.name))
        return traitCheck(analysis, at, given(type), bound, demand);
      const captured = capturesOf(analysis, argument);
      const checks = captured.flatMap((name) =>
        traitCheck(analysis, at, typeOf(analysis, name), bound, `${demand} ${name.text}`),
      );
      return checks.map((check) => ({ ...check, isLoose: !childOf(argument, "move") }));
    }),
  );
  return [...sized, ...lasting, ...ofTraits];
}

/** Checks that the callee is callable, when it is a variable or the result of another call. */
export function callableCheck(analysis: Analysis, callee: Syntax): Check {
  const type = withoutGuesses(typeOf(analysis, callee));
  const chain = [...solverOf(analysis).derefChain(type)];
  const isRead = (each: Type) =>
    each.form === "reference" ||
    (each.form === "traits" ? each.traits : [each]).every((part) => solverOf(analysis).declarationOf(itemOf(part)));
  const verdict = chain.some((each) => callableAs(analysis, each)) ? "yes" : chain.every(isRead) ? "no" : "unknown";
  return { requirement: "bounds", demand: "Fn", at: callee, verdict, type };
}

/** `at` is the callee's name. Returns no checks unless the callee is resolved with certainty. */
export function callChecks(analysis: Analysis, call: Syntax, at: Syntax): Check[] {
  const solver = solverOf(analysis);
  const member = calledBy(analysis, call);
  const declaration = member?.isCertain ? solver.declarationOf(member.item) : undefined;
  if (!member || !declaration) return [];
  const { item } = member;
  const { keyword, receiver, parameters, qualifiers } = declaration;
  const callee = calleeOf(call);
  const value = callee?.kind === "FieldExpression" ? callee.children[0] : undefined;
  const given = argumentsOf(analysis, call, item);
  const count =
    keyword === "fn"
      ? declaration.inputs.length + Number(!!receiver && !value)
      : positionalFields(analysis, item).length;
  const written = writtenArguments(analysis, at).length;
  const check = (requirement: Check["requirement"], isMet: boolean): Check => ({
    requirement,
    demand: "",
    at,
    verdict: verdictOf(isMet),
  });
  const checks = [
    check("arity", given.length === count || (qualifiers.includes("variadic") && given.length > count)),
    check("type arguments", keyword !== "fn" || written === 0 || written === parameters.length),
    check("const", keyword !== "fn" || !isInConstContext(call) || qualifiers.includes("const") || !!item.node),
    qualifiers.includes("unsafe") ? unsafeCheck(at) : check("unsafe", true),
  ];
  if (given.length !== count) return checks;

  const bindings = inferred(analysis, call, member);
  const expected = expectedType(analysis, call);
  if (expected) unify(solver, declaredResult(analysis, item), expected, bindings);
  // A parameter that appears only in bounds can be any type that satisfies them.
  const isNamed = (name: string) => (type: Type) =>
    type.form !== "traits" && contains(type, (part) => part.form === "parameter" && part.name === name);
  for (const { name } of parameters)
    if (!bindings.has(name) && ![...declaration.inputs, declaration.type ?? UNKNOWN].some(isNamed(name)))
      bindings.set(name, OPEN);
  for (const [name, type] of bindings) bindings.set(name, withoutGuesses(type));
  if (value && receiver)
    checks.push({
      requirement: "input 0",
      demand: textOf(receiver),
      at,
      verdict: receiverVerdict(analysis, value, receiver),
    });
  for (const [place, [argument, declared]] of given.entries()) {
    const type = typeOf(analysis, argument);
    // A parameter that is inferred from this argument accepts any type. Its bounds are checked separately.
    const isFree = declared.form === "parameter" && (member.bindings.get(declared.name) ?? UNKNOWN).form === "unknown";
    const wanted = solver.substitute(declared, bindings);
    const verdict = isFree ? "yes" : coerces(analysis, type, wanted);
    checks.push({
      requirement: `input ${place + Number(!!value)}`,
      demand: textOf(declared),
      at: argument,
      verdict,
      type,
      wanted,
    });
  }
  return [...checks, ...boundChecks(analysis, call, at, item, declaration, bindings)];
}
