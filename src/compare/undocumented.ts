import type { Change } from "./change.ts";
import type { Pairing } from "./pairing.ts";

/** Why a path that a release's code makes public has no page in its docs. */
export type UndocumentedReason = "hidden" | "not-inlined" | "conditional";

/** The changes that assume that a path no longer exists. */
export function lostPathsOf(changes: Change[]): Change[] {
  return changes.filter(
    ({ change, kind }) => (change === "removed" || change === "moved") && !/^(impl|feature)$/.test(kind),
  );
}

/** Corrects the changes for paths that left the docs but not the code. `reasons` parallels `lostPathsOf(changes)`. */
export function withUndocumented(
  { old }: Pairing,
  changes: Change[],
  reasons: (UndocumentedReason | undefined)[],
): Change[] {
  const found = new Map(lostPathsOf(changes).map((change, at) => [change, reasons[at]]));
  const owners = new Set(
    [...found].flatMap(([{ oldRow = 0 }, reason]) => (reason === "hidden" ? (old.index.parent(oldRow) ?? []) : [])),
  );
  return changes.flatMap((change): Change[] => {
    // The owner gained no hidden variant or field: an existing one became hidden.
    if (owners.has(change.oldRow ?? -1) && change.onlyHidesMembers) return [];
    const reason = found.get(change);
    if (!reason || (reason === "conditional" && change.change === "moved")) return [change];
    if (reason === "not-inlined" || change.change === "moved") return [];
    const isConditional = reason === "conditional";
    return [
      {
        ...change,
        change: "changed",
        note: `no longer in the docs${isConditional ? "; its code has it behind a `cfg`" : ""}`,
        isBreaking: isConditional,
        isUndocumented: true,
        impacts: change.impacts?.map((impact) => ({
          ...impact,
          harms: isConditional ? [{ outcome: "may-break" }] : [],
        })),
      },
    ];
  });
}
