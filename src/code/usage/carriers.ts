// Finds the parts of a project that can hold a value from a given crate. The rest is never parsed or analysed.
//
// Such a value always comes through a name, which we call a carrier: the crate's own name, a name imported from the
// crate, or a function, field or type of the project whose declaration mentions another carrier.

import type { Analysis } from "../analysis.ts";
import { headerOf, lastNameOf } from "../inference/written.ts";
import { withParsedTokens } from "../meaning.ts";
import { attributeNamed, nameNodeOf } from "../names/declarations.ts";
import { childAfter, childOf, enclosing, type Syntax, writtenText } from "../syntax.ts";
import { readUseTree } from "../use-tree.ts";

const WORD = /\p{XID_Continue}+/gu;

export function hasWordOf(text: string, ...sets: ReadonlySet<string>[]): boolean {
  for (const [word] of text.matchAll(WORD)) if (sets.some((words) => words.has(word))) return true;
  return false;
}

/** Every node, but for those within a function's body. */
function* declarationsUnder(node: Syntax): Generator<Syntax> {
  for (const child of node.children) {
    yield child;
    if (child.kind !== "FunctionItem" && !child.kind.startsWith("Use")) yield* declarationsUnder(child);
  }
}

/** The names that a declaration introduces, and the text that determines their types. */
function carried(node: Syntax): [names: string[], text: string] | undefined {
  const own = [nameNodeOf(node)?.text ?? ""];
  if (node.kind === "FunctionItem") {
    const signature = writtenText(node).slice(0, (childOf(node, "Block") ?? node).from - node.from || undefined);
    return [own, /\bFn(Mut|Once)?\(/.test(signature) ? signature : writtenText(childAfter(node, "->"))];
  }
  if (node.kind === "TypeItem" && node.parent?.parent?.kind === "ImplItem")
    return [[lastNameOf(headerOf(node.parent.parent).type)?.text ?? ""], writtenText(node)];
  if (node.kind === "OrderedFieldDeclarationList")
    return [[(node.parent && nameNodeOf(node.parent)?.text) ?? ""], writtenText(node)];
  if (node.kind === "TraitItem") return [own, writtenText(childOf(node, "TraitBounds"))];
  if (node.kind === "MacroInvocation")
    return [
      [...writtenText(node).matchAll(/\bstatic\s+(?:ref\s+)?(\w+)/g)].map(([, name = ""]) => name),
      writtenText(node),
    ];
  return /^(FieldDeclaration|(Type|Const|Static)Item)$/.test(node.kind) ? [own, writtenText(node)] : undefined;
}

/** The other names that importing one of the crate's items brings into scope. For `*`, all that a glob may import. */
export type Imported = (name: string) => string[];

/** Adds the carriers that other files can see to `shared`, and returns those that are private to this file. */
export function carriersOf(root: Syntax, shared: Set<string>, imported: Imported): Set<string> {
  const own = new Set<string>();
  const nodes = [...declarationsUnder(root)];
  // A child module in another file may take this file's imports with `use super::*`.
  const hasChildren = nodes.some((node) => node.kind === "ModItem" && !childOf(node, "DeclarationList"));
  for (let known = -1; known < own.size + shared.size; ) {
    known = own.size + shared.size;
    for (const node of nodes) {
      const isImport = node.kind === "UseDeclaration" || node.kind === "ExternCrateDeclaration";
      for (const { segments, name } of isImport ? readUseTree(node) : []) {
        if (!segments.some(({ text }) => shared.has(text) || own.has(text))) continue;
        const isGlob = name === "*" || attributeNamed(node, "macro_use") !== undefined;
        const names = [name, ...imported(isGlob ? "*" : (segments.at(-1)?.text ?? ""))];
        for (const each of names.filter((word) => word !== "_"))
          (hasChildren || childOf(node, "Vis") ? shared : own).add(each);
      }
      const [names = [], text = ""] = carried(node) ?? [];
      if (hasWordOf(text, shared, own)) for (const name of names) shared.add(name);
    }
  }
  return own;
}

const CONTAINERS = /^(SourceFile|ModItem|ImplItem|TraitItem|DeclarationList|AttributeItem)$/;

/** Yields every node, macro arguments included, of each item whose text or impl header mentions a carrier. */
export function* nodesNear(analysis: Analysis, root: Syntax, ...carriers: ReadonlySet<string>[]): Generator<Syntax> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind.endsWith("Item") && CONTAINERS.test(node.parent?.kind ?? "") && !CONTAINERS.test(node.kind)) {
      const outer = enclosing(node, "ImplItem", "TraitItem");
      const header = outer ? root.text.slice(outer.from, childOf(outer, "DeclarationList")?.from) : "";
      if (!hasWordOf(header + writtenText(node), ...carriers)) continue;
    } else if (node.kind === "ImplItem" && !hasWordOf(writtenText(node), ...carriers)) continue;
    yield node;
    for (const child of withParsedTokens(analysis, node).children.toReversed()) pending.push(child);
  }
}
