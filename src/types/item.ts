import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { NAMEABLE, type Origin, readOrigin, readStoredKey } from "../index/rows/links.ts";
import { firstSegment, lastSegment } from "../model/entry.ts";
import type { Kind } from "../model/kind.ts";
import type { Syntax } from "../model/syntax.ts";

/** Something that a name can mean. A primitive type has none of the three places. */
export interface Item {
  name: string;
  kind: Kind;
  /** Its row, if it is known from documentation. */
  docs?: RowRef;
  /** Its declaration, if it is known from code. That of a crate is its root file. */
  node?: Syntax;
  /** If it is known only from a link in another crate's docs. */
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

/** The item of exactly this row, which may be one of several methods of a name. It is always the same object. */
export function itemOfRow(index: DocIndex, row: number): Item {
  return once(index, row, () => ({ name: index.name(row), kind: index.kind(row), docs: { index, row } }));
}

/** The item that a row stands for, whichever of its paths the row is. */
export function documented({ index, row }: RowRef): Item {
  return itemOfRow(index, index.canonicalRow(index.aliasOf(row)));
}

function itemAtOrigin(packed: string, from?: DocIndex): Item {
  const origin = readOrigin(packed);
  return { name: lastSegment(origin.path), kind: origin.kind, link: { origin, from } };
}

/** What a link in one of an index's signatures leads to. With no index, the signature is straight from a page. */
export function linkedItem(index: DocIndex | undefined, key: string): Item {
  if (!index) return itemAtOrigin(key);
  const target = readStoredKey(key);
  if ("row" in target) return itemOfRow(index, target.row);
  return once(index, key, () => itemAtOrigin(index.header.linked[target.entry] ?? "", index));
}

/** By the name of its page, as `slice` is for `[T]`. */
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

/** The name that an item has in every crate that links to it, though it may be public only under another. */
export function definedName(item: Item): string {
  return lastSegment(originOf(item)?.path ?? item.name);
}

/** The type, trait or variant that a documented member belongs to. */
export function documentedOwner({ docs }: Item): Item | undefined {
  const row = docs?.index.parent(docs.row);
  return docs && row !== undefined ? documented({ index: docs.index, row }) : undefined;
}
