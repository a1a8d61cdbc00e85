import { displayWidth } from "../model/text.ts";
import type { InlineRenderer } from "./inline.ts";
import { codeSpan, Span } from "./span.ts";
import { padded } from "./table.ts";
import { childElements, type Element, findAll, hasClass, type Node } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

/** A few very long names should not push every summary off the screen. */
const WIDEST_ALIGNED = 36;

const isName = (node: Element) => node.tag === "dt" || hasClass(node, "item-name") || hasClass(node, "item-left");
const isSummary = (node: Element) => node.tag === "dd" || hasClass(node, "desc") || hasClass(node, "item-right");

function cellsOf(list: Element): { name: Element; summary?: Element }[] {
  if (list.tag === "table") {
    const rows = findAll(list, (node) => node.tag === "tr").map(childElements);
    return rows.flatMap(([name, summary]) => (name ? [{ name, summary }] : []));
  }
  const cells = findAll(list, (node) => isName(node) || isSummary(node));
  return cells.flatMap((name, at) => {
    const next = cells[at + 1];
    return isName(name) ? [{ name, summary: next && isSummary(next) ? next : undefined }] : [];
  });
}

/** Writes a module's list of items as two aligned columns. */
export function writeItemList(list: Element, inline: InlineRenderer, out: PageWriter): void {
  const isBadge = (node: Node) => hasClass(node, "stab");
  const rows = cellsOf(list).map((cells) => {
    const name = inline.prose([{ ...cells.name, children: cells.name.children.filter((node) => !isBadge(node)) }]);
    const badges = findAll(cells.name, isBadge).map((badge) =>
      Span.of("(").add(inline.prose(badge.children).trim()).add(")"),
    );
    const summary = inline.prose(cells.summary ? [cells.summary] : []).replace(/\n/g, " ");
    // Underscores at both ends would read as emphasis.
    const shown = /^_.*_$/.test(name.text.trim()) ? codeSpan(name.trim()) : name.trim();
    return { name: shown, rest: Span.join([...badges, summary.trim()], " ") };
  });
  const widths = rows.map((row) => displayWidth(row.name.text)).filter((width) => width <= WIDEST_ALIGNED);
  const width = widths.reduce((a, b) => Math.max(a, b), 0);
  out.gap();
  for (const { name, rest } of rows) {
    out.line(Span.of("- ").add(rest.text ? padded(name, width).add("  ").add(rest) : name));
  }
  out.gap();
}
