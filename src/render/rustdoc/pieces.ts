// cheerio parses in one go, and a page may have megabytes. So the HTML is cut wherever a section, an impl or a member
// starts. Each piece can be read alone, which also lets one member be drawn before the others.

import { withQualifiers } from "./namesakes.ts";

const PIECE_START =
  /<(?:(?:section|div|span) id="(?:impl-|(?:ty)?method\.|variant\.|structfield\.|associated(?:type|constant)\.)|h3 id="variant\.|h2 id="[\w-]+" class="[\w -]*section-header">[^<])/g;
/** Syntax colours, `§` marks and link titles. They make up half of a page's nodes and add nothing, so we strip them. */
const DECORATION =
  /<span class="(?:kw|kw-2|self|macro|string|number|bool-val|comment|attr|lifetime|prelude-ty|prelude-val)">([^<]*)<\/span>|<a (?:href="#[^"<]*" class="anchor"|class="doc-anchor" href="#[^"<]*")>§<\/a>| title="(?:struct|enum|trait|type|fn) [\w:]+"(?=>)/g;
const LIST_SECTION = /^<h2 .*?<\/h2>(<(?:dl|ul) class="item-table[^"]*">)/;
const LIST_ROW = /<dt><a class="\w+" href=|<li><div class="item-name">/g;
/** Enough HTML to fill a screen. */
const PARTIAL_LENGTH = 12_000;
/** A longer piece, such as a vast module's list, is not worth waiting for just to fill the screen. */
const LONGEST_EXTRA = 60_000;

export interface Extent {
  from: number;
  to: number;
}

/** The range of a rustdoc page's main content. Undefined for any other kind of page. */
export function contentOf(html: string): Extent | undefined {
  const from = html.search(/<section id=["']main(-content)?["']/);
  if (from < 0) return undefined;
  const end = html.lastIndexOf("</main>");
  if (end > from) return { from, to: end };
  // Before rustdoc had a `main` element, the content ended where the search results would go.
  const length = html.slice(from).search(/<section id=["']search["']/);
  return { from, to: length < 0 ? html.length : from + length };
}

function nextStart(html: string, after: number, limit: number): number {
  PIECE_START.lastIndex = after + 1;
  return Math.min(PIECE_START.exec(html)?.index ?? limit, limit);
}

/** A module may list many thousands of items in one section, so such a list is cut into several. */
function* inShortLists(piece: string): Generator<string> {
  const list = piece.length > LONGEST_EXTRA ? LIST_SECTION.exec(piece.slice(0, 1000))?.[1] : undefined;
  let from = 0;
  while (list) {
    LIST_ROW.lastIndex = from + LONGEST_EXTRA;
    const to = LIST_ROW.exec(piece)?.index;
    if (to === undefined) break;
    yield (from > 0 ? list : "") + piece.slice(from, to);
    from = to;
  }
  yield from > 0 ? list + piece.slice(from) : piece;
}

export function* piecesOf(html: string, { from, to }: Extent, qualifiers: Map<string, string>): Generator<string> {
  for (let start = from, end = from; start < to; start = end) {
    end = nextStart(html, start, to);
    for (const piece of inShortLists(html.slice(start, end)))
      yield withQualifiers(piece, qualifiers).replace(DECORATION, "$1");
  }
}

/** Whether the piece at `at` is a trait impl's member. Its layout depends on the impl's other members. */
const isOfTraitImpl = (html: string, at: number) => /^<[^>]* class="[^"]*\btrait-impl\b/.test(html.slice(at, at + 400));
/** The first section that rendering may reorder, by grouping families of impls or by adding impls from a script. */
const REORDERED = /<h2 id="(?:trait-implementations|foreign-impls|implementors|(?:synthetic|blanket)-implement\w+)"/;

/** The range of the pieces that fill a screen, starting at `anchor`, or at the top if that is empty. */
export function partialExtentOf(html: string, content: Extent, anchor: string): Extent | undefined {
  const idAt = anchor ? html.indexOf(` id="${anchor}"`, content.from) : content.from;
  if (idAt < 0) return undefined;
  const tagAt = html.lastIndexOf("<", idAt);
  if (anchor && nextStart(html, tagAt - 1, content.to) !== tagAt) return undefined;
  const from = isOfTraitImpl(html, tagAt) ? html.lastIndexOf("<", html.lastIndexOf(' id="impl-', tagAt)) : tagAt;
  const reorderedAt = html.search(REORDERED);
  const limit = Math.min(tagAt + PARTIAL_LENGTH, reorderedAt < 0 ? Infinity : reorderedAt);
  if (anchor && tagAt >= limit && html.startsWith("<h2", tagAt)) return undefined;
  let to = nextStart(html, tagAt, content.to);
  for (let next = to; to < content.to; to = next) {
    next = nextStart(html, to, content.to);
    const isWanted = to < limit && next < to + LONGEST_EXTRA;
    if (!isWanted && !isOfTraitImpl(html, to)) break;
  }
  return from < content.from ? undefined : { from, to };
}
