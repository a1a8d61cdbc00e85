// Cuts a doc comment at its headings, so that a search can lead to one section of a long page.

import { headingIds } from "../../model/heading-id.ts";
import { plainText } from "../html/markup.ts";
import { HTML_MARK } from "./comments.ts";
import { isStockHeading, withoutInlineMarkdown } from "./prose.ts";

export interface Section {
  title: string;
  anchor: string;
  /** The text under its heading, in the form of a whole comment. */
  comment: string;
}

interface Heading {
  level: number;
  title: string;
  anchor: string;
  start: number;
  end: number;
}

function headingsOfHtml(html: string): Heading[] {
  return [...html.matchAll(/<h([1-6]) id="([^"]+)"[^<>]*>(.*?)<\/h\1>/gs)].map((match) => ({
    level: Number(match[1]),
    title: plainText(match[3] ?? "").replace(/^§/, ""),
    anchor: match[2] ?? "",
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** Matches code blocks and HTML comments too, so that a `#` inside one is not taken for a heading. */
const MARKDOWN_BLOCK =
  /^ *(```+|~~~+).*\n[\s\S]*?(?:^ *\1|$(?![\s\S]))|<!--[\s\S]*?-->|^ {0,3}(#{1,6}) +(.+)|^(?<=\n\n|^(?<![\s\S]))(\w.*)\n {0,3}(=+|-+) *$/gm;

function headingsOfMarkdown(markdown: string): Heading[] {
  const idOf = headingIds();
  return [...markdown.matchAll(MARKDOWN_BLOCK)].flatMap((match) => {
    const [whole, , hashes, marked, underlined, underline] = match;
    const written = (marked ?? underlined)?.replace(/ +#*\s*$/, "");
    if (!written) return [];
    // Outside code, underscores around words are emphasis, and rustdoc turns a run of hyphens into a dash.
    const title = withoutInlineMarkdown(written).replace(
      /`([^`]*)`|\b_+(\w.*?)_+\b|-{2,}/g,
      (_, code?: string, emphasised?: string) => code ?? emphasised ?? "–",
    );
    const level = hashes?.length ?? (underline?.startsWith("=") ? 1 : 2);
    return { level, title, anchor: idOf(title), start: match.index, end: match.index + whole.length };
  });
}

/**
 * `own` is the item's own text: what comes before the first section, and the parts that most comments have, such as
 * "Examples". Such a part within a section stays with that section.
 */
export function sectionsOf(comment: string): { own: string; sections: Section[] } {
  const mark = comment.startsWith(HTML_MARK) ? HTML_MARK : "";
  const headings = mark ? headingsOfHtml(comment) : headingsOfMarkdown(comment);
  const own = { comment: comment.slice(0, headings[0]?.start) };
  const sections: Section[] = [];
  let [current, level] = [own, 0];
  for (const [at, heading] of headings.entries()) {
    // A heading that opens the comment is the item's summary.
    const isSummary = at === 0 && !/[\p{L}\p{N}]/u.test(own.comment.replace(/<[^<>]*>/g, ""));
    const isSection = !isSummary && !isStockHeading(heading.title) && heading.title !== "";
    if (isSection) {
      const section = { title: heading.title, anchor: heading.anchor, comment: mark };
      sections.push(section);
      [current, level] = [section, heading.level];
    } else if (heading.level <= level) current = own;
    current.comment += `\n\n${comment.slice(isSection ? heading.end : heading.start, headings[at + 1]?.start)}`;
  }
  return { own: own.comment, sections };
}
