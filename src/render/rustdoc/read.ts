import { gateOfNotice } from "../../model/feature-notice.ts";
import { memberOfAnchor } from "../../model/kind.ts";
import type { Steps } from "../../model/steps.ts";
import { oneLine } from "../../model/text.ts";
import { declarationOf, onOneLine, verbatim } from "../code.ts";
import type { LinkResolver } from "../links.ts";
import { readProse } from "../prose/reduce.ts";
import { codeSpan, literal, Span } from "../span.ts";
import {
  $,
  childElements,
  type Element,
  find,
  findAll,
  hasClass,
  headingLevel,
  isBlock,
  isElement,
  isPageControl,
  type Node,
  parseHtml,
  textOf,
} from "../tree.ts";
import { readItemList } from "./item-list.ts";
import type { NotableTraits } from "./notable-traits.ts";
import type { Part } from "./parts.ts";
import { type Extent, piecesOf } from "./pieces.ts";

const isCodeLink = (node: Element) => node.name === "a" && (hasClass(node, "src") || hasClass(node, "srclink"));
const isDeclaration = (node: Element) => hasClass(node, "item-decl") || hasClass(node, "type-decl");

/** The element with the signature, if `node` is a member or an impl. */
function headerOf(node: Element): Element | undefined {
  const { id } = node.attribs;
  if (!hasClass(node, "impl") && !(id && memberOfAnchor(id))) return undefined;
  return (
    childElements(node).find((child) => hasClass(child, "code-header")) ?? find(node, (child) => child.name === "code")
  );
}

function summaryOf(docs: Element): string {
  const first = childElements(docs).find(isBlock);
  return oneLine(
    textOf(
      first
        ? first.name === "p" || headingLevel(first) > 0
          ? first
          : (find(docs, (node) => node.name === "p") ?? first)
        : docs,
    ),
  );
}

/** Reads the structure of a rustdoc page, relying on what the markup of all rustdoc releases has in common. */
export class PartReader {
  readonly parts: Part[] = [];
  private hasTitle: boolean;

  constructor(
    private readonly resolve: LinkResolver,
    private readonly notable: NotableTraits,
    private readonly qualifiers: Map<string, string>,
    /** The kind of the most recent header. */
    private within: "top" | "section" | "definition",
  ) {
    this.hasTitle = within !== "top";
  }

  *read(html: string, extent: Extent = { from: 0, to: html.length }): Steps<Part[]> {
    for (const piece of piecesOf(html, extent, this.qualifiers)) {
      const root = parseHtml(piece);
      yield;
      yield* this.walk(root);
    }
    return this.parts;
  }

  private *walk(parent: Element, nodes: Node[] = parent.children): Steps {
    let run: Node[] = [];
    const endRun = () => {
      if (run.some((node) => isElement(node) || textOf(node).trim())) this.text(parent, run);
      run = [];
    };
    for (const node of nodes) {
      if (isElement(node) && isPageControl(node)) continue;
      const header = isElement(node) ? headerOf(node) : undefined;
      if (!isElement(node) || !(header || isBlock(node) || hasClass(node, "item-info"))) run.push(node);
      else {
        endRun();
        yield* header ? this.definition(node, header) : this.block(node);
      }
    }
    endRun();
  }

  private *block(node: Element): Steps {
    const { name } = node;
    if (!this.hasTitle && (hasClass(node, "main-heading") || name === "h1")) this.title(node);
    else if (isDeclaration(node) || (name === "pre" && this.within === "top")) this.declaration(node);
    else if (hasClass(node, "stab") || hasClass(node, "impl-restriction")) this.notice(node);
    else if (hasClass(node, "docblock")) this.docs(node);
    else if (hasClass(node, "item-table") || (name === "table" && this.within === "section")) {
      const [last, rows] = [this.parts.at(-1), yield* readItemList(node, this.resolve)];
      if (last?.type === "items") last.rows = last.rows.concat(rows);
      else this.parts.push({ type: "items", rows });
    } else if (headingLevel(node) > 0) this.section(node);
    else if (["p", "ul", "pre", "table"].includes(name)) this.text(node, [node]);
    else {
      this.anchor(node);
      yield* this.walk(node);
    }
  }

  private anchor({ attribs: { id } }: Element): void {
    if (id) this.parts.push({ type: "anchor", id });
  }

  private words(nodes: Node[]): Span {
    return onOneLine(verbatim(nodes, this.resolve).trim());
  }

  private text(parent: Element, nodes: Node[]): void {
    this.parts.push({ type: "text", prose: readProse(parent, this.resolve, nodes) });
  }

