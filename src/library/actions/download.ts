import type { Download } from "../../io/store/downloads.ts";
import { DocsError, failedWith, type MessageParts, partsOf, sentenceOf } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { parseSource } from "../../model/source.ts";
import { PRIORITY } from "../catalog/loading-queue.ts";
import { crateInProject, requireProject } from "../catalog/project-crates.ts";
import { publishedRelease } from "../catalog/releases.ts";
import type { Context } from "../context.ts";
import { grouped } from "../once-notices.ts";

export interface DownloadReport {
  kept: Download[];
  failures: string[];
}

async function downloadOne(context: Context, name: string, requirement: string | undefined): Promise<Download> {
  const { docsRs, downloads } = context.library;
  const release = await publishedRelease(context, name, requirement);
  const existing = downloads.list(release.name).find(({ version }) => version === release.version);
  if (existing && (await downloads.isSound(existing, context.options.isFresh === true))) return existing;
  if (existing)
    context.notice(`the download of ${existing.name} ${existing.version} is damaged, so it is fetched again`);
  const { version, library } = release;
  return downloads.add({ name: release.name, version, library }, (sink) =>
    docsRs.archive(release, LIMITS.downloadArchiveBytes, context.options, sink),
  );
}

/** Adds the crate's package to a download. A failure is only a notice, since the docs are still worth keeping. */
async function addPackage(context: Context, download: Download): Promise<void> {
  try {
    await (await import("../catalog/packages/packages.ts")).keepPackage(context, download);
  } catch (error) {
    if (!failedWith(error, "network", "missing", "damaged", "limit")) throw error;
    const subject = `${download.name} ${download.version}`;
    const cause = "{subject} is kept without its README and features: {because}";
    context.notice(sentenceOf({ subject, cause, because: [error.parts] }));
  }
}

async function cratesOf(context: Context, text: string): Promise<{ name: string; version?: string }[]> {
  const source = parseSource(text);
  if (source.type === "project") {
    const { crates } = await requireProject(context);
    return crates.filter((crate) => crate.role === "direct" && !crate.isLocal);
  }
  if (source.type === "folder")
    throw new DocsError("usage", { subject: text, cause: "{subject} is on this machine already" });
  if (source.type !== "crate")
    throw new DocsError("usage", {
      subject: text,
      cause: "{subject} comes with the toolchain",
      advice: "run `rustup component add rust-docs` if it is missing",
    });
  const crate = await crateInProject(context, source.name, source.requirement);
  if (crate?.isLocal)
    throw new DocsError("usage", {
      subject: crate.name,
      cause: "{subject} is not from crates.io",
      advice: "run :RustDocs build or `cargo doc` for its docs",
    });
  return [crate ?? { name: source.name, version: source.requirement }];
}

/** Downloads a crate, or the project's direct dependencies. An existing download is fetched again only if damaged. */
export async function downloadSource(
  context: Context,
  source: string,
  onKept?: (download: Download) => void,
): Promise<DownloadReport> {
  const crates = await cratesOf(context, source);
  const kept: Download[] = [];
  const failures: MessageParts[] = [];
  await context.library.tasks.run(
    "download",
    { ...context.options, priority: crates.length > 1 ? () => PRIORITY.download : undefined },
    async (options) => {
      for (const [done, { name, version }] of crates.entries()) {
        const progress = (text: string) =>
          options.report?.(`${name}${crates.length > 1 ? ` (${done + 1} of ${crates.length})` : ""} ${text}`);
        progress("");
        try {
          const download = await downloadOne(context.with({ ...options, report: progress }), name, version);
          await addPackage(context.with(options), download);
          kept.push(download);
          onKept?.(download);
        } catch (error) {
          if (crates.length === 1 || failedWith(error, "cancelled", "disk")) throw error;
          failures.push(partsOf(error));
        }
      }
    },
  );
  return { kept, failures: grouped(failures) };
}

/** `NAME` removes every version of a crate, and `NAME@VERSION` removes one. */
export async function removeDownloads(context: Context, text: string): Promise<Download[]> {
  const { downloads } = context.library;
  const [name = "", version] = text.split("@");
  const matching = downloads.list(name).filter((each) => version === undefined || each.version === version);
  if (matching.length === 0) throw new DocsError("missing", { subject: text, cause: "{subject} is not downloaded" });
  for (const each of matching) await downloads.remove(each);
  return matching;
}
