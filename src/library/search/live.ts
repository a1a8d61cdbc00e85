// Searches for an open picker. Each keystroke is answered from the indexes that have loaded so far.

import type { Searchable } from "../../index/doc-index.ts";
import { failedWith } from "../../model/errors.ts";
import type { Method } from "../../types/methods.ts";
import type { Collection } from "../catalog/collection.ts";
import { loadNamedDependency, sourcesForType } from "../catalog/query-sources.ts";
import { openSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { type Matches, matchesOf } from "./matches.ts";
import { type MethodList, methodListOf } from "./methods.ts";
import { type Ranking, rank } from "./rank.ts";
import { ShownPaths } from "./shown-paths.ts";

/** How long a new picker waits for indexes that are on disk, so that it need not draw twice. */
export const FIRST_ANSWER_MS = 20;

/** How many of a source's indexes there are, and how far they have loaded. */
export type LoadingProgress = Pick<Collection, "size" | "pendingCount" | "failedCount" | "waiting">;

export interface LiveMatches extends Matches {
  /** The query may be a description, and the doc comments are still being indexed. */
  isReadingDocs: boolean;
  /** A better match than the first may still arrive. */
  isPartial: boolean;
}

/** The best hit has exactly the typed name, so members that are still loading are unlikely to beat it. */
function isPlainlyMeant({ hits: [best], query: { words } }: Ranking): boolean {
  if (!best || best.index.name(best.row).toLowerCase() !== words.at(-1)?.toLowerCase()) return false;
  return words.length === 1 || best.index.parent(best.row) !== undefined;
}

/** A newer keystroke cancels a request, but the indexes that it started must go on loading. */
const outlivingRequest = (context: Context) => context.with({ signal: undefined });

export class LiveItemSearch {
  private readonly shownPaths = new ShownPaths();

  private constructor(
    private readonly collection: Collection,
    private readonly onChange: () => void,
  ) {}

  static async open(context: Context, source: string, onChange: () => void): Promise<LiveItemSearch> {
    const collection = await openSource(outlivingRequest(context), source, onChange);
    await collection.complete(FIRST_ANSWER_MS);
    return new LiveItemSearch(collection, onChange);
  }

  get title(): string {
    return this.collection.info.title;
  }

  get progress(): LoadingProgress {
    return this.collection;
  }

  async matches(context: Context, text: string, limit: number): Promise<LiveMatches> {
    const lasting = outlivingRequest(context);
    await loadNamedDependency(lasting, this.collection, text);
    context.options.signal?.throwIfAborted();
    const scope = this.collection.scope();
    const { pendingCount, expectsMembersSoon, secondsUntilMembers } = this.collection;
    const ranking = await rank(lasting.with({ isFresh: false }), scope, text, limit, this.onChange);
    const hits = this.shownPaths.restore(text, ranking.hits).slice(0, limit);
    if (secondsUntilMembers > 0) this.shownPaths.note(text, hits);
    const found = await matchesOf(context, { ...ranking, hits }, ranking.query.isSignature);
    const isReadingDocs = ranking.lacksWords === true;
    const mayImprove = isReadingDocs || expectsMembersSoon || (pendingCount > 0 && ranking.hits.length === 0);
    const isPartial = mayImprove && !isPlainlyMeant(ranking);
    return { ...found, isReadingDocs, isPartial };
  }
}

export class LiveMethodSearch {
  private last: { scope: Searchable[]; list: MethodList } | undefined;

  private constructor(
    private readonly collection: Collection,
    private readonly type: string,
  ) {}

  static async open(
    context: Context,
    type: string,
    source: string | undefined,
    onChange: () => void,
  ): Promise<LiveMethodSearch> {
    const collection = await sourcesForType(outlivingRequest(context), type, source, onChange);
    await collection.complete(FIRST_ANSWER_MS);
    return new LiveMethodSearch(collection, type);
  }

  get progress(): LoadingProgress {
    return this.collection;
  }

  async matches(context: Context, filter: string): Promise<{ methods: Method[]; isPartial: boolean }> {
    const { collection } = this;
    collection.queue?.prefer(collection.cratesListing(this.type.match(/\p{Lu}\w*/gu) ?? []));
    const { pendingCount, expectsMembersSoon } = collection;
    // A list of items has no methods, and cannot tell that two paths are one type.
    const scope = collection.scope().filter(({ index }) => pendingCount === 0 || index.header.builtFrom !== "list");
    const list = await this.listIn(context, scope).catch((error: unknown) => {
      // The type may be in an index that is still loading.
      if (!failedWith(error, "missing") || pendingCount === 0) throw error;
    });
    return { methods: list?.matching(filter) ?? [], isPartial: expectsMembersSoon || (pendingCount > 0 && !list) };
  }

  /** Recomputes the list only when another index has loaded. */
  private async listIn(context: Context, scope: Searchable[]): Promise<MethodList> {
    const { last } = this;
    if (last?.scope.length === scope.length && last.scope.every(({ index }, at) => index === scope[at]?.index))
      return last.list;
    const list = await methodListOf(outlivingRequest(context), scope, this.type);
    this.last = { scope, list };
    return list;
  }
}
