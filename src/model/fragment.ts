// Text fragments, as in browsers: an anchor followed by text to find, such as `method.push:~:text=v.push(1)`.

import { decodeComponent, findAnchor, type Page } from "./page.ts";

const DIRECTIVE = ":~:text=";

export function textFragment(anchor: string, text: string): string {
  return anchor + DIRECTIVE + encodeURIComponent(text.toWellFormed()).replaceAll("-", "%2D");
}

export function withTextFragment(url: string, text: string): string {
  return textFragment(url.includes("#") ? url : `${url}#`, text);
}

export function splitFragment(fragment: string): { anchor: string; text?: string } {
  const [anchor = "", directives] = fragment.split(":~:");
  // The syntax is `before-,start,end,-after`. `start` alone is enough to find the line.
  const parts = /(?:^|&)text=([^&]*)/.exec(directives ?? "")?.[1]?.split(",");
  const start = parts?.find((part) => !part.endsWith("-"));
  return { anchor, text: start ? decodeComponent(start) : undefined };
}

/** Drops Markdown's markup and all whitespace, so that neither affects a match. */
const withoutMarkup = (text: string) => text.replace(/[`*\\\s]/g, "");

/** The anchor and line that a fragment points to. If its text is not on the page, the line is the anchor's. */
export function placeOfFragment(page: Page, fragment: string): { anchor: string; line: number } {
  const { anchor: written, text } = splitFragment(fragment);
  const anchor = findAnchor(page, written) ?? "";
  const first = page.anchors[anchor] ?? 1;
  if (!text) return { anchor, line: first };
  const [wanted, lines] = [withoutMarkup(text), page.lines.slice(first - 1).map(withoutMarkup)];
  const end = page.definitions.find(({ line }) => line > first)?.line ?? Infinity;
  const whole = lines.indexOf(wanted);
  const at = whole >= 0 && first + whole < end ? whole : lines.findIndex((line) => line.includes(wanted));
  return { anchor, line: first + Math.max(0, at) };
}
