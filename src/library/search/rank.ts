import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { failedWith, partsOf, sentenceOf } from "../../model/errors.ts";
import { errorCodeOf } from "../../model/source.ts";
import type { Described } from "../../search/descriptions/by-description.ts";
import type { Hit } from "../../search/hits.ts";
import { mayDescribe, merged } from "../../search/merge.ts";
import type { Familiar } from "../../search/names/own-rows.ts";
import type { Query } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import { toolchainLoader } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { reexportedHits } from "../resolve/reexports/queries.ts";
import { earlyMembers } from "./early-members.ts";
import { familiarRows } from "./familiar.ts";

export interface Ranking {
  query: Query;
  hits: Hit[];
  /** The query may describe an item whose docs are still being read. */
  lacksWords?: boolean;
}

/** Long enough to read stored word indexes, and too short to build one. */
const STORED_WORDS_MS = 5;

async function wordsOf(
  context: Context,
  indexes: DocIndex[],
  onWords?: () => void,
): Promise<{ described: Described[]; isWhole: boolean }> {
  const known = new Map(indexes.map((index) => [index, context.library.words.peek(index)]));
  const lacking = indexes.filter((index) => !known.get(index));
  const failed = new Set<DocIndex>();
  const loads = lacking.map((index) =>
    context.library.words.get(index).then(
      (words) => known.set(index, words),
      (error) => {
        failed.add(index);
        if (failedWith(error, "cancelled")) return;
        const why = partsOf(error);
        const parts = {
          subject: index.header.crate,
          cause: "{subject}: {because}",
          because: [why],
          advice: why.advice,
        };
        context.notice(sentenceOf({ ...parts, fallback: "searching names alone" }));
      },
    ),
  );
  if (lacking.length > 0)
    await Promise.race([
      Promise.all(loads),
      ...(onWords ? [new Promise((resolve) => setTimeout(resolve, STORED_WORDS_MS))] : []),
    ]);
  const pending = lacking.filter((index) => !known.get(index) && !failed.has(index));
  for (const index of pending) void loads[lacking.indexOf(index)]?.then(() => known.get(index) && onWords?.());
  return {
    described: [...known].flatMap(([index, words]) => (words ? { index, words } : [])),
    isWhole: pending.length === 0,
  };
}

async function rankNames(
  context: Context,
  scope: Searchable[],
  text: string,
  limit: number,
  familiar?: Familiar,
): Promise<Ranking> {
  const found = search(scope, text, limit, familiar);
  const more = [
    ...(await earlyMembers(context, scope, found.query, limit)),
    ...(await reexportedHits(context, scope, text, limit)),
  ];
  if (more.length > 0)
    return { ...found, hits: [...more, ...found.hits].sort((a, b) => b.score - a.score).slice(0, limit) };
  if (!errorCodeOf(text) || !scope.some(({ index }) => index.isStd)) return found;
  const errors = await toolchainLoader(context, "errors")
    .load()
    .catch(() => undefined);
  const codes = errors ? search([{ index: errors }], text, limit).hits : [];
  return { ...found, hits: [...codes, ...found.hits].slice(0, limit) };
}

/**
 * Ranks a query over `scope`, as a name and as a description. Where that has std, an error code finds its explanation.
 * With `onWords`, a word index that must first be built is not waited for; that is called when it is there.
 */
export async function rank(
  context: Context,
  scope: Searchable[],
  text: string,
  limit: number,
  onWords?: () => void,
): Promise<Ranking> {
  const familiar = text === "" ? undefined : await familiarRows(context, scope);
  const { query, hits } = await rankNames(context, scope, text, limit, familiar);
  if (!mayDescribe(query, hits)) return { query, hits };
  // A list that members will soon replace is not worth reading.
  const indexes = scope.map(({ index }) => index).filter(({ header }) => !onWords || header.builtFrom !== "list");
  const { described, isWhole } = await wordsOf(context, indexes, onWords);
  const { searchByDescription } = await import("../../search/descriptions/by-description.ts");
  return {
    query: { ...query, isSignature: false },
    hits: merged(query, hits, searchByDescription(described, query, limit), limit),
    lacksWords: !isWhole,
  };
}
