import type { Foreign } from "../rows/foreign.ts";
import { pack, unpack } from "./packing.ts";

/** Raise it whenever the layout, or what the builders put in, changes. Older files are then rebuilt. */
export const INDEX_FORMAT = 10;

/** Stands for no row, scope or owner. */
export const NONE = 0xffffffff;

export const Flag = {
  deprecated: 1,
  unstable: 2,
  /** A `#[doc(alias)]` of the row in `aliasOf`. */
  alias: 4,
  /** Another path to the row in `aliasOf`, with no page of its own. */
  reexport: 8,
  /** A member whose path an earlier impl already has. */
  overload: 16,
  /** A re-export of what another crate documents. It is an alias of no row, and its page is that crate's. */
  foreign: 32,
} as const;

const BYTE_COLUMNS = ["text", "nameLetters", "kind", "flags", "weight", "tier"] as const;
const WORD_COLUMNS = [
  "textStart",
  ...(["nameText", "nameStart", "nameMask", "nameInitials", "nameRowStart", "nameRows"] as const),
  ...(["scopeParent", "scopeName"] as const),
  ...(["name", "scope", "page", "anchor", "summary", "signature", "detail", "features", "shape", "note"] as const),
  ...(["parent", "aliasOf", "canonicalRow", "childStart", "children"] as const),
  ...(["implOwner", "implHeader", "implItems"] as const),
  // These and `tier` follow from the others, as ranking/columns.ts says.
  ...(["baseScore", "nameBaseScore", "ordinaryNames", "intrinsicNames", "typeNames", "functions"] as const),
  // The masks are in the order of `functions`, in which a search goes through them.
  ...(["inputMask", "outputMask", "scopeRowStart", "scopeRows"] as const),
] as const;

/** An index as flat arrays, so that loading one is a read and no parse. Strings are numbers into `text`. */
export type Columns = Record<(typeof BYTE_COLUMNS)[number], Uint8Array> &
  Record<(typeof WORD_COLUMNS)[number], Uint32Array>;

export interface IndexHeader {
  /** The package's name. */
  crate: string;
  /** The first segment of its paths. */
  library: string;
  version: string;
  /** The public address of the site's root, ending in a slash. */
  siteUrl: string;
  builtFrom: "json" | "html" | "list";
  /** Fallbacks that were taken, for the user to see. */
  notices: string[];
  /** Failures that did the index no harm, to be said once by whoever built it. */
  passingNotices?: string[];
  /** Requests were spared, so what is inlined from other crates lacks its members. */
  isDeferred?: boolean;
  /** A fallback was taken over a failure that may pass, so the next try builds it again. */
  isProvisional: boolean;
  /** It is an earlier format's, and so has no links. */
  isCarriedOver?: boolean;
  /** The globs over other crates' modules that are not spelt out as rows. */
  foreignGlobs: Foreign[];
  /** The packed origins of the other crates' types and traits that signatures link to. */
  linked: string[];
  /** The libraries that define its items: its own, and those that it inlines from. */
  homes: string[];
  /** Rows from this one on are aliases, re-exports and overloads. */
  listed: number;
  /** Tells one build from another, and so names the word index that goes with it. */
  build: string;
}

const LAYOUT = { format: INDEX_FORMAT, bytes: BYTE_COLUMNS, words: WORD_COLUMNS };

export function packColumns(header: IndexHeader, columns: Columns): Uint8Array<ArrayBuffer> {
  return pack(LAYOUT, header, columns);
}

/** A new index has its doc comments after `end`. */
export function unpackColumns(packed: Uint8Array): { header: IndexHeader; columns: Columns; end: number } {
  const { header, arrays, end } = unpack<IndexHeader, (typeof BYTE_COLUMNS)[number], (typeof WORD_COLUMNS)[number]>(
    LAYOUT,
    packed,
  );
  return { header, columns: arrays, end };
}
