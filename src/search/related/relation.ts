import type { RowRef } from "../../index/doc-index.ts";
import type { Entry } from "../../model/entry.ts";
import { signaturesOf } from "../../types/print.ts";

export type Relation = "makes" | "takes" | "implements" | "example";

/** An item that is related to another. A list may have thousands, so an entry is read only when it is shown. */
export interface Related {
  relation: Relation;
  /** The relation in words, if the signature does not make it plain, as in "the Item of ReadDir". */
  how?: string;
  /**
   * With `isExact`, the signature has `Self` replaced and types of one name told apart. That is slower, so it is
   * optional.
   */
  entry(isExact?: boolean): Entry;
}

export type Scored = Related & {
  score: number;
  /** Each further row of a group ranks lower than the one before, so that one group cannot fill the top of the list. */
  group?: string;
};

export function entryOfRow(ref: RowRef): Related["entry"] {
  return (isExact) => ({ ...ref.index.entry(ref.row), ...(isExact && { signature: signaturesOf([ref])[0] }) });
}

const SINKING_STEP = 22;
const DEEPEST_SINKING = 90;

export function bestFirst(rows: Scored[]): Scored[] {
  const byScore = (a: Scored, b: Scored) => b.score - a.score;
  const counts = new Map<string | undefined, number>();
  return rows
    .toSorted(byScore)
    .map((row) => {
      const earlier = row.group === undefined ? 0 : (counts.get(row.group) ?? 0);
      counts.set(row.group, earlier + 1);
      return { ...row, score: row.score - Math.min(DEEPEST_SINKING, SINKING_STEP * earlier) };
    })
    .sort(byScore);
}
