import type { FeatureGate } from "../model/entry.ts";
import { gateOfNotice } from "../model/feature-notice.ts";
import { memberHeading, memberOfAnchor } from "../model/kind.ts";
import type { Steps } from "../model/steps.ts";
import { oneLine } from "../model/text.ts";
import type { InlineRenderer } from "./inline.ts";
import { writeItemList } from "./item-list.ts";
import { NotableTraits } from "./notable-traits.ts";
import { ProseRenderer } from "./prose.ts";
import { codeSpan, Span } from "./span.ts";
import { childElements, type Element, find, findAll, hasClass, headingLevel, isFurniture, type Node } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

export interface FeatureAdvice {
  /** The item's features by the index, for crates whose pages do not state them. */
  known?: FeatureGate;
  /** Markdown to show under a feature notice, if the reader's project lacks the feature. */
  warn?: (gate: FeatureGate) => string | undefined;
}

const isCodeLink = (node: Element) => node.tag === "a" && (hasClass(node, "src") || hasClass(node, "srclink"));
const isDeclaration = (node: Element) => hasClass(node, "item-decl") || hasClass(node, "type-decl");

/** Lays out the content of a rustdoc page. The rules go by what markup of every era has in common. */
export class RustdocRenderer {
  private readonly prose: ProseRenderer;
  private readonly notable: NotableTraits;
  /** The level of the last section, impl or member heading; 0 until the first section starts. */
  private level = 0;
  private hasDescription = false;
  private statesFeatures = false;
  private trait: string | undefined;

  constructor(
    page: Element,
    private readonly inline: InlineRenderer,
    private readonly out: PageWriter,
    private readonly features: FeatureAdvice,
  ) {
    this.prose = new ProseRenderer(inline, out);
    this.notable = new NotableTraits(page, inline);
  }

  *write(main: Element): Steps {
    this.out.anchor(main.attributes.id);
    yield* this.walk(main.children);
    this.finishTop();
  }

  private *walk(nodes: Node[]): Steps {
    let run: Node[] = [];
    for (const node of nodes) {
      if (typeof node !== "string" && isFurniture(node)) continue;
      if (typeof node === "string" || !(node.isBlock || this.headerOf(node) || hasClass(node, "item-info")))
        run.push(node);
      else {
        if (run.length > 0) this.out.paragraph(this.inline.prose(run));
        run = [];
        yield* this.block(node);
      }
    }
    if (run.length > 0) this.out.paragraph(this.inline.prose(run));
  }

  private *block(node: Element): Steps {
    const header = this.headerOf(node);
    if (header) yield* this.definition(node, header);
    else if (!this.out.page.title && (hasClass(node, "main-heading") || node.tag === "h1")) this.title(node);
    else if (isDeclaration(node) || (node.tag === "pre" && this.level === 0)) this.declaration(node);
    else if (hasClass(node, "stab") || hasClass(node, "impl-restriction")) this.notice(node);
    else if (hasClass(node, "docblock")) this.docs(node);
    else if (hasClass(node, "item-table") || (node.tag === "table" && this.level === 1)) {
      writeItemList(node, this.inline, this.out);
    } else if (headingLevel(node) > 0) this.section(node);
    else if (["p", "ul", "pre", "table"].includes(node.tag)) this.prose.write({ ...node, children: [node] }, 4);
    else {
      this.out.anchor(node.attributes.id);
      yield* this.walk(node.children);
    }
  }

  /** The code that heads a member or an impl, if `node` is one. */
  private headerOf(node: Element): Element | undefined {
    const { id } = node.attributes;
    if (!hasClass(node, "impl") && !(id && memberOfAnchor(id))) return undefined;
    return (
      childElements(node).find((child) => hasClass(child, "code-header")) ?? find(node, (child) => child.tag === "code")
    );
  }

  private title(node: Element): void {
    const heading = node.tag === "h1" ? node : (find(node, (child) => child.tag === "h1") ?? node);
    const text = find(heading, (child) => hasClass(child, "in-band")) ?? heading;
    let title = this.inline.prose(text.children.filter((child) => !hasClass(child, "out-of-band"))).trim();
    const crumbs = find(node, (child) => hasClass(child, "rustdoc-breadcrumbs"));
    const parents = crumbs && this.inline.prose(crumbs.children).trim();
    if (parents?.text) {
      const nameAt = title.text.lastIndexOf(" ") + 1;
      title = title.slice(0, nameAt).add(parents).add("::").add(title.slice(nameAt));
    }
    title.links = title.links.filter((link) => link.url !== this.out.page.url);
    this.out.page.title = title.text;
    this.out.heading(1, title);
    const badges = findAll(node, (child) => hasClass(child, "notable-trait-badge-container")).flatMap(childElements);
    this.out.page.codeUrl = this.facts(
      node,
      badges.map((badge) => this.inline.prose([badge]).trim()),
    );
  }

  /** Writes the line with the version and the link to the code, and returns that link. */
  private facts(node: Element, more: Span[]): string | undefined {
    const since = find(node, (child) => hasClass(child, "since"));
    const href = find(node, isCodeLink)?.attributes.href;
    const codeUrl = href === undefined ? undefined : this.inline.resolve(href);
    const version = this.inline.prose(since?.children ?? []).trim();
    const facts = [
      Span.of(/^\d/.test(version.text) ? "Since " : "").add(version),
      Span.of(codeUrl ? "Source" : "", codeUrl),
    ];
    this.out.paragraph(Span.join([...facts, ...more], " · "));
    return codeUrl;
  }

