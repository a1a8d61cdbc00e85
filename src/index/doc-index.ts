import { withFragment } from "../model/address.ts";
import { type Entry, parseGate } from "../model/entry.ts";
import type { MessageParts } from "../model/errors.ts";
import { fileOfItem, KINDS, type Kind } from "../model/kind.ts";
import { type Columns, Flag, type IndexHeader, NONE, unpackColumns } from "./format/columns.ts";
import { withoutLinks } from "./rows/links.ts";

/** One row of one index. */
export interface RowRef {
  index: DocIndex;
  row: number;
}

/** An index to search, with the project's name for its crate. */
export interface Searchable {
  index: DocIndex;
  /** What the project calls the crate, if it renames it. */
  alias?: string;
}

/** A crate's entries, read in place from their packed form. A row is a number; strings are decoded when asked for. */
export class DocIndex {
  readonly header: IndexHeader;
  readonly columns: Columns;
  readonly byteLength: number;
  private readonly textBytes: Buffer;

  constructor(readonly packed: Uint8Array) {
    ({ header: this.header, columns: this.columns } = unpackColumns(packed));
    this.byteLength = packed.byteLength;
    const { text } = this.columns;
    this.textBytes = Buffer.from(text.buffer, text.byteOffset, text.length);
  }

  get isStd(): boolean {
    return this.header.library === "std";
  }

  get notices(): MessageParts[] {
    return this.header.notices.map((notice) => (typeof notice === "string" ? { cause: notice } : notice));
  }

  text(id: number | undefined): string {
    const { textStart } = this.columns;
    return id === undefined ? "" : this.textBytes.toString("utf8", textStart[id], textStart[id + 1]);
  }

  nameText(name: number | undefined): string {
    return this.text(this.columns.nameText[name ?? NONE]);
  }

  name(row: number): string {
    return this.nameText(this.columns.name[row]);
  }

  kind(row: number): Kind {
    return KINDS[this.columns.kind[row] ?? 0] ?? "mod";
  }

  hasFlag(row: number, flags: number): boolean {
    return ((this.columns.flags[row] ?? 0) & flags) !== 0;
  }

  signature(row: number): string {
    return withoutLinks(this.linkedSignature(row));
  }

  /** False for a row that is known only from `all.html`. */
  hasSignature(row: number): boolean {
    const { signature, textStart } = this.columns;
    const id = signature[row] ?? 0;
    return textStart[id] !== textStart[id + 1];
  }

  linkedSignature(row: number): string {
    return this.text(this.columns.signature[row]);
  }

  detail(row: number): string {
    return withoutLinks(this.linkedDetail(row));
  }

  linkedDetail(row: number): string {
    return this.text(this.columns.detail[row]);
  }

  page(row: number): string {
    const stored = this.text(this.columns.page[row]);
    return /^[a-z]+$/.test(stored) ? fileOfItem(this.path(row), stored) : stored;
  }

  weight(row: number): number {
    return this.columns.weight[row] ?? 0;
  }

  parent(row: number): number | undefined {
    const parent = this.columns.parent[row];
    return parent === NONE ? undefined : parent;
  }

  /** The listed row that an alias, a re-export or an overload refers to. A listed row returns itself. */
  aliasOf(row: number): number {
    return this.columns.aliasOf[row] ?? row;
  }

  /** The row with the item's best path. All the rows of one item return the same row. */
  canonicalRow(row: number): number {
    return this.columns.canonicalRow[row] ?? row;
  }

  children(row: number): Uint32Array {
    const { children, childStart } = this.columns;
    return children.subarray(childStart[row], childStart[row + 1]);
  }

  segments(row: number): string[] {
    const { scope, scopeName, scopeParent } = this.columns;
    const segments = [this.name(row)];
    for (let at = scope[row] ?? NONE; at !== NONE; at = scopeParent[at] ?? NONE) {
      segments.push(this.nameText(scopeName[at]));
    }
    return segments.reverse();
  }

  path(row: number): string {
    return this.segments(row).join("::");
  }

  /** The listed rows of one kind. They are contiguous, since listed rows are sorted by kind. */
  rowsOfKind(kind: Kind): number[] {
    const kinds = this.columns.kind.subarray(0, this.header.listed);
    const first = kinds.indexOf(KINDS.indexOf(kind));
    const length = first < 0 ? 0 : kinds.lastIndexOf(KINDS.indexOf(kind)) + 1 - first;
    return Array.from({ length }, (_, at) => first + at);
  }

  rowsOfName(name: number): Uint32Array {
    const { nameRows, nameRowStart } = this.columns;
    return nameRows.subarray(nameRowStart[name], nameRowStart[name + 1]);
  }

  /** The rows with exactly this last segment, except doc aliases and re-exports that another crate documents. */
  rowsNamed(text: string): number[] {
    return this.everyRowNamed(text).filter((row) => !this.hasFlag(row, Flag.alias | Flag.foreign));
  }

  everyRowNamed(name: string): number[] {
    // rustc normalises names to NFC, however their accents were typed.
    const text = name.normalize("NFC");
    let low = 0;
    let high = this.columns.nameText.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.nameText(middle) < text) low = middle + 1;
      else high = middle;
    }
    if (low === this.columns.nameText.length || this.nameText(low) !== text) return [];
    return [...this.rowsOfName(low)];
  }

  entry(anyRow: number): Entry {
    const row = this.hasFlag(anyRow, Flag.overload) ? anyRow : this.aliasOf(anyRow);
    const { anchor, summary, features } = this.columns;
    const page = this.page(row);
    const entry: Entry = {
      path: this.path(row),
      kind: this.kind(row),
      url: withFragment(/^https?:/.test(page) ? page : this.header.siteUrl + page, this.text(anchor[row])),
      summary: this.text(summary[row]),
      signature: this.signature(row) || undefined,
      crate: this.header.crate,
      version: this.header.version,
    };
    if (this.hasFlag(row, Flag.deprecated)) entry.deprecated = true;
    if (this.hasFlag(row, Flag.unstable)) entry.unstable = true;
    if (entry.kind === "chapter") entry.number = this.text(this.columns.note[row]) || undefined;
    const gate = parseGate(this.text(features[row]));
    if (gate.length > 0) entry.features = gate;
    return entry;
  }
}
