// What a path means among given indexes.

import type { RowRef, Searchable } from "../../../index/doc-index.ts";
import { Flag } from "../../../index/format/columns.ts";
import type { Entry } from "../../../model/entry.ts";
import { MEMBER_KINDS, TYPE_KINDS } from "../../../model/kind.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import { addressOfRow } from "../../catalog/entries.ts";
import type { Context } from "../../context.ts";
import { entriesOf, resolutionOf } from "../choices.ts";
import { followReexports } from "../reexports/follow.ts";
import type { Resolution } from "../resolution.ts";
import { meaningsOf } from "./meaning.ts";
import { membersOnPage } from "./members.ts";

const MOST_PAGES_READ = 8;

/** Whether the row alone answers the query: the member is directly on the named owner, and no other impl repeats it. */
function isWholeAnswer({ index, row }: RowRef, ownerName: string | undefined): boolean {
  const owner = index.parent(row);
  if (owner === undefined) return true;
  const isRepeat = (other: number) => index.hasFlag(other, Flag.overload) && index.parent(other) === owner;
  return index.name(owner) === ownerName && !index.rowsNamed(index.name(row)).some(isRepeat);
}

async function findOwn(context: Context, scope: Searchable[], path: ItemPath): Promise<Entry[]> {
  const { segments, kinds, ownerKinds, qualified, isDyn } = path;
  const found = meaningsOf(scope, path);
  const mayBeMember = segments.length > 1 && (!kinds || kinds.some((kind) => MEMBER_KINDS.includes(kind)));
  const isSettled = found.length > 0 && !qualified?.trait && found.some((each) => isWholeAnswer(each, segments.at(-2)));
  if (isSettled || !mayBeMember) return entriesOf(found);
  const owners = meaningsOf(scope, {
    segments: segments.slice(0, -1),
    kinds: ownerKinds ?? [...TYPE_KINDS, "trait"],
    isDyn,
  });
  if (owners.length > MOST_PAGES_READ && found.length > 0) return entriesOf(found);
  const onPages = await Promise.all(
    owners.slice(0, MOST_PAGES_READ).map((owner) => membersOnPage(context, addressOfRow(context, owner), path)),
  );
  return onPages.flat().length > 0 || qualified?.trait ? onPages.flat() : entriesOf(found);
}

/** Every item that the path can mean. Returns only one if that is clearly the one meant. */
export async function findAllIn(context: Context, scope: Searchable[], path: ItemPath): Promise<Entry[]> {
  const own = await findOwn(context, scope, path);
  const onward = own.length > 0 ? undefined : await followReexports(context, scope, path);
  return onward ? findOwn(context, onward.scope, { ...path, ...onward.path }) : own;
}

export async function resolveIn(
  context: Context,
  scope: Searchable[],
  path: ItemPath,
): Promise<Resolution | undefined> {
  return resolutionOf(context, path.segments.join("::"), await findAllIn(context, scope, path));
}
