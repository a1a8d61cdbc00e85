// How much a row deserves to win among equal matches.

import { KIND_STANDING, STANDING } from "../../model/ranking-weights.ts";
import type { DocIndex } from "../doc-index.ts";

/** No row's standing is higher. */
export const BEST_STANDING = 255 * STANDING.popularity + Math.max(...Object.values(KIND_STANDING)) + 1;

/** A column holds whole numbers above zero, and a standing is neither. */
const [STEPS, LOWEST] = [16, -1000];

export function storedStanding(standing: number): number {
  return Math.round((standing - LOWEST) * STEPS);
}

export function standingOf(stored: number | undefined): number {
  return (stored ?? 0) / STEPS + LOWEST;
}

export function standingIn({ columns: { standing } }: DocIndex): (row: number) => number {
  return (row) => standingOf(standing[row]);
}
