import { type Kind, MACRO_KINDS } from "../model/kind.ts";
import { splitKindPrefix, withoutArguments } from "../model/path-text.ts";
import { READING_COST } from "../model/ranking-weights.ts";

/** One way to read the words of a query: the path that leads to a name, and the name. */
export interface Reading {
  qualifiers: string[];
  name: string;
  penalty: number;
  /** The name was joined from several typed words, so a match that also needs typos is doubtful. */
  isJoined?: boolean;
}

export interface Query {
  kinds?: readonly Kind[];
  /** Kinds that the spelling hints at, as `name()` hints at a function. */
  favoured?: readonly Kind[];
  isExact: boolean;
  /** The query without its filter. */
  text: string;
  isSignature: boolean;
  words: string[];
  readings: Reading[];
}

const MOST_WORDS = 12;

/** The primitive types that are written without letters, by the names of their pages. */
const PRIMITIVE_SYMBOLS = new Map(
  Object.entries({ "!": "never", "()": "unit", "(,)": "tuple", "[]": "slice", "[;]": "array", "&": "reference" }),
);

export function parseQuery(raw: string): Query {
  const { kinds, rest: text } = splitKindPrefix(raw.normalize());
  const query: Query = { kinds, isExact: text.includes('"'), text, isSignature: false, words: [], readings: [] };
  if (!/[\p{L}\p{N}]|->\s*[!([]/u.test(text)) {
    // Operators such as `?` and `+=` are doc aliases.
    const name = text.replaceAll('"', "");
    return {
      ...query,
      isExact: true,
      words: name ? [name] : [],
      readings: [name, PRIMITIVE_SYMBOLS.get(name.replaceAll(" ", ""))].flatMap((each) =>
        each ? { qualifiers: [], name: each, penalty: 0 } : [],
      ),
      favoured: ["primitive"],
    };
  }
  const code = text.replace(/^(?:pub )?use (?=\w+::)|^&(?:mut )?|;$/g, "");
  const bare = withoutArguments(code).replace(/!\s*[[{].*/, "!");
  if (text.includes("->") || bare.replace(/\[.*\]/, "").includes(",")) return { ...query, isSignature: true };

  if (/^#!?\[/.test(bare)) query.favoured = ["attr", "derive"];
  else if (/\w!"?\s*$/.test(bare)) query.kinds ??= MACRO_KINDS;
  else if (/\w\(.*$/.test(code)) query.favoured = ["fn", "method"];
  const path = bare.replace(/^\[[^\]]*;[^\]]*\]/, "array").replace(/^\[[^\]]*\](?=\s*[:.])/, "slice");
  const parts = path
    .replace(/\br#/g, "")
    .split(/[:./]+/)
    .map((part) => part.match(/[\p{L}\p{N}_-]+/gu) ?? []);
  const last = parts.pop() ?? [];
  const spelt = (word: string) => word.replaceAll("-", "_");
  const leading = parts.flat().map(spelt).slice(-MOST_WORDS);
  const words = last.map(spelt).slice(0, MOST_WORDS);
  return { ...query, words: [...leading, ...words], readings: readingsOf(leading, words) };
}

/** A space may stand for `::`, for `_`, or for nothing at all. */
function readingsOf(leading: string[], words: string[]): Reading[] {
  if (words.length === 0) return leading.length > 0 ? [{ qualifiers: leading, name: "", penalty: 0 }] : [];
  const readings: Reading[] = [];
  for (let split = Math.max(0, words.length - 5); split < words.length; split++) {
    const name = words.slice(split).join("_");
    const isJoined = split < words.length - 1;
    readings.push({ qualifiers: [...leading, ...words.slice(0, split)], name, penalty: 0, isJoined });
    if (split > 1)
      readings.push({
        qualifiers: [...leading, words.slice(0, split).join("_")],
        name,
        penalty: READING_COST.joinedOwner,
        isJoined,
      });
  }
  const [first, second] = words;
  if (first && second && words.length === 2)
    readings.push({ qualifiers: [...leading, second], name: first, penalty: READING_COST.swapped });
  return readings;
}
