import { displayWidth } from "../../model/text.ts";
import { PAGE_WIDTH } from "../writer.ts";
import {
  BLOCK_ESCAPE,
  CELL,
  EXAMPLE,
  FROM_ABOVE,
  FROM_LEFT,
  HEADING,
  ROW,
  withBackticks,
  withoutMarks,
} from "./marks.ts";

/** A spanning cell that is longer is not said again for each row. */
const LONGEST_REPEATED = 200;

const isSpanned = (cell: string) => cell === FROM_ABOVE || cell === FROM_LEFT;
const widthOf = (cell: string) => displayWidth(withoutMarks(cell));
const flattened = (cell: string) => cell.replace(/ *\n\s*/g, " ");

/** Lays out converted cells as a table if that fits in a split, and else as a list. `shape` is the grid's. */
export function layOutTable(content: string, shape: string): string {
  const [heads = "0", ...alignments] = shape.split(" ");
  const rows = content
    .split(ROW)
    .slice(1)
    .map((row) =>
      row
        .split(CELL)
        .slice(1)
        .map((cell) => withBackticks(cell.trim())),
    );
  const hasBlocks = content.includes(EXAMPLE) || content.includes(HEADING);
  return (hasBlocks ? undefined : asTable(rows, Number(heads), alignments)) ?? asList(rows, Number(heads));
}

function asTable(cells: string[][], headRows: number, alignments: string[]): string | undefined {
  const rows = cells.map((row) =>
    row.map((cell) => (isSpanned(cell) ? "" : flattened(cell).replaceAll(BLOCK_ESCAPE, "").replaceAll("|", "\\|"))),
  );
  if (headRows === 0) rows.unshift([]);
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 3, widthOf(cell));
  }
  if (widths.reduce((sum, width) => sum + width + 3, 1) > PAGE_WIDTH) return undefined;
  const rule = widths.map((width, at) => {
    const alignment = alignments[at] ?? "left";
    return `${alignment === "center" ? ":" : "-"}${"-".repeat(width - 2)}${alignment === "left" ? "-" : ":"}`;
  });
  rows.splice(1, 0, rule);
  const padded = (cell = "", width = 0) => cell + " ".repeat(width - widthOf(cell));
  return rows.map((row) => `| ${widths.map((width, at) => padded(row[at], width)).join(" | ")} |`).join("\n");
}

/** For each column, the text of the heads above it. */
function columnNames(heads: string[][]): string[] {
  const names: string[] = [];
  for (const row of heads) {
    let name = "";
    for (const [at, cell] of row.entries()) {
      if (cell !== FROM_LEFT) name = cell === FROM_ABOVE ? "" : flattened(cell);
      names[at] = `${names[at] ?? ""} ${name}`.trim();
    }
  }
  return names;
}

function item(indent: string, label: string, cell: string): string {
  const text = label && cell.startsWith(EXAMPLE) ? `${label}\n\n${cell}` : `${label} ${cell}`.trim();
  return `${indent}- ${text.replaceAll("\n", `\n${indent}  `)}`;
}

function asList(rows: string[][], headRows: number): string {
  const hasCodeInHead = rows.slice(0, headRows).some((row) => row.some((cell) => cell.includes(EXAMPLE)));
  const bodyAt = hasCodeInHead ? 0 : headRows;
  const names = columnNames(rows.slice(0, bodyAt));
  const legend = names.filter(Boolean).map((name) => (name.includes("**") ? name : `**${name}**`));
  const isPairs = rows.every((row) => row.length <= 2);
  const lines = legend.length > 0 ? [legend.join(isPairs ? " — " : " · "), ""] : [];
  let above: string[] = [];
  for (const row of rows.slice(bodyAt)) {
    const repeated = (cell = "") => (cell.length > LONGEST_REPEATED || cell.includes(EXAMPLE) ? "" : cell);
    const cells: string[] = [];
    for (const [at, cell] of row.entries()) {
      cells.push(
        cell === FROM_ABOVE ? repeated(above[at]) : cell === FROM_LEFT ? (at > 1 ? repeated(cells.at(-1)) : "") : cell,
      );
    }
    above = cells;
    const [first = "", ...rest] = cells;
    if (isPairs && !first.includes("\n") && !first.includes(EXAMPLE))
      lines.push(item("", first && rest[0] ? `${first} —` : first, rest[0] ?? ""));
    else {
      lines.push(item("", "", first || "—"));
      for (const [at, cell] of rest.entries()) {
        const name = withoutMarks(repeated(names[at + 1]));
        if (cell) lines.push(item("  ", name && `${name}:`, cell));
      }
    }
  }
  return lines.join("\n");
}
