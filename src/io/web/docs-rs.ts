import { DOCS_RS } from "../../model/address.ts";
import { crateKey } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import { formatBytes, LIMITS } from "../../model/limits.ts";
import { decodeComponent } from "../../model/page.ts";
import { isExactVersion } from "../../model/source.ts";
import type { Effort } from "../../model/task.ts";
import { DAY_MS, type DiskCache } from "../store/cache.ts";
import { isRustdoc, missingRelease, servedRelease, whyNoDocs } from "./docs-rs-pages.ts";
import { type BodySink, type Http, type Reply, type RequestOptions, unexpectedReply } from "./http.ts";
import { type Pacer, pacerFor } from "./pacer.ts";

/** One version of a crate that has docs. */
export interface Release {
  name: string;
  version: string;
  library: string;
}

export function isSameVersion(a: string, b: string): boolean {
  return a.split("+")[0] === b.split("+")[0];
}

const pageKey = (name: string, version: string, file: string) => `page ${crateKey(name)}@${version} ${file}`;

/** docs.rs, or its mirror, behind the disk cache. */
export class DocsRs {
  private readonly pacer: Pacer | undefined;

  constructor(
    private readonly baseUrl: string,
    private readonly http: Http,
    private readonly cache: DiskCache,
  ) {
    this.pacer = pacerFor(baseUrl, DOCS_RS);
  }

  private get(path: string, effort: Effort, options: RequestOptions): Promise<Reply> {
    return this.http.get(this.baseUrl + path, {
      ...options,
      signal: effort.signal,
      pacer: effort.isBackground ? this.pacer : undefined,
    });
  }

  private getText(path: string, what: string, effort: Effort): Promise<Reply> {
    return this.get(path, effort, { what, maxBytes: LIMITS.pageBytes, isText: true });
  }

  /** The release that docs.rs serves for a requirement. For an exact version that it lacks, that is a later one. */
  async release(
    name: string,
    requirement: string,
    effort: Effort,
    onStale?: (release: Release) => void,
  ): Promise<Release> {
    const key = (version: string) => `release ${crateKey(name)}@${version}`;
    const known = this.cache.getJson<Release>(key(requirement))?.value;
    const isSettled = known !== undefined && isSameVersion(known.version, requirement);
    if (isSettled) return known;
    const release = await this.cache.remember(
      key(requirement),
      effort.isFresh ? 0 : DAY_MS,
      () => this.askRelease(name, requirement, effort),
      onStale,
    );
    if (release.version !== requirement && !this.cache.get(key(release.version)))
      await this.cache.putJson(key(release.version), release);
    return release;
  }

  private async askRelease(name: string, requirement: string, effort: Effort): Promise<Release> {
    const what = `${name}@${requirement}`;
    const base = `/${name}/${encodeURIComponent(requirement).replaceAll("%2B", "+")}/`;
    // The library is nearly always named after the package, and then the one page that indexing needs tells it all.
    const guessed = isExactVersion(requirement)
      ? await this.getText(`${base}${name.replaceAll("-", "_")}/all.html`, what, effort)
      : undefined;
    const reply = guessed?.status === 200 ? guessed : await this.getText(base, what, effort);
    const html = reply.body.toString();
    const [servedName = name, servedAs = requirement, ...rest] = this.pathOf(reply);
    if (reply.status !== 200 || !isRustdoc(html))
      throw this.explain(reply, name, requirement) ?? unexpectedReply(reply, what);
    const served = servedRelease(html) ?? {
      name: servedName,
      version: await this.askVersion(servedName, servedAs, effort),
    };
    const library = /data-current-crate="(\w+)"/.exec(html)?.[1] ?? rest[0] ?? "";
    if (!/^\w+$/.test(library) || !isExactVersion(served.version)) throw unexpectedReply(reply, what);
    const file = `${library}/${rest.at(-1) || "index.html"}`;
    await this.cache.put(pageKey(served.name, served.version, file), reply.body);
    return { ...served, library };
  }

  /** For a mirror that serves pages without docs.rs's wrapper. */
  private async askVersion(name: string, requirement: string, effort: Effort): Promise<string> {
    const reply = await this.getText(`/crate/${name}/${requirement}/status.json`, `the status of ${name}`, effort);
    return /"version":\s*"([\w.+-]+)"/.exec(reply.body.toString())?.[1] ?? requirement;
  }

