import { pathInHover } from "../code/hover.ts";
import { dependencyAt } from "../code/manifest-line.ts";
import { type SymbolAt, symbolAt, wordAt } from "../code/symbol.ts";
import { type Address, parseUrl } from "../model/address.ts";
import { crateKey, STD_CRATES } from "../model/entry.ts";
import { DocsError, failedWith } from "../model/errors.ts";
import { itemOfFile, MACRO_KINDS } from "../model/kind.ts";
import { errorCodeOf, OTHER_TOOLCHAIN_CRATES } from "../model/source.ts";
import { findDefinition } from "../search/definitions.ts";
import { inScopeEverywhere } from "../search/import-path.ts";
import { type ItemPath, lookup } from "../search/lookup.ts";
import { libraryOf } from "../sources/cargo/naming.ts";
import type { Project } from "../sources/cargo/project.ts";
import type { Context } from "./library.ts";
import { addressOf, type OpenedPage, openAddress } from "./pages.ts";
import { loadSource } from "./sources.ts";
import { openChapter, openIn, openRoot, openRow, openTarget } from "./targets.ts";

export interface CursorRequest {
  lines: string[];
  /** Both count from 0, the column in bytes. */
  row: number;
  column: number;
  isManifest: boolean;
  /** What rust-analyzer answered, if it is attached. */
  docsUrl?: string;
  hover?: string;
}

/** A page, or the word to type into the picker. */
export type CursorAnswer = OpenedPage | { query: string };

/** The direct dependency that shows a transitive one's items as its own, as clap does clap_builder's. */
async function inFacade(
  context: Context,
  project: Project,
  library: string,
  file: string,
): Promise<string | undefined> {
  const item = itemOfFile(file);
  const facade = project.crates.find((crate) => crate.role === "direct" && library.startsWith(`${libraryOf(crate)}_`));
  const [scope] = item && facade ? await loadSource(context, facade.alias ?? facade.name).catch(() => []) : [];
  const found =
    item &&
    scope &&
    findDefinition([scope.index], item.path, MACRO_KINDS.includes(item.kind) ? MACRO_KINDS : [item.kind]);
  return found?.index.entry(found.row).url;
}

/**
 * Opens an address that rust-analyzer made up. It goes by a crate's `html_root_url`, which may be stale or on any
 * host, and it gives docs.rs addresses to crates that were never published.
 */
export async function openAnalyzerUrl(context: Context, url: string): Promise<OpenedPage> {
  const given = parseUrl(url, context.library.settings);
  const project = given?.site === "toolchain" ? undefined : await context.project();
  const { pathname, hash } = URL.canParse(url) ? new URL(url) : { pathname: "", hash: "" };
  const segments = given?.site === "crate" ? given.file.split("/") : pathname.split("/");
  const start =
    given?.site === "crate"
      ? 0
      : segments.findLastIndex(
          (segment, at) =>
            project?.find(segment) &&
            !(at > 1 && /^(doc|\d.*)$/.test(segments[at - 2] ?? "") && project.find(segments[at - 1] ?? "")),
        );
  const names = [given?.site === "crate" ? given.name : "", segments[start] ?? ""];
  const isGivenVersion = (version: string) => given?.site === "crate" && given.version === version;
  const crate =
    project?.crates.find((each) => crateKey(each.name) === crateKey(names[0] ?? "") && isGivenVersion(each.version)) ??
    names.map((name) => project?.find(name)).find(Boolean);
  if (!project || !crate || start < 0) return openAddress(context, addressOf(context, url));
  const file = segments.slice(start).join("/");
  const fragment = hash.slice(1);
  const facadeUrl = crate.role === "transitive" ? await inFacade(context, project, libraryOf(crate), file) : undefined;
  const address: Address = facadeUrl
    ? addressOf(context, facadeUrl)
    : { site: "crate", name: crate.name, version: crate.version, file, fragment };
  return openAddress(context, { ...address, fragment });
}

