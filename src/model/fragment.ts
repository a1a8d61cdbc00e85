// A fragment may go on with text to find after its anchor, as browsers read it: `method.push:~:text=v.push(1)`.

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
  // Of `before-,start,end,-after`, the start is enough to find the line.
  const parts = /(?:^|&)text=([^&]*)/.exec(directives ?? "")?.[1]?.split(",");
  const start = parts?.find((part) => !part.endsWith("-"));
  return { anchor, text: start ? decodeComponent(start) : undefined };
}

/** Markdown's marks and the widths of gaps are not part of what a reader sees. */
const seen = (text: string) => text.replace(/[`*\\\s]/g, "");

/** Where a fragment leads. Text that is not on the page leaves the reader at the anchor. */
export function placeOfFragment(page: Page, fragment: string): { anchor: string; line: number } {
  const { anchor: written, text } = splitFragment(fragment);
  const anchor = findAnchor(page, written) ?? "";
  const first = page.anchors[anchor] ?? 1;
  if (!text) return { anchor, line: first };
  const [wanted, lines] = [seen(text), page.lines.slice(first - 1).map(seen)];
  const end = page.definitions.find(({ line }) => line > first)?.line ?? Infinity;
  const whole = lines.indexOf(wanted);
  const at = whole >= 0 && first + whole < end ? whole : lines.findIndex((line) => line.includes(wanted));
  return { anchor, line: first + Math.max(0, at) };
}
