// The second look at the best candidates: at the order of their words, at their whole names, and at their types.

import { IDENTIFIER, wordsIn } from "../../index/words/terms.ts";
import { Passage } from "../../index/words/word-index.ts";
import { SIGNALS, WORDS } from "../../model/ranking-weights.ts";
import type { Range } from "../names/highlight.ts";
import type { Concept } from "./concepts.ts";
import type { Conversion } from "./conversions.ts";
import { weighted } from "./priors.ts";
import type { Asked } from "./question.ts";
import { isIncidental } from "./thesaurus/index.ts";

/** A sentence of an item's docs, with the ranges of the words that matched, in UTF-16 units. */
export interface Excerpt {
  text: string;
  ranges: Range[];
}

/** A row is short, so a long sentence starts this near its first match. */
const LEAD_IN = 30;
/** The title of a section is longer than any name, and no worse for it. */
const MOST_SPARE_WORDS = 4;

export class CloseReader {
  /** By term: the concepts that it stands for, as bits. */
  private readonly conceptBits: Uint16Array;
  /** By concept: its best fit in the passage that was scanned last. */
  private readonly fits: Float32Array;

  constructor(private readonly asked: Asked) {
    this.fits = new Float32Array(asked.question.concepts.length);
    this.conceptBits = new Uint16Array(asked.words.columns.postingStart.length);
    for (const [concept, terms] of asked.terms.entries())
      for (const term of terms.keys()) this.conceptBits[term] = (this.conceptBits[term] ?? 0) | (1 << concept);
  }

