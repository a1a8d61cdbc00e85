import { NONE } from "../format/columns.ts";
import type { Arrays } from "../format/packing.ts";
import { textReader, textsHolding, unpack } from "../format/packing.ts";
import { searchWordsIn, stemOf } from "./terms.ts";

/** Raise it whenever the layout or the content changes. Raise `INDEX_FORMAT` too, so that the comments are read again. */
export const WORDS_FORMAT = 0x20003;

/** The parts of an item in which a term can occur, as bits. */
export const Field = {
  name: 1,
  alias: 2,
  owner: 4,
  module: 8,
  summary: 16,
  signature: 32,
  example: 64,
  cited: 128,
} as const;

/** The positions of an item's first passages. The sentences of its comment start at `summary`. */
export const Passage = { name: 0, owner: 1, summary: 2 } as const;

/** Separates the examples of one item. */
export const PROGRAM_BREAK = "\f";

export const WORD_LAYOUT = {
  format: WORDS_FORMAT,
  bytes: [
    ...(["wordText", "passageText", "programText", "anchorText"] as const),
    ...(["postingFields", "postingCount", "itemIsNiche", "termIsVerb"] as const),
  ],
  words: [
    ...(["wordStart", "wordTerm", "postingStart", "postingItem", "rowItem", "anchorStart"] as const),
    ...(["itemRow", "itemLength", "itemPassages", "passageStart", "passageTerms", "programStart", "terms"] as const),
  ],
} as const;

export type WordColumns = Arrays<(typeof WORD_LAYOUT.bytes)[number], (typeof WORD_LAYOUT.words)[number]>;

/**
 * An inverted index of one index's doc comments. It maps a word to its term, which is the number of its stem; a term to
 * the items that contain it; and an item to its row and its passages, as text and as terms. Each section of a comment
 * is a separate item with the same row.
 */
export class WordIndex {
  readonly columns: WordColumns;
  readonly byteLength: number;
  readonly passageText: (passage: number) => string;
  private readonly byIdentifier = new Map<string, number[]>();
  private readonly word: (number: number) => string;

  constructor(packed: Uint8Array) {
    const columns = unpack(WORD_LAYOUT, packed).arrays;
    this.columns = columns;
    this.byteLength = packed.byteLength;
    this.passageText = textReader(columns.passageText, columns.passageStart);
    this.word = textReader(columns.wordText, columns.wordStart);
  }

  get itemCount(): number {
    return this.columns.itemRow.length;
  }

  /** The item that holds a row's own docs. One item serves the same member of every number type. */
  itemOf(row: number): number | undefined {
    const item = this.columns.rowItem[row];
    return item === NONE ? undefined : item;
  }

  isSection(item: number): boolean {
    return this.columns.anchorStart[item] !== this.columns.anchorStart[item + 1];
  }

  /** The heading of an item that is a section. */
  headingOf(item: number): { title: string; anchor: string } | undefined {
    const { itemPassages, anchorText, anchorStart } = this.columns;
    if (!this.isSection(item)) return undefined;
    const title = this.passageText((itemPassages[item] ?? 0) + Passage.name);
    return { title, anchor: textReader(anchorText, anchorStart)(item) };
  }

  /** How many items have this term. */
  frequency(term: number): number {
    const { postingStart } = this.columns;
    return (postingStart[term + 1] ?? 0) - (postingStart[term] ?? 0);
  }

  termOf(word: string): number | undefined {
    return this.termAt(word) ?? this.termAt(stemOf(word));
  }

  /** Cached, since the sentences on one screen share most of their words. */
  termsIn(identifier: string): number[] {
    const terms =
      this.byIdentifier.get(identifier) ?? searchWordsIn(identifier).flatMap((word) => this.termOf(word) ?? []);
    this.byIdentifier.set(identifier, terms);
    return terms;
  }

  /** The words that start with `prefix`, each with its term. */
  completions(prefix: string): { word: string; term: number }[] {
    const [first, end] = [this.firstFrom(prefix), this.firstFrom(`${prefix}\uffff`)];
    return Array.from(this.columns.wordTerm.subarray(first, end), (term, at) => ({
      word: this.word(first + at),
      term,
    }));
  }

  /** The doc examples that have this text in them, each with the row whose docs they are in. */
  programsWith(wanted: string): { row: number; code: string }[] {
    const { programText, programStart, itemRow } = this.columns;
    const textOf = textReader(programText, programStart);
    return [...textsHolding(programText, programStart, wanted)].flatMap((item) =>
      textOf(item)
        .split(PROGRAM_BREAK)
        .flatMap((code) => (code.includes(wanted) ? { row: itemRow[item] ?? 0, code } : [])),
    );
  }

  /** The rows whose sentences or examples have this text. */
  rowsMentioning(wanted: string): number[] {
    const { passageText, passageStart, programText, programStart, itemPassages, itemRow } = this.columns;
    const items = new Set(textsHolding(programText, programStart, wanted));
    let item = 0;
    for (const passage of textsHolding(passageText, passageStart, wanted)) {
      while ((itemPassages[item + 1] ?? Infinity) <= passage) item++;
      items.add(item);
    }
    return [...new Set([...items].map((each) => itemRow[each] ?? 0))];
  }

  termsOf(passage: number): Uint32Array {
    const { terms, passageTerms } = this.columns;
    return terms.subarray(passageTerms[passage], passageTerms[passage + 1]);
  }

  private termAt(word: string): number | undefined {
    const at = this.firstFrom(word);
    return at < this.columns.wordTerm.length && this.word(at) === word ? this.columns.wordTerm[at] : undefined;
  }

  private firstFrom(word: string): number {
    let [low, high] = [0, this.columns.wordTerm.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.word(middle) < word) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
