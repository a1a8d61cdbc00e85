// What changed between two releases, and the lines of the project that it touches.

import type { Change } from "../../../compare/change.ts";
import { type Comparison, compareIndexes } from "../../../compare/compare.ts";
import { changesTo, rowAt } from "../../../compare/subject.ts";
import type { DocIndex } from "../../../index/doc-index.ts";
import { DOCS_RS } from "../../../model/address.ts";
import type { DiffRequest } from "../../../model/diff-page.ts";
import { lastSegment } from "../../../model/entry.ts";
import { DocsError, failedWith, messageOf } from "../../../model/errors.ts";
import { remembered } from "../../../model/maps.ts";
import { featureTablesOf, indexOfRelease, releasesOf } from "../../catalog/diff-releases.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import type { Use } from "./uses.ts";

export interface LinkedChange extends Change {
  oldUrl?: string;
  newUrl?: string;
  /** In this project. */
  used?: Use[];
}

export interface Difference {
  /** With the published name and exact versions. */
  request: DiffRequest;
  changes: LinkedChange[];
  /** What could not be compared or searched. */
  gaps: string[];
  /** The project has the crate, and its code was read. */
  isSearched: boolean;
  comparison: Comparison;
}

/** Gives the page of a change in one release. `isThere` says whether its subject is in that release. */
function linker(index: DocIndex): (change: Change, row: number | undefined, isThere: boolean) => string | undefined {
  const { crate, version } = index.header;
  const urlOf = remembered((row: number) => index.entry(row).url);
  return ({ kind, path }, row, isThere) => {
    if (kind !== "feature") return row === undefined ? undefined : urlOf(row);
    const name = path.slice(crate.length + 1);
    return `${DOCS_RS}/crate/${crate}/${version}/features${isThere && name !== "default" ? `#${name}` : ""}`;
  };
}

async function usesOf(context: Context, comparison: Comparison, changes: Change[], gaps: string[]) {
  if (!context.isInProject) return undefined;
  try {
    return await (await import("./uses.ts")).findUses(context, comparison.pairing, changes);
  } catch (error) {
    if (!(error instanceof DocsError) || failedWith(error, "cancelled")) throw error;
    gaps.push(`the project was not searched: ${messageOf(error)}`);
    return undefined;
  }
}

/** It tells what std's aliases name and which bounds always hold. A comparison can do without. */
function stdIndex(context: Context): Promise<DocIndex | undefined> {
  return loadSource(context, "std").then(
    ([std]) => std?.index,
    (error) => (error instanceof DocsError && error.kind !== "cancelled" ? undefined : Promise.reject(error)),
  );
}

export async function compareReleases(context: Context, wanted: DiffRequest, hasFeatures = true) {
  const [older, newer] = await releasesOf(context, wanted);
  const [before, after, std, features] = await Promise.all([
    indexOfRelease(context, older),
    indexOfRelease(context, newer),
    stdIndex(context),
    hasFeatures ? featureTablesOf(context, older, newer) : undefined,
  ]);
  const comparison = compareIndexes(before, after, std, features);
  const request = { ...wanted, name: older.name, from: older.version, to: newer.version };
  const gaps = [...comparison.gaps];
  if (!features && !wanted.path) gaps.push("Cargo features are not compared, since crates.io did not give them");
  if (older.target !== newer.target) gaps.push("the two releases' docs are for different platforms");
  return { comparison, request, gaps };
}

export async function findDifference(context: Context, wanted: DiffRequest): Promise<Difference> {
  const { comparison, request, gaps } = await compareReleases(context, wanted);
  const { old, next } = comparison.pairing;
  const { path } = request;
  if (path && rowAt(old, path) === undefined && rowAt(next, path) === undefined)
    throw new DocsError(
      "missing",
      `neither ${request.name} ${request.from} nor ${request.to} has ${lastSegment(path)}`,
    );
  const found = path ? changesTo(comparison, path) : comparison.changes;
  const uses = await usesOf(context, comparison, found, gaps);
  const [oldUrlOf, newUrlOf] = [linker(old.index), linker(next.index)];
  const changes = found.map((change) => ({
    ...change,
    oldUrl: oldUrlOf(change, change.oldRow, change.change !== "added"),
    newUrl: newUrlOf(change, change.newRow, change.change !== "removed"),
    used: uses?.get(change),
  }));
  return { request, changes, gaps, isSearched: uses !== undefined, comparison };
}
