// Paths as people type and paste them.

import type { Kind } from "./kind.ts";
import { kindsOfFilter } from "./kind.ts";

/** Drops what stands in brackets, closed or not, as in `Vec<T>::new()`. */
export function withoutArguments(text: string): string {
  let depth = 0;
  let kept = "";
  for (const [token] of text.matchAll(/->|[\s\S]/gu)) {
    if (token === "<" || token === "(") depth++;
    else if ((token === ">" || token === ")") && depth > 0) depth--;
    else if (depth === 0) kept += token;
  }
  return kept;
}

/** Splits off a `fn:` filter or a `fn@` prefix. */
export function splitKindPrefix(text: string): { kinds?: readonly Kind[]; rest: string } {
  const [prefix, word] = /^\s*([A-Za-z]+)\s*(?::(?!:)|@)/.exec(text) ?? [];
  const kinds = word === undefined ? undefined : kindsOfFilter(word);
  return { kinds, rest: (kinds ? text.slice(prefix?.length) : text).trim() };
}
