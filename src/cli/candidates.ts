import { type Context, lookup } from "../library/index.ts";
import type { Address } from "../model/address.ts";
import { entryLine } from "./format.ts";

const MOST_LISTED = 40;

/** The page that a query names. If it can mean several, they are listed on stderr for the user to choose from. */
export async function addressOrCandidates(
  context: Context,
  query: string,
  source?: string,
): Promise<Address | undefined> {
  const found = await lookup.page(context, query, source);
  if ("address" in found) return found.address;
  const { title, entries, queryFor } = found;
  context.notice(`${title} can mean ${entries.length === 1 ? "this" : `${entries.length} items`}; name one in full`);
  const lines = entries
    .slice(0, MOST_LISTED)
    .map((entry) =>
      entryLine({ ...entry, path: queryFor(entry), summary: entry.kind === "chapter" ? entry.path : entry.summary }),
    );
  if (entries.length > MOST_LISTED) lines.push(`and ${entries.length - MOST_LISTED} more`);
  process.stderr.write(`${lines.join("\n")}\n`);
  return undefined;
}
