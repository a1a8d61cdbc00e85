import type { Requirement } from "../../model/usage.ts";
import { plainText, printed } from "../../types/print.ts";
import { contains, itemOf, mapParts, type Named, type Type, UNKNOWN, type Verdict } from "../../types/type.ts";
import type { Analysis } from "../analysis.ts";
import { solverOf } from "../inference/impls.ts";
import type { Syntax } from "../syntax.ts";

/** One thing that the compiler demands of the code, and whether that is met. */
export interface Check {
  requirement: Requirement;
  /** Tells it from others of its requirement at its place. It stays the same for as long as what is demanded does. */
  demand: string;
  /** Where the compiler would report it. */
  at: Syntax;
  verdict: Verdict;
  /** The type of the value that it is about, and the trait or type that is wanted of that. */
  type?: Type;
  wanted?: Type;
  /** The compiler may not demand it after all. */
  isLoose?: boolean;
}

export const textOf = (type: Type | undefined) => (type ? plainText(printed(type)) : "");

/** A number with no suffix, which later code may make any kind of number. */
export function isBareNumber(type: Type): boolean {
  return type.isGuess === true && /^(i32|f64)$/.test(itemOf(type)?.name ?? "");
}

/** No verdict may rest on a guess. */
export function withoutGuesses(type: Type): Type {
  if (!contains(type, ({ isGuess }) => isGuess === true)) return type;
  return type.isGuess ? UNKNOWN : mapParts(type, withoutGuesses);
}

/** That a type has a trait. Nothing if that is no trait whose docs are at hand. */
export function traitCheck(analysis: Analysis, at: Syntax, guess: Type, wanted: Type, demand?: string): Check[] {
  if (wanted.form !== "named") return [];
  const [type, trait] = [withoutGuesses(guess), withoutGuesses(wanted) as Named];
  const verdict = solverOf(analysis).holds(type, trait);
  return [{ requirement: "bounds", demand: demand ?? trait.name, at, verdict, type, wanted: trait }];
}
