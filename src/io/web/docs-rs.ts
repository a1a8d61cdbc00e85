import { crateKey } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { isExactVersion, withoutBuildMetadata } from "../../model/source.ts";
import { COMMONEST_TARGET, isTriple, STANDARD_TARGETS, targetFolder } from "../../model/target.ts";
import type { RequestOptions } from "../../model/task.ts";
import { DAY_MS, type DiskCache } from "../store/cache.ts";
import { SharedWork, unlessDoneElsewhere } from "../work/shared-work.ts";
import {
  type DocsRsClient,
  downloadProgress,
  isSameVersion,
  OtherVersionServed,
  pagePath,
  type Release,
  servesOtherVersion,
} from "./docs-rs-client.ts";
import { DocsRsJson } from "./docs-rs-json.ts";
import { isRustdoc, NoDocs, servedRelease } from "./docs-rs-pages.ts";
import { DocsRsTargets, type TargetStatus } from "./docs-rs-targets.ts";
import { type BodySink, type Reply, unexpectedReply } from "./http.ts";

export { isSameVersion, OtherVersionServed, type Release };

/**
 * Helps to guess the address of a release's `all.html`, so that one request both finds the release and gets that page.
 */
export interface ReleaseHints {
  library?: string;
  /** Finds the library's name if the guess was wrong, with a request that the caller needs anyway. */
  findLibrary?: (options: RequestOptions) => Promise<string | undefined>;
  target?: string;
  /** Called when the network is down, and the release comes from an expired cache entry. */
  onStale?: (release: Release) => void;
}

const pageKey = (name: string, version: string, file: string) => `page ${crateKey(name)}@${version} ${file}`;
const releaseKey = (name: string, version: string) => `release ${crateKey(name)}@${version}`;

/** Where the `all.html` of a release may be, likeliest first. */
async function* listingGuesses(
  name: string,
  options: RequestOptions,
  { library = name.replaceAll("-", "_"), findLibrary, target = "" }: ReleaseHints,
): AsyncGenerator<string, undefined> {
  if (STANDARD_TARGETS.includes(target) && target !== COMMONEST_TARGET) yield `${target}/${library}/all.html`;
  yield `${library}/all.html`;
  const found = await findLibrary?.(options);
  if (found && found !== library) yield `${found}/all.html`;
}

/** docs.rs, or its mirror, behind the disk cache. */
export class DocsRs {
  readonly json: DocsRsJson;
  readonly targets: DocsRsTargets;
  private readonly askingReleases = new SharedWork<Release>();
  private readonly askingFiles = new SharedWork<string | undefined>();

  constructor(
    private readonly client: DocsRsClient,
    private readonly cache: DiskCache,
  ) {
    this.json = new DocsRsJson(client, cache);
    this.targets = new DocsRsTargets(client, cache);
  }

  /** The release that a requirement resolved to last time, from the cache. */
  knownRelease(name: string, requirement: string): Release | undefined {
    return this.cache.getJson<Release>(releaseKey(name, requirement))?.value;
  }

  /** The release that docs.rs serves for a requirement. If it lacks an exact version, it serves a later one. */
  async release(
    name: string,
    requirement: string,
    options: RequestOptions,
    hints: ReleaseHints = {},
  ): Promise<Release> {
    const key = releaseKey(name, requirement);
    const settled = () => {
      const known = this.knownRelease(name, requirement);
      return known && isSameVersion(known.version, requirement) ? known : undefined;
    };
    const known = settled();
    if (known) return known;
    const ask = (shared: RequestOptions) =>
      unlessDoneElsewhere(shared, settled, (own) => this.askExactly(name, requirement, own, hints));
    const release = await this.cache.remember(
      key,
      options.isFresh ? 0 : DAY_MS,
      () => this.askingReleases.run(key, options, ask),
      hints.onStale,
    );
    if (!this.knownRelease(name, release.version)) await this.cache.putJson(releaseKey(name, release.version), release);
    return release;
  }

