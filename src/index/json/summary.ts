import { decodeHTML } from "entities/decode";
import { Lexer, type Links, type MarkedToken, type Token } from "marked";
import { oneLine } from "../../model/text.ts";
import { shortened, summaryText, withoutTags } from "../html/markup.ts";
import { withSmartPunctuation } from "./smart-punctuation.ts";

/** How much of a doc comment is read for its first block. */
const OPENING = 3000;
/** Most summaries hold only words, code spans and links to items. A line like that needs no Markdown lexer. */
const SIMPLE_LINE = /^(?=[A-Za-z[]|`[^`])(?:[^`[\]*_<&\\~|\n]|(?<=\w)_(?=\w)|`[^`\n]+`(?!`)|\[`[\w:]+`\](?![[(:]))*$/;

/** Collects the text to show, and a copy of it with the code blanked out. */
class Words {
  text = "";
  prose = "";

  add(text: string, isLiteral = false): void {
    this.text += text;
    this.prose += isLiteral ? "`".repeat(text.length) : text;
  }

  get summary(): string {
    return shortened(oneLine(withSmartPunctuation(this.text, this.prose)));
  }
}

const labelKey = (label: string) => label.replace(/\s+/g, " ").toLowerCase();

/** The link labels that rustdoc resolved to items, and those that the comment itself defines. */
function labelsOf(docs: string, links: Record<string, unknown>): string[] {
  const defined = [...docs.matchAll(/^[ >]*\[([^\]\n]+)\]:/gm)].map(([, label = ""]) => label);
  return [...Object.keys(links), ...defined].map(labelKey);
}

function simpleSummary(paragraph: string, links: Record<string, unknown>): string | undefined {
  if (!paragraph.split("\n").every((line) => SIMPLE_LINE.test(line))) return undefined;
  const words = new Words();
  for (const [piece, linked, code] of paragraph.matchAll(/\[`([^`]+)`\]|`([^`]+)`|[^`[]+/g)) {
    if (linked && !Object.hasOwn(links, `\`${linked}\``)) return undefined;
    if (code?.startsWith(" ")) return undefined;
    words.add(linked ?? code ?? piece, (linked ?? code) !== undefined);
  }
  return words.summary;
}

function addInline(words: Words, tokens: Token[]): void {
  for (const token of tokens as MarkedToken[]) {
    if (token.type === "codespan" || token.type === "escape") words.add(token.text, true);
    else if (token.type === "br" || (token.type === "html" && /^<br\b/i.test(token.raw))) words.add(" ");
    else if (token.type === "text") words.add(decodeHTML(token.raw));
    else if (token.type === "link") {
      const isShortcut = token.raw === `[${token.text}]` || token.raw === `[${token.text}][]`;
      const disambiguated = isShortcut ? /^(`?)[a-z]+@(.*)\1$/.exec(token.text)?.[2] : undefined;
      if (isShortcut && token.text.startsWith("^")) continue;
      if (disambiguated || !token.raw.startsWith("[")) words.add(disambiguated ?? token.text, true);
      else addInline(words, token.tokens);
    } else if (token.type === "em" || token.type === "strong" || token.type === "del") addInline(words, token.tokens);
  }
}

/**
 * The Markdown of the first paragraph, heading, list item or table row. A code block gives none, and HTML stays as it
 * is.
 */
function firstBlock(tokens: Token[]): { markdown: string } | { html: string } | undefined {
  for (const token of tokens as MarkedToken[]) {
    if (token.type === "code") return { markdown: "" };
    if (token.type === "blockquote") return firstBlock(token.tokens);
    if (token.type === "list") return firstBlock(token.items[0]?.tokens ?? []);
    if (token.type === "table") return { markdown: token.header.map(({ text }) => text).join(" ") };
    if (token.type === "paragraph" || token.type === "heading" || token.type === "text")
      return { markdown: token.text };
    const html = token.type === "html" ? token.raw.replace(/<!--.*?-->|<(style|script)\b.*?<\/\1>/gs, "") : "";
    if (withoutTags(html).trim()) return { html };
  }
  return undefined;
}

/** The first block of a doc comment's Markdown, as the text that rustdoc's page shows for it. */
export function summaryOfMarkdown(docs: string, links: Record<string, unknown>): string {
  const opening = docs.slice(0, OPENING).replace(/^\s*\n/, "");
  const paragraph = opening.split(/\n\s*\n/, 1)[0]?.trimEnd() ?? "";
  const simple = simpleSummary(paragraph, links);
  if (simple !== undefined) return simple;
  const lexer = new Lexer();
  const withoutNotes = (text: string) => text.replace(/^\[\^[^\]\n]+\]:.*(\n.+)*/gm, "");
  const block =
    firstBlock(lexer.blockTokens(withoutNotes(paragraph), [])) ??
    firstBlock(lexer.blockTokens(withoutNotes(opening), []));
  if (!block) return "";
  if ("html" in block) return summaryText(block.html.split(/<\/(?:p|h\d|div|li|tr)>/, 1)[0] ?? "");
  const known: Links = lexer.tokens.links;
  if (block.markdown.includes("["))
    for (const label of labelsOf(docs, links)) known[label] ??= { href: "#", title: null };
  const words = new Words();
  addInline(words, lexer.inlineTokens(block.markdown));
  return words.summary;
}

interface Docs {
  summary: string;
  comment: string;
}

const STARTS_BLOCK = /^\s*(?:#{1,6} |```|~~~|[-*+] |>|<(?:div|p|h\d|table|details)\b)|^[ \t]*\n/;

/** rustdoc puts each `pub use`'s doc comment directly above the item's own, so the two may form one paragraph. */
export function joinedDocs(all: Docs[]): Docs {
  const parts = all.filter(({ comment }) => comment);
  const [{ summary, comment } = { summary: "", comment: "" }, ...rest] = parts;
  if (rest.length === 0) return { summary, comment };
  const isOneParagraph = (text: string) => !text.split(/(?<=\n)/).some((line) => STARTS_BLOCK.test(line));
  const end = rest.findIndex(
    (next, at) => !isOneParagraph(parts[at]?.comment ?? "") || STARTS_BLOCK.test(next.comment),
  );
  return {
    summary: shortened(
      parts
        .slice(0, end < 0 ? undefined : end + 1)
        .map((part) => part.summary)
        .join(" "),
    ),
    comment: parts.map((part) => part.comment).join("\n"),
  };
}
