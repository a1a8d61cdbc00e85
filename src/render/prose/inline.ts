import { oneLine } from "../../model/text.ts";
import type { LinkResolver } from "../links.ts";
import {
  childElements,
  type Element,
  find,
  hasClass,
  isBlock,
  isElement,
  isHidden,
  isPageControl,
  type Node,
  textOf,
} from "../tree.ts";
import type { Footnotes } from "./footnotes.ts";
import { CODE_SPACE, END, ID } from "./marks.ts";

const STYLES = new Map(Object.entries({ em: "em", i: "em", strong: "b", b: "b", del: "del", s: "del", strike: "del" }));
const CODE_TAGS = new Set(["code", "kbd", "tt", "samp", "pre"]);
const MEDIA = new Map(
  Object.entries({ video: "video", audio: "audio", iframe: "frame", embed: "embedded", object: "embedded" }),
);
/** The signs to write between the children of a MathML element. */
const MATH_SIGNS = new Map(
  Object.entries({ mfrac: "/", msup: "^", msub: "_", msubsup: "_^", mover: "^", munder: "_", munderover: "_^" }),
);
/** Tags that a browser separates by position alone, so that their text needs spaces around it. */
const SPACED_TAGS = new Set(["text", "title", "desc", "tspan", "mtd", "mtr", "option", "rt", "td", "th"]);

/** turndown does not collapse these spaces, and takes quadratic time over a run of them. */
const UNUSUAL_SPACE = /[^\S \t\n]/g;

const asHtml = (text: string) => (/[&<]/.test(text) ? text.replaceAll("&", "&amp;").replaceAll("<", "&lt;") : text);
/** Wraps Markdown so that turndown passes it through unchanged. */
const raw = (markdown: string) => `<var>${asHtml(markdown)}</var>`;

function textAfter(node: Node): string {
  if (node.next) return textOf(node.next);
  return node.parent && isElement(node.parent) && !isBlock(node.parent) ? textAfter(node.parent) : "";
}

/** Reduces inline HTML to the few tags that turndown has rules for. URLs and ids are moved to `urls` and `ids`. */
export class InlineReducer {
  readonly urls: string[] = [];
  readonly ids: string[][] = [];
  private waitingIds: string[] = [];
  /** The tags that are open, none of which may nest in itself. */
  private readonly open = new Set<string>();

  constructor(
    private readonly resolve: LinkResolver,
    private readonly footnotes: Footnotes,
  ) {}

  /** Attaches the id to the next text. */
  anchor(id: string | undefined): void {
    if (id) this.waitingIds.push(id);
  }

  takeIds(): string[] {
    return this.waitingIds.splice(0);
  }

  idMark(): string {
    return this.waitingIds.length === 0 ? "" : `${ID}${this.ids.push(this.takeIds()) - 1}${END}`;
  }

  reduce(nodes: Node[]): string {
    let html = "";
    for (const node of nodes) {
      if (node.nodeType === 3) html += this.text(node.data);
      else if (isElement(node) && !isPageControl(node) && !isHidden(node)) html += this.element(node);
    }
    return html;
  }

  linked(href: string | undefined, content: () => string): string {
    const url = href === undefined || this.open.has("a") ? undefined : this.resolve(href);
    return url ? this.within("a", content, ` href="${this.urls.push(url) - 1}"`) : content();
  }

  private text(data: string): string {
    const html = asHtml(data.replace(UNUSUAL_SPACE, " "));
    if (this.open.has("code")) return html.replace(/\n\s*|\s/g, CODE_SPACE) + this.idMark();
    return this.waitingIds.length === 0 ? html : html.replace(/^\s*\S+/, (word) => word + this.idMark());
  }

  private within(tag: string, content: () => string, attributes = ""): string {
    if (this.open.has(tag) || (tag !== "a" && this.open.has("code"))) return content();
    this.open.add(tag);
    const html = content();
    this.open.delete(tag);
    return html && `<${tag}${attributes}>${html}</${tag}>`;
  }

  private element(node: Element): string {
    const { name, attribs } = node;
    const content = () => this.reduce(node.children);
    this.anchor(attribs.id ?? (name === "a" ? attribs.name : undefined));
    if (CODE_TAGS.has(name)) return this.within("code", content);
    if (name === "a") return this.linked(attribs.href, content);
    const style = STYLES.get(name);
    if (style) return this.within(style, content);
    if (name === "br") return this.open.has("code") ? " " : "<br>";
    if (name === "sup" || name === "sub") return this.raised(node);
    if (name === "img") return this.placeholder("image", attribs.alt, attribs.src);
    if (name === "input")
      return attribs.type === "checkbox" ? `${raw(attribs.checked === undefined ? "[ ]" : "[x]")} ` : "";
    if (name === "q") return `“${content()}”`;
    if (name === "msqrt" || name === "mroot") return `√(${this.parts(node).join(", ")})`;
    const medium = MEDIA.get(name);
    if (medium) {
      const address = attribs.src ?? attribs.data ?? find(node, (child) => child.name === "source")?.attribs.src;
      return `${this.placeholder(medium, attribs.title, address)} ${content()}`;
    }
    const signs = MATH_SIGNS.get(name);
    if (signs) return this.formula(node, signs);
    return SPACED_TAGS.has(name) || hasClass(node, "emoji") || isBlock(node) ? ` ${content()} ` : content();
  }

  private placeholder(what: string, label: string | undefined, address: string | undefined): string {
    const words = oneLine(label ?? "");
    return this.linked(address, () => this.text(words ? `(${what}: ${words})` : `(${what})`));
  }

  private parts(node: Element): string[] {
    return childElements(node).map((part) => this.reduce([part]).trim());
  }

  private formula(node: Element, signs: string): string {
    const parts = this.parts(node).map((part) => (/^([\d.]+|.)$/u.test(part) ? part : `(${part})`));
    const html = parts.map((part, at) => (at === 0 ? part : raw(signs[at - 1] ?? "") + part)).join("");
    return /^[\p{L}\p{N}]/u.test(textAfter(node)) ? `${html} ` : html;
  }

  private raised(node: Element): string {
    const reference = this.footnotes.referenceIn(node);
    if (reference) return this.linked(reference.href, () => raw(`[^${reference.label}]`) + this.idMark());
    if (hasClass(node, "footnote-definition-label")) return "";
    const inner = this.reduce(node.children);
    const words = textOf(node).trim();
    if (words === "" || this.footnotes.isBacklink(node)) return inner;
    const hasClearEnd = /^(\w+|.)$/u.test(words) && !/^[\p{L}\p{N}]/u.test(textAfter(node));
    return raw(node.name === "sup" ? "^" : "_") + (hasClearEnd ? inner : `(${inner})`);
  }
}
