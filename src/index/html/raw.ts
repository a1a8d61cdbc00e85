// Raw text is UTF-8 read as Latin-1, with one character for each byte. Markup can be matched in it as usual, and
// decoding only the pieces that are kept is much quicker than decoding whole pages.
import type { FileTree } from "../building/file-tree.ts";

const BEYOND_ASCII = /[\x80-\xff]/;

export function readRaw(tree: FileTree, file: string): string | undefined {
  if (tree.readRaw) return tree.readRaw(file);
  const text = tree.read(file);
  return text && rawOf(text);
}

export function rawOf(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export function decoded(raw: string): string {
  return BEYOND_ASCII.test(raw) ? Buffer.from(raw, "latin1").toString() : raw;
}
