// Ranks items by what their docs say: first all that have any of the words, by BM25F, and then the best few closely.

import type { DocIndex } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { numberOwner } from "../../index/ranking/families.ts";
import type { WordIndex } from "../../index/words/word-index.ts";
import { Field } from "../../index/words/word-index.ts";
import { KINDS } from "../../model/kind.ts";
import { ANSWER_KINDS, FIELDS, WORDS } from "../../model/ranking-weights.ts";
import type { Hit } from "../hits.ts";
import { kindTable } from "../hits.ts";
import type { Query } from "../query.ts";
import { CloseReader } from "./close-reading.ts";
import type { Concept } from "./concepts.ts";
import { conceptsOf, termsFor } from "./concepts.ts";
import { isIncidental } from "./thesaurus.ts";
import { varied } from "./variety.ts";

export interface Described {
  index: DocIndex;
  words: WordIndex;
}

/** A question as one word index sees it. */
export interface Asked extends Described {
  concepts: Concept[];
  /** For each concept, its terms with their fit, and its share of the question's meaning. */
  terms: Map<number, number>[];
  shares: number[];
}

export interface Candidate {
  asked: Asked;
  item: number;
  score: number;
}

const CLOSELY_READ = 120;
/** Like the body, these hold more words by chance the more is written about an item. */
const LOOSE_FIELDS = Field.example | Field.cited;

function rarity(frequency: number, total: number): number {
  return Math.log(1 + (total - frequency + 0.5) / (frequency + 0.5));
}

/** Rarity is counted over all indexes, so that their scores compare. A word is as common as its best stand-ins are. */
function sharesOf(concepts: Concept[], all: Omit<Asked, "shares">[]): number[] {
  const total = all.reduce((sum, { words }) => sum + words.itemCount, 0);
  const weights = concepts.map(({ word }, at) => {
    let frequency = 0;
    for (const { words, terms } of all)
      frequency += Math.max(
        0,
        ...[...(terms[at] ?? [])].map(([term, fit]) => fit ** WORDS.standInRarity * words.frequency(term)),
      );
    const weight = rarity(frequency, total) ** WORDS.rarityPower;
    return (
      weight *
      (frequency === 0 ? WORDS.unknownWord : isIncidental(word) ? WORDS.incidental : at === 0 ? WORDS.firstWord : 1)
    );
  });
  const sum = weights.reduce((a, b) => a + b, 0);
  return weights.map((weight) => weight / sum);
}

function fieldWeights(): Float32Array {
  const fields = Object.entries(Field).map(([name, bit]) => [bit, FIELDS[name as keyof typeof Field]] as const);
  return Float32Array.from({ length: 256 }, (_, bits) =>
    fields.reduce((sum, [bit, weight]) => sum + (bits & bit ? weight : 0), 0),
  );
}

/** For each item, how well it has the question's words, from 0 to about 1. */
function matchAll({ words, terms, shares }: Asked, weights: Float32Array): Float32Array {
  const { postingStart, postingItem, postingFields, postingCount, itemLength } = words.columns;
  const { body, bodyLength, saturation, coverage } = WORDS;
  const [scores, covered, best] = [0, 0, 0].map(() => new Float32Array(words.itemCount)) as [
    Float32Array,
    Float32Array,
    Float32Array,
  ];
  for (const [concept, fits] of terms.entries()) {
    best.fill(0);
    for (const [term, fit] of fits) {
      for (let at = postingStart[term] ?? 0, end = postingStart[term + 1] ?? 0; at < end; at++) {
        const item = postingItem[at] ?? 0;
        const fields = postingFields[at] ?? 0;
        const mentions = body * Math.sqrt(postingCount[at] ?? 0) + (weights[fields & LOOSE_FIELDS] ?? 0);
        const weight = (weights[fields & ~LOOSE_FIELDS] ?? 0) + mentions / (1 + (itemLength[item] ?? 0) / bodyLength);
        best[item] = Math.max(best[item] ?? 0, (fit * weight) / (weight + saturation));
      }
    }
    const share = shares[concept] ?? 0;
    for (let item = 0; item < best.length; item++) {
      const match = best[item] ?? 0;
      if (match === 0) continue;
      scores[item] = (scores[item] ?? 0) + share * match;
      covered[item] = (covered[item] ?? 0) + share * Math.min(1, WORDS.coveredAt * match);
    }
  }
  for (let item = 0; item < scores.length; item++)
    scores[item] = (scores[item] ?? 0) + coverage * (covered[item] ?? 0) ** 2;
  return scores;
}

