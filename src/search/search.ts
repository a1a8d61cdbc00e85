import type { DocIndex, Searchable } from "../index/doc-index.ts";
import { KINDS, type Kind } from "../model/kind.ts";
import { checkQueryLength } from "../model/limits.ts";
import { compareText } from "../model/text.ts";
import { type Hit, TopHits } from "./hits.ts";
import { searchByName } from "./names/by-name.ts";
import { searchByTitle } from "./names/by-title.ts";
import { parseQuery, type Query } from "./query.ts";
import { searchBySignature } from "./signatures/by-signature.ts";

function holdsProse(index: DocIndex): boolean {
  return index.header.listed > 0 && ["error", "chapter"].includes(index.kind(0));
}

/** The first row of a kind or of a later one; listed rows are in kind order. */
function firstOfKind(index: DocIndex, kind: number): number {
  let [low, high] = [0, index.header.listed];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((index.columns.kind[middle] ?? 0) < kind) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The entries of several indexes as one list, in kind order. */
export function listInOrder(indexes: DocIndex[], limit: number, kinds?: readonly Kind[]): Hit[] {
  const hits: Hit[] = [];
  for (const [number, kind] of KINDS.entries()) {
    if (kinds && !kinds.includes(kind)) continue;
    const ofKind: Hit[] = [];
    for (const index of indexes) {
      const first = firstOfKind(index, number);
      const end = Math.min(firstOfKind(index, number + 1), first + limit - hits.length);
      for (let row = first; row < end; row++) ofKind.push({ index, row, score: 0 });
    }
    const keyed = ofKind.map((hit) => ({ hit, path: indexes.length > 1 ? hit.index.path(hit.row).toLowerCase() : "" }));
    keyed.sort((a, b) => compareText(a.path, b.path));
    for (const { hit } of keyed.slice(0, limit - hits.length)) hits.push(hit);
  }
  return hits;
}

/** The best hits first. An empty query lists in kind order. */
export function search(scope: Searchable[], text: string, limit: number): { query: Query; hits: Hit[] } {
  checkQueryLength(text);
  const query = parseQuery(text);
  const indexes = scope.map(({ index }) => index);
  if (query.text === "") return { query, hits: listInOrder(indexes, limit, query.kinds) };
  const top = new TopHits(limit);
  for (const index of indexes.filter(holdsProse)) searchByTitle(index, query.text, top);
  const items = scope.filter(({ index }) => !holdsProse(index));
  if (query.isSignature)
    searchBySignature(
      items.map(({ index }) => index),
      query,
      top,
    );
  else searchByName(items, query, top);
  return { query, hits: top.best() };
}
