import { type Analysis, fact } from "../analysis.ts";
import { argumentsOf, isTokenGroup, macroName } from "../macro-arguments.ts";
import { declarationOf, definedAt } from "../names/documented.ts";
import { childAfter, childOf, childrenOf, enclosing, partsOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { constructedBy, resultOf } from "./calls.ts";
import { derefChain, dereferenced, project, substitute } from "./impls.ts";
import { fieldOf } from "./members.ts";
import { resolveSegment } from "./paths.ts";
import { positionalField, typeOfPattern } from "./patterns.ts";
import { argumentOf, futureOf, guessed, isStd, referenceTo, referent, stdType, type Type, UNKNOWN } from "./type.ts";
import { typeOfSegment, writtenType } from "./written.ts";

const OPERATOR_TRAITS: Record<string, string> = { "+": "Add", "-": "Sub", "*": "Mul", "/": "Div", "%": "Rem" };

export function projectStd(analysis: Analysis, type: Type, trait: string, name: string, argument?: Type): Type {
  return project(analysis, type, name, definedAt(analysis, `std::${trait}`), 0, argument);
}

function coercesTo(analysis: Analysis, from: Type, to: Type): boolean {
  const target = referent(to);
  const [, ...further] = derefChain(analysis, referent(from));
  return target.form === "item" && further.some((type) => type.form === "item" && type.item === target.item);
}

/** Of branches, which all have one type, unless a reference such as `&String` is coerced to another's `&str`. */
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
  const byte = stdType(analysis, "u8");
  if (kind === "Char") return text.startsWith("b") ? byte : stdType(analysis, "char");
  if (text.startsWith("c")) return referenceTo(stdType(analysis, "std::ffi::CStr"));
  if (kind.endsWith("String"))
    return referenceTo(text.startsWith("b") ? stdType(analysis, "array", byte) : stdType(analysis, "str"));
  const suffix = (kind === "Float" ? /f\d+$/ : /[iu](\d+|size)$/).exec(text)?.[0];
  // Without a suffix, later code may make it any kind of number.
  return guessed(stdType(analysis, suffix ?? (kind === "Float" ? "f64" : "i32")), !suffix);
}

function typeOfPath(analysis: Analysis, path: Syntax): Type {
  const name = segmentsOf(path).at(-1);
  if (!name) return UNKNOWN;
  const { local, items, isDoubtful, bindings = new Map() } = resolveSegment(analysis, name);
  if (local) return typeOfPattern(analysis, local);
  const [item] = items;
  if (!item || item.kind === "fn" || item.kind === "method") return UNKNOWN;
  const isMade = item.kind === "variant" || item.kind === "struct";
  const declared = isMade
    ? constructedBy(analysis, item)
    : writtenType(analysis, childAfter(declarationOf(analysis, item), ":"));
  // A static within a macro, such as `thread_local!`, is not of the type that it is written with.
  const isWrapped =
    item.kind === "static" && /Macro/.test(`${item.node?.parent?.kind}${item.node?.parent?.parent?.kind}`);
  const wrapper = isWrapped && item.node && macroName(enclosing(item.node, "MacroInvocation"));
  if (wrapper === "thread_local") return stdType(analysis, "std::thread::LocalKey", declared);
  // Its own type only dereferences to the one that is written.
  if (wrapper === "lazy_static") return referenceTo(declared);
  return isWrapped ? UNKNOWN : guessed(substitute(analysis, declared, bindings), isDoubtful === true);
}

