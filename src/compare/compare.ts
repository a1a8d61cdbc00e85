// Compares the indexes of two releases of a crate, and lists the changes.

import type { DocIndex } from "../index/doc-index.ts";
import { NONE } from "../index/format/columns.ts";
import { parentPath } from "../model/entry.ts";
import { compareText } from "../model/text.ts";
import { Api } from "./api.ts";
import { CHANGE_TYPES, type Change, type Impact } from "./change.ts";
import { compareDependencies } from "./dependencies.ts";
import { compareFeatures, type FeatureTables, gateJudge } from "./features.ts";
import { ImplComparer } from "./impls.ts";
import { MemberComparer } from "./members.ts";
import { Pairing } from "./pairing.ts";
import { addition, compareProperties, removal } from "./properties.ts";
import { Releases } from "./releases.ts";

export interface Comparison {
  changes: Change[];
  pairing: Pairing;
  releases: Releases;
  /** What could not be compared. */
  gaps: string[];
}

/** False for an item whose page was listed but could not be read, which leaves its row without a signature. */
function isKnown({ index }: Api, row: number): boolean {
  return index.kind(row) === "mod" || index.signature(row) !== "";
}

/**
 * The changes for an item's paths that no longer resolve. Adds to `unsure` other crates' modules that may supply one.
 */
function lostPaths({ old, next, successors }: Pairing, item: number, rows: number[], unsure: Set<string>): Change[] {
  const successor = successors.get(item);
  const lost = rows.filter((row) => {
    if (next.findAgain(old, row) !== undefined) return false;
    const path = old.localPath(row);
    const home = next.foreignHome(path);
    if (home && home !== old.foreignHome(path)) unsure.add(home);
    return !home || home === old.foreignHome(path);
  });
  // Members are compared with their owner, so keep only the paths that a module exports.
  const paths = lost.filter((row) => old.index.parent(row) === undefined);
  const isWhole = lost.length === rows.length && old.index.parent(item) === undefined;
  if (successor === undefined && isWhole) return [removal(old, item)];
  return paths.map((row) => {
    const removed = removal(old, row);
    const through = isWhole && row === item ? undefined : old.find(parentPath(old.localPath(row)), "mod");
    const impacts: Impact[] = [{ row: item, through, harms: [{ outcome: "breaks" }] }];
    if (successor === undefined) return { ...removed, impacts };
    return {
      ...removed,
      change: "moved",
      before: removed.path,
      after: next.path(successor),
      newRow: successor,
      impacts,
    };
  });
}

function additions({ old, next, continued, successors }: Pairing): Change[] {
  const moved = new Set(
    [...successors].filter(([item]) => next.findAgain(old, item) === undefined).map(([, row]) => row),
  );
  return [...next.items].flatMap(([item, rows]) => {
    const isNew = (row: number) =>
      next.index.parent(row) === undefined &&
      old.findAgain(next, row) === undefined &&
      !old.foreignHome(next.localPath(row));
    if (!continued.has(item) && isNew(item)) return [addition(next, item)];
    if (moved.has(item)) return [];
    return rows.filter(isNew).map((row) => {
      const other = next.path(rows.find((each) => each !== row) ?? item);
      return { ...addition(next, row), note: `another path to \`${other}\`` };
    });
  });
}

/** Drops additions that are the destination of a move, or that appear only because a type became an alias. */
function withoutRedundantAdditions({ old, next }: Pairing, changes: Change[]): Change[] {
  const destinations = new Set(changes.filter(({ change }) => change === "moved").map(({ newRow }) => newRow));
  return changes.filter(({ change, kind, newRow, oldRow }) => {
    if (change !== "added" || kind === "feature" || newRow === undefined) return true;
    const namesake = oldRow === undefined ? undefined : old.findAgain(next, next.ownerOf(newRow));
    if (
      namesake !== undefined &&
      oldRow !== undefined &&
      namesake !== old.ownerOf(oldRow) &&
      old.aliasedRow(namesake) !== oldRow
    )
      return false;
    return kind === "impl" || !destinations.has(newRow);
  });
}

export function compareIndexes(
  before: DocIndex,
  after: DocIndex,
  std?: DocIndex,
  features?: FeatureTables,
): Comparison {
  const pairing = new Pairing(new Api(before), new Api(after));
  const { old, next, successors } = pairing;
  const judge = gateJudge(before, after, features);
  // The page of an inlined function drops the `+ '_` of its `impl Trait`.
  const mayDropCaptures = before.header.builtFrom !== after.header.builtFrom && after.header.homes.length > 1;
  const captureRules =
    features?.editions && ([features.editions[0] >= 2024, features.editions[1] >= 2024] satisfies [boolean, boolean]);
  const releases = new Releases(pairing, std, mayDropCaptures ? [true, true] : captureRules);
  const members = new MemberComparer(releases, judge);
  const impls = new ImplComparer(releases);
  const unsure = new Set<string>();
  const found: Change[][] = [
    additions(pairing),
    compareDependencies(before, after),
    features ? compareFeatures(after.header.crate, features) : [],
  ];
  let unread = 0;
  for (const [item, rows] of old.items) {
    found.push(lostPaths(pairing, item, rows, unsure));
    const successor = successors.get(item) ?? NONE;
    if (successor === NONE || before.parent(item) !== undefined || old.isForeign(item)) continue;
    if (next.isForeign(successor)) unsure.add(after.detail(successor).split(/::| /, 1)[0] ?? "");
    else if (!isKnown(old, item) || !isKnown(next, successor)) unread++;
    else {
      found.push(compareProperties(releases, judge, item, successor));
      // An aliased type that was already an item in the old release is compared under its own name.
      const [was, is] =
        before.kind(item) === after.kind(successor)
          ? [item, successor]
          : [old.aliasedRow(item), next.aliasedRow(successor)];
      const isAlias = before.kind(was) === "typedef";
      if (isAlias !== (after.kind(is) === "typedef") || (was !== item && successors.has(was))) continue;
      if (!isAlias || old.aliasedRow(was) === was) found.push(members.compare(was, is));
      if (!isAlias) found.push(impls.compare(was, is));
    }
  }
  if (unread === 0) found.push(impls.compare());
  const gaps = [
    unread > 0 && `${unread} items are compared by name alone, since their pages could not be read`,
    unsure.size > 0 && `what is now re-exported from ${[...unsure].sort().join(", ")} is not compared`,
  ].filter((gap) => gap !== false);
  const changes = withoutRedundantAdditions(pairing, found.flat());
  const order = ({ change }: Change) => CHANGE_TYPES.indexOf(change);
  changes.sort((a, b) => compareText(a.module, b.module) || order(a) - order(b) || compareText(a.path, b.path));
  return { changes, pairing, releases, gaps };
}
