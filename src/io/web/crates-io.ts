import { crateKey } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import { checkQueryLength, LIMITS } from "../../model/limits.ts";
import { isCrateName, isExactVersion } from "../../model/source.ts";
import { stringOf, stringsOf, type Table, tableOf } from "../../model/table.ts";
import type { RequestOptions } from "../../model/task.ts";
import { oneLine } from "../../model/text.ts";
import { isGzip } from "../files/gzip.ts";
import { DAY_MS, type DiskCache } from "../store/cache.ts";
import type { WorkQueue } from "../work/queue.ts";
import { type Http, unexpectedReply } from "./http.ts";
import { isPublicService } from "./pace.ts";

export interface CrateSummary {
  name: string;
  version: string;
  description: string;
  downloads: number;
}

export interface CrateVersion {
  version: string;
  isYanked: boolean;
  isPrerelease: boolean;
  date: string;
  rustVersion?: string;
}

export type FeatureTable = Record<string, string[]>;

export function featureTableOf(value: unknown): FeatureTable {
  return Object.fromEntries(Object.entries(tableOf(value)).map(([name, enables]) => [name, stringsOf(enables)]));
}

export class CratesIo {
  constructor(
    private readonly baseUrl: string,
    private readonly http: Http,
    private readonly cache: DiskCache,
    private readonly pacer: WorkQueue | undefined,
  ) {}

  /** `key` is the field of the reply that is wanted. */
  private async get(
    path: string,
    key: string,
    what: string,
    signal?: AbortSignal,
    given?: RequestOptions["priority"],
  ): Promise<unknown> {
    // crates.io's rate limit covers the user's requests too, since a search sends one at each pause in typing.
    const priority = given ?? (isPublicService(this.baseUrl) ? () => 0 : undefined);
    const options = { what, signal, priority, pacer: this.pacer, maxBytes: LIMITS.pageBytes, isText: true };
    const reply = await this.http.get(`${this.baseUrl}/api/v1/crates${path}`, options);
    let body: Table;
    try {
      body = tableOf(JSON.parse(reply.body.toString()));
    } catch {
      throw unexpectedReply(reply, what);
    }
    const detail = Array.isArray(body.errors) ? stringOf(tableOf(body.errors[0]).detail) : undefined;
    if (detail)
      throw new DocsError(reply.status === 404 ? "missing" : "network", {
        cause: `crates.io says: ${oneLine(detail)}`,
      });
    if (reply.status !== 200 || body[key] === undefined) throw unexpectedReply(reply, what);
    return body[key];
  }

  /** By relevance, with an exact name first. An empty query gives the most downloaded. */
  async search(query: string, signal?: AbortSignal): Promise<CrateSummary[]> {
    checkQueryLength(query);
    const words = oneLine(query);
    const parameters = new URLSearchParams(
      words ? { q: words, per_page: "50" } : { sort: "downloads", per_page: "50" },
    );
    const found = await this.get(`?${parameters}`, "crates", "search results", signal);
    const crates = (Array.isArray(found) ? found : []).map(tableOf).map((crate) => ({
      name: stringOf(crate.name) ?? "",
      version: oneLine(
        stringOf(crate.default_version) ?? stringOf(crate.max_stable_version) ?? stringOf(crate.max_version) ?? "",
      ),
      description: oneLine(stringOf(crate.description) ?? ""),
      downloads: Number(crate.downloads) || 0,
    }));
    const isExact = (crate: CrateSummary) => Number(crateKey(crate.name) === crateKey(words));
    return crates.filter((crate) => isCrateName(crate.name)).sort((a, b) => isExact(b) - isExact(a));
  }

  /** A crate's versions, highest first. */
  versions(
    name: string,
    signal?: AbortSignal,
    maxAgeMs = DAY_MS,
    priority?: RequestOptions["priority"],
  ): Promise<CrateVersion[]> {
    return this.cache.remember(`versions ${crateKey(name)}`, maxAgeMs, async () => {
      const found = await this.get(`/${name}/versions`, "versions", `the versions of ${name}`, signal, priority);
      const { default: semver } = await import("semver");
      return (Array.isArray(found) ? found : [])
        .map(tableOf)
        .map((each) => ({
          version: stringOf(each.num) ?? "",
          isYanked: each.yanked === true,
          date: oneLine(stringOf(each.created_at) ?? "").slice(0, 10),
          rustVersion: /^\d+(\.\d+){0,2}$/.exec(stringOf(each.rust_version) ?? "")?.[0],
        }))
        .filter(({ version }) => isExactVersion(version) && semver.valid(version))
        .map((each) => ({ ...each, isPrerelease: semver.prerelease(each.version) !== null }))
        .sort((a, b) => semver.rcompare(a.version, b.version));
    });
  }

  /** A release's `.crate` file, if there is one under exactly this spelling and version. */
  async package(
    name: string,
    version: string,
    maxBytes: number,
    { signal, priority }: RequestOptions,
  ): Promise<Buffer | undefined> {
    const options = { what: `the package of ${name} ${version}`, maxBytes, signal };
    const url = `${this.baseUrl}/api/v1/crates/${name}/${encodeURIComponent(version)}/download`;
    const first = await this.http.get(url, { ...options, priority, pacer: this.pacer, stopsAt: () => true });
    // The files are on another host, which has no rate limit.
    const isMoved = first.status >= 300 && first.status < 400;
    const reply = isMoved ? await this.http.get(first.url, { ...options, takes403: true }) : first;
    if (reply.status === 403 || reply.status === 404) return undefined;
    if (reply.status !== 200 || !isGzip(reply.body)) throw unexpectedReply(reply, options.what);
    return reply.body;
  }

  features(name: string, version: string, signal?: AbortSignal): Promise<FeatureTable> {
    return this.cache.remember(`features ${crateKey(name)}@${version}`, Infinity, async () =>
      featureTableOf(
        tableOf(await this.get(`/${name}/${version}`, "version", `the features of ${name}`, signal)).features,
      ),
    );
  }
}
