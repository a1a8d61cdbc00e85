import type { Address } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import type { Kind } from "../../model/kind.ts";
import { listInOrder } from "../../search/search.ts";
import { signaturesOf } from "../../types/print.ts";
import { sourcesForType } from "../catalog/query-sources.ts";
import { defaultSource, openSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { answerQuery } from "../search/answering.ts";
import { pathsAfter } from "../search/completion.ts";
import { LiveItemSearch, LiveMethodSearch } from "../search/live.ts";
import { type Matches, matchesOf } from "../search/matches.ts";
import { type MethodList, methodListOf } from "../search/methods.ts";
import { Relations, subjectAt } from "../search/related.ts";

interface SearchOptions {
  /** By default the crate that the query names, else the project, else std. */
  source?: string;
  limit: number;
  /** After this long, it answers from the crates that have loaded. */
  patienceMs?: number;
}

interface Coverage {
  /** Everything that was not searched, in words. */
  unsearchedCrates: string[];
  /** The crates whose members have not loaded yet, as in "tokio, syn and 12 more". */
  withoutMembers?: string;
}

/** Searches the indexes. The `live` forms are for a picker, and answer at once from whatever has loaded so far. */
export const search = {
  /** The best items for a name, a signature or a description. Fails if there are none. */
  async items(
    context: Context,
    query: string,
    { source, limit, patienceMs }: SearchOptions,
  ): Promise<Matches & Coverage> {
    const answer = await answerQuery(context, query, source, limit, patienceMs);
    const { uncovered: unsearchedCrates = [], withoutMembers } = answer;
    return { ...(await matchesOf(context, answer, true)), unsearchedCrates, withoutMembers };
  },

  /** `onChange` is called whenever asking again would give more. */
  liveItems(context: Context, source: string, onChange: () => void): Promise<LiveItemSearch> {
    return LiveItemSearch.open(context, source, onChange);
  },

  /** Every item of a source, in order of kind. */
  async allItems(context: Context, source = defaultSource(context)): Promise<Entry[]> {
    const collection = await openSource(context, source);
    const indexes = (await collection.complete()).map(({ index }) => index);
    collection.tell(collection.caveats());
    return listInOrder(indexes, Infinity).map((hit) => ({
      ...hit.index.entry(hit.row),
      signature: signaturesOf([hit])[0],
    }));
  },

  /** Everything that can be called on a value of a type. An unknown type fails with near names. */
  async methods(context: Context, type: string, source?: string): Promise<MethodList> {
    return methodListOf(context, await (await sourcesForType(context, type, source)).complete(), type);
  },

  liveMethods(
    context: Context,
    type: string,
    source: string | undefined,
    onChange: () => void,
  ): Promise<LiveMethodSearch> {
    return LiveMethodSearch.open(context, type, source, onChange);
  },

  /** What makes, takes, implements or calls the item at an address. With `onChange` it is live. */
  related(context: Context, address: Address, onChange?: () => void): Promise<Relations> {
    return Relations.open(context, address, onChange);
  },

  /** The type, trait or function that `related` would be about. Fails if there is none at the address. */
  async subjectAt(context: Context, address: Address): Promise<Entry> {
    const { index, row } = await subjectAt(context, address);
    return index.entry(row);
  },

  /** Completions for a path that is being typed on the command line. */
  completePath(context: Context, lead: string, source?: string, kinds?: readonly Kind[]): Promise<string[]> {
    return pathsAfter(context, source, lead, kinds);
  },
};
