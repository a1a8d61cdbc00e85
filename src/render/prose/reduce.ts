import type { LinkResolver } from "../links.ts";
import {
  childElements,
  type Element,
  findAll,
  hasClass,
  headingLevel,
  isBlock,
  isElement,
  isHidden,
  isPageControl,
  type Node,
} from "../tree.ts";
import { type CodeBlock, readCodeBlock } from "./example.ts";
import { Footnotes } from "./footnotes.ts";
import { InlineReducer } from "./inline.ts";
import { END, EXAMPLE } from "./marks.ts";
import { gridOf } from "./table-grid.ts";

/** A doc comment, a chapter or a README, on its way through turndown. */
export interface Prose {
  /** The top-level blocks. A code block is represented by a mark alone. */
  html: string[];
  /** The result of `convert`. Its marks refer to `urls`, `ids` and `blocks`. */
  markdown: string;
  urls: string[];
  ids: string[][];
  /** The ids that have no text after them. */
  lastIds: string[];
  blocks: CodeBlock[];
  /** The level that its highest heading has in the HTML. */
  topLevel: number;
}

/** Longer elements are split, since turndown cannot be paused and takes quadratic time over an element's children. */
const MOST_CHILDREN = 500;

function* inRuns<T>(all: T[]): Generator<T[]> {
  for (let from = 0; from === 0 || from < all.length; from += MOST_CHILDREN)
    yield all.slice(from, from + MOST_CHILDREN);
}

/**
 * Reduces `nodes`, which are `root` or within it, to well-formed HTML with only the tags that turndown has rules for.
 */
export function readProse(root: Element, resolve: LinkResolver, nodes: Node[] = root.children): Prose {
  return new BlockReducer(root, resolve).read(nodes);
}

class BlockReducer {
  private readonly footnotes: Footnotes;
  private readonly inline: InlineReducer;
  private readonly blocks: CodeBlock[] = [];
  private readonly runs: string[] = [];
  private html = "";
  private depth = 0;
  private topLevel = 6;
  /** The `href` of an enclosing link that contains blocks. */
  private href: string | undefined;

  constructor(
    root: Element,
    private readonly resolve: LinkResolver,
  ) {
    this.footnotes = new Footnotes(root);
    this.inline = new InlineReducer(resolve, this.footnotes);
  }

  read(nodes: Node[]): Prose {
    this.flow(nodes);
    const { inline, blocks, topLevel, runs: html } = this;
    return { html, markdown: "", urls: inline.urls, ids: inline.ids, lastIds: inline.takeIds(), blocks, topLevel };
  }

  /** Bare text becomes a paragraph, except in the item of a tight list. */
  private flow(nodes: Node[], isTight = false): void {
    let from = 0;
    for (let at = 0; at <= nodes.length; at++) {
      const node = nodes[at];
      const isInline = node !== undefined && !(isElement(node) && isBlock(node));
      const canBreak = !isTight && at - from >= 2 * MOST_CHILDREN && node?.nodeType === 3 && /^\s/.test(node.data);
      if (isInline && !canBreak) continue;
      const words = at > from ? this.words(nodes.slice(from, at)) : "";
      if (words.trim()) this.html += isTight ? words : `<p>${words}</p>`;
      this.endBlock();
      from = isInline ? at : at + 1;
      if (node && isElement(node) && !isPageControl(node) && !isHidden(node)) this.block(node);
      this.endBlock();
    }
  }

  private endBlock(): void {
    if (this.depth > 0 || this.html === "") return;
    this.runs.push(this.html);
    this.html = "";
  }

  private words(nodes: Node[]): string {
    return this.inline.linked(this.href, () => this.inline.reduce(nodes));
  }

  private within(tag: string, attributes: string, write: () => void): void {
    this.html += `<${tag}${attributes}>`;
    this.depth++;
    write();
    this.depth--;
    this.html += `</${tag}>`;
  }

