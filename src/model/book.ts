// An mdBook's table of contents.

import { decodeHTML } from "entities/decode";
import { linkedFile } from "./address.ts";
import { oneLine } from "./text.ts";

export interface Chapter {
  /** As `4.1.`, where it has one. */
  number: string;
  title: string;
  /** From the root of the site. The title of a part has none. */
  file?: string;
  /** From 0. */
  depth: number;
}

/** Newer releases of mdBook have the table in this file, and older ones on every page. */
export const CONTENTS_FILE = "toc.html";

const TOKEN = /<\/?ol\b|<a href="([^"#]+\.html)"[^>]*>(.*?)<\/a>|<li class="part-title">(.*?)<\/li>/gs;

/** `html` is of a file in the book's own folder. */
export function chaptersIn(html: string, book: string): Chapter[] {
  const start = html.indexOf('<ol class="chapter">');
  const chapters: Chapter[] = [];
  let depth = -1;
  for (const [token, href, label, part] of html.slice(start < 0 ? html.length : start).matchAll(TOKEN)) {
    if (token.endsWith("ol")) depth += token === "<ol" ? 1 : -1;
    if (depth < 0) break;
    const text = oneLine(decodeHTML((label ?? part ?? "").replace(/<[^>]*>/g, "")));
    const number = label?.startsWith("<strong") ? (/^[\d.]+/.exec(text)?.[0] ?? "") : "";
    const file = href && linkedFile(`${book}/index.html`, href);
    if (text && (file || part))
      chapters.push({ number, title: text.slice(number.length).trim(), file: file || undefined, depth });
  }
  return chapters;
}

export function numbered({ number, title }: Pick<Chapter, "number" | "title">): string {
  return number ? `${number} ${title}` : title;
}