const priorsByWords = new WeakMap<WordIndex, Float32Array>();

/** How likely each item is to be anybody's answer. */
export function priorsOf({ index, words }: Described): Float32Array {
  let priors = priorsByWords.get(words);
  if (priors) return priors;
  const { itemRow, itemUse } = words.columns;
  const baseScore = baseScoresIn(index);
  const isCalled = kindTable(["fn", "method", "macro"]);
  const kinds = KINDS.map((kind) => ANSWER_KINDS[kind] ?? 0);
  priors = Float32Array.from(itemRow, (row, item) => {
    const sinking = index.hasFlag(row, Flag.deprecated | Flag.unstable) ? WORDS.sinking : 0;
    const kind = index.columns.kind[row] ?? 0;
    const fame = WORDS.baseScore * baseScore(row) + WORDS.use * (itemUse[item] ?? 0);
    return (isCalled[kind] ? fame : WORDS.typeFame * fame) + (kinds[kind] ?? 0) - sinking;
  });
  priorsByWords.set(words, priors);
  return priors;
}

/** "A queue that…" asks for a thing, and "sort a…" for a function. */
function asksForThing(all: Asked[]): boolean {
  return !all.some(
    ({ words, terms, concepts }) =>
      isIncidental(concepts[0]?.word ?? "") ||
      [...(terms[0] ?? [])].some(([term, fit]) => fit >= WORDS.synonym && words.columns.termIsVerb[term]),
  );
}

function candidatesOf(all: Asked[], count: number, kinds: Query["kinds"]): Candidate[] {
  const favoured = kindTable(asksForThing(all) ? ["struct", "enum", "trait", "mod"] : []);
  const [weights, allowed] = [fieldWeights(), kindTable(kinds)];
  let [candidates, floor]: [Candidate[], number] = [[], -Infinity];
  const keepBest = () => {
    candidates = candidates.sort((a, b) => b.score - a.score).slice(0, count);
    floor = candidates[count - 1]?.score ?? floor;
  };
  for (const asked of all) {
    const [matches, priors] = [matchAll(asked, weights), priorsOf(asked)];
    for (let item = 0; item < matches.length; item++) {
      if ((matches[item] ?? 0) < WORDS.weakestMatch) continue;
      const kind = asked.index.columns.kind[asked.words.columns.itemRow[item] ?? 0] ?? 0;
      const score = (matches[item] ?? 0) + (priors[item] ?? 0) + (favoured[kind] ? WORDS.thing : 0);
      if (score <= floor || !allowed[kind]) continue;
      if (candidates.push({ asked, item, score }) >= 3 * count) keepBest();
    }
  }
  keepBest();
  return candidates;
}

/** Of a member that every number type has, the one on the type that the question names. */
function rowFor({ asked: { index, words, concepts }, item }: Candidate): number {
  const row = words.columns.itemRow[item] ?? 0;
  const own = numberOwner(index, row);
  const isNamed = (other: number) =>
    index.kind(other) === index.kind(row) &&
    concepts.some(({ word }) => word === numberOwner(index, other)?.owner.toLowerCase());
  return own ? (index.rowsNamed(index.name(row)).find(isNamed) ?? row) : row;
}

export interface Descriptions {
  /** The best first, with scores of about 0 to 2. */
  hits: Hit[];
  /** No docs have one of the words, so the hits answer only the rest. */
  hasUnknownWord: boolean;
}

export function searchByDescription(scope: Described[], { text, kinds }: Query, limit: number): Descriptions {
  const concepts = conceptsOf(text);
  if (concepts.length === 0) return { hits: [], hasUnknownWord: false };
  const seen = scope.map((each) => ({
    ...each,
    concepts,
    terms: concepts.map((concept) => termsFor(concept, each.words)),
  }));
  const shares = sharesOf(concepts, seen);
  const all = seen.map((each) => ({ ...each, shares }));
  const readers = new Map(all.map((asked) => [asked, new CloseReader(asked)]));
  const hits = candidatesOf(all, Math.max(limit, CLOSELY_READ), kinds).map((candidate): Hit => {
    const { bonus, excerpt } = readers.get(candidate.asked)?.read(candidate.item) ?? { bonus: 0 };
    return { index: candidate.asked.index, row: rowFor(candidate), score: candidate.score + bonus, excerpt };
  });
  const hasUnknownWord = concepts.some((_, at) => seen.every(({ terms }) => terms[at]?.size === 0));
  return { hits: varied(hits).slice(0, limit), hasUnknownWord };
}
