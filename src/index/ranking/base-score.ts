// A row's base score, which orders rows that match a query equally well.

import { BASE_SCORE, KIND_SCORE } from "../../model/ranking-weights.ts";
import type { DocIndex } from "../doc-index.ts";

/** No row's base score is higher. */
export const BEST_BASE_SCORE = 255 * BASE_SCORE.popularity + Math.max(...Object.values(KIND_SCORE)) + 1;

/** A column holds only positive integers, so a base score is shifted and scaled to fit. */
const [STEPS, LOWEST] = [16, -1000];

export function storedBaseScore(baseScore: number): number {
  return Math.round((baseScore - LOWEST) * STEPS);
}

export function baseScoreOf(stored: number | undefined): number {
  return (stored ?? 0) / STEPS + LOWEST;
}

export function baseScoresIn({ columns: { baseScore } }: DocIndex): (row: number) => number {
  return (row) => baseScoreOf(baseScore[row]);
}
