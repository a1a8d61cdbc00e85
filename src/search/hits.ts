import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { KINDS, type Kind } from "../model/kind.ts";

export interface Hit extends RowRef {
  score: number;
  /** The path to show, for a member found under an owner that only inherits it. */
  shownPath?: string;
  /** The doc alias that matched. */
  alias?: string;
}

/** Keeps the best hits, and of an item with several paths only its best one. */
export class TopHits {
  /** A hit that scores no more than this cannot be among them. */
  floor = -Infinity;
  private hits: Hit[] = [];

  constructor(private readonly limit: number) {}

  add(hit: Hit): void {
    if (hit.score > this.floor && this.hits.push(hit) >= 3 * this.limit + 50) this.best();
  }

  best(): Hit[] {
    const seen = new Map<DocIndex, Set<number>>();
    const kept: Hit[] = [];
    for (const hit of this.hits.sort((a, b) => b.score - a.score || a.row - b.row)) {
      const twins = seen.get(hit.index) ?? new Set();
      seen.set(hit.index, twins);
      if (twins.has(hit.index.twin(hit.row))) continue;
      twins.add(hit.index.twin(hit.row));
      if (kept.push(hit) < this.limit) continue;
      this.floor = hit.score;
      break;
    }
    this.hits = kept;
    return kept;
  }
}

/** Which kinds pass, by their number in an index. */
export function kindTable(kinds: readonly Kind[] | undefined): boolean[] {
  return KINDS.map((kind) => !kinds || kinds.includes(kind));
}
