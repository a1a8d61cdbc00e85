import { NAME_LETTER } from "../rows/names.ts";
import { typeBit } from "./letters.ts";

const SYMBOL_TYPES = new Map(
  Object.entries({ "[": typeBit("slice") | typeBit("array"), "!": typeBit("never"), "*": typeBit("pointer") }),
);
const NOT_TYPES = new Set("mut const dyn impl for where fn pub unsafe async extern as self".split(" "));

const TOKEN = new RegExp(`(?:'|r#)?${NAME_LETTER}+(:(?!:))?|[[!*]`, "g");
const OPEN_TYPE = /fn [^ (<]+<|\b(?:impl|dyn|_)\b|::/;

/** Set in both masks of every function, so that other rows never pass the filter. */
export const IS_FUNCTION = 1 << 31;
/** Set in the input mask of a function that may be generic, and so may match a query's type variable. */
export const IS_GENERIC = 1 << 30;
/** Set in the input mask of a function whose signature has an alias, which hides the names of the real types. */
export const HAS_OTHER_NAMES = 1 << 29;

export function maskOfTypes(text: string, selfMask: number): number {
  let mask = IS_FUNCTION;
  // Skip parameter names, which come before a single colon, and lifetimes, which follow a quote.
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { 0: token, 1: colon } = match;
    if (token.startsWith("r#") && !colon) mask |= typeBit(token.slice(2));
    else if (token === "self" || token === "Self") mask |= selfMask;
    else if (!colon && token.length > 1 && !NOT_TYPES.has(token) && token[0] !== "'") mask |= typeBit(token);
    else mask |= SYMBOL_TYPES.get(token) ?? 0;
  }
  return mask;
}

/** The position of the bracket that closes the parameters of a function's signature. */
function parametersEnd(signature: string): number {
  let depth = 0;
  for (let at = signature.indexOf("fn "); at < signature.length; at++) {
    const char = signature[at];
    if (char === "(" || char === "<") depth++;
    else if (char === ">" && signature[at - 1] !== "-") depth--;
    else if (char === ")" && --depth === 0) return at;
  }
  return signature.length;
}

export interface TypeMasks {
  input: number;
  output: number;
}

/** Caches the last impl's mask, since consecutive functions mostly share an impl. */
let lastImpl = { header: "", mask: IS_FUNCTION };

/**
 * Bloom filters over the type names that a function takes and returns. Signature search parses only the
 * functions that pass them, so a mask may have extra bits but must never lack one.
 */
export function typeMasks(signature: string, implHeader: string, owner: string, hasOtherNames: boolean): TypeMasks {
  if (implHeader !== lastImpl.header) lastImpl = { header: implHeader, mask: maskOfTypes(implHeader, 0) };
  const implMask = lastImpl.mask;
  const selfMask = owner ? implMask | typeBit(owner) : 0;
  const end = parametersEnd(signature);
  const start = signature.search(/[<(]/);
  const clauseAt = signature.indexOf(" where ", end);
  const returned = signature.slice(end, clauseAt < 0 ? undefined : clauseAt);
  const taken = signature.slice(start, end) + (clauseAt < 0 ? "" : signature.slice(clauseAt));
  const boundsOf = (text: string) => (/\b[A-Z]\d?\b/.test(text) ? implMask : 0);
  // A member with no impl belongs to a trait, where `Self` is a type parameter.
  const isGeneric =
    (owner !== "" && !implHeader.startsWith("impl ")) || OPEN_TYPE.test(`${signature} ${implHeader.slice(4)}`);
  const marks = (isGeneric ? IS_GENERIC : 0) | (hasOtherNames ? HAS_OTHER_NAMES : 0);
  const input = maskOfTypes(taken, selfMask) | boundsOf(taken) | marks;
  // A returned type parameter can match its bounds, and those are in the input mask.
  return { input, output: maskOfTypes(returned, selfMask) | (/-> &?(mut )?[A-Z]\d?$/.test(returned) ? input : 0) };
}
