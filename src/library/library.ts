import { LRUCache } from "lru-cache";
import type { Project } from "../io/cargo/project.ts";
import { DiskCache } from "../io/store/cache.ts";
import { Downloads } from "../io/store/downloads.ts";
import { History } from "../io/store/history.ts";
import { CratesIo } from "../io/web/crates-io.ts";
import { DocsRs } from "../io/web/docs-rs.ts";
import { DocsRsClient } from "../io/web/docs-rs-client.ts";
import { Http } from "../io/web/http.ts";
import { pacerFor } from "../io/web/pace.ts";
import { StdOnline } from "../io/web/std-online.ts";
import type { Address } from "../model/address.ts";
import type { StoredDiagnostic } from "../model/diagnostic.ts";
import type { Page } from "../model/page.ts";
import type { StoredPreview } from "../model/preview.ts";
import type { Settings } from "../model/settings.ts";
import type { Reporter, RequestOptions } from "../model/task.ts";
import { IndexStore } from "./catalog/indexing/store.ts";
import { runIndexJob } from "./catalog/indexing/threads.ts";
import { WordStore } from "./catalog/indexing/word-store.ts";
import { Context } from "./context.ts";
import { OnceNotices } from "./once-notices.ts";
import { Tasks } from "./tasks.ts";

const PAGE_MEMORY_BYTES = 24 * 1024 * 1024;

/** The state that lasts as long as the process: connections, caches and running work. */
export class Library {
  readonly cache: DiskCache;
  readonly docsRs: DocsRs;
  readonly cratesIo: CratesIo;
  readonly stdOnline: StdOnline;
  readonly downloads: Downloads;
  readonly history: History;
  readonly tasks: Tasks;
  readonly notices: OnceNotices;
  readonly words: WordStore;
  readonly indexes: IndexStore;
  readonly projects = new LRUCache<string, Project>({ max: 16 });
  readonly pages = new LRUCache<string, { address: Address; page: Page }>({
    maxSize: PAGE_MEMORY_BYTES,
    sizeCalculation: ({ page }) => 1000 + 200 * page.lines.length + 80 * page.links.length,
  });
  readonly diagnostics = new LRUCache<string, StoredDiagnostic>({ max: 64 });
  readonly previews = new LRUCache<string, StoredPreview>({ max: 8 });
  readingAhead: { url: string; done: Promise<void> } | undefined;
  /** The target triple whose docs are read. It starts as the setting, and `:RustDocs target` changes it. */
  target: string | undefined;
  private readonly http: Http;

  constructor(
    readonly settings: Settings,
    readonly reporter: Reporter,
  ) {
    const warn = (message: string) => reporter.notice(message);
    const { docsRsUrl, cratesIoUrl } = settings;
    this.target = settings.target;
    this.notices = new OnceNotices(reporter);
    this.http = new Http(settings);
    this.cache = new DiskCache(settings.cacheDir, warn);
    this.docsRs = new DocsRs(new DocsRsClient(docsRsUrl, this.http, pacerFor("docs", docsRsUrl, settings)), this.cache);
    this.cratesIo = new CratesIo(cratesIoUrl, this.http, this.cache, pacerFor("crates", cratesIoUrl, settings));
    this.stdOnline = new StdOnline(settings.stdUrl, this.http, this.cache);
    this.downloads = new Downloads(settings.dataDir, warn);
    this.history = new History(settings.cacheDir);
    this.tasks = new Tasks(reporter);
    this.words = new WordStore(this.cache, this.tasks, runIndexJob, warn);
    this.indexes = new IndexStore(this.cache, this.tasks, settings.offline, warn, this.notices, this.words);
  }

  at(folder: string, options: RequestOptions = {}): Context {
    return new Context(this, folder, options);
  }

  /** Cancels all downloads, builds and indexing, and returns how many there were. */
  cancelAll(): number {
    return this.tasks.cancelAll();
  }

  close(): Promise<void> {
    this.cancelAll();
    return this.http.close();
  }
}
