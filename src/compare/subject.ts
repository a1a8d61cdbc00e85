// One item or member, followed from release to release.

import type { Api } from "./api.ts";
import type { Change } from "./change.ts";
import type { Comparison } from "./compare.ts";

export function rowAt(api: Api, path: string): number | undefined {
  const { index } = api;
  const local = path.replace(/^[^:]+/, "crate");
  const row = index.everyRowNamed(path.split("::").at(-1) ?? "").find((each) => api.localPath(each) === local);
  return row === undefined ? undefined : index.canonicalRow(row);
}

/** The successor of an old row, even if it moved to another owner. */
export function successorOf({ pairing, changes }: Comparison, row: number): number | undefined {
  return pairing.successorOf(row) ?? changes.find(({ change, oldRow }) => change === "moved" && oldRow === row)?.newRow;
}

/**
 * The changes to the item at `path` in either release and to its contents, and any that add, move or remove its owner.
 */
export function changesTo({ changes, pairing }: Comparison, path: string): Change[] {
  const { old, next } = pairing;
  const subjects = new Map([old, next].map((api) => [api, rowAt(api, path)]));
  const bearsOn = (change: Change, api: Api, row: number | undefined) => {
    const subject = subjects.get(api);
    if (row === undefined || subject === undefined) return false;
    const { index } = api;
    const own = index.canonicalRow(row);
    const isOnOwner = change.kind !== index.kind(own);
    if (own === subject) return true;
    if (index.kind(subject) === "mod") return api.path(own).startsWith(`${api.path(subject)}::`);
    if (index.parent(own) === subject || api.ownerOf(own) === subject) return true;
    const isWhole = change.change === "removed" || change.change === "moved" || change.change === "added";
    return own === api.ownerOf(subject) && isWhole && !isOnOwner;
  };
  return changes.filter((change) => bearsOn(change, old, change.oldRow) || bearsOn(change, next, change.newRow));
}
