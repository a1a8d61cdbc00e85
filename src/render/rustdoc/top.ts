import type { Steps } from "../../model/steps.ts";
import { withoutMarks } from "../prose/marks.ts";
import { isParagraph, writeProse } from "../prose/write.ts";
import { literal, Span } from "../span.ts";
import type { PageWriter } from "../writer.ts";
import { type FeatureAdvice, writeItemNotices } from "./notices.ts";
import type { DeclarationPart, Part, ProsePart, TitlePart } from "./parts.ts";

/** The longest declaration that is shown before the docs, with a summary and without. A longer one goes after them. */
const MOST_LINES = { afterSummary: 24, beforeDocs: 5 };

export function writeDeclaration(out: PageWriter, { code, notable }: DeclarationPart): void {
  out.gap();
  out.fence("rust", code);
  if (notable) out.noteLine(notable);
  out.gap();
}

function writeTitle(out: PageWriter, { title, note, codeUrl }: TitlePart): void {
  title.links = title.links.filter((link) => link.url !== out.page.url);
  Object.assign(out.page, { title: title.text, codeUrl });
  out.heading(1, literal(title), { text: title.text });
  out.noteLine(note);
  out.gap();
}

/** The first paragraph, unless it ends in a colon that introduces the next block. */
function summaryOf(markdown: string): string {
  const [first = "", second] = markdown.split("\n\n", 2);
  return isParagraph(first) && !(second && withoutMarks(first).endsWith(":")) ? first : "";
}

/** Writes all before the first section: the title, summary, notices, declaration and docs. `write` gets other parts. */
export function* writeTop(
  out: PageWriter,
  parts: Part[],
  contents: Span,
  features: FeatureAdvice,
  write: (part: Part) => Steps,
): Steps {
  const title = parts.find((part) => part.type === "title");
  const declaration = parts.find((part) => part.type === "declaration");
  const docs = parts.find((part): part is ProsePart => part.type === "docs");
  const notices = parts.filter((part): part is ProsePart => part.type === "notice");
  const placed = new Set<Part | undefined>([title, declaration, docs, ...notices]);
  const titleAt = title ? parts.indexOf(title) : 0;
  for (const part of parts.slice(0, titleAt)) if (part.type === "anchor" && placed.add(part)) out.anchor(part.id);
  if (title) writeTitle(out, title);

  const markdown = docs?.prose.markdown ?? "";
  const summary = summaryOf(markdown);
  const length = declaration?.code.text.split("\n").length ?? 0;
  const isLate = markdown !== "" && length > (summary ? MOST_LINES.afterSummary : MOST_LINES.beforeDocs);
  if (docs && summary) yield* writeProse(out, { ...docs.prose, lastIds: [] }, { level: 2 }, summary);
  out.gap();
  out.noteLine(contents);
  out.gap();
  yield* writeItemNotices(out, notices, features);
  if (declaration && !isLate) writeDeclaration(out, declaration);
  out.page.introEnd = out.lastLine;
  if (docs) yield* writeProse(out, docs.prose, { level: 2 }, markdown.slice(summary.length));
  for (const part of parts) if (!placed.has(part)) yield* write(part);
  if (declaration && isLate) {
    // Fold a long declaration, which only lists the members that the sections below describe.
    const startsFolded = length > MOST_LINES.afterSummary && /^(Trait|Enum|Struct|Union) /.test(out.page.title);
    out.heading(1, Span.of("Declaration"), startsFolded ? { startsFolded } : {});
    writeDeclaration(out, declaration);
  }
}
