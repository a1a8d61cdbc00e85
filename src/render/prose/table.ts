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

/** A spanning cell longer than this is not repeated for each row. */
const LONGEST_REPEATED = 200;

const STARTS_BLOCK = new RegExp(`^([${EXAMPLE}${HEADING}>|]|- |\\d+\\. )`);

const isSpanned = (cell: string) => cell === FROM_ABOVE || cell === FROM_LEFT;
const repeatable = (cell = "") => (cell.length > LONGEST_REPEATED || cell.includes(EXAMPLE) ? "" : cell);
const widthOf = (cell: string) => displayWidth(withoutMarks(cell));
const flattened = (cell: string) => cell.replace(/(?<! ) *\n\s*/g, " ");

/**
 * Lays out converted cells as a table if it fits in a split, or else as a list. `shape` is the number of header rows
 * followed by each column's alignment.
 */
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

/** For each column, the text of its header cells. */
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
  const text = label && STARTS_BLOCK.test(cell) ? `${label}\n\n${cell}` : `${label} ${cell}`.trim();
  return `${indent}- ${text.replaceAll("\n", `\n${indent}  `)}`;
}

/** Repeats a spanning cell in each position that it covers, since a list cannot show a span. */
function withSpansFilled(rows: string[][]): string[][] {
  const filled: string[][] = [];
  for (const row of rows) {
    const cells: string[] = [];
    for (const [at, cell] of row.entries()) {
      const spanning = cell === FROM_ABOVE ? filled.at(-1)?.[at] : at > 1 ? cells.at(-1) : "";
      cells.push(isSpanned(cell) ? repeatable(spanning) : cell);
    }
    filled.push(cells);
  }
  return filled;
}

/** Does the second column explain the first, as in a table of names and descriptions? */
function isGlossary(rows: string[][]): boolean {
  const lengths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) lengths[at] = (lengths[at] ?? 0) + cell.length;
  const others = lengths.slice(2).reduce((sum, length) => sum + length, 0);
  return (
    (lengths[1] ?? 0) > 2 * others && rows.every(([first = ""]) => !first.includes("\n") && !first.includes(EXAMPLE))
  );
}

function asList(rows: string[][], headRows: number): string {
  const bodyAt = rows.slice(0, headRows).flat().join("").includes(EXAMPLE) ? 0 : headRows;
  const names = columnNames(rows.slice(0, bodyAt));
  const body = withSpansFilled(rows.slice(bodyAt));
  const leading = isGlossary(body) ? 2 : 1;
  const legend = names.filter(Boolean).map((name) => (name.includes("**") ? name : `**${name}**`));
  const lines = legend.length > 0 ? [legend.join(" — "), ""] : [];
  for (const cells of body) {
    const [first, second] = cells.slice(0, leading).filter(Boolean);
    lines.push(second ? item("", `${first} —`, second) : item("", "", first ?? "—"));
    for (const [at, cell] of cells.entries()) {
      const name = withoutMarks(repeatable(names[at]));
      if (cell && at >= leading) lines.push(item("  ", name.replace(/[^?:]$/, "$&:"), cell));
    }
  }
  return lines.join("\n");
}
