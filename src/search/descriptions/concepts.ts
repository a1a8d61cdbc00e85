// A question's words, each with the other words that would do for it.

import { IDENTIFIER, isFiller, wordsIn } from "../../index/words/terms.ts";
import type { WordIndex } from "../../index/words/word-index.ts";
import { WORDS } from "../../model/ranking-weights.ts";
import { relativesOf } from "./thesaurus.ts";

export interface Concept {
  word: string;
  /** The other words, and how well each does, up to 1. */
  others: Map<string, number>;
  /** It may be the start of a longer word. */
  mayBeUnfinished: boolean;
  /** In "bytes to string", which end of the conversion it is. */
  side?: "from" | "to";
}

const MOST_CONCEPTS = 12;

export function conceptsOf(text: string): Concept[] {
  const identifiers = text.match(IDENTIFIER) ?? [];
  const turn = identifiers.findIndex((word, at) => at > 0 && /^(to|into|as|from)$/i.test(word));
  const isReversed = identifiers[turn]?.toLowerCase() === "from";
  const concepts: Concept[] = [];
  for (const [at, identifier] of identifiers.entries()) {
    const mayBeUnfinished = at === identifiers.length - 1 && text.endsWith(identifier);
    const words = wordsIn(identifier);
    const word = words.join("");
    if (isFiller(word) || word.length < 2 || /^\d+$/.test(word) || concepts.some((each) => each.word === word))
      continue;
    const others = new Map<string, number>();
    for (const { word: other, isSame } of relativesOf(word))
      others.set(other, Math.max(others.get(other) ?? 0, isSame ? WORDS.synonym : WORDS.nearWord));
    // "upper case" and "hash map" are one word in a name.
    for (const [first, second] of [
      [identifiers[at - 1], word],
      [word, identifiers[at + 1]],
    ])
      if (first && second)
        others.set(`${first}${second}`.toLowerCase(), isFiller(first) || isFiller(second) ? WORDS.nearWord : 1);
    const side = turn < 0 ? undefined : at < turn === isReversed ? "to" : "from";
    concepts.push({ word, others, mayBeUnfinished, side });
  }
  return concepts.slice(0, MOST_CONCEPTS);
}

const MOST_COMPLETIONS = 8;

/** The terms of one word index that stand for a concept, and how well each does. */
export function termsFor({ word, others, mayBeUnfinished }: Concept, words: WordIndex): Map<number, number> {
  const terms = new Map<number, number>();
  const add = (term: number | undefined, fit: number) => {
    if (term !== undefined && fit > (terms.get(term) ?? 0)) terms.set(term, fit);
  };
  const own = words.termOf(word);
  add(own, 1);
  for (const [other, fit] of others) add(words.termOf(other), fit);
  if (!mayBeUnfinished) return terms;
  const completions = words.completions(word).sort((a, b) => words.frequency(b.term) - words.frequency(a.term));
  // A word that the docs use is most likely finished, unless a longer one is far more common.
  const isFinished = own !== undefined && 4 * words.frequency(own) > words.frequency(completions[0]?.term ?? own);
  const fit = isFinished ? WORDS.longerWord : WORDS.completion;
  const likeliest = [...new Map(completions.toReversed().map((each) => [each.term, each])).values()]
    .sort((a, b) => words.frequency(b.term) - words.frequency(a.term))
    .slice(0, MOST_COMPLETIONS);
  for (const { term } of likeliest) add(term, fit);
  for (const other of isFinished || !likeliest[0] ? [] : relativesOf(likeliest[0].word))
    add(words.termOf(other.word), fit * (other.isSame ? WORDS.synonym : WORDS.nearWord));
  return terms;
}
