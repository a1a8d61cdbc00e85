// Finds what a crate's source exports at a path, and through which declarations. Its docs may omit some exports.

import { type Kind, MEMBER_KINDS, namesakeKinds } from "../../model/kind.ts";
import type { Item } from "../../types/item.ts";
import type { Analysis } from "../analysis.ts";
import { childOf, enclosing, rootOf, type Syntax } from "../syntax.ts";
import { attributeNamed, declarationsIn, declaredWithin } from "./declarations.ts";
import { macrosOfCrate } from "./macros.ts";
import { bodyOfModule } from "./module-tree.ts";
import { importedBy } from "./scopes.ts";

export interface Export {
  /** Absent for an item of another crate. */
  item?: Item;
  /** The `mod` and `use` items that lead to the item, and then its own declaration. */
  way: Syntax[];
}

export function isPublic(declaration: Syntax | undefined): boolean {
  const visibility = childOf(declaration, "Vis");
  return visibility !== undefined && visibility.to - visibility.from === "pub".length;
}

function inModule(analysis: Analysis, body: Syntax, name: string, globbed = new Set([body])): Export[] {
  const { items, imports } = declarationsIn(analysis, body);
  const uses = (key: string) =>
    (imports.get(key) ?? []).flatMap((leaf) => {
      const use = enclosing(leaf.node, "UseDeclaration") ?? leaf.node;
      return isPublic(use) ? [{ use, items: importedBy(analysis, leaf) }] : [];
    });
  const own = [
    ...(items.get(name) ?? []).flatMap((item) =>
      item.node && isPublic(item.node) ? [{ item, way: [item.node] }] : [],
    ),
    ...uses(name).flatMap(({ use, items }) =>
      items.length > 0
        ? items.map((item) => ({ item, way: [use, ...(item.node ? [item.node] : [])] }))
        : [{ way: [use] }],
    ),
  ];
  const byGlob = uses("*").flatMap(({ use, items: [module] }) => {
    const inner = module?.kind === "mod" && module.node && bodyOfModule(analysis, module.node);
    if (!inner || globbed.has(inner)) return [];
    return inModule(analysis, inner, name, globbed.add(inner)).map((each) => ({ ...each, way: [use, ...each.way] }));
  });
  return [...own, ...byGlob];
}

/** `implsOf` gives the inherent impls of one of the crate's types. */
export function exportsAt(
  analysis: Analysis,
  root: Syntax,
  segments: string[],
  kind: Kind,
  implsOf: (type: Item) => Syntax[],
): Export[] {
  const within = ({ item, way }: Export, name: string): Export[] => {
    if (!item?.node) return [];
    const body = item.kind === "mod" && bodyOfModule(analysis, item.node);
    if (body) return inModule(analysis, body, name).map((each) => ({ ...each, way: [...way, body, ...each.way] }));
    // A variant, its fields and a trait's members are as public as their owner.
    const isOpen = (member: Item) =>
      member.kind === "variant" || /^(trait|variant)$/.test(item.kind) || isPublic(member.node);
    const places = [item.node, ...(MEMBER_KINDS.includes(item.kind) ? [] : implsOf(item))];
    return places.flatMap((place) =>
      declaredWithin(analysis, place, name).flatMap((member) =>
        member.node && isOpen(member) ? [{ item: member, way: [...way, place, member.node] }] : [],
      ),
    );
  };
  const crate: Export = { item: { name: "", kind: "mod", node: root }, way: [] };
  const macros = kind === "macro" && segments.length === 1 ? macrosOfCrate(analysis, root, segments[0] ?? "") : [];
  return [
    ...segments.reduce((found, name) => found.flatMap((each) => within(each, name)), [crate]),
    ...macros.flatMap((item) =>
      item.node && attributeNamed(item.node, "macro_export") ? [{ item, way: [item.node] }] : [],
    ),
  ].filter(({ item }) => !item || namesakeKinds(kind).includes(item.kind));
}

/** The attributes of a declaration as text, or the inner ones of a module's body. */
export function attributeTextOf(node: Syntax): string {
  const outer = node.parent?.children ?? [];
  const before = outer.slice(0, outer.indexOf(node));
  const own = before.slice(before.findLastIndex(({ kind }) => kind !== "Attribute") + 1);
  const all = [...own, ...node.children.filter(({ kind }) => kind === "InnerAttribute" || kind === "Attribute")];
  return all.map(({ from, to }) => rootOf(node).text.slice(from, to)).join(" ");
}
