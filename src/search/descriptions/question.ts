// A question as the search reads it: its words, how much each matters, and the types that it names.

import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import type { WordIndex } from "../../index/words/word-index.ts";
import { WORDS } from "../../model/ranking-weights.ts";
import { Definitions } from "../../types/definitions.ts";
import { Solver } from "../../types/solver.ts";
import type { Type } from "../../types/type.ts";
import { type Concept, conceptsOf, termsFor } from "./concepts.ts";
import { traitConversions } from "./conversion-traits.ts";
import { Conversion } from "./conversions.ts";
import { expectationsOf } from "./expectations.ts";
import { typesOf, visitMembers } from "./named-types.ts";
import { isIncidental } from "./thesaurus/index.ts";

export interface Described {
  index: DocIndex;
  words: WordIndex;
}

export interface Question {
  concepts: Concept[];
  /** For each concept, its share of the question's meaning. The shares add up to 1. */
  shares: number[];
  /** For each concept, the types that it names. Most name none. */
  types: Type[][];
  /** 1 for a short question. A longer one says more itself, so an item's popularity and spare words count for less. */
  brevity: number;
  expectations: ReturnType<typeof expectationsOf>;
  /** For "X to Y". `share` is how much of the question that is: "hex string to number" asks for more. */
  conversion?: { forwards: Conversion; backwards: Conversion; share: number };
}

/** A question as one word index sees it. */
export interface Asked extends Described {
  question: Question;
  /** For each concept, the terms that can stand for it, and how well each does. */
  terms: Map<number, number>[];
  /** For each concept that names a type, the items that are its members, and how closely each belongs to it. */
  members: Map<number, number>[];
  /** The items through which an impl makes the conversion, each with a sentence that names the impl. */
  impls: Map<number, string>;
}

const SHORT_QUESTION = 2;

type View = Omit<Asked, "question">;

function rarity(frequency: number, total: number): number {
  return Math.log(1 + (total - frequency + 0.5) / (frequency + 0.5));
}

/** Rarity is counted over all indexes, so that their scores compare. A word counts as common if a synonym is. */
function sharesOf(concepts: Concept[], views: View[]): number[] {
  const total = views.reduce((sum, { words }) => sum + words.itemCount, 0);
  const weights = concepts.map(({ word }, at) => {
    let frequency = 0;
    for (const { words, terms } of views)
      frequency += Math.max(
        0,
        ...[...(terms[at] ?? [])].map(([term, fit]) => fit ** WORDS.standInRarity * words.frequency(term)),
      );
    const weight = rarity(frequency, total) ** WORDS.rarityPower;
    return weight * (frequency === 0 ? WORDS.unknownWord : isIncidental(word) ? WORDS.incidental : 1);
  });
  const sum = weights.reduce((a, b) => a + b, 0);
  return weights.map((weight) => weight / sum);
}

/** "list files" and "set a value" start with a verb, where "list is empty" and "set to vec" start with a type. */
const TYPE_AS_VERB = /^\s*(list|set|map) (?!(is|of|to|into|from|size|length|keys?|values?)\b)/i;
const CONVERTING = /^(convert|turn|cast|parse|transform|change|get|make|create|build|collect|decode|encode|read|load)/;

function itemIn(views: View[], { index, row }: RowRef): [View, number] | [] {
  const view = views.find((each) => each.index === index);
  const item = view?.words.itemOf(index.canonicalRow(row));
  return view && item !== undefined ? [view, item] : [];
}

function noteMember(views: View[], concept: number, ref: RowRef, closeness: number): void {
  const [view, item] = itemIn(views, ref);
  const members = view?.members[concept];
  if (item !== undefined && closeness > (members?.get(item) ?? 0)) members?.set(item, closeness);
}

/** Also notes in `views` the items through which an impl converts. */
function conversionIn({ concepts, types, shares }: Question, solver: Solver, views: View[]): Question["conversion"] {
  const [first, second] = concepts;
  if (!first?.side || concepts.every(({ side }) => side === first.side)) return undefined;
  // "append text to a file" converts nothing.
  const isVerb = views.some(({ words }) => words.columns.termIsVerb[words.termOf(first.word) ?? -1]);
  if (isVerb && second?.side === first.side && !types[0]?.length && !CONVERTING.test(first.word)) return undefined;
  const [from = [], to = []] = (["from", "to"] as const).map((side) =>
    types.findLast((named, at) => named.length > 0 && concepts[at]?.side === side),
  );
  const explained = [...concepts.entries()].flatMap(([at, { word }]) =>
    types[at]?.length || CONVERTING.test(word) ? at : [],
  );
  for (const { ref, reason } of traitConversions(solver, from, to)) {
    const [view, item] = itemIn(views, ref);
    if (item !== undefined) view?.impls.set(item, reason);
    for (const concept of explained) noteMember(views, concept, ref, 1);
  }
  const share = explained.reduce((sum, at) => sum + (shares[at] ?? 0), 0);
  return { forwards: new Conversion(solver, from, to), backwards: new Conversion(solver, to, from), share };
}

/** One view of the question for each index. None if it has only words such as "the". */
export function ask(scope: Described[], text: string): Asked[] {
  const concepts = conceptsOf(
    text,
    scope.map(({ words }) => words),
  );
  if (concepts.length === 0) return [];
  const views = scope.map(
    ({ index, words }): View => ({
      index,
      words,
      terms: concepts.map((concept) => termsFor(concept, words)),
      members: concepts.map(() => new Map()),
      impls: new Map(),
    }),
  );
  const solver = new Solver(new Definitions(new Set(scope.map(({ index }) => index))));
  const types = concepts.map((concept, at) => (at === 0 && TYPE_AS_VERB.test(text) ? [] : typesOf(concept, scope)));
  for (const [concept, named] of types.entries())
    for (const type of named)
      visitMembers(solver, type, (ref, closeness) => noteMember(views, concept, ref, closeness));
  const question: Question = {
    concepts,
    shares: sharesOf(concepts, views),
    types,
    brevity: concepts.length > SHORT_QUESTION ? WORDS.longQuestion : 1,
    expectations: expectationsOf(text),
  };
  question.conversion = conversionIn(question, solver, views);
  return views.map((view) => ({ ...view, question }));
}
