// Every number that decides the order of a list. `npm run corpus` measures the effect of a change.
import type { Kind } from "./kind.ts";

/**
 * How well a name fits a typed word. Each way to match has a `base`, and earns up to `share` more by how much of the
 * name was typed. The ranges overlap, so that a well-known name's fair match can beat an obscure name's good one.
 */
export const NAME_MATCH = {
  exact: 1000,
  /**
   * `tcplis` for `TcpListener`. People type from the left, so a prefix is the likeliest, above all if it ends a word.
   */
  prefix: { base: 740, share: 130, wholeWord: 25 },
  /** By the word's length: under 4 letters, under 6, and longer. In a short word, one typo often makes another word. */
  oneTypo: [500, 730, 800],
  /** Under 6 letters, under 8, and longer. */
  twoTypos: [450, 600, 700],
  /** `btm` for `BTreeMap`. It scores more if it starts at the first word, and if it reaches the last. */
  wordStarts: { base: 680, laterBase: 540, share: 60, lastWord: 70 },
  /** `map` in `flat_map`. */
  laterWord: { base: 600, share: 120, wholeWord: 40 },
  /** The starts of words, with words left out between. */
  someWordStarts: { base: 540, laterBase: 470, share: 100 },
  /** A prefix with a typo in it, which is doubtful on both counts. */
  typoInPrefix: { base: 460, share: 120 },
  /** A match in the middle of a word is mostly chance. */
  inside: { base: 400, share: 100 },
  /**
   * The typed letters in order with gaps, as a last resort. Closer letters score more, and a match looser than
   * `loosest` fails.
   */
  scattered: { base: 300, laterBase: 180, share: 80, tightness: 240, loosest: 0.4 },
} as const;

/** The lowest match score that is accepted for each purpose. */
export const LEAST_MATCH = {
  /** For a word before the name. It only narrows the results, so a rough match will do. */
  qualifier: 480,
  /**
   * About the score of a whole word of a name. If an ordinary item matches this well, the user does not mean an
   * intrinsic.
   */
  plausible: 600,
  /** For a word of a title, or a type in a signature. It allows a typo or a prefix, but no abbreviation. */
  word: 700,
  /** For an owner to have its inherited members searched, which is costly. */
  owner: 730,
  /** Below this, one word is also read as an owner and a member run together. */
  unsplit: 750,
  /** For a doc alias. They are many and short, so most queries would match one roughly. */
  alias: 780,
} as const;

/** What case and underscores add, once the letters match. They are hints, and never outweigh a better match. */
export const SPELLING = {
  /** The exact spelling, with a capital or an underscore that shows that the user typed with care. */
  careful: 70,
  /** The exact spelling, but all in lower case, which may just be haste. */
  alike: 20,
  /** `hashmap` means the type; a user who means the module writes `hash_map`. */
  missingUnderscore: -15,
  /** The user typed a capital, which suggests a type, but the name is in lower case. */
  lowerForCapital: -40,
} as const;

/** The penalty for each way of reading a query, compared with the plainest reading. */
export const READING_COST = {
  /** Several words as one owner, as in `hash map insert`. */
  joinedOwner: 10,
  /** `insert hashmap`. */
  swapped: 120,
  /** Several words as one name, and misspelt too. */
  joinedTypo: 120,
  /** `vecpush`. */
  runTogether: 200,
  /**
   * For each module skipped between the name and the word before it, since that word most likely means the direct
   * owner.
   */
  skippedOwner: 110,
  /** For each module skipped earlier in the path, where people leave modules out freely. */
  skippedModule: 15,
} as const;

