import type { Kind } from "../../model/kind.ts";
import { addTo } from "../../model/maps.ts";
import { printable } from "../../model/text.ts";
import type { DocIndex } from "../doc-index.ts";
import { Flag, NONE } from "../format/columns.ts";
import { offsets, pack, packTexts } from "../format/packing.ts";
import { baseScoresIn } from "../ranking/base-score.ts";
import { numberOwner, Tier, tierOf } from "../ranking/families.ts";
import { commentReader } from "./comments.ts";
import { nicheTest } from "./niche.ts";
import { proseOf } from "./prose.ts";
import { type Section, sectionsOf } from "./sections.ts";
import { IDENTIFIER, isFiller, searchWordsIn, stemOf, wordsIn } from "./terms.ts";
import { Field, Passage, PROGRAM_BREAK, WORD_LAYOUT } from "./word-index.ts";

/** Gives each stem a number, and remembers which words have that stem. */
class Vocabulary {
  readonly termByWord = new Map<string, number>();
  readonly termByStem = new Map<string, number>();
  private readonly byIdentifier = new Map<string, number[]>();

  termOf(word: string): number {
    let term = this.termByWord.get(word);
    if (term === undefined) {
      const stem = stemOf(word);
      term = this.termByStem.get(stem) ?? this.termByStem.size;
      this.termByStem.set(stem, term);
      this.termByWord.set(word, term);
    }
    return term;
  }

  termsOf(text: string): number[] {
    const terms: number[] = [];
    for (const identifier of text.match(IDENTIFIER) ?? []) {
      let known = this.byIdentifier.get(identifier);
      if (!known) {
        const isNoise = identifier.length > LONGEST_WORD || /^\d/.test(identifier);
        known = isNoise ? [] : searchWordsIn(identifier).map((word) => this.termOf(word));
        this.byIdentifier.set(identifier, known);
      }
      for (const term of known) terms.push(term);
    }
    return terms;
  }
}

const LONGEST_WORD = 64;
const PROSE_KINDS: Kind[] = ["chapter", "error"];
const MOST_CITATIONS = 15;
/** A posting's low byte holds its fields, and the rest how often the term is in the comment's body. */
const ONCE_IN_BODY = 256;

interface Item {
  row: number;
  /** The rows of the same member on the other number types. */
  siblings: number[];
  section?: Section;
  postings: Map<number, number>;
  /** The sentences in other items' comments that name this item, as terms. */
  citations: number[][];
}

/** The rows to index by their words. A member that all integer types share, or all floats, is indexed once. */
function itemsOf(index: DocIndex): Item[] {
  const items = new Map<number | string, Item>();
  for (let row = 0; row < index.header.listed; row++) {
    if (index.canonicalRow(row) !== row || tierOf(index, row) === Tier.intrinsic) continue;
    const number = numberOwner(index, row);
    const key = number ? `${number.family} ${number.owner.startsWith("f")} ${index.kind(row)} ${index.name(row)}` : row;
    const item: Item = items.get(key) ?? { row, siblings: [], postings: new Map(), citations: [] };
    items.set(key, item);
    if (number) item.siblings.push(row);
    if (number && baseScoresIn(index)(row) > baseScoresIn(index)(item.row)) item.row = row;
  }
  return [...items.values()];
}

