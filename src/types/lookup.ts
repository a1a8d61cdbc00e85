import type { DocIndex, RowRef, Searchable } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import { baseScoresIn } from "../index/ranking/base-score.ts";
import { STD_CRATES } from "../model/entry.ts";
import { type Kind, MACRO_KINDS } from "../model/kind.ts";
import { spellsCrate, splitKindPrefix, withoutArguments } from "../model/path-text.ts";
import { inheritedMembers } from "./inheritance.ts";

export interface ItemPath {
  segments: string[];
  kinds?: readonly Kind[];
  /** The kinds that the last segment but one may have. */
  ownerKinds?: readonly Kind[];
  /** The type and trait of a leading `<Type as Trait>::` or `<Type>::`, as written. */
  qualified?: { type: string; trait?: string };
  /** The path was written after `dyn`. */
  isDyn?: boolean;
}

/** Reads a path as rustdoc's links write it: `fn@read`, `vec!`, `Vec<T>::new()`. */
export function parsePath(text: string): ItemPath {
  const { kinds, rest } = splitKindPrefix(text);
  const bare = withoutArguments(rest)
    .replace(/^&(mut )?|^#!?\[|\]$/g, "")
    .trim();
  const segments = bare
    .replace(/!$/, "")
    .split("::")
    .map((segment) => segment.trim().replace(/^r#/, ""));
  const hinted = bare.endsWith("!") ? MACRO_KINDS : rest.endsWith("()") ? (["fn", "method"] as const) : undefined;
  return { segments: segments.filter(Boolean), kinds: kinds ?? hinted };
}

export interface Found extends RowRef {
  /** The path was given from the crate's root, and so cannot mean anything else. */
  isAbsolute: boolean;
  score: number;
}

/** Whether `name` is a name for this index's crate: its library, its package or the project's alias for it. */
function namesCrate({ index, alias }: Searchable, name: string): boolean {
  const names = index.isStd ? STD_CRATES : [index.header.library, index.header.crate, alias ?? ""];
  return names.some((each) => spellsCrate(name, each));
}

function endsWith(path: string[], tail: string[]): boolean {
  return tail.length <= path.length && tail.every((segment, at) => segment === path[path.length - tail.length + at]);
}

function lookupIn(indexes: DocIndex[], index: DocIndex, segments: string[], isAbsolute: boolean): RowRef[] {
  const name = segments.at(-1) ?? "";
  const sameName = index.rowsNamed(name).filter((row) => !index.hasFlag(row, Flag.overload));
  const direct = sameName.filter((row) => {
    const path = index.segments(row);
    return endsWith(path, segments) && (!isAbsolute || path.length === segments.length);
  });
  if (direct.length > 0 || segments.length === 1) return direct.map((row) => ({ index, row: index.aliasOf(row) }));
  // No direct match: the path may go through a re-export, or end in a member that its owner inherits.
  return lookupIn(indexes, index, segments.slice(0, -1), isAbsolute)
    .slice(0, 8)
    .flatMap((owner) => {
      if (owner.index !== index) return [];
      const ownerPath = `${index.path(owner.row)}::${name}`;
      const own = sameName
        .filter((row) => index.path(row) === ownerPath)
        .map((row) => ({ index, row: index.aliasOf(row) }));
      return own.length > 0
        ? own
        : inheritedMembers(indexes, owner).filter((member) => member.index.name(member.row) === name);
    });
}

/** Score adjustments for items of different kinds that share a path, such as the trait and the derive `Clone`. */
const KIND_PREFERENCE: Partial<Record<Kind, number>> = {
  trait: 60,
  primitive: 40,
  derive: -60,
  attr: -60,
  macro: -25,
  field: -40,
};

/** Every item that a path can mean, the likeliest first. Spelling must be exact. */
export function lookup(scope: Searchable[], { segments, kinds }: ItemPath): Found[] {
  const [first, ...rest] = segments;
  if (first === undefined) return [];
  const indexes = scope.map(({ index }) => index);
  const found: Found[] = [];
  const add = (refs: RowRef[], isAbsolute: boolean) => {
    for (const { index, row } of refs) {
      const kind = index.kind(row);
      if (kinds && !kinds.includes(kind)) continue;
      const isBestPath = index.canonicalRow(row) === row;
      found.push({
        index,
        row,
        isAbsolute,
        score: baseScoresIn(index)(row) + (KIND_PREFERENCE[kind] ?? 0) + (isBestPath ? 1 : 0),
      });
    }
  };
  for (const searchable of scope.filter((each) => namesCrate(each, first))) {
    const { index } = searchable;
    const roots = index.isStd ? new Set([first, "std", "core"]) : [index.header.library];
    for (const root of roots)
      if (!index.isStd || !found.some((each) => each.index === index))
        add(lookupIn(indexes, index, [root, ...rest], true), true);
  }
  if (found.length === 0) for (const index of indexes) add(lookupIn(indexes, index, segments, false), false);
  const distinct: Found[] = [];
  for (const each of found.sort((a, b) => b.score - a.score)) {
    if (
      !distinct.some(
        ({ index, row }) => index === each.index && index.canonicalRow(row) === index.canonicalRow(each.row),
      )
    )
      distinct.push(each);
  }
  return distinct;
}
