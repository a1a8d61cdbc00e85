import type { Columns } from "../../index/format/columns.ts";
import { LETTER, lettersOf, maskOf, WORD_START } from "../../index/ranking/letters.ts";
import { NAME_MATCH, SPELLING } from "../../model/ranking-weights.ts";

export const EXACT = NAME_MATCH.exact;
const { prefix, oneTypo, twoTypos, wordStarts, laterWord, someWordStarts, typoInPrefix, inside, scattered } =
  NAME_MATCH;

/** The highest score that a match can reach once the spelling bonus is added. */
export function withSpelling(matched: number): number {
  return matched + (matched === EXACT ? SPELLING.careful : SPELLING.alike);
}

let scratch = new Uint32Array();

function bitCount(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0 && count < 4; rest &= rest - 1) count++;
  return count;
}

/** Scores names against one typed word, from `EXACT` down to 0 for no match. */
export class NameMatcher {
  readonly length: number;
  private readonly query: Uint8Array;
  private readonly mask: number;
  private readonly initial: number;
  private readonly maxEdits: number;
  // The name being scored, kept here so that the hot path allocates nothing.
  private name: Uint8Array = new Uint8Array();
  private start = 0;
  private end = 0;
  private stepsLeft = 0;

  constructor(
    readonly text: string,
    private readonly exactOnly = false,
    private readonly typoCost = 0,
  ) {
    const letters = lettersOf(text);
    this.query = Uint8Array.from(letters, (letter) => letter & LETTER);
    this.length = letters.length;
    this.mask = maskOf(letters);
    this.initial = maskOf(letters.slice(0, 1));
    this.maxEdits = exactOnly || this.length < 3 ? 0 : this.length < 5 ? 1 : 2;
  }

  /** False for most names that cannot match, at the cost of one comparison. */
  mayMatch(nameMask: number): boolean {
    const missing = this.mask & ~nameMask;
    return missing === 0 || bitCount(missing) <= this.maxEdits;
  }

  /**
   * Filters `names` to those worth scoring; the next call overwrites the result. The loop calls no function, so that in
   * a short run V8 optimises nothing else. Node does not exit until the optimiser has finished.
   */
  candidates({ nameMask, nameStart, nameLetters }: Columns, names: Uint32Array): Uint32Array {
    const { mask, maxEdits, length } = this;
    const first = this.query[0];
    if (scratch.length < nameMask.length) scratch = new Uint32Array(nameMask.length);
    const found = scratch;
    let count = 0;
    for (let at = 0; at < names.length; at++) {
      const name = names[at] ?? 0;
      const missing = mask & ~(nameMask[name] ?? 0);
      const allButOne = missing & (missing - 1);
      if ((allButOne & (allButOne - 1)) !== 0 || (missing !== 0 && maxEdits === 0)) continue;
      const start = nameStart[name] ?? 0;
      const excess = (nameStart[name + 1] ?? 0) - start - length;
      const mayBeTypo =
        (excess <= maxEdits && excess >= -maxEdits) ||
        (allButOne === 0 && ((nameLetters[start] ?? 0) & LETTER) === first);
      if (missing === 0 || mayBeTypo) found[count++] = name;
    }
    return found.subarray(0, count);
  }

  /** An upper bound on a name's score, from only its length and the first letters of its words. */
  mostFor({ nameStart, nameLetters, nameInitials }: Columns, name: number): number {
    const start = nameStart[name] ?? 0;
    const size = (nameStart[name + 1] ?? 0) - start;
    if (this.length === 0 || size <= this.length + this.maxEdits) return EXACT;
    const share = this.length / size;
    if (((nameInitials[name] ?? 0) & this.initial) === 0) return inside.base + inside.share * share;
    const best = ((nameLetters[start] ?? 0) & LETTER) === this.query[0] ? prefix : laterWord;
    return best.base + best.share * share + best.wholeWord;
  }

  scoreText(name: string): number {
    const letters = lettersOf(name);
    return this.score(Uint8Array.from(letters), 0, letters.length, maskOf(letters));
  }

  score(name: Uint8Array, start: number, end: number, nameMask: number): number {
    const { length } = this;
    if (length === 0) return EXACT;
    this.name = name;
    this.start = start;
    this.end = end;
    const share = length / (end - start);
    const common = this.commonLength(0, start);
    if (common === length) {
      if (share === 1) return EXACT;
      return this.exactOnly
        ? 0
        : prefix.base + prefix.share * share + (this.isBoundary(start + length) ? prefix.wholeWord : 0);
    }
    if (this.exactOnly) return 0;
    const missing = this.mask & ~nameMask;
    const inOrder = missing === 0 && share < 1 ? this.scoreInOrder(share) : 0;
    return this.maxEdits === 0 ? inOrder : Math.max(inOrder, this.scoreTypos(common, nameMask, share) - this.typoCost);
  }

