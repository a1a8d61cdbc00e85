// Decides which of the items that match a path is clearly the one meant, if any is.

import type { RowRef, Searchable } from "../../../index/doc-index.ts";
import { Flag } from "../../../index/format/columns.ts";
import { type Kind, MACRO_KINDS, MEMBER_KINDS, TYPE_KINDS } from "../../../model/kind.ts";
import { inScopeEverywhere } from "../../../types/import-path.ts";
import { type Found, type ItemPath, lookup } from "../../../types/lookup.ts";

/** The elements that pass the test, or all of them if none does. */
export function preferring<T>(all: T[], isPreferred: (each: T) => boolean): T[] {
  const preferred = all.filter(isPreferred);
  return preferred.length > 0 ? preferred : all;
}

/** For items that share a path: the kinds that each kind loses to, as in code. A derive loses to its trait. */
const GIVES_WAY: Partial<Record<Kind, (other: Kind) => boolean>> = {
  derive: (other) => other === "trait",
  // A user who means the macro writes its `!`.
  macro: (other) => !MACRO_KINDS.includes(other),
  // A constant that shares its path with a type is that type's one value.
  const: (other) => TYPE_KINDS.includes(other) && other !== "primitive",
  field: (other) => other === "method",
  // `std::str` is the module; the type is plain `str`.
  primitive: (other) => other === "mod" || other === "keyword",
};

export function givesWay(kind: Kind, other: Kind): boolean {
  // `std::str::from_utf8` is the module's function, and not the method of the type.
  const isOfPrimitive = MEMBER_KINDS.includes(kind) && (other === "fn" || other === "const");
  return isOfPrimitive || (GIVES_WAY[kind]?.(other) ?? false);
}

const kindOf = ({ index, row }: RowRef) => index.kind(row);
const pathOf = ({ index, row }: RowRef) => index.path(row);

/** The full path, if `path` starts with a name that is always in scope: a prelude item, a primitive or a keyword. */
export function throughPrelude(scope: Searchable[], path: ItemPath): ItemPath | undefined {
  const [first = "", ...rest] = path.segments;
  const std = scope.find(({ index }) => index.isStd)?.index;
  const wanted = rest.length === 0 ? path.kinds : undefined;
  const fits = (ref: RowRef) => wanted?.includes(kindOf(ref)) ?? !MACRO_KINDS.includes(kindOf(ref));
  const all = (std ? inScopeEverywhere(std, first) : []).filter(fits);
  const [known] = preferring(all, (ref) => (kindOf(ref) === "keyword") === (rest.length === 0));
  if (!known) return undefined;
  const segments = [...known.index.segments(known.row), ...rest];
  return rest.length === 0 ? { segments, kinds: [kindOf(known)] } : { ...path, segments, ownerKinds: [kindOf(known)] };
}

/** One row if that is clearly the one meant. Otherwise every match, best first. */
export function meaningsOf(scope: Searchable[], path: ItemPath): Found[] {
  const { segments, ownerKinds, isDyn } = path;
  const isOwnedWell = ({ index, row }: RowRef) => {
    const owner = index.parent(row);
    return !ownerKinds || (owner !== undefined && ownerKinds.includes(index.kind(owner)));
  };
  const all = preferring(lookup(scope, path), isOwnedWell);
  let plain = all.filter((each) => {
    const isBeside = (other: Found) => each.isAbsolute || kindOf(each) === "derive" || pathOf(other) === pathOf(each);
    return !all.some((other) => givesWay(kindOf(each), kindOf(other)) && isBeside(other));
  });
  // Code qualifies a variant or an associated type by its owner, so a bare `Value` means the type `Value`.
  if (/^\p{Lu}/u.test(segments.join("::")) && segments.length === 1)
    plain = preferring(plain, (each) => !["variant", "assoctype"].includes(kindOf(each)));
  if (isDyn) plain = preferring(plain, ({ index, row }) => !/[:+] Sized\b/.test(index.signature(row)));
  plain = preferring(plain, ({ index, row }) => !index.hasFlag(row, Flag.unstable | Flag.deprecated));
  return plain.length === 1 ? plain : [...new Set([...plain, ...all])];
}
