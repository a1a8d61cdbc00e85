import type { Matches } from "../../library/index.ts";
import { entryRow, type Row, versionCheckFor } from "./rows.ts";

/** A picker's rows for the results of a search. */
export function itemRows({ matches, words, isSignature: showsSignature }: Matches, showsCrate: boolean): Row[] {
  const isRepeated = versionCheckFor(matches.map(({ entry }) => entry));
  return matches.map(({ entry, alias, excerpt }) =>
    entryRow(entry, { words, showsSignature, showsCrate, hasTwoVersions: isRepeated(entry), alias, excerpt }),
  );
}
