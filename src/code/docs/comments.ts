// Reads doc comments and `#[doc]` attributes, which the syntax tree leaves out.

/** A line of docs. `from` is the offset of its text in the file, or of the attribute if the text is included. */
export interface DocLine {
  text: string;
  from: number;
}

export interface DocFragment {
  from: number;
  to: number;
  isInner: boolean;
  isComment: boolean;
  /** Absent if a macro produces the text. */
  lines?: DocLine[];
  /** The argument of `include_str!`. */
  included?: string;
}

const STRING = String.raw`r(#*)"([\s\S]*?)"\1|"((?:[^"\\]|\\[\s\S])*)"`;
const DOC_VALUE = new RegExp(String.raw`[\[,]\s*doc\s*=\s*(?:(?<=[=\s])include_str!\s*\(\s*)?(?:${STRING})?`, "d");
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "", 0: "" };

function unescaped(text: string): string {
  return text.replace(/\\(?:u\{([\da-f_]{1,7})\}|x([\da-f]{2})|\r?\n\s*|(.))/gi, (_, wide, byte, char = "") => {
    const code = Number.parseInt(String(wide ?? byte).replaceAll("_", ""), 16);
    return code <= 0x10ffff && (wide ?? byte) ? String.fromCodePoint(code) : (ESCAPES[char] ?? char);
  });
}

function linesAt(text: string, start: number): DocLine[] {
  let next = start;
  return text.split("\n").map((line) => {
    const from = next;
    next += line.length + 1;
    return { text: line.replace(/\r$/, ""), from };
  });
}

function blockLines(text: string, start: number): DocLine[] {
  const lines = linesAt(text, start).filter((line, at, all) => line.text.trim() || (at > 0 && at < all.length - 1));
  const later = lines.filter(({ from }) => from > start);
  if (later.length === 0 || !later.every((line) => /^\s*\*/.test(line.text))) return lines;
  return lines.map((line) => {
    const margin = line.from > start ? line.text.indexOf("*") + 1 : 0;
    return { text: line.text.slice(margin), from: line.from + margin };
  });
}

/** The end of the nestable pair that opens at `from`. An unclosed pair runs to the end of the text. */
function endOfPair(text: string, from: number, tokens: RegExp, open: string, close: string): number {
  let depth = 0;
  tokens.lastIndex = from;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    if (match[0] === open) depth++;
    else if (match[0] === close && --depth === 0) return tokens.lastIndex;
  }
  return text.length;
}

const COMMENT_TOKENS = /\/\*|\*\//g;
const ATTRIBUTE_TOKENS = new RegExp(String.raw`${STRING}|[\[\]]`, "g");

function valueOfAttribute(attribute: string, from: number): Pick<DocFragment, "lines" | "included"> | undefined {
  const match = /^#!?\s*\[\s*(doc\s*=|cfg_attr\b)/.test(attribute) ? DOC_VALUE.exec(attribute) : null;
  if (!match) return undefined;
  const [whole, , raw, plain] = match;
  const value = raw ?? (plain === undefined ? undefined : unescaped(plain));
  if (value === undefined) return {};
  if (/=\s*include_str!/.test(whole.split('"', 1)[0] ?? "")) return { included: value };
  const [start = 0] = match.indices?.[raw === undefined ? 3 : 2] ?? [];
  const isAsWritten = value === (raw ?? plain);
  return { lines: linesAt(value, from + start).map((line) => (isAsWritten ? line : { ...line, from })) };
}

/** The docs in the comments and attributes between `offset` and the next token of code. */
export function fragmentsFrom(text: string, offset: number): DocFragment[] {
  const fragments: DocFragment[] = [];
  const next = /[\s\ufeff]*(?:(\/\/[^\n]*)|(\/\*)|(#!?\s*\[))/y;
  next.lastIndex = offset;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    const [, line, block, attribute = ""] = match;
    const from = next.lastIndex - (line ?? block ?? attribute).length;
    if (block) next.lastIndex = endOfPair(text, from, COMMENT_TOKENS, "/*", "*/");
    if (attribute) next.lastIndex = endOfPair(text, from, ATTRIBUTE_TOKENS, "[", "]");
    const written = text.slice(from, next.lastIndex);
    const value = attribute
      ? valueOfAttribute(written, from)
      : /^\/\/(!|\/(?!\/))/.test(written)
        ? { lines: linesAt(written.slice(3), from + 3) }
        : /^\/\*(!|\*(?![*/]))/.test(written) && { lines: blockLines(written.slice(3).replace(/\*\/$/, ""), from + 3) };
    const isInner = written[attribute ? 1 : 2] === "!";
    if (value) fragments.push({ from, to: next.lastIndex, isInner, isComment: !attribute, ...value });
  }
  return fragments;
}

/** The lines without their common indent. If comments and attributes are mixed, a comment's first space is ignored. */
export function unindented(fragments: DocFragment[]): DocLine[] {
  const isMixed = fragments.some((each) => each.isComment !== fragments[0]?.isComment);
  const all = fragments.flatMap(({ lines = [], isComment }) =>
    lines.map((line) => ({ ...line, slack: Number(isMixed && !isComment) })),
  );
  const least = all.reduce(
    (found, { text, slack }) => (text.trim() ? Math.min(found, text.search(/\S/) + slack) : found),
    Infinity,
  );
  return all.map(({ text, from, slack }) => {
    const margin = Math.min(text.length, Math.max(0, least - slack));
    return { text: text.slice(margin), from: from + margin };
  });
}