  private pathOf(reply: Reply): string[] {
    const prefix = new URL(this.baseUrl).pathname.replace(/\/$/, "");
    return new URL(reply.url).pathname
      .slice(prefix.length + 1)
      .split("/")
      .map(decodeComponent);
  }

  private explain(reply: Reply, name: string, requirement: string): DocsError | undefined {
    const html = reply.body.toString();
    if (reply.status === 404) return missingRelease(html, name, requirement);
    if (reply.status === 400)
      return new DocsError("usage", `docs.rs does not take "${requirement}" as a version of ${name}`);
    const [route, , version = requirement] = this.pathOf(reply);
    return route === "crate" ? whyNoDocs(html, name, servedRelease(html)?.version ?? version) : undefined;
  }

  /** A page or script of an exact version, or nothing if that release has no such file. */
  async file(name: string, version: string, file: string, effort: Effort): Promise<string | undefined> {
    const key = pageKey(name, version, file);
    const cached = effort.isFresh ? undefined : this.cache.get(key);
    if (cached) return cached.length === 0 ? undefined : cached.toString();
    const what = `${file} of ${name} ${version}`;
    const reply = await this.getText(
      `/${name}/${version}/${file.split("/").map(encodeURIComponent).join("/")}`,
      what,
      effort,
    );
    const text = reply.body.toString();
    const isScript = file.endsWith(".js");
    if (reply.status !== 200 || (isScript ? /^\s*</.test(text) : !isRustdoc(text))) {
      const reason = this.explain(reply, name, version);
      if (reason || reply.status !== 404) throw reason ?? unexpectedReply(reply, what);
      // Many pages name a script that does not exist; remembering that keeps a second visit free of requests.
      if (isScript) await this.cache.put(key, new Uint8Array());
      return undefined;
    }
    // For another target, docs.rs answers a missing page with the crate's root and a search.
    if (new URL(reply.url).searchParams.has("search")) return undefined;
    const served = servedRelease(text)?.version ?? version;
    if (served !== version) throw new OtherVersionServed(name, version, served);
    await this.cache.put(key, reply.body);
    return text;
  }

  /** The packed rustdoc JSON of an exact version, or nothing if that build has none. */
  async json(name: string, version: string, effort: Effort): Promise<Buffer | undefined> {
    const what = `the JSON of ${name} ${version}`;
    // Builds of one month in 2025 have zstd only.
    for (const route of ["json.gz", "json"]) {
      const options = { what, maxBytes: LIMITS.packedJsonBytes, onProgress: downloadProgress(effort) };
      const reply = await this.get(`/crate/${name}/${version}/${route}`, effort, options);
      if (reply.status === 200) return servesOtherVersion(reply, version) ? undefined : reply.body;
      if (reply.status !== 404) throw unexpectedReply(reply, what);
      if (missingRelease(reply.body.toString(), name, version)) break;
    }
    return undefined;
  }

  /** The zip of a release's docs; it goes to `sink` if there is one. */
  async archive({ name, version }: Release, maxBytes: number, effort: Effort, sink?: BodySink): Promise<Buffer> {
    const what = `the archive of ${name} ${version}`;
    const reply = await this.get(`/crate/${name}/${version}/download`, effort, {
      what,
      maxBytes,
      sink,
      onProgress: downloadProgress(effort),
    });
    if (reply.status === 404 || servesOtherVersion(reply, version))
      throw new DocsError("missing", `docs.rs has no archive of ${name} ${version}`);
    if (reply.status !== 200) throw unexpectedReply(reply, what);
    return reply.body;
  }
}

/** docs.rs answers an exact version that it lacks with a later one, and a 200. */
export class OtherVersionServed extends DocsError {
  constructor(name: string, asked: string, served: string) {
    super("missing", `docs.rs has no ${name} ${asked}; its nearest is ${name}@${served}`, `${name}@${served}`);
  }
}

function servesOtherVersion({ headers }: Reply, version: string): boolean {
  const disposition = decodeComponent(String(headers["content-disposition"] ?? ""));
  const served = /[_-](\d+\.\d+\.\d+[A-Za-z\d.+-]*?)(?:_|\.zip)/.exec(disposition)?.[1];
  return served !== undefined && !isSameVersion(served, version);
}

function downloadProgress({ report }: Effort): RequestOptions["onProgress"] {
  return (received, total) =>
    report?.(`downloading ${formatBytes(received)}${total ? ` of ${formatBytes(total)}` : ""}`);
}
