import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { NAMEABLE, type Origin, readOrigin, readStoredKey } from "../index/rows/links.ts";
import { firstSegment, lastSegment } from "../model/entry.ts";
import type { Kind } from "../model/kind.ts";
import type { Syntax } from "../model/syntax.ts";

/** An item that a name can refer to. A primitive type may have none of `docs`, `node` and `link`. */
export interface Item {
  name: string;
  kind: Kind;
  /** Its row, if it is known from documentation. */
  docs?: RowRef;
  /** Its declaration, if it is known from code. For a crate, this is the root file. */
  node?: Syntax;
  /** Set if the item is known only from a link in another crate's docs. */
  link?: { origin: Origin; from?: DocIndex };
}

const itemsByIndex = new WeakMap<DocIndex, Map<number | string, Item>>();
const primitives = new Map<string, Item>();

function once(index: DocIndex, key: number | string, make: () => Item): Item {
  const items = itemsByIndex.get(index) ?? new Map<number | string, Item>();
  itemsByIndex.set(index, items);
  const item = items.get(key) ?? make();
  items.set(key, item);
  return item;
}

/** The item of exactly this row, even if other methods share its name. A row always gives the same object. */
export function itemOfRow(index: DocIndex, row: number): Item {
  return once(index, row, () => ({ name: index.name(row), kind: index.kind(row), docs: { index, row } }));
}

/** The canonical item of a row: an alias or a re-export gives the item that it refers to. */
export function documented({ index, row }: RowRef): Item {
  return itemOfRow(index, index.canonicalRow(index.aliasOf(row)));
}

function itemAtOrigin(packed: string, from?: DocIndex): Item {
  const origin = readOrigin(packed);
  return { name: lastSegment(origin.path), kind: origin.kind, link: { origin, from } };
}

/** The item that a link in a signature points to. Pass no index if the signature was read directly from a page. */
export function linkedItem(index: DocIndex | undefined, key: string): Item {
  if (!index) return itemAtOrigin(key);
  const destination = readStoredKey(key);
  if ("row" in destination) return itemOfRow(index, destination.row);
  return once(index, key, () => itemAtOrigin(index.header.linked[destination.entry] ?? "", index));
}

/** `name` is that of the primitive's page, such as `slice` for `[T]`. */
export function primitiveItem(name: string): Item {
  const item = primitives.get(name) ?? { name, kind: "primitive" };
  primitives.set(name, item);
  return item;
}

const origins = new WeakMap<Item, Origin>();

export function originOf(item: Item): Origin | undefined {
  const { docs, link, kind } = item;
  if (!docs || origins.has(item)) return link?.origin ?? origins.get(item);
  const { index, row } = docs;
  const { crate, version, library } = index.header;
  const packed = NAMEABLE.includes(kind) ? index.detail(row) : "";
  const origin = packed ? readOrigin(packed) : { kind, path: index.path(row), release: "" };
  if (firstSegment(origin.path) === library && !index.isStd) origin.release = `${crate}/${version}`;
  origins.set(item, origin);
  return origin;
}

/**
 * The name that an item was defined with. Other crates link to it by this name, even if it is exported under another.
 */
export function definedName(item: Item): string {
  return lastSegment(originOf(item)?.path ?? item.name);
}

/** The type, trait or variant that a documented member belongs to. */
export function documentedOwner({ docs }: Item): Item | undefined {
  const row = docs?.index.parent(docs.row);
  return docs && row !== undefined ? documented({ index: docs.index, row }) : undefined;
}
