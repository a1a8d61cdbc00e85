// For "X to Y": the conversions that no function of X or Y declares, since an impl or the language provides them.

import type { RowRef } from "../../index/doc-index.ts";
import type { Kind } from "../../model/kind.ts";
import { type Item, primitiveItem } from "../../types/item.ts";
import { plainText, printed } from "../../types/print.ts";
import type { Solver } from "../../types/solver.ts";
import { isStd, itemOf, named, OPEN, referenceTo, type Type } from "../../types/type.ts";

/** `ref` is what to call or to implement, and `reason` is a sentence that says why it converts. */
export interface TraitConversion {
  ref: RowRef;
  reason: string;
}

type Found = TraitConversion | false | undefined;

const INTEGER = /^[iu](8|16|32|64|128|size)$/;
const FLOAT = /^f(32|64)$/;
/** "int to float" names twelve pairs of types. A project with many namesakes could name far more. */
const MOST_PAIRS = 12;

const textOf = (type: Type) => plainText(printed(type));
const primitiveName = (type: Type) => (itemOf(type)?.kind === "primitive" ? (itemOf(type)?.name ?? "") : "");

/** A keyword or a macro of std. */
function builtIn({ definitions }: Solver, kind: Kind, name: string, reason: string): Found {
  const index = [...definitions.indexes].find(({ isStd }) => isStd);
  const row = index?.rowsNamed(name).find((each) => index.kind(each) === kind);
  return index && row !== undefined && { ref: { index, row }, reason };
}

const cast = (solver: Solver, reason: string) => builtIn(solver, "keyword", "as", reason);

function isCast(from: string, to: string): boolean {
  const isFromNumber = INTEGER.test(from) || FLOAT.test(from);
  if (INTEGER.test(to)) return isFromNumber || from === "bool" || from === "char";
  return FLOAT.test(to) ? isFromNumber : to === "char" && from === "u8";
}

/** One side is the user's own type, so the answer is the trait to implement. */
function forOwnType(solver: Solver, from: Type, to: Type): Found[] {
  const path = isStd(to, "String") ? "fmt::Display" : isStd(from, "str", "String") ? "str::FromStr" : "convert::From";
  const ref = solver.definitions.stdItem(path)?.docs;
  return [
    ref && { ref, reason: "Implement it for your type." },
    INTEGER.test(primitiveName(to)) && cast(solver, "Casts an enum without fields to an integer."),
  ];
}

function between(solver: Solver, from: Type, to: Type): Found[] {
  if (from === OPEN || to === OPEN) return forOwnType(solver, from, to);
  const { definitions } = solver;
  /** The method `name`, if `type` implements the trait. It is the trait's own, unless `owner` is given. */
  const ifImplemented = (type: Type, path: string, args: Type[], name: string, owner?: Item): Found => {
    const trait = definitions.stdItem(path);
    if (!trait || solver.holds(type, named(trait, args)) !== "yes") return undefined;
    const ref = definitions.membersOf(owner ?? trait, name)[0]?.docs;
    const shown = named(trait, args.includes(OPEN) ? [] : args);
    return ref && { ref, reason: `${textOf(type)} implements ${textOf(shown)}.` };
  };
  const inputs =
    isStd(from, "str", "slice") || from.form === "traits" ? [referenceTo(from)] : [from, referenceTo(from)];
  const fromAnyInput = (path: string, name: string) =>
    inputs.map((input) => ifImplemented(to, path, [input], name)).find(Boolean);
  const intoIterator = ifImplemented(from, "iter::IntoIterator", [], "into_iter");
  const iterator = definitions.stdItem("iter::Iterator");
  const [source, result] = [primitiveName(from), primitiveName(to)];
  const display = isStd(to, "String") && ifImplemented(from, "fmt::Display", [], "fmt");
  return [
    display && builtIn(solver, "macro", "format", display.reason),
    isStd(to, "String")
      ? ifImplemented(from, "string::ToString", [], "to_string")
      : isStd(from, "str", "String") && ifImplemented(to, "str::FromStr", [], "parse", primitiveItem("str")),
    fromAnyInput("convert::From", "from") ?? fromAnyInput("convert::TryFrom", "try_from"),
    to.form === "traits" && to.traits[0]?.item === iterator && intoIterator,
    // `Option` and `Result` collect only from others of their own kind.
    intoIterator &&
      !isStd(to, "Option", "Result") &&
      ifImplemented(to, "iter::FromIterator", [OPEN], "collect", iterator),
    isCast(source, result) && cast(solver, `Casts ${source} to ${result}.`),
  ];
}

/** Each way at most once, with the first pair of types that it converts. */
export function traitConversions(solver: Solver, from: Type[], to: Type[]): TraitConversion[] {
  const pairs = from.flatMap((source) => to.map((result) => [source, result] as const)).slice(0, MOST_PAIRS);
  const found = pairs
    .filter(([source, result]) => !itemOf(source) || itemOf(source) !== itemOf(result))
    .flatMap(([source, result]) => between(solver, source, result).flatMap((each) => each || []));
  return found.filter(({ ref }, at) => found.findIndex((other) => other.ref.row === ref.row) === at);
}
