import type { Address } from "../../model/address.ts";
import { type Page, sectionAt } from "../../model/page.ts";
import { readHtml, urlOf } from "../catalog/reading.ts";
import { placeOf } from "../catalog/sites.ts";
import type { Context } from "../context.ts";
import { openAddress, readAhead } from "./pages.ts";

/** More HTML than a preview has room for, and little enough to render between two keystrokes. */
const PREVIEW_HTML_LENGTH = 40_000;

/** The part of a page that is about one line of it: a member or section, or for line 1 the whole page. */
export function excerptOf({ page, line }: { page: Page; line: number }): string[] {
  const { first, last } = sectionAt(page, line);
  return page.lines.slice(first - 1, last);
}

/** The start of an item's or member's docs. Of a long page, only that much is rendered before the answer. */
export async function previewOf(context: Context, address: Address): Promise<string[]> {
  const place = await placeOf(context, address);
  const found = await readHtml(context, place);
  const { html, site } = found;
  const idAt = html.indexOf(` id="${address.fragment || "main-content"}"`);
  if (idAt < 0 || !html.includes('id="main-content"')) return excerptOf(await openAddress(context, address));
  const start = html.lastIndexOf("<", idAt);
  const end = html.indexOf("\n", start + PREVIEW_HTML_LENGTH);
  const part = html.slice(
    start,
    end < 0 || end > start + 2 * PREVIEW_HTML_LENGTH ? start + 2 * PREVIEW_HTML_LENGTH : end,
  );
  const { renderPage } = await import("../../render/page.ts");
  const page = renderPage(address.fragment ? `<section id="main-content">${part}` : part, {
    url: urlOf(found),
    siteUrl: site.url,
  });
  const next = address.fragment
    ? page.headings.find(({ line, level }) => line > 1 && level <= (page.headings[0]?.level ?? 0))
    : undefined;
  setImmediate(readAhead, context, place);
  return page.lines.slice(0, next && next.line - 2);
}
