// What a module, block, impl or trait declares.

import type { Kind } from "../../model/kind.ts";
import { addTo } from "../../model/maps.ts";
import type { Item } from "../../types/item.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { ARGUMENTS, argumentsOf, isTokenGroup, macroName } from "../macro-arguments.ts";
import { childOf, childrenOf, partsOf, type Syntax } from "../syntax.ts";
import { readUseTree, type UseLeaf } from "../use-tree.ts";

const KIND_OF_NODE: Record<string, Kind> = {
  SourceFile: "mod",
  ModItem: "mod",
  StructItem: "struct",
  EnumItem: "enum",
  UnionItem: "union",
  TraitItem: "trait",
  TypeItem: "typedef",
  AssociatedType: "typedef",
  FunctionItem: "fn",
  ConstItem: "const",
  StaticItem: "static",
  MacroDefinition: "macro",
  EnumVariant: "variant",
  FieldDeclaration: "field",
};
const KIND_OF_MEMBER: Partial<Record<Kind, Kind>> = { fn: "method", typedef: "assoctype", const: "assocconst" };

export function nameNodeOf(declaration: Syntax): Syntax | undefined {
  if (!KIND_OF_NODE[declaration.kind] || declaration.kind === "SourceFile") return undefined;
  return childOf(declaration, "BoundIdentifier", "TypeIdentifier", "Identifier", "FieldIdentifier");
}

/** The impl, trait, struct, enum or variant that contains a member. */
export function ownerNodeOf(member: Syntax): Syntax | undefined {
  let list = member.parent;
  while (list && /^(AttributeItem|Macro)/.test(list.kind)) list = list.parent;
  const owner = list?.kind.endsWith("List") ? list.parent : undefined;
  return owner?.kind.endsWith("ModItem") ? undefined : owner;
}

export const itemDeclaredBy = memoize((_, node: Syntax): Item | undefined => {
  const kind = KIND_OF_NODE[node.kind];
  const name = nameNodeOf(node)?.text ?? "";
  return kind && { name, kind: (ownerNodeOf(node) && KIND_OF_MEMBER[kind]) || kind, node };
}, undefined);

export function attributesOf(declaration: Syntax): Syntax[] {
  const attributes = declaration.parent?.kind === "AttributeItem" ? childrenOf(declaration.parent, "Attribute") : [];
  return attributes.flatMap((attribute) => childOf(attribute, "MetaItem") ?? []);
}

export function attributeNamed(declaration: Syntax, name: string): Syntax | undefined {
  return attributesOf(declaration).find((attribute) => macroName(attribute) === name);
}

export interface Declarations {
  items: Map<string, Item[]>;
  /** Keyed by the name that each import binds. */
  imports: Map<string, UseLeaf[]>;
  impls: Syntax[];
  modules: Syntax[];
  macroCalls: Syntax[];
}

const none = (): Declarations => ({ items: new Map(), imports: new Map(), impls: [], modules: [], macroCalls: [] });

function collect(analysis: Analysis, nodes: Syntax[], into: Declarations): void {
  for (const node of nodes) {
    const item = itemDeclaredBy(analysis, node);
    if (item) addTo(into.items, item.name, item);
    if (node.kind === "ModItem") into.modules.push(node);
    else if (node.kind === "ImplItem") into.impls.push(node);
    else if (node.kind === "ExpressionStatement" && !node.parent?.kind.endsWith("Block"))
      collect(analysis, childrenOf(node, "MacroInvocation"), into);
    else if (node.kind === "AttributeItem") collect(analysis, node.children, into);
    else if (node.kind === "ForeignModItem") collect(analysis, partsOf(childOf(node, "DeclarationList")), into);
    else if (node.kind === "UseDeclaration" || node.kind === "ExternCrateDeclaration")
      for (const leaf of readUseTree(node)) addTo(into.imports, leaf.name, leaf);
    else if (node.kind === "MacroInvocation") {
      // A macro that is given whole items, as `thread_local!` is, nearly always declares them.
      const group = node.children.find(isTokenGroup);
      const tree = group && argumentsOf(analysis.surroundings.parser, group);
      if (tree?.kind === ARGUMENTS) collect(analysis, tree.children, into);
      into.macroCalls.push(node);
    }
  }
}

export const declarationsIn = memoize((analysis, body: Syntax | undefined) => {
  const declarations = none();
  collect(analysis, body?.children ?? [], declarations);
  return declarations;
}, none());

/** The members called `name` within a declaration's own braces. */
export function declaredWithin(analysis: Analysis, declaration: Syntax | undefined, name: string): Item[] {
  const list = childOf(declaration, "DeclarationList", "EnumVariantList", "FieldDeclarationList");
  return declarationsIn(analysis, list).items.get(name) ?? [];
}
