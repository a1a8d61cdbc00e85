import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { NAMEABLE, type Origin, readOrigin, readStoredKey } from "../index/links.ts";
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
  link?: { origin: Origin; from: DocIndex };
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
  return itemOfRow(index, index.twin(index.target(row)));
}

/** What a link in one of an index's signatures leads to. */
export function linkedItem(index: DocIndex, key: string): Item {
  const target = readStoredKey(key);
  if ("row" in target) return itemOfRow(index, target.row);
  return once(index, key, () => {
    const origin = readOrigin(index.header.linked[target.entry] ?? "");
    return { name: lastSegment(origin.path), kind: origin.kind, link: { origin, from: index } };
  });
}

/** By the name of its page, as `slice` is for `[T]`. */
export function primitiveItem(name: string): Item {
  const item = primitives.get(name) ?? { name, kind: "primitive" };
  primitives.set(name, item);
  return item;
}

export function originOf({ docs, link, kind }: Item): Origin | undefined {
  if (!docs) return link?.origin;
  const { index, row } = docs;
  const { crate, version, library } = index.header;
  const packed = NAMEABLE.includes(kind) ? index.context(row) : "";
  const origin = packed ? readOrigin(packed) : { kind, path: index.path(row), release: "" };
  return firstSegment(origin.path) === library && !index.isStd ? { ...origin, release: `${crate}/${version}` } : origin;
}

/** The type, trait or variant that a documented member belongs to. */
export function documentedOwner({ docs }: Item): Item | undefined {
  const row = docs?.index.parent(docs.row);
  return docs && row !== undefined ? documented({ index: docs.index, row }) : undefined;
}
