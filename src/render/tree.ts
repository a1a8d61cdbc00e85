// Helpers for cheerio's tree. cheerio compiles a selector on every query, so hot paths walk the nodes instead.
import { type contains, load } from "cheerio/slim";
import { printable } from "../model/text.ts";
import { checkDepth, refuseEndlessNesting } from "./nesting.ts";

export type Node = Parameters<typeof contains>[0];
export type Element = Extract<Node, { attribs: object }>;

export const $ = load("", { xml: { xmlMode: false, recognizeSelfClosing: true } });

export function isElement(node: Node): node is Element {
  return "attribs" in node;
}

/** Parses HTML under one wrapper element. Replaces control characters, and throws if the nesting is too deep. */
export function parseHtml(source: string): Element {
  const html = printable(source);
  refuseEndlessNesting(html);
  const root = $(`<x-fragment>${html.replaceAll("</x-fragment", "</x-")}`)[0] as Element;
  // An entity can bring back a control character.
  vet(root, 0, /&#(?!3[49];)/.test(html));
  return root;
}

function vet(parent: Element, depth: number, hasEntities: boolean): void {
  checkDepth(depth);
  if (hasEntities) for (const [name, value] of Object.entries(parent.attribs)) parent.attribs[name] = printable(value);
  for (const child of parent.children) {
    if (isElement(child)) vet(child, depth + 1, hasEntities);
    else if (hasEntities && child.nodeType === 3) child.data = printable(child.data);
  }
}

export function hasClass(node: Node, name: string): boolean {
  const classes = isElement(node) ? node.attribs.class : undefined;
  return classes?.includes(name) === true && (classes === name || classes.split(" ").includes(name));
}

export function childElements(parent: Element): Element[] {
  return parent.children.filter(isElement);
}

export function find(parent: Element, test: (candidate: Element) => boolean): Element | undefined {
  for (const child of parent.children) {
    if (!isElement(child)) continue;
    const found = test(child) ? child : find(child, test);
    if (found) return found;
  }
  return undefined;
}

/** The outermost elements that pass `test`, in document order. */
export function findAll(parent: Element, test: (candidate: Element) => boolean, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (!isElement(child)) continue;
    if (test(child)) found.push(child);
    else findAll(child, test, found);
  }
  return found;
}

export function textOf(node: Node, isLeftOut: (node: Element) => boolean = isPageControl): string {
  if (!isElement(node)) return node.nodeType === 3 ? node.data : "";
  if (isLeftOut(node)) return "";
  let text = "";
  for (const child of node.children) text += textOf(child, isLeftOut);
  return text;
}

const HEADING_LEVELS = new Map([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, level]));

export function headingLevel(node: Element): number {
  return HEADING_LEVELS.get(node.name) ?? 0;
}

const BLOCK_TAGS = new Set(
  `address article aside blockquote center dd details div dl dt figcaption figure footer h1 h2 h3 h4 h5 h6 header hr
   li main nav ol p pre section summary table ul`.split(/\s+/),
);
const hasBlockTag = (node: Element) => BLOCK_TAGS.has(node.name);

/** Whether the element is a block, or contains one at any depth. */
export function isBlock(node: Element): boolean {
  return hasBlockTag(node) || find(node, hasBlockTag) !== undefined;
}

const CONTROL_TAGS = new Set("script style button noscript template rustdoc-toolbar wbr label annotation".split(" "));
const CONTROL_CLASS = new RegExp(
  `(?:^| )(?:${`anchor doc-anchor hideme test-arrow tooltip information notable-traits collapse-toggle src-line-numbers
   line-numbers example-line-numbers hide-more toggle-line boring scrape-help`.replace(/\s+/g, "|")})(?: |$)`,
);

/** Whether the element is a button, a `§` mark, a line number or the like, rather than content. */
export function isPageControl({ name, attribs }: Element): boolean {
  if (CONTROL_TAGS.has(name) || attribs.id === "render-detail") return true;
  if (attribs["data-nosnippet"] !== undefined && (name === "a" || name === "span")) return true;
  return attribs.class !== undefined && CONTROL_CLASS.test(attribs.class);
}

/** Whether the author has hidden the element with `hidden` or an inline style. */
export function isHidden({ attribs: { hidden, style } }: Element): boolean {
  if (hidden !== undefined) return hidden !== "until-found";
  return style !== undefined && /(^|;)\s*(display\s*:\s*none|visibility\s*:\s*hidden)/i.test(style);
}
