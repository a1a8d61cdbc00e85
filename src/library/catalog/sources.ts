import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { DocIndex } from "../../index/doc-index.ts";
import type { BuiltDocs } from "../../io/cargo/doc/folders.ts";
import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import type { Release } from "../../io/web/docs-rs-client.ts";
import { DocsError, partsOf, unlessCancelled } from "../../model/errors.ts";
import { expandPath } from "../../model/settings.ts";
import { isExactVersion, OTHER_TOOLCHAIN_CRATES, parseSource, type Source } from "../../model/source.ts";
import { targetFolder } from "../../model/target.ts";
import type { Context } from "../context.ts";
import { Collection, type IndexLoader, type SourceInfo } from "./collection.ts";
import { folderPlan, folderUrl, releasePlan, releaseUrl } from "./indexing/plans.ts";
import type { IndexPlan, PartialListener } from "./indexing/store.ts";
import { LoadingQueue } from "./loading-queue.ts";
import { builtDocs, crateInProject, librariesIn, requireProject } from "./project-crates.ts";
import { libraryGuess, resolveRelease } from "./releases.ts";
import { builtCopyInstead, takeBuiltCopy } from "./sites/built-copy.ts";
import { preferredTarget } from "./sites/platforms.ts";
import { toolchainSite } from "./sites/sites.ts";

export interface ResolvedSource {
  info: SourceInfo;
  loaders: IndexLoader[];
  queue?: LoadingQueue;
}

type NamedCrate = Pick<ProjectCrate, "name" | "version" | "alias">;

function loaderOf(context: Context, label: string, plan: () => Promise<IndexPlan>, alias?: string): IndexLoader {
  return {
    label,
    alias,
    load: async (onPartial) => context.library.indexes.get(await plan(), context.options, onPartial),
  };
}

/** `name` is `std`, another crate of the toolchain, `errors` or `books`. */
export function toolchainLoader(context: Context, name: string): IndexLoader {
  return loaderOf(context, name, async () =>
    (await toolchainSite(context)).plan(name === "errors" ? "error_codes/" : `${name}/`),
  );
}

function builtPlan(name: string, { root, library }: BuiltDocs): IndexPlan {
  return folderPlan(root, library, name);
}

/** Loads a crate from docs.rs, or from `target/doc` if docs.rs cannot serve it. */
function publishedLoader(
  context: Context,
  { name, version, alias }: NamedCrate,
  release: () => Promise<Release>,
): IndexLoader {
  const { indexes } = context.library;
  const load = async (onPartial?: PartialListener) => {
    const get = (plan: IndexPlan) => indexes.get(plan, context.options, onPartial);
    let index: DocIndex;
    try {
      index = await get(releasePlan(context.library, await release()));
    } catch (error) {
      return get(builtPlan(name, await builtCopyInstead(context, name, version, error)));
    }
    // Only the list of items was in the cache when the network failed.
    const isBare = index.header.isProvisional && index.header.builtFrom === "list";
    const built = isBare && (await takeBuiltCopy(context, name, version));
    return built ? get(builtPlan(name, built)) : index;
  };
  return { label: `${name} ${version}`, alias, load };
}

/** Finds a dependency's release, and has its `all.html` in the cache if it must be indexed from docs.rs. */
async function releaseWithList(context: Context, { name, version }: ProjectCrate): Promise<Release> {
  const { docsRs, indexes } = context.library;
  const release = await resolveRelease(context, name, version);
  const plan = releasePlan(context.library, release);
  if (plan.hasAllPages || indexes.peek(plan.key)) return release;
  // Finding the release has nearly always fetched it. Indexing reports a failure.
  const file = `${targetFolder(release.target)}${release.library}/all.html`;
  await docsRs.file(release.name, release.version, file, { ...context.options, isFresh: false }).catch(unlessCancelled);
  return release;
}

/** With `listContext`, the crate's list of items is fetched at that context's priority, ahead of the rest. */
export function crateLoader(
  context: Context,
  project: Project,
  crate: ProjectCrate,
  listContext?: Context,
): IndexLoader {
  const { name, version, alias } = crate;
  const release = () => (listContext ? releaseWithList(listContext, crate) : resolveRelease(context, name, version));
  if (!crate.isLocal) return { ...publishedLoader(context, crate, release), crate };
  const plan = async () => builtPlan(name, builtDocs(project, crate));
  return { ...loaderOf(context, `${name} ${version}`, plan, alias), crate };
}

