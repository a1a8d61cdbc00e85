import type { Address } from "../../model/address.ts";
import { splitFragment } from "../../model/fragment.ts";
import { emptyPage, type Page, sectionAt } from "../../model/page.ts";
import { IN_PACKAGE, type ReleaseAddress } from "../../model/release-page.ts";
import { inSlices } from "../../model/steps.ts";
import { oneLine, printable } from "../../model/text.ts";
import { readHtml, urlOf } from "../catalog/sites/reading.ts";
import { placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import { type OpenedPage, openAddress, readAhead } from "./pages.ts";

/** The lines of the member or section that contains `line`. For line 1, the whole page. */
export function excerptOf({ page, line }: { page: Page; line: number }): string[] {
  const { first, last } = sectionAt(page, line);
  return page.lines.slice(first - 1, last);
}

/** How many lines to show before a call, and in a source file how many after it. */
const LINES = { before: 8, after: 60 };

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** The line numbers to show for a line of an example: a few lines before it, and the rest of its section. */
function aroundLine({ page, line }: OpenedPage): number[] {
  const example = page.examples.find(({ first, last }) => first < line && line < last);
  const from = example ? Math.max(example.first + 1, line - LINES.before) : line;
  return [...(example ? [example.first] : []), ...range(from, sectionAt(page, line).last)];
}

async function pageOfCode(context: Context, { name, version, file, fragment }: ReleaseAddress): Promise<Page> {
  const { findPackage } = await import("../catalog/packages/packages.ts");
  const code = (await findPackage(context, name, version)).package.files.read(file.slice(IN_PACKAGE.length)) ?? "";
  const at = (Number(fragment) || 1) - 1;
  const lines = printable(code)
    .split("\n")
    .slice(Math.max(0, at - LINES.before), at + LINES.after);
  return { ...emptyPage(""), lines: ["````rust", ...lines, "````"] };
}

/** A copy of the page with only the lines in `kept`, and their links, headings and notes. */
function withOnly(page: Page, kept: number[]): Page {
  const places = new Map(kept.map((line, at) => [line, at + 1]));
  const within = <T extends { line: number }>(list: T[]) =>
    list.flatMap((each) => (places.has(each.line) ? { ...each, line: places.get(each.line) ?? 0 } : []));
  const { links, headings, notes, definitions } = page;
  const lines = kept.map((line) => page.lines[line - 1] ?? "");
  const anchors = Object.fromEntries(Object.entries(page.anchors).map(([id, line]) => [id, places.get(line) ?? 0]));
  return {
    ...emptyPage(page.url),
    lines,
    anchors,
    links: within(links),
    headings: within(headings),
    notes: within(notes),
    definitions: within(definitions),
  };
}

/** The start of an item's or member's docs, under `title` if there is one. */
export async function previewOf(context: Context, address: Address, title?: string): Promise<Page> {
  const part = await partAt(context, address);
  if (!title) return part;
  const { withLateLines } = await import("../../render/insertion.ts");
  const heading = { line: 1, last: 1, level: 1, kind: "section" as const, text: title };
  const moved = withLateLines(part, { ...emptyPage(""), lines: [""] });
  return {
    ...moved,
    lines: moved.lines.with(0, `# ${oneLine(title)}`),
    headings: [heading, ...moved.headings],
    lateLines: undefined,
  };
}

/** The part of a page at an address. For a long page, only that part is rendered before returning. */
async function partAt(context: Context, address: Address): Promise<Page> {
  if (address.site === "release" && /\.rs$/.test(address.file)) return pageOfCode(context, address);
  const hasText = splitFragment(address.fragment).text !== undefined;
  if (address.site !== "release" && address.site !== "diagnostic" && !hasText) {
    const place = await placeOf(context, address);
    const found = await readHtml(context, place);
    const { renderPartial } = await import("../../render/page.ts");
    const options = { url: urlOf(found), siteUrl: found.site.url };
    const page = await inSlices(renderPartial(found.html, address.fragment, options));
    if (page) setImmediate(readAhead, context, place);
    const line = page?.anchors[address.fragment] ?? 1;
    const last = address.fragment ? page?.headings.find((heading) => heading.line === line)?.last : undefined;
    if (page) return withOnly(page, range(line, last ?? page.lines.length));
  }
  const opened = await openAddress(context, address);
  const { first, last } = sectionAt(opened.page, opened.line);
  return withOnly(opened.page, hasText ? aroundLine(opened) : range(first, last));
}
