import { LRUCache } from "lru-cache";
import { DocIndex } from "../../../index/doc-index.ts";
import { unpackColumns } from "../../../index/format/columns.ts";
import { formatOf } from "../../../index/format/packing.ts";
import { WORDS_FORMAT, WordIndex } from "../../../index/words/word-index.ts";
import type { DiskCache } from "../../../io/store/cache.ts";
import { SharedWork } from "../../../io/work/shared-work.ts";
import type { RequestOptions } from "../../../model/task.ts";
import { isBackground } from "../../../model/task.ts";
import type { Tasks } from "../../tasks.ts";
import type { WordsJob } from "./job.ts";

const WORD_MEMORY_BYTES = 96 * 1024 * 1024;
/** Wait this long before building, so that a CLI run can exit and a picker can draw first. */
const BACKGROUND_DELAY_MS = 1000;

const keyOf = ({ header }: DocIndex) => `words ${header.crate}@${header.version} ${header.build}`;

/**
 * Keeps word indexes in memory and on disk. Until one is built, its cache entry holds the doc comments that it needs.
 */
export class WordStore {
  private readonly loaded = new LRUCache<string, WordIndex>({
    maxSize: WORD_MEMORY_BYTES,
    sizeCalculation: (words) => words.byteLength,
  });
  private readonly building = new SharedWork<WordIndex>();
  private background: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly cache: DiskCache,
    private readonly tasks: Tasks,
    private readonly runInThread: (job: WordsJob, options: RequestOptions) => Promise<Uint8Array>,
    private readonly warn: (message: string) => void,
  ) {}

  /** Moves a new index's doc comments into the cache, and returns the index without them. */
  async setCommentsAside(built: Uint8Array): Promise<Uint8Array> {
    const { end } = unpackColumns(built);
    const index = new DocIndex(built.slice(0, end));
    await this.cache.put(keyOf(index), built.subarray(end));
    const buildLater = () => {
      // Build one at a time. A failure is ignored here, and is reported if a search needs the word index.
      this.background = this.background.then(() => this.stored(index, { priority: () => Infinity })).catch(() => {});
    };
    setTimeout(buildLater, BACKGROUND_DELAY_MS).unref();
    return index.packed;
  }

  peek(index: DocIndex): WordIndex | undefined {
    return this.loaded.get(keyOf(index));
  }

  async get(index: DocIndex): Promise<WordIndex> {
    const words = this.peek(index) ?? (await this.stored(index, {}));
    this.loaded.set(keyOf(index), words);
    return words;
  }

  private stored(index: DocIndex, options: RequestOptions): Promise<WordIndex> {
    return this.building.run(keyOf(index), options, async (shared) => {
      const kept = this.cache.get(keyOf(index));
      return kept && formatOf(kept) === WORDS_FORMAT ? new WordIndex(kept) : this.build(index, kept, shared);
    });
  }

  private async build(index: DocIndex, comments: Uint8Array | undefined, options: RequestOptions): Promise<WordIndex> {
    const { crate } = index.header;
    const work = (own: RequestOptions) => this.runInThread({ content: "words", index: index.packed, comments }, own);
    const packed = await (isBackground(options)
      ? work(options)
      : this.tasks.run(`${crate}: reading its docs`, options, work));
    if (comments) await this.cache.put(keyOf(index), packed);
    else if (!isBackground(options) && index.header.builtFrom !== "list")
      this.warn(`the cache has lost the docs of ${crate}, so only summaries are searched; refresh it`);
    return new WordIndex(packed);
  }
}
