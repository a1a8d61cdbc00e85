// Paths as people type and paste them.

import { crateKey } from "./entry.ts";
import type { Kind } from "./kind.ts";
import { kindsOfFilter } from "./kind.ts";

/** Whether a path's first segment names this crate. `Regex` does not name `regex`, though crates.io ignores case. */
export function spellsCrate(segment: string, name: string): boolean {
  return crateKey(segment) === crateKey(name) && (segment[0] === name[0] || !/^[A-Z]/.test(segment));
}

/** Drops everything in `<…>` and `(…)`, even if unclosed: `Vec<T>::new()` becomes `Vec::new`. */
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

/** Splits where the sticky `separator` matches outside all brackets. */
export function splitOutside(text: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    separator.lastIndex = at;
    if (depth === 0 && at >= start && separator.test(text)) {
      parts.push(text.slice(start, at));
      start = separator.lastIndex;
    }
    if ("<([{".includes(char)) depth++;
    else if (">)]}".includes(char) && depth > 0 && !(char === ">" && /[-=]/.test(text.charAt(at - 1)))) depth--;
  }
  return [...parts, text.slice(start)];
}

/** rustdoc's name for a type that is written in punctuation, such as `slice` for `[T]`. */
export function primitiveOfType(type: string): string | undefined {
  if (/^\[.+\]$/.test(type)) return splitOutside(type.slice(1, -1), /;/y).length > 1 ? "array" : "slice";
  if (/^\(.*\)$/.test(type)) return /^\(\s*\)$/.test(type) ? "unit" : "tuple";
  if (/^\*\s*(const|mut)\b/.test(type)) return "pointer";
  if (/^(unsafe )?(extern ("[^"]*" )?)?fn ?\(/.test(type)) return "fn";
  return type.startsWith("&") ? "reference" : type === "!" ? "never" : undefined;
}
