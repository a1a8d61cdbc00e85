// Marks the parts in which two signatures differ.

import { TOKEN } from "../types/reader.ts";

export type Range = [start: number, end: number];

/** Beyond this many pairs of tokens, everything between the common start and end is marked. */
const MOST_PAIRS = 250_000;

/** For each list, the positions of the tokens that are not in the longest common subsequence. */
function unshared(a: string[], b: string[]): [number[], number[]] {
  const width = b.length + 1;
  const isSmall = a.length * b.length <= MOST_PAIRS;
  const lengths = new Uint16Array(isSmall ? (a.length + 1) * width : 0);
  const common = (i: number, j: number) => lengths[i * width + j] ?? 0;
  for (let i = isSmall ? a.length - 1 : -1; i >= 0; i--)
    for (let j = b.length - 1; j >= 0; j--)
      lengths[i * width + j] = a[i] === b[j] ? common(i + 1, j + 1) + 1 : Math.max(common(i + 1, j), common(i, j + 1));
  const found: [number[], number[]] = [[], []];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    if (a[i] === b[j]) [i, j] = [i + 1, j + 1];
    else if (j === b.length || (i < a.length && common(i + 1, j) >= common(i, j + 1))) found[0].push(i++);
    else found[1].push(j++);
  }
  return found;
}

function rangesOf(tokens: RegExpExecArray[], places: number[]): Range[] {
  const ranges: Range[] = [];
  places.forEach((place, at) => {
    const start = tokens[place]?.index ?? 0;
    const end = start + (tokens[place]?.[0].length ?? 0);
    const last = ranges.at(-1);
    if (last && places[at - 1] === place - 1) last[1] = end;
    else ranges.push([start, end]);
  });
  return ranges;
}

export function differingRanges(before: string, after: string): [Range[], Range[]] {
  const [a = [], b = []] = [before, after].map((text) => [...text.matchAll(TOKEN)]);
  // Ignore the names of parameters.
  const texts = (tokens: RegExpExecArray[]) =>
    tokens.map(([text], at) =>
      tokens[at + 1]?.[0] === ":" && /^[(,]$/.test(tokens[at - 1]?.[0] ?? "") && /^[a-z_]/.test(text) ? "_" : text,
    );
  const [inBefore, inAfter] = unshared(texts(a), texts(b));
  return [rangesOf(a, inBefore), rangesOf(b, inAfter)];
}

/** Wraps a signature at spaces to fit `width`, with a line of carets under each line that has a marked range. */
function underlined(sign: string, text: string, ranges: Range[], width: number): string[] {
  const lines: string[] = [];
  for (let start = 0, lead = `${sign} `; start < text.length; lead = `${sign}     `) {
    const limit = start + width - lead.length;
    const cuts = [" where ", " -> ", ", ", " "].map(
      (mark) => text.lastIndexOf(mark, limit - 1) + (mark === ", " ? 1 : 0),
    );
    const end = text.length <= limit ? text.length : (cuts.find((cut) => cut > start + width / 3) ?? limit);
    const carets = Array.from({ length: end - start }, (_, at) =>
      ranges.some(([from, to]) => from <= start + at && start + at < to) ? "^" : " ",
    ).join("");
    lines.push(lead + text.slice(start, end));
    if (carets.includes("^")) lines.push(" ".repeat(lead.length) + carets.trimEnd());
    start = text[end] === " " ? end + 1 : end;
  }
  return lines;
}

/** Both signatures, with their differences underlined as rustc underlines code. */
export function markedPair(before: string, after: string, width: number): string[] {
  const [inBefore, inAfter] = differingRanges(before, after);
  return [...underlined("-", before, inBefore, width), ...underlined("+", after, inAfter, width)];
}
