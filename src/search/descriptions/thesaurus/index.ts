// General words of programming, and Rust's own terms. An entry relates words to words, never a question to an item.

import { stemOf } from "../../../index/words/terms.ts";
import { GLOSSARY } from "./glossary.ts";
import { NEAR_WORDS } from "./near-words.ts";
import { OPERATORS } from "./operators.ts";
import { OTHER_LANGUAGES } from "./other-languages.ts";
import { SYNONYMS } from "./synonyms.ts";
import { TYPE_WORDS } from "./type-words.ts";

export interface Relative {
  /** A phrase has its words run together, as the word index has a name of several words. */
  word: string;
  isSynonym: boolean;
}

export const LONGEST_PHRASE = 4;

const linesOf = (text: string) => text.trim().split(/\s*\n\s*/);
const keyOf = (phrase: string[]) => phrase.map(stemOf).join(" ");

function readRelatives(): Map<string, Relative[]> {
  const all = new Map<string, Relative[]>();
  const relate = (word: string, others: string[], isSynonym: boolean) => {
    const key = keyOf(word.split("_"));
    const added = others
      .filter((other) => other !== word)
      .map((other) => ({ word: other.replaceAll("_", ""), isSynonym }));
    all.set(key, [...(all.get(key) ?? []), ...added]);
  };
  for (const words of linesOf(SYNONYMS).map((line) => line.split(" ")))
    for (const word of words) relate(word, words, true);
  for (const [word = "", ...others] of linesOf(NEAR_WORDS).map((line) => line.split(" "))) relate(word, others, false);
  for (const [phrase, terms] of meaningsIn(GLOSSARY).flatMap(([terms, phrases]) =>
    phrases.split(" ").map((each) => [each, terms] as const),
  ))
    relate(phrase, terms, false);
  return all;
}

/** Splits lines of the form `word word: meaning`. */
function meaningsIn(text: string): [words: string[], meaning: string][] {
  return linesOf(text).map((line) => {
    const [words = "", meaning = ""] = line.split(": ");
    return [words.split(" "), meaning];
  });
}

function readMeanings(text: string, separator: string): Map<string, string[]> {
  return new Map(
    meaningsIn(text).flatMap(([words, meaning]) => words.map((word) => [word, meaning.split(separator)] as const)),
  );
}

const relatives = readRelatives();
const translations = readMeanings(OTHER_LANGUAGES, " ");
const operators = readMeanings(OPERATORS, " ");
const types = readMeanings(TYPE_WORDS, " | ");

/** The words that can replace a word, or a phrase of several. */
export function relativesOf(...phrase: string[]): Relative[] {
  return relatives.get(keyOf(phrase)) ?? [];
}

/** What a name from another language means, in plain words. */
export function translationOf(word: string): string[] | undefined {
  return translations.get(word);
}

/** Puts the name of its trait in place of each operator that stands by itself. */
export function withOperatorsNamed(text: string): string {
  return text.replace(/\S+/g, (word) => operators.get(word)?.[0] ?? word);
}

/** The types of std that a word stands for, as Rust writes them. */
export function typesCalled(word: string): string[] | undefined {
  return types.get(word) ?? types.get(word.replace(/s$/, ""));
}

/** Words of asking: a question would mean the same without them. */
const INCIDENTAL = new Set(
  `get make use want need way check do give find put work implement rust code thing value two one own just given certain
  another other like out up only variable function method program return store inside tell data possible easy simple best
  actually really whole either`.split(/\s+/),
);

export function isIncidental(word: string): boolean {
  return INCIDENTAL.has(word);
}