  private declaration(node: Element): void {
    const pre = node.tag === "pre" ? node : (find(node, (child) => child.tag === "pre") ?? node);
    if (this.level === 0) this.out.heading(1, Span.of("Signature"));
    this.out.fence("rust", this.inline.signature(pre.children));
    const notable = this.notable.of(pre);
    if (notable) this.out.paragraph(notable);
  }

  private docs(node: Element): void {
    if (this.level === 0 && !this.hasDescription) {
      this.finishTop();
      this.out.heading(1, Span.of("Description"));
      this.hasDescription = true;
    }
    this.prose.write(node, Math.max(2, this.level + 1));
  }

  private section(node: Element): void {
    this.out.anchor(node.attributes.id);
    const isSelfLink = (child: Node): child is Element =>
      typeof child !== "string" && !isFurniture(child) && child.attributes.href === `#${node.attributes.id}`;
    const title = this.inline.prose(node.children.flatMap((child) => (isSelfLink(child) ? child.children : [child])));
    if (this.level > 1 && headingLevel(node) > 2) {
      this.out.paragraph(Span.of("**").add(title.trim()).add("**"));
      return;
    }
    this.finishTop();
    this.level = 1;
    this.trait = undefined;
    const typeAt = /^Methods from /.exec(title.text)?.[0].length;
    this.out.heading(1, typeAt ? title.slice(0, typeAt).add(codeSpan(title.slice(typeAt).trim())) : title);
  }

  private *definition(node: Element, header: Element): Steps {
    const anchor = node.attributes.id ?? "";
    const member = memberHeading(anchor);
    const code = this.inline.signature(header.children);
    if (member) {
      this.level = member.level;
      const name = member.name.startsWith("_") ? codeSpan(Span.of(member.name)) : member.name;
      this.out.heading(this.level, Span.of(`${member.word} `).add(name));
    } else this.implHeading(anchor, header, code);
    const line = this.out.lastLine;
    if (member) code.ids = [anchor, ...code.ids, ...(header.attributes.id ? [header.attributes.id] : [])];
    if (member || code.text.includes("\n")) this.out.fence("rust", code);
    const notable = this.notable.of(header);
    const codeUrl = this.facts(node, notable ? [notable] : []);
    this.out.page.definitions.push({ line, anchor, codeUrl, trait: this.trait });
    yield* this.walk(findAll(node, (child) => hasClass(child, "item-info") || hasClass(child, "docblock")));
    yield;
  }

  private implHeading(anchor: string, header: Element, code: Span): void {
    this.level = 2;
    const clauseAt = code.text.search(/\s+where\b|;\n/);
    const head = code.slice(0, clauseAt < 0 ? undefined : clauseAt).replace(/\s*\n\s*/g, " ");
    this.trait = traitOfImpl(head);
    this.out.anchor(anchor);
    this.out.anchor(header.attributes.id);
    this.out.heading(2, codeSpan(head));
  }

  private notice(node: Element): void {
    const isIcon = (child: Node) => (typeof child === "string" ? child.trim() === "ⓘ" : hasClass(child, "emoji"));
    const content = { ...node, children: node.children.filter((child) => !isIcon(child)) };
    this.out.gap();
    this.out.inside("> ", "> ", () => this.prose.write(content, 4));
    this.out.gap();
    if (!hasClass(node, "portability")) return;
    const gate = gateOfNotice(this.inline.prose(node.children).text.replaceAll("**", ""));
    if (this.level === 0 && gate.length > 0) this.statesFeatures = true;
    this.warnAbout(gate);
  }

  /** Called where the page's opening part ends, which is the place for the item's own notices. */
  private finishTop(): void {
    const gate = this.features.known ?? [];
    if (!this.statesFeatures && gate.length > 0) {
      const groups = gate.map((group) => group.map((name) => codeSpan(Span.of(name)).text).join(" or "));
      this.quote(`Available on **crate feature ${groups.join(" and ")}** only.`);
      this.warnAbout(gate);
    }
    this.statesFeatures = true;
  }

  private warnAbout(gate: FeatureGate): void {
    const warning = gate.length > 0 ? this.features.warn?.(gate) : undefined;
    if (warning) this.quote(warning);
  }

  private quote(markdown: string): void {
    this.out.gap();
    this.out.inside("> ", "> ", () => this.out.paragraph(Span.of(oneLine(markdown))));
    this.out.gap();
  }
}

/** The link on `Trait` in `impl<T: Bound> Trait<Argument> for Type`. */
function traitOfImpl(head: Span): string | undefined {
  let depth = 0;
  let trait: string | undefined;
  for (const match of head.text.matchAll(/->|[<>]|\w+/g)) {
    if (match[0] === "<") depth++;
    else if (match[0] === ">") depth--;
    else if (depth === 0 && match[0] === "for") return trait;
    else if (depth === 0) trait ??= head.links.find((link) => link.start === match.index)?.url;
  }
  return undefined;
}
