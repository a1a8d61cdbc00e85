// Resolves names by Rust's scoping rules.

import { DocIndex } from "../../index/doc-index.ts";
import { NAMEABLE } from "../../index/rows/links.ts";
import { STD_CRATES } from "../../model/entry.ts";
import { type Kind, MACRO_KINDS } from "../../model/kind.ts";
import { findDefinition } from "../../types/definitions.ts";
import type { Item } from "../../types/item.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { childOf, type Syntax } from "../syntax.ts";
import type { UseLeaf } from "../use-tree.ts";
import { isConfiguredOut } from "./conditions.ts";
import { attributeNamed, declarationsIn, declaredWithin, itemDeclaredBy } from "./declarations.ts";
import { documentedAt, documentedInModule, documentedModule, inPrelude } from "./documented.ts";
import { mayBeGenerated } from "./generated.ts";
import { typeParametersOf, variableIn } from "./locals.ts";
import { definedBefore, macrosInText, macrosOfCrate } from "./macros.ts";
import {
  bodyOfModule,
  fileOf,
  isModuleBody,
  isPlainModule,
  moduleAround,
  parentModule,
  plainModulesByName,
  rootModule,
} from "./module-tree.ts";

export const TYPES: readonly Kind[] = [...NAMEABLE, "mod", "variant", "assoctype"];
export const VALUES: readonly Kind[] = ["fn", "const", "static", "variant", "struct", "method", "assocconst"];
export const IMPORTABLE: readonly Kind[] = [...TYPES, ...VALUES, ...MACRO_KINDS];

export interface Found {
  items: Item[];
  /** Set if the name is a variable or a generic parameter. */
  local?: Syntax;
  /** Something that could not be read may bind the name too. */
  isDoubtful?: boolean;
}

const DEEPEST_MODULE = 100;
const NOTHING: Found = { items: [] };
const UNREADABLE: Found = { items: [], isDoubtful: true };

function among(found: Found, kinds: readonly Kind[]): Found {
  return { ...found, items: found.items.filter(({ kind }) => kinds.includes(kind)) };
}

function moduleItem(analysis: Analysis, body: Syntax | undefined): Found {
  const item = body && itemDeclaredBy(analysis, body.parent ?? analysis.files.get(body)?.declaration ?? body);
  return item ? { items: [item] } : UNREADABLE;
}

function superOf(analysis: Analysis, body: Syntax): Found {
  const parent = parentModule(analysis, body);
  return (!parent && aroundSource(analysis, -1)) || moduleItem(analysis, parent);
}

/** When analysing one source file of a documented crate: the ancestor module whose path is the file's, cut at `end`. */
function aroundSource(analysis: Analysis, end: number): Found | undefined {
  const { home } = analysis.surroundings;
  const items = home?.isSource && documentedModule(analysis, home.index, home.segments.slice(0, end));
  return items ? (items.length > 0 ? { items } : UNREADABLE) : undefined;
}

/** When analysing one source file of a documented crate: finds an item of a child module through the index. */
function beneathSource(analysis: Analysis, module: string, name: string): Found {
  const { home } = analysis.surroundings;
  const ref =
    home?.isSource && findDefinition(home.index, [...home.segments, module, name].join("::"), IMPORTABLE, false);
  return ref ? { items: [analysis.definitions.reached(ref)] } : UNREADABLE;
}

function rootAround(analysis: Analysis, node: Syntax): Syntax | undefined {
  const crate = fileOf(analysis, node)?.crate;
  return crate && rootModule(analysis, crate);
}

function crateNamed(analysis: Analysis, node: Syntax, name: string): Found {
  if (STD_CRATES.includes(name)) return { items: documentedAt(analysis, analysis.surroundings.std, [name]) };
  const crate = fileOf(analysis, node)?.crate.dependency(name);
  if (crate instanceof DocIndex)
    return among({ items: documentedAt(analysis, crate, [crate.header.library]) }, ["mod"]);
  return crate ? moduleItem(analysis, rootModule(analysis, crate)) : NOTHING;
}

