// Which docs a re-export leads into.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { DocIndex, Searchable } from "../../../index/doc-index.ts";
import { type Foreign, libraryOfForeign } from "../../../index/rows/foreign.ts";
import type { LockedPackage } from "../../../io/cargo/lockfile.ts";
import type { Project, ProjectCrate } from "../../../io/cargo/project.ts";
import { DOCS_RS, parseUrl, withFragment } from "../../../model/address.ts";
import { crateKey, firstSegment, STD_CRATES } from "../../../model/entry.ts";
import { failedWith, unlessCancelled } from "../../../model/errors.ts";
import { isCrateName, isExactVersion, OTHER_TOOLCHAIN_CRATES } from "../../../model/source.ts";
import type { Item } from "../../../types/item.ts";
import { addressOf } from "../../catalog/entries.ts";
import { readAddress } from "../../catalog/sites/reading.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";

/** Everything that a package depends on, nearest first. */
function dependenciesOf(locked: LockedPackage | undefined): LockedPackage[] {
  const reached = new Set(locked?.dependencies);
  for (const each of reached) for (const next of each.dependencies) reached.add(next);
  return [...reached];
}

/** The release that the project compiles: the re-exporter's locked dependency, or one compatible with the link's. */
async function inProject(
  project: Project,
  { header }: DocIndex,
  foreign: Foreign,
  linked: { name: string; version: string } | undefined,
): Promise<ProjectCrate | undefined> {
  const key = crateKey(linked?.name ?? libraryOfForeign(foreign));
  const named = project.crates.filter((crate) =>
    (linked ? [crate.name] : [crate.name, project.docs.libraryOf(crate), crate.alias ?? ""]).some(
      (name) => crateKey(name) === key,
    ),
  );
  const exporter = project.crates.find(
    (crate) => crateKey(crate.name) === crateKey(header.crate) && crate.version === header.version,
  );
  const reached = dependenciesOf(exporter?.locked).flatMap((each) => named.filter(({ locked }) => locked === each));
  if (!linked || !isExactVersion(linked.version)) return reached[0] ?? (exporter || linked ? named[0] : undefined);
  const { satisfies } = await import("../../../io/cargo/requirement.ts");
  const series = /^(0\.0\.\d+|0\.\d+|\d+)/.exec(linked.version)?.[0];
  const isCompatible = ({ version }: ProjectCrate) => isExactVersion(version) && satisfies(version, `^${series}`);
  return reached.find(isCompatible) ?? reached[0] ?? named.find(isCompatible);
}

/** The page that a re-export links to, in the release that the project compiles. */
export async function lockedLink(context: Context, index: DocIndex, foreign: Foreign): Promise<string | undefined> {
  const linked = parseUrl(foreign.link, context.library.settings);
  const project = await context.projectIfSound();
  if (linked?.site !== "crate") return undefined;
  const { name, version } = (project && (await inProject(project, index, foreign, linked))) ?? linked;
  return withFragment(
    `${DOCS_RS}/${name}/${isExactVersion(version) ? version : linked.version}/${linked.file}`,
    linked.fragment,
  );
}

/** The library's docs folder, if it is next to that of the re-exporting crate. */
function folderBeside({ header }: DocIndex, library: string): string | undefined {
  const folder = header.siteUrl.startsWith("file:") && join(fileURLToPath(header.siteUrl), library);
  return folder && isCrateName(library) && existsSync(join(folder, "all.html")) ? folder : undefined;
}

/**
 * Loads the crate that a re-export leads to. Undefined if neither the docs nor the project say which crate that is. The
 * name of a local crate is never sent to a server.
 */
export async function loadReexported(
  context: Context,
  index: DocIndex,
  foreign: Foreign,
): Promise<Searchable[] | undefined> {
  const library = libraryOfForeign(foreign);
  const address = parseUrl(foreign.link, context.library.settings);
  const linked = address?.site === "crate" ? address : undefined;
  if (!linked && [...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(library)) return loadSource(context, library);
  const project = await context.projectIfSound();
  const crate = (project && (await inProject(project, index, foreign, linked))) ?? linked;
  const beside = folderBeside(index, library);
  if (!crate) return beside ? loadSource(context, beside) : undefined;
  return loadSource(context, `${crate.name}@${crate.version}`).catch((error) =>
    beside && failedWith(error, "network", "missing") ? loadSource(context, beside) : Promise.reject(error),
  );
}

/**
 * Loads the index that a link in a signature leads to. Failures are silent, since the user did not ask for that crate.
 */
export async function loadLinked(
  context: Context,
  { origin, from }: NonNullable<Item["link"]>,
): Promise<DocIndex | undefined> {
  if (!from) return undefined;
  const { kind, path, release } = origin;
  const link = release && `${DOCS_RS}/${release}/${firstSegment(path)}/index.html`;
  const scope = await loadReexported(context, from, { path, kind, written: path, defined: path, link }).catch(
    unlessCancelled,
  );
  return scope?.[0]?.index;
}

/** Finds from a module's source link which crate it was inlined from, and returns a re-export of that whole crate. */
export async function homeOfModule(context: Context, index: DocIndex, module: string): Promise<Foreign | undefined> {
  const url = `${index.header.siteUrl}${module.replaceAll("::", "/")}/index.html`;
  const { html } = await readAddress(context, addressOf(context, url));
  const [, link = "", library] = /<a class="src[^"]*" href="([^"]*?\bsrc\/(\w+)\/[^"]*)"/.exec(html) ?? [];
  if (!library || library === index.header.library) return undefined;
  return { path: module, kind: "mod", written: library, defined: library, link: link.includes("://") ? link : "" };
}
