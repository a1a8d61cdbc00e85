// Rust's names, as signatures spell them.

/** A letter of a name. Whatever is beyond ASCII in a signature is taken for one, which is faster than asking Unicode. */
export const NAME_LETTER = "[\\w\\u0080-\\uffff]";

export const TYPE_KEYWORDS = new Set("as async const dyn extern fn for impl mut pub type unsafe use where".split(" "));
const HEADER_TOKEN = new RegExp(`->|[<>!]|(?:'|r#)?${NAME_LETTER}+`, "g");
const TYPE_HEAD = new RegExp(`^( ?(?:&(?:'${NAME_LETTER}+ )?(?:mut )?)*)((?:r#)?${NAME_LETTER}+)`);

/** rustdoc drops the `r#` of a type named like a keyword, without which a signature cannot be read. */
export function typeName(name: string): string {
  return TYPE_KEYWORDS.has(name) ? `r#${name}` : name;
}

export interface ImplParts {
  /** Empty for an inherent impl. */
  trait: string;
  isNegative: boolean;
  /** The outermost name of the type that it is for, references apart, and where that stands. */
  head: string;
  headAt: number;
}

/** Reads `impl<T> Trait<A> for &Type<T>` and `impl<T> Type<T>`. */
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
  const [, references = "", head = ""] = TYPE_HEAD.exec(header.slice(typeAt)) ?? [];
  return { trait, isNegative, head, headAt: typeAt + references.length };
}

/** Impls keep the name that a type was defined with, though it may be public only under another. */
export function withSelfName(header: string, name: string): string {
  const spelt = typeName(name);
  if (header === "" || header.endsWith(` ${spelt}`)) return header;
  const { head, headAt } = implParts(header);
  return head === "" || head === spelt ? header : header.slice(0, headAt) + spelt + header.slice(headAt + head.length);
}
