import type { Kind } from "../model/kind.ts";

/** In the order in which they are listed. */
export const CHANGE_TYPES = ["removed", "changed", "moved", "deprecated", "added"] as const;
export type ChangeType = (typeof CHANGE_TYPES)[number];

/** What code does with an item: implements it, matches it with no arm for the rest, names all its fields, or puts it after `dyn`. */
export type Role = "implements" | "matches" | "builds" | "erases";

/** The code that a change bears on. */
export interface Reach {
  /** Of the old index. */
  row: number;
  /** Its members count too. */
  hasMembers?: boolean;
  roles?: Role[];
  /** Only code that names it in this module, a row of the old index. */
  through?: number;
  /** Code that names it may well be unharmed. */
  isLoose?: boolean;
}

export interface Change {
  change: ChangeType;
  /** The old one, unless there was none. An impl's is `<Type as Trait>`, and a feature's is `crate/feature`. */
  path: string;
  kind: Kind | "impl" | "feature";
  /** Signatures; for a move, paths. */
  before?: string;
  after?: string;
  /** What the signatures do not show, or a deprecation's note. */
  note?: string;
  /** Code that compiled may no longer. */
  isBreaking: boolean;
  /** The module that it is listed under. */
  module: string;
  /** The rows whose docs show it. For an impl or a new member, these may be the owner's. */
  oldRow?: number;
  newRow?: number;
  reach?: Reach;
}
