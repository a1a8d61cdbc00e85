// What decides how an item may be built, matched or implemented, and that its signature does not say.

import type { DocIndex } from "./doc-index.ts";

/** The stable auto traits. The others come and go with the compiler's release. */
export const AUTO_TRAITS = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"] as const;

/** The traits that a type has unless its docs say otherwise. */
export const IMPLIED_TRAITS: readonly string[] = [...AUTO_TRAITS, "Sized"];

export type ShapeWord =
  | "non_exhaustive"
  /** It has fields or variants that are private or hidden. */
  | "hidden_parts"
  /** A member of a trait, with no default. */
  | "required"
  /** In the JSON, it has a `doc(cfg)` of its own. A plain `cfg` need not show on its page. */
  | "stated_gate"
  /** It has that and no `cfg`, so the real gate is on something around it, and may have been there unsaid. */
  | "said_gate_only"
  /** Whether a trait is dyn compatible. Old pages say neither. */
  | "dyn"
  | "!dyn"
  /** One of the implied traits that a type lacks. */
  | `!${string}`;

export function packShape(...words: (string | false | undefined)[]): string {
  return words.reduce<string>((shape, word) => (word ? (shape ? `${shape} ${word}` : word) : shape), "");
}

export function hasShape(index: DocIndex, row: number, word: ShapeWord): boolean {
  return index.text(index.columns.shape[row]).split(" ").includes(word);
}

export function isAutoTrait(name: string): boolean {
  return AUTO_TRAITS.some((each) => each === name);
}
