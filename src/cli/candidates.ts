import type { Context } from "../library/index.ts";
import { onlyAddress, queryAmong, resolveQuery } from "../library/index.ts";
import type { Address } from "../model/address.ts";
import { entryLine } from "./format.ts";

const MOST_LISTED = 40;

/** The place that a target names. If it names several, they are listed for the user to choose from. */
export async function addressOrCandidates(
  context: Context,
  target: string,
  source?: string,
): Promise<Address | undefined> {
  const resolution = await resolveQuery(context, target, { source });
  if (resolution.type !== "candidates") return onlyAddress(resolution);
  const { title, entries } = resolution;
  context.notice(`${title} can mean ${entries.length === 1 ? "this" : `${entries.length} items`}; name one in full`);
  const lines = entries
    .slice(0, MOST_LISTED)
    .map((entry) =>
      entryLine(
        { ...entry, path: queryAmong(entries, entry), summary: entry.kind === "chapter" ? entry.path : entry.summary },
        false,
      ),
    );
  if (entries.length > MOST_LISTED) lines.push(`and ${entries.length - MOST_LISTED} more`);
  process.stderr.write(`${lines.join("\n")}\n`);
  return undefined;
}
