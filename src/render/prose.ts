import { writeExample } from "./example.ts";
import type { InlineRenderer } from "./inline.ts";
import { Span } from "./span.ts";
import { writeTable } from "./table.ts";
import { childElements, type Element, findAll, hasClass, headingLevel, isFurniture, type Node } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

/** Renders free-form HTML: a doc comment, or a chapter of a book. */
export class ProseRenderer {
  private headingShift = 0;

  constructor(
    private readonly inline: InlineRenderer,
    private readonly out: PageWriter,
  ) {}

  /** The highest heading in `block` becomes one of `topLevel`. */
  write(block: Element, topLevel: number): void {
    const levels = findAll(block, (node) => headingLevel(node) > 0).map(headingLevel);
    this.headingShift = topLevel - levels.reduce((a, b) => Math.min(a, b), 6);
    this.out.anchor(block.attributes.id);
    this.flow(block.children);
  }

  private flow(nodes: Node[]): void {
    let run: Node[] = [];
    for (const node of nodes) {
      if (typeof node === "string" || !node.isBlock) run.push(node);
      else {
        this.run(run);
        run = [];
        if (!isFurniture(node)) this.block(node);
      }
    }
    this.run(run);
  }

  private run(nodes: Node[]): void {
    if (nodes.length > 0) this.out.paragraph(this.inline.prose(nodes));
  }

  private block(node: Element): void {
    this.out.anchor(node.attributes.id);
    const level = headingLevel(node);
    if (level > 0) this.heading(node, level);
    else if (node.tag === "pre") writeExample(node, node, this.inline, this.out);
    else if (hasClass(node, "example-wrap")) this.examples(node);
    else if (node.tag === "table") writeTable(node, this.inline, this.out);
    else if (hasClass(node, "footnotes")) this.footnotes(node);
    else if (node.tag === "ul" || node.tag === "ol") this.list(node);
    else if (node.tag === "hr") this.rule();
    else if (node.tag === "blockquote" || node.tag === "dd") this.quote(node.children);
    else if (hasClass(node, "warning"))
      this.quote([{ ...node, tag: "p", classes: [], children: [WARNING] }, ...node.children]);
    else if (node.tag === "a") this.run([node]);
    else this.flow(node.children);
  }

  private heading(node: Element, level: number): void {
    const id = node.attributes.id;
    // Older rustdoc and mdBook make a heading a link to itself.
    const children = node.children.flatMap((child) => {
      const isSelfLink = typeof child !== "string" && (child.attributes.href === `#${id}` || hasClass(child, "header"));
      return isSelfLink && !isFurniture(child) ? child.children : [child];
    });
    this.out.heading(Math.min(6, level + this.headingShift), this.inline.prose(children));
  }

  private examples(wrapper: Element): void {
    for (const pre of findAll(wrapper, (node) => node.tag === "pre" || isFurniture(node))) {
      if (!isFurniture(pre)) writeExample(pre, wrapper, this.inline, this.out);
    }
  }

  private rule(): void {
    this.out.gap();
    this.out.line(Span.of("---"));
    this.out.gap();
  }

  private quote(nodes: Node[]): void {
    this.out.gap();
    this.out.inside("> ", "> ", () => this.flow(nodes));
    this.out.gap();
  }

  private list(list: Element): void {
    const items = childElements(list);
    const isTight = !items.some((item) => childElements(item).some((child) => child.tag === "p"));
    let number = Number.parseInt(list.attributes.start ?? "", 10) || 1;
    if (!(isTight && this.inTightItem)) this.out.gap();
    const wasInTightItem = this.inTightItem;
    for (const [position, item] of items.entries()) {
      if (isTight && (position > 0 || wasInTightItem)) this.out.cancelGap();
      const marker = list.tag === "ol" ? `${number++}. ` : "- ";
      this.inTightItem = isTight;
      this.out.anchor(item.attributes.id);
      this.out.inside(marker, " ".repeat(marker.length), () => this.flow(item.tag === "li" ? item.children : [item]));
    }
    this.inTightItem = wasInTightItem;
    this.out.gap();
  }

  private inTightItem = false;

  private footnotes(section: Element): void {
    findAll(section, (node) => node.tag === "li").forEach((note, position) => {
      const label = /^fn(\d+)$/.exec(note.attributes.id ?? "")?.[1] ?? position + 1;
      this.out.gap();
      this.out.anchor(note.attributes.id);
      this.out.inside(`[^${label}]: `, "    ", () => this.flow(note.children));
    });
  }
}

const WARNING: Element = { tag: "strong", attributes: {}, classes: [], children: ["Warning"], isBlock: false };
