// Turns a ranking's hits into entries that a front end can show.

import { LRUCache } from "lru-cache";
import { withFragment } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import type { Excerpt } from "../../search/descriptions/close-reading.ts";
import type { Hit } from "../../search/hits.ts";
import { signaturesOf } from "../../types/print.ts";
import type { Context } from "../context.ts";
import { queryAmong } from "../resolve/choices.ts";
import { entryOfHit } from "../resolve/reexports/queries.ts";
import type { Ranking } from "./rank.ts";

export interface Match {
  entry: Entry;
  /** The `#[doc(alias)]` that matched. */
  alias?: string;
  /** For a description, the words of the docs that matched. */
  excerpt?: Excerpt;
}

export interface Matches {
  /** Best first. */
  matches: Match[];
  /** The query's words, to highlight. */
  words: string[];
  /** The query, if it is plain words that could also be searched for on crates.io. */
  plainWords?: string;
  /** The query was a signature, so the results should show theirs. */
  isSignature: boolean;
  /** A query that opens this match and none of the others. */
  queryFor(entry: Entry): string;
}

const REMEMBERED_ENTRIES = 4000;
/** Caches entries, since a keystroke finds mostly the same rows as the one before it. */
const entriesByIndex = new WeakMap<Hit["index"], LRUCache<number, Entry>>();

function plainEntry({ index, row }: Hit): Entry {
  const known = entriesByIndex.get(index) ?? new LRUCache<number, Entry>({ max: REMEMBERED_ENTRIES });
  entriesByIndex.set(index, known);
  const entry = known.get(row) ?? { ...index.entry(row), signature: signaturesOf([{ index, row }])[0] };
  known.set(row, entry);
  return entry;
}

function inSection(entry: Entry, { title, anchor }: NonNullable<Hit["section"]>): Entry {
  return { ...entry, url: withFragment(entry.url, anchor), section: title };
}

/**
 * With `showsSignatures`, types that share a name in the listed signatures are shown with enough of their paths to tell
 * them apart.
 */
export async function matchesOf(
  context: Context,
  { query, hits }: Ranking,
  showsSignatures: boolean,
): Promise<Matches> {
  const signatures = showsSignatures ? signaturesOf(hits) : [];
  const matches: Match[] = [];
  for (const [at, hit] of hits.entries()) {
    const isPlain = hit.shownPath === undefined && hit.row < hit.index.header.listed;
    const found = isPlain ? plainEntry(hit) : await entryOfHit(context, hit);
    const placed = hit.section ? inSection(found, hit.section) : found;
    const entry = signatures[at] ? { ...placed, signature: signatures[at] } : placed;
    matches.push({ entry, alias: hit.alias, excerpt: hit.excerpt?.() });
  }
  const entries = matches.map(({ entry }) => entry);
  return {
    matches,
    words: query.words,
    plainWords: !query.kinds && /^\p{L}[\p{L}\p{N} _-]*$/u.test(query.text) ? query.text.trim() : undefined,
    isSignature: query.isSignature,
    queryFor: (entry) =>
      entry.section
        ? entry.url
        : queryAmong(
            entries.filter(({ section }) => !section),
            entry,
          ),
  };
}
