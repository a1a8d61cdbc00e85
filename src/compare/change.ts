import type { Kind } from "../model/kind.ts";
import type { Requirement, Role } from "../model/usage.ts";
import type { Declaration } from "../types/declaration.ts";

/** In the order in which they are listed. */
export const CHANGE_TYPES = ["removed", "changed", "moved", "deprecated", "added"] as const;
export type ChangeType = (typeof CHANGE_TYPES)[number];

/** One kind of use that a change may break. */
export interface Harm {
  /** If absent, any code that names the item is affected. */
  role?: Role;
  /** The verdict on such code, or the requirements to check again to reach a verdict. */
  outcome: "breaks" | "may-break" | Requirement[];
}

/** The code that a change affects. */
export interface Impact {
  /** The item's row in the old index. */
  row: number;
  /** Limits the impact to code that names the item through this module, a row of the old index. */
  through?: number;
  /** The name of a member that an impl must now have. */
  required?: string;
  harms: Harm[];
}

/** One way in which an item differs. It is a breaking change if `harms` is not empty. */
export interface Finding {
  note?: string;
  /** The type now has hidden variants or private fields. */
  hidesMembers?: boolean;
  harms: Harm[];
}

export interface Change {
  change: ChangeType;
  /**
   * The old path, or the new one for an addition. `<Type as Trait>` for an impl; `crate/name` for a feature or
   * dependency.
   */
  path: string;
  kind: Kind | "impl" | "feature" | "dependency";
  /** The old and new signatures, or for a move the old and new paths. */
  before?: string;
  after?: string;
  /** What the signatures do not show, or a deprecation's note. */
  note?: string;
  /** Code that compiled before may now fail to compile, or behave differently. */
  isBreaking: boolean;
  /** The module that it is listed under. */
  module: string;
  /** The rows whose docs show the change. For an impl or a new member, these may be the owner's rows. */
  oldRow?: number;
  newRow?: number;
  impacts?: Impact[];
  /** For an impl that no longer applies as it did: its trait's name, and its header if the docs have one. */
  lost?: { trait: string; header?: Declaration };
  /** The item is still in the crate's code, but no longer in its docs. */
  isUndocumented?: boolean;
  /** The possible replacements for a removed item, likeliest first. */
  successors?: { path: string; row: number }[];
  /** The successors are guesses: neither a deprecation note nor the changelog names them. */
  isGuessed?: boolean;
  /** The note says only that the type now has hidden variants or private fields. */
  onlyHidesMembers?: boolean;
  /** For a Cargo feature: the crate's other features that it no longer enables. */
  lostFeatures?: string[];
}
