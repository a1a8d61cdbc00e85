// Gathers the word indexes for a search by description: those of its source, and the books' if the source includes std.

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

/**
 * The books' index, keyed by std's index so that a keystroke need not find the toolchain. `undefined` means no books.
 */
const booksByStd = new WeakMap<DocIndex, Promise<DocIndex | undefined>>();

async function booksOf(context: Context): Promise<DocIndex | undefined> {
  // Use only local books, since reading them from the web takes a request for each chapter.
  if (!(await context.toolchain())?.htmlFolder) return undefined;
  return toolchainLoader(context, "books").load();
}

async function booksWithWords(context: Context, std: DocIndex, onWords?: () => void): Promise<Described | undefined> {
  const onFailure = (error: unknown) => {
    if (failedWith(error, "cancelled")) booksByStd.delete(std);
    else if (!failedWith(error, "missing"))
      context.notice(sentenceOf({ ...partsOf(error), fallback: "searching without the books" }));
    return undefined;
  };
  if (!booksByStd.has(std)) {
    const loading = booksOf(context).catch(onFailure);
    booksByStd.set(std, loading);
    // A picker that is waiting for the books must also learn that there are none.
    void loading.then((books) => books ?? onWords?.());
  }
  const books = await booksByStd.get(std);
  return books && withWords(context, books);
}

/** With `onWords`, skips any word index that is not built yet, and calls `onWords` once it is ready. */
export async function describedIn(
  context: Context,
  scope: Searchable[],
  onWords?: () => void,
): Promise<{ described: Described[]; books?: Described; isWhole: boolean }> {
  // Skip a bare list of items, since the full index will soon replace it.
  const indexes = scope.map(({ index }) => index).filter(({ header }) => !onWords || header.builtFrom !== "list");
  const loads = [
    ...indexes.map((index) => withWords(context, index)),
    ...indexes.filter(({ isStd }) => isStd).map((std) => booksWithWords(context, std, onWords)),
  ];
  const loaded = new Map<number, Described | undefined>();
  const all = Promise.all(loads.map(async (load, at) => loaded.set(at, await load)));
  await Promise.race([all, ...(onWords ? [new Promise((resolve) => setTimeout(resolve, STORED_WORDS_MS))] : [])]);
  // Not after a failure, since the picker would ask again at once, and so fail without end.
  for (const [at, load] of loads.entries()) if (!loaded.has(at)) void load.then((words) => words && onWords?.());
  const described = indexes.flatMap((_, at) => loaded.get(at) ?? []);
  return { described, books: loaded.get(indexes.length), isWhole: loaded.size === loads.length };
}
