import { STD_CRATES } from "../../model/entry.ts";
import { failedWith } from "../../model/errors.ts";
import { checkQueryLength } from "../../model/limits.ts";
import { isCrateName, OTHER_TOOLCHAIN_CRATES } from "../../model/source.ts";
import { parseQuery } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import type { Context } from "../context.ts";
import type { Collection } from "./collection.ts";
import { defaultSource, loadSource, openSource, projectMember, resolveSource, toolchainMember } from "./sources.ts";

/** Adds the transitive dependency that a query in the project starts with. */
export async function loadNamedDependency(context: Context, collection: Collection, text: string): Promise<void> {
  checkQueryLength(text);
  const project = collection.info.source === "project" ? await context.projectIfSound() : undefined;
  const crate = project?.find(parseQuery(text).words[0] ?? "");
  if (project && crate?.role === "transitive")
    collection.add(projectMember(context.with({ signal: undefined }), project, crate));
}

/** Whether std has something of this name, whatever its case. */
export async function isKnownToStd(context: Context, word: string): Promise<boolean> {
  const std = await loadSource(context, "std").catch(() => []);
  return STD_CRATES.includes(word) || search(std, `"${word}"`, 1).hits.some((hit) => !hit.alias);
}

/** The source for a query that comes without one: the crate that it starts with, else the project, else std. */
export async function sourceForQuery(context: Context, text: string): Promise<Collection> {
  const crate = /^([a-z][\w-]*)::/.exec(parseQuery(text).text)?.[1] ?? "";
  if (STD_CRATES.includes(crate)) return openSource(context, "std");
  const isInProject = (await context.projectIfSound())?.find(crate) !== undefined;
  if (
    isCrateName(crate) &&
    (isInProject || OTHER_TOOLCHAIN_CRATES.includes(crate) || !(await isKnownToStd(context, crate)))
  ) {
    try {
      return await openSource(context, crate);
    } catch (error) {
      // It may be a misspelt name, or a module of a dependency, and no crate at all.
      if (isInProject || !failedWith(error, "missing", "network", "damaged")) throw error;
      if (!error.message.includes("no crate named")) context.notice(error.message);
    }
  }
  return openSource(context, defaultSource(context));
}

/** Everything that can give a type its methods: the source, std, and each crate that the type names. */
export async function sourcesForType(
  context: Context,
  type: string,
  source?: string,
  onChange?: () => void,
): Promise<Collection> {
  checkQueryLength(type);
  const collection = await openSource(context, source ?? defaultSource(context), onChange);
  collection.add(toolchainMember(context, "std"));
  const project = await context.projectIfSound();
  for (const name of new Set(type.match(/(?<![\w:])[a-z]\w*(?=::)/g))) {
    const role = project?.find(name)?.role;
    if (role === undefined ? await isKnownToStd(context, name) : role !== "transitive" && !source) continue;
    if (
      source &&
      (await collection.complete()).some(
        ({ index }) => index.header.library === name || index.rowsNamed(name).length > 0,
      )
    )
      continue;
    for (const member of (await resolveSource(context, name)).members) collection.add(member);
  }
  return collection;
}
