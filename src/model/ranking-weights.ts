// Every number that decides the order of a list. `npm run corpus` measures the effect of a change.
import type { Kind } from "./kind.ts";

/**
 * How well a name fits a typed word. Each way to match has a `base`, and earns up to `share` more by how much of the
 * name was typed. The ranges overlap, so that a well-known name's fair match can beat an obscure name's good one.
 */
export const NAME_MATCH = {
  exact: 1000,
  /** `tcplis`. People type from the left, so this is the likeliest; more so if it stops at the end of a word. */
  prefix: { base: 740, share: 130, wholeWord: 25 },
  /** By the word's length: under 4 letters, under 6, and longer. One slip in a short word makes another word. */
  oneTypo: [500, 730, 800],
  /** Under 6 letters, under 8, and longer. */
  twoTypos: [450, 600, 700],
  /** `btm`. It is surer if it starts at the first word, and if it reaches the last. */
  wordStarts: { base: 680, laterBase: 540, share: 60, lastWord: 70 },
  /** `map` in `flat_map`. */
  laterWord: { base: 600, share: 120, wholeWord: 40 },
  /** The starts of words, with words left out between. */
  someWordStarts: { base: 540, laterBase: 470, share: 100 },
  /** Two doubts at once: unfinished, and misspelt. */
  typoInPrefix: { base: 460, share: 120 },
  /** Letters from the middle of a word are mostly chance. */
  inside: { base: 400, share: 100 },
  /** Letters in order, as a last resort; the closer together the better, and not at all if looser than `loosest`. */
  scattered: { base: 300, laterBase: 180, share: 80, tightness: 240, loosest: 0.4 },
} as const;

/** The least match that is taken for each purpose. */
export const LEAST_MATCH = {
  /** A word before the name. It only narrows, so a rough fit will do. */
  qualifier: 480,
  /** A whole word of the name. With such a match at hand, nobody means an intrinsic. */
  plausible: 600,
  /** A word of a title, or a type in a signature: a typo or a prefix, and no abbreviation. */
  word: 700,
  /** An owner whose inherited members are searched, which is costly. */
  owner: 730,
  /** Below this, one word is also read as an owner and a member run together. */
  unsplit: 750,
  /** Aliases are many and short, so they would match most things roughly. */
  alias: 780,
} as const;

/** What case and underscores add, once the letters match. They are hints, and never outweigh a better match. */
export const SPELLING = {
  /** Typed with a capital or an underscore, and so with care. */
  careful: 70,
  /** Lower case alone may be haste. */
  alike: 20,
  /** `hashmap` is the type; whoever means the module writes `hash_map`. */
  missingUnderscore: -15,
  /** A capital asks for a type. */
  lowerForCapital: -40,
} as const;

/** What each way of reading a query costs, against the plainest. */
export const READING_COST = {
  /** Several words as one owner, as in `hash map insert`. */
  joinedOwner: 10,
  /** `insert hashmap`. */
  swapped: 120,
  /** Several words as one name, and misspelt too. */
  joinedTypo: 120,
  /** `vecpush`. */
  runTogether: 200,
  /** The word next to the name most likely means its owner, so a module between them is a poor fit. */
  skippedOwner: 110,
  /** Further out, people leave modules out freely. */
  skippedModule: 15,
} as const;

/** What is added for the way in which a row was reached. */
export const ROUTE = {
  /** An alias loses to a real name that matches as well, and wins over a mere prefix. */
  alias: -70,
  /** The item's own path reads better than another way to it. */
  reexport: -25,
  /** The owner's own members come first, then those through `Deref`, then its traits'. */
  deref: -45,
  trait: -110,
  /** The spelling hints at its kind, as `name()` does at a function. */
  favouredKind: 60,
  /** The open file imports it: enough to beat any namesake, and not a better match. */
  imported: 170,
  /** The user has read it lately: it too beats any namesake but an imported one. The last read gets all of this. */
  read: 160,
  /** The open file imports its owner or its module. */
  ownerImported: 60,
  /** The same member of another number type is above it. It goes below every fair match. */
  repeatedNumber: -450,
  /** Intrinsics are half of std's names. Unless they are asked for, they go below everything. */
  intrinsic: -2000,
} as const;

/** How much a row deserves to win among equal matches, whatever the query. Indexes store it: raise `INDEX_FORMAT`. */
export const BASE_SCORE = {
  /** A path that authors write out in their comments is worth this many links, which signatures make unasked. */
  writtenPath: 5,
  /** `Error::new` does not say which `Error`, so it is worth less to each. */
  writtenOwner: 2,
  /** For each step of how much the docs refer to it, from 0 to 255. */
  popularity: 0.55,
  /** A member has some of that from its owner. */
  memberPopularity: 0.35,
  ownerPopularity: 0.2,
  /** Enough to sink below a little-known namesake. */
  deprecated: -130,
  unstable: -100,
  /** Deep paths are more specialised. */
  perModule: -7,
  deepest: -100,
  /** What only `core` or `alloc` has is for code without std. */
  beneath: -50,
  /** The docs refer to low-level functions much, to warn of them. Few readers want one. */
  unsafe: -45,
} as const;

/** A name more often means a type than the field or the module that shares it. */
export const KIND_SCORE: Partial<Record<Kind, number>> = {
  keyword: 40,
  struct: 30,
  enum: 30,
  trait: 30,
  primitive: 30,
  macro: 30,
  typedef: 20,
  fn: 20,
  mod: 15,
  field: -15,
  assoctype: -15,
};

