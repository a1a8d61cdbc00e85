// The declarations in a file that can have docs, each with its doc comments.

import type { Analysis } from "../analysis.ts";
import { itemDeclaredBy, nameNodeOf } from "../names/declarations.ts";
import { moduleAround, parentModule } from "../names/module-tree.ts";
import { childOf, rootOf, type Syntax } from "../syntax.ts";
import { type DocFragment, fragmentsFrom } from "./comments.ts";

export interface Documentable {
  /** For the file's own module, the root node. Absent for a doc comment that has no item after it yet. */
  node?: Syntax;
  /** The braces or the file that contain the declaration. */
  list: Syntax;
  /** From the start of its first comment to the end of the declaration. */
  from: number;
  to: number;
  fragments: DocFragment[];
  /** The body of the module in which its links are resolved. */
  scope: Syntax;
}

const LISTS = ["DeclarationList", "EnumVariantList", "FieldDeclarationList"];
const isAttribute = ({ kind }: Syntax) => kind === "Attribute" || kind === "InnerAttribute";

/** Where the comments and attributes in front of a node start. */
function endOfPrevious(node: Syntax): number {
  const siblings = node.parent?.children ?? [];
  const previous = siblings.slice(0, siblings.indexOf(node)).findLast((each) => !isAttribute(each));
  return previous?.to ?? (node.parent?.parent ? endOfPrevious(node.parent) : 0);
}

function outerFragments(text: string, from: number): DocFragment[] {
  return fragmentsFrom(text, from).filter(({ isInner }) => !isInner);
}

function innerFragments(text: string, from: number): DocFragment[] {
  return fragmentsFrom(text, from).filter(({ isInner }) => isInner);
}

function collect(analysis: Analysis, text: string, list: Syntax, into: Documentable[]): void {
  const scope = moduleAround(list);
  let start = list.parent ? list.from + 1 : 0;
  const addDangling = () => {
    const fragments = outerFragments(text, start);
    const [first, last] = [fragments[0], fragments.at(-1)];
    if (first && last) into.push({ list, from: first.from, to: last.to, fragments, scope });
  };
  for (const child of list.children) {
    if (isAttribute(child) || child.kind === "{") continue;
    const node = (child.kind === "AttributeItem" && child.children.at(-1)) || child;
    const body = childOf(node, ...LISTS);
    if (node.kind === "ImplItem" || itemDeclaredBy(analysis, node)) {
      const outer = outerFragments(text, start);
      const braces = body ?? childOf(node, "Block");
      const fragments = [...outer, ...(braces ? innerFragments(text, braces.from + 1) : [])];
      // If a module has an outer doc comment, rustdoc resolves its inner comments in the parent module too.
      const own = node.kind === "ModItem" && outer.length === 0 ? body : undefined;
      const from = Math.min(child.from, outer[0]?.from ?? Infinity);
      into.push({ node, list, from, to: node.to, fragments, scope: own ?? scope });
    } else addDangling();
    if (body) collect(analysis, text, body, into);
    start = child.to;
  }
  if (list.children.at(-1)?.kind !== "}") addDangling();
}

/** Lists the file's own module first, and then the declarations in source order. */
export function documentablesOf(analysis: Analysis, root: Syntax): Documentable[] {
  const declaration = analysis.files.get(root)?.declaration;
  const hasOuter = declaration && outerFragments(rootOf(declaration).text, endOfPrevious(declaration)).length > 0;
  const scope = (hasOuter && parentModule(analysis, root)) || root;
  const all: Documentable[] = [
    { node: root, list: root, from: 0, to: root.to, fragments: innerFragments(root.text, 0), scope },
  ];
  collect(analysis, root.text, root, all);
  return all;
}

/** The innermost declaration at an offset, counting the indent of its first line and the rest of its last line. */
export function documentableAt(all: Documentable[], text: string, offset: number): Documentable | undefined {
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  const line = text.slice(lineStart).split("\n", 1)[0] ?? "";
  const code = line.replace(/(?<=[,;])\s*\/\/.*/, "").replace(/[\s,]+$/, "");
  const at = lineStart + Math.min(Math.max(offset - lineStart, line.search(/\S/)), Math.max(0, code.length - 1));
  return all.findLast(({ from, to }) => from <= at && at <= to);
}

/** A declaration's text without comments, attributes or body. `withFields` keeps a type's fields and variants. */
export function declarationOf(node: Syntax, withFields: boolean): string {
  const { text } = rootOf(node);
  const body = childOf(node, "Block", "DeclarationList", ...(withFields ? [] : LISTS));
  const end = node.kind === "MacroDefinition" ? nameNodeOf(node)?.to : body?.from;
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", node.from - 1) + 1, node.from))?.[0] ?? "";
  return text
    .slice(node.from, end ?? node.to)
    .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\/|#\[(?:"(?:[^"\\]|\\.)*"|[^\]"])*\]/g, "$1")
    .split("\n")
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line).trimEnd())
    .filter(Boolean)
    .join("\n");
}
