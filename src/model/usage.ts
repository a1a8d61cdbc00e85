// The terms shared by `compare/`, which says what a change harms, and `code/usage/`, which says what code does.

/** What code does with an item that it names. */
export type Role =
  | "imports"
  /** Names the item anywhere but in a `use`. */
  | "names"
  | "calls"
  /** Takes a function as a value. */
  | "refers"
  /** `impl Trait for …` */
  | "implements"
  /** Writes a trait's member in an impl. */
  | "defines"
  /** Matches on an enum with no catch-all arm. */
  | "matches"
  /** Writes a value or a pattern that must list every field, since it has no `..`. */
  | "builds"
  /** Writes a struct expression. Even `S { a, ..base }` needs every field to be visible. */
  | "makes"
  /** Writes a struct or variant with no braces: `Unit` or `Tuple(a)`. */
  | "constructs"
  /** `dyn Trait` */
  | "erases"
  /** Casts an enum with `as`. */
  | "casts";

/** Something that the compiler checks where an item is named. For a method, `input 0` is the receiver. */
export type Requirement =
  "member" | "arity" | `input ${number}` | "type arguments" | "bounds" | "result" | "unsafe" | "const" | "feature";

export type LineVerdict = "breaks" | "may-break" | "compiles";

export function worstOf(verdicts: LineVerdict[]): LineVerdict {
  return verdicts.includes("breaks") ? "breaks" : verdicts.includes("may-break") ? "may-break" : "compiles";
}
