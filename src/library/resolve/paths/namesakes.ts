// Looks up a short name in the `all.html` of each dependency that is not indexed yet.

import type { Searchable } from "../../../index/doc-index.ts";
import type { ProjectCrate } from "../../../io/cargo/project.ts";
import { type Entry, lastSegment, parentPath } from "../../../model/entry.ts";
import { DocsError, failedWith, throwIfCancelled } from "../../../model/errors.ts";
import { TYPE_KINDS } from "../../../model/kind.ts";
import { isTypoOf } from "../../../model/text.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import { type Listing, listingOf } from "../../catalog/sites/listing.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { findAllIn } from "./in-scope.ts";
import { entriesIn } from "./listed.ts";
import { nearNames } from "./near-names.ts";

const CONCURRENCY = 6;
/** The longest that a slow docs.rs may delay a page of std. */
const PATIENCE_MS = 3000;

/** Runs `find` on each crate's `all.html`. Indexing needs the same files later, so no request is wasted. */
async function listedIn(
  context: Context,
  crates: ProjectCrate[],
  find: (context: Context, listing: Listing) => Promise<Entry[]>,
): Promise<Entry[]> {
  const signals = [AbortSignal.timeout(PATIENCE_MS), ...(context.options.signal ? [context.options.signal] : [])];
  const hurried = context.with({ signal: AbortSignal.any(signals) });
  const found = new Map<ProjectCrate, Entry[]>();
  const queue = [...crates];
  let isReachable = true;
  const work = async () => {
    for (let crate = queue.shift(); crate && !hurried.options.signal?.aborted; crate = queue.shift()) {
      try {
        const listing = await listingOf(hurried, crate.name, crate.version);
        const entries = await find(hurried, listing);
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
  await Promise.all(Array.from({ length: CONCURRENCY }, work));
  throwIfCancelled(context.options.signal);
  const unread = crates.filter((crate) => !found.has(crate)).map(({ name }) => name);
  if (unread.length > 0 && !context.library.settings.offline) {
    const names = unread.slice(0, 3).join(", ") + (unread.length > 3 ? ` and ${unread.length - 3} more` : "");
    const cause = isReachable ? "docs.rs is slow" : "docs.rs cannot be reached";
    context.library.notices.tell({
      subject: names,
      cause: `short names were not looked for in {subject}, since ${cause}`,
    });
  }
  return crates.flatMap((crate) => found.get(crate) ?? []);
}

/** Adds to `known`, the matches from loaded indexes, the items of the same name in the `unindexed` crates. */
export async function withNamesakes(
  context: Context,
  known: Entry[],
  unindexed: ProjectCrate[],
  path: ItemPath,
): Promise<Entry[]> {
  const isBareWord = path.segments.length === 1 && !/^\p{Lu}/u.test(path.segments.join());
  // `all.html` has no methods, so it cannot prove that a lower-case word means just one function.
  if (unindexed.length === 0 || (known.length === 0 && isBareWord)) return known;
  const listed = await listedIn(context, unindexed, (own, listing) =>
    entriesIn(own, listing, path.segments, path, true),
  );
  const [only, ...others] = new Set(listed.map(({ crate, version }) => `${crate}@${version}`));
  // Several paths in one crate may be the same item, which only the crate's index can tell.
  if (only && others.length === 0 && known.length === 0 && listed.length > 1)
    return findAllIn(context, await loadSource(context, only), path);
  const hasType = path.segments.length === 1 && listed.some(({ kind }) => [...TYPE_KINDS, "trait"].includes(kind));
  const all = [...known, ...listed];
  return all.filter(({ kind }) => !(hasType && ["variant", "assoctype"].includes(kind)));
}

/** Throws if the name is one letter off a known name, since a typo is not worth waiting for every index. */
export async function refuseTypo(
  context: Context,
  searched: Searchable[],
  unindexed: ProjectCrate[],
  path: ItemPath,
): Promise<void> {
  const typed = path.segments.at(-1) ?? "";
  if (unindexed.length === 0 || context.library.settings.offline || !/^\p{Lu}/u.test(path.segments.join())) return;
  const listed = await listedIn(context, path.segments.length === 1 ? unindexed : [], async (own, listing) => {
    const names = new Set([...listing.allHtml.matchAll(/\.(\w+)\.html["']>/g)].map(([, name = ""]) => name));
    const intended = [...names].find((name) => isTypoOf(typed, name));
    return intended ? entriesIn(own, listing, [intended], { segments: [intended] }, true) : [];
  });
  const owners = path.segments
    .slice(0, -1)
    .map((segment) => `::${segment}`)
    .join("");
  const near = [...nearNames(searched, path), ...listed.map((entry) => entry.path)].filter(
    (other) => isTypoOf(typed, lastSegment(other)) && parentPath(other).endsWith(owners),
  );
  if (near.length === 0) return;
  const text = path.segments.join("::");
  throw new DocsError("missing", {
    subject: text,
    cause: "no item named {subject} in what has loaded",
    advice: `did you mean ${near.slice(0, 3).join(", ")}?`,
  });
}
