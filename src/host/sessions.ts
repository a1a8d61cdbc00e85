import { LRUCache } from "lru-cache";
import type { Collection, Context, Hit, Method, Query, Searchable } from "../library/index.ts";
import {
  addressOf,
  filterMethods,
  loadNamedDependency,
  methodsIn,
  openSource,
  Relations,
  rank,
  sourcesForType,
  throughReexports,
} from "../library/index.ts";
import { failedWith } from "../model/errors.ts";
import type { IdleWork } from "./idle-work.ts";
import { rehearsal } from "./rehearsal.ts";
import { hitRows } from "./rows/hits.ts";
import { relatedRow } from "./rows/related.ts";
import type { PickerAnswer } from "./rows/rows.ts";
import { methodRow, rowsMatching } from "./rows/rows.ts";

/** How long a new picker waits for indexes that are on disk, so that it need not draw twice. */
const FIRST_ANSWER_MS = 20;

function progressOf(collection: Collection, scope: Searchable[]): Omit<PickerAnswer, "rows"> {
  const { pendingCount, failedCount, size } = collection;
  const remainder = collection.waiting
    ? `loading ${collection.waiting}`
    : `indexing, ${size - pendingCount} of ${size} done`;
  const pending = pendingCount === 0 ? "" : size === 1 ? "indexing…" : remainder;
  const status = [
    pending,
    failedCount > 0 && size > 1 ? `${failedCount} ${failedCount === 1 ? "crate" : "crates"} without docs` : "",
  ]
    .filter(Boolean)
    .join(", ");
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
  private readonly relations = new LRUCache<number, Promise<Relations>>({
    max: 1,
    dispose: (opened) =>
      opened.then(
        (each) => each.close(),
        () => {},
      ),
  });
  private lastMethods: { session: number; scope: Searchable[]; methods: Method[] } | undefined;

  constructor(
    private readonly announceChange: () => void,
    private readonly idle: IdleWork,
  ) {}

  private collectionOf(session: number, open: () => Promise<Collection>): Promise<Collection> {
    const known = this.collections.get(session);
    if (known) return known;
    const opened = open().then((collection) => collection.complete(FIRST_ANSWER_MS).then(() => collection));
    this.collections.set(session, opened);
    return opened;
  }

  async items(
    context: Context,
    params: { session: number; files: string[]; source: string; query: string; limit: number; usesHistory?: boolean },
  ): Promise<PickerAnswer> {
    const lasting = context.with({ signal: undefined, openFiles: params.files });
    const collection = await this.collectionOf(params.session, () =>
      openSource(lasting, params.source, this.announceChange),
    );
    const text = params.query;
    await loadNamedDependency(lasting, collection, text);
    context.options.signal?.throwIfAborted();
    const scope = collection.scope();
    const { query, hits, lacksWords } = await rank(
      lasting.with({ isFresh: false, usesHistory: params.usesHistory }),
      scope,
      text,
      params.limit,
      this.announceChange,
    );
    const rows = await hitRows(context, { query, hits }, collection.size > 1);
    const { status, isPartial } = progressOf(collection, scope);
    if (collection.pendingCount === 0) this.idle.once("search", () => rehearsal(lasting, scope));
    if (lacksWords)
      return {
        rows,
        title: collection.info.title,
        status: status || "reading the docs…",
        isPartial: !isPlainlyMeant(hits[0], query),
      };
    return { rows, title: collection.info.title, status, isPartial: isPartial && !isPlainlyMeant(hits[0], query) };
  }

  async related(
    context: Context,
    {
      session,
      files,
      url,
      query,
      limit,
    }: { session: number; files: string[]; url: string; query: string; limit: number },
  ): Promise<PickerAnswer> {
    const open = async () => {
      const lasting = context.with({ signal: undefined, openFiles: files });
      const opened = await Relations.open(lasting, addressOf(context, url), this.announceChange);
      await opened.collection.complete(FIRST_ANSWER_MS);
      return opened;
    };
    if (!this.relations.has(session)) this.relations.set(session, open());
    const relations = await (this.relations.get(session) ?? open());
    const found = relations.rows(query === "" ? limit : Infinity);
    const { status } = progressOf(relations.collection, []);
    const pending = relations.isReading ? "reading the examples…" : status;
    const isWhole = !relations.isReading && relations.collection.pendingCount === 0;
    if (found.length === 0 && isWhole) throw relations.absence;
    const rows = query === "" ? found.slice(0, limit).map(relatedRow) : rowsMatching(found.map(relatedRow), query);
    return {
      rows: rows.slice(0, limit),
      title: `Related to ${relations.title}`,
      status: pending,
      isPartial: !isWhole && rows.length === 0,
    };
  }

  async methods(
    context: Context,
    params: { session: number; files: string[]; type: string; source?: string; query: string },
  ): Promise<PickerAnswer> {
    const { type, session } = params;
    const lasting = context.with({ signal: undefined, openFiles: params.files });
    const collection = await this.collectionOf(params.session, () =>
      sourcesForType(lasting, type, params.source, this.announceChange),
    );
    const scope = collection.scope();
    const last = this.lastMethods;
    const isCurrent =
      last?.session === session &&
      last.scope.length === scope.length &&
      last.scope.every(({ index }, at) => index === scope[at]?.index);
    let methods = isCurrent ? last.methods : [];
    try {
      if (!isCurrent) {
        const followed = await throughReexports(lasting, scope, type);
        methods = methodsIn(followed.scope, followed.type);
      }
      this.lastMethods = { session, scope, methods };
    } catch (error) {
      // The type may be in an index that is still to come.
      if (!failedWith(error, "missing") || collection.pendingCount === 0) throw error;
    }
    const filter = params.query;
    return {
      rows: filterMethods(methods, filter).map((method) => methodRow(method, filter)),
      ...progressOf(collection, scope),
    };
  }
}
