import { printable } from "../model/text.ts";
import { codeSpan, Span } from "./span.ts";
import { type Element, find, hasClass, isFurniture, type Node, textOf } from "./tree.ts";

/** Turns an `href` into an absolute address, or refuses it. */
export type LinkResolver = (href: string) => string | undefined;

const MARKS = new Map(Object.entries({ em: "*", i: "*", strong: "**", b: "**", del: "~~", s: "~~", strike: "~~" }));
const NEEDS_TIDYING = /[^\S ]| {2}|`/;
const CODE_TAGS = new Set(["code", "kbd", "tt", "samp", "pre"]);

/** Renders runs of text: as Markdown for prose, and verbatim for code. */
export class InlineRenderer {
  constructor(readonly resolve: LinkResolver) {}

  prose(nodes: Node[], into = new Span()): Span {
    for (const node of nodes) {
      if (typeof node !== "string") this.proseElement(node, into);
      else {
        const text = NEEDS_TIDYING.test(node) ? node.replace(/\s+/g, " ").replaceAll("`", "\\`") : node;
        into.add(text.startsWith(" ") && /[ \n]/.test(into.text.slice(-1)) ? text.slice(1) : text);
      }
    }
    return into;
  }

  /** Keeps white space, and breaks the line where rustdoc's styles would. */
  code(nodes: Node[], into = new Span()): Span {
    for (const node of nodes) {
      if (typeof node === "string") into.add(node.includes("\u00a0") ? node.replaceAll("\u00a0", " ") : node);
      else if (node.tag === "br") into.add("\n");
      else if (!isFurniture(node)) {
        const startsLine = node.tag === "div" || hasClass(node, "fmt-newline");
        if (startsLine && /[^\n ] *$/.test(into.text.slice(-80))) into.add("\n");
        if (hasClass(node, "item-spacer")) into.add("\n");
        this.linked(node, into, () => this.code(node.children, into));
        if (hasClass(node, "code-attribute") && !into.text.endsWith("\n")) into.add("\n");
        if (node.tag === "div" && hasClass(node, "where")) into.add(WHERE_END);
      }
    }
    return into;
  }

  /** A declaration, without the stray blanks that its markup leaves. */
  signature(nodes: Node[]): Span {
    return this.code(nodes)
      .replace(/\ue000(?=\{)/g, "\n")
      .replace(/\ue000| +(?=\n)/g, "")
      .trim();
  }

  private proseElement(node: Element, into: Span): void {
    if (isFurniture(node)) return;
    const mark = MARKS.get(node.tag);
    if (node.tag === "br") into.add("\n");
    else if (node.tag === "img") into.add(this.image(node));
    else if (node.tag === "input") into.add(node.attributes.checked === undefined ? "[ ] " : "[x] ");
    else if (CODE_TAGS.has(node.tag)) {
      if (node.attributes.id) into.ids.push(node.attributes.id);
      into.add(codeSpan(this.signatureOnOneLine(node)));
    } else if (mark) this.linked(node, into, () => into.add(emphasised(this.prose(node.children), mark)));
    else if (node.tag === "sup" || node.tag === "sub") this.linked(node, into, () => into.add(this.raised(node)));
    else {
      if (node.isBlock && /\S$/.test(into.text.slice(-1))) into.add(" ");
      this.linked(node, into, () => this.prose(node.children, into));
      if (node.isBlock || hasClass(node, "emoji")) this.prose([" "], into);
    }
  }

  private signatureOnOneLine(node: Element): Span {
    const code = this.code(node.children);
    return code.text.includes("\n") ? code.replace(/\ue000/g, "").replace(/\s*\n\s*/g, " ") : code;
  }

  private linked(node: Element, into: Span, write: () => void): void {
    if (node.attributes.id) into.ids.push(node.attributes.id);
    const start = into.text.length;
    const linksBefore = into.links.length;
    write();
    const href = node.tag === "a" ? node.attributes.href : undefined;
    const url = href === undefined ? undefined : this.resolve(href);
    if (!url || into.text.length === start) return;
    // A badge is a picture inside a link; the link is what a reader wants.
    into.links.length = linksBefore;
    into.links.push({ start, end: into.text.length, url });
  }

  private image(node: Element): Span {
    const label = printable(node.attributes.alt ?? "").replace(/[\s`]+/g, " ");
    return Span.of(label.trim() ? `(image: ${label.trim()})` : "(image)", this.resolve(node.attributes.src ?? "data:"));
  }

  private raised(node: Element): Span {
    const inner = this.prose(node.children).trim();
    const isFootnote = find(node, (link) => link.attributes.href?.startsWith("#") === true) !== undefined;
    if (isFootnote) return Span.of(`[^${textOf(node).trim()}]`, inner.links[0]?.url).add(inner.slice(0, 0));
    const sign = node.tag === "sup" ? "^" : "_";
    return /^\w+$/.test(inner.text) ? Span.of(sign).add(inner) : Span.of(`${sign}(`).add(inner).add(")");
  }
}

/** Stands, for a moment, where a `where` clause ends: a body after it starts on its own line. */
const WHERE_END = "\ue000";

/** Markdown wants the marks against the text, so outer spaces move outside them. */
function emphasised(inner: Span, mark: string): Span {
  const trimmed = inner.trim();
  if (trimmed.text === "") return inner;
  return Span.of(inner.text.startsWith(" ") ? ` ${mark}` : mark)
    .add(trimmed)
    .add(inner.text.endsWith(" ") ? `${mark} ` : mark);
}
