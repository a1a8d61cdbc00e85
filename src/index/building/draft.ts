import { firstSegment, lastSegment, parentPath, STD_CRATES } from "../../model/entry.ts";
import { KINDS, type Kind } from "../../model/kind.ts";
import { Flag, NONE } from "../format/columns.ts";
import { type Foreign, packForeign } from "../rows/foreign.ts";
import type { Origin } from "../rows/links.ts";

export interface Row {
  kind: Kind;
  path: string;
  /** Relative to the site's root. */
  page: string;
  anchor: string;
  summary: string;
  /** The item's whole doc comment. */
  comment: string;
  /** The signature, with its links. */
  signature: string;
  /**
   * For a member, the header of its impl, with links. For a type or trait, its packed origin, unless that is its path.
   * For a derive, its helper attributes. For a section of a book, the terms that it defines.
   */
  detail: string;
  features: string;
  /** A list of `ShapeWord`s. */
  shape: string;
  /** The item's own deprecation note, as in "since 1.2.0: use `new`". */
  note: string;
  flags: number;
  /** How much the docs refer to the item. */
  mentions: number;
  parent?: Row;
  aliasOf?: Row;
  /** Equal for rows that are one item with pages at several paths. */
  identity?: unknown;
  /** The row's number in the index, set once the rows are sorted. */
  position: number;
}

/**
 * An impl of a trait. The index leaves out each type's copy of a blanket impl. It also leaves out auto trait impls,
 * except a crate's conditional ones.
 */
export interface TraitImpl {
  /** The impl's header. Both this and `items` keep their links. */
  header: string;
  /** One per line: associated types, and the methods of a trait that is neither std's nor this crate's. */
  items: string;
}

export type RowFields = Pick<Row, "kind" | "path" | "page"> & Partial<Row>;

function newRow(fields: RowFields): Row {
  return {
    kind: fields.kind,
    path: fields.path,
    page: fields.page,
    anchor: fields.anchor ?? "",
    summary: fields.summary ?? "",
    comment: fields.comment ?? "",
    signature: fields.signature ?? "",
    detail: fields.detail ?? "",
    features: fields.features ?? "",
    shape: fields.shape ?? "",
    note: fields.note ?? "",
    flags: fields.flags ?? 0,
    mentions: fields.mentions ?? 0,
    parent: fields.parent,
    aliasOf: fields.aliasOf,
    identity: fields.identity,
    position: NONE,
  };
}

/** An index under construction. The JSON builder and the HTML builder each fill one. */
export class IndexDraft {
  readonly rows: Row[] = [];
  readonly impls: TraitImpl[] = [];
  readonly foreignGlobs: Foreign[] = [];
  /** Where each link key leads. A key that is itself a packed origin needs no entry. */
  readonly linkDestinations = new Map<string, Row | Origin>();
  private readonly foreign = new Map<Row, Foreign>();
  /** Re-exports, by kind and path. A re-export of another crate's item maps to `undefined`. */
  private readonly reexported = new Map<string, Row | undefined>();
  private readonly listed = new Map(KINDS.map((kind) => [kind, new Map<string, Row>()]));
  private readonly byPage = new Map<string, Row>();

  add(fields: RowFields): Row {
    const row = newRow(fields);
    const first = !row.aliasOf && row.parent && this.find(row.kind, row.path);
    if (first) Object.assign(row, { aliasOf: first, flags: row.flags | Flag.overload });
    this.restore(row);
    return row;
  }

  /** Adds a finished row, without the check for overloads that `add` makes. */
  restore(row: Row): void {
    if (!row.aliasOf) this.listed.get(row.kind)?.set(row.path, row);
    if (!row.aliasOf && !row.anchor) this.byPage.set(row.page, row);
    this.rows.push(row);
  }

  addReexport(path: string, aliasOf: Row): void {
    const foreign = this.foreign.get(aliasOf);
    if (foreign) this.addForeign({ ...foreign, path });
    else if (this.claim(aliasOf.kind, path, aliasOf))
      this.add({ kind: aliasOf.kind, path, page: "", aliasOf, flags: Flag.reexport });
  }

  /** Adds a re-export of another crate's item. If it has no link, it gets the page of the module that re-exports it. */
  addForeign(foreign: Foreign): void {
    const { kind, path, written, link } = foreign;
    if (!this.claim(kind, path)) return;
    const [page = "", anchor] = (link || `${parentPath(path).replaceAll("::", "/")}/index.html`).split("#");
    const flags = Flag.reexport | Flag.foreign;
    const row = newRow({
      kind,
      path,
      page,
      anchor,
      flags,
      summary: `Re-export of ${written}`,
      detail: packForeign(foreign),
    });
    row.aliasOf = row;
    this.rows.push(row);
    this.foreign.set(row, foreign);
  }

  addForeignGlob(glob: Foreign): void {
    if (!this.foreignGlobs.some(({ path, written }) => path === glob.path && written === glob.written))
      this.foreignGlobs.push(glob);
  }

  /** Whether this path is an item's or a re-export's. */
  has(kind: Kind, path: string): boolean {
    return this.find(kind, path) !== undefined || this.reexported.has(`${kind} ${path}`);
  }

  private claim(kind: Kind, path: string, aliasOf?: Row): boolean {
    if (this.has(kind, path)) return false;
    this.reexported.set(`${kind} ${path}`, aliasOf);
    return true;
  }

  addAlias(alias: string, row: Row): void {
    const aliasOf = row.aliasOf ?? row;
    const name = alias.replaceAll("::", " ").normalize("NFC");
    if (name === lastSegment(aliasOf.path)) return;
    const path = `${aliasOf.path.slice(0, -lastSegment(aliasOf.path).length)}${name}`;
    this.add({ kind: aliasOf.kind, path, page: "", parent: aliasOf.parent, aliasOf, flags: Flag.alias });
  }

  /** Removes every row after the first `length`. */
  truncate(length: number): void {
    for (const row of this.rows.splice(length)) {
      this.listed.get(row.kind)?.delete(row.path);
      this.byPage.delete(row.page);
    }
  }

  find(kind: Kind, path: string): Row | undefined {
    return this.listed.get(kind)?.get(path);
  }

  /**
   * The item that a public path leads to. A path in core or alloc is also tried in std, which re-exports most of them.
   */
  rowAt({ kind, path }: Pick<Row, "kind" | "path">): Row | undefined {
    const found = this.find(kind, path) ?? this.reexported.get(`${kind} ${path}`);
    const crate = firstSegment(path);
    if (found || crate === "std" || !STD_CRATES.includes(crate)) return found;
    return this.rowAt({ kind, path: `std${path.slice(crate.length)}` });
  }

  atPage(page: string): Row | undefined {
    return this.byPage.get(page);
  }
}
