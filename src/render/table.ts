import { displayWidth } from "../model/text.ts";
import type { InlineRenderer } from "./inline.ts";
import { Span } from "./span.ts";
import { childElements, type Element, findAll } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

/** Wider cells are not padded to, or one long cell would push its whole column off the screen. */
const WIDEST_ALIGNED = 60;

export function padded(span: Span, width: number): Span {
  return new Span().add(span).add(" ".repeat(Math.max(0, width - displayWidth(span.text))));
}

export function writeTable(table: Element, inline: InlineRenderer, out: PageWriter): void {
  for (const caption of findAll(table, (node) => node.tag === "caption")) out.paragraph(inline.prose(caption.children));
  const cellsByRow = findAll(table, (node) => node.tag === "tr").map(childElements);
  const rows = cellsByRow.map((cells) =>
    cells.map((cell) => inline.prose([cell]).replace(/\n/g, " ").replace(/\|/g, "\\|").trim()),
  );
  if (!cellsByRow[0]?.some((cell) => cell.tag === "th")) rows.unshift([]);
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 3, Math.min(WIDEST_ALIGNED, displayWidth(cell.text)));
    });
  }
  if (widths.length === 0) return;
  const rule = widths.map((width, column) => {
    const alignment = /text-align: ?(\w+)/.exec(cellsByRow[0]?.[column]?.attributes.style ?? "")?.[1];
    const ends = { left: alignment === "center" ? ":" : "-", right: alignment && alignment !== "left" ? ":" : "-" };
    return Span.of(ends.left + "-".repeat(width - 2) + ends.right);
  });
  rows.splice(1, 0, rule);
  out.gap();
  for (const row of rows) {
    const line = Span.of("|");
    for (const [column, width] of widths.entries())
      line
        .add(" ")
        .add(padded(row[column] ?? new Span(), width))
        .add(" |");
    out.line(line);
  }
  out.gap();
}
