import { lastSegment } from "../model/entry.ts";
import type { Kind } from "../model/kind.ts";
import { Flag } from "./columns.ts";

export interface Row {
  kind: Kind;
  path: string;
  /** Relative to the site's root. */
  page: string;
  anchor: string;
  summary: string;
  signature: string;
  /**
   * For a member, the header of its impl. For a type alias, the path of the type that it names. For a derive, its helper
   * attributes. For a section of a book, the terms that it defines.
   */
  context: string;
  features: string;
  flags: number;
  /** How much the docs refer to it. */
  mentions: number;
  parent?: Row;
  target?: Row;
  /** Equal for rows that are one item with pages at several paths. */
  identity?: unknown;
}

/** An impl of a trait. Auto impls, and the copies of a blanket impl on each type, are left out. */
export interface TraitImpl {
  /** The type that it is for, if that has a page here. */
  owner?: Row;
  header: string;
  trait: string;
  /** One a line: associated types, and the methods of a trait that is neither std's nor this crate's. */
  items: string;
  /** The path of `Deref::Target`. */
  target: string;
}

export type RowFacts = Pick<Row, "kind" | "path" | "page"> & Partial<Row>;

/** An index under construction; both builders fill one. */
export class IndexDraft {
  readonly rows: Row[] = [];
  readonly impls: TraitImpl[] = [];
  private readonly listed = new Map<string, Row>();
  private readonly byPage = new Map<string, Row>();

  add(facts: RowFacts): Row {
    const row: Row = {
      kind: facts.kind,
      path: facts.path,
      page: facts.page,
      anchor: facts.anchor ?? "",
      summary: facts.summary ?? "",
      signature: facts.signature ?? "",
      context: facts.context ?? "",
      features: facts.features ?? "",
      flags: facts.flags ?? 0,
      mentions: facts.mentions ?? 0,
      parent: facts.parent,
      target: facts.target,
      identity: facts.identity,
    };
    if (!row.target) {
      const key = `${row.kind} ${row.path}`;
      const first = this.listed.get(key);
      if (first && row.parent) Object.assign(row, { target: first, flags: row.flags | Flag.overload });
      else this.listed.set(key, row);
      if (!row.anchor) this.byPage.set(row.page, row);
    }
    this.rows.push(row);
    return row;
  }

  addReexport(path: string, target: Row): void {
    if (!this.find(target.kind, path)) this.add({ kind: target.kind, path, page: "", target, flags: Flag.reexport });
  }

  addAlias(alias: string, row: Row): void {
    const target = row.target ?? row;
    const name = alias.replaceAll("::", " ");
    if (name === lastSegment(target.path)) return;
    const path = `${target.path.slice(0, -lastSegment(target.path).length)}${name}`;
    this.add({ kind: target.kind, path, page: "", parent: target.parent, target, flags: Flag.alias });
  }

  /** Takes back the rows added since there were `length`. */
  truncate(length: number): void {
    for (const row of this.rows.splice(length)) {
      this.listed.delete(`${row.kind} ${row.path}`);
      this.byPage.delete(row.page);
    }
  }

  find(kind: Kind, path: string): Row | undefined {
    return this.listed.get(`${kind} ${path}`);
  }

  atPage(page: string): Row | undefined {
    return this.byPage.get(page);
  }
}
