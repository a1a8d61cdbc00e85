// Ranks items by what their docs say: first all that have any of the words, by BM25F, and then the best few closely.

import { numberOwner } from "../../index/ranking/families.ts";
import { Field } from "../../index/words/word-index.ts";
import { FIELDS, MERGE, WORDS } from "../../model/ranking-weights.ts";
import { itemOf } from "../../types/type.ts";
import type { Hit } from "../hits.ts";
import { kindTable } from "../hits.ts";
import type { Query } from "../query.ts";
import { CloseReader } from "./close-reading.ts";
import { priorsOf } from "./priors.ts";
import { type Asked, ask, type Described } from "./question.ts";
import { relativesOf } from "./thesaurus/index.ts";
import { varied } from "./variety.ts";

interface Candidate {
  asked: Asked;
  item: number;
  score: number;
}

/** How many candidates are read closely. The books give at most two rows to a list of items, and so need few. */
const [CLOSELY_READ, FEW_READ] = [120, 12];
/** Like the body, these hold more words by chance the more is written about an item. */
const LOOSE_FIELDS = Field.example | Field.cited;

/** By a posting's bits: the sum of the weights of its fields. */
function fieldWeights(): Float32Array {
  const fields = [
    [Field.name | Field.alias, FIELDS.name],
    [Field.summary, FIELDS.summary],
    [Field.owner, FIELDS.owner],
    [Field.module, FIELDS.indirect],
    [Field.signature, FIELDS.indirect],
    [Field.cited, FIELDS.indirect],
    [Field.example, FIELDS.example],
  ] as const;
  return Float32Array.from({ length: 256 }, (_, bits) =>
    fields.reduce((sum, [bit, weight]) => sum + (bits & bit ? weight : 0), 0),
  );
}

const WEIGHT_OF_FIELDS = fieldWeights();

/** For each item, how well it has the question's words, from 0 to about 1. */
function matchAll({ words, terms, members, question }: Asked): Float32Array {
  const { postingStart, postingItem, postingFields, postingCount, itemLength } = words.columns;
  const { body, bodyLength, coverage } = WORDS;
  const [scores, covered, best] = [0, 0, 0].map(() => new Float32Array(words.itemCount)) as [
    Float32Array,
    Float32Array,
    Float32Array,
  ];
  // Matching one word for a type is not enough, or every method of a number would answer "random number".
  const evidence = new Uint8Array(words.itemCount).fill(terms.length === 1 ? 1 : 0);
  for (const [concept, fits] of terms.entries()) {
    best.fill(0);
    for (const [term, fit] of fits) {
      for (let at = postingStart[term] ?? 0, end = postingStart[term + 1] ?? 0; at < end; at++) {
        const item = postingItem[at] ?? 0;
        const fields = postingFields[at] ?? 0;
        const mentions = body * Math.sqrt(postingCount[at] ?? 0) + (WEIGHT_OF_FIELDS[fields & LOOSE_FIELDS] ?? 0);
        const weight =
          (WEIGHT_OF_FIELDS[fields & ~LOOSE_FIELDS] ?? 0) + mentions / (1 + (itemLength[item] ?? 0) / bodyLength);
        best[item] = Math.max(best[item] ?? 0, (fit * weight) / (weight + 1));
      }
    }
    for (const [item, closeness] of members[concept] ?? [])
      best[item] = Math.max(best[item] ?? 0, closeness * WORDS.memberMatch);
    const [share = 0, isAction] = [question.shares[concept], question.types[concept]?.length === 0];
    for (let item = 0; item < best.length; item++) {
      const match = best[item] ?? 0;
      if (match === 0) continue;
      evidence[item] = (evidence[item] ?? 0) + (isAction ? 2 : 1);
      scores[item] = (scores[item] ?? 0) + share * match;
      covered[item] = (covered[item] ?? 0) + share * Math.min(1, WORDS.coveredAt * match);
    }
  }
  for (let item = 0; item < scores.length; item++)
    scores[item] = (evidence[item] ?? 0) >= 2 ? (scores[item] ?? 0) + coverage * (covered[item] ?? 0) ** 2 : 0;
  return scores;
}

function candidatesOf(all: Asked[], count: number, kinds: Query["kinds"]): Candidate[] {
  const allowed = kindTable(kinds);
  let [candidates, floor]: [Candidate[], number] = [[], -Infinity];
  const keepBest = () => {
    candidates = candidates.sort((a, b) => b.score - a.score).slice(0, count);
    floor = candidates[count - 1]?.score ?? floor;
  };
  for (const asked of all) {
    const [matches, priors] = [matchAll(asked), priorsOf(asked)];
    for (let item = 0; item < matches.length; item++) {
      if ((matches[item] ?? 0) < WORDS.weakestMatch) continue;
      const kind = asked.index.columns.kind[asked.words.columns.itemRow[item] ?? 0] ?? 0;
      const score = (matches[item] ?? 0) + asked.question.brevity * (priors[item] ?? 0);
      if (score <= floor || !allowed[kind]) continue;
      if (candidates.push({ asked, item, score }) >= 3 * count) keepBest();
    }
  }
  keepBest();
  return candidates;
}

/** For a member that every number type has, its row on the type that the question names. */
function rowFor({ asked: { index, words, question }, item }: Candidate): number {
  const row = words.columns.itemRow[item] ?? 0;
  if (!numberOwner(index, row)) return row;
  const named = [
    ...question.concepts.map(({ word }) => word),
    ...question.types.flat().map((type) => itemOf(type)?.name),
  ];
  const siblings = index.rowsOfName(index.columns.name[row] ?? 0).filter((other) => words.itemOf(other) === item);
  const onType = (name?: string) => siblings.find((other) => numberOwner(index, other)?.owner.toLowerCase() === name);
  return named.map(onType).find((other) => other !== undefined) ?? row;
}

export interface Descriptions {
  /** The best first, with scores of about 0 to 2. */
  hits: Hit[];
  /** The docs or the thesaurus have every word, so none is a misspelt name. */
  isPlainWords: boolean;
}

export function searchByDescription(
  scope: Described[],
  { text, kinds }: Query,
  limit: number,
  isFew = false,
): Descriptions {
  const all = ask(scope, text);
  const [first] = all;
  if (!first) return { hits: [], isPlainWords: false };
  const readers = new Map(all.map((asked) => [asked, new CloseReader(asked)]));
  // Most members of both types have the words of "X to Y", and only a close reading tells which converts.
  const count = Math.max(limit, (first.question.conversion ? 2 : 1) * (isFew ? FEW_READ : CLOSELY_READ));
  const hits = candidatesOf(all, count, kinds).map((candidate): Hit => {
    const { asked, item, score } = candidate;
    const row = rowFor(candidate);
    const { bonus, excerpt } = readers.get(asked)?.read(item, row) ?? { bonus: 0 };
    return { index: asked.index, row, score: score + bonus, excerpt, section: asked.words.headingOf(item) };
  });
  const isPlainWords = first.question.concepts.every(
    ({ word }, at) => relativesOf(word).length > 0 || all.some(({ terms }) => terms[at]?.size),
  );
  return { hits: varied(hits).slice(0, limit), isPlainWords };
}

const MOST_CHAPTERS = 2;

/** The few sections of the books that are sure to be about a question, to list among the items. */
export function searchBooks(books: Described, query: Query): Hit[] {
  return searchByDescription([books], query, MOST_CHAPTERS, true).hits.filter(
    ({ score }) => score >= MERGE.sureDescription,
  );
}
