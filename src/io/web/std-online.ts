import { RUST_DOCS } from "../../model/address.ts";
import { LIMITS } from "../../model/limits.ts";
import type { RequestOptions } from "../../model/task.ts";
import { DAY_MS, type DiskCache } from "../store/cache.ts";
import { versionOfPage } from "../toolchain/toolchain.ts";
import { isRustdoc } from "./docs-rs-pages.ts";
import { type Http, unexpectedReply } from "./http.ts";

/** Fetches the toolchain's docs from `std_url`, for a machine where they are missing or incomplete. */
export class StdOnline {
  constructor(
    readonly baseUrl: string,
    private readonly http: Http,
    private readonly cache: DiskCache,
  ) {}

  /** The release that `std_url` shows now. */
  channel(options: RequestOptions): Promise<string> {
    return this.cache.remember(`channel ${this.baseUrl}`, options.isFresh ? 0 : DAY_MS, async () => {
      const html = (await this.fetch(this.baseUrl, "std/index.html", options)) ?? "";
      const channel = versionOfPage(html) ?? "stable";
      if (html) await this.cache.put(this.keyOf(channel, "std/index.html"), Buffer.from(html));
      return channel;
    });
  }

  private keyOf(channel: string, file: string): string {
    return `page std@${channel} ${file} ${this.baseUrl}`;
  }

  async file(channel: string, file: string, options: RequestOptions): Promise<string | undefined> {
    const key = this.keyOf(channel, file);
    const cached = options.isFresh ? undefined : this.cache.get(key);
    if (cached) return cached.length === 0 ? undefined : cached.toString();
    let text: string | undefined;
    for (const base of this.basesOf(channel)) text ??= await this.fetch(base, file, options);
    if (text !== undefined || file.endsWith(".js")) await this.cache.put(key, Buffer.from(text ?? ""));
    return text;
  }

  /**
   * The base URLs to try. doc.rust-lang.org has every release. A mirror has one, and may have others in sibling
   * folders.
   */
  private basesOf(channel: string): string[] {
    if (this.baseUrl === `${RUST_DOCS}/stable`) return [`${RUST_DOCS}/${channel}`];
    return [...new Set([this.baseUrl, this.baseUrl.replace(/\/(stable|beta|nightly|\d+\.\d+\.\d+)$/, `/${channel}`)])];
  }

  private async fetch(base: string, file: string, { signal }: RequestOptions): Promise<string | undefined> {
    const url = `${base}/${file.split("/").map(encodeURIComponent).join("/")}`;
    const reply = await this.http.get(url, { what: file, maxBytes: LIMITS.pageBytes, isText: true, signal });
    if (reply.status === 404) return undefined;
    const text = reply.body.toString();
    const isExpected = file.endsWith(".js")
      ? !/^\s*</.test(text)
      : isRustdoc(text) || /mdBook|content="rustdoc"|<title>Redirecting/.test(text);
    if (reply.status !== 200 || !isExpected) throw unexpectedReply(reply, file);
    return text;
  }
}
