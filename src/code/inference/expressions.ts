import {
  argumentOf,
  guessed,
  isStd,
  isUnknown,
  itemOf,
  OPEN,
  primitive,
  referenceTo,
  referent,
  type Type,
  tupleOf,
  UNKNOWN,
} from "../../types/type.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { argumentsOf, isTokenGroup, macroName } from "../macro-arguments.ts";
import { childAfter, childOf, childrenOf, enclosing, partsOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { constructedBy, resultOf } from "./calls.ts";
import { futureOf, projectStd, solverOf, stdType } from "./impls.ts";
import { fieldOf } from "./members.ts";
import { resolveSegment } from "./paths.ts";
import { positionalField, typeOfPattern } from "./patterns.ts";
import { typeOfSegment, writtenType } from "./written.ts";

const OPERATOR_TRAITS: Record<string, string> = { "+": "Add", "-": "Sub", "*": "Mul", "/": "Div", "%": "Rem" };

function coercesTo(analysis: Analysis, from: Type, to: Type): boolean {
  const [, ...further] = solverOf(analysis).derefChain(referent(from));
  return further.some((type) => analysis.definitions.same(itemOf(type), itemOf(referent(to))) === "yes");
}

/** The common type of several branches. A reference such as `&String` may be coerced to another branch's `&str`. */
function bestKnown(analysis: Analysis, branches: (Syntax | undefined)[]): Type {
  let best = UNKNOWN;
  for (const branch of branches) {
    const type = typeOf(analysis, branch);
    if (type.form === "unknown" || isStd(type, "unit", "never")) continue;
    if (!type.isGuess && type.form !== "reference") return type;
    if (best === UNKNOWN || (best.isGuess && !type.isGuess) || coercesTo(analysis, best, type)) best = type;
  }
  return best;
}

function typeOfLiteral(analysis: Analysis, { kind, text }: Syntax): Type {
  const byte = primitive("u8");
  if (kind === "Char") return text.startsWith("b") ? byte : primitive("char");
  if (text.startsWith("c")) return referenceTo(stdType(analysis, "ffi::CStr"));
  if (kind.endsWith("String"))
    return referenceTo(text.startsWith("b") ? primitive("array", byte, UNKNOWN) : primitive("str"));
  const suffix = (kind === "Float" ? /f\d+$/ : /[iu](\d+|size)$/).exec(text)?.[0];
  // Without a suffix the type is a guess, since later code may make it any number type.
  return guessed(primitive(suffix ?? (kind === "Float" ? "f64" : "i32")), !suffix);
}

function typeOfPath(analysis: Analysis, path: Syntax): Type {
  const name = segmentsOf(path).at(-1);
  if (!name) return UNKNOWN;
  const { local, items, isDoubtful, bindings = new Map() } = resolveSegment(analysis, name);
  if (local) return typeOfPattern(analysis, local);
  const [item] = items;
  if (!item || item.kind === "fn" || item.kind === "method") return UNKNOWN;
  const isMade = item.kind === "variant" || item.kind === "struct";
  const solver = solverOf(analysis);
  const declared = isMade ? constructedBy(analysis, item) : (solver.declarationOf(item)?.type ?? UNKNOWN);
  // A macro such as `thread_local!` wraps the declared type of a static.
  const isWrapped =
    item.kind === "static" && /Macro/.test(`${item.node?.parent?.kind}${item.node?.parent?.parent?.kind}`);
  const wrapper = isWrapped && item.node && macroName(enclosing(item.node, "MacroInvocation"));
  if (wrapper === "thread_local") return stdType(analysis, "thread::LocalKey", declared);
  // `lazy_static!` generates a type that dereferences to the declared one, so model it as a reference.
  if (wrapper === "lazy_static") return referenceTo(declared);
  return isWrapped ? UNKNOWN : guessed(solver.substitute(declared, bindings), isDoubtful);
}

function typeOfMacro(analysis: Analysis, call: Syntax): Type {
  const name = call.children[0] && segmentsOf(call.children[0]).at(-1);
  const [macro] = name ? resolveSegment(analysis, name).items : [];
  const group = call.children.find(isTokenGroup);
  if (!macro?.docs?.index.isStd || !group) return UNKNOWN;
  const first = () =>
    typeOf(analysis, partsOf(argumentsOf(analysis.surroundings.parser, group).children[0]?.children[0])[0]);
  if (macro.name === "vec") return stdType(analysis, "vec::Vec", first());
  if (macro.name === "dbg") return first();
  if (macro.name === "format") return stdType(analysis, "string::String");
  if (/^write(ln)?$/.test(macro.name)) return stdType(analysis, "result::Result");
  if (/^(matches|cfg)$/.test(macro.name)) return primitive("bool");
  if (macro.name === "option_env") return stdType(analysis, "option::Option", referenceTo(primitive("str")));
  return /^(concat|env|file|include_str|module_path|stringify)$/.test(macro.name)
    ? referenceTo(primitive("str"))
    : UNKNOWN;
}

function typeOfIndexing(analysis: Analysis, container: Type, index: Syntax | undefined): Type {
  for (const type of solverOf(analysis).derefChain(container)) {
    if (isStd(type, "str")) return type;
    if (isStd(type, "slice")) {
      const key = typeOf(analysis, index);
      if (itemOf(key)?.name.startsWith("Range")) return type;
      return guessed(argumentOf(type, 0), isUnknown(key));
    }
    if (type.form !== "named" || isStd(type, "Vec", "String", "array")) continue;
    const by = (key: Type) => projectStd(analysis, type, "ops::Index", "Output", key);
    const byAny = by(OPEN);
    // If the type has several `Index` impls, the key's type selects one.
    const key = byAny.isGuess ? typeOf(analysis, index) : UNKNOWN;
    const output = isUnknown(key) ? byAny : by(key.isGuess && isStd(key, "i32") ? primitive("usize") : key);
    if (output.form !== "unknown") return output;
    if (byAny.form !== "unknown") return byAny;
  }
  return UNKNOWN;
}

function typeOfOperation(analysis: Analysis, [left, operator, right]: Syntax[]): Type {
  if (operator?.kind === "CompareOp" || operator?.kind === "LogicOp") return primitive("bool");
  const type = typeOf(analysis, left);
  const bare = referent(type);
  const isPrimitive = (each: Type) => itemOf(each)?.kind === "primitive";
  const other = typeOf(analysis, right);
  if (isPrimitive(bare) && /^(<<|>>)$/.test(operator?.text ?? "")) return bare;
  if (isPrimitive(bare) && other.form === "unknown") return guessed(bare, true);
  if (isPrimitive(bare) && isPrimitive(referent(other))) return bare.isGuess ? referent(other) : bare;
  if (bare.form === "unknown") return isPrimitive(other) ? guessed(other, true) : UNKNOWN;
  const trait = OPERATOR_TRAITS[operator?.text ?? ""];
  if (isStd(type, "String")) return type;
  return trait && !isPrimitive(bare) ? projectStd(analysis, type, `ops::${trait}`, "Output", other) : UNKNOWN;
}

function typeOfRange(analysis: Analysis, node: Syntax): Type {
  const ends = node.children.filter(({ kind }) => !kind.startsWith(".."));
  const isInclusive = !childOf(node, "..");
  const start = ends[0]?.from === node.from;
  const name = ends.length === 2 ? (isInclusive ? "Inclusive" : "") : start ? "From" : ends.length > 0 ? "To" : "Full";
  return stdType(analysis, `ops::Range${name}`, bestKnown(analysis, ends));
}

function typeOfField(analysis: Analysis, receiver: Type, name: Syntax | undefined): Type {
  if (name?.kind === "Integer") return positionalField(analysis, receiver, Number(name.text));
  const field = name && fieldOf(analysis, receiver, name);
  if (!field) return UNKNOWN;
  const solver = solverOf(analysis);
  return guessed(
    solver.substitute(solver.declarationOf(field.item)?.type ?? UNKNOWN, field.bindings),
    !field.isCertain,
  );
}

function infer(analysis: Analysis, node: Syntax): Type {
  const parts = partsOf(node);
  const [first] = parts;
  const last = parts.at(-1);
  switch (node.kind) {
    case "String":
    case "RawString":
    case "Char":
    case "Integer":
    case "Float":
      return typeOfLiteral(analysis, node);
    case "Boolean":
      return primitive("bool");
    case "self":
    case "Identifier":
    case "ScopedIdentifier":
      return typeOfPath(analysis, node);
    case "CallExpression":
      return resultOf(analysis, node);
    case "MacroInvocation":
      return typeOfMacro(analysis, node);
    case "FieldExpression":
      return typeOfField(analysis, typeOf(analysis, first), last);
    case "IndexExpression":
      return typeOfIndexing(analysis, typeOf(analysis, first), last);
    case "TryExpression": {
      const type = solverOf(analysis).expanded(typeOf(analysis, first));
      return isStd(type, "Result", "Option") ? argumentOf(type, 0) : UNKNOWN;
    }
    case "AwaitExpression": {
      const future = referent(typeOf(analysis, first));
      const output = projectStd(analysis, future, "future::Future", "Output");
      return output.form === "unknown" ? projectStd(analysis, future, "future::IntoFuture", "Output") : output;
    }
    case "ReferenceExpression":
      return referenceTo(typeOf(analysis, last), childOf(node, "mut") !== undefined);
    case "UnaryExpression": {
      const operand = typeOf(analysis, last);
      if (first?.kind !== "DerefOp") return referent(operand);
      return isStd(operand, "pointer")
        ? argumentOf(operand, 0)
        : (solverOf(analysis).dereferenced(solverOf(analysis).loaded(operand)) ?? UNKNOWN);
    }
    case "BinaryExpression":
      return typeOfOperation(analysis, node.children);
    case "RangeExpression":
      return typeOfRange(analysis, node);
    case "TypeCastExpression":
      return writtenType(analysis, last);
    case "StructExpression": {
      const name = first && segmentsOf(first).at(-1);
      if (!name || !first) return UNKNOWN;
      return resolveSegment(analysis, name).items[0]?.kind === "variant"
        ? typeOfPath(analysis, first)
        : typeOfSegment(analysis, name);
    }
    case "TupleExpression":
      return tupleOf(parts.map((part) => typeOf(analysis, part)));
    case "ArrayExpression":
      return primitive("array", bestKnown(analysis, childOf(node, ";") ? [first] : parts.slice(0, 4)), UNKNOWN);
    case "ParenthesizedExpression":
    case "UnsafeBlock":
    case "ConstBlock":
    case "Block":
      return typeOf(analysis, last);
    case "ExpressionStatement":
      return childOf(node, ";") ? UNKNOWN : typeOf(analysis, last);
    case "AsyncBlock":
      return futureOf(analysis, typeOf(analysis, last));
    case "IfExpression":
      return bestKnown(analysis, childrenOf(node, "Block", "IfExpression"));
    case "MatchExpression":
      return bestKnown(
        analysis,
        childrenOf(last, "MatchArm").map((arm) => childAfter(arm, "=>")),
      );
    default:
      return UNKNOWN;
  }
}

export const typeOf = memoize(
  (analysis, node: Syntax | undefined): Type => (node ? infer(analysis, node) : UNKNOWN),
  UNKNOWN,
);
