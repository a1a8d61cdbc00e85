import type { RowRef, Searchable } from "../../index/doc-index.ts";
import { findInstalledChannel } from "../../io/toolchain/toolchain.ts";
import { type Address, BUFFER_SCHEME, parseBufferName } from "../../model/address.ts";
import { STD_CRATES } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { MEMBER_KINDS, memberOfAnchor, TYPE_KINDS } from "../../model/kind.ts";
import { checkQueryLength } from "../../model/limits.ts";
import { decodeComponent } from "../../model/page.ts";
import { errorCodeOf, isCrateName, OTHER_TOOLCHAIN_CRATES } from "../../model/source.ts";
import { search } from "../../search/search.ts";
import { type ItemPath, lookup, parsePath } from "../../types/lookup.ts";
import { isKnownToStd } from "../catalog/query-sources.ts";
import { packageOfLibrary } from "../catalog/releases.ts";
import { toolchainSite } from "../catalog/sites.ts";
import { loadSource, openSource, resolveSource } from "../catalog/sources.ts";
import type { Context } from "../library.ts";
import { addressOf, type OpenedPage, openAddress, openPlace } from "../pages/pages.ts";

export interface TargetOptions {
  /** The only source to look in. */
  source?: string;
  /** A source to look in before the usual ones. */
  preferred?: string;
}

/** How long a path that may name a crate waits for the project's indexes, before that crate is tried. */
const PROJECT_PATIENCE_MS = 1500;

export function openRow(context: Context, { index, row }: RowRef): Promise<OpenedPage> {
  return openAddress(context, addressOf(context, index.entry(row).url));
}

/** A buffer's name holds the version of std that it showed, which need not be this folder's. */
async function openNamed(context: Context, address: Address): Promise<OpenedPage> {
  if (address.site !== "toolchain") return openAddress(context, address);
  const active = await context.toolchain();
  const other = active?.channel === address.version ? undefined : findInstalledChannel(address.version);
  const site = await toolchainSite(context, other);
  if (!site.url.endsWith(`/${address.version}/`))
    context.notice(`the docs of Rust ${address.version} are not installed; showing ${site.label}`);
  return openPlace(context, { site, file: address.file }, address.fragment);
}

/** The address that a target spells out, if it is one. */
export function addressInTarget(context: Context, target: string): Address | undefined {
  const text = target.trim();
  const isUrl = /^(https?:\/\/|file:\/|(docs\.rs|doc\.rust-lang\.org)\/)/.test(text);
  return isUrl ? addressOf(context, text.startsWith("doc") ? `https://${text}` : text) : undefined;
}

/** Opens a path, an error code, an attribute, an address, or the name of a page's buffer. */
export async function openTarget(context: Context, target: string, options: TargetOptions = {}): Promise<OpenedPage> {
  const named = parseBufferName(target);
  if (named) return openNamed(context, named);
  const text = (target.startsWith(BUFFER_SCHEME) ? decodeComponent(target.slice(BUFFER_SCHEME.length)) : target).trim();
  const address = addressInTarget(context, text);
  if (address) return openAddress(context, address);
  checkQueryLength(text);
  const code = errorCodeOf(text);
  if (code)
    return openAddress(context, {
      site: "toolchain",
      version: "stable",
      file: `error_codes/${code}.html`,
      fragment: "",
    });
  if (options.source === "books" || (/^#!?\[/.test(text) && !text.includes("::"))) return openChapter(context, text);
  const [, crate, inside] = /^([\w-]+@[\d=^~][\w.+-]*|[\w-]+@latest)(?:::(.+))?$/.exec(text) ?? [];
  if (crate) return inside ? openPath(context, inside, { source: crate }) : openRoot(context, crate);
  return openPath(context, text, options);
}

export async function openChapter(context: Context, text: string): Promise<OpenedPage> {
  const [hit] = search(await loadSource(context, "books"), text, 1).hits;
  if (!hit) throw new DocsError("missing", `the books have no section about ${text}`);
  return openRow(context, hit);
}

export async function openRoot(context: Context, source: string): Promise<OpenedPage> {
  const { info } = await resolveSource(context, source);
  return info.rootUrl ? openAddress(context, addressOf(context, info.rootUrl)) : openPath(context, source, { source });
}

/** Opens what a path means within `scope`, or gives nothing. */
export async function openIn(context: Context, scope: Searchable[], path: ItemPath): Promise<OpenedPage | undefined> {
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
  if (found && !isInherited) return openRow(context, found);
  // The owner's page has more members than the index lists: those of its trait impls, and those through Deref.
  for (const owner of owners.slice(0, 3)) {
    const opened = await openRow(context, owner);
    const anchor = Object.keys(opened.page.anchors).find((id) => memberOfAnchor(id)?.name === name);
    if (anchor)
      return { ...opened, address: { ...opened.address, fragment: anchor }, line: opened.page.anchors[anchor] ?? 1 };
  }
  return found && openRow(context, found);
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

async function openPath(context: Context, text: string, options: TargetOptions): Promise<OpenedPage> {
  const path = parsePath(text);
  if (path.segments.length === 0) throw new DocsError("usage", "name an item, such as std::vec::Vec or Vec::push");
  const searched: Searchable[] = [];
  const unknownCrates: DocsError[] = [];
  for await (const scope of scopesFor(context, path.segments, options, (error) => unknownCrates.push(error))) {
    const opened = await openIn(context, scope, path);
    if (opened) return opened;
    searched.push(...scope.filter(({ index }) => !searched.some((other) => other.index === index)));
  }
  const near = search(searched, text, 3).hits;
  // A path in the wrong case has only one meaning, if it has any.
  const tail = `::${path.segments.join("::")}`.toLowerCase();
  const same = near.find(
    ({ index, row }) =>
      `::${index.path(row)}`.toLowerCase().endsWith(tail) && (path.kinds?.includes(index.kind(row)) ?? true),
  );
  if (same) return openRow(context, same);
  const paths = new Set(near.map(({ index, row, shownPath }) => shownPath ?? index.path(row)));
  const advice =
    paths.size > 0 ? `did you mean ${[...paths].join(", ")}?` : (unknownCrates[0]?.message ?? "try a search");
  throw new DocsError("missing", `no item named ${text}; ${advice}`);
}
