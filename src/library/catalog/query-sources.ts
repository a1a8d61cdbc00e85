import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import { UnknownCrate } from "../../io/web/docs-rs-pages.ts";
import { STD_CRATES } from "../../model/entry.ts";
import { failedWith } from "../../model/errors.ts";
import { checkQueryLength } from "../../model/limits.ts";
import { isCrateName, OTHER_TOOLCHAIN_CRATES } from "../../model/source.ts";
import { parseQuery } from "../../search/query.ts";
import type { Context } from "../context.ts";
import type { Collection } from "./collection.ts";
import { toolchainSite } from "./sites/sites.ts";
import { crateLoader, defaultSource, openSource, resolveSource, toolchainLoader } from "./sources.ts";

/** The project's crates that the words of a query name, in their order. */
export async function cratesNamedBy(context: Context, text: string): Promise<ProjectCrate[]> {
  return cratesIn(await context.projectIfSound(), text);
}

function cratesIn(project: Project | undefined, text: string): ProjectCrate[] {
  const words = parseQuery(text).text.match(/(?<![\w:-])[a-z][\w-]*/g) ?? [];
  return words.flatMap((word, at) => {
    const crate = project?.find(word);
    return crate && (at === 0 || crate.role !== "transitive") ? [crate] : [];
  });
}

/**
 * Moves the crates that a query names to the front of the queue. If it starts with a transitive dependency, adds that.
 */
export async function loadNamedDependency(context: Context, collection: Collection, text: string): Promise<void> {
  checkQueryLength(text);
  const project = collection.queue && (await context.projectIfSound());
  if (!project) return;
  const named = cratesIn(project, text);
  // The user who types `Value::` wants the members of the crates that list a `Value`.
  const owners = parseQuery(text).readings.flatMap(({ qualifiers }) => qualifiers.slice(-1));
  const owning = collection.cratesListing(owners.filter((owner) => /^\p{Lu}/u.test(owner)));
  collection.queue?.prefer([...named, ...owning], project.find(/^\s*([\w-]+)::/.exec(text)?.[1] ?? ""));
  for (const crate of named.filter(({ role }) => role === "transitive"))
    collection.add(crateLoader(context.with({ signal: undefined }), project, crate));
}

/** Whether std has a module or an item of this name, whatever its case. It reads the list of items, and needs no index. */
export async function isKnownToStd(context: Context, word: string): Promise<boolean> {
  if (STD_CRATES.includes(word)) return true;
  if (!/^\w+$/.test(word)) return false;
  const listing = await toolchainSite(context)
    .then((site) => site.read("std/all.html", context.options))
    .catch(() => undefined);
  return new RegExp(`href=["'](\\w+/)*(${word}/|[a-z]+\\.${word}\\.html)`, "i").test(listing ?? "");
}

/** Chooses the source for a query: the crate that the query starts with, else the project, else std. */
export async function sourceForQuery(context: Context, text: string): Promise<Collection> {
  const crate = /^([a-z][\w-]*)::/.exec(parseQuery(text).text)?.[1] ?? "";
  if (STD_CRATES.includes(crate)) return openSource(context, "std");
  const project = await context.projectIfSound();
  const isInProject = project?.find(crate) !== undefined;
  const isManifestBroken = context.isInProject && !project;
  const mayBeCrate = isCrateName(crate) && !isManifestBroken;
  if (
    OTHER_TOOLCHAIN_CRATES.includes(crate) ||
    (mayBeCrate && (isInProject || !(await isKnownToStd(context, crate))))
  ) {
    try {
      return await openSource(context, crate);
    } catch (error) {
      // It may be a misspelt name, or a module of a dependency, and no crate at all.
      if (isInProject || !failedWith(error, "missing", "network", "damaged")) throw error;
      if (!(error instanceof UnknownCrate)) context.notice(error.message);
    }
  }
  return openSource(context, defaultSource(context));
}

/** Opens everything that can have methods for a type: the source, std, and each crate that the type names. */
export async function sourcesForType(
  context: Context,
  type: string,
  source?: string,
  onChange?: () => void,
): Promise<Collection> {
  checkQueryLength(type);
  const collection = await openSource(context, source ?? defaultSource(context), onChange);
  collection.add(toolchainLoader(context, "std"));
  const project = await context.projectIfSound();
  for (const name of new Set(type.match(/(?<![\w:])[a-z]\w*(?=::)/g))) {
    const crate = project?.find(name);
    const role = crate?.role;
    if (crate) collection.queue?.prefer([], crate);
    if (role === undefined ? await isKnownToStd(context, name) : role !== "transitive" && !source) continue;
    if (
      source &&
      (await collection.complete()).some(
        ({ index }) => index.header.library === name || index.rowsNamed(name).length > 0,
      )
    )
      continue;
    for (const loader of (await resolveSource(context, name)).loaders) collection.add(loader);
  }
  return collection;
}
