// The type of a variable, from the value that its pattern takes apart.

import { type Analysis, fact, type Item } from "../analysis.ts";
import { declarationOf } from "../names/documented.ts";
import { inside } from "../names/scopes.ts";
import { childAfter, childOf, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { closureInputs, collectedBy, constructedBy } from "./calls.ts";
import { projectStd, typeOf } from "./expressions.ts";
import { derefChain, substitute } from "./impls.ts";
import { resolveSegment } from "./paths.ts";
import { argumentOf, type Bindings, guessed, isStd, referenceTo, referent, type Type, UNKNOWN, unify } from "./type.ts";
import { lastNameOf, selfTypeAt, writtenType } from "./written.ts";

/** `written` is the type of a field of `maker`, a struct or variant, and `whole` that of the value. */
function partOf(analysis: Analysis, maker: Item, whole: Type, written: Syntax | undefined): Type {
  const bindings: Bindings = new Map();
  unify(constructedBy(analysis, maker), whole, bindings);
  return substitute(analysis, writtenType(analysis, written), bindings);
}

function fieldsOf(analysis: Analysis, maker: Item): Syntax[] {
  return partsOf(childOf(declarationOf(analysis, maker), "OrderedFieldDeclarationList"));
}

export function positionalField(analysis: Analysis, receiver: Type, at: number): Type {
  for (const type of derefChain(analysis, receiver)) {
    if (isStd(type, "tuple")) return argumentOf(type, at);
    const written = type.form === "item" && fieldsOf(analysis, type.item)[at];
    if (written) return guessed(partOf(analysis, type.item, type, written), type.isGuess === true);
  }
  return UNKNOWN;
}

/** The struct or variant that a pattern or a struct expression names. */
export function makerOf(analysis: Analysis, node: Syntax | undefined): Item | undefined {
  const name = lastNameOf(childOf(node, "TypeIdentifier", "ScopedTypeIdentifier"));
  return name && resolveSegment(analysis, name).items[0];
}

function withinPattern(analysis: Analysis, outer: Syntax, node: Syntax): Type {
  const pattern = outer.kind === "FieldPattern" ? outer.parent?.parent : outer;
  const matched = pattern ? typeOfPattern(analysis, pattern) : UNKNOWN;
  const whole = referent(matched);
  const maker = makerOf(analysis, pattern);
  const parts = partsOf(outer).filter(({ kind }) => !kind.endsWith("TypeIdentifier"));
  const fields = maker ? fieldsOf(analysis, maker) : [];
  const count = maker ? fields.length : whole.form === "item" ? whole.args.length : 0;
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
    const [field] = maker ? inside(analysis, maker, (childOf(outer, "FieldIdentifier") ?? node).text).items : [];
    if (maker && field) type = partOf(analysis, maker, whole, childAfter(declarationOf(analysis, field), ":"));
  } else
    type = maker ? partOf(analysis, maker, whole, fields[at]) : isStd(whole, "tuple") ? argumentOf(whole, at) : UNKNOWN;
  return matched.form === "reference" ? referenceTo(type, matched.isMutable) : type;
}

/** Fills in the `_` of a written type. */
function completed(written: Type, inferred: () => Type): Type {
  if (written.form === "unknown") return UNKNOWN;
  if (written.form !== "item" || !written.args.some(({ form }) => form === "unknown")) return written;
  const other = inferred();
  if (other.form !== "item" || other.item !== written.item) return written;
  return { ...written, args: written.args.map((arg, at) => (arg.form === "unknown" ? argumentOf(other, at) : arg)) };
}

/** The type of the value that a pattern, or a part of one, is matched against. */
export const typeOfPattern = fact((analysis, node: Syntax): Type => {
  const outer = node.parent;
  if (node.kind === "SelfParameter") {
    const self = selfTypeAt(analysis, node);
    return childOf(node, "&") ? referenceTo(self, childOf(node, "mut") !== undefined) : self;
  }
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
      return type.form === "reference" ? guessed(type.inner, type.isGuess === true) : UNKNOWN;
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
