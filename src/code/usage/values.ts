// Checks whether a value has the type that is expected where it is used.

import { argumentOf, contains, isStd, isUnknown, itemOf, SELF, type Type, type Verdict } from "../../types/type.ts";
import { unify } from "../../types/unify.ts";
import type { Analysis } from "../analysis.ts";
import { typeOf } from "../inference/expressions.ts";
import { solverOf } from "../inference/impls.ts";
import { structOrVariantOf } from "../inference/patterns.ts";
import { writtenType } from "../inference/written.ts";
import { childAfter, childOf, enclosing, partsOf, type Syntax } from "../syntax.ts";
import { type Check, isBareNumber, textOf, withoutGuesses } from "./check.ts";

function ofBareNumber(number: Type, wanted: Type): Verdict {
  const item = itemOf(wanted);
  if (!item || item.kind === "typedef") return wanted.form === "reference" ? "no" : "unknown";
  const kind = itemOf(number)?.name === "f64" ? /^f\d/ : /^[iu](\d|size)/;
  return item.kind === "primitive" && kind.test(item.name) ? "yes" : "no";
}

/** Whether `value` is the type `to`, or coerces to it. */
export function coerces(analysis: Analysis, value: Type, to: Type): Verdict {
  const solver = solverOf(analysis);
  const wanted = solver.expanded(withoutGuesses(to));
  if (isBareNumber(value)) return ofBareNumber(value, wanted);
  const type = solver.expanded(withoutGuesses(value));
  if (isStd(type, "never")) return "yes";
  if (wanted.form === "traits" && wanted.keyword === "impl") {
    return solver.meets(
      { parameters: [], predicates: [{ type: SELF, traits: wanted.traits }] },
      new Map([["Self", type]]),
    );
  }
  const verdict = unify(solver, wanted, type);
  if (verdict !== "no") return verdict;
  const mayUnsize = (each: Type) => each.form === "traits" || isStd(each, "slice", "pointer", "fn");
  if (wanted.form !== "reference" || type.form !== "reference")
    return wanted.form !== "reference" &&
      contains(wanted, mayUnsize) &&
      (itemOf(wanted)?.kind === "primitive" || itemOf(wanted)?.name === itemOf(type)?.name)
      ? "unknown"
      : "no";
  if (wanted.isMutable && !type.isMutable) return "no";
  if (wanted.inner.form === "traits")
    return coerces(analysis, type.inner, { ...wanted.inner, keyword: "impl" }) === "yes" ? "yes" : "unknown";
  const verdicts = [...solver.derefChain(type.inner)].map((each) => unify(solver, wanted.inner, each));
  return verdicts.find((each) => each !== "no") ?? "no";
}

/** The declared return type of the function around a node. Undefined within a closure or an async block. */
export function resultAround(analysis: Analysis, node: Syntax): Type | undefined {
  const around = enclosing(node, "FunctionItem", "ClosureExpression", "AsyncBlock");
  const written = around?.kind === "FunctionItem" ? childAfter(around, "->") : undefined;
  return written && writtenType(analysis, written);
}

/** The parent expression that takes its value from `node`, as a block does from its last expression. */
function passedTo(node: Syntax): Syntax | undefined {
  const outer = node.parent;
  if (outer?.kind === "ExpressionStatement") return childOf(outer, ";") ? undefined : outer;
  if (outer?.kind === "Block") return partsOf(outer).at(-1) === node ? outer : undefined;
  if (outer?.kind === "MatchArm") return childAfter(outer, "=>") === node ? outer.parent?.parent : undefined;
  if (outer?.kind === "IfExpression") return /^(Block|IfExpression)$/.test(node.kind) ? outer : undefined;
  return outer && /^(ParenthesizedExpression|UnsafeBlock)$/.test(outer.kind) ? outer : undefined;
}

/** The outermost block or branching expression whose value is that of `node`. */
function destinationOf(node: Syntax): Syntax {
  const outer = passedTo(node);
  return outer ? destinationOf(outer) : node;
}

/** The type that a `let`, a return type, a field or an assignment expects. Arguments are checked with their call. */
export function expectedType(analysis: Analysis, value: Syntax): Type | undefined {
  const node = destinationOf(value);
  const outer = node.parent;
  const solver = solverOf(analysis);
  switch (outer?.kind) {
    case "LetDeclaration": {
      const written = childAfter(outer, "=") === node ? childAfter(outer, ":") : undefined;
      return written && writtenType(analysis, written);
    }
    case "FunctionItem":
    case "ReturnExpression":
      return resultAround(analysis, node);
    case "ConstItem":
    case "StaticItem":
      return writtenType(analysis, childAfter(outer, ":"));
    case "AssignmentExpression":
      return childAfter(outer, "=") === node && outer.parent?.kind !== "ArrayExpression"
        ? typeOf(analysis, outer.children[0])
        : undefined;
    case "FieldInitializer":
    case "ShorthandFieldInitializer": {
      const structOrVariant = structOrVariantOf(analysis, outer.parent?.parent);
      const declared = solver.declarationOf(
        structOrVariant && solver.membersOf(structOrVariant, outer.children[0]?.text ?? "")[0],
      )?.type;
      return declared && solver.substitute(declared, new Map());
    }
    case "TryExpression": {
      // The type of `x?` is the first generic argument of `x`'s type.
      const [inner, type] = [expectedType(analysis, outer), solver.expanded(typeOf(analysis, node))];
      return inner && type.form === "named" && isUnknown(argumentOf(type, 0))
        ? { ...type, args: [inner, ...type.args.slice(1)] }
        : undefined;
    }
    default:
      return undefined;
  }
}

/** Parents that are checked themselves, so that a value passed to one needs no check of its own. */
const FOLLOWED =
  /^(LetDeclaration|(Field|Try|Await|Reference|Unary|Binary|For|Match|Index|Tuple|Array)Expression|ArgList|GenericFunction)$/;

export function resultCheck(analysis: Analysis, value: Syntax, at: Syntax): Check {
  const type = typeOf(analysis, value);
  const wanted = expectedType(analysis, value);
  const place = destinationOf(value).parent;
  const isDiscarded = place?.kind === "ExpressionStatement";
  const isFollowed = FOLLOWED.test(place?.kind ?? "") && !isUnknown(withoutGuesses(type));
  const verdict = wanted ? coerces(analysis, type, wanted) : isDiscarded || isFollowed ? "yes" : "unknown";
  return { requirement: "result", demand: textOf(wanted), at, verdict, type, wanted };
}
