/** Matches only what Markdown would really treat as markup, since the reader sees every backslash that we add. */
const MARKUP =
  /`|\\(?![\p{L}\p{N} ])|(?<! )\*|\*(?! )|(?<! )_(?!_{0,8}[\p{L}\p{N}])|~(?=~|\S[^~]{0,200}~)|(?<=~)~|<(?=[a-zA-Z/!?])|&(?=#?\w{1,32};)|\[(?=\^|[^[\]]{0,200}\][(:])|\](?=[(:])/gu;

/** Escapes text so that Markdown shows it literally within a line. */
export function escapeText(text: string): string {
  return /[`\\*_~<&[\]]/.test(text) ? text.replace(MARKUP, "\\$&") : text;
}

/**
 * Where to put a backslash so that text at the start of a line is not a heading, quote, rule or list. -1 if nowhere.
 */
export function blockMarkAt(text: string): number {
  if (/^(#{1,6}(\s|$)|>|[-+*](\s|$)|[-=_][-=_ ]*$|\|)/.test(text)) return 0;
  return /^\d{1,9}(?=[.)](\s|$))/.exec(text)?.[0].length ?? -1;
}

/** The text of a line of Markdown, without its markup. */
export function plainText(markdown: string): string {
  return markdown.replace(/(`+) ?(.+?) ?\1(?!`)|\\([!-/:-@[-`{-~])|\*+(?! )|(?<! )\*+/g, "$2$3");
}
