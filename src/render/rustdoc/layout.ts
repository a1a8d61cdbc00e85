import type { Heading } from "../../model/page.ts";
import type { Steps } from "../../model/steps.ts";
import { isParagraph, proseOnOneLine, writeProse } from "../prose/write.ts";
import { codeSpan, Span } from "../span.ts";
import type { PageWriter } from "../writer.ts";
import { type Group, withFamilies } from "./families.ts";
import { writeItemList } from "./item-list.ts";
import { type FeatureAdvice, warningFor, writeNotice } from "./notices.ts";
import type { DefinitionPart, Part, ProsePart } from "./parts.ts";
import { signatureOf, traitOfImpl } from "./signature.ts";
import { writeDeclaration, writeTop } from "./top.ts";

const BOILERPLATE = /^(synthetic|blanket)-implementations$/;

const isHeader = (part: Part) => part.type === "section" || part.type === "definition";

/** Splits the parts into groups, starting a new one at each section, impl and member. */
function grouped(parts: Part[]): Part[][] {
  const groups: Part[][] = [[]];
  for (const part of parts) {
    if (isHeader(part)) groups.push([part]);
    else groups.at(-1)?.push(part);
  }
  return groups;
}

/** Lays out the parts of a rustdoc page, once their prose is converted. */
export class Layout {
  /** The heading of the most recent section, impl or member. */
  private current: Heading | undefined;
  private trait: string | undefined;
  private listsImplementors = false;
  /** The last thing written is the header of an impl. */
  private isAfterBareImpl = false;

  constructor(
    private readonly out: PageWriter,
    private readonly features: FeatureAdvice,
  ) {}

  /** Pass `contents` only if the parts include the top of the page. */
  *write(parts: Part[], contents?: Span): Steps {
    const { out } = this;
    const [top = [], ...groups] = grouped(parts);
    if (contents) yield* writeTop(out, top, contents, this.features, (part) => this.part(part));
    let run: Group[] = [];
    for (const each of withFamilies(groups)) {
      if (Array.isArray(each)) run.push(each);
      else {
        yield* this.groups(run);
        run = [];
        this.implHeading(codeSpan(Span.of(each.header)).add(` — ${each.description}`), {
          kind: "impl",
          text: each.header,
          summary: each.description,
          startsFolded: true,
        });
        [out.depth, this.isAfterBareImpl] = [1, true];
        yield* this.groups(each.groups);
        out.depth = 0;
      }
    }
    yield* this.groups(run);
  }

  private *groups(groups: Group[]): Steps {
    let isBrief = false;
    for (const [at, group] of groups.entries()) {
      const [header, ...body] = group;
      if (header?.type !== "definition" || !header.member) isBrief = this.hasBriefMembers(groups, at);
      if (header?.type === "definition" && header.member && isBrief) this.briefMember(header, body);
      else for (const part of group) yield* this.part(part);
      if (header?.type === "section" && BOILERPLATE.test(header.id)) this.summarize(header.id, groups.slice(at + 1));
      const marks = body.flatMap((part) => (part.type === "notice" && part.mark) || []);
      if (marks.length > 0 && this.current?.kind === "member") this.current.marks = marks;
      yield;
    }
  }

  /** Folds the section of auto or blanket impls, and labels the fold with the names of its traits. */
  private summarize(id: string, following: Group[]): void {
    const traits = new Map<string, Span>();
    for (const [header] of following) {
      if (header?.type !== "definition") break;
      const trait = header.member ? undefined : traitOfImpl(signatureOf(header.code).head);
      if (trait) traits.set(trait.name, Span.of(trait.name, trait.url));
    }
    if (!this.current || traits.size === 0) return;
    // Put negative impls first, then `Send` and `Sync`, since a narrow window cuts off the end of the line.
    const weight = ({ text }: Span) => 2 * Number(text.startsWith("!")) + Number(/^!?(Send|Sync)$/.test(text));
    const names = Span.join(
      [...traits.values()].sort((a, b) => weight(b) - weight(a)),
      ", ",
    );
    Object.assign(this.current, { startsFolded: true, summary: names.text });
    if (id.startsWith("synthetic")) this.out.paragraph(names);
  }

