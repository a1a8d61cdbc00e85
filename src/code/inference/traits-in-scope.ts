// Finds the traits in scope. To learn whether another crate's import is a trait, we must load that crate's index.

import type { DocIndex } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { STD_CRATES } from "../../model/entry.ts";
import { isInPrelude } from "../../types/import-path.ts";
import { documented, documentedOwner, type Item } from "../../types/item.ts";
import { type Analysis, memoize, memoizePair } from "../analysis.ts";
import { declarationsIn } from "../names/declarations.ts";
import { globsOf, importedBy, inside, isVisible, scopesAround } from "../names/scopes.ts";
import { rootOf, type Syntax } from "../syntax.ts";
import type { UseLeaf } from "../use-tree.ts";

/** Which imports to follow: "near" is std and this crate, "likely" adds those that look like traits, "all" is all. */
export type TraitSearch = "near" | "likely" | "all";

/** All the members in an index that are called `name`, whatever their owner. */
export const membersNamed = memoizePair(
  (_, index: DocIndex, name: string) => [
    ...new Set(
      index
        .rowsNamed(name)
        .filter((row) => index.parent(row) !== undefined && !index.hasFlag(row, Flag.overload))
        .map((row) => documented({ index, row })),
    ),
  ],
  [],
);

const USED_AS_TYPE =
  /\/\/.*|"(?:[^"\\]|\\[\s\S])*"|(?:&(?:'\w+ )?(?:mut )?|-> |\b[a-z_][a-z_\d]*: |\w<)([A-Z]\w*)\b(?!::|:)|(?<!::)\b([A-Z]\w*)(?:\(|::(?:new\b|builder\b|from_|[A-Z]))/g;

/** The names that a file uses in positions where a trait cannot appear. */
const typeNamesIn = memoize(
  (_, root: Syntax) => new Set([...root.text.matchAll(USED_AS_TYPE)].map((match) => match[1] ?? match[2])),
  new Set<string | undefined>(),
);

function isWithin(analysis: Analysis, search: TraitSearch, body: Syntax, { name, segments }: UseLeaf): boolean {
  const start = segments[0]?.text ?? "";
  if (search === "all" || STD_CRATES.includes(start)) return true;
  if (/^[A-Z]+_[A-Z\d_]+$/.test(name) || typeNamesIn(analysis, rootOf(body)).has(name)) return false;
  return search === "likely" || /^(crate|self|super)$/.test(start) || declarationsIn(analysis, body).items.has(start);
}

function traitsWithin(search: TraitSearch) {
  // Docs omit what a prelude exports `as _`, so as a last resort assume that it exports every trait of its crate.
  const isExported = (analysis: Analysis, module: Item, trait: Item) =>
    (search === "all" && module.name === "prelude" && !trait.docs?.index.isStd) ||
    inside(analysis, module, trait.name).items.includes(trait);
  const named = memoize((analysis, scope: Syntax): Item[] => {
    const inBody = (body: Syntax) => {
      const { items, imports } = declarationsIn(analysis, body);
      const isSeen = (node: Syntax | undefined) => body === scope || (node && isVisible(analysis, node, scope));
      const leaves = [...imports.values()]
        .flat()
        .filter((leaf) => /^[\p{Lu}_]/u.test(leaf.name) && isSeen(leaf.node) && isWithin(analysis, search, body, leaf));
      const declared = [...items.values()].flat().filter(({ kind, node }) => kind === "trait" && isSeen(node));
      return [...declared, ...leaves.flatMap((leaf) => importedBy(analysis, leaf))];
    };
    return [...globsOf(analysis, scope).bodies].flatMap(inBody).filter(({ kind }) => kind === "trait");
  }, []);
  return memoizePair((analysis, scope: Syntax, name: string): Item[] => {
    const byGlob = [...globsOf(analysis, scope).others]
      .map((each) => analysis.definitions.located(each))
      .flatMap((module) =>
        (module.docs ? [...new Set([module.docs.index, analysis.surroundings.std])] : [])
          .flatMap((index) => membersNamed(analysis, index, name))
          .flatMap((member) => documentedOwner(member) ?? [])
          .filter((owner) => owner.kind === "trait" && isExported(analysis, module, owner)),
      );
    return [...named(analysis, scope), ...byGlob].flatMap((trait) => inside(analysis, trait, name).items);
  }, []);
}

const MEMBERS_IN = { near: traitsWithin("near"), likely: traitsWithin("likely"), all: traitsWithin("all") };

const preludeMembers = memoize(
  (analysis, name: string) =>
    membersNamed(analysis, analysis.surroundings.std, name).filter((member) => {
      const owner = documentedOwner(member);
      return owner?.kind === "trait" && owner.docs && isInPrelude(owner.docs);
    }),
  [],
);

/** The members with this name in the traits that are in scope at the node. */
export function traitMembersAt(analysis: Analysis, name: Syntax, search: TraitSearch): Item[] {
  const imported = scopesAround(name).flatMap((scope) => MEMBERS_IN[search](analysis, scope, name.text));
  return [...new Set([...imported, ...preludeMembers(analysis, name.text)])];
}
