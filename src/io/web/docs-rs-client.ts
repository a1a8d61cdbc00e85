import { DocsError } from "../../model/errors.ts";
import { formatBytes, LIMITS } from "../../model/limits.ts";
import { decodeComponent } from "../../model/page.ts";
import { withoutBuildMetadata } from "../../model/source.ts";
import type { RequestOptions } from "../../model/task.ts";
import type { WorkQueue } from "../work/queue.ts";
import { missingRelease, servedRelease, whyNoDocs } from "./docs-rs-pages.ts";
import type { Http, HttpOptions, Reply } from "./http.ts";

/** One version of a crate that has docs. */
export interface Release {
  name: string;
  version: string;
  library: string;
  /** The target triple of the docs. It is absent for the release's default target. */
  target?: string;
}

export function isSameVersion(a: string, b: string): boolean {
  return withoutBuildMetadata(a) === withoutBuildMetadata(b);
}

/** docs.rs lacked the exact version that was asked for, and served a later one with HTTP 200. */
export class OtherVersionServed extends DocsError {
  constructor(name: string, asked: string, served: string) {
    const [subject, offer] = [`${name} ${asked}`, `${name}@${served}`];
    super("missing", { subject, cause: "docs.rs has no {subject}", advice: `its nearest is ${offer}` }, offer);
  }
}

/** Sends requests to docs.rs or its mirror, and reads the errors that all its routes share. */
export class DocsRsClient {
  constructor(
    readonly baseUrl: string,
    private readonly http: Http,
    private readonly pacer: WorkQueue | undefined,
  ) {}

  get(path: string, options: RequestOptions, httpOptions: HttpOptions): Promise<Reply> {
    return this.http.get(this.baseUrl + path, {
      ...httpOptions,
      signal: options.signal,
      priority: options.priority,
      pacer: this.pacer,
    });
  }

  getText(path: string, what: string, options: RequestOptions, stopsAt?: HttpOptions["stopsAt"]): Promise<Reply> {
    return this.get(path, options, { what, maxBytes: LIMITS.pageBytes, isText: true, stopsAt });
  }

  /** The path segments of a URL, after the base URL. */
  pathOf(url: string): string[] {
    const prefix = new URL(this.baseUrl).pathname.replace(/\/$/, "");
    return new URL(url).pathname
      .slice(prefix.length + 1)
      .split("/")
      .map(decodeComponent);
  }

  /** Why a release has no docs, if that is what the reply says. */
  explain(reply: Reply, name: string, requirement: string): DocsError | undefined {
    const html = reply.body.toString();
    if (reply.status === 404) return missingRelease(html, name, requirement);
    if (reply.status === 400)
      return new DocsError("usage", {
        subject: name,
        cause: `docs.rs does not take "${requirement}" as a version of {subject}`,
      });
    const [route, , version = requirement] = this.pathOf(reply.url);
    return route === "crate" ? whyNoDocs(html, name, servedRelease(html)?.version ?? version) : undefined;
  }
}

export function pagePath(name: string, requirement: string, file: string): string {
  const version = encodeURIComponent(requirement).replaceAll("%2B", "+");
  return `/${name}/${version}/${file.split("/").map(encodeURIComponent).join("/")}`;
}

export function servesOtherVersion({ headers }: Reply, version: string): boolean {
  const disposition = decodeComponent(String(headers["content-disposition"] ?? ""));
  const served = /[_-](\d+\.\d+\.\d+[A-Za-z\d.+-]*?)(?:_|\.zip)/.exec(disposition)?.[1];
  return served !== undefined && !isSameVersion(served, version);
}

export function downloadProgress({ report }: RequestOptions): HttpOptions["onProgress"] {
  return (received, total) =>
    report?.(`downloading ${formatBytes(received)}${total ? ` of ${formatBytes(total)}` : ""}`);
}
