// What the name at a place on a page means.

import { parseUrl } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { itemOfFile } from "../../model/kind.ts";
import { type Example, type Page, runnableCode } from "../../model/page.ts";
import { placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import { resolveCursor } from "../resolve/cursor/cursor.ts";
import type { Resolution } from "../resolve/resolution.ts";

/** `row` counts from 0, and `column` is in bytes. */
interface PlaceInCode {
  lines: string[];
  row: number;
  column: number;
}

const PATH = /[\p{L}_][\p{L}\p{N}_]*(?:::[\p{L}_][\p{L}\p{N}_]*)*(?:!(?=[[({`]))?/gu;

/** Maps a position in an example to its whole program, whose hidden lines hold most of its imports. */
function placeInExample({ lines: shown }: Page, example: Example, line: number, column: number): PlaceInCode {
  const margin = shown[example.first - 1]?.indexOf("`") ?? 0;
  const visible = shown.slice(example.first, example.last - 1).map((text) => text.slice(margin));
  const at = line - example.first - 1;
  const own = visible[at]?.trim() ?? "";
  const program = runnableCode(example).split("\n");
  let row = -1;
  for (const each of visible.slice(0, at + 1)) {
    const found = program.findIndex((text, later) => later > row && text.trim() === each.trim());
    if (each.trim() !== "" && found >= 0) row = found;
  }
  const [lines, ownRow] = program[row]?.trim() === own ? [program, row] : [visible, at];
  // A quote or a list indents the line on the page, and `fn main` indents it in the program.
  const indentOf = (text = "") => Buffer.byteLength(text.slice(0, text.lastIndexOf(own)));
  return { lines, row: ownRow, column: Math.max(0, column - indentOf(shown[line - 1])) + indentOf(lines[ownRow]) };
}

/** The path at or after a column, up to the segment that the column is in. */
function pathAtColumn(text: string, column: number): { path: string; whole: string; isCode: boolean } | undefined {
  const offset = Buffer.from(text).toString("utf8", 0, column).length;
  const match = [...text.matchAll(PATH)].find(({ 0: found, index }) => index + found.length > offset);
  if (!match) return undefined;
  const end = match[0].indexOf("::", Math.max(1, offset - match.index));
  const isCode = text.slice(0, match.index).split(/`+/).length % 2 === 0;
  return { path: end < 0 ? match[0] : match[0].slice(0, end), whole: match[0], isCode };
}

/** The anchor of the member called `name`, if there is exactly one. Inherent members win over those of trait impls. */
function memberNamed({ headings, definitions }: Page, name: string): string | undefined {
  const lines = new Set(headings.filter((heading) => heading.name === name).map(({ line }) => line));
  const all = definitions.filter(({ line }) => lines.has(line));
  const own = all.filter(({ trait }) => !trait);
  const meant = own.length > 0 ? own : all;
  return meant.length === 1 ? meant[0]?.anchor : undefined;
}

/** The URL of the page's links with this text, if they all have the same one. */
function linkNamed({ lines, links }: Page, name: string): string | undefined {
  const textOf = ({ line, start, end }: Page["links"][number]) =>
    end - start > 4 * name.length + 4 ? "" : Buffer.from(lines[line - 1] ?? "").toString("utf8", start, end);
  const urls = new Set(links.filter((link) => textOf(link).replace(/`|\(\)/g, "") === name).map(({ url }) => url));
  return urls.size === 1 ? [...urls][0] : undefined;
}

async function resolveAsExample(context: Context, { address }: OpenedPage, place: PlaceInCode): Promise<Resolution> {
  if (address.site === "release")
    return resolveCursor(context, { ...place, example: { source: `${address.name}@${address.version}` } });
  if (address.site === "diagnostic" || address.site === "preview")
    return resolveCursor(context, { ...place, example: { source: "std" } });
  const { file } = await placeOf(context, address);
  const item = itemOfFile(file);
  const folder = address.file.slice(0, -file.length) || "/";
  const source =
    address.site === "crate" ? `${address.name}@${address.version}` : address.site === "folder" ? folder : "std";
  const isItem = item && (address.site !== "toolchain" || /^(std|core|alloc|proc_macro|test)\//.test(file));
  const home = isItem ? item.path.split("::").slice(0, item.kind === "mod" ? undefined : -1) : undefined;
  return resolveCursor(context, { ...place, example: { source, home } });
}

function isInCodeBlock({ lines }: Page, line: number): boolean {
  return lines.slice(0, line - 1).findLast((text) => text.startsWith("```")) === "```rust";
}

/** The anchor of the member that a path names: this line's own heading, `Self::len`, or in prose a bare `len`. */
function anchorOfMember(page: Page, line: number, path: string, isInSignature: boolean): string | undefined {
  if (page.headings.some((heading) => heading.line === line && heading.name === path))
    return page.definitions.find((definition) => definition.line === line)?.anchor;
  const [first = "", member] = path.split("::");
  if (member === undefined) return isInSignature ? undefined : memberNamed(page, first);
  return first === "Self" || first === page.title.split(/::| /).at(-1) ? memberNamed(page, member) : undefined;
}

/** Resolves the name at a column. In an example, Rust's scoping applies. Elsewhere the page's members and links win. */
export async function resolveOnPage(context: Context, opened: OpenedPage, column: number): Promise<Resolution> {
  const { address, page, line } = opened;
  const example = page.examples.find(({ first, last }) => first < line && line < last);
  if (example) return resolveAsExample(context, opened, placeInExample(page, example, line, column));

  const text = page.lines[line - 1] ?? "";
  const found = text.startsWith("```") ? undefined : pathAtColumn(text, column);
  if (!found) throw new DocsError("nothing", { cause: "there is no name under the cursor" });
  const { path, whole } = found;
  const isDeclared = isInCodeBlock(page, line);
  const isInSignature = page.headings.some((heading) => heading.line === line && heading.kind !== "prose");
  const miss = new DocsError("missing", {
    subject: path,
    cause: '"{subject}" is not the name of an item here',
    advice: `try :RustDocs search ${path}`,
  });
  // An ordinary word in a sentence, such as "first" or "for", is not the member or keyword of that name.
  if (!found.isCode && !isDeclared && !/[A-Z_:\d]/.test(whole)) throw miss;
  const anchor = path === "Self" ? "" : anchorOfMember(page, line, path, isInSignature);
  if (anchor !== undefined) return { type: "address", address: { ...address, fragment: anchor } };
  const linked = parseUrl(linkNamed(page, path) ?? "", context.library.settings);
  if (linked) return { type: "address", address: linked };

  const statement = whole.endsWith("!") ? `${whole}();` : `${whole};`;
  const place = { lines: [statement], row: 0, column: Buffer.byteLength(path.slice(0, path.lastIndexOf(":") + 1)) };
  const resolution = await resolveAsExample(context, opened, place);
  // Search for an unresolved name only if the prose marks it as code. In a signature, it is a parameter.
  if (resolution.type === "search" && (!found.isCode || isInSignature)) throw miss;
  return resolution;
}
