import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { numberOwner } from "../index/ranking/families.ts";
import { KINDS, type Kind } from "../model/kind.ts";
import { ROUTE } from "../model/ranking-weights.ts";
import type { Excerpt } from "./descriptions/close-reading.ts";

export interface Hit extends RowRef {
  score: number;
  /** The path to show, for a member found under an owner that only inherits it. */
  shownPath?: string;
  /** The path of the type that the query named, if that has this member through `Deref` or a trait. */
  inheritedBy?: string;
  /** The doc alias that matched. */
  alias?: string;
  /** The section of the item's docs that matched. */
  section?: { title: string; anchor: string };
  /** For a hit by description, the sentence that matched. */
  excerpt?: () => Excerpt;
}

/**
 * Keeps the best hits, and only the best path of an item that has several. A member that number types share ranks high
 * only once.
 */
export class TopHits {
  /** A hit must score more than this to be kept. */
  floor = -Infinity;
  private hits: Hit[] = [];
  /** The cached result of `best`, cleared when a hit is added. */
  private ranked: Hit[] | undefined;

  constructor(private readonly limit: number) {}

  add(hit: Hit): void {
    if (hit.score <= this.floor) return;
    this.ranked = undefined;
    if (this.hits.push(hit) >= 2 * this.limit + 20) this.best();
  }

  best(): Hit[] {
    this.ranked ??= this.rank();
    return this.ranked;
  }

  private rank(): Hit[] {
    const seen = new Map<DocIndex, Set<number | string>>();
    const placed: { hit: Hit; score: number }[] = [];
    for (const hit of this.hits.sort((a, b) => b.score - a.score || a.row - b.row)) {
      const { index, row } = hit;
      const above = seen.get(index) ?? new Set();
      seen.set(index, above);
      if (above.has(index.canonicalRow(row))) continue;
      above.add(index.canonicalRow(row));
      const family = numberOwner(index, row)?.family;
      const member = family && `${family} ${index.columns.name[row]}`;
      placed.push({ hit, score: hit.score + (member && above.has(member) ? ROUTE.repeatedNumber : 0) });
      if (member) above.add(member);
    }
    const kept = placed.sort((a, b) => b.score - a.score).slice(0, this.limit);
    this.floor = kept[this.limit - 1]?.score ?? this.floor;
    this.hits = kept.map(({ hit }) => hit);
    return kept.map(({ hit, score }) => (score === hit.score ? hit : { ...hit, score }));
  }
}

/** For each kind, by its number in an index, whether the filter allows it. */
export function kindTable(kinds: readonly Kind[] | undefined): boolean[] {
  return KINDS.map((kind) => !kinds || kinds.includes(kind));
}
