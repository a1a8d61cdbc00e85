import { LRUCache } from "lru-cache";
import { DocIndex } from "../../../index/doc-index.ts";
import { INDEX_FORMAT } from "../../../index/format/columns.ts";
import type { DiskCache } from "../../../io/store/cache.ts";
import { SharedWork } from "../../../io/work/shared-work.ts";
import { failedWith, type MessageParts, partsOf, sentenceOf } from "../../../model/errors.ts";
import { isBackground, type RequestOptions, skipsArchive } from "../../../model/task.ts";
import type { OnceNotices } from "../../once-notices.ts";
import type { Tasks } from "../../tasks.ts";
import type { WordStore } from "./word-store.ts";

const INDEX_MEMORY_BYTES = 256 * 1024 * 1024;

export type PartialListener = (index: DocIndex) => void;

/** How to get one index. */
export interface IndexPlan {
  /** Changes whenever the input does. */
  key: string;
  label: string;
  /** All the pages are on this machine, so an incomplete index from an earlier build is worth rebuilding. */
  hasAllPages?: boolean;
  /** If `publish` is given, it receives the list of items before the whole index is ready. */
  build(options: RequestOptions, publish?: (packed: Uint8Array) => void): Promise<Uint8Array>;
}

/** Keeps indexes in memory and on disk. Callers who ask for the same one at the same time share one build. */
export class IndexStore {
  private readonly loaded = new LRUCache<string, DocIndex>({
    maxSize: INDEX_MEMORY_BYTES,
    sizeCalculation: (index) => index.byteLength,
  });
  private readonly building = new SharedWork<DocIndex>();

  constructor(
    private readonly cache: DiskCache,
    private readonly tasks: Tasks,
    private readonly isOffline: boolean,
    private readonly warn: (message: string) => void,
    private readonly notices: OnceNotices,
    private readonly words: WordStore,
  ) {}

  /** The index if it is in memory or on disk. It builds nothing. */
  peek(key: string): DocIndex | undefined {
    const packed = this.loaded.has(key) ? undefined : this.cache.get(diskKey(key));
    const index = packed ? new DocIndex(packed) : this.loaded.get(key);
    if (packed && index) this.loaded.set(key, index);
    return index;
  }

  get(plan: IndexPlan, options: RequestOptions, onPartial?: PartialListener): Promise<DocIndex> {
    const old = this.peek(plan.key);
    if (old && !options.isFresh && !this.mayImprove(old, plan, options)) return Promise.resolve(old);
    if (old) onPartial?.(old);
    const wantsList = onPartial && !old;
    return this.building.run(
      plan.key,
      // The build goes on after the request that started it is cancelled.
      { ...options, signal: undefined },
      (shared, publish) =>
        this.build(plan, shared, old, wantsList ? (packed) => publish(new DocIndex(packed)) : undefined),
      onPartial,
    );
  }

  private mayImprove({ header }: DocIndex, plan: IndexPlan, options: RequestOptions): boolean {
    if (plan.hasAllPages) return header.builtFrom === "list" || header.isProvisional || header.isDeferred === true;
    return !this.isOffline && (header.isProvisional || (header.isDeferred === true && !skipsArchive(options)));
  }

  /**
   * Builds the index. If the network fails, it falls back to a fuller index that an older rust-docs left in the cache.
   */
  private async builtOrCarriedOver(plan: IndexPlan, options: RequestOptions, publish?: (packed: Uint8Array) => void) {
    const earlier = async () => {
      const { EARLIER_LAYOUTS, carriedOver } = await import("../../../index/format/earlier-formats.ts");
      for (const layout of EARLIER_LAYOUTS) {
        const packed = this.cache.get(diskKey(plan.key, layout.format));
        if (packed) return new DocIndex(carriedOver(layout, packed));
      }
      return undefined;
    };
    try {
      const built = await this.tasks.run(plan.label, options, (own) => plan.build(own, publish));
      const index = new DocIndex(await this.words.setCommentsAside(built));
      const kept = index.header.isProvisional ? await earlier() : undefined;
      return kept && kept.header.listed > index.header.listed ? kept : index;
    } catch (error) {
      return (failedWith(error, "network") && (await earlier())) || Promise.reject(error);
    }
  }

  private async build(
    plan: IndexPlan,
    options: RequestOptions,
    old: DocIndex | undefined,
    publish?: (packed: Uint8Array) => void,
  ): Promise<DocIndex> {
    try {
      const index = await this.builtOrCarriedOver(plan, options, publish);
      const isWorse =
        index.header.isProvisional &&
        old &&
        (!old.header.isProvisional || (index.header.builtFrom === "list" && old.header.builtFrom !== "list"));
      if (old && isWorse) {
        this.warnOfOldIndex(index.notices[0] ?? { subject: plan.label, cause: "{subject} could not be rebuilt" });
        return old;
      }
      for (const notice of index.header.passingNotices ?? []) this.warn(sentenceOf(notice));
      if (!isBackground(options)) this.notices.tell(...index.notices);
      this.loaded.set(plan.key, index);
      await this.cache.put(diskKey(plan.key), index.packed);
      return index;
    } catch (error) {
      if (!old || failedWith(error, "cancelled")) throw error;
      this.warnOfOldIndex(partsOf(error));
      return old;
    }
  }

  private warnOfOldIndex(why: MessageParts): void {
    this.warn(sentenceOf({ ...why, advice: undefined, fallback: "keeping the old index" }));
  }
}

function diskKey(key: string, format = INDEX_FORMAT): string {
  return `index${format} ${key}`;
}
