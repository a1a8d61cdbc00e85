// Finds an item's row from the path where it is defined, and decides whether two items are the same.

import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import { NAMEABLE, type Origin } from "../index/rows/links.ts";
import { crateKey, firstSegment, lastSegment, STD_CRATES } from "../model/entry.ts";
import { itemOfFile, type Kind, MACRO_KINDS, TYPE_KINDS } from "../model/kind.ts";
import { addTo } from "../model/maps.ts";
import { documented, type Item, itemOfRow, originOf } from "./item.ts";
import type { Verdict } from "./type.ts";

/** The crate of a path. std, core and alloc all count as "std", since items move between them. */
function definingCrate(path: string): string {
  const crate = crateKey(firstSegment(path));
  return STD_CRATES.includes(crate) ? "std" : crate;
}

const movedByIndex = new WeakMap<DocIndex, Map<string, number[]>>();

/** The types and traits whose public path differs from their definition's path, keyed by the definition's name. */
function movedRows(index: DocIndex): Map<string, number[]> {
  let rows = movedByIndex.get(index);
  if (!rows) {
    rows = new Map();
    for (const row of NAMEABLE.flatMap((kind) => index.rowsOfKind(kind)))
      if (index.detail(row)) addTo(rows, lastSegment(definedPath(index, row)), row);
    movedByIndex.set(index, rows);
  }
  return rows;
}

const definedPath = (index: DocIndex, row: number) => originOf(itemOfRow(index, row))?.path ?? "";

/** Scores how well a public path matches the modules of a definition. `hash::map` matches `hash_map`. */
function agreement(modules: string[], path: string[]): number {
  const own = path.slice(1, -1);
  const shared = own.filter((module) => `_${modules.join("_")}_`.includes(`_${module}_`)).length;
  return 5 * shared - 3 * (own.length - shared);
}

/**
 * Finds an item by its definition's path, such as `core::iter::traits::iterator::Iterator`. The index's release may
 * define the item elsewhere, so the best-matching public path wins. A tie returns undefined.
 */
export function findDefinition(
  index: DocIndex,
  path: string,
  kinds: readonly Kind[],
  // std never moves a public path, so in std the only item of that name, if in another module, is a different item.
  takesLoneNamesake = !index.isStd,
): RowRef | undefined {
  const [home, name] = [definingCrate(path), lastSegment(path)];
  if (!index.header.homes.some((each) => crateKey(each) === home)) return undefined;
  const isOwn = home === crateKey(index.header.library);
  const moved = kinds.some((kind) => NAMEABLE.includes(kind)) ? (movedRows(index).get(name) ?? []) : [];
  const rows = [...new Set([...moved, ...index.rowsNamed(name)])].filter(
    (row) => kinds.includes(index.kind(row)) && (isOwn || definingCrate(definedPath(index, row)) === home),
  );
  const modules = path.split("::").slice(1, -1);
  const scores = new Map<number, number>();
  for (const row of rows) {
    const exactness = (definedPath(index, row) === path ? 200 : 0) + (index.path(row) === path ? 100 : 0);
    const score = exactness + agreement(modules, index.segments(row));
    scores.set(index.canonicalRow(row), Math.max(score, scores.get(index.canonicalRow(row)) ?? score));
  }
  const [[row, score] = [], [, next] = []] = [...scores].sort((a, b) => b[1] - a[1]);
  const isLikely = score !== undefined && score !== next && (score >= 0 || (next === undefined && takesLoneNamesake));
  return isLikely && row !== undefined ? { index, row } : undefined;
}

/** Finds the item that a rustdoc file name describes, when the item's real page is at another path. */
export function findByFile(index: DocIndex, file: string): RowRef | undefined {
  const item = itemOfFile(file);
  if (!item) return undefined;
  const path = index.isStd ? item.path : item.path.replace(/^[^:]+/, index.header.library);
  // rust-analyzer calls every kind of macro `macro`.
  const kinds = item.kind === "macro" ? MACRO_KINDS : [item.kind];
  return findDefinition(index, path, kinds, true);
}

/** A release's series of semver-compatible versions, such as `0.8` for 0.8.5. Cargo builds one copy for each series. */
export function seriesOf({ release }: Pick<Origin, "release">): string | undefined {
  return /\/(?=\d+\.\d+\.\d)(0\.0\.\d+|0\.\d+|\d+)/.exec(release)?.[1];
}

/** The definitions in a set of indexes. */
export class Definitions {
  private readonly rows = new Map<Item, { indexCount: number; items: Item[] }>();
  private readonly inStd = new Map<string, Item | undefined>();

