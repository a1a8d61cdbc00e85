import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import { DOCS_RS } from "../../model/address.ts";
import { DocsError, messageOf } from "../../model/errors.ts";
import { expandPath } from "../../model/settings.ts";
import { OTHER_TOOLCHAIN_CRATES, parseSource, type Source } from "../../model/source.ts";
import type { Context } from "../context.ts";
import { Collection, type Member, type SourceInfo } from "./collection.ts";
import { folderPlan, folderUrl, releasePlan } from "./indexing/plans.ts";
import type { IndexPlan } from "./indexing/store.ts";
import { builtLibrary, crateInProject, librariesIn, requireProject } from "./project-crates.ts";
import { resolveRelease } from "./releases.ts";
import { toolchainSite } from "./sites.ts";

export interface ResolvedSource {
  info: SourceInfo;
  members: Member[];
}

function memberOf(context: Context, label: string, plan: () => Promise<IndexPlan>, alias?: string): Member {
  return {
    label,
    alias,
    load: async (onPartial) => context.library.indexes.get(await plan(), context.effort, onPartial),
  };
}

/** `name` is `std`, another crate of the toolchain, `errors` or `books`. */
export function toolchainMember(context: Context, name: string): Member {
  return memberOf(context, name, async () =>
    (await toolchainSite(context)).plan(name === "errors" ? "error_codes/" : `${name}/`),
  );
}

export function projectMember(context: Context, project: Project, crate: ProjectCrate): Member {
  const plan = async () =>
    crate.isLocal
      ? folderPlan(project.docFolder, builtLibrary(project, crate), crate.name)
      : releasePlan(context.library, await resolveRelease(context, crate.name, crate.version));
  return memberOf(context, `${crate.name} ${crate.version}`, plan, crate.alias);
}

async function projectSource(context: Context): Promise<ResolvedSource> {
  const members = [toolchainMember(context, "std")];
  const project = await requireProject(context).catch((error) => {
    if (!context.isInProject) throw error;
    context.notice(`${messageOf(error)} (searching std alone)`);
  });
  const background = context.with({ isBackground: true, signal: undefined });
  for (const crate of project?.crates ?? []) {
    if (project && crate.role !== "transitive") members.push(projectMember(background, project, crate));
  }
  return { info: { source: "project", title: project ? `Project ${project.name}` : "std" }, members };
}

function folderSource(context: Context, path: string): ResolvedSource {
  const folder = expandPath(path, context.folder);
  const isCrate = existsSync(join(folder, "all.html"));
  const root = isCrate ? dirname(folder) : folder;
  const libraries = isCrate ? [basename(folder)] : librariesIn(folder);
  if (libraries.length === 0)
    throw new DocsError("missing", `${folder} is not a folder of rustdoc HTML: it has no all.html`);
  const rootUrl = libraries.length === 1 ? `${folderUrl(root)}${libraries[0]}/index.html` : undefined;
  const members = libraries.map((library) => memberOf(context, library, async () => folderPlan(root, library)));
  return { info: { source: folder, title: isCrate ? `${basename(folder)} (local)` : folder, rootUrl }, members };
}

async function crateSource(
  context: Context,
  { name, requirement }: Extract<Source, { type: "crate" }>,
): Promise<ResolvedSource> {
  const crate = await crateInProject(context, name, requirement);
  if (crate?.isLocal) {
    const project = await requireProject(context);
    const rootUrl = `${folderUrl(project.docFolder)}${builtLibrary(project, crate)}/index.html`;
    const info = { source: `${crate.name}@${crate.version}`, title: `${crate.name} ${crate.version} (local)`, rootUrl };
    return { info, members: [projectMember(context, project, crate)] };
  }
  const release = await resolveRelease(context, crate?.name ?? name, crate?.version ?? requirement);
  const title = `${release.name} ${release.version}`;
  const rootUrl = `${DOCS_RS}/${release.name}/${release.version}/${release.library}/index.html`;
  const member = memberOf(context, title, async () => releasePlan(context.library, release), crate?.alias);
  return { info: { source: `${release.name}@${release.version}`, title, rootUrl }, members: [member] };
}

export async function resolveSource(context: Context, text: string): Promise<ResolvedSource> {
  const source = parseSource(text);
  if (source.type === "project") return projectSource(context);
  if (source.type === "folder") return folderSource(context, source.path);
  if (source.type === "crate" && !OTHER_TOOLCHAIN_CRATES.includes(source.name)) return crateSource(context, source);
  const name = source.type === "crate" ? source.name : source.type;
  const { label } = await toolchainSite(context);
  return { info: { source: name, title: label.replace("Rust", name) }, members: [toolchainMember(context, name)] };
}

export function defaultSource(context: Context): string {
  return context.isInProject ? "project" : "std";
}

/** Starts loading a source's indexes. */
export async function openSource(context: Context, text: string, onChange?: () => void): Promise<Collection> {
  const { info, members } = await resolveSource(context, text);
  const collection = new Collection(info, (message) => context.notice(message), onChange);
  for (const member of members) collection.add(member);
  return collection;
}

export async function loadSource(context: Context, text: string): ReturnType<Collection["complete"]> {
  return (await openSource(context, text)).complete();
}