  /**
   * docs.rs does not match `0.5.1` to `0.5.1+zstd.1.4.4`, and serves a later release instead. So this tries again with
   * `=0.5.1`, which ignores build metadata.
   */
  private async askExactly(
    name: string,
    requirement: string,
    options: RequestOptions,
    hints: ReleaseHints,
  ): Promise<Release> {
    const asked = this.askRelease(name, requirement, options, hints);
    if (!isExactVersion(requirement)) return asked;
    const served = await asked.then(
      ({ version }) => version,
      (error) => (error instanceof NoDocs ? error.version : requirement),
    );
    if (isSameVersion(served, requirement)) return asked;
    return this.askRelease(name, `=${withoutBuildMetadata(requirement)}`, options, hints).catch((error) =>
      error instanceof NoDocs || !failedWith(error, "missing") ? Promise.reject(error) : asked,
    );
  }

  /**
   * Finds a release by asking for its `all.html`, which names its version and library, and which is needed next anyway.
   */
  private async askRelease(
    name: string,
    requirement: string,
    options: RequestOptions,
    hints: ReleaseHints,
  ): Promise<Release> {
    const what = `${name}@${requirement}`;
    const { target = "" } = hints;
    let isTargetAbsent = false;
    const guesses = listingGuesses(name, options, hints);
    for (;;) {
      // If every guess is wrong, ask for the release's root, which redirects to its library.
      const file = (await guesses.next()).value ?? "";
      const reply = await this.client.getText(pagePath(name, requirement, file), what, options);
      if (reply.status === 200 && isRustdoc(reply.body.toString())) {
        const release = await this.releaseOfPage(reply, what, options);
        const targetStatus = isTargetAbsent
          ? "absent"
          : this.client.pathOf(reply.url)[2] === target
            ? "other"
            : "default";
        if (isTargetAbsent || file.startsWith(`${target}/`))
          await this.targets.note(release.name, release.version, target, targetStatus);
        return release;
      }
      const reason = this.client.explain(reply, name, requirement);
      if (reason || reply.status !== 404 || file === "") throw reason ?? unexpectedReply(reply, what);
      isTargetAbsent ||= this.client.pathOf(reply.url)[2] === target;
    }
  }

  private async releaseOfPage(reply: Reply, what: string, options: RequestOptions): Promise<Release> {
    const html = reply.body.toString();
    const [servedName = "", servedAs = "", ...rest] = this.client.pathOf(reply.url);
    const target = isTriple(rest[0] ?? "") ? rest.shift() : undefined;
    const served = servedRelease(html) ?? {
      name: servedName,
      version: isExactVersion(servedAs) ? servedAs : await this.askVersion(servedName, servedAs, options),
    };
    const library = /data-current-crate="(\w+)"/.exec(html)?.[1] ?? rest[0] ?? "";
    if (!/^\w+$/.test(library) || !isExactVersion(served.version)) throw unexpectedReply(reply, what);
    await this.keep(
      served.name,
      served.version,
      `${targetFolder(target)}${library}/${rest.at(-1) || "index.html"}`,
      reply,
    );
    return { ...served, library };
  }

  /** For a mirror that serves pages without docs.rs's wrapper. */
  private async askVersion(name: string, requirement: string, options: RequestOptions): Promise<string> {
    const reply = await this.client.getText(
      `/crate/${name}/${requirement}/status.json`,
      `the status of ${name}`,
      options,
    );
    return /"version":\s*"([\w.+-]+)"/.exec(reply.body.toString())?.[1] ?? requirement;
  }

  private async keep(name: string, version: string, file: string, { body }: Reply): Promise<void> {
    await this.cache.put(pageKey(name, version, file), body);
    if (!isTriple(file.split("/")[0] ?? "")) await this.targets.noteMenu(name, version, body.toString());
  }

