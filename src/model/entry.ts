import type { Kind } from "./kind.ts";

/** Cargo features that an item needs: every group, and any one feature within a group. */
export type FeatureGate = string[][];

export function formatGate(gate: FeatureGate): string {
  return gate.map((group) => group.join("|")).join(",");
}

export function parseGate(text: string): FeatureGate {
  return text === "" ? [] : text.split(",").map((group) => group.split("|"));
}

/** One documented item or member, as every front end sees it. */
export interface Entry {
  path: string;
  kind: Kind;
  url: string;
  summary: string;
  signature?: string;
  crate: string;
  version: string;
  deprecated?: true;
  unstable?: true;
  features?: FeatureGate;
  /** A chapter's number, such as `4.1.`. */
  number?: string;
  /** The heading in the item's docs that a search matched. `url` then leads to it. */
  section?: string;
}

export const STD_CRATES: readonly string[] = ["std", "core", "alloc"];

export function lastSegment(path: string): string {
  const split = path.lastIndexOf("::");
  return split < 0 ? path : path.slice(split + 2);
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("::")));
}

export function firstSegment(path: string): string {
  const split = path.indexOf("::");
  return split < 0 ? path : path.slice(0, split);
}

/** Crate names are the same whatever their case and whichever of `-` and `_` they use. */
export function crateKey(name: string): string {
  return name.toLowerCase().replaceAll("-", "_");
}
