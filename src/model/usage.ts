// The words in which a change and the code that it touches meet.

/** What code does with an item that it names. */
export type Role =
  | "imports"
  /** Anything but that. */
  | "names"
  | "calls"
  /** Takes a function as a value. */
  | "refers"
  /** Has the trait in an impl's header. */
  | "implements"
  /** Writes a trait's member in an impl. */
  | "defines"
  /** Matches an enum with no arm for the rest. */
  | "matches"
  /** Makes a value or a pattern that must name every field. */
  | "builds"
  /** Makes a value with braces, which takes the right to name every field even where a base gives the rest. */
  | "makes"
  /** Writes a struct or variant with no braces. */
  | "constructs"
  /** Puts a trait after `dyn`. */
  | "erases"
  /** Casts an enum with `as`. */
  | "casts";

/** Something that the compiler checks where an item is named. Inputs count from the receiver, if there is one. */
export type Requirement =
  "member" | "arity" | `input ${number}` | "type arguments" | "bounds" | "result" | "unsafe" | "const" | "feature";

export type LineVerdict = "breaks" | "may-break" | "compiles";

export function worstOf(verdicts: LineVerdict[]): LineVerdict {
  return verdicts.includes("breaks") ? "breaks" : verdicts.includes("may-break") ? "may-break" : "compiles";
}
