import { type Element, isElement, isHidden, type Node } from "../tree.ts";
import { FROM_ABOVE, FROM_LEFT } from "./marks.ts";

/** A table with each cell in the column that a browser gives it. Any other position holds a span mark or "". */
export interface Grid {
  rows: (Element | string)[][];
  headRows: number;
  alignments: string[];
  /** The caption, and anything else in the table that is outside a cell. */
  strays: Node[];
}

/**
 * `colspan` and `rowspan` may cover this many positions per real cell, so that a few bytes cannot make a vast table.
 */
const PLACES_PER_CELL = 50;

function collectRows(parent: Element, rows: Element[][], strays: Node[]): void {
  for (const node of parent.children) {
    if (!isElement(node)) strays.push(node);
    else if (isHidden(node)) continue;
    else if (node.name === "td" || node.name === "th")
      rows[Math.max(0, rows.length - 1)]?.push(node) ?? rows.push([node]);
    else if (/^(tr|thead|tbody|tfoot)$/.test(node.name)) {
      if (node.name === "tr") rows.push([]);
      collectRows(node, rows, strays);
    } else strays.push(node);
  }
}

export function gridOf(table: Element): Grid {
  const cellsByRow: Element[][] = [];
  const strays: Node[] = [];
  collectRows(table, cellsByRow, strays);
  const rows: Grid["rows"] = cellsByRow.map(() => []);
  let placesLeft = PLACES_PER_CELL * cellsByRow.flat().length;
  for (const [top, cells] of cellsByRow.entries()) {
    let left = 0;
    for (const cell of cells) {
      while (rows[top]?.[left] !== undefined) left++;
      const { colspan = "", rowspan = "" } = cell.attribs;
      let width = Math.max(1, Number.parseInt(colspan, 10) || 1);
      let height = Math.min(
        rows.length - top,
        rowspan === "0" ? Infinity : Math.max(1, Number.parseInt(rowspan, 10) || 1),
      );
      if (width * height > placesLeft) [width, height] = [1, 1];
      placesLeft -= width * height;
      for (const [down, row] of rows.slice(top, top + height).entries()) {
        for (let across = 0; across < width; across++)
          row[left + across] ??= down ? FROM_ABOVE : across ? FROM_LEFT : cell;
      }
    }
  }
  const firstBodyRow = cellsByRow.findIndex((cells) => cells.some((cell) => cell.name === "td"));
  const hasCorner = firstBodyRow === 0 && cellsByRow[0]?.at(-1)?.name === "th";
  const filled = rows.map((row) => Array.from(row, (cell) => cell ?? ""));
  const alignments = (filled[0] ?? []).map((cell) => {
    const { style = "", align = "" } = typeof cell === "string" ? {} : cell.attribs;
    return /(?:text-align: ?|^)(center|right)/.exec(style || align)?.[1] ?? "left";
  });
  const headRows = hasCorner || firstBodyRow < 0 ? 1 : firstBodyRow;
  return { rows: cellsByRow.flat().length > 0 ? filled : [], headRows, alignments, strays };
}
