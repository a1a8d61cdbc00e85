import type { Searchable } from "../../index/doc-index.ts";
import { type Address, BUFFER_SCHEME, parseBufferName } from "../../model/address.ts";
import { STD_CRATES } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { MEMBER_KINDS, memberOfAnchor, TYPE_KINDS } from "../../model/kind.ts";
import { checkQueryLength } from "../../model/limits.ts";
import { decodeComponent } from "../../model/page.ts";
import { errorCodeOf, isCrateName, OTHER_TOOLCHAIN_CRATES } from "../../model/source.ts";
import { search } from "../../search/search.ts";
import { type ItemPath, lookup, parsePath } from "../../types/lookup.ts";
import { addressOf, addressOfRow } from "../catalog/entries.ts";
import { isKnownToStd } from "../catalog/query-sources.ts";
import { readAddress } from "../catalog/reading.ts";
import { packageOfLibrary } from "../catalog/releases.ts";
import { loadSource, openSource, resolveSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import type { Resolution } from "./resolution.ts";

export interface TargetOptions {
  /** The only source to look in. */
  source?: string;
  /** A source to look in before the usual ones. */
  preferred?: string;
}

/** How long a path that may name a crate waits for the project's indexes, before that crate is tried. */
const PROJECT_PATIENCE_MS = 1500;

/** The address that a target spells out, if it is one. */
export function addressInTarget(context: Context, target: string): Address | undefined {
  const text = target.trim();
  const isUrl = /^(https?:\/\/|file:\/|(docs\.rs|doc\.rust-lang\.org)\/)/.test(text);
  return isUrl ? addressOf(context, text.startsWith("doc") ? `https://${text}` : text) : undefined;
}

/** The address of a path, an error code, an attribute, an address, or the name of a page's buffer. */
export async function addressOfTarget(context: Context, target: string, options: TargetOptions = {}): Promise<Address> {
  const named = parseBufferName(target);
  if (named) return named.site === "toolchain" ? { ...named, isPinned: true } : named;
  const text = (target.startsWith(BUFFER_SCHEME) ? decodeComponent(target.slice(BUFFER_SCHEME.length)) : target).trim();
  const address = addressInTarget(context, text);
  if (address) return address;
  checkQueryLength(text);
  const code = errorCodeOf(text);
  if (code) return { site: "toolchain", version: "stable", file: `error_codes/${code}.html`, fragment: "" };
  if (options.source === "books" || (/^#!?\[/.test(text) && !text.includes("::"))) return findChapter(context, text);
  const [, crate, inside] = /^([\w-]+@[\d=^~][\w.+-]*|[\w-]+@latest)(?:::(.+))?$/.exec(text) ?? [];
  if (crate) return inside ? findPath(context, inside, { source: crate }) : findRoot(context, crate);
  return findPath(context, text, options);
}

export async function findChapter(context: Context, text: string): Promise<Address> {
  const [hit] = search(await loadSource(context, "books"), text, 1).hits;
  if (!hit) throw new DocsError("missing", `the books have no section about ${text}`);
  return addressOfRow(context, hit);
}

export async function findRoot(context: Context, source: string): Promise<Address> {
  const { info } = await resolveSource(context, source);
  return info.rootUrl ? addressOf(context, info.rootUrl) : findPath(context, source, { source });
}

/** What a path means within `scope`, if anything. */
export async function findIn(context: Context, scope: Searchable[], path: ItemPath): Promise<Address | undefined> {
  const [found] = lookup(scope, path);
  const name = path.segments.at(-1);
  const mayBeMember =
    path.segments.length > 1 && (!path.kinds || path.kinds.some((kind) => MEMBER_KINDS.includes(kind)));
  const owners = mayBeMember
    ? lookup(scope, { segments: path.segments.slice(0, -1), kinds: [...TYPE_KINDS, "trait"] })
    : [];
  const isInherited =
    found?.index.parent(found.row) !== undefined &&
    found?.index.name(found.index.parent(found.row) ?? 0) !== path.segments.at(-2);
  if (found && !isInherited) return addressOfRow(context, found);
  // The owner's page has more members than the index lists: those of its trait impls, and those through Deref.
  for (const owner of owners.slice(0, 3)) {
    const { site, file, html } = await readAddress(context, addressOfRow(context, owner));
    const anchor = [...html.matchAll(/ id="([a-z]+\.[^"]+)"/g)].find(
      ([, id = ""]) => memberOfAnchor(id)?.name === name,
    );
    if (anchor) return site.address(file, anchor[1] ?? "");
  }
  return found && addressOfRow(context, found);
}

async function scopeOfCrate(
  context: Context,
  name: string,
  onUnknown: (error: DocsError) => void,
): Promise<Searchable[]> {
  try {
    return await loadSource(context, name);
  } catch (error) {
    if (!failedWith(error, "missing") || !error.message.includes("no crate named")) throw error;
    const other = await packageOfLibrary(context, name);
    if (other) context.notice(`there is no crate named ${name}; showing ${other}`);
    else onUnknown(error);
    return other ? loadSource(context, other) : [];
  }
}

/** The places to look for a path, nearest first, each loaded only if those before it had nothing. */
async function* scopesFor(
  context: Context,
  [first = "", ...rest]: string[],
  options: TargetOptions,
  onUnknownCrate: (error: DocsError) => void,
): AsyncGenerator<Searchable[]> {
  if (options.source && !STD_CRATES.includes(first)) return yield loadSource(context, options.source);
  if ([...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(first)) return yield loadSource(context, first);
  const preferred = ["std", "project", "errors", "books", undefined].includes(options.preferred)
    ? undefined
    : options.preferred;
  if (preferred) yield loadSource(context, preferred).catch(() => []);
  const role = (await context.projectIfSound())?.find(first)?.role;
  if (role && role !== "transitive") yield loadSource(context, first);
  const mayBeCrate = isCrateName(first) && (/^[a-z]/.test(first) || first.includes("-"));
  yield loadSource(context, "std").catch((error) => (mayBeCrate ? [] : Promise.reject(error)));
  if (role === "transitive") yield loadSource(context, first);
  const project = !role && context.isInProject ? await openSource(context, "project") : undefined;
  if (project) yield project.complete(mayBeCrate ? PROJECT_PATIENCE_MS : Infinity).catch(() => []);
  if (role || !mayBeCrate || ["project", "errors", "books"].includes(first)) return;
  const isStdName = rest.length > 0 && (await isKnownToStd(context, first));
  yield scopeOfCrate(context, first, isStdName ? () => {} : onUnknownCrate).catch((error) =>
    isStdName ? [] : Promise.reject(error),
  );
  if (project) yield project.complete();
}

async function findPath(context: Context, text: string, options: TargetOptions): Promise<Address> {
  const path = parsePath(text);
  if (path.segments.length === 0) throw new DocsError("usage", "name an item, such as std::vec::Vec or Vec::push");
  const searched: Searchable[] = [];
  const unknownCrates: DocsError[] = [];
  for await (const scope of scopesFor(context, path.segments, options, (error) => unknownCrates.push(error))) {
    const address = await findIn(context, scope, path);
    if (address) return address;
    searched.push(...scope.filter(({ index }) => !searched.some((other) => other.index === index)));
  }
  const near = search(searched, text, 3).hits;
  // A path in the wrong case has only one meaning, if it has any.
  const tail = `::${path.segments.join("::")}`.toLowerCase();
  const same = near.find(
    ({ index, row }) =>
      `::${index.path(row)}`.toLowerCase().endsWith(tail) && (path.kinds?.includes(index.kind(row)) ?? true),
  );
  if (same) return addressOfRow(context, same);
  const paths = new Set(near.map(({ index, row, shownPath }) => shownPath ?? index.path(row)));
  const advice =
    paths.size > 0 ? `did you mean ${[...paths].join(", ")}?` : (unknownCrates[0]?.message ?? "try a search");
  throw new DocsError("missing", `no item named ${text}; ${advice}`);
}

/** Whatever a user types after `open` or `show`. */
export async function resolveTarget(
  context: Context,
  target: string,
  options: TargetOptions = {},
): Promise<Resolution> {
  return { type: "address", address: await addressOfTarget(context, target, options) };
}
