// A picker's rows for the hits of a search.

import { LRUCache } from "lru-cache";
import type { Context, Hit, Ranking } from "../../library/index.ts";
import { entryOfHit, signaturesOf } from "../../library/index.ts";
import type { Entry } from "../../model/entry.ts";
import type { Row } from "./rows.ts";
import { entryRow, versionCheckFor } from "./rows.ts";

const REMEMBERED_ENTRIES = 4000;
/** One keystroke's rows are mostly the last one's. */
const entriesByIndex = new WeakMap<Hit["index"], LRUCache<number, Entry>>();

function plainEntry({ index, row }: Hit): Entry {
  const known = entriesByIndex.get(index) ?? new LRUCache<number, Entry>({ max: REMEMBERED_ENTRIES });
  entriesByIndex.set(index, known);
  const entry = known.get(row) ?? { ...index.entry(row), signature: signaturesOf([{ index, row }])[0] };
  known.set(row, entry);
  return entry;
}

export async function hitRows(context: Context, { query, hits }: Ranking, showsCrate: boolean): Promise<Row[]> {
  const { words, isSignature: showsSignature } = query;
  const rows: Row[] = [];
  const isRepeated = versionCheckFor(hits.map(({ index }) => index.header));
  const signatures = showsSignature ? signaturesOf(hits) : [];
  for (const [at, hit] of hits.entries()) {
    const isPlain = hit.shownPath === undefined && hit.row < hit.index.header.listed;
    const found = isPlain ? plainEntry(hit) : await entryOfHit(context, hit);
    const entry = showsSignature ? { ...found, signature: signatures[at] } : found;
    rows.push(
      entryRow(entry, {
        words,
        showsSignature,
        showsCrate,
        hasTwoVersions: isRepeated(entry),
        alias: hit.alias,
        excerpt: hit.excerpt?.(),
      }),
    );
  }
  return rows;
}