/** Opens a path from a crate's root, if that crate is std or one of the project's. */
async function openAbsolute(context: Context, { segments, kinds }: ItemPath): Promise<OpenedPage | undefined> {
  const project = await context.projectIfSound();
  const [written = "", ...rest] = segments;
  const first = written === "crate" ? (project?.members[0]?.name ?? "") : written;
  if (![...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(first) && !project?.find(first)) return undefined;
  const scope = await loadSource(context, first);
  const root = STD_CRATES.includes(first) ? first : (scope[0]?.index.header.library ?? first);
  const path = { segments: [root, ...rest], kinds };
  // The crate's own code may reach an item through a private module.
  return (
    (await openIn(context, scope, path)) ??
    (written === "crate" ? openOnly(context, first, { segments: rest.slice(-1), kinds }) : undefined)
  );
}

async function openOnly(context: Context, source: string, path: ItemPath): Promise<OpenedPage | undefined> {
  const found = lookup(await loadSource(context, source).catch(() => []), path);
  return found[0] && found.length === 1 ? openRow(context, found[0]) : undefined;
}

async function openFromPrelude(context: Context, { path, kinds }: SymbolAt): Promise<OpenedPage | undefined> {
  const [first = "", ...rest] = path;
  const scope = await loadSource(context, "std");
  const std = scope[0]?.index;
  const isWanted = (row: number) =>
    rest.length === 0 && kinds
      ? kinds.includes(std?.kind(row) ?? "mod")
      : !MACRO_KINDS.includes(std?.kind(row) ?? "mod");
  const known = std && inScopeEverywhere(std, first).find(({ row }) => isWanted(row));
  if (!known) return undefined;
  return rest.length === 0
    ? openRow(context, known)
    : openIn(context, scope, { segments: [...known.index.segments(known.row), ...rest], kinds });
}

async function openSymbol(context: Context, symbol: SymbolAt): Promise<OpenedPage | undefined> {
  const { path, kinds, word } = symbol;
  const ownCrate = (await context.projectIfSound())?.members[0]?.name;
  if (path.length === 0) return undefined;
  if (symbol.isLint) return openChapter(context, `#[allow(${word})]`).catch(() => undefined);
  if (symbol.isDefinedHere || (["self", "super"].includes(path[0] ?? "") && path.length > 1)) {
    return ownCrate
      ? openOnly(context, ownCrate, { segments: path.filter((segment) => !["self", "super"].includes(segment)), kinds })
      : undefined;
  }
  if (symbol.isImported || path.length > 1 || kinds?.includes("mod")) {
    const absolute = await openAbsolute(context, { segments: path, kinds });
    if (absolute) return absolute;
    // Outside a project, a `use` line can only mean the crate of that name.
    if (symbol.isImported)
      return context.isInProject || path[0] === "crate" ? undefined : openTarget(context, path.join("::"));
  }
  for (const glob of symbol.globs) {
    const opened = await openAbsolute(context, { segments: [...glob, ...path], kinds }).catch(() => undefined);
    if (opened) return opened;
  }
  if (symbol.isAttribute) return openChapter(context, `#[${word}]`).catch(() => undefined);
  return openFromPrelude(context, symbol);
}

async function openAnalyzerAnswer(
  context: Context,
  { docsUrl, hover }: CursorRequest,
): Promise<OpenedPage | undefined> {
  const described = hover ? pathInHover(hover) : undefined;
  if (!docsUrl) return described && openAbsolute(context, { segments: described });
  try {
    return await openAnalyzerUrl(context, docsUrl);
  } catch (error) {
    const opened =
      described && failedWith(error, "missing", "usage")
        ? await openAbsolute(context, { segments: described })
        : undefined;
    return opened ?? Promise.reject(error);
  }
}

export async function openAtCursor(context: Context, request: CursorRequest): Promise<CursorAnswer> {
  const { lines, row, column } = request;
  const text = lines.join("\n");
  const before = [...lines.slice(0, row), Buffer.from(lines[row] ?? "").toString("utf8", 0, column)].join("\n");
  if (request.isManifest) {
    const key = dependencyAt(lines, row);
    if (!key) throw new DocsError("missing", "there is no dependency on this line");
    return openRoot(context, key);
  }
  const code = errorCodeOf(wordAt(text, before.length)?.word ?? "");
  if (code && /^E\d{4}$/i.test(wordAt(text, before.length)?.word ?? "")) return openTarget(context, code);
  const analysed = await openAnalyzerAnswer(context, request);
  if (analysed) return analysed;
  const symbol = symbolAt(text, before.length);
  if (!symbol) throw new DocsError("missing", "there is no name under the cursor");
  return (await openSymbol(context, symbol)) ?? { query: symbol.word };
}