  private block(node: Element): void {
    const { name, children } = node;
    const notes = Footnotes.notesOf(node);
    this.inline.anchor(node.attribs.id);
    if (notes) for (const note of notes) this.footnote(note);
    else if (headingLevel(node) > 0) this.heading(node);
    else if (name === "pre") this.codeBlock(node, node);
    else if (hasClass(node, "example-wrap")) this.examples(node);
    else if (name === "table") this.table(node);
    else if (name === "ul" || name === "ol") this.list(node);
    else if (name === "hr") this.html += "<hr>";
    else if (name === "blockquote" || name === "dd") this.within("blockquote", "", () => this.flow(children));
    else if (hasClass(node, "warning")) {
      this.within("blockquote", "", () => {
        this.html += "<p><b>Warning</b></p>";
        this.flow(children);
      });
    } else if (name === "a") {
      const outer = this.href;
      this.href = node.attribs.href;
      this.flow(children);
      this.href = outer;
    } else this.flow(children);
  }

  private heading(node: Element): void {
    // Older rustdoc and mdBook make a heading a link to itself.
    const isSelfLink = (child: Element) => child.attribs.href === `#${node.attribs.id}` || hasClass(child, "header");
    const nodes = node.children.flatMap((child) => {
      if (!isElement(child) || !isSelfLink(child) || isPageControl(child)) return [child];
      this.inline.anchor(child.attribs.id);
      return child.children;
    });
    this.topLevel = Math.min(this.topLevel, headingLevel(node));
    this.html += `<${node.name}>${this.words(nodes)}</${node.name}>`;
  }

  private examples(wrapper: Element): void {
    for (const pre of findAll(wrapper, (node) => node.name === "pre" || isPageControl(node))) {
      if (!isPageControl(pre)) this.codeBlock(pre, wrapper);
    }
  }

  private codeBlock(pre: Element, wrapper: Element): void {
    const block = readCodeBlock(pre, wrapper, this.resolve);
    if (block.caution) this.html += `<p><em>${block.caution}</em></p>`;
    const mark = `${EXAMPLE}${this.blocks.push(block) - 1}${END}${this.inline.idMark()}`;
    this.endBlock();
    this.html += this.depth === 0 ? mark : `<p>${mark}</p>`;
    this.endBlock();
  }

  private item(marker: string, write: () => void): void {
    this.within("li", marker === "- " ? "" : ` title="${marker}"`, write);
  }

  private list(list: Element): void {
    const items = list.children.filter((node) =>
      isElement(node) ? !isHidden(node) : node.nodeType === 3 && node.data.trim(),
    );
    const numberIn = (text: string | undefined) => (/^\d{1,9}$/.test(text ?? "") ? Number(text) : undefined);
    const step = list.attribs.reversed === undefined ? 1 : -1;
    let number = (numberIn(list.attribs.start) ?? (step > 0 ? 1 : items.length)) - step;
    const write = (node: Node) => {
      const item = isElement(node) && node.name === "li" ? node : undefined;
      number = numberIn(item?.attribs.value) ?? Math.max(0, number + step);
      this.inline.anchor(item?.attribs.id);
      this.item(list.name === "ol" ? `${number}. ` : "- ", () => this.flow(item?.children ?? [node], true));
    };
    for (const run of inRuns(items)) {
      this.within("ul", "", () => run.forEach(write));
      this.endBlock();
    }
  }

  private footnote(note: Element): void {
    this.inline.anchor(note.attribs.id);
    this.within("ul", "", () => this.item(`[^${this.footnotes.labelOf(note)}]: `, () => this.flow(note.children)));
  }

  private table(table: Element): void {
    const { rows, headRows, alignments, strays } = gridOf(table);
    this.flow(strays);
    if (rows.length === 0) return;
    this.within("table", ` title="${headRows} ${alignments.join(" ")}"`, () => {
      for (const row of rows) {
        this.within("tr", "", () => {
          for (const cell of row) this.within("td", "", () => this.cell(cell));
        });
      }
    });
  }

  private cell(cell: Element | string): void {
    if (typeof cell === "string") this.html += cell;
    else {
      this.inline.anchor(cell.attribs.id);
      this.flow(
        cell.children,
        childElements(cell).every((child) => !isBlock(child)),
      );
    }
  }
}