/** The items that the names of a `use` path lead to, in every namespace. */
export function followImport(analysis: Analysis, segments: Syntax[]): Found {
  const [first, second] = segments;
  if (!first) return NOTHING;
  if (first.parent?.kind === "ExternCrateDeclaration" && first.kind !== "self")
    return crateNamed(analysis, first, first.text);
  const rest = segments.slice(first.kind === "::" ? 2 : 1);
  let found = lookUp(analysis, first, rest.length > 0 ? TYPES : IMPORTABLE, first.kind === "::" ? second : undefined);
  // In the 2015 edition, a `use` path starts at the crate's root.
  const root = found.items.length === 0 && rest.length > 0 && rootAround(analysis, first);
  if (root) found = inScope(analysis, root, first.text);
  for (const { text } of rest) {
    const owner = among(found, TYPES).items[0];
    found = owner ? inside(analysis, owner, text) : UNREADABLE;
  }
  return found;
}

const imported = memoize((analysis, leaf: UseLeaf): Found => {
  const { items } = followImport(analysis, leaf.segments);
  return items.length > 0 ? { items } : UNREADABLE;
}, NOTHING);

export function importedBy(analysis: Analysis, leaf: UseLeaf): Item[] {
  return imported(analysis, leaf).items;
}

/** The modules and enums that a scope imports with `*`, directly or through other globs. */
export const globsOf = memoize(
  (analysis, scope: Syntax) => {
    const globs = { bodies: new Set([scope]), plain: new Set<Syntax>(), others: new Set<Item>(), isDoubtful: false };
    // An ancestor's private imports are visible here too, so an ancestor never counts as a plain module.
    const around = new Set<Syntax | undefined>();
    for (let body: Syntax | undefined = moduleAround(scope); body && around.size < DEEPEST_MODULE; ) {
      const declaration: Syntax | undefined = body.parent ?? analysis.files.get(body)?.declaration;
      body = around.has(declaration) ? undefined : parentModule(analysis, body);
      around.add(declaration);
    }
    for (const body of globs.bodies) {
      for (const leaf of declarationsIn(analysis, body).imports.get("*") ?? []) {
        if (!isVisible(analysis, leaf.node, scope)) continue;
        const globbed = among(imported(analysis, leaf), TYPES).items[0];
        const module = globbed?.kind === "mod" ? globbed.node : undefined;
        const isPlain = module && !around.has(module) && isPlainModule(analysis, module);
        const inner = module && !isPlain && bodyOfModule(analysis, module);
        if (isPlain) globs.plain.add(module);
        else if (inner) globs.bodies.add(inner);
        else if (globbed && (globbed.docs || globbed.kind !== "mod")) globs.others.add(globbed);
        else globs.isDoubtful = true;
      }
    }
    return globs;
  },
  { bodies: new Set<Syntax>(), plain: new Set<Syntax>(), others: new Set<Item>(), isDoubtful: false },
);

/** The item or `use` that a node is part of. */
function declarationAround(node: Syntax): Syntax {
  let declaration = node;
  while (declaration.parent && !/(Item|Declaration|Definition)$/.test(declaration.kind))
    declaration = declaration.parent;
  return declaration;
}

/** Whether an item or import is visible at `from`: it has a `pub`, or is in `from`'s module or an ancestor of it. */
export function isVisible(analysis: Analysis, node: Syntax, from: Syntax): boolean {
  const declaration = declarationAround(node);
  if (childOf(declaration, "Vis")) return true;
  const home = moduleAround(declaration);
  let body: Syntax | undefined = moduleAround(from);
  for (let steps = 0; body && body !== home && steps < DEEPEST_MODULE; steps++) body = parentModule(analysis, body);
  return body === home;
}

