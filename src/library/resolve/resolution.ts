import type { Address } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";

/** A place in a file of Rust. */
export interface CodeLocation {
  file: string;
  line: number;
  /** It is a read-only copy, made from rustdoc's view of the code. */
  isRecovered: boolean;
}

/** What a name or a place comes to. Where it comes to nothing, resolving fails with one line and near names. */
export type Resolution =
  /** The evidence names one item. */
  | { type: "address"; address: Address }
  /** It names several, best first. */
  | { type: "candidates"; title: string; entries: Entry[] }
  /** Only a word is known. */
  | { type: "search"; query: string; source: string }
  /** The project's own item, which has no page. */
  | { type: "definition"; location: CodeLocation };