function typeOfMacro(analysis: Analysis, call: Syntax): Type {
  const name = call.children[0] && segmentsOf(call.children[0]).at(-1);
  const [macro] = name ? resolveSegment(analysis, name).items : [];
  const group = call.children.find(isTokenGroup);
  if (!macro?.docs?.index.isStd || !group) return UNKNOWN;
  const first = () =>
    typeOf(analysis, partsOf(argumentsOf(analysis.surroundings.parser, group).children[0]?.children[0])[0]);
  if (macro.name === "vec") return stdType(analysis, "std::vec::Vec", first());
  if (macro.name === "dbg") return first();
  if (macro.name === "format") return stdType(analysis, "std::string::String");
  if (/^write(ln)?$/.test(macro.name)) return stdType(analysis, "std::result::Result");
  if (/^(matches|cfg)$/.test(macro.name)) return stdType(analysis, "bool");
  if (macro.name === "option_env")
    return stdType(analysis, "std::option::Option", referenceTo(stdType(analysis, "str")));
  return /^(concat|env|file|include_str|module_path|stringify)$/.test(macro.name)
    ? referenceTo(stdType(analysis, "str"))
    : UNKNOWN;
}

function typeOfIndexing(analysis: Analysis, container: Type, index: Syntax | undefined): Type {
  for (const type of derefChain(analysis, container)) {
    if (isStd(type, "str")) return type;
    if (isStd(type, "slice")) {
      const key = typeOf(analysis, index);
      if (key.form === "item" && key.item.name.startsWith("Range")) return type;
      return guessed(argumentOf(type, 0), key.form === "unknown");
    }
    const output =
      type.form === "item" && !isStd(type, "Vec", "String", "array")
        ? projectStd(analysis, type, "ops::Index", "Output")
        : UNKNOWN;
    if (output.form !== "unknown") return output;
  }
  return UNKNOWN;
}

function typeOfOperation(analysis: Analysis, [left, operator, right]: Syntax[]): Type {
  if (operator?.kind === "CompareOp" || operator?.kind === "LogicOp") return stdType(analysis, "bool");
  const type = typeOf(analysis, left);
  const bare = referent(type);
  const isPrimitive = (each: Type) => each.form === "item" && each.item.kind === "primitive";
  const other = typeOf(analysis, right);
  if (isPrimitive(bare) && /^(<<|>>)$/.test(operator?.text ?? "")) return bare;
  if (isPrimitive(bare) && other.form === "unknown") return guessed(bare);
  if (isPrimitive(bare) && isPrimitive(referent(other))) return bare.isGuess ? referent(other) : bare;
  if (bare.form === "unknown") return isPrimitive(other) ? guessed(other) : UNKNOWN;
  const trait = OPERATOR_TRAITS[operator?.text ?? ""];
  if (isStd(type, "String")) return type;
  return trait && !isPrimitive(bare) ? projectStd(analysis, type, `ops::${trait}`, "Output", other) : UNKNOWN;
}

function typeOfRange(analysis: Analysis, node: Syntax): Type {
  const ends = node.children.filter(({ kind }) => !kind.startsWith(".."));
  const isInclusive = !childOf(node, "..");
  const start = ends[0]?.from === node.from;
  const name = ends.length === 2 ? (isInclusive ? "Inclusive" : "") : start ? "From" : ends.length > 0 ? "To" : "Full";
  return stdType(analysis, `std::ops::Range${name}`, bestKnown(analysis, ends));
}

function typeOfField(analysis: Analysis, receiver: Type, name: Syntax | undefined): Type {
  if (name?.kind === "Integer") return positionalField(analysis, receiver, Number(name.text));
  const field = name && fieldOf(analysis, receiver, name);
  if (!field) return UNKNOWN;
  const declared = writtenType(analysis, childAfter(declarationOf(analysis, field.item), ":"));
  return guessed(substitute(analysis, declared, field.bindings), !field.isCertain);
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
      return stdType(analysis, "bool");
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
      const type = typeOf(analysis, first);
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
      return isStd(operand, "pointer") ? argumentOf(operand, 0) : (dereferenced(analysis, operand) ?? UNKNOWN);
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
      return stdType(analysis, "tuple", ...parts.map((part) => typeOf(analysis, part)));
    case "ArrayExpression":
      return stdType(analysis, "array", bestKnown(analysis, childOf(node, ";") ? [first] : parts.slice(0, 4)));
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

export const typeOf = fact(
  (analysis, node: Syntax | undefined): Type => (node ? infer(analysis, node) : UNKNOWN),
  UNKNOWN,
);