function boundByName(analysis: Analysis, body: Syntax, name: string, from: Syntax): Found {
  const { items, imports } = declarationsIn(analysis, body);
  const seen = [...(items.get(name) ?? []), ...(imports.get(name) ?? [])].filter(
    ({ node }) => body === from || (node && isVisible(analysis, node, from)),
  );
  const active = seen.filter(
    ({ node }) => seen.length > 1 && node && !isConfiguredOut(analysis, declarationAround(node)),
  );
  const found = (active.length > 0 ? active : seen).map((each) =>
    "kind" in each ? { items: [each] } : imported(analysis, each),
  );
  return { items: found.flatMap((each) => each.items), isDoubtful: found.includes(UNREADABLE) };
}

const namespaceOf = ({ kind }: Item) =>
  MACRO_KINDS.includes(kind) ? "macro" : TYPES.includes(kind) ? "type" : "value";

/** Resolves a name in one module or block. A name that is declared or imported there shadows a glob import. */
function inScope(analysis: Analysis, scope: Syntax, name: string): Found & { isHidden?: boolean } {
  const own = boundByName(analysis, scope, name, scope);
  if ((own.isDoubtful || mayBeGenerated(analysis, scope, name)) && own.items.length === 0)
    return { ...UNREADABLE, isHidden: true };
  // Skip the globs if the name is already a type here, since following them may load other crates' indexes.
  if (own.items.some((item) => namespaceOf(item) === "type") || !declarationsIn(analysis, scope).imports.has("*"))
    return { items: own.items };
  const { bodies, plain, others, isDoubtful } = globsOf(analysis, scope);
  const declaring = (plainModulesByName(analysis, undefined).get(name) ?? []).filter((module) => plain.has(module));
  const items = [...own.items];
  const taken = (found: Item[]) =>
    items.push(...found.filter((item) => !items.some((other) => namespaceOf(other) === namespaceOf(item))));
  for (const body of [...bodies, ...declaring.flatMap((module) => bodyOfModule(analysis, module) ?? [])]) {
    const found = body === scope ? NOTHING : boundByName(analysis, body, name, scope);
    const isUnread = found.isDoubtful || mayBeGenerated(analysis, body, name);
    if (isUnread && items.length + found.items.length === 0) return { ...UNREADABLE, isHidden: true };
    taken(found.items);
  }
  for (const other of others) taken(inside(analysis, other, name).items);
  return { items, isDoubtful: isDoubtful && items.length === 0 };
}

/** Resolves `owner::name`. Does not search the impls in the project's code. */
export function inside(analysis: Analysis, owner: Item, name: string): Found {
  if (owner.docs && owner.kind === "mod") return { items: documentedInModule(analysis, owner, name) };
  if (!owner.node) return { items: analysis.definitions.membersOf(owner, name) };
  if (owner.kind !== "mod") return { items: declaredWithin(analysis, owner.node, name) };
  const body = bodyOfModule(analysis, owner.node);
  if (!body) return beneathSource(analysis, owner.name, name);
  if (name === "super") return superOf(analysis, body);
  const found = inScope(analysis, body, name);
  if (found.items.length > 0 || body !== rootAround(analysis, body)) return found;
  return {
    items: macrosOfCrate(analysis, body, name).filter(({ node }) => node && attributeNamed(node, "macro_export")),
  };
}

/** The macros that a crate's root imports with `#[macro_use] extern crate`. */
function macroUseMacros(analysis: Analysis, root: Syntax | undefined, name: string): Item[] {
  const leaves = [...declarationsIn(analysis, root).imports.values()].flat();
  return leaves
    .filter(({ node }) => attributeNamed(node, "macro_use"))
    .flatMap((leaf) => importedBy(analysis, leaf).flatMap((crate) => inside(analysis, crate, name).items));
}

/** The blocks around a node, and then its module. */
export function scopesAround(node: Syntax): Syntax[] {
  const scopes: Syntax[] = [];
  for (let scope = node.parent; scope; scope = isModuleBody(scope) ? undefined : scope.parent)
    if (scope.kind === "Block" || isModuleBody(scope)) scopes.push(scope);
  return scopes;
}

/** False for primitives such as `slice`, whose page has a name that code cannot use. */
function isNameable({ kind, name }: Item): boolean {
  return kind !== "primitive" || /^([iuf]\d+|[iu]size|bool|char|str)$/.test(name);
}

