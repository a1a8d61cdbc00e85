// Converts a doc comment's Markdown to the HTML that rustdoc would write for it.

import { Lexer, Marked, type MarkedToken, type Token, type Tokens } from "marked";
import { slugOf } from "../model/heading-id.ts";

/** A possible intra-doc link. Offsets are in the Markdown. */
export interface DocLink {
  destination: string;
  /** The range of the whole link. */
  from: number;
  to: number;
  /** The offset of the destination. For a reference link, that is in the link's definition. */
  at: number;
  /** A reference link with no definition. Unless it names an item, it is just text in brackets. */
  isUndefined: boolean;
}

const UNDEFINED = "\0";
const FOOTNOTE = /^\[\^([^\]\s]+)\]:[ \t]*(.*(?:\n(?!\[\^)(?:.*\S.*|(?=\n {4})))*)\n*/;
const RUST_ATTRIBUTE =
  /^(rust|should_panic|no_run|ignore(-.+)?|compile_fail|test_harness|standalone_crate|edition\d+|E\d{4})$/;

export function escapedHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function codeBlock({ text, lang = "" }: Tokens.Code): string {
  const words = lang
    .replace(/\{.*\}/, "")
    .split(/[\s,]+/)
    .filter(Boolean);
  const other = words.find((word) => !RUST_ATTRIBUTE.test(word));
  if (other && other === words[0] && !words.includes("rust"))
    return `<div class="example-wrap"><pre class="language-${escapedHtml(other)}"><code>${escapedHtml(text)}</code></pre></div>`;
  const lines = text.split("\n").map((line) => {
    const hidden = /^\s*#(?:[ \t](.*))?$/.exec(line);
    return hidden
      ? `<span class="boring">${escapedHtml(hidden[1] ?? "")}\n</span>`
      : `${escapedHtml(line.replace(/^(\s*)##/, "$1#"))}\n`;
  });
  const edition = /\bedition(\d+)/.exec(lang)?.[1];
  const tooltip = edition ? `<a class="tooltip" title="edition ${edition}"></a>` : "";
  const classes = words.filter((word) => /^(should_panic|ignore|compile_fail)$/.test(word)).join(" ");
  return `<div class="example-wrap ${classes}">${tooltip}<pre class="rust"><code>${lines.join("")}</code></pre></div>`;
}

const marked = new Marked({
  // rustdoc does not turn a bare URL into a link.
  tokenizer: { url: () => undefined },
  renderer: {
    code: codeBlock,
    heading({ tokens, depth }) {
      const text = this.parser.parseInline(tokens);
      const id = slugOf(text.replace(/<.*?>|&.*?;/g, ""));
      return `<h${Math.min(6, depth + 1)} id="${id}">${text}</h${Math.min(6, depth + 1)}>`;
    },
  },
  extensions: [
    {
      name: "footnote",
      level: "block",
      tokenizer(source) {
        const [raw, label, body = ""] = FOOTNOTE.exec(source) ?? [];
        return raw
          ? { type: "footnote", raw, label, tokens: this.lexer.blockTokens(body.replace(/^ {4}/gm, ""), []) }
          : undefined;
      },
      renderer: () => "",
    },
  ],
});

const labelKey = (label: string) => label.replace(/\s+/g, " ").toLowerCase();

/** Lexes all bracketed text as links, since only name resolution can tell which of it is a link. */
function lexed(markdown: string): Token[] {
  const blocks = new Lexer(marked.defaults);
  blocks.blockTokens(markdown, []);
  const lexer = new Lexer(marked.defaults);
  for (const [, label = ""] of markdown.matchAll(/\[([^[\]]{1,300})\]/g))
    if (label.trim() && !blocks.tokens.links[labelKey(label)])
      lexer.tokens.links[labelKey(label)] = { href: UNDEFINED };
  return lexer.lex(markdown);
}

export class DocComment {
  readonly links: DocLink[] = [];
  private readonly tokens: Token[];
  private readonly linkTokens: Tokens.Link[] = [];
  private readonly notes = new Map<string, Token[]>();

  constructor(private readonly markdown: string) {
    this.tokens = lexed(markdown);
    let cursor = 0;
    void marked.walkTokens(this.tokens, (each) => {
      if (each.type === "footnote") this.notes.set(String(each.label), each.tokens ?? []);
      const token = each as MarkedToken;
      if (!["link", "code", "codespan"].includes(token.type)) return;
      // Within a list or a quote, `raw` lacks each line's prefix, so search for its first and last lines separately.
      const lines = token.raw.trim().split("\n");
      const from = Math.max(cursor, markdown.indexOf(lines[0]?.trim() ?? "", cursor));
      const last = lines.at(-1)?.trim() ?? "";
      const to = Math.max(from, markdown.indexOf(last, from + Number(lines.length > 1))) + last.length;
      cursor = token.type === "link" ? from + 1 : to;
      if (token.type === "link") this.addLink(token, from, to);
    });
  }

  private addLink(token: Tokens.Link, from: number, to: number): void {
    const label = /\[([^[\]]+)\](?:\[\])?$/.exec(token.raw)?.[1];
    const isUndefined = token.href === UNDEFINED;
    const destination = isUndefined ? (label ?? "") : token.href;
    const definition = label && !isUndefined ? this.markdown.toLowerCase().indexOf(`[${label.toLowerCase()}]:`) : -1;
    const at =
      definition < 0
        ? this.markdown.lastIndexOf(destination, to - destination.length)
        : this.markdown.indexOf(destination, definition + `[${label}]:`.length);
    this.links.push({ destination, from, to, at: at < 0 || (definition < 0 && at < from) ? from : at, isUndefined });
    this.linkTokens.push(token);
  }

  /** `hrefOf` returns undefined for a broken link. Footnotes are numbered from `firstNote`. */
  html(hrefOf: (link: DocLink) => string | undefined, firstNote: number): { html: string; noteCount: number } {
    const labels: string[] = [];
    for (const [at, link] of this.links.entries()) {
      const label = link.isUndefined && link.destination.startsWith("^") ? link.destination.slice(1) : "";
      if (this.notes.has(label) && !labels.includes(label)) labels.push(label);
      const [token, href] = [this.linkTokens[at], hrefOf(link)];
      if (!token) continue;
      const number = firstNote + labels.indexOf(label);
      const isShortcut = link.isUndefined && token.raw.replace(/\[\]$/, "") === `[${token.text}]`;
      const shown = marked.Parser.parseInline(token.tokens, marked.defaults);
      const text = this.notes.has(label)
        ? `<sup id="fnref${number}"><a href="#fn${number}">${number}</a></sup>`
        : href
          ? `<a href="${escapedHtml(href)}">${isShortcut ? shown.replace(/^(<code>)?[a-z]+@/, "$1") : shown}</a>`
          : link.isUndefined
            ? `[${shown}]${isShortcut ? "" : `[${escapedHtml(link.destination)}]`}`
            : shown;
      Object.assign(token, { type: "html", text });
    }
    const notes = labels.map(
      (label, at) => `<li id="fn${firstNote + at}">${marked.parser(this.notes.get(label) ?? [])}</li>`,
    );
    const list = notes.length > 0 ? `<div class="footnotes"><hr><ol>${notes.join("")}</ol></div>` : "";
    return { html: marked.parser(this.tokens) + list, noteCount: notes.length };
  }
}
