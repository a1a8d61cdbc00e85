import type { Heading } from "../../model/page.ts";
import type { Steps } from "../../model/steps.ts";
import { plainText } from "../escape.ts";
import { Span } from "../span.ts";
import type { PageWriter } from "../writer.ts";
import { CONTAINERS, END, EXAMPLE, HEADING, ID, LINK, LINK_END } from "./marks.ts";
import type { Prose } from "./reduce.ts";

export interface Placement {
  /** The level that the prose's highest heading gets. */
  level: number;
  /** A prefix for every line. */
  quote?: string;
  heading?: Pick<Heading, "isInner" | "startsFolded">;
}

const MARK = new RegExp(`([${LINK}${ID}${EXAMPLE}${HEADING}])(\\d+)${END}|[^\\P{Cc}\\t]`, "gu");
const BLOCK_LINE = new RegExp(`^(${CONTAINERS})([${EXAMPLE}${HEADING}])(\\d+)${END}`);
const NOT_A_PARAGRAPH = new RegExp(`^([ >|${EXAMPLE}${HEADING}]|- |---|\\d+\\. |\\[\\^)`);
const LINES_PER_STEP = 500;

/** Turns the marks of one line into links and ids. */
function spanOf(prose: Prose, line: string): Span {
  const span = new Span();
  let from = 0;
  let link: { start: number; url?: string } | undefined;
  MARK.lastIndex = 0;
  for (let match = MARK.exec(line); match; match = MARK.exec(line)) {
    span.text += line.slice(from, match.index);
    from = MARK.lastIndex;
    const end = span.text.length;
    if (match[1] === LINK) link = { start: end, url: prose.urls[Number(match[2])] };
    else if (match[1] === ID) span.ids = span.ids.concat(prose.ids[Number(match[2])] ?? []);
    else if (match[0] === LINK_END && link?.url && link.start < end) {
      span.links.push({ start: link.start, end, url: link.url });
      link = undefined;
    }
  }
  return span.add(line.slice(from));
}

export function isParagraph(line: string): boolean {
  return line !== "" && !NOT_A_PARAGRAPH.test(line);
}

/** A short text on one line, such as a summary in a list of items. */
export function proseOnOneLine(prose: Prose): Span {
  const withCode = prose.markdown.replace(new RegExp(`${EXAMPLE}(\\d+)${END}`, "g"), (_, at: string) => {
    return `\`${prose.blocks[Number(at)]?.shown.text.replace(/[\s`]+/g, " ")}\``;
  });
  const span = spanOf(prose, withCode.replace(/(?<! ) *\n\s*/g, " "));
  span.ids = span.ids.concat(prose.lastIds);
  return span;
}

/** Writes converted prose. Pass `markdown` to write only a part of it. */
export function* writeProse(out: PageWriter, prose: Prose, placement: Placement, markdown = prose.markdown): Steps {
  const { level, quote = "", heading } = placement;
  let previous = "";
  out.gap();
  for (const [at, line] of markdown.split("\n").entries()) {
    if (at % LINES_PER_STEP === LINES_PER_STEP - 1) yield;
    if (/^[ >]*$/.test(line)) {
      out.gap((quote + line).trimEnd());
      continue;
    }
    const [start, containers = "", mark, number] = BLOCK_LINE.exec(line) ?? [];
    const span = spanOf(prose, start ? line.slice(start.length) : quote + line);
    const block = mark === EXAMPLE ? prose.blocks[Number(number)] : undefined;
    if (block) {
      // A fence already separates its code from the paragraph before it, so no blank line is needed.
      if (containers === "" && isParagraph(previous)) out.cancelGap();
      for (const id of span.ids) out.anchor(id);
      const first = out.fence(block.language, block.shown, quote + containers);
      out.page.examples.push({ first, last: out.lastLine, code: block.code, playground: block.playground });
    } else if (mark === HEADING) {
      const own = Math.min(6, level + Number(number) - prose.topLevel);
      const fields = { kind: "prose" as const, text: plainText(span.text), ...heading };
      if (quote + containers === "") out.heading(own, span, fields);
      else out.line(Span.of(`${quote}${containers}${"#".repeat(own)} `).add(span));
    } else out.line(span);
    previous = line;
  }
  for (const id of prose.lastIds) out.anchor(id);
  out.gap();
}
