// One release's public items, by every path that imports them.

import type { DocIndex } from "../index/doc-index.ts";
import { Flag, NONE } from "../index/format/columns.ts";
import { hasShape } from "../index/rows/shape.ts";
import { lastSegment, parentPath } from "../model/entry.ts";
import { type Kind, namesakeKinds } from "../model/kind.ts";
import { addTo, memoized } from "../model/maps.ts";
import { declarationAt } from "../types/declaration.ts";
import { itemOf, UNKNOWN } from "../types/type.ts";

export class Api {
  /**
   * Maps each item to the rows of all its paths, canonical row first. Includes a member only if a module re-exports it.
   */
  readonly items = new Map<number, number[]>();
  private readonly byPath = new Map<string, number[]>();
  private readonly byName = new Map<string, number[]>();

  private readonly scopePath: (scope: number) => string = memoized((scope) => {
    const { scopeName, scopeParent } = this.index.columns;
    const outer = scopeParent[scope] ?? NONE;
    return `${outer === NONE ? "" : this.scopePath(outer)}${this.index.nameText(scopeName[scope])}::`;
  });

  readonly path = memoized((row: number) => {
    const scope = this.index.columns.scope[row] ?? NONE;
    return (scope === NONE ? "" : this.scopePath(scope)) + this.index.name(row);
  });

  /** A row's path with `crate` as its first segment, since a library may be renamed between releases. */
  readonly localPath = memoized((row: number) => this.path(row).replace(/^[^:]+/, "crate"));

  constructor(readonly index: DocIndex) {
    for (let row = 0; row < index.columns.kind.length; row++) {
      if (index.parent(row) !== undefined || index.hasFlag(row, Flag.alias)) continue;
      const item = index.canonicalRow(row);
      if (!this.items.has(item)) this.items.set(item, [item]);
      if (row !== item) addTo(this.items, item, row);
      addTo(this.byPath, this.localPath(row), row);
      addTo(this.byName, index.name(row), row);
    }
  }

  isForeign(row: number): boolean {
    return this.index.hasFlag(row, Flag.foreign);
  }

  /** The item at a local path, in the namespace of `kind`, or in any namespace if `kind` is absent. */
  find(path: string, kind?: Kind): number | undefined {
    const { index } = this;
    const rows = this.byPath.get(path) ?? [];
    const row =
      rows.find((each) => index.kind(each) === kind) ??
      rows.find((each) => !kind || this.isForeign(each) || namesakeKinds(kind).includes(index.kind(each)));
    if (row !== undefined) return index.canonicalRow(row);
    const module = path.includes("::") ? this.find(parentPath(path), "mod") : undefined;
    const spelt = module === undefined ? path : `${this.localPath(module)}::${lastSegment(path)}`;
    return spelt !== path && this.byPath.has(spelt) ? this.find(spelt, kind) : undefined;
  }

  /** Finds the item that this release has at the path of `row`, which is a row of `other`. */
  findAgain(other: Api, row: number): number | undefined {
    const path = other.localPath(row);
    return this.find(path, other.index.kind(row)) ?? (other.isForeign(row) ? this.find(path) : undefined);
  }

  /** The other crate's module that may supply `path` through a re-export, which this index cannot confirm. */
  foreignHome(path: string): string | undefined {
    const glob = this.index.header.foreignGlobs.find(
      (each) => each.path.replace(/^[^:]+/, "crate") === parentPath(path),
    );
    if (glob || !path.includes("::")) return glob?.written;
    const module = this.find(parentPath(path), "mod");
    if (module === undefined) return this.foreignHome(parentPath(path));
    return this.isForeign(module) ? this.index.detail(module).split(" ")[0] : undefined;
  }

  named(name: string): number[] {
    return [...new Set(this.byName.get(name)?.map((row) => this.index.canonicalRow(row)))];
  }

  /** An item's members, keyed by kind and name, with a row for each impl that declares the name. */
  members(row: number): Map<string, number[]> {
    const members = new Map<string, number[]>();
    for (const member of this.index.children(row))
      if (!this.index.hasFlag(member, Flag.alias))
        addTo(members, `${this.index.kind(member)} ${this.index.name(member)}`, member);
    return members;
  }

  /** The item whose page shows a member. */
  ownerOf(row: number): number {
    const parent = this.index.parent(row);
    return parent === undefined ? row : this.ownerOf(parent);
  }

  moduleOf(row: number): string {
    const path = this.path(this.ownerOf(row));
    return parentPath(path) || path;
  }

  isOpenEnded(row: number): boolean {
    return hasShape(this.index, row, "non_exhaustive") || hasShape(this.index, row, "hidden_parts");
  }

  /** Whether every impl of the trait must define this member. Old pages have no heading that says so. */
  isRequired(row: number): boolean {
    const { index } = this;
    const kind = index.kind(row);
    if (kind === "method") return index.text(index.columns.anchor[row]).startsWith("tymethod.");
    if (kind === "assoctype") return !declarationAt({ index, row }).type;
    return kind === "assocconst" && hasShape(index, row, "required");
  }

  /** For a type alias, the row of the aliased type if this index has one. Otherwise `row` itself. */
  aliasedRow(row: number): number {
    const { index } = this;
    if (index.kind(row) !== "typedef" || this.isForeign(row)) return row;
    return itemOf(declarationAt({ index, row }).type ?? UNKNOWN)?.docs?.row ?? row;
  }
}
