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
  /** Its whole doc comment. */
  comment: string;
  /** With links. */
  signature: string;
  /**
   * For a member, the header of its impl, with links. For a type or trait, its packed origin, unless that is its path.
   * For a derive, its helper attributes. For a section of a book, the terms that it defines.
   */
  detail: string;
  features: string;
  /** Words of `ShapeWord`. */
  shape: string;
  /** Of its own deprecation, as in "since 1.2.0: use `new`". */
  note: string;
  flags: number;
  /** How much the docs refer to it. */
  mentions: number;
  parent?: Row;
  aliasOf?: Row;
  /** Equal for rows that are one item with pages at several paths. */
  identity?: unknown;
  /** Its number in the index, once the rows are in order. */
  position: number;
}

/** An impl of a trait. The copies of a blanket impl on each type are left out, and so are auto impls, but for those
 * of a crate that have conditions. */
export interface TraitImpl {
  /** With links, as `items` has. */
  header: string;
  /** One a line: associated types, and the methods of a trait that is neither std's nor this crate's. */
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

/** An index under construction; both builders fill one. */
export class IndexDraft {
  readonly rows: Row[] = [];
  readonly impls: TraitImpl[] = [];
  readonly foreignGlobs: Foreign[] = [];
  /** What the keys of links stand for, apart from those that are a packed origin. */
  readonly linkTargets = new Map<string, Row | Origin>();
  private readonly foreign = new Map<Row, Foreign>();
  /** By kind and path. One that leads to another crate has no row. */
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

  /** Takes a row as it is. */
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

  /** Without a link, its page is the one that has its `use` line. */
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

  /** Takes back the rows added since there were `length`. */
  truncate(length: number): void {
    for (const row of this.rows.splice(length)) {
      this.listed.get(row.kind)?.delete(row.path);
      this.byPage.delete(row.page);
    }
  }

  find(kind: Kind, path: string): Row | undefined {
    return this.listed.get(kind)?.get(path);
  }

  /** The item that a public path leads to. std has most of what core and alloc do, at the same path. */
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
