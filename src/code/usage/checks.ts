// What the compiler demands at a node. The same node is checked against two releases, and only a difference counts.

import { NAMEABLE } from "../../index/rows/links.ts";
import {
  isStd,
  named,
  referent,
  replaced,
  type Type,
  tupleOf,
  UNKNOWN,
  type Verdict,
  verdictOf,
  withParts,
} from "../../types/type.ts";
import { unify } from "../../types/unify.ts";
import type { Analysis } from "../analysis.ts";
import { callAround, calleeOf, constructedBy } from "../inference/calls.ts";
import { typeOf } from "../inference/expressions.ts";
import { solverOf } from "../inference/impls.ts";
import { hasAssociatedMember, hasField, hasMethod, positionalFields } from "../inference/members.ts";
import { resolveSegment } from "../inference/paths.ts";
import { structOrVariantOf, typeOfPattern } from "../inference/patterns.ts";
import { argumentListOf, headerOf, lastNameOf, selfTypeAt, writtenArguments } from "../inference/written.ts";
import { childOf, childrenOf, partsOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { callableCheck, callChecks, unsafeCheck } from "./call-checks.ts";
import { type Check, textOf, traitCheck, withoutGuesses } from "./check.ts";
import { traitChecks } from "./trait-checks.ts";
import { resultCheck } from "./values.ts";

const VALUE =
  /^(Identifier|String|Char|Integer|Float|Boolean|MacroInvocation|(Struct|Reference|Tuple|Array|Try|Await|Index|Binary|Unary)Expression)$/;

const memberCheck = (at: Syntax, verdict: Verdict, type: Type): Check => ({
  requirement: "member",
  demand: "",
  at,
  verdict,
  type,
});

/** `value.name` or `Type::name`. */
function ofAccess(analysis: Analysis, access: Syntax, at: Syntax, isCalled: boolean): Check[] {
  if (access.kind === "FieldExpression") {
    const type = typeOf(analysis, access.children[0]);
    return at.kind === "FieldIdentifier"
      ? [memberCheck(at, (isCalled ? hasMethod : hasField)(analysis, type, at), type)]
      : [];
  }
  const { base } = resolveSegment(analysis, at);
  return base ? [memberCheck(at, hasAssociatedMember(analysis, base, at), base)] : [];
}

/** Checks a type's or trait's generic arguments and their bounds. In an impl's header, also the bounds on `Self`. */
function ofTypeName(analysis: Analysis, at: Syntax): Check[] {
  const solver = solverOf(analysis);
  const item = resolveSegment(analysis, at).items.find(({ kind }) => NAMEABLE.includes(kind));
  const declaration = item?.docs && at.text !== "Self" ? solver.declarationOf(item) : undefined;
  if (!item || !declaration) return [];
  const { parameters, lifetimes, predicates } = declaration;
  const [args, list] = [writtenArguments(analysis, at), argumentListOf(at)];
  let whole = at;
  while (whole.parent && /^(ScopedTypeIdentifier|GenericType)$/.test(whole.parent.kind)) whole = whole.parent;
  const place = whole.parent?.kind ?? "";
  const isInferred = !list && (at.kind !== "TypeIdentifier" || /Expression$|Pattern$|FunctionType/.test(place));
  const given = childrenOf(list, "Lifetime").length;
  const mayElide = !/^(FieldDeclaration|OrderedField|ImplItem|TypeItem)/.test(place);
  const fits =
    args.length <= parameters.length &&
    parameters.slice(args.length).every((each) => each.default) &&
    (given === lifetimes.length || (given === 0 && mayElide));
  const checks: Check[] = [{ requirement: "type arguments", demand: "", at, verdict: verdictOf(isInferred || fits) }];
  const impl = whole.parent?.kind === "ImplItem" && headerOf(whole.parent).trait === whole ? whole.parent : undefined;
  const bindings = solver.bindingsOf(named(item, args), impl && selfTypeAt(analysis, impl));
  const isDecided = (type: Type) => type.form !== "parameter" || bindings.has(type.name);
  for (const { type, traits } of isInferred || item.kind === "typedef"
    ? []
    : predicates.filter(({ type }) => isDecided(type)))
    for (const trait of traits) {
      const bound = withParts({ ...trait, bindings: undefined }, (part) => replaced(part, bindings));
      checks.push(
        ...traitCheck(analysis, at, solver.substitute(type, bindings), bound, `${textOf(type)}: ${textOf(trait)}`),
      );
    }
  return checks;
}

/** Checks that a pattern has the matched value's type, and the right number of fields. */
function ofPattern(analysis: Analysis, pattern: Syntax, at: Syntax): Check[] {
  const solver = solverOf(analysis);
  const structOrVariant = structOrVariantOf(analysis, pattern);
  if (!structOrVariant || (structOrVariant.kind !== "variant" && structOrVariant.kind !== "struct")) return [];
  const type = withoutGuesses(referent(typeOfPattern(analysis, pattern)));
  const verdict = unify(solver, constructedBy(analysis, structOrVariant), type, new Map());
  const checks: Check[] = [{ requirement: "result", demand: "", at, verdict, type }];
  if (pattern.kind !== "TuplePattern") return checks;
  const parts = partsOf(pattern).slice(1);
  const count = positionalFields(analysis, structOrVariant).length;
  const fits = childOf(pattern, "..") ? parts.length - 1 <= count : parts.length === count;
  checks.push({ requirement: "arity", demand: "", at, verdict: verdictOf(fits) });
  for (const [place, part] of parts.entries()) {
    const isAnything = /^(_|\.\.|BoundIdentifier|RefPattern|MutPattern|(Tuple|Struct)Pattern)$/.test(part.kind);
    checks.push({ requirement: `input ${place}`, demand: "", at: part, verdict: isAnything ? "yes" : "unknown" });
  }
  return checks;
}

/** Checks that `(a, b)` is matched against a tuple of the same length. */
function ofTuplePattern(analysis: Analysis, pattern: Syntax): Check[] {
  const type = solverOf(analysis).expanded(withoutGuesses(referent(typeOfPattern(analysis, pattern))));
  const parts = partsOf(pattern);
  if (parts.length < 2 || childOf(pattern, "..")) return [];
  const verdict = unify(solverOf(analysis), tupleOf(parts.map(() => UNKNOWN)), type, new Map());
  return [
    {
      requirement: "result",
      demand: "",
      at: pattern,
      verdict: isStd(type, "tuple") && verdict !== "no" ? "yes" : verdict,
      type,
    },
  ];
}

/** The name to which the checks of a call, an access or a pattern are attached. */
export function nameOf(node: Syntax): Syntax | undefined {
  const callee = node.kind === "CallExpression" ? calleeOf(node) : node;
  if (callee?.kind === "FieldExpression") return callee.children.at(-1);
  if (/^(Tuple|Struct)Pattern$/.test(node.kind))
    return lastNameOf(childOf(node, "TypeIdentifier", "ScopedTypeIdentifier"));
  return callee && /^(Scoped?|Type)?Identifier$/.test(callee.kind) ? segmentsOf(callee).at(-1) : undefined;
}

function isValue(node: Syntax): boolean {
  const outer = node.parent;
  if (!outer || /^(Scoped|Use|Meta|Macro(Inv|Def))|Pattern$/.test(outer.kind) || callAround(node)) return false;
  return !(outer.kind === "MatchArm" && outer.children[0] === node);
}

export function checksAt(analysis: Analysis, node: Syntax): Check[] {
  const at = nameOf(node);
  const checks = traitChecks(analysis, node);
  if (node.kind === "CallExpression") {
    const callee = calleeOf(node);
    if (at && callee) checks.push(...ofAccess(analysis, callee, at, true), ...callChecks(analysis, node, at));
    if (callee && (!at || resolveSegment(analysis, at).local) && callee.kind !== "FieldExpression")
      checks.push(callableCheck(analysis, callee));
    checks.push(resultCheck(analysis, node, at ?? node));
  } else if (at && /Pattern$/.test(node.kind)) checks.push(...ofPattern(analysis, node, at));
  else if (node.kind === "TuplePattern") checks.push(...ofTuplePattern(analysis, node));
  else if (at && (node.kind === "TypeIdentifier" || node.kind === "ScopeIdentifier"))
    checks.push(...ofTypeName(analysis, at));
  else if (at && isValue(node)) {
    checks.push(...ofAccess(analysis, node, at, false), resultCheck(analysis, node, at));
    if (node.kind !== "FieldExpression" && resolveSegment(analysis, at).items[0]?.kind === "static")
      checks.push(unsafeCheck(at));
  } else if (VALUE.test(node.kind) && isValue(node)) checks.push(resultCheck(analysis, node, node));
  return checks;
}