function outsideTheModule(analysis: Analysis, node: Syntax, kinds: readonly Kind[]): Item[] {
  const { text } = node;
  const { home } = analysis.surroundings;
  const root = rootAround(analysis, node);
  const externs = (declarationsIn(analysis, root).imports.get(text) ?? []).filter(
    (leaf) => leaf.node.kind === "ExternCrateDeclaration",
  );
  const isMacro = kinds.every((kind) => MACRO_KINDS.includes(kind));
  const places = [
    () => (isMacro ? definedBefore(macrosInText(analysis, moduleAround(node), text), node) : []),
    () => (isMacro ? macroUseMacros(analysis, root, text) : externs.flatMap((leaf) => importedBy(analysis, leaf))),
    () =>
      isMacro ? inPrelude(analysis, text) : inPrelude(analysis, text).filter(({ kind }) => !MACRO_KINDS.includes(kind)),
    () => (kinds.includes("mod") ? crateNamed(analysis, node, text).items : []),
    () => inPrelude(analysis, text),
    () => (isMacro && root ? macrosOfCrate(analysis, root, text) : []),
    () => (home ? documentedAt(analysis, home.index, [...home.segments, text]) : []),
  ];
  for (const place of places) {
    const items = among({ items: place() }, kinds).items.filter(isNameable);
    if (items.length > 0) return items;
  }
  return [];
}

/** Resolves the first segment of a path. If the path starts with `::`, pass the next segment as `crate`. */
export function lookUp(analysis: Analysis, node: Syntax, kinds: readonly Kind[], crate?: Syntax): Found {
  const { text } = node;
  if (crate) return crateNamed(analysis, node, crate.text);
  if (text === "crate" || text === "$crate")
    return aroundSource(analysis, 1) ?? moduleItem(analysis, rootAround(analysis, node));
  if (text === "super") return superOf(analysis, moduleAround(node));
  if (text === "self" && kinds !== VALUES) return moduleItem(analysis, moduleAround(node));
  let [isDoubtful, seesVariables] = [false, kinds === VALUES];
  for (let [from, scope] = [node, node.parent]; scope; [from, scope] = [scope, scope.parent]) {
    const local =
      (seesVariables && variableIn(analysis, scope, from, text)) ||
      (scope.kind.endsWith("Item") && typeParametersOf(analysis, scope).find(({ name }) => name.text === text)?.name);
    if (local && (kinds === VALUES || kinds === TYPES)) return { items: [], local };
    if (scope.kind === "FunctionItem") seesVariables = false;
    if (scope.kind !== "Block" && !isModuleBody(scope)) continue;
    // Resolve a glob's own path without the globs, which would be circular.
    const isOwnGlob = node.parent && /^(UseWildcard|ScopedUseList)$/.test(node.parent.kind);
    const found = isOwnGlob
      ? { ...boundByName(analysis, scope, text, scope), isHidden: false }
      : inScope(analysis, scope, text);
    const named = among(found, kinds).items;
    const items = kinds.includes("macro") && kinds !== IMPORTABLE ? definedBefore(named, node) : named;
    if (items.length > 0) return { items, isDoubtful };
    if (found.isHidden && /^\p{Lu}/u.test(text)) return UNREADABLE;
    if (found.isHidden && !kinds.includes("mod") && kinds !== VALUES)
      return { items: outsideTheModule(analysis, node, kinds), isDoubtful: true };
    if (found.isHidden && kinds === VALUES) return UNREADABLE;
    isDoubtful ||= found.isDoubtful === true;
    if (isModuleBody(scope)) break;
  }
  const items = outsideTheModule(analysis, node, kinds);
  // An unreadable glob may well export its own `Result`, but hardly a `u8`, a `println!` or a `std`.
  return {
    items,
    isDoubtful: isDoubtful && !items.some(({ kind }) => ["primitive", "mod", ...MACRO_KINDS].includes(kind)),
  };
}
