import type { Searchable } from "../../index/doc-index.ts";
import { errorCodeOf } from "../../model/source.ts";
import type { Hit } from "../../search/hits.ts";
import type { Query } from "../../search/query.ts";
import { search } from "../../search/search.ts";
import { toolchainMember } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { earlyMembers } from "./early-members.ts";

/** Ranks a query over `scope`. Where that has std, an error code finds its explanation. */
export async function rank(
  context: Context,
  scope: Searchable[],
  text: string,
  limit: number,
): Promise<{ query: Query; hits: Hit[] }> {
  const found = search(scope, text, limit);
  const early = await earlyMembers(context, scope, found.query, limit);
  if (early.length > 0)
    return { ...found, hits: [...early, ...found.hits].sort((a, b) => b.score - a.score).slice(0, limit) };
  if (!errorCodeOf(text) || !scope.some(({ index }) => index.isStd)) return found;
  const errors = await toolchainMember(context, "errors")
    .load()
    .catch(() => undefined);
  const codes = errors ? search([{ index: errors }], text, limit).hits : [];
  return { ...found, hits: [...codes, ...found.hits].slice(0, limit) };
}