  private implHeading(title: Span, fields: Partial<Heading> & { text: string }): void {
    if (this.isAfterBareImpl) this.out.cancelGap();
    this.current = this.isAfterBareImpl
      ? this.out.headingLine(2, Span.of("## ").add(title), fields)
      : this.out.heading(2, title, fields);
  }

  /** Whether this is a trait impl in which each member's docs fit on one line. */
  private hasBriefMembers(groups: Group[], implAt: number): boolean {
    const fits = (part: Part) =>
      part.type === "anchor" ||
      ((part.type === "docs" || part.type === "notice") &&
        (part.prose.markdown === "" || (isParagraph(part.prose.markdown) && !part.prose.markdown.includes("\n"))) &&
        !warningFor(part.gate, this.features));
    for (let at = implAt + 1; ; at++) {
      const [header, ...body] = groups[at] ?? [];
      if (header?.type !== "definition" || !header.member) return true;
      if (!header.member.isOfTraitImpl || !body.every(fits)) return false;
    }
  }

  private *part(part: Part): Steps {
    const { out, current } = this;
    if (part.type === "anchor") return out.anchor(part.id);
    if (part.type === "definition") return this.definition(part);
    this.isAfterBareImpl = false;
    if (part.type === "section") {
      out.anchor(part.id);
      this.current = out.heading(1, part.title);
      this.trait = undefined;
      this.listsImplementors = /^(foreign-impls|(synthetic-)?implementors)$/.test(part.id);
    } else if (part.type === "label") out.paragraph(Span.of("**").add(part.title).add("**"));
    else if (part.type === "declaration") writeDeclaration(out, part);
    else if (part.type === "items") yield* writeItemList(out, part.rows);
    else if (part.type === "notice") yield* writeNotice(out, part, this.features);
    else if (part.type !== "title") {
      const isInner = current !== undefined && current.kind !== "section";
      if (current?.kind === "member" && part.summary) current.summary ??= part.summary;
      const heading = { ...(isInner && { isInner }), ...(part.type === "scraped" && { startsFolded: true }) };
      yield* writeProse(out, part.prose, { level: (current?.level ?? 1) + 1, heading });
    }
  }

  private definition(part: DefinitionPart): void {
    const { out } = this;
    const { member, notable, note } = part;
    const { head, heading, rest } = signatureOf(part.code, member ? note.text.length : 0);
    const trait = member ? undefined : traitOfImpl(head);
    if (!member) this.trait = trait?.url;
    for (const id of part.code.ids) out.anchor(id);
    if (member)
      this.current = out.heading(member.level, codeSpan(heading), {
        kind: "member",
        name: member.name,
        text: head.text,
      });
    else {
      const implementor = this.listsImplementors && trait?.type;
      this.implHeading(codeSpan(heading), {
        kind: "impl",
        text: head.text,
        ...(trait && { startsFolded: true }),
        ...(implementor && { implementor }),
      });
    }
    this.record(part);
    for (const line of rest) out.line(codeSpan(line));
    out.note(note);
    if (notable) out.noteLine(notable);
    out.gap();
    this.isAfterBareImpl = !member;
  }

  private briefMember(part: DefinitionPart, body: Part[]): void {
    const { out } = this;
    const { head, whole } = signatureOf(part.code);
    const texts = (type: string) => body.filter((each): each is ProsePart => each.type === type);
    const words = [...texts("docs"), ...texts("notice")].map(({ prose }) => proseOnOneLine(prose));
    const about = Span.join(part.notable ? [...words, part.notable] : words, " — ");
    for (const id of part.code.ids) out.anchor(id);
    if (this.isAfterBareImpl) out.cancelGap();
    const line = Span.of("* ").add(Span.join([codeSpan(whole), about], " — "));
    const fields = { kind: "member" as const, text: head.text, name: part.member?.name };
    const summary = texts("docs")[0]?.summary?.replace(/ Read more$/, "");
    this.current = out.headingLine(3, line, summary ? { ...fields, summary } : fields);
    this.record(part);
    out.note(part.note);
    for (const each of body) if (each.type === "anchor") out.anchor(each.id);
    this.isAfterBareImpl = false;
  }

  private record({ anchor, codeUrl }: DefinitionPart): void {
    this.out.page.definitions.push({ line: this.out.lastLine, anchor, codeUrl, trait: this.trait });
  }
}
