import type { FeatureGate } from "../../model/entry.ts";
import type { Prose } from "../prose/reduce.ts";
import type { Span } from "../span.ts";

export interface TitlePart {
  type: "title";
  title: Span;
  note: Span;
  codeUrl?: string;
}

export interface DeclarationPart {
  type: "declaration";
  code: Span;
  notable?: Span;
}

/** The header of an impl or a member. */
export interface DefinitionPart {
  type: "definition";
  anchor: string;
  /** Left out for an impl. */
  member?: { name: string; level: number; isOfTraitImpl: boolean };
  code: Span;
  note: Span;
  notable?: Span;
  codeUrl?: string;
  /** For an impl of an auto trait: the types that it covers, from rustdoc's `data-aliases`. */
  aliases?: string;
}

export interface ProsePart {
  type: "docs" | "notice" | "scraped" | "text";
  prose: Prose;
  /** The first paragraph, as plain text. */
  summary?: string;
  /** The features that a notice asks for. */
  gate?: FeatureGate;
  mark?: "deprecated" | "unstable";
}

export interface ItemRow {
  name: Span;
  badges: Prose[];
  summary?: Prose;
}

/** A rustdoc page is read as a flat list of parts. The parts after a definition belong to it. */
export type Part =
  | TitlePart
  | DeclarationPart
  | DefinitionPart
  | ProsePart
  | { type: "section"; id: string; title: Span }
  | { type: "label"; title: Span }
  | { type: "items"; rows: ItemRow[] }
  | { type: "anchor"; id: string };

export function proseOf(part: Part): Prose[] {
  if (part.type === "items")
    return part.rows.flatMap(({ badges, summary }) => (summary ? [...badges, summary] : badges));
  return "prose" in part ? [part.prose] : [];
}
