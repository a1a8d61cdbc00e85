// Finds where a file names documented items, and how it uses them.

import type { Role } from "../../model/usage.ts";
import { documentedOwner, type Item } from "../../types/item.ts";
import { itemOf, referent } from "../../types/type.ts";
import type { Analysis } from "../analysis.ts";
import { callAround } from "../inference/calls.ts";
import { typeOf } from "../inference/expressions.ts";
import { traitOfImpl } from "../inference/impls.ts";
import { traitMembersAt } from "../inference/traits-in-scope.ts";
import { meaningOf } from "../meaning.ts";
import { isFollowedBy } from "../names/attributes.ts";
import { declarationsIn, nameNodeOf } from "../names/declarations.ts";
import { globsOf, inside, scopesAround, TYPES } from "../names/scopes.ts";
import { childAfter, childOf, childrenOf, enclosing, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { readUseTree, segmentsOf } from "../use-tree.ts";

export interface Mention {
  at: Syntax;
  item: Item;
  isCertain: boolean;
  roles: Role[];
  /** The module that qualifies the name, or whose glob imports it. Absent if a `use` imports the name itself. */
  from?: Item;
  /** If a `use` imports the name itself: the module that it imports from. */
  importedFrom?: Item;
}

/** The whole path whose last segment is `node`. */
function pathAround(node: Syntax): Syntax {
  let path = node;
  while (path.parent && /^(Scoped(Type)?Identifier|GenericType)$/.test(path.parent.kind)) {
    if (segmentsOf(path.parent).at(-1) !== node) break;
    path = path.parent;
  }
  return path;
}

function rolesOf(analysis: Analysis, node: Syntax, item: Item): Role[] {
  if (enclosing(node, "UseDeclaration")) return ["imports"];
  const roles: Role[] = ["names"];
  const path = node.kind === "FieldIdentifier" ? (node.parent ?? node) : pathAround(node);
  const outer = path.parent;
  const isDefined = outer !== undefined && nameNodeOf(outer) === node;
  if (isDefined) roles.push("defines");
  else if (item.kind === "fn" || item.kind === "method") roles.push(callAround(path) ? "calls" : "refers");
  if (outer?.kind === "ImplItem" && traitOfImpl(analysis, outer) === item) roles.push("implements");
  if (outer?.kind === "DynamicType" || outer?.parent?.kind === "DynamicType") roles.push("erases");
  const isHead = outer?.children[0] === path;
  const isBraced = isHead && /^Struct(Expression|Pattern)$/.test(outer.kind);
  const isTuple = isHead && /^(TuplePattern|CallExpression)$/.test(outer.kind);
  const isBare = /^(Bound)?Identifier$/.test(node.kind) && !isFollowedBy(node, "::");
  if (isTuple || isBare) roles.push("constructs");
  const parts = isBraced || isTuple ? [outer, ...outer.children.slice(1)].flatMap(({ children }) => children) : [];
  const hasRest = parts.some(({ kind }) => kind === ".." || kind === "BaseFieldInitializer");
  // A struct expression needs every field to be visible even with `..base`, so it always gets the role "makes".
  if (isBare || ((isBraced || isTuple) && !hasRest)) roles.push("builds");
  if (isBraced && outer.kind === "StructExpression") roles.push("makes");
  return roles;
}

/** Narrows the candidates for a method on a receiver of unknown type to those that the file has evidence for. */
function plausible(analysis: Analysis, node: Syntax, items: Item[]): Item[] {
  const isCommon = items.some(({ docs }) => !docs || docs.index.isStd);
  const { text } = rootOf(node);
  return items.filter((item, place) => {
    const owner = documentedOwner(item);
    if (!owner) return place === 0;
    if (owner.kind === "trait") return place === 0 || traitMembersAt(analysis, node, "all").includes(item);
    return place === 0 || (!isCommon && text.includes(owner.name));
  });
}

/** The segment before `node` in its path. */
function qualifierOf(node: Syntax): Syntax | undefined {
  const declaration = enclosing(node, "UseDeclaration");
  const paths = declaration ? readUseTree(declaration).map(({ segments }) => segments) : [];
  let whole = node;
  while (whole.parent?.kind.startsWith("Scoped")) whole = whole.parent;
  const segments = paths.find((path) => path.includes(node)) ?? segmentsOf(whole);
  return segments[segments.indexOf(node) - 1];
}

function ownerAt(analysis: Analysis, node: Syntax | undefined): Item | undefined {
  const meaning = node && meaningOf(analysis, node);
  return meaning?.type === "items" ? meaning.items.find(({ kind }) => TYPES.includes(kind)) : undefined;
}

function originOfName(analysis: Analysis, node: Syntax, item: Item): Pick<Mention, "from" | "importedFrom"> {
  const qualifier = qualifierOf(node);
  if (qualifier || node.kind === "FieldIdentifier") return { from: ownerAt(analysis, qualifier) };
  for (const scope of scopesAround(node)) {
    const [leaf] = declarationsIn(analysis, scope).imports.get(node.text) ?? [];
    if (leaf) return { importedFrom: ownerAt(analysis, leaf.segments.at(-2)) };
    const from = [...globsOf(analysis, scope).others].find((each) =>
      inside(analysis, each, node.text).items.includes(item),
    );
    if (from) return { from };
  }
  return {};
}

function ofName(analysis: Analysis, node: Syntax): Mention[] {
  const meaning = meaningOf(analysis, node);
  if (meaning.type !== "items") return [];
  const { isCertain } = meaning;
  // A `use` imports its last segment from every namespace. Earlier segments can only be modules or types.
  const isImported = enclosing(node, "UseDeclaration") !== undefined;
  const isLast = isImported && !/^\s*::/.test(rootOf(node).text.slice(node.to, node.to + 16));
  const meant = isImported && !isLast ? meaning.items.filter(({ kind }) => TYPES.includes(kind)) : meaning.items;
  const items = isCertain ? meant.slice(0, isLast ? undefined : 1) : plausible(analysis, node, meant);
  return items
    .filter(({ docs }) => docs && !docs.index.isStd)
    .map((item) => ({
      at: node,
      item,
      isCertain,
      roles: rolesOf(analysis, node, item),
      ...originOfName(analysis, node, item),
    }));
}

const isCatchAll = ({ kind, text }: Syntax) => kind === "_" || (kind === "BoundIdentifier" && /^[a-z_]/.test(text));

/** The enums whose variants a pattern names, each with whether it is at the pattern's top level. */
function enumsIn(analysis: Analysis, pattern: Syntax, isTop = true): [Item, boolean][] {
  if (pattern.children.length === 0) {
    const meaning = pattern.kind.endsWith("Identifier") ? meaningOf(analysis, pattern) : undefined;
    const [item] = meaning?.type === "items" && meaning.isCertain ? meaning.items : [];
    const owner = item?.kind === "variant" ? documentedOwner(item) : undefined;
    return owner ? [[owner, isTop]] : [];
  }
  const isTransparent = /^(Or|Reference|Captured)Pattern$|^Scoped/.test(pattern.kind);
  return pattern.children.flatMap((child, at) => enumsIn(analysis, child, isTop && (isTransparent || at === 0)));
}

/** The enums that a `match` covers with no catch-all, reported at the matched value as the compiler does. */
function ofMatch(analysis: Analysis, node: Syntax): Mention[] {
  const at = childAfter(node, "match");
  const arms = childrenOf(node.children.at(-1), "MatchArm").filter((arm) => !childOf(arm, "Guard"));
  const patterns = arms.flatMap((arm) => partsOf(arm)[0] ?? []);
  if (!at || patterns.some(isCatchAll)) return [];
  const hasInnerCatchAll = patterns.some((pattern) => partsOf(pattern).some(isCatchAll));
  const enums = new Map(
    patterns.flatMap((pattern) => enumsIn(analysis, pattern)).sort(([, a], [, b]) => Number(a) - Number(b)),
  );
  return [...enums].flatMap(([item, isCertain]) =>
    isCertain || !hasInnerCatchAll ? { at, item, isCertain, roles: ["matches"] } : [],
  );
}

/** The mentions at one node. A comment or a string has none. */
export function mentionsAt(analysis: Analysis, node: Syntax): Mention[] {
  if (node.kind === "MatchExpression") return ofMatch(analysis, node);
  if (node.kind === "TypeCastExpression") {
    const type = referent(typeOf(analysis, node.children[0]));
    const item = itemOf(type);
    return item?.kind === "enum" ? [{ at: node, item, isCertain: !type.isGuess, roles: ["casts"] }] : [];
  }
  return node.children.length === 0 && node.kind.endsWith("Identifier") && node.from < node.to
    ? ofName(analysis, node)
    : [];
}
