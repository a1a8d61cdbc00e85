export type Range = [start: number, end: number];

function subsequence(text: string, letters: string, from: number, to: number): number[] {
  const positions: number[] = [];
  let at = from;
  for (let letter = 0; letter < letters.length; letter++) {
    const found = text.indexOf(letters.charAt(letter), at);
    // Skip a typed letter that the text lacks, since it was a typo.
    if (found < 0 || found >= to) continue;
    positions.push(found);
    at = found + 1;
  }
  return positions;
}

/** The positions of a word's letters in the path segment that has most of them. On a tie, the last segment wins. */
function bestPositions(text: string, word: string, taken: number[]): number[] {
  let [best, bestScore]: [number[], number] = [[], 0];
  for (let to = text.length; to > 0 && bestScore <= word.length; ) {
    const from = text.lastIndexOf(":", to - 1) + 1;
    const whole = text.indexOf(word, from);
    const isWhole = whole >= 0 && whole + word.length <= to;
    const positions = subsequence(text, word, isWhole ? whole : from, to);
    const score = positions.length + (isWhole ? 0.25 : 0) - (positions.some((at) => taken.includes(at)) ? 0.5 : 0);
    if (score > bestScore) [best, bestScore] = [positions, score];
    to = from - 1;
  }
  return best.length * 2 > word.length ? best : [];
}

/** The letters of `shown` to mark for the words of a query, as ranges of UTF-16 units. */
export function matchedRanges(shown: string, words: string[]): Range[] {
  if (words.length === 0) return [];
  // A few letters beyond ASCII change their length with their case.
  const lower = shown.toLowerCase();
  const text = lower.length === shown.length ? lower : shown;
  const marked: number[] = [];
  for (let at = words.length - 1; at >= 0; at--)
    marked.push(...bestPositions(text, words[at]?.toLowerCase() ?? "", marked));
  const ranges: Range[] = [];
  for (const at of words.length > 1 ? marked.sort((a, b) => a - b) : marked) {
    const last = ranges.at(-1);
    if (last && last[1] >= at) last[1] = at + 1;
    else ranges.push([at, at + 1]);
  }
  return ranges;
}
