// How text is cut into words, for the docs and for a query alike.
import { stem } from "porter2";

/** Words that say nothing about what an item does. */
const FILLERS = new Set(
  `a about also am an and are as at be been being but by can could did do does e for from g had has have how i if in
  into is it its itself may me might must my of on onto or our s shall should so some something such t than that the
  their them then there these they this those to upon us via was we were what when where whether which whose why will
  with would you your`.split(/\s+/),
);

export function isFiller(word: string): boolean {
  return FILLERS.has(word);
}

export const IDENTIFIER = /[\p{L}\p{N}_]+(?:-\d+\b)?/gu;

/** The words of one identifier, in lower case: `read_to_end` and `BufReader` have several, `UTF-8` and `u32` one. */
export function wordsIn(identifier: string): string[] {
  if (/^[a-z\d]+$/.test(identifier)) return [identifier];
  return identifier
    .replace("-", "")
    .split(/_+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
}

/** An identifier's words, without the fillers. If it has several, they are also given joined, as in `hashmap`. */
export function searchWordsIn(identifier: string): string[] {
  const words = wordsIn(identifier);
  return [...words.filter((word) => !isFiller(word)), ...(words.length > 1 ? [words.join("")] : [])];
}

/** The stemmer would confuse each of these with an unrelated word, such as "positive" with "position". */
const UNSTEMMED = new Set("positive factorial generic generics general exponential experimental".split(" "));

export function stemOf(word: string): string {
  return /^[a-z]+$/.test(word) && !UNSTEMMED.has(word) ? stem(word) : word;
}
