// The parts of a one-line declaration.

import { cutAt, groupAt, readTokens, splitAt, type Tokens } from "./token-tree.ts";

export interface Parameter {
  name: string;
  constType: Tokens;
  fallback: Tokens;
}

export interface Header {
  /** Empty for a field or a variant. */
  keyword: string;
  name: string;
  /** `const`, `unsafe`, `extern "C"` and the like. */
  qualifiers: string[];
  /** Lifetimes too. */
  parameters: Parameter[];
  /** One bound each, wherever it was written. */
  predicates: { subject: Tokens; bound: Tokens }[];
  /** Without their names. */
  inputs: Tokens[];
  /** What a function returns, an impl is for, an alias names, or a field or constant holds. */
  type: Tokens;
  trait: Tokens;
}

const KEYWORDS = ["fn", "impl", "struct", "enum", "union", "trait", "type", "static", "const"];
/** They say nothing to a caller. */
const SILENT_QUALIFIERS = ["pub", "default", "safe"];

function inputType(input: Tokens): Tokens {
  const [pattern, type] = cutAt(input, ":");
  if (pattern.at(-1) !== "self") return type.length > 0 ? type : pattern;
  return ["self", ...(type.length > 0 ? type : pattern[0] === "&" ? [...pattern.slice(0, -1), "Self"] : ["Self"])];
}

function addBounds(header: Header, subject: Tokens, bounds: Tokens): void {
  for (const bound of splitAt(bounds, "+")) header.predicates.push({ subject, bound });
}

function addParameter(header: Header, written: Tokens): void {
  const [declared, fallback] = cutAt(written, "=");
  const [names, bounds] = cutAt(declared, ":");
  const name = names.at(-1);
  if (typeof name !== "string") return;
  const isConst = names[0] === "const";
  header.parameters.push({ name, constType: isConst ? bounds : [], fallback });
  if (!isConst) addBounds(header, [name], bounds);
}

function readRest(header: Header, rest: Tokens): void {
  const { keyword } = header;
  const [declared, value] = cutAt(rest, "=");
  const [main, clause] = cutAt(declared, "where");
  const [aliased, lateClause] = cutAt(value, "where");
  for (const predicate of [...splitAt(clause, ","), ...splitAt(lateClause, ",")])
    addBounds(header, ...cutAt(predicate, ":"));
  if (keyword === "impl") {
    const at = main.findIndex((token, place) => token === "for" && place > 0 && !groupAt(main, place + 1, "<"));
    header.trait = main.slice(0, Math.max(0, at));
    header.type = main.slice(at + 1);
  } else if (keyword === "fn" || (keyword === "" && main[0] !== ":")) {
    header.inputs = groupAt(main, 0, "(")?.parts.map(inputType) ?? [];
    header.type = cutAt(main, "->")[1];
  } else if (keyword === "trait" || keyword === "type") {
    addBounds(header, keyword === "trait" ? ["Self"] : ["Self", "::", header.name], cutAt(main, ":")[1]);
    header.type = aliased;
  } else if (main[0] === ":") header.type = main.slice(1);
}

/** `isData` is for a field or a variant. The value of a constant or a variant is left out, and so are a struct's fields. */
export function readHeader(text: string, isData = false): Header {
  const tokens = readTokens(text);
  const found = tokens.findIndex(
    (token, at) => KEYWORDS.includes(token as string) && (token !== "const" || tokens[at + 2] === ":"),
  );
  const keywordAt = isData ? -1 : found;
  const keyword = String(tokens[keywordAt] ?? "");
  const isMutable = keyword === "static" && tokens[keywordAt + 1] === "mut";
  let at = keywordAt + (isMutable ? 2 : 1);
  const header: Header = {
    keyword,
    name: keyword === "impl" ? "" : String(tokens[at++]),
    qualifiers: [...tokens.slice(0, Math.max(0, keywordAt)), ...(isMutable ? ["mut"] : [])]
      .filter((token) => typeof token === "string")
      .filter((token) => !SILENT_QUALIFIERS.includes(token)),
    parameters: [],
    predicates: [],
    inputs: [],
    type: [],
    trait: [],
  };
  const generics = groupAt(tokens, at, "<");
  for (const parameter of generics?.parts ?? []) addParameter(header, parameter);
  readRest(header, tokens.slice(generics ? at + 1 : at));
  return header;
}
