// Parses Rust text into a syntax tree.

import type { Parser } from "@lezer/common";
import type { Syntax } from "../model/syntax.ts";
import { mended } from "./mending.ts";
import { functionBodies, type Span, withBlankBodies, withoutInsides } from "./outline.ts";

export type { Syntax };

/** A text to parse, assembled from spans of the file and inserted strings. */
export type Template = (string | Span)[];

export interface Parsed {
  root: Syntax;
  errors: number;
}

const NO_CHILDREN: Syntax[] = [];
/** Comments are dropped, since they could appear between the children of any node. */
const SKIPPED = new Set(["LineComment", "BlockComment", "Escape"]);

export class RustParser {
  private constructor(private readonly grammar: Parser) {}

  static async load(): Promise<RustParser> {
    return new RustParser((await import("@lezer/rust")).parser);
  }

  /** The text need not compile, and may be bare statements. Each function's body is parsed on first access. */
  parse(text: string): Syntax {
    const bodies = functionBodies(text);
    const whole = { from: 0, to: text.length };
    const root = this.parseMended(text, whole, bodies);
    const blocks = bodies.flatMap((body) => blockAt(root, body) ?? []);
    if (blocks.length < bodies.length) return this.parseMended(text, whole);
    for (const block of blocks) this.fillOnDemand(block, text);
    return root;
  }

  private fillOnDemand(block: Syntax, file: string): void {
    let children: Syntax[] | undefined;
    const fill = () => {
      const root = this.parseMended(file, block);
      const nodes = (blockAt(root, block) ?? root).children;
      for (const node of nodes) node.parent = block;
      return nodes;
    };
    Object.defineProperty(block, "children", { get: () => (children ??= fill()) });
  }

  private parseMended(file: string, { from, to }: Span, skipped: Span[] = []): Syntax {
    const parse = (template: Template) => this.parseTemplate(file, [...withoutInsides(template, skipped), "\n;"]);
    const plain = parse([{ from, to }]);
    const template = plain.errors > 0 && mended(withBlankBodies(file, skipped).slice(from, to));
    if (!template) return plain.root;
    const other = parse(
      template.map((part) => (typeof part === "string" ? part : { from: from + part.from, to: from + part.to })),
    );
    return (other.errors < plain.errors ? other : plain).root;
  }

  parseTemplate(file: string, template: Template): Parsed {
    const text = template.map((part) => (typeof part === "string" ? part : file.slice(part.from, part.to))).join("");
    const inFile = offsetsInFile(template);
    // The grammar accepts few non-ASCII letters, so replace each with `x`.
    const cursor = this.grammar.parse(text.replace(/[^\P{L}\0-z]/gu, (letter) => "x".repeat(letter.length))).cursor();
    const root: Syntax = { kind: cursor.name, from: 0, to: file.length, text: file, children: [] };
    let errors = 0;
    let parent = root;
    for (let hasNode = cursor.firstChild(); hasNode; ) {
      const { name: kind, from, to } = cursor;
      if (cursor.type.isError) errors++;
      if (!SKIPPED.has(kind)) {
        const node: Syntax = { kind, from: inFile(from), to: inFile(to), text: "", parent, children: NO_CHILDREN };
        if (from < to || !cursor.type.isError) parent.children.push(node);
        if (kind !== "String" && cursor.firstChild()) {
          node.children = [];
          parent = node;
          continue;
        }
        node.text = text.slice(kind.endsWith("Identifier") && text.startsWith("r#", from) ? from + 2 : from, to);
      }
      while (hasNode && !cursor.nextSibling()) {
        hasNode = parent !== root && cursor.parent();
        parent = parent.parent ?? root;
      }
    }
    return { root, errors };
  }
}

function blockAt(root: Syntax, { from, to }: Span): Syntax | undefined {
  let node: Syntax | undefined = root;
  while (node && !(node.kind === "Block" && node.from === from))
    node = lastWhere(node.children, (child) => child.from <= from);
  return node?.to === to ? node : undefined;
}

function offsetsInFile(template: Template): (offset: number) => number {
  let start = 0;
  const spans = template.flatMap((part) => {
    const at = start;
    start += typeof part === "string" ? part.length : part.to - part.from;
    return typeof part === "string" ? [] : [{ at, from: part.from, to: part.to }];
  });
  return (offset) => {
    const span = spans.length === 1 ? spans[0] : (lastWhere(spans, ({ at }) => at <= offset) ?? spans[0]);
    return span ? Math.min(span.to, span.from + Math.max(0, offset - span.at)) : 0;
  };
}

/** The last element for which `holds` is true, by binary search. `holds` must be true for a prefix of the list only. */
export function lastWhere<T>(list: readonly T[], holds: (each: T) => boolean): T | undefined {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const each = list[middle];
    if (each !== undefined && holds(each)) low = middle + 1;
    else high = middle;
  }
  return list[low - 1];
}

export function childOf(node: Syntax | undefined, ...kinds: string[]): Syntax | undefined {
  return node?.children.find(({ kind }) => kinds.includes(kind));
}

export function childrenOf(node: Syntax | undefined, ...kinds: string[]): Syntax[] {
  return node?.children.filter(({ kind }) => kinds.includes(kind)) ?? [];
}

/** The child that follows a token, such as the type after `:`. */
export function childAfter(node: Syntax | undefined, token: string): Syntax | undefined {
  const at = node?.children.findIndex(({ kind }) => kind === token) ?? -1;
  return at < 0 ? undefined : node?.children[at + 1];
}

const NOT_PARTS = new Set([..."()[]{}<>,;|⚠", "Attribute", "InnerAttribute", "Vis", "Lifetime"]);

/** The members of a list, without its punctuation, attributes and lifetimes. */
export function partsOf(node: Syntax | undefined): Syntax[] {
  return node?.children.filter(({ kind }) => !NOT_PARTS.has(kind)) ?? [];
}

export function enclosing(node: Syntax, ...kinds: string[]): Syntax | undefined {
  let outer = node.parent;
  while (outer && !kinds.includes(outer.kind)) outer = outer.parent;
  return outer;
}

export function rootOf(node: Syntax): Syntax {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

/** A node's source text. Only a token has a `text` of its own. */
export function writtenText(node: Syntax | undefined): string {
  return node ? rootOf(node).text.slice(node.from, node.to) : "";
}
