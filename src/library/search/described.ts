// The word indexes that a search by description reads: those of its source and, with std, that of the books.

import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { failedWith, partsOf, sentenceOf } from "../../model/errors.ts";
import type { Described } from "../../search/descriptions/question.ts";
import { toolchainLoader } from "../catalog/sources.ts";
import type { Context } from "../context.ts";

/** Long enough to read stored word indexes, and too short to build one. */
const STORED_WORDS_MS = 5;

async function withWords(context: Context, index: DocIndex): Promise<Described | undefined> {
  try {
    return { index, words: await context.library.words.get(index) };
  } catch (error) {
    if (failedWith(error, "cancelled")) return undefined;
    const why = partsOf(error);
    const parts = { subject: index.header.crate, cause: "{subject}: {because}", because: [why], advice: why.advice };
    context.notice(sentenceOf({ ...parts, fallback: "searching names alone" }));
    return undefined;
  }
}

/** By std's index, so that a keystroke need not look for the toolchain. A toolchain without books has `undefined`. */
const booksByStd = new WeakMap<DocIndex, Promise<DocIndex | undefined>>();

async function booksOf(context: Context): Promise<DocIndex | undefined> {
  // From the web, the books would take a request for each chapter.
  if (!(await context.toolchain())?.htmlFolder) return undefined;
  return toolchainLoader(context, "books").load();
}

async function booksWithWords(context: Context, std: DocIndex): Promise<Described | undefined> {
  const loading =
    booksByStd.get(std) ??
    booksOf(context).catch((error: unknown) => {
      if (failedWith(error, "cancelled")) booksByStd.delete(std);
      return undefined;
    });
  booksByStd.set(std, loading);
  const books = await loading;
  return books && withWords(context, books);
}

/** With `onWords`, a word index that must first be built is left out, and `onWords` is called once it is there. */
export async function describedIn(
  context: Context,
  scope: Searchable[],
  onWords?: () => void,
): Promise<{ described: Described[]; books?: Described; isWhole: boolean }> {
  // A list of items is not worth reading while its members are on their way.
  const indexes = scope.map(({ index }) => index).filter(({ header }) => !onWords || header.builtFrom !== "list");
  const loads = [
    ...indexes.map((index) => withWords(context, index)),
    ...indexes.filter(({ isStd }) => isStd).map((std) => booksWithWords(context, std)),
  ];
  const loaded = new Map<number, Described | undefined>();
  const all = Promise.all(loads.map(async (load, at) => loaded.set(at, await load)));
  await Promise.race([all, ...(onWords ? [new Promise((resolve) => setTimeout(resolve, STORED_WORDS_MS))] : [])]);
  for (const [at, load] of loads.entries()) if (!loaded.has(at)) void load.then(onWords);
  const described = indexes.flatMap((_, at) => loaded.get(at) ?? []);
  return { described, books: loaded.get(indexes.length), isWhole: loaded.size === loads.length };
}
