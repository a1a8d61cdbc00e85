// What only the order of an item's words can tell: that they stand together, or make up its whole name.

import { IDENTIFIER } from "../../index/words/terms.ts";
import { Passage } from "../../index/words/word-index.ts";
import { WORDS } from "../../model/ranking-weights.ts";
import type { Range } from "../names/highlight.ts";
import type { Asked } from "./by-description.ts";
import type { Concept } from "./concepts.ts";
import { isIncidental } from "./thesaurus.ts";

/** A sentence of an item's docs, with the ranges of the words that matched, in UTF-16 units. */
export interface Excerpt {
  text: string;
  ranges: Range[];
}

/** A row is short, so a long sentence starts this near its first match. */
const LEAD_IN = 30;

export class CloseReader {
  /** By term: the concepts that it stands for, as bits, and its best fit. */
  private readonly meanings = new Map<number, { concepts: number; fit: number }>();
  private readonly fits: Float32Array;

  constructor(private readonly asked: Asked) {
    this.fits = new Float32Array(asked.concepts.length);
    for (const [concept, terms] of asked.terms.entries()) {
      for (const [term, fit] of terms) {
        const known = this.meanings.get(term) ?? { concepts: 0, fit: 0 };
        this.meanings.set(term, { concepts: known.concepts | (1 << concept), fit: Math.max(known.fit, fit) });
      }
    }
  }

  /** `excerpt` gives the sentence that matched best, if that has a word that the path and the summary lack; else the
   * summary. It is a function, since few hits are ever shown. */
  read(item: number): { bonus: number; excerpt?: () => Excerpt } {
    const { words } = this.asked;
    const { itemPassages } = words.columns;
    const [first = 0, end = 0] = [itemPassages[item], itemPassages[item + 1]];
    const name = this.scan(first + Passage.name);
    const owner = this.scan(first + Passage.owner);
    const summary = first + Passage.summary < end ? this.scan(first + Passage.summary) : undefined;
    let [best, shown, phrase] = [
      summary?.share ?? 0,
      first + Passage.summary,
      Math.max(name.phrase, summary?.phrase ?? 0),
    ];
    for (let passage = shown + 1; passage < end; passage++) {
      const sentence = this.scan(passage);
      phrase = Math.max(phrase, WORDS.phraseInBody * sentence.phrase);
      if (sentence.share > best + WORDS.betterSentence) [best, shown] = [sentence.share, passage];
    }
    const bonus =
      WORDS.wholeName * name.precision * Math.sqrt(name.share) +
      WORDS.wholeOwner * owner.precision ** 2 +
      WORDS.action * this.leadsWith(first) +
      WORDS.wholeSummary * (summary?.precision ?? 0) +
      WORDS.oneSentence * best ** 2 +
      WORDS.phrase * phrase +
      WORDS.conversion *
        this.shareOfSide(first + Passage.inputs, "from") *
        this.shareOfSide(first + Passage.output, "to") -
      WORDS.spareNameWord * name.unmatched -
      WORDS.spareOwnerWord * owner.unmatched;
    const excerpt = () => {
      const fitsOf = (passage: number) => {
        this.scan(passage);
        return [...this.fits];
      };
      const said = [Passage.name, Passage.owner, Passage.summary].map((each) => fitsOf(first + each));
      const saysMore = fitsOf(shown).some((fit, at) => said.every((each) => (each[at] ?? 0) < fit));
      return saysMore ? this.excerptOf(shown) : this.excerptOf(first + Passage.summary, true);
    };
    return { bonus, excerpt: shown < end && best > 0 ? excerpt : undefined };
  }

  /**
   * `share` is how much of the question a passage has, `precision` how much of the passage that is, and `phrase` how
   * much of the question stands in it in pairs as typed.
   */
  private scan(passage: number): {
    share: number;
    precision: number;
    phrase: number;
    unmatched: number;
  } {
    const { words, shares, terms: fitsByConcept } = this.asked;
    const { terms, passageTerms } = words.columns;
    const [start = 0, end = 0] = [passageTerms[passage], passageTerms[passage + 1]];
    const fits = this.fits.fill(0);
    let [matched, unmatched, before, paired] = [0, 0, 0, 0];
    for (let at = start; at < end; at++) {
      const term = terms[at] ?? 0;
      const meaning = this.meanings.get(term);
      const concepts = meaning?.concepts ?? 0;
      paired |= concepts & (before << 1);
      before = concepts;
      if (!meaning) unmatched++;
      else matched += meaning.fit;
      for (let concept = 0; concepts >> concept; concept++)
        fits[concept] = Math.max(fits[concept] ?? 0, fitsByConcept[concept]?.get(term) ?? 0);
    }
    let [share, phrase] = [0, 0];
    for (let concept = 0; concept < fits.length; concept++) {
      const part = (shares[concept] ?? 0) * (fits[concept] ?? 0);
      share += part;
      if ((paired | (paired >> 1)) & (1 << concept)) phrase += part;
    }
    return { share, precision: matched / Math.max(1, end - start), phrase, unmatched };
  }

  /** A question mostly starts with what is to be done, and so do a name and a summary. */
  private leadsWith(first: number): number {
    const { words, terms, concepts } = this.asked;
    if (isIncidental(concepts[0]?.word ?? "")) return 0;
    const leads = [Passage.name, Passage.summary].map((passage) => words.termsOf(first + passage)[0] ?? -1);
    return Math.max(...leads.map((term) => terms[0]?.get(term) ?? 0));
  }

  private shareOfSide(passage: number, side: Concept["side"]): number {
    const { words, concepts, terms } = this.asked;
    const own = words.termsOf(passage);
    const fits = concepts.flatMap((concept, at) =>
      concept.side === side ? [...own].map((term) => terms[at]?.get(term) ?? 0) : [],
    );
    return Math.max(0, ...fits);
  }

  private excerptOf(passage: number, isWhole = false): Excerpt {
    const { words } = this.asked;
    const whole = words.passageText(passage);
    const ranges = [...whole.matchAll(IDENTIFIER)]
      .filter(([identifier]) => words.termsIn(identifier).some((term) => this.meanings.has(term)))
      .map(({ 0: identifier, index }): Range => [index, index + identifier.length]);
    const cut = whole.lastIndexOf(" ", (ranges[0]?.[0] ?? 0) - LEAD_IN);
    if (isWhole || cut < LEAD_IN / 2) return { text: whole, ranges };
    return { text: `…${whole.slice(cut + 1)}`, ranges: ranges.map(([start, end]) => [start - cut, end - cut]) };
  }
}
