export interface Element {
  tag: string;
  attributes: Readonly<Record<string, string | undefined>>;
  classes: readonly string[];
  children: Node[];
  /** It is a block, or has one somewhere inside. */
  isBlock: boolean;
}

export type Node = Element | string;

const BLOCK_TAGS = new Set(
  `address article aside blockquote center dd details div dl dt figcaption figure footer h1 h2 h3 h4 h5 h6 header hr
   li main nav ol p pre section summary table ul`.split(/\s+/),
);
const HEADING_LEVELS = new Map([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, level]));
const NO_CLASSES: readonly string[] = [];

export function element(tag: string, attributes: Element["attributes"], children: Node[] = []): Element {
  return {
    tag,
    attributes,
    classes: attributes.class?.split(" ") ?? NO_CLASSES,
    children,
    isBlock: BLOCK_TAGS.has(tag),
  };
}

export function isBlockTag(tag: string): boolean {
  return BLOCK_TAGS.has(tag);
}

export function hasClass(node: Node, name: string): boolean {
  return typeof node !== "string" && node.classes.includes(name);
}

export function childElements(parent: Element): Element[] {
  return parent.children.filter((child) => typeof child !== "string");
}

export function find(parent: Element, test: (candidate: Element) => boolean): Element | undefined {
  for (const child of parent.children) {
    if (typeof child === "string") continue;
    const found = test(child) ? child : find(child, test);
    if (found) return found;
  }
  return undefined;
}

/** The outermost matches, in document order. */
export function findAll(parent: Element, test: (candidate: Element) => boolean, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (typeof child === "string") continue;
    if (test(child)) found.push(child);
    else findAll(child, test, found);
  }
  return found;
}

export function findById(parent: Element, id: string): Element | undefined {
  return find(parent, (candidate) => candidate.attributes.id === id);
}

export function textOf(node: Node): string {
  return typeof node === "string" ? node : node.children.map(textOf).join("");
}

export function headingLevel(node: Element): number {
  return HEADING_LEVELS.get(node.tag) ?? 0;
}

const CONTROL_TAGS = new Set(["script", "style", "button", "noscript", "template", "rustdoc-toolbar", "wbr", "label"]);
const CONTROL_CLASSES = new Set(
  `anchor doc-anchor hideme test-arrow tooltip information notable-traits collapse-toggle src-line-numbers line-numbers
   example-line-numbers hide-more toggle-line boring`.split(/\s+/),
);

/** Buttons, `§` marks and the like, which are the web page's furniture rather than its content. */
export function isFurniture(node: Element): boolean {
  if (CONTROL_TAGS.has(node.tag) || (node.tag === "a" && node.attributes["data-nosnippet"] !== undefined)) return true;
  return node.classes.some((name) => CONTROL_CLASSES.has(name)) || node.attributes.id === "render-detail";
}