  /** `load` supplies the index of a linked item whose members are needed. It may return undefined while that loads. */
  constructor(
    readonly indexes: Set<DocIndex>,
    private readonly load?: (link: NonNullable<Item["link"]>) => DocIndex | undefined,
  ) {}

  /** Returns the item of a row that code refers to, and adds the row's index so that its traits and impls count too. */
  reached(ref: RowRef): Item {
    this.indexes.add(ref.index);
    return documented(ref);
  }

  /** A type or trait of std, by its public path without the crate. */
  stdItem(path: string): Item | undefined {
    if (!this.inStd.has(path)) {
      const [found] = [...this.indexes].flatMap((index) => findDefinition(index, `std::${path}`, NAMEABLE) ?? []);
      this.inStd.set(path, found && documented(found));
    }
    return this.inStd.get(path);
  }

  protected mayBeOneRelease(a: Origin | undefined, b: Origin | undefined): boolean {
    const [first, second] = [a && seriesOf(a), b && seriesOf(b)];
    return !a || !b || !first || !second || first === second || definingCrate(a.path) !== definingCrate(b.path);
  }

  private find(item: Item, index: DocIndex): Item | undefined {
    const path = item.kind === "primitive" ? `std::${item.name}` : originOf(item)?.path;
    const kinds = item.kind === "trait" || item.kind === "primitive" ? [item.kind] : TYPE_KINDS;
    const found = path !== undefined && NAMEABLE.includes(item.kind) ? findDefinition(index, path, kinds) : undefined;
    return found && documented(found);
  }

  /** The item's row in each index that has one. A facade crate and the crate that it inlines both have a row. */
  everywhere(item: Item): Item[] {
    const known = this.rows.get(item);
    if (known?.indexCount === this.indexes.size) return known.items;
    const others = [...this.indexes].flatMap((index) => (index !== item.docs?.index && this.find(item, index)) || []);
    const same = others.filter((other) => this.mayBeOneRelease(originOf(item), originOf(other)));
    const items = [...new Set([...(item.docs ? [item] : []), ...(known?.items ?? []), ...same])];
    this.rows.set(item, { indexCount: this.indexes.size, items });
    return items;
  }

  /** The item with its row, if a loaded index has one. Otherwise the item unchanged. */
  located(item: Item): Item {
    return item.docs || item.node ? item : (this.everywhere(item)[0] ?? item);
  }

  /** Like `located`, but loads the item's index if necessary. */
  loaded(item: Item): Item {
    const located = this.located(item);
    const index = located.link && this.load?.(located.link);
    // The project may use a different release from the one that the docs were built against.
    const found = index && this.find(item, index);
    if (!index || !found) return located;
    this.indexes.add(index);
    this.rows.set(item, { indexCount: 0, items: [found] });
    return found;
  }

  /** The members of a documented item that are called `name`, one for each impl that declares it. */
  membersOf(owner: Item, name: string): Item[] {
    const { index, row } = this.loaded(owner).docs ?? {};
    const rows = index
      ?.rowsNamed(name)
      .filter((each) => index.parent(each) === row && !index.hasFlag(each, Flag.reexport));
    return index && rows ? rows.map((each) => itemOfRow(index, each)) : [];
  }

  same(first: Item | undefined, second: Item | undefined): Verdict {
    if (!first || !second) return "unknown";
    if (first === second) return "yes";
    if (first.kind === "primitive" || second.kind === "primitive")
      return first.kind === second.kind && first.name === second.name ? "yes" : "no";
    const [a, b] = [this.located(first), this.located(second)];
    if (a === b || (a.node && a.node === b.node)) return "yes";
    if (a.node || b.node || (a.docs && a.docs.index === b.docs?.index)) return "no";
    if (this.everywhere(a).includes(b) || this.everywhere(b).includes(a)) return "yes";
    const [one, other] = [originOf(a), originOf(b)];
    if (!one || !other || (a.docs && b.docs) || !this.mayBeOneRelease(one, other)) return "no";
    if (one.path === other.path) return "yes";
    if (lastSegment(one.path) !== lastSegment(other.path)) return "no";
    // Between releases, a definition may move within its crate or to a sibling crate, as from serde to serde_core.
    const [home, otherHome] = [definingCrate(one.path), definingCrate(other.path)];
    if (home !== otherHome) return home.startsWith(otherHome) || otherHome.startsWith(home) ? "unknown" : "no";
    const isOneBuild = (one.release !== "" && one.release === other.release) || a.link?.from === b.link?.from;
    const modulesOf = ({ path }: Origin) => path.split("::")[1];
    return isOneBuild || (home === "std" && modulesOf(one) !== modulesOf(other)) ? "no" : "unknown";
  }
}