  /** Finds whether docs.rs built a release for `target`. It asks for `file`, which the caller needs next anyway. */
  async targetStatus(
    name: string,
    version: string,
    target: string,
    file: string,
    options: RequestOptions,
  ): Promise<TargetStatus> {
    const known = () => this.targets.status(name, version, target);
    if (!known() && target === COMMONEST_TARGET) await this.file(name, version, file, options);
    const remembered = known();
    if (remembered && !(options.isFresh && remembered === "absent")) return remembered;
    const what = `${file} of ${name} ${version}`;
    const isTelling = (url: string) => {
      const [route, , third, fourth] = this.client.pathOf(url);
      return route === "crate" ? fourth === "target-redirect" : third !== target;
    };
    const reply = await this.client.getText(pagePath(name, version, `${target}/${file}`), what, options, isTelling);
    const isRedirect = reply.status >= 300 && reply.status < 400;
    const isFound = !isRedirect && (await this.pageOf(reply, name, version, `${target}/${file}`)) !== undefined;
    const status = isFound || reply.url.includes("/target-redirect/") ? "other" : isRedirect ? "default" : "absent";
    await this.targets.note(name, version, target, status);
    return status;
  }

  hasFile(name: string, version: string, file: string): boolean {
    return this.cache.get(pageKey(name, version, file)) !== undefined;
  }

  /** A page or script of an exact version, or nothing if that release has no such file. */
  async file(name: string, version: string, file: string, options: RequestOptions): Promise<string | undefined> {
    const key = pageKey(name, version, file);
    const cached = options.isFresh ? undefined : this.cache.get(key);
    if (cached) return cached.length === 0 ? undefined : cached.toString();
    return this.askingFiles.run(key, options, async (shared) => {
      // For a target other than the default, docs.rs redirects a missing page to the crate's root.
      const isMissing = (url: string) => url.includes("/target-redirect/");
      const what = `${file} of ${name} ${version}`;
      const reply = await this.client.getText(pagePath(name, version, file), what, shared, isMissing);
      return this.pageOf(isMissing(reply.url) ? { ...reply, status: 404 } : reply, name, version, file);
    });
  }

  private async pageOf(reply: Reply, name: string, version: string, file: string): Promise<string | undefined> {
    const text = reply.body.toString();
    const isScript = file.endsWith(".js");
    if (reply.status !== 200 || (isScript ? /^\s*</.test(text) : !isRustdoc(text))) {
      const reason = this.client.explain(reply, name, version);
      if (reason instanceof NoDocs && reason.version !== version)
        throw new OtherVersionServed(name, version, reason.version);
      if (reason || reply.status !== 404) throw reason ?? unexpectedReply(reply, `${file} of ${name} ${version}`);
      // Many pages name a script that does not exist. Caching its absence saves a request on the next visit.
      if (isScript) await this.cache.put(pageKey(name, version, file), new Uint8Array());
      return undefined;
    }
    if (new URL(reply.url).searchParams.has("search")) return undefined;
    const served = servedRelease(text)?.version ?? version;
    if (served !== version) throw new OtherVersionServed(name, version, served);
    await this.keep(name, version, file, reply);
    return text;
  }

  /** The zip of a release's docs, for all its targets; it goes to `sink` if there is one. */
  async archive(
    { name, version }: Release,
    maxBytes: number,
    options: RequestOptions,
    sink?: BodySink,
  ): Promise<Buffer> {
    const what = `the archive of ${name} ${version}`;
    const httpOptions = { what, maxBytes, sink, onProgress: downloadProgress(options) };
    const reply = await this.client.get(`/crate/${name}/${version}/download`, options, httpOptions);
    if (reply.status === 404 || servesOtherVersion(reply, version))
      throw new DocsError("missing", { subject: `${name} ${version}`, cause: "docs.rs has no archive of {subject}" });
    if (reply.status !== 200) throw unexpectedReply(reply, what);
    return reply.body;
  }
}