  private letter(at: number): number {
    return (this.name[at] ?? 0) & LETTER;
  }

  private isBoundary(at: number): boolean {
    return at >= this.end || (this.name[at] ?? 0) >= WORD_START;
  }

  private commonLength(from: number, at: number): number {
    const most = Math.min(this.length - from, this.end - at);
    let count = 0;
    while (count < most && this.query[from + count] === this.letter(at + count)) count++;
    return count;
  }

  /** Finds the query's letters in order in the name, starting at `from`. Returns where they end, or -1. */
  private subsequenceEnd(from: number): number {
    let matched = 0;
    for (let at = from; at < this.end; at++) {
      if (this.query[matched] === this.letter(at) && ++matched === this.length) return at + 1;
    }
    return -1;
  }

  private scoreInOrder(share: number): number {
    const { start, end, length } = this;
    if (this.subsequenceEnd(start) < 0) return 0;
    let best = 0;
    for (let at = start; at <= end - length; at++) {
      if (this.letter(at) !== this.query[0]) continue;
      const isWhole = this.commonLength(0, at) === length;
      if (!this.isBoundary(at)) {
        if (isWhole && length > 1) best = Math.max(best, inside.base + inside.share * share);
      } else if (isWhole) {
        const whole = this.isBoundary(at + length) ? laterWord.wholeWord : 0;
        best = Math.max(best, laterWord.base + laterWord.share * share + whole);
      } else best = Math.max(best, this.scoreFromWord(at, share));
    }
    return best;
  }

  private scoreFromWord(at: number, share: number): number {
    const stop = this.subsequenceEnd(at);
    if (stop < 0) return 0;
    const base = at === this.start ? "base" : "laterBase";
    this.stepsLeft = 200;
    const reach = this.wordPrefixes(0, at, false);
    if (reach > 0)
      return (
        wordStarts[base] + (this.nextWord(reach - 1) === this.end ? wordStarts.lastWord : 0) + wordStarts.share * share
      );
    if (this.wordPrefixes(0, at, true) > 0) return someWordStarts[base] + someWordStarts.share * share;
    const tightness = this.length / (stop - at);
    if (tightness < scattered.loosest) return 0;
    return scattered[base] + scattered.tightness * tightness + scattered.share * share;
  }

  private nextWord(at: number): number {
    let next = at + 1;
    while (!this.isBoundary(next)) next++;
    return next;
  }

  /**
   * Matches the query, from `from` on, against the starts of words, as `btm` matches `BTreeMap`. Returns where the
   * match ends, or 0.
   */
  private wordPrefixes(from: number, word: number, maySkip: boolean): number {
    if (word >= this.end || this.stepsLeft-- <= 0) return 0;
    const next = this.nextWord(word);
    const common = Math.min(this.commonLength(from, word), next - word);
    if (from + common === this.length) return word + common;
    for (let taken = common; taken > 0; taken--) {
      const reach = this.wordPrefixes(from + taken, next, maySkip);
      if (reach > 0) return reach;
    }
    return maySkip && from > 0 ? this.wordPrefixes(from, next, true) : 0;
  }

  private scoreTypos(common: number, nameMask: number, share: number): number {
    const { length, maxEdits } = this;
    const size = this.end - this.start;
    if (Math.abs(size - length) <= maxEdits && bitCount(nameMask & ~this.mask) <= maxEdits) {
      const at = this.start + common;
      if (this.withinEdits(common, at, 1, true)) return oneTypo[length < 4 ? 0 : length < 6 ? 1 : 2];
      if (maxEdits > 1 && this.withinEdits(common, at, 2, true)) return twoTypos[length < 6 ? 0 : length < 8 ? 1 : 2];
    }
    const isTypoInPrefix =
      length >= 5 && common > 0 && share < 1 && this.withinEdits(common, this.start + common, 1, false);
    return isTypoInPrefix ? typoInPrefix.base + typoInPrefix.share * share : 0;
  }

  /** Swapping two neighbours counts as one edit. Unless `whole`, the name may go on after the query. */
  private withinEdits(from: number, at: number, edits: number, whole: boolean): boolean {
    const common = this.commonLength(from, at);
    const i = from + common;
    const j = at + common;
    if (i === this.length) return !whole || this.end - j <= edits;
    if (j === this.end) return this.length - i <= edits;
    if (edits === 0) return false;
    const isSwap = j + 1 < this.end && this.query[i] === this.letter(j + 1) && this.query[i + 1] === this.letter(j);
    return (
      (isSwap && this.withinEdits(i + 2, j + 2, edits - 1, whole)) ||
      this.withinEdits(i + 1, j + 1, edits - 1, whole) ||
      this.withinEdits(i, j + 1, edits - 1, whole) ||
      this.withinEdits(i + 1, j, edits - 1, whole)
    );
  }
}
