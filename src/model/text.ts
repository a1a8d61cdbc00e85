// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to find
const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Replaces control characters and bidi overrides. Docs are untrusted, so these must not reach a terminal. */
export function printable(text: string): string {
  return text.search(CONTROL) < 0 ? text : text.replace(CONTROL, (char) => (char === "\r" ? "" : "\ufffd"));
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s\s+|[^\S ]/g, " ").trim());
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]|\p{Emoji_Presentation}/gu;

/** Terminal cells, near enough to align columns. */
export function displayWidth(text: string): number {
  if (Buffer.byteLength(text) === text.length) return text.length;
  return [...text.replace(/\p{Mark}/gu, "").replace(WIDE, "  ")].length;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Whether `typed` is `name` with one letter added, missing, wrong, or swapped with the next. */
export function isTypoOf(typed: string, name: string): boolean {
  if (typed.length < 4 || typed.toLowerCase() === name.toLowerCase()) return false;
  let at = 0;
  while (typed[at] === name[at]) at++;
  const [left, right] = [typed.slice(at), name.slice(at)];
  const swapped = left.charAt(1) + left.charAt(0) + left.slice(2);
  return [left.slice(1), swapped].includes(right) || [left, left.slice(1)].includes(right.slice(1));
}

/** The cursor's offset in the joined `lines`. `row` and `column` count from 0, and `column` is in bytes. */
export function offsetOf({ lines, row, column }: { lines: string[]; row: number; column: number }): number {
  return [...lines.slice(0, row), Buffer.from(lines[row] ?? "").toString("utf8", 0, column)].join("\n").length;
}
