import type { Address } from "../../model/address.ts";
import { type Page, sectionAt } from "../../model/page.ts";
import { inSlices } from "../../model/steps.ts";
import { readHtml, urlOf } from "../catalog/sites/reading.ts";
import { placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import { openAddress, readAhead } from "./pages.ts";

/** The part of a page that is about one line of it: a member or section, or for line 1 the whole page. */
export function excerptOf({ page, line }: { page: Page; line: number }): string[] {
  const { first, last } = sectionAt(page, line);
  return page.lines.slice(first - 1, last);
}

/** The start of an item's or member's docs. Of a long page, only that much is rendered before the answer. */
export async function previewOf(context: Context, address: Address): Promise<string[]> {
  if (address.site === "release") return excerptOf(await openAddress(context, address));
  const place = await placeOf(context, address);
  const found = await readHtml(context, place);
  const { renderOpening } = await import("../../render/page.ts");
  const options = { url: urlOf(found), siteUrl: found.site.url };
  const page = await inSlices(renderOpening(found.html, address.fragment, options));
  if (!page) return excerptOf(await openAddress(context, address));
  setImmediate(readAhead, context, place);
  if (!address.fragment) return page.lines;
  const line = page.anchors[address.fragment] ?? 1;
  return page.lines.slice(line - 1, page.headings.find((heading) => heading.line === line)?.last);
}
