import TurndownService from "turndown";
import type { Steps } from "../../model/steps.ts";
import { blockMarkAt, escapeText } from "../escape.ts";
import {
  BLOCK_ESCAPE,
  BORDER,
  CELL,
  CODE,
  CODE_END,
  END,
  EXAMPLE,
  HEADING,
  LINK,
  LINK_END,
  ROW,
  withBackticks,
  withBlockEscapes,
  withoutMarks,
  withSpaces,
} from "./marks.ts";
import type { Prose } from "./reduce.ts";
import { layOutTable } from "./table.ts";

/** Each call of turndown sets up a whole document, so short texts are batched up to this length. */
const CALL_LENGTH = 6000;

/** The parts of turndown's nodes that the rules use. */
interface DomNode {
  nodeName: string;
  textContent: string;
  nextSibling: DomNode | null;
  parentNode: DomNode | null;
  getAttribute(name: string): string | null;
}

const block = (markdown: string) => `\n\n${markdown}\n\n`;
/** Wraps each line of `content` separately, since Markdown's delimiters must touch the words. */
const around = (before: string, after: string, content: string) =>
  content.replace(/\S(?:[^\n]*\S)?/g, (words) => before + words + after);

const RULES: Record<string, (content: string, node: DomNode) => string> = {
  "h1 h2 h3 h4 h5 h6": (content, node) =>
    block(`${HEADING}${node.nodeName[1]}${END}${content.replace(/(?<! ) *\n\s*/g, " ")}`),
  table: (content, node) => block(layOutTable(content, node.getAttribute("title") ?? "")),
  tbody: (content) => content,
  tr: (content) => ROW + content,
  td: (content) => CELL + content,
  var: (_, node) => node.textContent,
  del: (content) => around("~~", "~~", content),
  em: (content) => around("*", "*", content),
  b: (content) => around("**", "**", content),
  li(content, node) {
    const marker = node.getAttribute("title") ?? "- ";
    const indent = " ".repeat(marker.startsWith("[") ? 4 : marker.length);
    const end = !node.nextSibling ? "" : content.endsWith("\n") ? "\n\n" : "\n";
    return marker + content.trim().replaceAll("\n", `\n${indent}`) + end;
  },
  a: (content, node) => around(`${LINK}${node.getAttribute("href")}${END}`, LINK_END, content),
  code: (content) => content && CODE + content + CODE_END,
  p: block,
};

const service = new TurndownService({ hr: "---" });
for (const [tags, replacement] of Object.entries(RULES)) {
  const names = new Set(tags.toUpperCase().split(" "));
  service.addRule(tags, { filter: (node: DomNode) => names.has(node.nodeName), replacement });
}
service.escape = (text) => {
  const escaped = escapeText(text);
  const at = blockMarkAt(withoutMarks(escaped.slice(0, 80)));
  return at < 0 ? escaped : escaped.slice(0, at) + BLOCK_ESCAPE + escaped.slice(at);
};

/** Fills in the `markdown` of each text. A block that the page repeats, such as "Examples", is converted once. */
export function* convert(texts: Prose[]): Steps {
  const converted = new Map<string, string>();
  let batch: string[] = [];
  let length = 0;
  const flush = () => {
    const markdown = service.turndown(batch.join(BORDER));
    const parts = withSpaces(withBlockEscapes(withBackticks(markdown))).split(BORDER);
    for (const [at, html] of batch.entries()) converted.set(html, parts[at]?.trim() ?? "");
    [batch, length] = [[], 0];
  };
  for (const html of new Set(texts.flatMap((prose) => prose.html))) {
    if (html.startsWith(EXAMPLE)) continue;
    batch.push(html);
    length += html.length;
    if (length < CALL_LENGTH) continue;
    flush();
    yield;
  }
  flush();
  for (const prose of texts) prose.markdown = prose.html.map((html) => converted.get(html) ?? html).join("\n\n");
}
