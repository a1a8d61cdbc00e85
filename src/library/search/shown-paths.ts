import type { RowRef } from "../../index/doc-index.ts";
import type { Hit } from "../../search/hits.ts";

const urlOf = ({ index, row }: RowRef) => index.header.siteUrl + index.page(row);

/**
 * A list of items has a row for each path of an item, but the full index has one row for them all. The user may have
 * selected one of the other paths by the time the index loads, so those stay listed until the query changes.
 */
export class ShownPaths {
  private query = "";
  private readonly urls = new Set<string>();

  /** Remembers the hits that come from a list of items. */
  note(query: string, hits: Hit[]): void {
    if (query !== this.query) this.urls.clear();
    this.query = query;
    for (const hit of hits) if (hit.index.header.builtFrom === "list") this.urls.add(urlOf(hit));
  }

  /** `hits`, each followed by the other paths of its item that were shown for this query. */
  restore(query: string, hits: Hit[]): Hit[] {
    if (query !== this.query) this.urls.clear();
    if (this.urls.size === 0) return hits;
    return hits.flatMap((hit) => {
      const { index, row, score } = hit;
      if (index.parent(row) !== undefined) return hit;
      const others = index
        .rowsNamed(index.name(row))
        .filter((other) => other !== row && index.canonicalRow(other) === index.canonicalRow(row))
        .map((other) => ({ index, row: other, score }));
      return [hit, ...others.filter((other) => this.urls.has(urlOf(other)))];
    });
  }
}
