import { setImmediate as yieldToOthers } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { failedWith } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { targetFolder } from "../../model/target.ts";
import { isBackground, type RequestOptions } from "../../model/task.ts";
import { isPacked, unpack } from "../files/unpack.ts";
import type { DiskCache } from "../store/cache.ts";
import { SharedWork, unlessDoneElsewhere } from "../work/shared-work.ts";
import { type DocsRsClient, downloadProgress, type Release, servesOtherVersion } from "./docs-rs-client.ts";
import { missingRelease } from "./docs-rs-pages.ts";
import { unexpectedReply } from "./http.ts";
import { isPublicService } from "./pace.ts";

export type Build = Omit<Release, "library">;

const LARGEST_KEPT_BYTES = 32 * 1024 * 1024;
const ABSENCES = { max: 1000, ttl: 5 * 60 * 1000 };
const NO_JSON = Buffer.alloc(0);
/** Matches the `paths` entry of one of the crate's own items. The first segment of its path is the library's name. */
const OWN_PATH = /"crate_id":\s*0,\s*"path":\s*\[\s*"(\w+)"/;
const OWN_PATH_BYTES = 256;

const keyOf = ({ name, version, target }: Build) => `json ${name}@${version} ${targetFolder(target)}`;

/**
 * Fetches rustdoc's JSON. It is cached, since indexing a crate also reads the JSON of the crates that it re-exports.
 */
export class DocsRsJson {
  private readonly absent = new LRUCache<string, true>(ABSENCES);
  private readonly fetching = new SharedWork<Buffer>();

  constructor(
    private readonly client: DocsRsClient,
    private readonly cache: DiskCache,
  ) {}

  /** The compressed JSON, or undefined if the build has none. Other callers may share the buffer. */
  async get(build: Build, options: RequestOptions): Promise<Buffer | undefined> {
    const key = keyOf(build);
    const cached = () => (this.absent.has(key) ? NO_JSON : this.cache.get(key));
    const fetchAndKeep = async (shared: RequestOptions) => {
      const fetched = await unlessDoneElsewhere(shared, cached, (own) => this.fetch(build, own));
      if (fetched === NO_JSON) this.absent.set(key, true);
      else if (isPacked(fetched) && fetched.length <= LARGEST_KEPT_BYTES) await this.cache.put(key, fetched);
      return fetched;
    };
    const body = (options.isFresh ? undefined : cached()) ?? (await this.fetching.run(key, options, fetchAndKeep));
    return body.length > 0 ? body : undefined;
  }

  /** Drops JSON that turned out to be unusable, so that the next attempt fetches it again. */
  forget(build: Build): Promise<void> {
    this.absent.delete(keyOf(build));
    return this.cache.remove(keyOf(build));
  }

  /** Reads the library's name from the JSON. */
  async libraryOf(build: Build, options: RequestOptions): Promise<string | undefined> {
    const packed = await this.get(build, options);
    let [tail, unpackedBytes] = ["", 0];
    try {
      for await (const chunk of unpack(packed ? [packed] : [])) {
        const text = tail + chunk.toString("latin1");
        const library = OWN_PATH.exec(text)?.[1];
        unpackedBytes += chunk.length;
        if (library || unpackedBytes > LIMITS.unpackedJsonBytes) return library;
        tail = text.slice(-OWN_PATH_BYTES);
        await yieldToOthers();
      }
    } catch (error) {
      // Indexing reads the same JSON later, and reports the problem then.
      if (!failedWith(error, "damaged", "limit")) throw error;
    }
    return undefined;
  }

  /**
   * gzip is quicker to unpack, but some builds have only zstd. Background work asks for zstd first, since a miss would
   * use up a rate-limited request.
   */
  private routes(options: RequestOptions): string[] {
    if (!isBackground(options)) return ["json.gz", "json"];
    return isPublicService(this.client.baseUrl) ? ["json"] : ["json", "json.gz"];
  }

  private async fetch({ name, version, target }: Build, options: RequestOptions): Promise<Buffer> {
    const what = `the JSON of ${name} ${version}`;
    const httpOptions = { what, maxBytes: LIMITS.packedJsonBytes, onProgress: downloadProgress(options) };
    for (const route of this.routes(options)) {
      const reply = await this.client.get(
        `/crate/${name}/${version}/${targetFolder(target)}${route}`,
        options,
        httpOptions,
      );
      if (reply.status === 200) return servesOtherVersion(reply, version) ? NO_JSON : reply.body;
      if (reply.status !== 404) throw unexpectedReply(reply, what);
      const html = reply.body.toString();
      if (missingRelease(html, name, version) || html.includes("no such target")) break;
    }
    return NO_JSON;
  }
}
