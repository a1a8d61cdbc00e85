// What changed between two releases, and the lines of the project that it touches.

import { crc32 } from "node:zlib";
import { LRUCache } from "lru-cache";
import type { Change } from "../../../compare/change.ts";
import { type Comparison, compareIndexes } from "../../../compare/compare.ts";
import { changesTo, rowAt } from "../../../compare/subject.ts";
import { withSuccessors } from "../../../compare/successors.ts";
import { lostPathsOf, withUndocumented } from "../../../compare/undocumented.ts";
import type { DocIndex } from "../../../index/doc-index.ts";
import { DOCS_RS } from "../../../model/address.ts";
import type { DiffRequest } from "../../../model/diff-page.ts";
import { lastSegment } from "../../../model/entry.ts";
import { DocsError, type MessageParts, partsOf, sentenceOf, unlessCancelled } from "../../../model/errors.ts";
import type { Kind } from "../../../model/kind.ts";
import { memoized } from "../../../model/maps.ts";
import { featureTablesOf, indexOfRelease, releasesOf } from "../../catalog/diff-releases.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import type { ProjectCode } from "./project-code.ts";
import type { Use } from "./uses.ts";

export interface LinkedChange extends Change {
  oldUrl?: string;
  newUrl?: string;
  /** The page to open for the change: the new one, unless the item has none. */
  url?: string;
  successorUrls?: string[];
  /** The lines of this project that the change affects. */
  used?: Use[];
}

export interface Difference {
  /** Has the published name and exact versions. */
  request: DiffRequest;
  changes: LinkedChange[];
  /** What could not be compared or searched. */
  gaps: string[];
  /** The project has the crate, and its code was read. */
  isSearched: boolean;
  /** Why reading the project failed, if it did. `gaps` says so too. */
  searchFailure?: MessageParts;
  comparison: Comparison;
}

/** Returns a function that gives a change's URL in one release. `isThere` says whether that release has the item. */
function linker(index: DocIndex): (change: Change, row: number | undefined, isThere: boolean) => string | undefined {
  const { crate, version } = index.header;
  const urlOf = memoized((row: number) => index.entry(row).url);
  return ({ kind, path }, row, isThere) => {
    if (kind === "dependency") return `${DOCS_RS}/crate/${crate}/${version}`;
    if (kind !== "feature") return row === undefined ? undefined : urlOf(row);
    const name = path.slice(crate.length + 1);
    return `${DOCS_RS}/crate/${crate}/${version}/features${isThere && name !== "default" ? `#${name}` : ""}`;
  };
}

/**
 * The uses of each change, by its position in the list. Cached so that a page and its quickfix list share one search.
 */
type StoredUses = [at: number, uses: Use[]][];

async function usesOf(context: Context, { comparison, features, request }: Compared, given?: ProjectCode) {
  if (!context.isInProject) return undefined;
  const { changes, pairing } = comparison;
  const [project, { ProjectCode }] = await Promise.all([context.project(), import("./project-code.ts")]);
  const code = given ?? (project && new ProjectCode(project));
  if (!code) return undefined;
  const builds = [pairing.old, pairing.next].map(({ index }) => index.header.build);
  const key = `${builds} ${changes.length} ${features !== undefined} ${code.stamp}`;
  let stored = context.options.isFresh ? undefined : searches.get(key);
  if (!stored) {
    const { findUses } = await import("./uses.ts");
    const found = await context.library.tasks.run(`${request.name} in this project`, context.options, (options) =>
      findUses(context.with({ ...options, isFresh: false }), code, pairing, changes, features),
    );
    if (!found) return undefined;
    stored = changes.flatMap((change, at): StoredUses => (found.has(change) ? [[at, found.get(change) ?? []]] : []));
    searches.set(key, stored);
  }
  return new Map(stored.map(([at, uses]) => [changes[at], uses]));
}

const searches = new LRUCache<string, StoredUses>({ max: 256 });

type Compared = Awaited<ReturnType<typeof compareReleases>>;