/** The types that a function takes and returns, in words: `&[u8]` is "slice byte". */
function typesOf(index: DocIndex, row: number, owner: string): string {
  if (index.kind(row) !== "fn" && index.kind(row) !== "method") return "";
  return index
    .signature(row)
    .replace(/ where .*|^.*?\bfn [^<(]*/g, "")
    .replace(/\b[sS]elf\b/g, owner)
    .replace(/\b(?:mut|const|dyn|impl|[A-Z])\b|'\w+/g, "")
    .replace(
      /\[([^[\]]*)\]/g,
      (_, inner: string) => `${inner.includes(";") ? "array" : "slice"} ${inner.replace("u8", "byte")}`,
    );
}

class WordIndexBuilder {
  private readonly vocabulary = new Vocabulary();
  private readonly items: Item[];
  private readonly byName = new Map<string, Item[]>();
  private readonly aliases = new Map<number, string>();
  private readonly verbs = new Set<number>();
  private readonly passages: { text: string; terms: number[] }[][] = [];
  private readonly programs: string[] = [];

  constructor(private readonly index: DocIndex) {
    this.items = itemsOf(index);
    for (const item of this.items) addTo(this.byName, index.name(item.row), item);
    for (let row = index.header.listed; row < index.columns.kind.length; row++) {
      const aliased = index.canonicalRow(row);
      if (index.hasFlag(row, Flag.alias))
        this.aliases.set(aliased, `${this.aliases.get(aliased) ?? ""} ${index.name(row)}`);
    }
  }

  build(commentOf: (row: number) => string): Uint8Array<ArrayBuffer> {
    const { index, items } = this;
    // The loop also reads the sections that it appends. A member's headings have ids that depend on the rest of the page.
    for (const item of items) {
      const comment = item.section?.comment ?? commentOf(item.row);
      const hasOwnPage =
        index.text(index.columns.anchor[item.row]) === "" && !PROSE_KINDS.includes(index.kind(item.row));
      const { own, sections } = hasOwnPage && !item.section ? sectionsOf(comment) : { own: comment, sections: [] };
      this.read(item, own);
      for (const section of sections)
        items.push({ row: item.row, siblings: [], section, postings: new Map(), citations: [] });
    }
    // Skip the citations of an item that is cited everywhere, since most of them do not describe it.
    for (const item of this.items)
      if (item.citations.length <= MOST_CITATIONS) this.note(item, Field.cited, item.citations.flat());
    return this.encode();
  }

  private note({ postings }: Item, field: number, terms: number[]): number[] {
    for (const term of terms) postings.set(term, (postings.get(term) ?? 0) | field);
    return terms;
  }

  private read(item: Item, comment: string): void {
    const { index, vocabulary } = this;
    const { row, postings, siblings, section } = item;
    const note = (field: number, text: string) => this.note(item, field, vocabulary.termsOf(text));
    const [own = "", ...around] = [...index.segments(row), ...(section ? [section.title] : [])].reverse();
    const name = this.isReverseForm(own, row) ? `${own.slice(1)} rev` : own;
    const { sentences, examples, programs } = proseOf(comment || (section ? "" : index.entry(row).summary));
    const owners = [around[0] ?? "", ...siblings.map((sibling) => numberOwner(index, sibling)?.owner ?? "")];
    const hasOwner = index.parent(row) !== undefined || around.length > 1;
    const types = section ? "" : typesOf(index, row, owners.join(" "));
    note(Field.signature, types);
    if (hasOwner) note(Field.owner, owners.join(" "));
    note(Field.module, around.slice(1, -1).join(" "));
    const parent = index.parent(row);
    if (parent !== undefined) note(Field.module, index.text(index.columns.summary[parent]));
    if (!section) note(Field.alias, this.aliases.get(row) ?? "");
    note(Field.example, examples);
    note(Field.name, `${own} ${name}`);
    const wordByWord = (text: string) =>
      (text.match(IDENTIFIER) ?? [])
        .flatMap(wordsIn)
        .flatMap((word) => (isFiller(word) ? [] : vocabulary.termOf(word)));
    const passages = [
      { text: section?.title ?? "", terms: wordByWord(name) },
      { text: "", terms: parent === undefined || siblings.length > 0 ? [] : wordByWord(around[0] ?? "") },
    ];
    for (const [at, sentence] of sentences.entries()) {
      // Drop URLs, so that "http client" does not match every sentence that has one.
      const terms = vocabulary.termsOf(sentence.replace(/\bhttps?:\/\/\S+/g, ""));
      if (at === 0) this.note(item, Field.summary, terms);
      else for (const term of terms) postings.set(term, (postings.get(term) ?? 0) + ONCE_IN_BODY);
      for (const cited of this.citedIn(sentence, row)) cited.citations.push(terms);
      passages.push({ text: sentence.replaceAll("`", ""), terms });
    }
    this.passages.push(passages);
    this.programs.push(programs.map(printable).join(PROGRAM_BREAK));
    // A function's summary starts with a verb, so collecting the first words tells us which words are verbs.
    const [lead] = types === "" ? [] : (/^[A-Z][a-z]+s\b/.exec(sentences[0] ?? "") ?? []);
    if (lead) this.verbs.add(vocabulary.termOf(lead.toLowerCase()));
  }

  /** By Rust's convention, `rsplit` is `split` from the other end. */
  private isReverseForm(name: string, row: number): boolean {
    const { scope } = this.index.columns;
    return (
      name.startsWith("r") && (this.byName.get(name.slice(1)) ?? []).some((other) => scope[other.row] === scope[row])
    );
  }

  /**
   * The items that a sentence names. "To keep the order, use `remove`" describes `remove` as well as its own docs do.
   */
  private citedIn(sentence: string, from: number): Item[] {
    const { index } = this;
    const { scope } = index.columns;
    const cited = [...sentence.matchAll(/`(?:\w+::)*?(?:(\w+)::)?(\w+)(?:!|\(\)|<[^`]*>)?`/g)].flatMap(
      ([, owner, name = ""]) => {
        const named = (this.byName.get(name) ?? []).filter(({ row }) => !owner || index.segments(row).at(-2) === owner);
        const near = named.filter(({ row }) => scope[row] === scope[from] || index.parent(row) === from);
        const found = near.length > 0 ? near : owner || /^[A-Z]|_/.test(name) ? named : [];
        return found.length === 1 && found[0]?.row !== from ? found : [];
      },
    );
    return cited.length <= 3 ? cited : [];
  }

  private encode(): Uint8Array<ArrayBuffer> {
    const { items, index } = this;
    const { termByStem, termByWord } = this.vocabulary;
    const counts = new Array<number>(termByStem.size).fill(0);
    for (const { postings } of items) for (const term of postings.keys()) counts[term] = (counts[term] ?? 0) + 1;
    const postingStart = offsets(counts);
    const [next, total] = [postingStart.slice(), postingStart.at(-1) ?? 0];
    const [postingItem, postingFields, postingCount] = [
      new Uint32Array(total),
      new Uint8Array(total),
      new Uint8Array(total),
    ];
    for (const [number, { postings }] of items.entries()) {
      for (const [term, posting] of postings) {
        const at = next[term] ?? 0;
        next[term] = at + 1;
        postingItem[at] = number;
        postingFields[at] = posting % ONCE_IN_BODY;
        postingCount[at] = Math.min(255, posting / ONCE_IN_BODY);
      }
    }
    const termOfWord = new Map([...termByStem, ...termByWord]);
    const words = [...termOfWord.keys()].sort();
    const passages = this.passages.flat();
    const [wordTexts, passageTexts] = [packTexts(words), packTexts(passages.map(({ text }) => text))];
    const programTexts = packTexts(this.programs);
    const anchorTexts = packTexts(items.map(({ section }) => section?.anchor ?? ""));
    const isNiche = nicheTest(index);
    const rowItem = new Uint32Array(index.header.listed).fill(NONE);
    for (const [number, { row, siblings, section }] of items.entries())
      for (const each of section ? [] : [row, ...siblings]) rowItem[each] = number;
    return pack(
      WORD_LAYOUT,
      {},
      {
        wordText: wordTexts.text,
        wordStart: wordTexts.starts,
        wordTerm: Uint32Array.from(words, (word) => termOfWord.get(word) ?? 0),
        postingStart,
        postingItem,
        postingFields,
        postingCount,
        termIsVerb: Uint8Array.from(counts, (_, term) => Number(this.verbs.has(term))),
        itemRow: Uint32Array.from(items, ({ row }) => row),
        rowItem,
        itemIsNiche: Uint8Array.from(items, ({ row }) => Number(isNiche(row))),
        anchorText: anchorTexts.text,
        anchorStart: anchorTexts.starts,
        itemLength: Uint32Array.from(this.passages, (own) =>
          own.slice(Passage.summary + 1).reduce((sum, { terms }) => sum + terms.length, 0),
        ),
        itemPassages: offsets(this.passages.map((own) => own.length)),
        passageText: passageTexts.text,
        passageStart: passageTexts.starts,
        programText: programTexts.text,
        programStart: programTexts.starts,
        passageTerms: offsets(passages.map(({ terms }) => terms.length)),
        terms: Uint32Array.from(passages.flatMap(({ terms }) => terms)),
      },
    );
  }
}

/** If `comments` is missing, the rows' summaries are indexed instead. */
export function buildWordIndex(index: DocIndex, comments: Uint8Array | undefined): Uint8Array<ArrayBuffer> {
  return new WordIndexBuilder(index).build(comments ? commentReader(comments) : () => "");
}
