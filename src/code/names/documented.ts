// Items that are known from an index. Their signatures are Rust, so they are read as the user's code is.

import { Flag } from "../../index/columns.ts";
import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import { standingIn } from "../../index/standing.ts";
import { type Kind, MEMBER_KINDS, TYPE_KINDS } from "../../model/kind.ts";
import { findDefinition } from "../../types/definitions.ts";
import { inScopeEverywhere } from "../../types/import-path.ts";
import { type Analysis, fact, factOfPair, type Item } from "../analysis.ts";
import { childOf, partsOf, type Syntax } from "../syntax.ts";

export const NAMEABLE: readonly Kind[] = [...TYPE_KINDS, "trait"];

const itemOfRow = factOfPair(
  (analysis, index: DocIndex, row: number): Item => {
    analysis.indexes.add(index);
    return { name: index.name(row), kind: index.kind(row), docs: { index, row } };
  },
  { name: "", kind: "mod" },
);

export function documented(analysis: Analysis, { index, row }: RowRef): Item {
  return itemOfRow(analysis, index, index.twin(index.target(row)));
}

/** Every path of a documented item. */
const pathsOf = fact((_, { name, docs }: Item): string[][] => {
  if (!docs) return [];
  const { index, row } = docs;
  const same = index.rowsNamed(name).filter((other) => index.twin(index.target(other)) === row);
  return same.map((other) => index.segments(other));
}, []);

/** The items at a path of an index, or in the crate that it re-exports there. */
export function documentedAt(analysis: Analysis, index: DocIndex, segments: string[]): Item[] {
  const path = segments.join("::");
  const rows = index.rowsNamed(segments.at(-1) ?? "").filter((row) => index.path(row) === path);
  const found =
    rows.length > 0 || index.isStd
      ? rows.map((row) => ({ index, row }))
      : analysis.surroundings.reexported(index, segments);
  return (found ?? []).map((ref) => documented(analysis, ref));
}

export const documentedInModule = factOfPair((analysis, module: Item, name: string): Item[] => {
  if (!module.docs) return [];
  const { index, row } = module.docs;
  const own = index.segments(row);
  // The three crates of std share an index, which lists most items under `std` alone.
  const paths = index.isStd
    ? ["std", "core", "alloc"].map((root) => [root, ...own.slice(1)])
    : [own, ...pathsOf(analysis, module)];
  for (const path of paths) {
    const found = documentedAt(analysis, index, [...path, name]);
    if (found.length > 0) return [...new Set(found)];
  }
  return [];
}, []);

/** A type's or trait's own members, with one for each impl that has the name. */
export const documentedMembers = factOfPair((analysis, { docs }: Item, name: string): Item[] => {
  if (!docs) return [];
  const { index, row } = docs;
  const rows = index
    .rowsNamed(name)
    .filter((each) => index.parent(each) === row && !index.hasFlag(each, Flag.reexport));
  return rows.map((each) => itemOfRow(analysis, index, each));
}, []);

export function documentedOwner(analysis: Analysis, { docs }: Item): Item | undefined {
  const row = docs?.index.parent(docs.row);
  return docs && row !== undefined ? documented(analysis, { index: docs.index, row }) : undefined;
}

export const inPrelude = fact(
  (analysis, name: string) => [
    ...new Set(inScopeEverywhere(analysis.surroundings.std, name).map((ref) => documented(analysis, ref))),
  ],
  [],
);

/** A type or trait by the path where it is defined. */
export const definedAt = fact((analysis, path: string) => {
  const found = findDefinition([...analysis.indexes], path, NAMEABLE);
  return found && documented(analysis, found);
}, undefined);

export function primitive(analysis: Analysis, name: string): Item | undefined {
  return inPrelude(analysis, name).find(({ kind }) => kind === "primitive");
}

/** Parses a declaration whose names are to be read as on the page of `place`. */
export function parseSignature(analysis: Analysis, text: string, place: RowRef): Syntax | undefined {
  const plain = text
    .replace(/\bauto trait\b/, "trait")
    .replace(/\bconst (?=(unsafe )?(trait|impl)\b)/, "")
    .replace(/^(impl(?:<.*?>)?) const /, "$1 ");
  const { root } = analysis.surroundings.parser.parseTemplate(plain, [{ from: 0, to: plain.length }]);
  analysis.signatures.set(root, place);
  const [first] = root.children;
  return first?.kind === "AttributeItem" ? first.children.at(-1) : first;
}

/** The node that declares an item. That of a documented member stands in its impl, trait or type. */
export const declarationOf = fact((analysis, { node, docs, kind }: Item): Syntax | undefined => {
  if (!docs) return node;
  const { index, row } = docs;
  const signature = index.signature(row);
  if (!signature) return undefined;
  const parent = index.parent(row);
  if (parent === undefined || !MEMBER_KINDS.includes(kind))
    return parseSignature(analysis, signature + (/^(trait|enum|union)$/.test(kind) ? "{}" : ";"), docs);
  const isData = kind === "variant" || kind === "field";
  const header = (!isData && index.context(row)) || index.signature(parent).replace(/\(.*\)$/, "");
  const owner = parseSignature(analysis, `${header} {${signature}${isData ? "" : ";"}}`, { index, row: parent });
  return partsOf(childOf(owner, "DeclarationList", "EnumVariantList", "FieldDeclarationList")).at(-1);
}, undefined);

/** A signature prints a type's name without its path. These are the items that it may mean, the nearest first. */
export const namedInSignature = factOfPair((analysis, place: Item, name: string): { item: Item; isNear: boolean }[] => {
  const { std } = analysis.surroundings;
  const home = place.docs?.index ?? std;
  const around = pathsOf(analysis, place).map((path) => (place.kind === "primitive" ? path : path.slice(0, -1)));
  const everywhere = inPrelude(analysis, name);
  const shared = (module: string[], path: string[]) =>
    path.findIndex((segment, at) => at === path.length - 1 || segment !== module[at]);
  const items = [...new Set([home, std])].flatMap((index) =>
    index
      .rowsNamed(name)
      .filter((row) => NAMEABLE.includes(index.kind(row)) && (!index.hasFlag(row, Flag.unstable) || index === home))
      .map((row) => documented(analysis, { index, row })),
  );
  const ranked = [...new Set(items)].map((item) => {
    const paths = pathsOf(analysis, item).filter((path) => !path.includes("prelude"));
    const isNear = around.some((module) =>
      paths.some((path) => path.length === module.length + 1 && shared(module, path) === module.length),
    );
    const depth = Math.max(0, ...around.flatMap((module) => paths.map((path) => shared(module, path))));
    const standing = item.docs ? standingIn(item.docs.index)(item.docs.row) : 0;
    const isEverywhere = everywhere.includes(item);
    return {
      item,
      isNear: isNear || isEverywhere,
      score: (isNear ? 1e6 : 0) + (isEverywhere ? 1e5 : 0) + depth * 1e4 + standing,
    };
  });
  return ranked.sort((a, b) => b.score - a.score);
}, []);