/** How far a function is from a query by signature; 0 is the very signature. */
export const SIGNATURE_COST = {
  /** Each parameter that the query leaves out. With none asked for, a receiver is no surprise. */
  extraInput: 70,
  unaskedInput: 23,
  /** People rarely remember the order, or whether it borrows. */
  outOfOrder: 4,
  reference: 8,
  /** `String` also finds `Option<String>`, further down. */
  unwrapped: 90,
  /** A trait for a parameter that is bounded by it. */
  throughBound: 25,
  /** A type where the function takes any. */
  specialised: 45,
  /** `Path` for `AsRef<Path>`. */
  conversion: 55,
  unnamedOutput: 10,
  /** An alias for its target, or the target for its alias. */
  alias: 6,
  /** The share of a row's base score that counts. The signature says more than a name does. */
  baseScore: 0.6,
} as const;

/** Chapters and error codes, whose titles are sentences. */
export const TITLE = {
  /** A word counts for less in the book's and chapter's names, or in an error's summary. */
  around: 0.7,
  summary: 0.8,
  /** `382` is nearly `E0382`. */
  digits: 900,
  /** The query is all of the title. */
  whole: 200,
  /** `#[…]` asks for an attribute's section, and a lint's name for that lint's. */
  rightSort: 150,
  /** The words stand in the summary as typed. */
  phrase: 60,
  popularity: 0.3,
  /** Of two titles that have the words, the shorter is more about them. */
  perTitleWord: -8,
  perAroundWord: -2,
  perSummaryWord: -1,
} as const;

/** How hits by name and by description share one list. */
export const MERGE = {
  /** A name that scores this is what was meant, and stays above every description. */
  sureName: 830,
  /** With a name this good for a query of one or two words, the docs are not searched at all. */
  settledName: 1000,
  /** One word is searched for in the docs only if no name scores this, and they then follow the names that score `sureWord`. */
  unsureWord: 750,
  sureWord: 560,
  /** So many descriptions come next, then the names that score `fairName`, and then the rest of both. */
  bestDescriptions: 10,
  fairName: 700,
} as const;

/** By description: what a word counts for in each part of an item. They add up, and saturate as in BM25F. */
export const FIELDS = {
  /** Authors choose these words most carefully. */
  name: 1.5,
  alias: 1.5,
  summary: 1.2,
  /** A question names what it works on: "…of a vector". */
  owner: 1,
  /** The modules further out and the owner's summary, which all of its members share. */
  module: 0.4,
  /** The types that it takes and returns. */
  signature: 0.4,
  /** Another item's sentence that names this one. */
  cited: 0.4,
  /** Examples use much that they are not about. */
  example: 0.22,
} as const;

/** By description. A perfect match scores about 1. These were tuned together, on the corpus's questions and ours. */
export const WORDS = {
  // How well one word stands in for another.
  synonym: 0.8,
  nearWord: 0.5,
  /** What an unfinished last word may become, and the same for a word that looks finished. */
  completion: 0.9,
  longerWord: 0.4,

  // A word's share of the question.
  /** Under 1, since a rare word is as often a word that the docs do not use as it is the point. */
  rarityPower: 0.63,
  /** The higher, the less a weak stand-in makes its word count as common. */
  standInRarity: 4,
  /** It is mostly the verb. */
  firstWord: 1.1,
  /** "get", "make" and the like. */
  incidental: 0.8,
  /** No item has it, so it must not drag all of them under `weakestMatch`. */
  unknownWord: 0.2,

  // An item's match.
  /** One mention in the body. It counts half in a body of `bodyLength` words. */
  body: 0.44,
  bodyLength: 240,
  /** The weight at which a word is half matched. */
  saturation: 1,
  /** Having all the words faintly beats having one strongly. A word is covered once its match times this is 1. */
  coverage: 0.19,
  coveredAt: 3,
  /** Below this an item has one common word by chance, and is not listed. */
  weakestMatch: 0.12,

  // An item's chance of being anybody's answer.
  baseScore: 0.001,
  /** For each step of how often other items' examples call it. */
  use: 0.0007,
  /** A famous type is more often a question's object than its answer, so its fame counts in part. */
  typeFame: 0.6,
  /** For a type or a module, when the question starts with no verb. */
  thing: 0.08,
  /** Deprecated or unstable, on top of its base score. */
  sinking: 0.05,

  // Read closely.
  /** The question is all of its name, owner or summary; each word that it lacks marks a special case. */
  wholeName: 0.07,
  wholeOwner: 0.04,
  wholeSummary: 0.05,
  spareNameWord: 0.015,
  spareOwnerWord: 0.02,
  /** Its name or summary starts with the question's first word. */
  action: 0.08,
  /** The words are in one sentence, or side by side. */
  oneSentence: 0.1,
  phrase: 0.08,
  phraseInBody: 0.5,
  /** "A to B", where it takes an A and returns a B. */
  conversion: 0.12,
  /** A later sentence is shown in place of the summary only if it has this much more of the question. */
  betterSentence: 0.05,

  // For each hit above that is alike, so that ten rows hold ten ideas.
  repeatedName: 0.06,
  repeatedSummary: 0.05,
  repeatedOwner: 0.015,
} as const;

/** By description: people ask for something to call, and seldom for a part of a type. */
export const ANSWER_KINDS: Partial<Record<Kind, number>> = {
  primitive: -0.05,
  keyword: -0.05,
  const: -0.05,
  assocconst: -0.05,
  field: -0.1,
  variant: -0.1,
  typedef: -0.1,
  assoctype: -0.15,
};