async function projectSource(context: Context): Promise<ResolvedSource> {
  const std = toolchainLoader(context, "std");
  let project: Project;
  try {
    project = await requireProject(context);
  } catch (error) {
    if (!context.isInProject) throw error;
    return { info: { source: "project", title: "std", caveat: partsOf(error) }, loaders: [std] };
  }
  const queue = new LoadingQueue(context, project);
  const loaders = project.crates
    .filter(({ role }) => role !== "transitive")
    .map((crate) => crateLoader(queue.contextFor(crate, "index"), project, crate, queue.contextFor(crate, "list")));
  return { info: { source: "project", title: `Project ${project.name}` }, loaders: [std, ...loaders], queue };
}

function folderSource(context: Context, path: string): ResolvedSource {
  const folder = expandPath(path, context.folder);
  const isCrate = existsSync(join(folder, "all.html"));
  const root = isCrate ? dirname(folder) : folder;
  const libraries = isCrate ? [basename(folder)] : librariesIn(folder);
  if (libraries.length === 0)
    throw new DocsError("missing", {
      subject: folder,
      cause: "{subject} is not a folder of rustdoc HTML: it has no all.html",
    });
  const rootUrl = libraries.length === 1 ? `${folderUrl(root)}${libraries[0]}/index.html` : undefined;
  const loaders = libraries.map((library) => loaderOf(context, library, async () => folderPlan(root, library)));
  return { info: { source: folder, title: isCrate ? `${basename(folder)} (local)` : folder, rootUrl }, loaders };
}

async function crateSource(
  context: Context,
  { name, requirement }: Extract<Source, { type: "crate" }>,
): Promise<ResolvedSource> {
  const crate = await crateInProject(context, name, requirement);
  if (crate?.isLocal) {
    const project = await requireProject(context);
    const { root, library } = builtDocs(project, crate);
    const rootUrl = `${folderUrl(root)}${library}/index.html`;
    const info = { source: `${crate.name}@${crate.version}`, title: `${crate.name} ${crate.version} (local)`, rootUrl };
    return { info, loaders: [crateLoader(context, project, crate)] };
  }
  const [wanted, version] = [crate?.name ?? name, crate?.version ?? requirement ?? "latest"];
  let release: Release;
  try {
    release = await resolveRelease(context, wanted, version, libraryGuess(name, crate));
  } catch (error) {
    const built = await builtCopyInstead(context, wanted, version, error);
    const rootUrl = `${folderUrl(built.root)}${built.library}/index.html`;
    const loader = loaderOf(context, `${wanted} ${version}`, async () => builtPlan(wanted, built), crate?.alias);
    return {
      info: { source: `${wanted}@${version}`, title: `${wanted} ${version} (local)`, rootUrl },
      loaders: [loader],
    };
  }
  const title = `${release.name} ${release.version}${release.target ? ` for ${release.target}` : ""}`;
  const rootUrl = `${releaseUrl(release)}${release.library}/index.html`;
  const loader = publishedLoader(context, { ...release, alias: crate?.alias }, async () => release);
  return { info: { source: `${release.name}@${release.version}`, title, rootUrl }, loaders: [loader] };
}

export async function resolveSource(context: Context, text: string): Promise<ResolvedSource> {
  const source = parseSource(text);
  if (source.type === "project") return projectSource(context);
  if (source.type === "folder") return folderSource(context, source.path);
  if (source.type === "crate" && !OTHER_TOOLCHAIN_CRATES.includes(source.name)) return crateSource(context, source);
  const name = source.type === "crate" ? source.name : source.type;
  const { label } = await toolchainSite(context);
  return { info: { source: name, title: label.replace("Rust", name) }, loaders: [toolchainLoader(context, name)] };
}

export function defaultSource(context: Context): string {
  return context.isInProject ? "project" : "std";
}

/** Starts fetching a release's JSON in parallel with its `all.html`. Indexing reports any failure. */
async function fetchJsonAhead(context: Context, source: Source): Promise<void> {
  if (source.type !== "crate" || context.options.isFresh || (await preferredTarget(context))) return;
  const { docsRs, downloads } = context.library;
  const crate = await crateInProject(context, source.name, source.requirement);
  const [name, version] = [crate?.name ?? source.name, crate?.version ?? source.requirement ?? ""];
  const isUnseen = isExactVersion(version) && !docsRs.knownRelease(name, version) && downloads.list(name).length === 0;
  if (isUnseen && !crate?.isLocal) await docsRs.json.get({ name, version }, context.options);
}

/** Starts loading a source's indexes. */
export async function openSource(context: Context, text: string, onChange?: () => void): Promise<Collection> {
  fetchJsonAhead(context, parseSource(text)).catch(() => {});
  const { info, loaders, queue } = await resolveSource(context, text);
  const collection = new Collection(info, context.library, onChange, queue);
  for (const loader of loaders) collection.add(loader);
  void queue?.showProgress(collection);
  return collection;
}

export async function loadSource(context: Context, text: string): ReturnType<Collection["complete"]> {
  return (await openSource(context, text)).complete();
}