/** Refines the removals with what the new release's source and changelog say about them. */
async function withCode(context: Context, { changes, pairing, releases, gaps }: Comparison, std: DocIndex | undefined) {
  const paths = lostPathsOf(changes).map(({ path, oldRow = 0 }): [string, Kind] => [
    path,
    pairing.old.index.kind(oldRow),
  ]);
  if (paths.length === 0) return changes;
  const { index } = pairing.next;
  const { crate, version } = index.header;
  const { cache } = context.library;
  const code = () => import("./release-code.ts");
  const key = `lost paths ${crate}@${version} ${crc32(paths.join())}`;
  const [reasons, changelog] = [
    std &&
      (await cache
        .remember(key, Infinity, async () => (await code()).undocumentedReasons(context, index, std, paths))
        .catch(unlessCancelled)),
    await cache
      .remember(`changelog ${crate}@${version}`, Infinity, async () => (await code()).changelogOf(context, index))
      .catch(unlessCancelled),
  ];
  if (!reasons)
    gaps.push(`the code of ${version} could not be read, so what is only hidden from its docs counts as removed`);
  return withSuccessors(releases, withUndocumented(pairing, changes, reasons ?? []), changelog ?? "");
}

/** Keeps the last comparison, so that `gq` on its page need not compare again. */
const comparisons = new LRUCache<string, Comparison>({ max: 1 });

/** Without `isWhole`, only the docs are read, and not the features, source or changelog. */
export async function compareReleases(context: Context, wanted: DiffRequest, isWhole = true) {
  const [older, newer] = await releasesOf(context, wanted);
  const [before, after, std, features] = await Promise.all([
    indexOfRelease(context, older),
    indexOfRelease(context, newer),
    // std's index resolves its aliases and shows which bounds always hold. The comparison also works without it.
    loadSource(context, "std").then(([first]) => first?.index, unlessCancelled),
    isWhole ? featureTablesOf(context, older, newer) : undefined,
  ]);
  const key = `${[before, after, std].map((index) => index?.header.build)} ${isWhole} ${features !== undefined}`;
  let comparison = context.options.isFresh ? undefined : comparisons.get(key);
  if (!comparison) {
    comparison = compareIndexes(before, after, std, features);
    if (isWhole) comparison.changes = await withCode(context, comparison, std);
    if (comparison.gaps.length === 0) comparisons.set(key, comparison);
  }
  const request = { ...wanted, name: older.name, from: older.version, to: newer.version };
  const gaps = [...comparison.gaps];
  if (!features && !wanted.path) gaps.push("Cargo features are not compared, since crates.io did not give them");
  if (older.target !== newer.target) gaps.push("the two releases' docs are for different platforms");
  return { comparison, request, gaps, features };
}

/** Pass `code` to share the project's files between the comparisons of several crates. */
export async function findDifference(context: Context, wanted: DiffRequest, code?: ProjectCode): Promise<Difference> {
  const compared = await compareReleases(context, wanted);
  const { comparison, request, gaps } = compared;
  const { old, next } = comparison.pairing;
  const { path } = request;
  if (path && rowAt(old, path) === undefined && rowAt(next, path) === undefined)
    throw new DocsError("missing", {
      subject: lastSegment(path),
      cause: `neither ${request.name} ${request.from} nor ${request.to} has {subject}`,
    });
  const found = path ? changesTo(comparison, path) : comparison.changes;
  let searchFailure: MessageParts | undefined;
  const uses = await usesOf(context, compared, code).catch((error) => {
    unlessCancelled(error);
    searchFailure = { cause: "the project was not searched: {because}", because: [partsOf(error)] };
    gaps.push(sentenceOf(searchFailure));
  });
  const [oldUrlOf, newUrlOf] = [linker(old.index), linker(next.index)];
  const changes = found.map((change) => {
    const oldUrl = oldUrlOf(change, change.oldRow, change.change !== "added");
    const newUrl = newUrlOf(change, change.newRow, change.change !== "removed");
    return {
      ...change,
      oldUrl,
      newUrl,
      url: change.change === "removed" || change.isUndocumented ? oldUrl : (newUrl ?? oldUrl),
      successorUrls: change.successors?.map(({ row }) => next.index.entry(row).url),
      used: uses?.get(change),
    };
  });
  return { request, changes, gaps, isSearched: uses !== undefined, searchFailure, comparison };
}
