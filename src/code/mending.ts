// Repairs half-written code. Otherwise one open bracket or trailing dot makes the parser swallow the items after it.

import type { Template } from "./syntax.ts";

const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[bc]?r(#*)"[\s\S]*?(?:"\1|$)|"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\\n]|\\.[^'\n]*)'|\d\w*(?:\.(?![.\p{L}_])\w*)?|[\p{L}\p{N}_]+|\.\.+|::|\S/gu;
const STATEMENT_START = /^(let|for|while|loop|return|use|fn|pub|struct|enum|impl|mod)$/;
const CLOSER_OF: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

interface Token {
  text: string;
  end: number;
  startsLine: boolean;
  /** The text to insert after the token. */
  missing: string;
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    const startsLine = text.slice(tokens.at(-1)?.end ?? 0, index).includes("\n");
    tokens.push({ text: token, end: index + token.length, startsLine, missing: "" });
  }
  return tokens;
}

/** The positions in `tokens` of the unclosed brackets, innermost first. */
function unclosed(tokens: Token[]): number[] {
  const open: number[] = [];
  const left: number[] = [];
  const innermost = () => tokens[open.at(-1) ?? -1]?.text ?? "{";
  for (const [at, { text }] of tokens.entries()) {
    if (Object.hasOwn(CLOSER_OF, text)) open.push(at);
    if (text === "}") while (innermost() !== "{") left.push(...open.splice(-1));
    if (text === CLOSER_OF[innermost()]) open.pop();
  }
  return [...left, ...open.reverse()];
}

/** A template that adds the names, brackets and semicolons that the text seems to lack. Undefined if it lacks none. */
export function mended(text: string): Template | undefined {
  const tokens = tokensOf(text);
  const endsStatement = (at: number) => {
    const next = tokens[at + 1];
    return !next || (next.startsLine && STATEMENT_START.test(next.text));
  };
  for (const [at, token] of tokens.entries()) {
    const next = tokens[at + 1];
    const isCutShort = endsStatement(at) || /^[)\]};,]$/.test(next?.text ?? "");
    if (/^(\.|::|=)$/.test(token.text) && (isCutShort || (token.text !== "=" && next?.startsLine)))
      token.missing = " __";
  }
  const closing = new Set<Token>();
  for (const at of unclosed(tokens)) {
    const opener = tokens[at]?.text ?? "{";
    let last = opener === "{" ? tokens.length - 1 : at;
    while (tokens[last + 1]?.startsLine === false && tokens[last + 1]?.text !== ";") last++;
    const token = tokens[last];
    if (token) token.missing += CLOSER_OF[opener];
    if (token) closing.add(token);
  }
  for (const [at, token] of tokens.entries()) {
    const isOpenEnded = /[\w)?"]$/.test(token.text) && endsStatement(at) && !/^(pub|unsafe|async)$/.test(token.text);
    if (isOpenEnded || ((closing.has(token) || token.missing) && tokens[at + 1]?.startsLine)) token.missing += ";";
  }
  const template: Template = [];
  let from = 0;
  for (const { end, missing } of tokens.filter((token) => token.missing)) {
    template.push({ from, to: end }, missing);
    from = end;
  }
  return template.length > 0 ? [...template, { from, to: text.length }] : undefined;
}
