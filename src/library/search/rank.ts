import type { Searchable } from "../../index/doc-index.ts";
import { errorCodeOf } from "../../model/source.ts";
import type { Hit } from "../../search/hits.ts";
import { mayDescribe, merged } from "../../search/merge.ts";
import type { Familiar } from "../../search/names/own-rows.ts";
import type { Query } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import { toolchainLoader } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { reexportedHits } from "../resolve/reexports/queries.ts";
import { describedIn } from "./described.ts";
import { earlyMembers } from "./early-members.ts";
import { familiarRows } from "./familiar.ts";

export interface Ranking {
  query: Query;
  hits: Hit[];
  /** The query may describe an item whose docs are still being read. */
  lacksWords?: boolean;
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
 * Ranks a query over `scope`, as a name and as a description. If `scope` has std, an error code finds its explanation.
 * With `onWords`, it does not wait for a word index to be built, and calls `onWords` when that index is ready.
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
  const { described, books, isWhole } = await describedIn(context, scope, onWords);
  const { searchBooks, searchByDescription } = await import("../../search/descriptions/by-description.ts");
  const chapters = books ? searchBooks(books, query) : [];
  return {
    query: { ...query, isSignature: false },
    hits: merged(query, hits, searchByDescription(described, query, limit), chapters, limit),
    lacksWords: !isWhole,
  };
}
