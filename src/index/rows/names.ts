// Rust's names, as signatures spell them.

import { LINK } from "./links.ts";

/** A letter of a name. Any non-ASCII character counts, which is faster than testing Unicode properties. */
export const NAME_LETTER = "[\\w\\u0080-\\uffff]";

const TYPE_KEYWORDS = new Set("as async const dyn extern fn for impl mut pub type unsafe use where".split(" "));
const HEADER_TOKEN = new RegExp(`->|[<>!]|(?:${LINK})?(?:'|r#)?${NAME_LETTER}+`, "g");

/** Restores the `r#` that rustdoc drops from a type named like a keyword, so that the signature can be parsed. */
export function typeName(name: string): string {
  return TYPE_KEYWORDS.has(name) ? `r#${name}` : name;
}

export interface ImplParts {
  /** The trait's name, with its link. Empty for an inherent impl. */
  trait: string;
  isNegative: boolean;
  /** The text of the implementing type. */
  type: string;
}

/** Finds the trait and the type in `impl<T> Trait<A> for &Type<T>`, to index the impl without fully parsing it. */
export function implParts(header: string): ImplParts {
  let [depth, typeAt, last, trait, isNegative] = [0, -1, "", "", false];
  HEADER_TOKEN.lastIndex = 0;
  for (let match = HEADER_TOKEN.exec(header); match; match = HEADER_TOKEN.exec(header)) {
    const token = match[0];
    if (token === "<") depth++;
    else if (token === ">") depth--;
    else if (depth > 0 || token === "impl" || token === "unsafe") continue;
    else if (token === "where") break;
    else if (token === "!") isNegative = true;
    else if (token === "for" && header[match.index + 3] === " ") {
      [trait, typeAt] = [last, match.index + 4];
      break;
    } else {
      last = token;
      if (typeAt < 0) typeAt = match.index;
    }
  }
  const clauseAt = header.indexOf(" where ", typeAt);
  return { trait, isNegative, type: header.slice(typeAt, clauseAt < 0 ? undefined : clauseAt) };
}
