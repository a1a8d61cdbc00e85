// Searches and types that run through a re-export into another crate.

import type { Searchable } from "../../../index/doc-index.ts";
import { Flag } from "../../../index/format/columns.ts";
import { foreignAt } from "../../../index/rows/foreign.ts";
import type { Entry } from "../../../model/entry.ts";
import { failedWith, messageOf } from "../../../model/errors.ts";
import type { Hit } from "../../../search/hits.ts";
import { search } from "../../../search/search.ts";
import type { Context } from "../../context.ts";
import { followReexports, reexportedUnder } from "./follow.ts";
import { lockedLink } from "./other-crate.ts";

const NAME = "(?:r#)?[\\p{ID_Continue}]+";
const TYPED_PATH = new RegExp(`^(${NAME}(?:::${NAME})*)::(\\p{ID_Continue}*)$`, "u");
const TYPE_PATH = new RegExp(`(?<!['\\p{ID_Continue}])${NAME}(?:::${NAME})+`, "gu");

const segmentsOf = (path: string) => path.replaceAll("r#", "").split("::");

/** What a query such as `axum::http::Sta` finds in the other crate, shown under the path that was typed. */
export async function reexportedHits(
  context: Context,
  scope: Searchable[],
  text: string,
  limit: number,
): Promise<Hit[]> {
  const [, owner, name] = TYPED_PATH.exec(text.trim()) ?? [];
  if (!owner) return [];
  const places = await reexportedUnder(context, scope, segmentsOf(owner)).catch((error) => {
    if (failedWith(error, "cancelled")) throw error;
    context.notice(messageOf(error));
    return [];
  });
  return places.flatMap(({ scope: there, path }) => {
    const prefix = `${path.segments.join("::")}::`;
    return search(there, prefix + name, limit).hits.flatMap((hit) => {
      const { index, row } = hit;
      const sameItem = index
        .rowsNamed(index.name(row))
        .filter((other) => index.canonicalRow(other) === index.canonicalRow(row));
      const paths = [hit.shownPath, index.path(row), ...sameItem.map((other) => index.path(other))];
      const [found] = paths.filter((each) => each?.startsWith(prefix)).sort((a = "", b = "") => a.length - b.length);
      return found ? { ...hit, shownPath: `${owner}::${found.slice(prefix.length)}` } : [];
    });
  });
}

/**
 * A hit's entry, under the path to show. A re-export from another crate links to the project's release of that crate.
 */
export async function entryOfHit(context: Context, { index, row, shownPath }: Hit): Promise<Entry> {
  const entry = index.entry(row);
  const link = index.hasFlag(row, Flag.foreign) ? await lockedLink(context, index, foreignAt(index, row)) : undefined;
  return { ...entry, path: shownPath ?? entry.path, url: link ?? entry.url };
}

/** Rewrites each re-exported path in a type as its own crate spells it, and adds those crates to `scope`. */
export async function throughReexports(
  context: Context,
  scope: Searchable[],
  type: string,
): Promise<{ scope: Searchable[]; type: string }> {
  const spelt = new Map<string, string>();
  let wider = scope;
  for (const path of new Set(type.match(TYPE_PATH))) {
    const followed = await followReexports(context, scope, { segments: segmentsOf(path) });
    if (!followed) continue;
    spelt.set(
      path,
      followed.path.segments.map((segment) => segment.replace(/^(dyn|impl|fn|for|mut|const)$/, "r#$1")).join("::"),
    );
    // Another release of the same crate would compete for the path.
    const libraries = followed.scope.map(({ index }) => index.header.library);
    wider = [...wider.filter(({ index }) => !libraries.includes(index.header.library)), ...followed.scope];
  }
  return { scope: wider, type: type.replace(TYPE_PATH, (path) => spelt.get(path) ?? path) };
}
