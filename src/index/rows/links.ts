// A signature is stored as text, with a link before each name of a type or trait: `␁KEY␂Name`. In a draft, the builder
// chooses the key. In an index, the key is a row, or if negative an entry of the header's `linked`.

import { type Kind, kindOfRustdocWord, TYPE_KINDS } from "../../model/kind.ts";
import { printable } from "../../model/text.ts";

export const [LINK_START, LINK_END] = ["\x01", "\x02"];
/** The regex source that matches one link. */
export const LINK = `${LINK_START}[^${LINK_START}${LINK_END}]*${LINK_END}`;

export const LINKS = new RegExp(LINK, "g");
const NOT_MARKS = new RegExp(`[^${LINK_START}${LINK_END}]+`, "g");
const KEY_RADIX = 36;

/** The kinds that a signature can name. */
export const NAMEABLE: readonly Kind[] = [...TYPE_KINDS, "trait"];

/** Where a type or trait is defined. */
export interface Origin {
  kind: Kind;
  /** May include private modules. */
  path: string;
  /** The package and version on docs.rs, as `http/1.2.0`. Empty if the docs do not say. */
  release: string;
}

export function packOrigin({ kind, path, release }: Origin): string {
  return `${kind}|${path}|${release}`;
}

export function readOrigin(packed: string): Origin {
  const [word = "", path = "", release = ""] = packed.split("|");
  return { kind: kindOfRustdocWord(word) ?? "typedef", path, release };
}

export function releaseInUrl(url: string): string {
  return /^https:\/\/docs\.rs\/([\w-]+\/[\w.+*-]+)/.exec(url)?.[1] ?? "";
}

export function linked(key: string, name: string): string {
  return LINK_START + key + LINK_END + name;
}

export function withoutLinks(text: string): string {
  return text.includes(LINK_START) ? text.replace(LINKS, "") : text;
}

/** The key of the link that `text` starts with, if any, and what follows it. */
export function splitLink(text: string): [key: string | undefined, name: string] {
  const end = text.startsWith(LINK_START) ? text.indexOf(LINK_END) : -1;
  return end < 0 ? [undefined, text] : [text.slice(1, end), text.slice(end + 1)];
}

/** Like `printable`, but keeps the marks of links. The encoder replaces any mark that is not part of a link. */
export function printableLinked(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to find
  return /[\0\x03-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/.test(text) ? text.replace(NOT_MARKS, printable) : text;
}

export function storedKey(destination: { row: number } | { entry: number }): string {
  return ("row" in destination ? destination.row : -1 - destination.entry).toString(KEY_RADIX);
}

export function readStoredKey(key: string): { row: number } | { entry: number } {
  const number = Number.parseInt(key, KEY_RADIX);
  return number < 0 ? { entry: -1 - number } : { row: number };
}