  /**
   * `row` is the item's row, or that of the same member of another number type. `excerpt` gives the sentence that
   * matched best if that has a word which the path and the summary lack, and else the summary. It is a function,
   * since few hits are ever shown.
   */
  read(item: number, row: number): { bonus: number; excerpt?: () => Excerpt } {
    const { index, words, question, members, impls } = this.asked;
    const { itemPassages } = words.columns;
    const [first = 0, end = 0] = [itemPassages[item], itemPassages[item + 1]];
    const closeness = members.map((each) => each.get(item) ?? 0);
    const owner = this.scan(first + Passage.owner);
    const inOwner = closeness.map((fit, at) => Math.max(fit, this.fits[at] ?? 0));
    const name = this.scan(first + Passage.name);
    const inPath = this.shareOf((at) => Math.max(inOwner[at] ?? 0, this.fits[at] ?? 0));
    const isAction = (at: number) => Number(question.types[at]?.length === 0);
    const actionInName = this.shareOf((at) => isAction(at) * (this.fits[at] ?? 0)) / (this.shareOf(isAction) || 1);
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
    const { isExpected, isUnasked } = question.expectations({ index, row });
    const impl = impls.get(item);
    const values = {
      wholePath: (inPath * name.precision) ** 2,
      actionInName,
      unrelatedName: Number(name.share === 0),
      firstWord: this.leadsWith(first),
      spareNameWord: question.brevity * Math.min(MOST_SPARE_WORDS, name.unmatched),
      spareOwnerWord: owner.unmatched,
      wholeSummary: summary?.precision ?? 0,
      phrase,
      onNamedType: Math.max(...closeness),
      conversion: impl ? (question.conversion?.share ?? 0) ** 2 : this.directionOf(row),
      expected: Number(isExpected),
      unasked: Number(isUnasked),
    };
    const bonus = weighted(values, SIGNALS);
    if (impl) return { bonus, excerpt: () => ({ text: impl, ranges: [] }) };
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

  /** The share of the question that is covered, given how well each concept is. */
  private shareOf(fitOf: (concept: number) => number): number {
    return this.asked.question.shares.reduce((sum, share, at) => sum + share * fitOf(at), 0);
  }

  /**
   * Reads one passage, and fills `fits`. `share` is how much of the question the passage has, and `precision` how much of
   * the passage matched. `phrase` is the share of the question whose words are side by side there, as they were typed.
   */
  private scan(passage: number): {
    share: number;
    precision: number;
    phrase: number;
    unmatched: number;
  } {
    const {
      words,
      question: { shares },
      terms: fitsByConcept,
    } = this.asked;
    const { terms, passageTerms } = words.columns;
    const [start = 0, end = 0] = [passageTerms[passage], passageTerms[passage + 1]];
    const fits = this.fits.fill(0);
    let [matched, unmatched, before, paired] = [0, 0, 0, 0];
    for (let at = start; at < end; at++) {
      const term = terms[at] ?? 0;
      const concepts = this.conceptBits[term] ?? 0;
      paired |= concepts & (before << 1);
      before = concepts;
      if (concepts === 0) unmatched++;
      let bestFit = 0;
      for (let concept = 0; concepts >> concept; concept++) {
        const fit = fitsByConcept[concept]?.get(term) ?? 0;
        fits[concept] = Math.max(fits[concept] ?? 0, fit);
        bestFit = Math.max(bestFit, fit);
      }
      matched += bestFit;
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
    const {
      words,
      terms,
      question: { concepts },
    } = this.asked;
    if (isIncidental(concepts[0]?.word ?? "")) return 0;
    const leads = [Passage.name, Passage.summary].map((passage) => words.termsOf(first + passage)[0] ?? -1);
    return Math.max(...leads.map((term) => terms[0]?.get(term) ?? 0));
  }

  /** 1 for a function that makes the conversion which is asked for, -1 for one that goes the other way, and else 0. */
  private directionOf(row: number): number {
    const { forwards, backwards } = this.asked.question.conversion ?? {};
    if (!forwards || !backwards) return 0;
    const fit = this.conversionFit(row, forwards, "from", "to");
    if (fit > 0) return fit;
    // `str::chars` has the words of "char to string", but needs the string first.
    const needsResult = backwards.fitOf({ index: this.asked.index, row }).from === 1;
    return needsResult || this.conversionFit(row, backwards, "to", "from") > 0 ? -1 : 0;
  }

  /** How well a function converts one side of the question to the other, by its types or by a name such as `as_secs`. */
  private conversionFit(row: number, conversion: Conversion, from: Concept["side"], to: Concept["side"]): number {
    const { index, words, question, terms } = this.asked;
    const byTypes = conversion.fitOf({ index, row });
    const [, preposition, rest = ""] = /(?:^|_)(from|to|as|into|encode)_(.*)/.exec(index.name(row)) ?? [];
    const inName = wordsIn(rest).flatMap((word) => words.termOf(word) ?? []);
    const conceptsOn = (side: Concept["side"]) =>
      [...question.concepts.entries()].flatMap(([at, each]) => (each.side === side ? at : []));
    const byName = (side: Concept["side"]) =>
      Math.max(0, ...conceptsOn(side).flatMap((at) => inName.map((term) => terms[at]?.get(term) ?? 0)));
    // `to_radians` does not say "degrees", and no type does.
    const isSourceUnsaid = preposition !== undefined && conceptsOn(from).every((at) => !question.types[at]?.length);
    const takes = Math.max(
      byTypes.from,
      preposition === "from" ? byName(from) : 0,
      isSourceUnsaid ? WORDS.nearWord : 0,
    );
    return takes * Math.max(byTypes.to, preposition === "from" ? 0 : byName(to));
  }

  private excerptOf(passage: number, isWhole = false): Excerpt {
    const { words } = this.asked;
    const whole = words.passageText(passage);
    const ranges = [...whole.matchAll(IDENTIFIER)]
      .filter(([identifier]) => words.termsIn(identifier).some((term) => this.conceptBits[term]))
      .map(({ 0: identifier, index }): Range => [index, index + identifier.length]);
    const cut = whole.lastIndexOf(" ", (ranges[0]?.[0] ?? 0) - LEAD_IN);
    if (isWhole || cut < LEAD_IN / 2) return { text: whole, ranges };
    return { text: `…${whole.slice(cut + 1)}`, ranges: ranges.map(([start, end]) => [start - cut, end - cut]) };
  }
}
