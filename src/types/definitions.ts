// Which row a definition's path leads to, and whether two items are one.

import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import { NAMEABLE, type Origin } from "../index/rows/links.ts";
import { crateKey, firstSegment, lastSegment, STD_CRATES } from "../model/entry.ts";
import { itemOfFile, type Kind, MACRO_KINDS, TYPE_KINDS } from "../model/kind.ts";
import { addTo } from "../model/maps.ts";
import { documented, type Item, itemOfRow, originOf } from "./item.ts";
import type { Verdict } from "./type.ts";

/** The crates of std count as one, since items move between them. */
function homeOf(path: string): string {
  const crate = crateKey(firstSegment(path));
  return STD_CRATES.includes(crate) ? "std" : crate;
}

const movedByIndex = new WeakMap<DocIndex, Map<string, number[]>>();

/** The types and traits that are not public where they are defined, by the name that they were defined with. */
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

/** How well a public path agrees with the modules of a definition. `hash::map` is public as `hash_map`. */
function agreement(modules: string[], path: string[]): number {
  const own = path.slice(1, -1);
  const shared = own.filter((module) => `_${modules.join("_")}_`.includes(`_${module}_`)).length;
  return 5 * shared - 3 * (own.length - shared);
}

/**
 * Finds an item by where it is defined, as `core::iter::traits::iterator::Iterator`. In another release it may have been
 * defined elsewhere, and is then the one whose public path agrees best. If two agree as well, it is neither.
 */
export function findDefinition(
  index: DocIndex,
  path: string,
  kinds: readonly Kind[],
  // std never moves a public path, so there a lone namesake in another module is another item.
  takesLoneNamesake = !index.isStd,
): RowRef | undefined {
  const [home, name] = [homeOf(path), lastSegment(path)];
  if (!index.header.homes.some((each) => crateKey(each) === home)) return undefined;
  const isOwn = home === crateKey(index.header.library);
  const moved = kinds.some((kind) => NAMEABLE.includes(kind)) ? (movedRows(index).get(name) ?? []) : [];
  const rows = [...new Set([...moved, ...index.rowsNamed(name)])].filter(
    (row) => kinds.includes(index.kind(row)) && (isOwn || homeOf(definedPath(index, row)) === home),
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

/** The item that a file's name describes, for a file that is not where the item's page is. */
export function findByFile(index: DocIndex, file: string): RowRef | undefined {
  const item = itemOfFile(file);
  if (!item) return undefined;
  const path = index.isStd ? item.path : item.path.replace(/^[^:]+/, index.header.library);
  // rust-analyzer calls every kind of macro `macro`.
  const kinds = item.kind === "macro" ? MACRO_KINDS : [item.kind];
  return findDefinition(index, path, kinds, true);
}

/** Cargo compiles one copy of releases that are in one series, as 0.8.1 and 0.8.5 are. */
export function seriesOf({ release }: Pick<Origin, "release">): string | undefined {
  return /\/(?=\d+\.\d+\.\d)(0\.0\.\d+|0\.\d+|\d+)/.exec(release)?.[1];
}

/** The definitions that some indexes have between them. */
export class Definitions {
  private readonly rows = new Map<Item, { indexCount: number; items: Item[] }>();
  private readonly inStd = new Map<string, Item | undefined>();

  /** `load` is asked for the index of a linked item whose members are needed. It may have it only the next time. */
  constructor(
    readonly indexes: Set<DocIndex>,
    private readonly load?: (link: NonNullable<Item["link"]>) => DocIndex | undefined,
  ) {}

  /** The item of a row that some code has led to. Its crate's traits and impls count from now on. */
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
    return !a || !b || !first || !second || first === second || homeOf(a.path) !== homeOf(b.path);
  }

  private find(item: Item, index: DocIndex): Item | undefined {
    const path = item.kind === "primitive" ? `std::${item.name}` : originOf(item)?.path;
    const kinds = item.kind === "trait" || item.kind === "primitive" ? [item.kind] : TYPE_KINDS;
    const found = path !== undefined && NAMEABLE.includes(item.kind) ? findDefinition(index, path, kinds) : undefined;
    return found && documented(found);
  }

  /** An item as each index has it. A facade has rows for what it inlines, and so has the crate behind it. */
  everywhere(item: Item): Item[] {
    const known = this.rows.get(item);
    if (known?.indexCount === this.indexes.size) return known.items;
    const others = [...this.indexes].flatMap((index) => (index !== item.docs?.index && this.find(item, index)) || []);
    const same = others.filter((other) => this.mayBeOneRelease(originOf(item), originOf(other)));
    const items = [...new Set([...(item.docs ? [item] : []), ...(known?.items ?? []), ...same])];
    this.rows.set(item, { indexCount: this.indexes.size, items });
    return items;
  }

  /** The item with its row, if an index at hand has it. */
  located(item: Item): Item {
    return item.docs || item.node ? item : (this.everywhere(item)[0] ?? item);
  }

  /** As `located`, but worth an index. */
  loaded(item: Item): Item {
    const located = this.located(item);
    const index = located.link && this.load?.(located.link);
    // The project may have another release than the one that the docs were built against.
    const found = index && this.find(item, index);
    if (!index || !found) return located;
    this.indexes.add(index);
    this.rows.set(item, { indexCount: 0, items: [found] });
    return found;
  }

  /** A documented item's own members of a name, with one for each impl that has it. */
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
    // Between two releases a definition may move within its crate, or whole to another, as from serde to serde_core.
    const [home, otherHome] = [homeOf(one.path), homeOf(other.path)];
    if (home !== otherHome) return home.startsWith(otherHome) || otherHome.startsWith(home) ? "unknown" : "no";
    const isOneBuild = (one.release !== "" && one.release === other.release) || a.link?.from === b.link?.from;
    const modulesOf = ({ path }: Origin) => path.split("::")[1];
    return isOneBuild || (home === "std" && modulesOf(one) !== modulesOf(other)) ? "no" : "unknown";
  }
}
