// A signature as tokens, nested by their brackets.

import { NAME_LETTER } from "../index/names.ts";
import { LIMITS } from "../model/limits.ts";

/** What stands between two brackets, cut at its commas. */
export interface Group {
  open: string;
  parts: Tokens[];
  /** `(T,)` */
  endsInComma?: boolean;
}

export type Tokens = (string | Group)[];

export const TOKEN = new RegExp(`->|::|\\.\\.\\.|'(?:[^'\\\\]|\\\\.)'|"[^"]*"|(?:'|r#)?${NAME_LETTER}+|\\S`, "g");
export const CLOSERS: Record<string, string | undefined> = { "<": ">", "(": ")", "[": "]", "{": "}" };

/** Commas outside any bracket stay as tokens. */
export function readTokens(text: string): Tokens {
  const top: Tokens = [];
  const outer: { group: Group; tokens: Tokens }[] = [];
  let tokens = top;
  for (const token of text.match(TOKEN) ?? []) {
    const inner = outer.at(-1);
    if (token.length === 1 && CLOSERS[token] && outer.length < LIMITS.typeDepth) {
      const group: Group = { open: token, parts: [] };
      tokens.push(group);
      outer.push({ group, tokens });
      tokens = [];
    } else if (inner && (token === "," || token === CLOSERS[inner.group.open])) {
      inner.group.endsInComma = tokens.length === 0;
      if (tokens.length > 0) inner.group.parts.push(tokens);
      tokens = token === "," ? [] : (outer.pop()?.tokens ?? top);
    } else tokens.push(token);
  }
  return top;
}

export function groupAt(tokens: Tokens, at: number, open: string): Group | undefined {
  const token = tokens[at];
  return typeof token === "object" && token.open === open ? token : undefined;
}

/** What stands before the first `mark`, and after it. */
export function cutAt(tokens: Tokens, mark: string): [Tokens, Tokens] {
  const at = tokens.indexOf(mark);
  return at < 0 ? [tokens, []] : [tokens.slice(0, at), tokens.slice(at + 1)];
}

export function splitAt(tokens: Tokens, mark: string): Tokens[] {
  const parts: Tokens[] = [[]];
  for (const token of tokens) {
    if (token === mark) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}
