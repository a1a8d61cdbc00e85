import { decodeHTML } from "entities/decode";
import { oneLine } from "../../model/text.ts";
import { LINK_START, linked, printableLinked, releaseInUrl } from "../rows/links.ts";
import { typeName } from "../rows/names.ts";

// The index needs a few short pieces of each page. Cutting them out of the text is many times faster than parsing.

const LONGEST_SUMMARY = 300;
const TYPE_LINK =
  /<a class=["'](struct|enum|union|trait|traitalias|type|foreigntype)["'] href=["']([^"'#]*)["']\s+title=["']\w+ ([^"'\s|]+)["']>([^<]+)<\/a>/g;
/** The module path that a list of implementors prints before the link of a type with a clashing name. */
const MODULES_OF_LINK = new RegExp(`(?<![\\w>])(?:[\\w\\u0080-\\uffff]+::)+(?=${LINK_START})`, "g");

/** Copies a slice of a string. Otherwise V8 keeps the whole page in memory for as long as the slice lives. */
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

/** A declaration on one line, with its links, such as `fn get<Q>(&self, key: &Q) -> Option<&V> where Q: Eq`. */
export function signatureText(html: string): string {
  const bare = html.replace(/<span class="notable-traits">.*?<\/code><\/span><\/span><\/span><\/span>|ⓘ/gs, "");
  const withLinks = bare.replace(TYPE_LINK, (_, word: string, href: string, path: string, name: string) =>
    linked(`${word}|${path}|${releaseInUrl(href)}`, typeName(name)),
  );
  const spaced = withoutTags(withLinks.replace(/<br>|<\/?div[^<>]*>|<span class="where[^<>]*>/g, " "));
  const line = printableLinked(spaced.replace(/\s\s+|[^\S ]/g, " ").trim());
  const text = line.includes(`::${LINK_START}`) ? line.replace(MODULES_OF_LINK, "") : line;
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

/** Prose on one line, without its footnote references. */
export function summaryText(html: string): string {
  const visible = html.replace(/<sup id="fnref.*?<\/sup>|<!--.*?-->|<(style|script)\b.*?<\/\1>/gs, "");
  return shortened(plainText(visible.replace(/<br\b[^<>]*>|<\/t[hd]>/g, " ")));
}

/** The path that rustdoc puts in the title of the first link. */
export function linkedPath(html: string): string {
  return detached(/ title=["'][a-z]+ ([^"' ]+)["']/.exec(html)?.[1] ?? "");
}
