// Finds the rows and impls whose text names a type or trait, so that only those need parsing.

import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { textsHolding } from "../../index/format/packing.ts";
import { linked, storedKey } from "../../index/rows/links.ts";
import { typeName } from "../../index/rows/names.ts";
import { addTo } from "../../model/maps.ts";
import type { Definitions } from "../../types/definitions.ts";
import { DocumentedImpl } from "../../types/impl-table.ts";
import { definedName, documented, type Item, linkedItem } from "../../types/item.ts";

export interface Mentions {
  rows: RowRef[];
  impls: DocumentedImpl[];
}

/** The symbols by which signatures write the primitive types that have no name. */
const SYMBOLS = new Map(
  Object.entries({ slice: "[", array: "; ", pointer: "*", never: "-> !", tuple: ", ", unit: "()", fn: "fn(" }),
);
/** Real crates do not nest type aliases deeper than this. */
const DEEPEST_ALIAS = 3;

function rowsOf(definitions: Definitions, index: DocIndex, item: Item): number[] {
  return definitions.everywhere(item).flatMap(({ docs }) => (docs?.index === index ? [docs.row] : []));
}

const linkedByName = new WeakMap<DocIndex, Map<string, string[]>>();

/** The links that lead to an item from an index's signatures. */
function linksTo(definitions: Definitions, index: DocIndex, item: Item): string[] {
  let foreign = linkedByName.get(index);
  if (!foreign) {
    foreign = new Map();
    for (const [entry, origin] of index.header.linked.entries())
      addTo(foreign, /(\w*)\|[^|]*$/.exec(origin)?.[1] ?? "", storedKey({ entry }));
    linkedByName.set(index, foreign);
  }
  const keys = (foreign.get(definedName(item)) ?? []).filter(
    (key) => definitions.same(linkedItem(index, key), item) === "yes",
  );
  // Include the name, since a longer string is faster to search for. A link to another crate's item may have any name.
  const own = rowsOf(definitions, index, item).map((row) => linked(storedKey({ row }), typeName(index.name(row))));
  return [...own, ...keys.map((key) => linked(key, ""))];
}

/** Whether a row is a distinct item. Other paths to an item are not, but members of one name in different impls are. */
function isOwnRow(index: DocIndex, row: number): boolean {
  return index.canonicalRow(row) === row ? !index.hasFlag(row, Flag.foreign) : index.hasFlag(row, Flag.overload);
}

function directMentions(definitions: Definitions, items: Item[], indexes: Iterable<DocIndex>): Mentions {
  const found: Mentions = { rows: [], impls: [] };
  for (const index of indexes) {
    const { text, textStart, signature, detail, implHeader, implItems } = index.columns;
    const needles = items.flatMap((item) =>
      item.kind === "primitive" ? (SYMBOLS.get(item.name) ?? item.name) : linksTo(definitions, index, item),
    );
    if (needles.length === 0) continue;
    const isHeld = new Uint8Array(textStart.length);
    for (const needle of needles) for (const each of textsHolding(text, textStart, needle)) isHeld[each] = 1;
    const isMember = new Uint8Array(signature.length);
    for (const owner of items.flatMap((item) => rowsOf(definitions, index, item)))
      for (const member of index.children(owner)) isMember[member] = 1;
    for (let row = 0; row < signature.length; row++) {
      const isMention = isHeld[signature[row] ?? 0] || isHeld[detail[row] ?? 0] || isMember[row];
      if (isMention && isOwnRow(index, row)) found.rows.push({ index, row });
    }
    for (let at = 0; at < implHeader.length; at++)
      if (isHeld[implHeader[at] ?? 0] || isHeld[implItems[at] ?? 0]) found.impls.push(new DocumentedImpl(index, at));
  }
  return found;
}

/** The rows and impls that name one of `items`, directly or through an alias, and the items' own members. */
export function mentionsOf(definitions: Definitions, items: Item[], indexes = definitions.indexes): Mentions {
  const names = new Set(items);
  for (let depth = 0; ; depth++) {
    const found = directMentions(definitions, [...names], indexes);
    const count = names.size;
    for (const ref of found.rows) if (ref.index.kind(ref.row) === "typedef") names.add(documented(ref));
    if (names.size === count || depth === DEEPEST_ALIAS) return found;
  }
}
