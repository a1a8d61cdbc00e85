import type { MessageParts } from "../../model/errors.ts";
import type { Foreign } from "../rows/foreign.ts";
import { pack, unpack } from "./packing.ts";

/** Raise this whenever the layout or the builders' output changes. Older files are then rebuilt. */
export const INDEX_FORMAT = 11;

/** Means "none" in a column of rows, scopes or owners. */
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
  /** A re-export of an item that another crate documents. It aliases no row, and its page is in that crate's docs. */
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
  // These columns and `tier` are computed from the others; see ranking/columns.ts.
  ...(["baseScore", "nameBaseScore", "ordinaryNames", "intrinsicNames", "typeNames", "functions"] as const),
  // The masks parallel `functions`, which is the order in which a search reads them.
  ...(["inputMask", "outputMask", "scopeRowStart", "scopeRows"] as const),
] as const;

/** An index as flat arrays, so that loading it needs no parsing. A string is stored as its id in `text`. */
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
  /** Fallbacks that were taken, for the user to see. An index that an earlier release stored has them as text. */
  notices: (MessageParts | string)[];
  /** Failures that did not affect the index. The process that built it reports them once. */
  passingNotices?: MessageParts[];
  /** Some requests were skipped, so items inlined from other crates lack their members. */
  isDeferred?: boolean;
  /** The build fell back after a failure that may be temporary, so the next use builds the index again. */
  isProvisional: boolean;
  /** The index was converted from an earlier format, and so has no links. */
  isCarriedOver?: boolean;
  /** The glob re-exports of other crates' modules that are not expanded into rows. */
  foreignGlobs: Foreign[];
  /** The packed origins of the other crates' types and traits that signatures link to. */
  linked: string[];
  /** The libraries that define the index's items: its own, and those that it inlines from. */
  homes: string[];
  /** The number of listed rows. The rows after them are aliases, re-exports and overloads. */
  listed: number;
  /** A unique id of this build, which also names the matching word index. */
  build: string;
}

const LAYOUT = { format: INDEX_FORMAT, bytes: BYTE_COLUMNS, words: WORD_COLUMNS };

export function packColumns(header: IndexHeader, columns: Columns): Uint8Array<ArrayBuffer> {
  return pack(LAYOUT, header, columns);
}

/** In a newly built index, the doc comments follow `end`. */
export function unpackColumns(packed: Uint8Array): { header: IndexHeader; columns: Columns; end: number } {
  const { header, arrays, end } = unpack<IndexHeader, (typeof BYTE_COLUMNS)[number], (typeof WORD_COLUMNS)[number]>(
    LAYOUT,
    packed,
  );
  return { header, columns: arrays, end };
}
