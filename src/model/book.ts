// An mdBook's table of contents.

import { decodeHTML } from "entities/decode";
import { linkedFile } from "./address.ts";
import { oneLine } from "./text.ts";

export interface Chapter {
  /** Such as `4.1.`. Empty for an unnumbered chapter. */
  number: string;
  title: string;
  /** Relative to the site's root. Absent for the title of a part, which has no page. */
  file?: string;
  /** 0 at the top level. */
  depth: number;
}

/** Newer releases of mdBook put the table of contents in this file. Older ones repeat it on every page. */
export const CONTENTS_FILE = "toc.html";

const TOKEN = /<\/?ol\b|<a href="([^"#]+\.html)"[^>]*>(.*?)<\/a>|<li class="part-title">(.*?)<\/li>/gs;

/** Reads the table of contents. `html` must be a file directly in the folder `book`, since its links are relative. */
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
