import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unpackColumns } from "../../../index/format/columns.ts";
import { FolderTree, stampOf } from "../../../io/files/folder-tree.ts";
import { gunzipIfOrdinary } from "../../../io/files/gzip.ts";
import type { Toolchain } from "../../../io/toolchain/toolchain.ts";
import type { DocsRs, Release } from "../../../io/web/docs-rs.ts";
import type { Build } from "../../../io/web/docs-rs-json.ts";
import { DOCS_RS, RUST_DOCS } from "../../../model/address.ts";
import { crateKey } from "../../../model/entry.ts";
import { DocsError } from "../../../model/errors.ts";
import { LIMITS } from "../../../model/limits.ts";
import { COMMONEST_TARGET, targetFolder } from "../../../model/target.ts";
import type { RequestOptions } from "../../../model/task.ts";
import { isBackground, skipsArchive } from "../../../model/task.ts";
import type { Library } from "../../library.ts";
import { fromDownloadOrWeb } from "../damaged-download.ts";
import { failureOf, type IndexJob } from "./job.ts";
import type { IndexPlan } from "./store.ts";
import { prepareThread, runIndexJob } from "./threads.ts";

const BENEATH_STD = ["alloc", "core"];

/** Builds and publishes the list of items. A failure is ignored, since the whole build follows and reports it. */
function publishList(
  job: IndexJob,
  options: RequestOptions,
  publish: ((packed: Uint8Array) => void) | undefined,
): Promise<void> {
  if (!publish || job.content !== "items") return Promise.resolve();
  return runIndexJob({ ...job, json: undefined, isListOnly: true }, options).then(publish, () => {});
}

function localPlan(key: string, job: IndexJob): IndexPlan {
  return {
    key,
    label: job.header.crate,
    async build(options, publish) {
      await publishList(job, options, publish);
      return runIndexJob(job, options);
    },
  };
}

/** `name` is `std`, another crate of the toolchain, `errors` or `books`. */
export function toolchainPlan(
  library: Library,
  toolchain: Toolchain | undefined,
  channel: string,
  name: string,
): IndexPlan {
  const content = name === "errors" || name === "books" ? name : "items";
  const header = { crate: name, library: name, version: channel, siteUrl: `${RUST_DOCS}/${channel}/` };
  const beneath = name === "std" ? BENEATH_STD : [];
  const json = toolchain?.jsonFolder && content === "items" ? { folder: toolchain.jsonFolder } : undefined;
  const key = `${name}@${channel} ${toolchain?.stamp ?? ""}`;
  if (toolchain?.htmlFolder)
    return localPlan(key, { content, header, beneath, json, pages: { folder: toolchain.htmlFolder } });
  if (content !== "items")
    throw new DocsError("missing", {
      subject: name,
      cause: "the {subject} source needs the toolchain's docs",
      advice: "run `rustup component add rust-docs`",
    });
  return {
    key: `${key} ${library.settings.stdUrl}`,
    label: name,
    async build(options) {
      const files: Record<string, string> = {};
      for (const file of [`${name}/index.html`, ...[name, ...beneath].map((crate) => `${crate}/all.html`)]) {
        const html = await library.stdOnline.file(channel, file, options);
        if (html !== undefined) files[file] = html;
      }
      return runIndexJob({ content, header, beneath, json, pages: { files } }, options);
    },
  };
}

export function folderUrl(root: string): string {
  return pathToFileURL(join(root, "/")).href;
}

export function folderPlan(root: string, library: string, crate = library): IndexPlan {
  const rootPage = new FolderTree(root).read(`${library}/index.html`) ?? "";
  const version = /class="version">(?:Version )?([\w.+-]+)</.exec(rootPage)?.[1] ?? "";
  const key = `${crate} ${root} ${library} ${stampOf(join(root, library, "all.html"))}`;
  return localPlan(key, {
    content: "items",
    header: { crate, library, version, siteUrl: folderUrl(root) },
    pages: { folder: root },
  });
}

export function releaseKey(name: string, version: string, target?: string): string {
  return `${crateKey(name)}@${version}${targetFolder(target) && ` ${target}`}`;
}

export function releaseUrl({ name, version, target }: Build): string {
  return `${DOCS_RS}/${name}/${version}/${targetFolder(target)}`;
}

async function buildFromDocsRs(
  docsRs: DocsRs,
  release: Release,
  start: Omit<IndexJob, "pages">,
  options: RequestOptions,
  publish?: (packed: Uint8Array) => void,
): Promise<Uint8Array> {
  const { name, version, library, target } = release;
  const fetched: Build[] = [];
  const fetchJson = async (build: Build) => {
    fetched.push(build);
    const packed = await docsRs.json.get(build, options);
    // Copy it, since the buffer is transferred to the thread.
    return packed && ((await gunzipIfOrdinary(packed)) ?? Buffer.from(packed));
  };
  // For re-exported items, prefer the dependency's JSON for the same target.
  const fetchDependency = async (build: Build) => {
    const platform = target ?? docsRs.targets.defaultOf(name, version) ?? COMMONEST_TARGET;
    const own = platform === COMMONEST_TARGET ? undefined : await fetchJson({ ...build, target: platform });
    return own ?? fetchJson(build);
  };
  // If no thread can be started, the job reports that later.
  if (!isBackground(options)) prepareThread().catch(() => {});
  const listing = `${library}/all.html`;
  const listed = docsRs.file(name, version, targetFolder(target) + listing, options);
  const json = fetchJson(release).then(
    (bytes) =>
      bytes ? { bytes } : { failure: failureOf(new DocsError("missing", { cause: "docs.rs has no JSON for it" })) },
    (error) => ({ failure: failureOf(error) }),
  );
  const allHtml = await listed;
  if (allHtml === undefined)
    throw new DocsError("missing", {
      subject: `${name} ${version}`,
      cause: "the docs of {subject} are too old to have a list of items",
    });
  const job: IndexJob = { ...start, pages: { files: { [listing]: allHtml } }, hasArchive: true };
  void publishList(job, options, publish);
  const packed = await runIndexJob(
    { ...job, json: await json, skipsArchive: skipsArchive(options) },
    options,
    (need) =>
      need.type === "json"
        ? fetchDependency({ name: need.name, version: need.version })
        : docsRs.archive(release, LIMITS.indexArchiveBytes, options),
  );
  const { builtFrom, isProvisional } = unpackColumns(packed).header;
  if (builtFrom !== "json" || isProvisional) await Promise.all(fetched.map((build) => docsRs.json.forget(build)));
  return packed;
}

export function releasePlan({ docsRs, downloads, notices }: Library, release: Release): IndexPlan {
  const { name, version, library, target } = release;
  const header = { crate: name, library, version, siteUrl: releaseUrl(release) };
  const job = { content: "items" as const, header, zipFolder: target };
  const download = downloads.list(name).find((each) => each.version === version);
  return {
    key: releaseKey(name, version, target),
    hasAllPages: download !== undefined,
    label: `${name} ${version}`,
    build(options, publish) {
      const fromWeb = () => buildFromDocsRs(docsRs, release, job, options, publish);
      if (!download) return fromWeb();
      const kept = localPlan("", { ...job, pages: { zip: download.zip } });
      return fromDownloadOrWeb({ notices }, download, () => kept.build(options, publish), fromWeb);
    },
  };
}
