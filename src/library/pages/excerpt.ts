import type { Address } from "../../model/address.ts";
import { splitFragment } from "../../model/fragment.ts";
import { type Page, sectionAt } from "../../model/page.ts";
import { IN_PACKAGE, type ReleaseAddress } from "../../model/release-page.ts";
import { inSlices } from "../../model/steps.ts";
import { printable } from "../../model/text.ts";
import { readHtml, urlOf } from "../catalog/sites/reading.ts";
import { placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import { type OpenedPage, openAddress, readAhead } from "./pages.ts";

/** The part of a page that is about one line of it: a member or section, or for line 1 the whole page. */
export function excerptOf({ page, line }: { page: Page; line: number }): string[] {
  const { first, last } = sectionAt(page, line);
  return page.lines.slice(first - 1, last);
}

/** How much of what leads up to a call is shown, and of what follows it in a file. */
const LINES = { before: 8, after: 60 };

/** A line of an example with some of those before it, and then the rest of its section. */
function aroundLine({ page, line }: OpenedPage): string[] {
  const example = page.examples.find(({ first, last }) => first < line && line < last);
  const from = example ? Math.max(example.first + 1, line - LINES.before) : line;
  const fence = example ? page.lines.slice(example.first - 1, example.first) : [];
  return [...fence, ...page.lines.slice(from - 1, sectionAt(page, line).last)];
}

async function linesOfCode(context: Context, { name, version, file, fragment }: ReleaseAddress): Promise<string[]> {
  const { findPackage } = await import("../catalog/packages/packages.ts");
  const code = (await findPackage(context, name, version)).package.files.read(file.slice(IN_PACKAGE.length)) ?? "";
  const at = (Number(fragment) || 1) - 1;
  return [
    "````rust",
    ...printable(code)
      .split("\n")
      .slice(Math.max(0, at - LINES.before), at + LINES.after),
    "````",
  ];
}

/** The start of an item's or member's docs. Of a long page, only that much is rendered before the answer. */
export async function previewOf(context: Context, address: Address): Promise<string[]> {
  if (address.site === "release" && /\.rs$/.test(address.file)) return linesOfCode(context, address);
  if (address.site === "release") return excerptOf(await openAddress(context, address));
  if (splitFragment(address.fragment).text) return aroundLine(await openAddress(context, address));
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
