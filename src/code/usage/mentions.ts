// Where a file names documented items, and what it does with them there.

import { documentedOwner, type Item } from "../../types/item.ts";
import type { Analysis } from "../analysis.ts";
import { traitOfImpl } from "../inference/impls.ts";
import { traitMembersAt } from "../inference/traits-in-scope.ts";
import { meaningOf, namesIn } from "../meaning.ts";
import { childOf, childrenOf, enclosing, type Syntax } from "../syntax.ts";
import { readUseTree, segmentsOf } from "../use-tree.ts";

export interface Mention {
  offset: number;
  item: Item;
  isCertain: boolean;
  /** Implements it, matches it with no arm for the rest, names all its fields, or puts it after `dyn`. */
  roles: ("implements" | "matches" | "builds" | "erases")[];
  isImport: boolean;
  /** The modules through which this file imports or spells it. */
  through: Item[];
}

/** The whole path that a name ends. */
function pathAround(node: Syntax): Syntax {
  let path = node;
  while (path.parent && /^(Scoped(Type)?Identifier|GenericType)$/.test(path.parent.kind)) {
    if (segmentsOf(path.parent).at(-1) !== node) break;
    path = path.parent;
  }
  return path;
}

function hasCatchAll(block: Syntax | undefined): boolean {
  return childrenOf(block, "MatchArm").some((arm) => {
    const pattern = arm.children.find(({ kind }) => kind !== "Attribute");
    const isAnything = pattern?.kind === "_" || (pattern?.kind === "BoundIdentifier" && /^[a-z_]/.test(pattern.text));
    return isAnything && !childOf(arm, "Guard");
  });
}

function isInPatternOf(arm: Syntax, node: Syntax): boolean {
  const pattern = arm.children.find(({ kind }) => kind !== "Attribute");
  return pattern !== undefined && node.to <= pattern.to;
}

function rolesOf(analysis: Analysis, node: Syntax, item: Item): Mention["roles"] {
  const roles: Mention["roles"] = [];
  const path = pathAround(node);
  const outer = path.parent;
  if (outer?.kind === "ImplItem" && traitOfImpl(analysis, outer) === item) roles.push("implements");
  if (outer?.kind === "DynamicType" || outer?.parent?.kind === "DynamicType") roles.push("erases");
  const arm = enclosing(node, "MatchArm");
  if (item.kind === "variant" && arm && isInPatternOf(arm, node) && !hasCatchAll(arm.parent)) roles.push("matches");
  if (outer?.children[0] === path && /^(Struct(Expression|Pattern)|TuplePattern|CallExpression)$/.test(outer.kind)) {
    const parts = [outer, ...outer.children.slice(1)].flatMap(({ children }) => children);
    if (!parts.some(({ kind }) => kind === ".." || kind === "BaseFieldInitializer")) roles.push("builds");
  }
  return roles;
}

/** A method on a receiver of unknown type may be any of its name. These are the ones that the file gives reason for. */
function plausible(analysis: Analysis, root: Syntax, node: Syntax, items: Item[]): Item[] {
  const isCommon = items.some(({ docs }) => !docs || docs.index.isStd);
  return items.filter((item, place) => {
    const owner = documentedOwner(item);
    if (!owner) return place === 0;
    if (owner.kind === "trait") return place === 0 || traitMembersAt(analysis, node, "all").includes(item);
    return place === 0 || !isCommon || root.text.includes(owner.name);
  });
}

/** The name before this one in its path. */
function qualifierOf(node: Syntax): Syntax | undefined {
  const declaration = enclosing(node, "UseDeclaration");
  const paths = declaration ? readUseTree(declaration).map(({ segments }) => segments) : [];
  let whole = node;
  while (whole.parent?.kind.startsWith("Scoped")) whole = whole.parent;
  const segments = paths.find((path) => path.includes(node)) ?? segmentsOf(whole);
  return segments[segments.indexOf(node) - 1];
}

function itemsOf(analysis: Analysis, node: Syntax | undefined): Item[] {
  const meaning = node && meaningOf(analysis, node);
  return meaning?.type === "items" ? meaning.items : [];
}

/** Only names in `names` are resolved, with those that a `use` gives them. Comments and strings hold no names. */
export function mentionsIn(analysis: Analysis, root: Syntax, names: ReadonlySet<string>): Mention[] {
  const mentions: Mention[] = [];
  const globbed: Item[] = [];
  const modules = new Map<Item, Item[]>();
  const bare: Mention[] = [];
  for (const node of namesIn(analysis, root)) {
    const declaration = enclosing(node, "UseDeclaration");
    if (declaration && /^\s*::\s*[*{]/.test(root.text.slice(node.to, node.to + 16)))
      if (readUseTree(declaration).some(({ name, segments }) => name === "*" && segments.at(-1) === node))
        globbed.push(...itemsOf(analysis, node));
    const meaning = names.has(node.text) ? meaningOf(analysis, node) : undefined;
    if (meaning?.type !== "items") continue;
    const { isCertain } = meaning;
    // A `use` imports a name from every namespace.
    const certain = declaration ? meaning.items : meaning.items.slice(0, 1);
    for (const item of isCertain ? certain : plausible(analysis, root, node, meaning.items)) {
      if (!item.docs || item.docs.index.isStd) continue;
      const qualifier = qualifierOf(node);
      const through = itemsOf(analysis, qualifier);
      const mention = {
        offset: node.from,
        item,
        isCertain,
        isImport: declaration !== undefined,
        roles: rolesOf(analysis, node, item),
        through,
      };
      if (declaration && qualifier) modules.set(item, [...(modules.get(item) ?? []), ...through]);
      if (!qualifier) bare.push(mention);
      mentions.push(mention);
    }
  }
  for (const mention of bare) mention.through = modules.get(mention.item) ?? globbed;
  return mentions;
}
