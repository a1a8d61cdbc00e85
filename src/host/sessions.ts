import { LRUCache } from "lru-cache";
import type { Collection, Context, Hit, Method, Query, Searchable } from "../library/index.ts";
import { filterMethods, loadNamedDependency, methodsIn, openSource, rank, sourcesForType } from "../library/index.ts";
import { failedWith } from "../model/errors.ts";
import type { Params } from "./params.ts";
import { entryRow, methodRow, type Row } from "./rows.ts";

export interface PickerAnswer {
  rows: Row[];
  title?: string;
  /** A few words on what is still to come. */
  status?: string;
  /** Members are still being indexed, so the best hit may not be among these yet. */
  isPartial?: boolean;
}

/** How long a new picker waits for indexes that are on disk, so that it need not draw twice. */
const FIRST_ANSWER_MS = 20;

function progressOf(collection: Collection, scope: Searchable[]): Omit<PickerAnswer, "rows"> {
  const { pendingCount, failedCount, size } = collection;
  const pending =
    pendingCount === 0 ? "" : size === 1 ? "indexing…" : `indexing, ${size - pendingCount} of ${size} done`;
  const status = [pending, failedCount > 0 && size > 1 ? `${failedCount} without docs` : ""].filter(Boolean).join(", ");
  const isPartial =
    pendingCount > 0 && (scope.length === 0 || scope.some(({ index }) => index.header.builtFrom === "list"));
  return { status, isPartial };
}

/** Members that are still to come are unlikely to beat such a hit. */
function isPlainlyMeant(hit: Hit | undefined, { words }: Query): boolean {
  if (!hit || hit.index.name(hit.row).toLowerCase() !== words.at(-1)?.toLowerCase()) return false;
  return words.length === 1 || hit.index.parent(hit.row) !== undefined;
}

/**
 * An open picker keeps its collection, so a keystroke never retries what failed; the next picker does.
 * Each request names its source too, which lets a picker outlive the host that it started with.
 */
export class Sessions {
  private readonly collections = new LRUCache<number, Promise<Collection>>({ max: 4 });
  private lastMethods: { session: number; scope: Searchable[]; methods: Method[] } | undefined;

  constructor(private readonly announceChange: () => void) {}

  private collectionOf(params: Params, open: () => Promise<Collection>): Promise<Collection> {
    const session = params.number("session", 0);
    const known = this.collections.get(session);
    if (known) return known;
    const opened = open().then((collection) => collection.complete(FIRST_ANSWER_MS).then(() => collection));
    this.collections.set(session, opened);
    return opened;
  }

  async items(context: Context, params: Params): Promise<PickerAnswer> {
    const lasting = context.with({ signal: undefined });
    const collection = await this.collectionOf(params, () =>
      openSource(lasting, params.text("source"), this.announceChange),
    );
    const text = params.text("query");
    await loadNamedDependency(lasting, collection, text);
    context.effort.signal?.throwIfAborted();
    const scope = collection.scope();
    const { query, hits } = await rank(lasting.with({ isFresh: false }), scope, text, params.number("limit", 100));
    const rows = hits.map(({ index, row, shownPath, alias }) => {
      const entry = index.entry(row);
      if (shownPath) entry.path = shownPath;
      return entryRow(entry, {
        words: query.words,
        showsSignature: query.isSignature,
        showsCrate: collection.size > 1,
        alias,
      });
    });
    const { status, isPartial } = progressOf(collection, scope);
    return { rows, title: collection.info.title, status, isPartial: isPartial && !isPlainlyMeant(hits[0], query) };
  }

  async methods(context: Context, params: Params): Promise<PickerAnswer> {
    const [type, session] = [params.text("type"), params.number("session", 0)];
    const lasting = context.with({ signal: undefined });
    const collection = await this.collectionOf(params, () =>
      sourcesForType(lasting, type, params.optional("source"), this.announceChange),
    );
    const scope = collection.scope();
    const last = this.lastMethods;
    const isCurrent =
      last?.session === session &&
      last.scope.length === scope.length &&
      last.scope.every(({ index }, at) => index === scope[at]?.index);
    let methods = isCurrent ? last.methods : [];
    try {
      if (!isCurrent) methods = methodsIn(scope, type);
      this.lastMethods = { session, scope, methods };
    } catch (error) {
      // The type may be in an index that is still to come.
      if (!failedWith(error, "missing") || collection.pendingCount === 0) throw error;
    }
    const filter = params.text("query");
    return {
      rows: filterMethods(methods, filter).map((method) => methodRow(method, filter)),
      ...progressOf(collection, scope),
    };
  }
}
