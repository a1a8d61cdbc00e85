import type { DocIndex, Searchable } from "../index/doc-index.ts";
import { Tier, tierOf } from "../index/ranking/families.ts";
import { KINDS, type Kind } from "../model/kind.ts";
import { checkQueryLength } from "../model/limits.ts";
import { compareText } from "../model/text.ts";
import { type Hit, TopHits } from "./hits.ts";
import { searchByName } from "./names/by-name.ts";
import { searchByTitle } from "./names/by-title.ts";
import type { Familiar } from "./names/own-rows.ts";
import { parseQuery, type Query } from "./query.ts";
import { searchBySignature } from "./signatures/by-signature.ts";

export function holdsProse(index: DocIndex): boolean {
  return index.header.listed > 0 && ["error", "chapter"].includes(index.kind(0));
}

/** The first row whose kind is `kind` or later. Listed rows are sorted by kind. */
function firstOfKind(index: DocIndex, kind: number): number {
  let [low, high] = [0, index.header.listed];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((index.columns.kind[middle] ?? 0) < kind) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lists the entries of several indexes in kind order, and within a kind by `Tier`. */
export function listInOrder(indexes: DocIndex[], limit: number, kinds?: readonly Kind[]): Hit[] {
  const hits: Hit[] = [];
  for (const [number, kind] of KINDS.entries()) {
    for (const tier of kinds && !kinds.includes(kind) ? [] : Object.values(Tier)) {
      const wanted = limit - hits.length;
      const found = indexes.flatMap((index) => {
        const own: Hit[] = [];
        const end = firstOfKind(index, number + 1);
        for (let row = firstOfKind(index, number); row < end && own.length < wanted; row++)
          if (tierOf(index, row) === tier) own.push({ index, row, score: 0 });
        return own;
      });
      const keyed = found.map((hit) => ({
        hit,
        path: indexes.length > 1 ? hit.index.path(hit.row).toLowerCase() : "",
      }));
      keyed.sort((a, b) => compareText(a.path, b.path));
      for (const { hit } of keyed.slice(0, wanted)) hits.push(hit);
    }
  }
  return hits;
}

/** The books' chapters in reading order, without their sections. */
function listChapters(index: DocIndex, limit: number): Hit[] {
  const chapters = index.rowsOfKind("chapter").filter((row) => index.text(index.columns.anchor[row]) === "");
  return chapters.slice(0, limit).map((row) => ({ index, row, score: 0 }));
}

/** The best hits first. An empty query lists in kind order. */
export function search(
  scope: Searchable[],
  text: string,
  limit: number,
  familiar?: Familiar,
): { query: Query; hits: Hit[] } {
  checkQueryLength(text);
  const query = parseQuery(text);
  const indexes = scope.map(({ index }) => index);
  const [only] = indexes;
  if (text.trim() === "" && indexes.length === 1 && only?.header.listed && only.kind(0) === "chapter")
    return { query, hits: listChapters(only, limit) };
  if (query.text === "") return { query, hits: listInOrder(indexes, limit, query.kinds) };
  const top = new TopHits(limit);
  for (const index of indexes.filter(holdsProse)) searchByTitle(index, query.text, top);
  const items = scope.filter(({ index }) => !holdsProse(index));
  if (query.isSignature) searchBySignature(items, query, top);
  else searchByName(items, query, top, familiar);
  return { query, hits: top.best() };
}
