import type { Excerpt, Method } from "../library/index.ts";
import type { Entry } from "../model/entry.ts";
import { type Kind, MACRO_KINDS, TYPE_KINDS } from "../model/kind.ts";
import { marksOf, originOf, shortSignature } from "../model/labels.ts";
import { displayWidth } from "../model/text.ts";
import { fitted, hasColour, paint, type Style } from "./terminal.ts";

const KIND_WIDTH = 10;

function styleOf(kind: Kind): Style {
  if (kind === "fn" || kind === "method") return "blue";
  if (kind === "trait" || kind === "keyword") return "magenta";
  return TYPE_KINDS.includes(kind) ? "yellow" : MACRO_KINDS.includes(kind) ? "green" : "cyan";
}

/** Dims the text and underlines the matched ranges. A range may run past the end of a text that was cut. */
function markedText(text: string, ranges: Excerpt["ranges"]): string {
  const bounds = [0, ...ranges.flat(), Infinity];
  return bounds
    .slice(1)
    .map((end, at) => paint(at % 2 ? "underline" : "dim", text.slice(bounds[at], end)))
    .join("");
}

export function entryLine(entry: Entry, showsSignature = false, excerpt?: Excerpt): string {
  const detail = excerpt ?? {
    text: showsSignature ? shortSignature(entry.signature ?? "") : entry.summary,
    ranges: [],
  };
  const marks = marksOf(entry)
    .map((mark) => ` [${mark}]`)
    .join("");
  const section = entry.section ? ` § ${entry.section}` : "";
  const rest = markedText(
    fitted(detail.text, KIND_WIDTH + 3 + displayWidth(entry.path + section + marks)),
    detail.ranges,
  );
  return `${paint(styleOf(entry.kind), entry.kind.padEnd(KIND_WIDTH))} ${paint("bold", entry.path)}${section}${paint("red", marks)}${rest && `  ${rest}`}`;
}

export function methodLine(method: Method, nameWidth: number): string {
  const marks = marksOf(method)
    .map((mark) => ` [${mark}]`)
    .join("");
  return `${paint("bold", method.name.padEnd(nameWidth))}  ${shortSignature(method.signature ?? "")}  ${paint("dim", originOf(method))}${paint("red", marks)}`;
}

export function colouredMarkdown(lines: string[]): string[] {
  if (!hasColour()) return lines;
  let fence: string | undefined;
  return lines.map((line) => {
    const ticks = /^[ >]*(?:- |\d+\. )?(`{3,})[\w+-]*$/.exec(line)?.[1];
    if (ticks && (fence === undefined || ticks === fence)) {
      fence = fence === undefined ? ticks : undefined;
      return paint("dim", line);
    }
    if (fence) return paint("cyan", line);
    return /^#+ /.test(line) ? paint("bold", line) : line.replace(/`[^`]+`/g, (code) => paint("cyan", code));
  });
}
