// Checks the traits that syntax requires without naming them, such as `Add` for `+` and `IntoIterator` for `for`.

import { argumentOf, isStd, isUnknown, named, type Verdict } from "../../types/type.ts";
import type { Analysis } from "../analysis.ts";
import { typeOf } from "../inference/expressions.ts";
import { solverOf, stdType } from "../inference/impls.ts";
import { resolveSegment } from "../inference/paths.ts";
import { writtenType } from "../inference/written.ts";
import { argumentsOf, isTokenGroup, macroName } from "../macro-arguments.ts";
import { derivesOf, pathEndingAt } from "../names/attributes.ts";
import { followImport, lookUp } from "../names/scopes.ts";
import { childAfter, childOf, enclosing, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { type Check, traitCheck, withoutGuesses } from "./check.ts";
import { resultAround } from "./values.ts";

const OPERATORS: Record<string, string> = {
  ...{ "+": "ops::Add", "-": "ops::Sub", "*": "ops::Mul", "/": "ops::Div", "%": "ops::Rem" },
  ...{ "&": "ops::BitAnd", "|": "ops::BitOr", "^": "ops::BitXor", "<<": "ops::Shl", ">>": "ops::Shr" },
  ...{ "==": "cmp::PartialEq", "!=": "cmp::PartialEq" },
  ...Object.fromEntries(["<", ">", "<=", ">="].map((operator) => [operator, "cmp::PartialOrd"])),
};
const FORMATS: Record<string, string> = {
  "?": "Debug",
  x: "LowerHex",
  X: "UpperHex",
  b: "Binary",
  o: "Octal",
  e: "LowerExp",
};
/** How many arguments come before each macro's format string. */
const FORMAT_MACROS: [RegExp, number][] = [
  [/^(e?print(ln)?|format(_args)?|panic|unreachable|todo|unimplemented)$/, 0],
  [/^(write(ln)?|(debug_)?assert)$/, 1],
  [/^(debug_)?assert_(eq|ne)$/, 2],
];

function needs(
  analysis: Analysis,
  value: Syntax | undefined,
  path: string,
  ...others: (Syntax | undefined)[]
): Check[] {
  const trait = stdType(analysis, path, ...others.map((other) => typeOf(analysis, other)));
  return value ? traitCheck(analysis, value, typeOf(analysis, value), trait) : [];
}

function ofOperation(analysis: Analysis, [left, operator, right]: Syntax[]): Check[] {
  const text = operator?.text ?? "";
  const updated = operator?.kind === "UpdateOp" && OPERATORS[text.slice(0, -1)];
  const path = updated ? `${updated}Assign` : OPERATORS[text];
  return path && operator ? needs(analysis, left, path, right).map((check) => ({ ...check, at: operator })) : [];
}

function ofFormatting(analysis: Analysis, call: Syntax): Check[] {
  const name = macroName(call);
  const [, skipped] = FORMAT_MACROS.find(([pattern]) => pattern.test(name)) ?? [];
  const group = skipped === undefined ? undefined : call.children.find(isTokenGroup);
  if (!group) return [];
  const all = partsOf(argumentsOf(analysis.surroundings.parser, group).children[0]?.children[0]);
  const [format, ...values] = all.slice(skipped);
  const [left, right] = skipped === 2 ? all : [];
  const checks = [
    ...needs(analysis, left, "cmp::PartialEq", right),
    ...[left, right].flatMap((each) => needs(analysis, each, "fmt::Debug")),
  ];
  let next = 0;
  for (const [, key, style = ""] of format?.kind.endsWith("String")
    ? format.text.matchAll(/\{\{|\{(\w*)(:[^{}]*)?\}/g)
    : []) {
    if (key === undefined || !format) continue;
    const labelled = values.find((each) => each.kind === "AssignmentExpression" && each.children[0]?.text === key);
    const captured: Syntax = { ...format, kind: "Identifier", text: key };
    const value = /^\d*$/.test(key) ? values[key ? Number(key) : next++] : (labelled?.children.at(-1) ?? captured);
    const trait = stdType(
      analysis,
      `fmt::${FORMATS[style.at(-1) ?? ""] ?? (style.endsWith("p") ? "Pointer" : "Display")}`,
    );
    if (value)
      checks.push(
        ...traitCheck(analysis, value === captured ? format : value, typeOf(analysis, value), trait, key + style),
      );
  }
  return checks;
}

function ofTry(analysis: Analysis, node: Syntax): Check[] {
  const solver = solverOf(analysis);
  const type = solver.expanded(withoutGuesses(typeOf(analysis, node.children[0])));
  const at = node.children.at(-1) ?? node;
  const result = solver.expanded(resultAround(analysis, node) ?? { form: "unknown" });
  const isOtherKind =
    isStd(result, "Result", "Option") && result.form === "named" && !isStd(type, result.item?.name ?? "");
  const verdict: Verdict =
    isUnknown(type) || type.form !== "named"
      ? "unknown"
      : isOtherKind || !isStd(type, "Result", "Option", "Poll", "ControlFlow")
        ? "no"
        : "yes";
  const conversion =
    isStd(type, "Result") && isStd(result, "Result")
      ? stdType(analysis, "convert::From", argumentOf(type, 1))
      : undefined;
  return [
    { requirement: "bounds", demand: "Try", at, verdict, type },
    ...(conversion ? traitCheck(analysis, at, argumentOf(result, 1), conversion) : []),
  ];
}

/** A derive requires its trait of each field. An enum's `Default` does not, and another crate's derive may not. */
function ofField(analysis: Analysis, written: Syntax | undefined): Check[] {
  const owner = written && enclosing(written, "StructItem", "EnumItem");
  if (!owner) return [];
  return derivesOf(analysis, owner).flatMap((token) => {
    const path = pathEndingAt(token);
    const { items } = path.length > 1 ? followImport(analysis, path) : lookUp(analysis, token, ["trait"]);
    const own = ["fmt", "hash"].map((module) => analysis.definitions.stdItem(`${module}::${token.text}`));
    const trait = [...items, ...own].find((item) => item?.kind === "trait");
    if (!trait || (trait.name === "Default" && owner.kind === "EnumItem") || trait.name === "Error") return [];
    const isLoose = !trait.docs?.index.isStd;
    return traitCheck(analysis, written, writtenType(analysis, written), named(trait)).map((check) => ({
      ...check,
      isLoose,
    }));
  });
}

/** A value must be `Copy` if it is moved out of a reference, or is a variable that is used again after the move. */
function ofCopy(analysis: Analysis, value: Syntax): Check[] {
  const isGiven = /^(ArgList|LetDeclaration|FieldInitializer|TupleExpression)$/.test(value.parent?.kind ?? "");
  if (!isGiven) return [];
  const body = enclosing(value, "FunctionItem");
  const isUsedAgain = () =>
    resolveSegment(analysis, value).local !== undefined &&
    rootOf(value).text.slice(value.to, body?.to).split(/\W+/).includes(value.text);
  const isBorrowed = value.kind === "FieldExpression" && typeOf(analysis, value.children[0]).form === "reference";
  const isCopied =
    isBorrowed || childOf(value, "DerefOp") !== undefined || (value.kind === "Identifier" && isUsedAgain());
  return isCopied ? needs(analysis, value, "marker::Copy").map((check) => ({ ...check, isLoose: true })) : [];
}

function ofIndexing(analysis: Analysis, node: Syntax): Check[] {
  const [container, key] = partsOf(node);
  const trait = stdType(analysis, "ops::Index", typeOf(analysis, key));
  const chain = [...solverOf(analysis).derefChain(typeOf(analysis, container))];
  const checks = chain.flatMap((type) => traitCheck(analysis, node, type, trait));
  const best = checks.find(({ verdict }) => verdict !== "no") ?? checks.find(({ type }) => type?.form === "named");
  return best ? [best] : [];
}

export function traitChecks(analysis: Analysis, node: Syntax): Check[] {
  switch (node.kind) {
    case "BinaryExpression":
    case "AssignmentExpression":
      return ofOperation(analysis, node.children);
    case "UnaryExpression": {
      const [operator, value] = node.children;
      const path = { "-": "ops::Neg", "!": "ops::Not" }[operator?.text ?? ""];
      if (path) return needs(analysis, value, path);
      return [
        ...(typeOf(analysis, value).form === "named" ? needs(analysis, value, "ops::Deref") : []),
        ...ofCopy(analysis, node),
      ];
    }
    case "ForExpression":
      return needs(analysis, childAfter(node, "in"), "iter::IntoIterator");
    case "AwaitExpression":
      return needs(analysis, node.children[0], "future::IntoFuture");
    case "IndexExpression":
      return ofIndexing(analysis, node);
    case "TryExpression":
      return ofTry(analysis, node);
    case "MacroInvocation":
      return ofFormatting(analysis, node);
    case "FieldDeclaration":
      return ofField(analysis, childAfter(node, ":"));
    case "OrderedFieldDeclarationList":
      return partsOf(node).flatMap((written) => ofField(analysis, written));
    case "Identifier":
    case "FieldExpression":
      return ofCopy(analysis, node);
    default:
      return [];
  }
}
