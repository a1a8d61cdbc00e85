// How likely each item is to be the answer, whatever the question.

import { Flag } from "../../index/format/columns.ts";
import { baseScoresIn } from "../../index/ranking/base-score.ts";
import type { WordIndex } from "../../index/words/word-index.ts";
import { PRIORS } from "../../model/ranking-weights.ts";
import { kindTable } from "../hits.ts";
import type { Described } from "./question.ts";

type Values<Weights> = Record<keyof Weights, number>;

/** The sum of each value times the weight of its name. */
export function weighted<Weights extends Record<string, number>>(values: Values<Weights>, weights: Weights): number {
  let sum = 0;
  for (const name in values) sum += values[name] * (weights[name] ?? 0);
  return sum;
}

const IS_FREE_VALUE = kindTable(["fn", "const", "static"]);

function priorValues({ index, words }: Described, item: number): Values<typeof PRIORS> {
  const { itemRow, itemIsNiche, programStart } = words.columns;
  const row = itemRow[item] ?? 0;
  const kind = index.columns.kind[row] ?? 0;
  return {
    baseScore: baseScoresIn(index)(row) / 100,
    freeFunction: Number(IS_FREE_VALUE[kind]),
    hasExample: Number(programStart[item] !== programStart[item + 1]),
    section: Number(words.isSection(item)),
    niche: itemIsNiche[item] ?? 0,
    unstable: Number(index.hasFlag(row, Flag.deprecated | Flag.unstable)),
  };
}

const priorsByWords = new WeakMap<WordIndex, Float32Array>();

/** By item. */
export function priorsOf(described: Described): Float32Array {
  const { words } = described;
  const priors =
    priorsByWords.get(words) ??
    Float32Array.from(words.columns.itemRow, (_, item) => weighted(priorValues(described, item), PRIORS));
  priorsByWords.set(words, priors);
  return priors;
}