/** Bonuses and penalties for how a row was found. */
export const ROUTE = {
  /** An alias loses to a real name that matches as well, and wins over a mere prefix. */
  alias: -70,
  /** A re-export ranks below the item's own path. */
  reexport: -25,
  /** The owner's own members come first, then those through `Deref`, then its traits'. */
  deref: -45,
  trait: -110,
  /** The query's spelling hints at the row's kind, as `name()` hints at a function. */
  favouredKind: 60,
  /** The open file imports the item. This is enough to beat any item of the same name, but not a better match. */
  imported: 170,
  /**
   * The user read the item recently. It beats any item of the same name but an imported one. Older visits get only a
   * part of this.
   */
  read: 160,
  /** The open file imports the item's owner or module. */
  ownerImported: 60,
  /** The same member of another number type is already listed, so this row goes below every fair match. */
  repeatedNumber: -450,
  /** Intrinsics are half of std's names. Unless they are asked for, they go below everything. */
  intrinsic: -2000,
} as const;

/**
 * Orders rows that match equally well, whatever the query. Indexes store the result, so raise `INDEX_FORMAT` after a
 * change.
 */
export const BASE_SCORE = {
  /** A path written in a doc comment counts as this many links. Links count less, since every signature makes them. */
  writtenPath: 5,
  /** `Error::new` does not say which `Error` it means, so it counts less for each. */
  writtenOwner: 2,
  /** Multiplies an item's popularity, from 0 to 255, which is how much the docs refer to the item. */
  popularity: 0.55,
  /** The same for a member, which also gains from its owner's popularity. */
  memberPopularity: 0.35,
  ownerPopularity: 0.2,
  /** Enough to rank a deprecated item below a little-known item of the same name. */
  deprecated: -130,
  unstable: -100,
  /** Deep paths are more specialised. */
  perModule: -7,
  deepest: -100,
  /** An item that only `core` or `alloc` has is meant for `no_std` code. */
  beneath: -50,
  /** The docs often mention unsafe functions, but to warn about them. Few readers want one. */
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

/** Penalties for each way in which a function differs from a query by signature. An exact match costs 0. */
export const SIGNATURE_COST = {
  /** For each parameter that the query leaves out. If the query names no inputs, the smaller `unaskedInput` applies. */
  extraInput: 70,
  unaskedInput: 23,
  /** Small, since people rarely remember the order of the parameters, or which are references. */
  outOfOrder: 4,
  reference: 8,
  /** `String` also finds `Option<String>`, further down. */
  unwrapped: 90,
  /** The query names a trait, and the function has a type parameter with that bound. */
  throughBound: 25,
  /** The query names a concrete type, and the function is generic there. */
  specialised: 45,
  /** `Path` for `AsRef<Path>`. */
  conversion: 55,
  unnamedOutput: 10,
  /** The query names a type alias and the function has the aliased type, or the reverse. */
  alias: 6,
  /** The share of a row's base score that counts. The signature says more than a name does. */
  baseScore: 0.6,
} as const;

/** Chapters and error codes, whose titles are sentences. */
export const TITLE = {
  /** A word counts for less if it matches only the book's or chapter's name, or an error's summary. */
  around: 0.7,
  summary: 0.8,
  /** `382` is nearly `E0382`. */
  digits: 900,
  /** The query matches the whole title. */
  whole: 200,
  /** `#[…]` asks for an attribute's section, and a lint's name for that lint's. */
  rightSort: 150,
  /** The error's summary has the words in the order typed. */
  phrase: 60,
  popularity: 0.3,
  /** Of two titles that have the words, the shorter is more likely to be about them. */
  perTitleWord: -8,
  perAroundWord: -2,
  perSummaryWord: -1,
} as const;

/** How hits by name and by description share one list. */
export const MERGE = {
  /** One word that scores this as a name is that name, and the docs are not searched. */
  sureName: 830,
  /** A name that the query spells, and that scores this, comes before every description. */
  fairName: 700,
  /** If the query is no question, any name that scores this comes first. */
  sureWord: 560,
  /** A description that scores this makes one word a question, and comes before the books' sections. */
  sureDescription: 0.9,
  /** So many descriptions come before the fair names that the query does not spell. */
  bestDescriptions: 10,
} as const;

/** By description: what a word counts for in each part of an item. They add up, and saturate as in BM25F. */
export const FIELDS = {
  /** The name or a doc alias. Authors choose these words most carefully. */
  name: 1.5,
  summary: 1.2,
  /** A question names what it works on: "…of a vector". */
  owner: 1,
  /** Each of: the outer modules and the owner's summary; the signature's types; another item's sentence about it. */
  indirect: 0.4,
  /** Examples use much that they are not about. */
  example: 0.22,
} as const;

/** By description: how well an item has a question's words. A perfect match scores about 1. */
export const WORDS = {
  // How well one word stands in for another.
  synonym: 0.8,
  nearWord: 0.62,
  /** What an unfinished last word may become, and the same for a word that looks finished. */
  completion: 0.9,
  longerWord: 0.4,

  // A word's share of the question.
  /** Under 1, since a rare word is often just one that the docs do not use. */
  rarityPower: 0.63,
  /** The higher this is, the less a loose synonym that is common makes the word itself count as common. */
  standInRarity: 4,
  /** "get", "make" and the like. */
  incidental: 0.45,
  /** A word that no item has must not drag all of them under `weakestMatch`. */
  unknownWord: 0.2,

  // An item's match.
  /** One mention in the body. It counts half in a body of `bodyLength` words. */
  body: 0.44,
  bodyLength: 240,
  /** How well a type's own member, or one behind `Deref`, matches a word for that type. */
  memberMatch: 0.55,
  /** The part of that for a member of one of the type's traits, or of its iterator. */
  viaTrait: 0.5,
  /** Having all the words faintly beats having one strongly. A word is covered once its match times `coveredAt` is 1. */
  coverage: 0.25,
  coveredAt: 3,
  /** Below this an item has one common word by chance, and is not listed. */
  weakestMatch: 0.12,

  /** In a question of three or more words, the part that is left of `PRIORS` and of `spareNameWord`. */
  longQuestion: 0.7,

  // Read closely.
  /** What two words side by side count for in the body, against the name or the summary. */
  phraseInBody: 0.5,
  /** Each further argument leaves this much of a conversion's fit. */
  extraInput: 0.7,
  /** A later sentence is shown in place of the summary only if it has this much more of the question. */
  betterSentence: 0.05,

  // Taken off for each hit above that is alike, so that ten rows hold ten ideas.
  repeatedName: 0.06,
  repeatedSummary: 0.05,
  repeatedOwner: 0.015,
} as const;

// PRIORS and SIGNALS are added to the match. They were fitted together, by a softmax regression on the questions in
// test/search and the corpus's. Those in test/search/held-out are for measuring only.

/** By description: how likely an item is to be the answer, whatever the question. */
export const PRIORS = {
  /** For each 100 of the row's base score. */
  baseScore: 0.26,
  /** A function or constant that is no member, and so has no owner to be known by. */
  freeFunction: 0.06,
  hasExample: 0.05,
  /** A heading within an item's docs. */
  section: -0.23,
  /** An iterator or error type, or an extension for one platform. */
  niche: -0.12,
  /** Deprecated or unstable, on top of what its base score loses. */
  unstable: -0.34,
} as const;

/** By description: what a close reading of the best candidates adds. Each is multiplied by a value of about 0 to 1. */
export const SIGNALS = {
  /** The owner and the name say all of the question, and the name says nothing else. */
  wholePath: 0.12,
  /** The name has the question's words that name no type. */
  actionInName: 0.05,
  /** The name has none of the question's words. */
  unrelatedName: -0.04,
  /** The name or the summary starts with the question's first word. */
  firstWord: 0.04,
  /** Each word of the name or the owner that the question lacks marks a special case. */
  spareNameWord: -0.07,
  spareOwnerWord: -0.02,
  /** The summary says little but the question. */
  wholeSummary: 0.16,
  /** Its words are side by side, as they were typed. */
  phrase: 0.13,
  /** It can be used on a type that the question names. */
  onNamedType: 0.14,
  /** For "X to Y": it takes an X and gives a Y. The opposite conversion loses as much. */
  conversion: 0.32,
  /** Its signature is, or is not, of a form that the question asks for, such as returning `bool`. */
  expected: 0.17,
  unasked: -0.07,
} as const;
