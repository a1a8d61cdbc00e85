// Looks for a path in one place after another, nearest first. Each is loaded only if those before it had no match.

import type { Searchable } from "../../../index/doc-index.ts";
import type { Project, ProjectCrate } from "../../../io/cargo/project.ts";
import { UnknownCrate } from "../../../io/web/docs-rs-pages.ts";
import { type Entry, lastSegment, STD_CRATES } from "../../../model/entry.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { spellsCrate } from "../../../model/path-text.ts";
import { isCrateName, OTHER_TOOLCHAIN_CRATES, parseSource } from "../../../model/source.ts";
import { type ItemPath, lookup } from "../../../types/lookup.ts";
import { releaseKey } from "../../catalog/indexing/plans.ts";
import { packageOfLibrary } from "../../catalog/releases.ts";
import { preferredTarget } from "../../catalog/sites/platforms.ts";
import { crateLoader, loadSource, openSource, resolveSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { bareEntry, resolutionOf } from "../choices.ts";
import { findListedOrReexported } from "../reexports/module-page.ts";
import type { Resolution } from "../resolution.ts";
import { findAllIn } from "./in-scope.ts";
import { findListed, segmentsInStd } from "./listed.ts";
import { throughPrelude } from "./meaning.ts";
import { refuseTypo, withNamesakes } from "./namesakes.ts";
import { nearNames, otherCasesOf } from "./near-names.ts";

export interface QueryOptions {
  /** The only source to look in. */
  source?: string;
  /** A source to look in before the usual ones. */
  preferred?: string;
}

/** How long to wait for the project's indexes before trying a path's first segment as a crate's name. */
const PROJECT_PATIENCE_MS = 1500;
const NOT_CRATES = ["project", "errors", "books"];

/** The project's indexes that need no request, and the published dependencies that have no index yet. */
async function indexesAtHand(context: Context, project: Project | undefined) {
  if (!project) return { atHand: [], unindexed: [] };
  const { docsRs, indexes } = context.library;
  const wanted = await preferredTarget(context);
  const peek = ({ name, version: requirement }: ProjectCrate) => {
    const version = docsRs.knownRelease(name, requirement)?.version ?? requirement;
    return indexes.peek(releaseKey(name, version, wanted)) ?? indexes.peek(releaseKey(name, version));
  };
  const near = project.crates.filter(({ role }) => role !== "transitive");
  const loading = near.map(async (crate) => {
    const index = crate.isLocal
      ? await crateLoader(context, project, crate)
          .load()
          .catch((error) => (failedWith(error, "missing", "damaged") ? undefined : Promise.reject(error)))
      : peek(crate);
    return index ? [{ index, alias: crate.alias }] : [];
  });
  const atHand: Searchable[] = (await Promise.all(loading)).flat();
  return { atHand, unindexed: near.filter((crate) => !crate.isLocal && !peek(crate)) };
}

/** Resolves a name in std and the project's direct dependencies. Waits for no index, and asks about no other crate. */
export async function findNearby(context: Context, path: ItemPath): Promise<Entry[]> {
  const std = await loadSource(context, "std");
  const { atHand, unindexed } = await indexesAtHand(context, await context.projectIfSound());
  return withNamesakes(context, await findAllIn(context, [...std, ...atHand], path), unindexed, path);
}

/** One lookup. It records the indexes that it has searched, to suggest near names from them. */
class PathSearch {
  readonly searched: Searchable[] = [];
  /** Why the crate that the path may start with could not be read. */
  unknownCrate: DocsError | undefined;

  constructor(
    private readonly context: Context,
    private readonly path: ItemPath,
    /** Another reading of the text will be tried next, so do not wait for indexes or guess at a crate. */
    private readonly isTentative: boolean,
  ) {}

  private inScope(scope: Searchable[], path = this.path): Promise<Entry[]> {
    this.searched.push(...scope.filter(({ index }) => !this.searched.some((other) => other.index === index)));
    return findAllIn(this.context, scope, path);
  }

  /** `inside` is the path below the crate's root. */
  private async *inCrate(source: string, inside: string[], isRooted = true): AsyncGenerator<Entry[]> {
    const { context, path } = this;
    if (inside.length === 0 && (path.kinds?.includes("mod") ?? true)) {
      const { rootUrl } = (await resolveSource(context, source)).info;
      if (rootUrl) yield [bareEntry(source, "mod", rootUrl)];
    }
    yield (isRooted ? findListedOrReexported : findListed)(context, source, inside, path);
    const scope = await loadSource(context, source);
    const root = STD_CRATES.includes(source) ? source : (scope[0]?.index.header.library ?? source);
    yield this.inScope(scope, { ...path, segments: [root, ...inside] });
    yield this.inScope(scope);
    // An alias such as a crate's `Result` has the members of std's type.
    const owner = { segments: [root, ...inside.slice(0, -1)], kinds: ["typedef"] as const };
    if (inside.length > 1 && lookup(scope, owner).length > 0) {
      const std = await loadSource(context, "std").catch(() => []);
      yield this.inScope([...scope, ...std], { ...path, segments: [root, ...inside] });
    }
  }

  private async *inSource(text: string): AsyncGenerator<Entry[]> {
    const source = parseSource(text);
    const { segments } = this.path;
    if (source.type === "crate") {
      const isRooted = spellsCrate(segments[0] ?? "", source.name) && segments.length > 1;
      yield* this.inCrate(text, segments.slice(isRooted ? 1 : 0), isRooted);
    } else {
      const scope = await loadSource(this.context, text);
      yield this.inScope(scope, throughPrelude(scope, this.path));
      yield this.inScope(scope);
    }
  }

  /** Searches a crate outside the project. If its name is also a module of std, a failure is ignored. */
  private async *inOtherCrate(name: string, inside: string[], isStdName: boolean): AsyncGenerator<Entry[]> {
    try {
      yield* this.inCrate(name, inside);
    } catch (error) {
      if (isStdName && !failedWith(error, "cancelled")) return;
      if (!failedWith(error, "missing", "network")) throw error;
      const isUnknown = error instanceof UnknownCrate;
      // A single word with near names is more likely a typo than a crate that cannot be reached.
      if (
        !isUnknown &&
        (inside.length > 0 || error.kind === "missing" || nearNames(this.searched, this.path).length === 0)
      )
        throw error;
      const other = isUnknown ? await packageOfLibrary(this.context, name) : undefined;
      this.unknownCrate = error;
      if (!other) return;
      this.context.notice(`there is no crate named ${name}; showing ${other}`);
      yield* this.inCrate(other, inside);
    }
  }

  private async *everywhere(project: Project | undefined): AsyncGenerator<Entry[]> {
    const { context, path, isTentative } = this;
    const [first = "", ...rest] = path.segments;
    const crate = project?.find(first);
    const isTypeName = /^[A-Z]/.test(first) && ![crate?.name, crate?.alias].some((name) => name?.[0] === first[0]);
    const role = isTypeName ? undefined : crate?.role;
    if (role && (role !== "transitive" || (rest.length > 0 && (await segmentsInStd(context, path.segments)) < 2)))
      yield* this.inCrate(first, rest);
    if (role && role !== "transitive" && rest.length > 0 && (await segmentsInStd(context, path.segments)) < 2) return;
    const looksLikeCrate = isCrateName(first) && (/^[a-z]/.test(first) || first.includes("-"));
    const isRootWanted = rest.length > 0 || (path.kinds?.includes("mod") ?? true);
    const mayBeCrate =
      looksLikeCrate && isRootWanted && !role && !NOT_CRATES.includes(first) && !project?.isPrivateName(first);
    const inStd = mayBeCrate ? await segmentsInStd(context, path.segments) : 0;
    const isCrateFirst = mayBeCrate && rest.length > 0 && inStd < 2 && !context.isInProject;
    if (isCrateFirst && inStd === 0) yield* this.inOtherCrate(first, rest, false);
    if (isCrateFirst && inStd === 1) yield findListed(context, first, rest, path).catch(() => []);
    const std = await loadSource(context, "std").catch((error) => (looksLikeCrate ? [] : Promise.reject(error)));
    const known = throughPrelude(std, path);
    if (known) yield this.inScope(std, known);
    const { atHand, unindexed } = await indexesAtHand(context, project);
    const near = await this.inScope([...std, ...atHand]);
    yield known || role || (mayBeCrate && near.length === 0)
      ? near
      : await withNamesakes(context, near, unindexed, path);
    if (role === "transitive") yield* this.inCrate(first, rest);
    if (known || role || isTentative) return;
    await refuseTypo(context, this.searched, unindexed, path);
    // Let a broken manifest's error through here, since the name may be in one of its dependencies.
    const whole = (await context.project()) ? await openSource(context, "project") : undefined;
    if (whole) yield this.inScope(await whole.complete(mayBeCrate ? PROJECT_PATIENCE_MS : Infinity).catch(() => []));
    if (!mayBeCrate) return;
    if (!isCrateFirst || inStd > 0) yield* this.inOtherCrate(first, rest, inStd > 0);
    yield withNamesakes(context, [], unindexed, path);
    if (whole) yield this.inScope(await whole.complete().catch(() => []));
  }

  private async *places({ source, preferred }: QueryOptions): AsyncGenerator<Entry[]> {
    const { context, path } = this;
    const [first = "", ...rest] = path.segments;
    if (source && !STD_CRATES.includes(first)) return yield* this.inSource(source);
    if ([...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(first)) return yield* this.inCrate(first, rest);
    const project = await context.projectIfSound();
    if (first === "crate" && rest.length > 0 && project) return yield* this.inCrate(project.name, rest);
    if (preferred && !["std", ...NOT_CRATES].includes(preferred))
      yield this.inScope(await loadSource(context, preferred).catch(() => []));
    yield* this.everywhere(project);
  }

  async find(options: QueryOptions): Promise<Entry[]> {
    for await (const entries of this.places(options)) if (entries.length > 0) return entries;
    if (this.isTentative) return [];
    const respelt = otherCasesOf(this.searched, this.path).map((segments) => ({ ...this.path, segments }));
    const found = respelt.map((path) =>
      findAllIn(this.context, this.searched, throughPrelude(this.searched, path) ?? path),
    );
    return (await Promise.all(found)).flat();
  }
}

/** Resolves the first of the readings that matches anything. `text` is what the user wrote. */
export async function resolvePath(
  context: Context,
  readings: ItemPath[],
  text: string,
  options: QueryOptions,
): Promise<Resolution> {
  for (const path of readings.filter(({ segments }) => segments.length > 0)) {
    const isLast = path === readings.at(-1);
    const search = new PathSearch(context, path, !isLast);
    const resolution = resolutionOf(context, text, await search.find(options));
    if (resolution) return resolution;
    if (!isLast) continue;
    const { unknownCrate } = search;
    // If the crate is unknown, a typo in its name is likeliest, so suggest only items with the same last segment.
    const isTelling = (other: string) =>
      !unknownCrate || path.segments.length === 1 || lastSegment(other) === path.segments.at(-1);
    const near = nearNames(search.searched, path).filter(isTelling);
    if (unknownCrate && near.length === 0) {
      const because = [unknownCrate.parts];
      throw new DocsError("missing", { subject: text, cause: "no item named {subject}; {because}", because });
    }
    const advice = near.length > 0 ? `did you mean ${near.join(", ")}?` : "try a search";
    throw new DocsError("missing", { subject: text, cause: "no item named {subject}", advice });
  }
  throw new DocsError("usage", { cause: "name an item, such as std::vec::Vec or Vec::push" });
}
