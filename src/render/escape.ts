/** Only what Markdown would really take for markup, since every backslash is in a reader's way. */
const MARKUP =
  /`|\\(?![\p{L}\p{N} ])|(?<! )\*|\*(?! )|(?<! )_(?!_{0,8}[\p{L}\p{N}])|~(?=~|\S[^~]{0,200}~)|(?<=~)~|<(?=[a-zA-Z/!?])|&(?=#?\w{1,32};)|\[(?=\^|[^[\]]{0,200}\][(:])|\](?=[(:])/gu;

/** Makes text stay literal within a line of Markdown. */
export function escapeText(text: string): string {
  return /[`\\*_~<&[\]]/.test(text) ? text.replace(MARKUP, "\\$&") : text;
}

/** Where a backslash must go if the text starts a line, lest it become a heading, quote, rule or list; else -1. */
export function blockMarkAt(text: string): number {
  if (/^(#{1,6}(\s|$)|>|[-+*](\s|$)|[-=_][-=_ ]*$|\|)/.test(text)) return 0;
  return /^\d{1,9}(?=[.)](\s|$))/.exec(text)?.[0].length ?? -1;
}

/** The words of a line of Markdown, without its marks. */
export function plainText(markdown: string): string {
  return markdown.replace(/(`+) ?(.+?) ?\1(?!`)|\\([!-/:-@[-`{-~])|\*+(?! )|(?<! )\*+/g, "$2$3");
}
