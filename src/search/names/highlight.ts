export type Range = [start: number, end: number];

function subsequence(text: string, letters: string, from: number, to: number): number[] {
  const positions: number[] = [];
  let at = from;
  for (const letter of letters) {
    const found = text.indexOf(letter, at);
    // A letter that is not there was a typo.
    if (found < 0 || found >= to) continue;
    positions.push(found);
    at = found + 1;
  }
  return positions;
}

/** The letters of `shown` to mark for the words of a query, as ranges of UTF-16 units. */
export function matchedRanges(shown: string, words: string[]): Range[] {
  const text = shown.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const segments = [...text.matchAll(/[^:]+/g)]
    .map((match): Range => [match.index, match.index + match[0].length])
    .reverse();
  const marked = new Set<number>();
  for (const word of words.map((each) => each.toLowerCase()).reverse()) {
    let best = { positions: [] as number[], score: 0 };
    for (const [from, to] of segments) {
      const whole = text.indexOf(word, from);
      const isWhole = whole >= 0 && whole + word.length <= to;
      const positions = subsequence(text, word, isWhole ? whole : from, to);
      const score = positions.length + (isWhole ? 0.25 : 0) - (positions.some((at) => marked.has(at)) ? 0.5 : 0);
      if (score > best.score) best = { positions, score };
    }
    if (best.positions.length * 2 > word.length) for (const at of best.positions) marked.add(at);
  }
  const ranges: Range[] = [];
  for (const at of [...marked].sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.[1] === at) last[1]++;
    else ranges.push([at, at + 1]);
  }
  return ranges;
}
