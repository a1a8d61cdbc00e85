import type { Kind } from "../model/kind.ts";
import type { Requirement, Role } from "../model/usage.ts";
import type { Declaration } from "../types/declaration.ts";

/** In the order in which they are listed. */
export const CHANGE_TYPES = ["removed", "changed", "moved", "deprecated", "added"] as const;
export type ChangeType = (typeof CHANGE_TYPES)[number];

/** Some code that a change harms. */
export interface Harm {
  /** Without one, any code that names the item. */
  role?: Role;
  /** What becomes of such code, or the requirements on it that decide. */
  outcome: "breaks" | "may-break" | Requirement[];
}

/** The code that a change bears on. */
export interface Impact {
  /** Of the old index. */
  row: number;
  /** Only code that names it in this module, a row of the old index. */
  through?: number;
  /** The name of a member that an impl must now have. */
  required?: string;
  harms: Harm[];
}

/** One way in which an item differs. It breaks some code if it has harms. */
export interface Finding {
  note?: string;
  harms: Harm[];
}

export interface Change {
  change: ChangeType;
  /** The old one, unless there was none. An impl's is `<Type as Trait>`, and a feature's or dependency's `crate/name`. */
  path: string;
  kind: Kind | "impl" | "feature" | "dependency";
  /** Signatures; for a move, paths. */
  before?: string;
  after?: string;
  /** What the signatures do not show, or a deprecation's note. */
  note?: string;
  /** Code that compiled may no longer, or may mean something else. */
  isBreaking: boolean;
  /** The module that it is listed under. */
  module: string;
  /** The rows whose docs show it. For an impl or a new member, these may be the owner's. */
  oldRow?: number;
  newRow?: number;
  impacts?: Impact[];
  /** Of an impl that no longer applies as it did: its trait's name, and its header if the docs have one. */
  lost?: { trait: string; header?: Declaration };
  /** It is still in the crate's code, though not in its docs. */
  isUndocumented?: boolean;
  /** What may take the place of what is removed, the likeliest first. */
  successors?: { path: string; row: number }[];
  /** Neither a deprecation note nor the changelog names them. */
  isGuessed?: boolean;
}
