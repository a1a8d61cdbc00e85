// Infers a variable's type from the value that its pattern destructures.

import type { Item } from "../../types/item.ts";
import { argumentOf, guessed, isStd, itemOf, referenceTo, referent, type Type, UNKNOWN } from "../../types/type.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { childAfter, childOf, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { closureInputs, collectedBy } from "./calls.ts";
import { typeOf } from "./expressions.ts";
import { projectStd, solverOf } from "./impls.ts";
import { positionalFields } from "./members.ts";
import { resolveSegment } from "./paths.ts";
import { lastNameOf, receiverWritten, writtenType } from "./written.ts";

/** The type that a field has in a value of type `whole`. */
function partOf(analysis: Analysis, whole: Type, declared: Type | undefined): Type {
  const solver = solverOf(analysis);
  const bindings = whole.form === "named" ? solver.bindingsOf(whole, whole) : new Map();
  return solver.substitute(
    declared ?? UNKNOWN,
    new Map([...bindings].map(([name, type]) => [name, guessed(type, whole.isGuess)])),
  );
}

export function positionalField(analysis: Analysis, receiver: Type, at: number): Type {
  for (const type of solverOf(analysis).derefChain(receiver)) {
    if (isStd(type, "tuple")) return argumentOf(type, at);
    const item = itemOf(type);
    const declared = item && positionalFields(analysis, item)[at];
    if (declared) return guessed(partOf(analysis, type, declared), type.isGuess);
  }
  return UNKNOWN;
}

/** The struct or variant that a pattern or a struct expression names. */
export function structOrVariantOf(analysis: Analysis, node: Syntax | undefined): Item | undefined {
  const name = lastNameOf(childOf(node, "TypeIdentifier", "ScopedTypeIdentifier"));
  return name && resolveSegment(analysis, name).items[0];
}

function withinPattern(analysis: Analysis, outer: Syntax, node: Syntax): Type {
  const pattern = outer.kind === "FieldPattern" ? outer.parent?.parent : outer;
  const matched = pattern ? typeOfPattern(analysis, pattern) : UNKNOWN;
  const solver = solverOf(analysis);
  const whole = solver.expanded(referent(matched));
  const structOrVariant = structOrVariantOf(analysis, pattern);
  const parts = partsOf(outer).filter(({ kind }) => !kind.endsWith("TypeIdentifier"));
  const fields = structOrVariant ? positionalFields(analysis, structOrVariant) : [];
  const count = structOrVariant ? fields.length : whole.form === "named" ? whole.args.length : 0;
  const written = parts.indexOf(node);
  const at = parts.slice(0, written).some(({ kind }) => kind === "..") ? count - (parts.length - written) : written;
  let type = UNKNOWN;
  if (outer.kind === "SlicePattern") {
    const sequence = isStd(whole, "slice", "array") ? whole : UNKNOWN;
    const isRest = rootOf(node)
      .text.slice(node.from, (parts[written + 1]?.to ?? node.to) + 1)
      .match(/^[\w\s]+@\s*\.\.\s*[,\]]/);
    type = isRest ? sequence : argumentOf(sequence, 0);
  } else if (outer.kind === "FieldPattern") {
    const [field] = structOrVariant
      ? solver.membersOf(structOrVariant, (childOf(outer, "FieldIdentifier") ?? node).text)
      : [];
    type = partOf(analysis, whole, solver.declarationOf(field)?.type);
  } else
    type = structOrVariant
      ? partOf(analysis, whole, fields[at])
      : isStd(whole, "tuple")
        ? argumentOf(whole, at)
        : UNKNOWN;
  return matched.form === "reference" ? referenceTo(type, matched.isMutable) : type;
}

/** Fills in the `_` of a written type. */
function completed(written: Type, inferred: () => Type): Type {
  if (written.form === "unknown") return UNKNOWN;
  if (written.form !== "named" || !written.args.some(({ form }) => form === "unknown")) return written;
  const other = inferred();
  if (itemOf(other)?.name !== written.item?.name) return written;
  return { ...written, args: written.args.map((arg, at) => (arg.form === "unknown" ? argumentOf(other, at) : arg)) };
}

/** The type of the value that a pattern, or a part of one, is matched against. */
export const typeOfPattern = memoize((analysis, node: Syntax): Type => {
  const outer = node.parent;
  if (node.kind === "SelfParameter") return receiverWritten(analysis, node) ?? UNKNOWN;
  const written = childAfter(outer, ":");
  switch (outer?.kind) {
    case "LetDeclaration": {
      const value = () => typeOf(analysis, childAfter(outer, "="));
      if (!written) return value();
      return collectedBy(analysis, childAfter(outer, "="), completed(writtenType(analysis, written), value));
    }
    case "Parameter": {
      const closure = outer.parent?.parent;
      if (written || !closure) return writtenType(analysis, written);
      return closureInputs(analysis, closure)[partsOf(outer.parent).indexOf(outer)] ?? UNKNOWN;
    }
    case "ForExpression":
      return projectStd(analysis, typeOf(analysis, childAfter(outer, "in")), "iter::IntoIterator", "Item");
    case "MatchArm":
      return typeOf(analysis, childAfter(outer.parent?.parent, "match"));
    case "ReferencePattern": {
      const type = typeOfPattern(analysis, outer);
      return type.form === "reference" ? guessed(type.inner, type.isGuess) : UNKNOWN;
    }
    case "RefPattern":
      return referenceTo(typeOfPattern(analysis, outer));
    case "MutPattern":
    case "OrPattern":
    case "CapturedPattern":
      return typeOfPattern(analysis, outer);
    case "TuplePattern":
    case "SlicePattern":
    case "FieldPattern":
      return withinPattern(analysis, outer, node);
    default:
      return UNKNOWN;
  }
}, UNKNOWN);
