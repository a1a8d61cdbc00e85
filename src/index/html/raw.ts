// Raw text has one character for each byte of UTF-8. Markup is found in it just the same, and decoding only the
// pieces that are kept takes a fraction of the time that whole pages would.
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
