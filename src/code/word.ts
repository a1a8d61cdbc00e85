/** The word at or after `position` on its line, as `K` would take it. */
export function wordAt(text: string, position: number): { word: string; start: number } | undefined {
  const lineStart = position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
  const line = text.slice(lineStart).split("\n", 1)[0] ?? "";
  const match = [...line.matchAll(/(?:\br#)?([\p{L}\p{N}_]+)/gu)].find(
    (each) => lineStart + each.index + each[0].length > position,
  );
  return match && { word: match[1] ?? "", start: lineStart + match.index };
}

/** The path ending at `word` within a comment's backticks or brackets: `Vec::new` in "see [`Vec::new`]". */
export function quotedPathAt(text: string, start: number, word: string): string | undefined {
  const qualifiers = /[`[]((?:\w+::)*)$/.exec(text.slice(Math.max(0, start - 200), start))?.[1];
  return qualifiers === undefined ? undefined : qualifiers + word;
}
