import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { FolderTree, stampOf } from "../../../io/files/folder-tree.ts";
import { gunzipIfOrdinary } from "../../../io/files/gzip.ts";
import type { Toolchain } from "../../../io/toolchain/toolchain.ts";
import type { Release } from "../../../io/web/docs-rs.ts";
import { DOCS_RS, RUST_DOCS } from "../../../model/address.ts";
import { crateKey } from "../../../model/entry.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { LIMITS } from "../../../model/limits.ts";
import type { Effort } from "../../../model/task.ts";
import type { Library } from "../../library.ts";
import { failureOf, type IndexJob } from "./job.ts";
import type { IndexPlan } from "./store.ts";
import { runIndexJob } from "./threads.ts";

const BENEATH_STD = ["alloc", "core"];

/** A failed list is no loss: the whole build follows, and reports what is wrong. */
function publishList(
  job: IndexJob,
  effort: Effort,
  publish: ((packed: Uint8Array) => void) | undefined,
): Promise<void> {
  if (!publish || job.content !== "items") return Promise.resolve();
  return runIndexJob({ ...job, json: undefined, isListOnly: true }, effort).then(publish, () => {});
}

function localPlan(key: string, job: IndexJob): IndexPlan {
  return {
    key,
    label: job.header.crate,
    async build(effort, publish) {
      await publishList(job, effort, publish);
      return runIndexJob(job, effort);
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
    throw new DocsError(
      "missing",
      `the ${name} source needs the toolchain's docs; run \`rustup component add rust-docs\``,
    );
  return {
    key: `${key} ${library.settings.stdUrl}`,
    label: name,
    async build(effort) {
      const files: Record<string, string> = {};
      for (const file of [`${name}/index.html`, ...[name, ...beneath].map((crate) => `${crate}/all.html`)]) {
        const html = await library.stdOnline.file(channel, file, effort);
        if (html !== undefined) files[file] = html;
      }
      return runIndexJob({ content, header, beneath, json, pages: { files } }, effort);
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

export function releaseKey(name: string, version: string): string {
  return `${crateKey(name)}@${version}`;
}

export function releasePlan({ docsRs, downloads }: Library, release: Release): IndexPlan {
  const { name, version, library } = release;
  const header = { crate: name, library, version, siteUrl: `${DOCS_RS}/${name}/${version}/` };
  const fetchJson = async (crate: string, exact: string, effort: Effort) => {
    const packed = await docsRs.json(crate, exact, effort);
    return packed && ((await gunzipIfOrdinary(packed)) ?? packed);
  };
  const download = downloads.list(name).find((each) => each.version === version);
  return {
    key: releaseKey(name, version),
    hasAllPages: download !== undefined,
    label: `${name} ${version}`,
    async build(effort, publish) {
      if (download)
        return localPlan("", { content: "items", header, pages: { zip: download.zip } }).build(effort, publish);
      const listing = `${library}/all.html`;
      const allHtml = await docsRs.file(name, version, listing, effort);
      if (allHtml === undefined)
        throw new DocsError("missing", `the docs of ${name} ${version} are too old to have a list of items`);
      const job: IndexJob = { content: "items", header, pages: { files: { [listing]: allHtml } }, hasArchive: true };
      void publishList(job, effort, publish);
      const json = await fetchJson(name, version, effort).then(
        (bytes) => (bytes ? { bytes } : { failure: failureOf(new DocsError("missing", "docs.rs has no JSON for it")) }),
        (error) => (failedWith(error, "cancelled") ? Promise.reject(error) : { failure: failureOf(error) }),
      );
      return runIndexJob({ ...job, json }, effort, (need) =>
        need.type === "json"
          ? fetchJson(need.name, need.version, effort)
          : docsRs.archive(release, LIMITS.indexArchiveBytes, effort),
      );
    },
  };
}
