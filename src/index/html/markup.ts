import { decodeHTML } from "entities/decode";
import { oneLine } from "../../model/text.ts";
import { TYPE_KEYWORDS } from "../names.ts";

// The index needs a few short pieces of each page. Cutting them out of the text is many times faster than parsing.

const LONGEST_SUMMARY = 300;
const KEYWORD_LINK = new RegExp(`::(${[...TYPE_KEYWORDS].join("|")})">\\1</a>`, "g");

/** V8 keeps a whole page alive for the sake of one slice of it, unless the slice is copied. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

export function withoutTags(html: string): string {
  const text = html.replace(/<[^<>]*>/g, "");
  return text.includes("&") ? decodeHTML(text) : text;
}

export function plainText(html: string): string {
  return detached(oneLine(withoutTags(html)));
}

export function shortened(summary: string): string {
  return summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY).toWellFormed().trimEnd()}…` : summary;
}

/** The text between the end of the tag at `from` and the next `closing`. */
export function contentAt(html: string, from: number, closing: string): string {
  const start = html.indexOf(">", from) + 1;
  const end = html.indexOf(closing, start);
  return html.slice(start, end < 0 ? undefined : end);
}

/** A declaration on one line, as `fn get<Q>(&self, key: &Q) -> Option<&V> where Q: Eq`. */
export function signatureText(html: string): string {
  const bare = html.replace(/<span class="notable-traits">.*?<\/code><\/span><\/span><\/span><\/span>|ⓘ/gs, "");
  const named = bare.replace(KEYWORD_LINK, '::$1">r#$1</a>');
  const text = oneLine(withoutTags(named.replace(/<br>|<\/?div[^<>]*>|<span class="where[^<>]*>/g, " ")));
  return detached(
    text
      .replace(/^(#\[.*?\] ?)+(?=[^#])/, "")
      .replace(/\( /g, "(")
      .replace(/,? \)/g, ")")
      .replace(/[,;\s]+$/, ""),
  );
}

/** The first paragraph or heading of the first doc comment in `html`. */
export function summaryIn(html: string, decode = (piece: string) => piece): string {
  const start = /<div class=["']docblock["']>\s*/.exec(html);
  if (!start) return "";
  const rest = html.slice(start.index + start[0].length);
  if (/^<(div class="example-wrap|pre)/.test(rest)) return "";
  const end = rest.search(/<\/(p|h\d|div|li|tr)>/);
  return summaryText(decode(rest.slice(0, end < 0 ? 2000 : end)).replace("§", ""));
}

/** Prose on one line, without the marks of its footnotes. */
export function summaryText(html: string): string {
  const visible = html.replace(/<sup id="fnref.*?<\/sup>|<!--.*?-->|<(style|script)\b.*?<\/\1>/gs, "");
  return shortened(plainText(visible.replace(/<br\b[^<>]*>|<\/t[hd]>/g, " ")));
}

/** The path that rustdoc puts in the title of the link with this text, or of the first link. */
export function linkedPath(html: string, name?: string): string {
  for (const [, path = ""] of html.matchAll(/ title=["'][a-z]+ ([^"' ]+)["']/g)) {
    if (name === undefined || path.endsWith(`::${name}`)) return detached(path);
  }
  return "";
}
