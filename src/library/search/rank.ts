import type { Searchable } from "../../index/doc-index.ts";
import { errorCodeOf } from "../../model/source.ts";
import type { Hit } from "../../search/hits.ts";
import type { Imported } from "../../search/names/by-name.ts";
import type { Query } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import { toolchainMember } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { reexportedHits } from "../resolve/reexport-queries.ts";
import { earlyMembers } from "./early-members.ts";

export interface Ranking {
  query: Query;
  hits: Hit[];
  /** The query may describe an item whose docs are still being read. */
  lacksWords?: boolean;
}

export interface RankOptions {
  imported?: Imported;
  /** With it, a word index that must first be built is not waited for; this is called when it is there. */
  onWords?: () => void;
}

async function rankNames(
  context: Context,
  scope: Searchable[],
  text: string,
  limit: number,
  imported?: Imported,
): Promise<Ranking> {
  const found = search(scope, text, limit, imported);
  const more = [
    ...(await earlyMembers(context, scope, found.query, limit)),
    ...(await reexportedHits(context, scope, text, limit)),
  ];
  if (more.length > 0)
    return { ...found, hits: [...more, ...found.hits].sort((a, b) => b.score - a.score).slice(0, limit) };
  if (!errorCodeOf(text) || !scope.some(({ index }) => index.isStd)) return found;
  const errors = await toolchainMember(context, "errors")
    .load()
    .catch(() => undefined);
  const codes = errors ? search([{ index: errors }], text, limit).hits : [];
  return { ...found, hits: [...codes, ...found.hits].slice(0, limit) };
}

/** Ranks a query over `scope`, as a name and as a description. Where that has std, an error code finds its explanation. */
export async function rank(
  context: Context,
  scope: Searchable[],
  text: string,
  limit: number,
  options: RankOptions = {},
): Promise<Ranking> {
  return rankNames(context, scope, text, limit, options.imported);
}
