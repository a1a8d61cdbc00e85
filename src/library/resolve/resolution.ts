import type { Address } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";

/** A place in a file of Rust. */
export interface CodeLocation {
  file: string;
  line: number;
  /** The file is a read-only copy, made from rustdoc's source view or from the crate's package. */
  isRecovered: boolean;
}

/** The result of resolving a name or a position. If nothing matches, resolving throws an error with near names. */
export type Resolution =
  /** Exactly one item matches. */
  | { type: "address"; address: Address }
  /** Several items match, best first. */
  | { type: "candidates"; title: string; entries: Entry[] }
  /** Only the word is known, so search for it. */
  | { type: "search"; query: string; source: string }
  /** The project's own item, which has no page. */
  | { type: "definition"; location: CodeLocation };
