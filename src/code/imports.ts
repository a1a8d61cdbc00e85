// Reads a file's top-level imports, and works out where to add a new one.

import { childOf, partsOf, type Syntax } from "./syntax.ts";
import { readUseTree, type UseLeaf } from "./use-tree.ts";

export interface Import extends UseLeaf {
  path: string[];
  /** The `use` has no `pub` and no attribute, either of which would also apply to a name added to it. */
  isPlain: boolean;
}

/** Replaces the text between two offsets with `text`. */
export interface TextEdit {
  from: number;
  to: number;
  text: string;
}

const IMPORT_KINDS = ["UseDeclaration", "ExternCrateDeclaration"];
const TYPE_ITEMS = ["StructItem", "EnumItem", "UnionItem", "TraitItem", "TypeItem"];
/** A file's header: inner doc comments, a shebang, and comments followed by a blank line. */
const HEADER_COMMENTS = /^(?:\s*(?:\/\/!.*|\/\*![\s\S]*?\*\/|#!\/.*|(?:\/\/(?!\/).*\n)*\/\/(?!\/).*(?=\n\s*\n)))*/;

function withoutAttributes(item: Syntax): Syntax {
  return (item.kind === "AttributeItem" && item.children.at(-1)) || item;
}

export function topLevelImports(root: Syntax): Import[] {
  return root.children.flatMap((item) => {
    const declaration = withoutAttributes(item);
    if (!IMPORT_KINDS.includes(declaration.kind)) return [];
    const isPlain = item.kind === "UseDeclaration" && !childOf(item, "Vis");
    return readUseTree(declaration).map((leaf) => {
      const path = leaf.segments.filter(({ kind }) => kind !== "::").map(({ text }) => text);
      return { ...leaf, path, isPlain };
    });
  });
}

export function definesType(root: Syntax, name: string): boolean {
  return root.children
    .map(withoutAttributes)
    .some((item) => TYPE_ITEMS.includes(item.kind) && childOf(item, "TypeIdentifier")?.text === name);
}

function endOfLine(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** rustfmt's order: `self`, then snake_case, CamelCase and UPPER_CASE. */
function sortKey(tree: string): string {
  const name = /[\p{L}\w]+/u.exec(tree.replace(/^r#/, ""))?.[0] ?? "~";
  return `${name === "self" ? 0 : /^[a-z_]/.test(name) ? 1 : /[a-z]/.test(name) ? 2 : 3}${name}`;
}

function intoList(text: string, list: Syntax, added: string): TextEdit {
  const items = partsOf(list);
  const before = items.findLast(({ from, to }) => sortKey(text.slice(from, to)) < sortKey(added));
  const startsLine = ({ from }: Syntax) => /\n[ \t]*$/.exec(text.slice(list.from, from))?.[0];
  const gap = (items.every(startsLine) && items[0] && startsLine(items[0])) || " ";
  const insert = (at: number, inserted: string) => ({ from: at, to: at, text: inserted });
  if (!before) return insert(items[0]?.from ?? list.from + 1, `${added},${gap}`);
  // In a list with one item on each line, insert after the previous item's trailing comment.
  const lineEnd = endOfLine(text, before.to);
  const endsLine = gap !== " " && /^\s*,\s*(\/\/.*)?$/.test(text.slice(before.to, lineEnd));
  return endsLine ? insert(lineEnd, `${gap}${added},`) : insert(before.to, `,${gap}${added}`);
}

/** Adds a name to an existing `use` from the same module. Undefined if there is none. */
export function joinImport(text: string, imports: Import[], module: string[], added: string): TextEdit | undefined {
  const wanted = module.map((segment) => segment.replace(/^r#/, "")).join("::");
  const plain = imports.filter(({ isPlain }) => isPlain);
  for (const { segments, node } of plain) {
    for (let list = node.parent; list; list = list.parent) {
      const { from, kind } = list;
      const prefix = segments.filter((segment) => segment.to <= from && segment.kind !== "::");
      if (kind === "UseList" && prefix.map((segment) => segment.text).join("::") === wanted)
        return intoList(text, list, added);
    }
  }
  const single = plain.find(({ path, name }) => name !== "*" && path.slice(0, -1).join("::") === wanted);
  const last = single?.segments.at(-1);
  // In `a::b::{self}`, the segment `b` is outside the braces, so it cannot be turned into a list.
  if (!single || !last || last.from < single.node.from) return undefined;
  const both = [text.slice(last.from, single.node.to), added].sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
  return { from: last.from, to: single.node.to, text: `{${both.join(", ")}}` };
}

/** rustfmt's order of statements: by each segment in turn, with the crate's own paths first. */
function statementKey(statement: string): string {
  const segments = statement.replace(/^(pub(\(.*?\))? )?use (::)?|;$/g, "").split("::");
  const keyOf = (segment: string) =>
    segment.startsWith("{")
      ? "~"
      : segment === "*"
        ? "}"
        : String(["self", "super", "crate"].indexOf(segment) + 1 || `4${sortKey(segment)}`);
  return segments.map(keyOf).join(" ");
}

/** Groups `use` statements into blocks separated by blank lines. rustfmt sorts each block separately. */
function blocksOf(text: string, imports: Syntax[]): Syntax[][] {
  const blocks: Syntax[][] = [];
  for (const [at, item] of imports.entries()) {
    const gap = text.slice(imports[at - 1]?.to ?? 0, item.from);
    if (at === 0 || !/^[^\n]*(\n[ \t]*\/\/.*)*\n[ \t]*$/.test(gap)) blocks.push([item]);
    else blocks.at(-1)?.push(item);
  }
  return blocks;
}

/** Inserts the statement in order into the block of similar imports, such as std's. Undefined if that is not sorted. */
function inSortedBlock(text: string, imports: Syntax[], statement: string): TextEdit | undefined {
  const textOf = (item: Syntax) => text.slice(withoutAttributes(item).from, item.to);
  const rootOf = (use: string) => /use (?:::)?(\w+)/.exec(use)?.[1] ?? "";
  const familyOf = (use: string) =>
    [/^(std|core|alloc)$/, /^(crate|self|super)$/].findIndex((names) => names.test(rootOf(use)));
  const blocks = blocksOf(
    text,
    imports.filter((item) => withoutAttributes(item).kind === "UseDeclaration"),
  );
  const withLike = (likeness: (use: string) => unknown) =>
    blocks.find((block) => block.some((item) => likeness(textOf(item)) === likeness(statement)));
  const block = withLike(rootOf) ?? withLike(familyOf) ?? blocks.at(familyOf(statement) === 0 ? 0 : -1) ?? [];
  // rustfmt's 2024 style sorts capitals first, and earlier styles sort them last.
  const orders = [statementKey, (use: string) => statementKey(use).replace(/\b4\d/g, "4")];
  const keyOf = orders.find((order) =>
    block.every((item, at) => order(textOf(block[at - 1] ?? item)) <= order(textOf(item))),
  );
  const [first] = block;
  if (!keyOf || !first) return undefined;
  const before = block.findLast((item) => keyOf(textOf(item)) <= keyOf(statement));
  const at = before ? endOfLine(text, before.to) : text.lastIndexOf("\n", first.from) + 1;
  return { from: at, to: at, text: before ? `\n${statement}` : `${statement}\n` };
}

/** Adds a statement among the file's first imports, or else after its header. */
export function appendImport(text: string, root: Syntax, statement: string): TextEdit {
  const isImport = (item: Syntax) => IMPORT_KINDS.includes(withoutAttributes(item).kind);
  const isLeading = (item: Syntax) => isImport(item) || /^(InnerAttribute|ModItem)$/.test(withoutAttributes(item).kind);
  const firstItem = root.children.find((item) => !isLeading(item))?.from ?? Infinity;
  const imports = root.children.filter(isImport);
  const last = imports.findLast(({ from }) => from < firstItem) ?? imports.at(-1);
  const sorted = last && inSortedBlock(text, imports.slice(0, imports.indexOf(last) + 1), statement);
  if (sorted) return sorted;
  if (last) {
    const at = endOfLine(text, last.to);
    return { from: at, to: at, text: `\n${statement}` };
  }
  const attributesEnd = root.children.findLast(({ kind }) => kind === "InnerAttribute")?.to ?? 0;
  const headerEnd = attributesEnd + (HEADER_COMMENTS.exec(text.slice(attributesEnd))?.[0].length ?? 0);
  if (headerEnd === 0) return { from: 0, to: 0, text: `${statement}\n${/^[ \t]*\S/.test(text) ? "\n" : ""}` };
  const at = endOfLine(text, headerEnd);
  return { from: at, to: at, text: `\n\n${statement}${/^\n[ \t]*\S/.test(text.slice(at)) ? "\n" : ""}` };
}
