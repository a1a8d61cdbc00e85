// A short name among dependencies that are not indexed yet, by their lists of items.

import type { ProjectCrate } from "../../io/cargo/project.ts";
import type { Entry } from "../../model/entry.ts";
import { DocsError, failedWith, throwIfCancelled } from "../../model/errors.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import type { ItemPath } from "../../types/lookup.ts";
import { listingOf } from "../catalog/listing.ts";
import type { Context } from "../context.ts";
import { entriesIn } from "./listed.ts";

const SIDE_BY_SIDE = 6;
/** A docs.rs that hangs must not hold up a page of std for longer. */
const PATIENCE_MS = 3000;

/** What the crates list under a path's tail. Indexing needs the same lists later, so none is fetched in vain. */
async function listedIn(context: Context, crates: ProjectCrate[], path: ItemPath): Promise<Entry[]> {
  const signals = [AbortSignal.timeout(PATIENCE_MS), ...(context.effort.signal ? [context.effort.signal] : [])];
  const hurried = context.with({ signal: AbortSignal.any(signals) });
  const found = new Map<ProjectCrate, Entry[]>();
  const queue = [...crates];
  let isReachable = true;
  const work = async () => {
    for (let crate = queue.shift(); crate && !hurried.effort.signal?.aborted; crate = queue.shift()) {
      try {
        const listing = await listingOf(hurried, crate.name, crate.version);
        const entries = await entriesIn(hurried, listing, path.segments, path, true);
        found.set(
          crate,
          entries.map((entry) => ({ ...entry, crate: crate.name, version: crate.version })),
        );
      } catch (error) {
        if (!(error instanceof DocsError)) throw error;
        if (failedWith(error, "network")) isReachable = false;
        else if (!failedWith(error, "cancelled")) found.set(crate, []);
      }
    }
  };
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, work));
  throwIfCancelled(context.effort.signal);
  const unread = crates.filter((crate) => !found.has(crate)).map(({ name }) => name);
  if (unread.length > 0 && !context.library.settings.offline) {
    const names = unread.slice(0, 3).join(", ") + (unread.length > 3 ? ` and ${unread.length - 3} more` : "");
    const cause = isReachable ? "docs.rs is slow" : "docs.rs cannot be reached";
    context.library.facts.tell(`short names were not looked for in ${names}, since ${cause}`);
  }
  return crates.flatMap((crate) => found.get(crate) ?? []);
}

/** `known`, which the indexes at hand gave, and its namesakes in `unindexed`. */
export async function withNamesakes(
  context: Context,
  known: Entry[],
  unindexed: ProjectCrate[],
  path: ItemPath,
): Promise<Entry[]> {
  const isBareWord = path.segments.length === 1 && !/^\p{Lu}/u.test(path.segments.join());
  // A list has no methods, so it cannot tell that a word in small letters means one function alone.
  if (unindexed.length === 0 || (known.length === 0 && isBareWord)) return known;
  const listed = await listedIn(context, unindexed, path);
  const hasType = path.segments.length === 1 && listed.some(({ kind }) => [...TYPE_KINDS, "trait"].includes(kind));
  const all = [...known, ...listed];
  return all.filter(({ kind }) => !(hasType && ["variant", "assoctype"].includes(kind)));
}
