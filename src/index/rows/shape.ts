// An item's shape: words for the properties, absent from its signature, that limit how code may use or implement it.

import { printable } from "../../model/text.ts";
import type { DocIndex } from "../doc-index.ts";

/** The stable auto traits. The others come and go with the compiler's release. */
const AUTO_TRAITS = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"] as const;

/** The traits that a type has unless its docs say otherwise. */
export const IMPLIED_TRAITS: readonly string[] = [...AUTO_TRAITS, "Sized"];

export type ShapeWord =
  | "non_exhaustive"
  /** It has fields or variants that are private or hidden. */
  | "hidden_parts"
  /** A member of a trait, with no default. */
  | "required"
  /** In the JSON, the item has its own `doc(cfg)`. A plain `cfg` may not show on its page. */
  | "stated_gate"
  /** Has `doc(cfg)` but no `cfg`: the gate is on a parent, and may not be new. */
  | "said_gate_only"
  /** Whether a trait is dyn compatible. Old pages say neither. */
  | "dyn"
  | "!dyn"
  /** A unit or tuple struct or variant. One with braces has neither word. */
  | "unit"
  | "tuple"
  /** An enum whose docs show its explicit discriminants. Old pages show none. */
  | "discriminants"
  /** A type whose `PartialOrd` is derived. */
  | "derived_order"
  /** A static in an `extern` block that is unsafe to read. Only the JSON says so in every release. */
  | "unsafe"
  /** One of the implied traits that a type lacks. */
  | `!${string}`;

/** The keys of `key=value` words: a field's or variant's position, a `repr`, an exported name, a target feature. */
export type ShapeKey = "at" | "repr" | "export" | "enables";

export function shapeWords(key: ShapeKey, values: (string | number)[]): string {
  return values.map((value) => `${key}=${printable(String(value)).replace(/\s/g, "")}`).join(" ");
}

export function shapeValues(index: DocIndex, row: number, key: ShapeKey): string[] {
  const words = index.text(index.columns.shape[row]).split(" ");
  return words.flatMap((word) => (word.startsWith(`${key}=`) ? word.slice(key.length + 1) : []));
}

/** Reads shape words from attributes, written either as in code or as the debug text that some JSON formats have. */
export function attributeShape(attributes: string, name: string): string {
  const listed = [...attributes.matchAll(/#\[repr\((.*?)\)\]/g)].flatMap(([, list = ""]) => list.split(","));
  const reprs = listed.map((each) => each.trim().replace(/^packed$/, "packed(1)")).filter((each) => each !== "Rust");
  const exported =
    /export_?name[^"\]]*"([^"]*)"/i.exec(attributes)?.[1] ?? (/\bno_?mangle\b/i.test(attributes) && name);
  const enabled = /target_?feature\((?:enable|\[)[^\]]*/gi;
  const features = (attributes.match(enabled)?.join() ?? "").match(/(?<=[",])[\w.-]+(?=[",])/g) ?? [];
  return packShape(
    shapeWords("repr", attributes.includes("attr = Repr") ? ["?"] : reprs.sort()),
    shapeWords("export", exported ? [exported] : []),
    shapeWords("enables", features),
  );
}

export function packShape(...words: (string | false | undefined)[]): string {
  return words.reduce<string>((shape, word) => (word ? (shape ? `${shape} ${word}` : word) : shape), "");
}

export function hasShape(index: DocIndex, row: number, word: ShapeWord): boolean {
  return index.text(index.columns.shape[row]).split(" ").includes(word);
}

export function isAutoTrait(name: string): boolean {
  return AUTO_TRAITS.some((each) => each === name);
}
