import { LRUCache } from "lru-cache";
import {
  type Context,
  type LiveItemSearch,
  type LiveMethodSearch,
  type LoadingProgress,
  lookup,
  type Relations,
  search,
} from "../library/index.ts";
import { itemRows } from "./rows/items.ts";
import { relatedRow } from "./rows/related.ts";
import type { PickerAnswer } from "./rows/rows.ts";
import { methodRow, rowsMatching } from "./rows/rows.ts";
import { cratesIoRow } from "./rows/sources.ts";

/** What every keystroke in a picker sends. `files` are the Rust files that are open. */
interface Keystroke {
  session: number;
  files: string[];
  query: string;
  limit: number;
}

function statusOf({ pendingCount, failedCount, size, waiting }: LoadingProgress): string {
  const remainder = waiting ? `loading ${waiting}` : `indexing, ${size - pendingCount} of ${size} done`;
  return [
    pendingCount === 0 ? "" : size === 1 ? "indexing…" : remainder,
    failedCount > 0 && size > 1 ? `${failedCount} ${failedCount === 1 ? "crate" : "crates"} without docs` : "",
  ]
    .filter(Boolean)
    .join(", ");
}

function openOnce<T>(opened: LRUCache<number, Promise<T>>, session: number, open: () => Promise<T>): Promise<T> {
  const live = opened.get(session) ?? open();
  opened.set(session, live);
  return live;
}

/**
 * Keeps the search of each open picker, so that a keystroke never retries a crate that failed; the next picker does.
 * Each request names its source too, so a picker goes on working after the host restarts.
 */
export class Sessions {
  private readonly itemSearches = new LRUCache<number, Promise<LiveItemSearch>>({ max: 4 });
  private readonly methodSearches = new LRUCache<number, Promise<LiveMethodSearch>>({ max: 2 });
  private readonly relations = new LRUCache<number, Promise<Relations>>({
    max: 1,
    dispose: (opened) =>
      opened.then(
        (each) => each.close(),
        () => {},
      ),
  });

  constructor(private readonly announceChange: () => void) {}

  async items(
    request: Context,
    params: Keystroke & { source: string; usesHistory?: boolean; offersCrates?: boolean },
  ): Promise<PickerAnswer> {
    const context = request.with({ openFiles: params.files });
    const live = await openOnce(this.itemSearches, params.session, () =>
      search.liveItems(context, params.source, this.announceChange),
    );
    const found = await live.matches(context.with({ usesHistory: params.usesHistory }), params.query, params.limit);
    const rows = itemRows(found, live.progress.size > 1);
    // As the only row it would be selected, and Enter would take it though a match is on its way.
    const words = params.offersCrates && (rows.length > 0 || !found.isPartial) && found.plainWords;
    return {
      rows: words ? [...rows.slice(0, params.limit - 1), cratesIoRow(words)] : rows,
      title: live.title,
      status: statusOf(live.progress) || (found.isReadingDocs ? "reading the docs…" : ""),
      isPartial: found.isPartial,
    };
  }

  async related(
    request: Context,
    { session, files, url, query, limit }: Keystroke & { url: string },
  ): Promise<PickerAnswer> {
    const context = request.with({ signal: undefined, openFiles: files });
    const relations = await openOnce(this.relations, session, async () =>
      search.related(context, lookup.url(context, url), this.announceChange),
    );
    const found = relations.rows(query === "" ? limit : Infinity);
    const isWhole = !relations.isReading && relations.progress.pendingCount === 0;
    if (found.length === 0 && isWhole) throw relations.absence;
    const rows = query === "" ? found.slice(0, limit).map(relatedRow) : rowsMatching(found.map(relatedRow), query);
    return {
      rows: rows.slice(0, limit),
      title: `Related to ${relations.title}`,
      status: relations.isReading ? "reading the examples…" : statusOf(relations.progress),
      isPartial: !isWhole && rows.length === 0,
    };
  }

  async methods(request: Context, params: Keystroke & { type: string; source?: string }): Promise<PickerAnswer> {
    const context = request.with({ openFiles: params.files });
    const live = await openOnce(this.methodSearches, params.session, () =>
      search.liveMethods(context, params.type, params.source, this.announceChange),
    );
    const { methods, isPartial } = await live.matches(context, params.query);
    return {
      rows: methods.map((method) => methodRow(method, params.query)),
      status: statusOf(live.progress),
      isPartial,
    };
  }
}
