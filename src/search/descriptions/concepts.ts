// A question's words, each with the other words that can replace it.

import { IDENTIFIER, isFiller, wordsIn } from "../../index/words/terms.ts";
import type { WordIndex } from "../../index/words/word-index.ts";
import { WORDS } from "../../model/ranking-weights.ts";
import { LONGEST_PHRASE, relativesOf, translationOf, withOperatorsNamed } from "./thesaurus/index.ts";

export interface Concept {
  /** In lower case. */
  word: string;
  /** The word as it was typed. `String` and `str` differ, where "string" is either. */
  typed: string;
  /** The words that can replace it, and how well each does, up to 1. */
  others: Map<string, number>;
  /** It may be the start of a longer word. */
  mayBeUnfinished: boolean;
  /** In "bytes to string", which end of the conversion it is. */
  side?: "from" | "to";
}

/** One word of a question. `whole` is the name that it was cut from, or that it translates. */
interface Token {
  word: string;
  typed: string;
  whole?: string;
}

const MOST_CONCEPTS = 12;
const MOST_TOKENS = 40;
const SHORTEST_PART = 3;

/** Reads `setenv` as "set env". */
function halvesOf(word: string, isKnown: (word: string) => boolean): string[] | undefined {
  for (let at = word.length - SHORTEST_PART; at >= SHORTEST_PART; at--) {
    const halves = [word.slice(0, at), word.slice(at)];
    if (halves.every(isKnown)) return halves;
  }
  return undefined;
}

/** Translates a name from another language. Any other name that the docs lack is cut into its words. */
function tokensOf(typed: string, isLast: boolean, indexes: WordIndex[]): Token[] {
  const parts = wordsIn(typed);
  const whole = parts.join("");
  const isKnown = (word: string) =>
    relativesOf(word).length > 0 || indexes.some((words) => words.termOf(word) !== undefined);
  const isStarted = () => isLast && indexes.some((words) => words.completions(whole).length > 0);
  const words =
    translationOf(whole) ??
    (isKnown(whole) || isStarted() ? undefined : parts.length > 1 ? parts : halvesOf(whole, isKnown));
  return words?.map((word) => ({ word: word.replace("_", ""), typed: word, whole })) ?? [{ word: whole, typed }];
}

function othersOf(tokens: Token[], at: number): Map<string, number> {
  const others = new Map<string, number>();
  const add = (word: string, fit: number) => others.set(word, Math.max(others.get(word) ?? 0, fit));
  const { whole } = tokens[at] ?? {};
  if (whole) add(whole, 1);
  for (let start = Math.max(0, at - LONGEST_PHRASE + 1); start <= at; start++) {
    for (let end = at + 1; end <= Math.min(tokens.length, start + LONGEST_PHRASE); end++) {
      const phrase = tokens.slice(start, end).map(({ word }) => word);
      // A phrase is less ambiguous than one word, so it counts a step higher.
      for (const { word, isSynonym } of relativesOf(...phrase))
        add(word, [WORDS.nearWord, WORDS.synonym, 1][Number(isSynonym) + Number(phrase.length > 1)] ?? 0);
      // "upper case" and "hash map" are one word in a name.
      if (phrase.length === 2) add(phrase.join(""), phrase.some(isFiller) ? WORDS.nearWord : 1);
    }
  }
  return others;
}

export function conceptsOf(text: string, indexes: WordIndex[]): Concept[] {
  // What is parsed is a string, whether or not the question says so.
  const explicit = /\b(to|into|as|from|string|text)\b/.test(text)
    ? text
    : text.replace(/^parse (?=\w\w)/, "parse string to ");
  const identifiers = (withOperatorsNamed(explicit).match(IDENTIFIER) ?? []).slice(0, MOST_TOKENS);
  const tokens = identifiers.flatMap((typed, at) => tokensOf(typed, at === identifiers.length - 1, indexes));
  const turn = tokens.findIndex(({ word }, at) => at > 0 && /^(to|into|as|from)$/.test(word));
  const isReversed = tokens[turn]?.word === "from";
  const concepts: Concept[] = [];
  for (const [at, { word, typed, whole }] of tokens.entries()) {
    const side = turn < 0 ? undefined : at < turn === isReversed ? "to" : "from";
    const others = othersOf(tokens, at);
    const isMeaningful = !isFiller(word) && (word.length > 1 || word === "n") && !/^\d+$/.test(word);
    if (!isMeaningful || concepts.some((each) => each.word === word)) continue;
    const mayBeUnfinished = at === tokens.length - 1 && !whole && text.endsWith(typed);
    concepts.push({ word, typed, others, mayBeUnfinished, side });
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
  const isFinished =
    relativesOf(word).length > 0 ||
    (own !== undefined && 4 * words.frequency(own) > words.frequency(completions[0]?.term ?? own));
  const fit = isFinished ? WORDS.longerWord : WORDS.completion;
  const likeliest = [...new Map(completions.toReversed().map((each) => [each.term, each])).values()]
    .sort((a, b) => words.frequency(b.term) - words.frequency(a.term))
    .slice(0, MOST_COMPLETIONS);
  for (const { term } of likeliest) add(term, fit);
  for (const other of isFinished || !likeliest[0] ? [] : relativesOf(likeliest[0].word))
    add(words.termOf(other.word), fit * (other.isSynonym ? WORDS.synonym : WORDS.nearWord));
  return terms;
}
