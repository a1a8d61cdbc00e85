// The lines that need work after an upgrade, as a list and as counts.

import { compareText } from "../../../model/text.ts";
import type { LinkedChange } from "./difference.ts";
import type { Use } from "./uses.ts";

export interface TouchedLine extends Pick<Use, "file" | "line" | "column"> {
  outcome: "breaks" | "may-break" | "deprecated";
  text: string;
}

/** Undefined for a line that compiles with no warning. */
function outcomeOf({ change }: LinkedChange, { verdict }: Use): TouchedLine["outcome"] | undefined {
  return verdict !== "compiles" ? verdict : change === "deprecated" ? change : undefined;
}

function textOf({ change, path, after, note, successors, isGuessed }: LinkedChange): string {
  const detail = change === "moved" ? ` to ${after}` : note ? `: ${note}` : change === "changed" ? `: ${after}` : "";
  const advice = successors && `; ${isGuessed ? "perhaps" : "use"} ${successors.map((each) => each.path).join(" or ")}`;
  return `${change} ${path}${detail}${advice ?? ""}`;
}

export function inFileOrder(lines: TouchedLine[]): TouchedLine[] {
  return lines.sort((a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column);
}

export function touchedLines(changes: LinkedChange[]): TouchedLine[] {
  const lines = changes.flatMap((change) =>
    (change.used ?? []).flatMap((use) => {
      const outcome = outcomeOf(change, use);
      return outcome ? { file: use.file, line: use.line, column: use.column, outcome, text: textOf(change) } : [];
    }),
  );
  return inFileOrder(lines);
}

/** Each line counts once, under its worst outcome. */
export function countLines(lines: TouchedLine[]): Record<TouchedLine["outcome"], number> {
  const seen = new Set<string>();
  const count = (outcome: TouchedLine["outcome"]) => {
    const before = seen.size;
    for (const each of lines) if (each.outcome === outcome) seen.add(`${each.line} ${each.file}`);
    return seen.size - before;
  };
  return { breaks: count("breaks"), "may-break": count("may-break"), deprecated: count("deprecated") };
}

/** Such as "3 lines break, 1 may break". Empty if there are no lines. */
export function describeCounts(lines: TouchedLine[]): string {
  const { breaks, "may-break": may, deprecated } = countLines(lines);
  const parts: [number, string][] = [
    [breaks, breaks === 1 ? "breaks" : "break"],
    [may, "may break"],
    [deprecated, `${deprecated === 1 ? "uses" : "use"} what is deprecated`],
  ];
  return parts
    .filter(([count]) => count > 0)
    .map(([count, verb], at) => `${count}${at > 0 ? "" : count === 1 ? " line" : " lines"} ${verb}`)
    .join(", ");
}
