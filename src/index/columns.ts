import { DocsError } from "../model/errors.ts";
import type { Foreign } from "./foreign.ts";

/** Raise it whenever the layout, or what the builders put in, changes. Older files are then rebuilt. */
export const INDEX_FORMAT = 4;

/** Stands for no row, scope or owner. */
export const NONE = 0xffffffff;

export const Flag = {
  deprecated: 1,
  unstable: 2,
  /** A `#[doc(alias)]` of its target. */
  alias: 4,
  /** Another path to its target, with no page of its own. */
  reexport: 8,
  /** A member whose path an earlier impl already has. */
  overload: 16,
  /** A re-export of what another crate documents. It is its own target, and its page is that crate's. */
  foreign: 32,
} as const;

const BYTE_COLUMNS = ["text", "nameLetters", "kind", "flags", "weight"] as const;
const WORD_COLUMNS = [
  "textStart",
  ...(["nameText", "nameStart", "nameMask", "nameRowStart", "nameRows", "scopeParent", "scopeName"] as const),
  ...(["name", "scope", "page", "anchor", "summary", "signature", "context", "features"] as const),
  ...(["parent", "target", "twin", "childStart", "children", "inputMask", "outputMask"] as const),
  ...(["implOwner", "implHeader", "implTrait", "implItems", "implTarget"] as const),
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
  /** The globs over other crates' modules that are not spelt out as rows. */
  foreignGlobs: Foreign[];
  /** Rows from this one on are aliases, re-exports and overloads. */
  listed: number;
}

/** The format and the header's length. */
const PREAMBLE = 8;
const align = (size: number) => Math.ceil(size / 4) * 4;

export function packColumns(header: IndexHeader, columns: Columns): Uint8Array<ArrayBuffer> {
  const arrays = [...BYTE_COLUMNS, ...WORD_COLUMNS].map((name) => columns[name]);
  const head = Buffer.from(JSON.stringify([header, arrays.map((array) => array.length)]));
  const parts = [head, ...arrays];
  const bytes = new Uint8Array(parts.reduce((size, part) => size + align(part.byteLength), PREAMBLE));
  let at = PREAMBLE;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), at);
    at += align(part.byteLength);
  }
  new Uint32Array(bytes.buffer, 0, 2).set([INDEX_FORMAT, head.length]);
  return bytes;
}

export function unpackColumns(packed: Uint8Array): { header: IndexHeader; columns: Columns } {
  const bytes = packed.byteOffset % 4 === 0 ? packed : new Uint8Array(packed);
  const [format, headLength = 0] = bytes.length < PREAMBLE ? [] : new Uint32Array(bytes.buffer, bytes.byteOffset, 2);
  if (format !== INDEX_FORMAT) throw new DocsError("damaged", "the index is of another format");
  const head = new TextDecoder().decode(bytes.subarray(PREAMBLE, PREAMBLE + headLength));
  const [header, lengths]: [IndexHeader, number[]] = JSON.parse(head);
  let at = bytes.byteOffset + PREAMBLE + align(headLength);
  const arrays = [...BYTE_COLUMNS, ...WORD_COLUMNS].map((name, position) => {
    const length = lengths[position];
    const array =
      position < BYTE_COLUMNS.length
        ? new Uint8Array(bytes.buffer, at, length)
        : new Uint32Array(bytes.buffer, at, length);
    at += align(array.byteLength);
    return [name, array];
  });
  return { header, columns: Object.fromEntries(arrays) };
}