  private title(node: Element): void {
    const heading = node.name === "h1" ? node : ($(node).find("h1")[0] ?? node);
    const text = $(heading).find(".in-band")[0] ?? heading;
    let title = this.words(text.children.filter((child) => !hasClass(child, "out-of-band")));
    const parents = this.words($(node).find(".rustdoc-breadcrumbs").contents().toArray());
    if (parents.text) {
      const nameAt = title.text.lastIndexOf(" ") + 1;
      title = title.slice(0, nameAt).add(parents).add("::").add(title.slice(nameAt));
    }
    const { note, codeUrl } = this.versionAndSource(node);
    const badges = $(node).find(".notable-trait-badge-container").children().toArray();
    const since = Span.of(/^\d/.test(note.text) ? "Since " : "").add(note);
    const whole = Span.join([since, ...badges.map((badge) => literal(this.words([badge])))], " · ");
    this.parts.push({ type: "title", title, note: whole, codeUrl });
    this.hasTitle = true;
  }

  private versionAndSource(node: Element): { note: Span; codeUrl?: string } {
    const version = this.words(find(node, (child) => hasClass(child, "since"))?.children ?? []);
    const href = find(node, isCodeLink)?.attribs.href;
    const codeUrl = href === undefined ? undefined : this.resolve(href);
    return { note: Span.join([literal(version), Span.of(codeUrl ? "Source" : "", codeUrl)], " · "), codeUrl };
  }

  private declaration(node: Element): void {
    const pre = node.name === "pre" ? node : (find(node, (child) => child.name === "pre") ?? node);
    this.parts.push({
      type: "declaration",
      code: declarationOf(pre.children, this.resolve),
      notable: this.notable.of(pre),
    });
  }

  private docs(node: Element): void {
    const type = hasClass(node, "scraped-example-list") ? "scraped" : "docs";
    this.anchor(node);
    const summary = type === "docs" && this.within === "definition" ? summaryOf(node) : undefined;
    this.parts.push({ type, prose: readProse(node, this.resolve), summary });
  }

  private section(node: Element): void {
    const id = node.attribs.id ?? "";
    const isSelfLink = (child: Node): child is Element =>
      isElement(child) && !isPageControl(child) && child.attribs.href === `#${id}`;
    const words = this.words(node.children.flatMap((child) => (isSelfLink(child) ? child.children : [child])));
    const typeAt = /^Methods from /.exec(words.text)?.[0].length;
    const title = typeAt ? words.slice(0, typeAt).add(codeSpan(words.slice(typeAt).trim())) : literal(words);
    if (this.within === "definition" && headingLevel(node) > 2) {
      this.anchor(node);
      this.parts.push({ type: "label", title });
    } else {
      this.within = "section";
      this.parts.push({ type: "section", id, title });
    }
  }

  private *definition(node: Element, header: Element): Steps {
    const anchor = node.attribs.id ?? "";
    const named = memberOfAnchor(anchor);
    const attributes = childElements(header).find((child) => hasClass(child, "attributes"));
    const declared = declarationOf(header.children, this.resolve);
    // The oldest markup puts attributes inside the signature, in an element with the class `docblock`.
    const code = attributes ? declared.replace(/(?<=\])\n(?=#|\w)(?!where)/g, " ") : declared;
    code.ids = [anchor, header.attribs.id ?? "", ...code.ids].filter(Boolean);
    this.within = "definition";
    this.parts.push({
      type: "definition",
      anchor,
      member: named && { name: named.name, level: named.variant ? 4 : 3, isOfTraitImpl: hasClass(node, "trait-impl") },
      code,
      notable: this.notable.of(header),
      aliases: node.attribs["data-aliases"],
      ...this.versionAndSource(node),
    });
    yield* this.walk(
      node,
      findAll(node, (child) => hasClass(child, "item-info") || (hasClass(child, "docblock") && child !== attributes)),
    );
  }

  private notice(node: Element): void {
    const isIcon = (child: Node) => hasClass(child, "emoji") || textOf(child).trim() === "ⓘ";
    const prose = readProse(
      node,
      this.resolve,
      node.children.filter((child) => !isIcon(child)),
    );
    const mark = (["deprecated", "unstable"] as const).find((name) => hasClass(node, name));
    if (!hasClass(node, "portability")) this.parts.push({ type: "notice", prose, mark });
    else {
      $(findAll(node, (child) => child.name === "code"))
        .prepend("`")
        .append("`");
      this.parts.push({ type: "notice", prose, gate: gateOfNotice(oneLine(textOf(node))) });
    }
  }
}
