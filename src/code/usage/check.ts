import type { Requirement } from "../../model/usage.ts";
import { plainText, printed } from "../../types/print.ts";
import { contains, itemOf, mapParts, type Named, type Type, UNKNOWN, type Verdict } from "../../types/type.ts";
import type { Analysis } from "../analysis.ts";
import { solverOf } from "../inference/impls.ts";
import type { Syntax } from "../syntax.ts";

/** One thing that the compiler demands of the code, and whether that is met. */
export interface Check {
  requirement: Requirement;
  /**
   * Tells apart checks with the same requirement and node. It is the same across releases unless the demand changes.
   */
  demand: string;
  /** Where the compiler would report it. */
  at: Syntax;
  verdict: Verdict;
  /** The type of the checked value, and the trait or type that the value must have. */
  type?: Type;
  wanted?: Type;
  /** The compiler may not actually make this demand. */
  isLoose?: boolean;
}

export const textOf = (type: Type | undefined) => (type ? plainText(printed(type)) : "");

/** Whether the type is that of a number literal with no suffix, which later code may make any number type. */
export function isBareNumber(type: Type): boolean {
  return type.isGuess === true && /^(i32|f64)$/.test(itemOf(type)?.name ?? "");
}

/** Replaces guessed types with `UNKNOWN`, since no verdict may depend on a guess. */
export function withoutGuesses(type: Type): Type {
  if (!contains(type, ({ isGuess }) => isGuess === true)) return type;
  return type.isGuess ? UNKNOWN : mapParts(type, withoutGuesses);
}

/** Checks that a type implements a trait. Returns no check if `wanted` is unknown. */
export function traitCheck(analysis: Analysis, at: Syntax, guess: Type, wanted: Type, demand?: string): Check[] {
  if (wanted.form !== "named") return [];
  const [type, trait] = [withoutGuesses(guess), withoutGuesses(wanted) as Named];
  const verdict = solverOf(analysis).holds(type, trait);
  return [{ requirement: "bounds", demand: demand ?? trait.name, at, verdict, type, wanted: trait }];
}
