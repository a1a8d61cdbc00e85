// What a declaration promises, apart from how it was written: parameters' names, the order and place of bounds,
// `Self` for the type's name, and lifetimes that could be elided.

import { type Header, readHeader } from "./header.ts";
import { type Glossary, Speller } from "./spelling.ts";
import type { Tokens } from "./token-tree.ts";

export interface Form {
  /** The type that an impl is for, after its trait if it has one. */
  owner: string;
  /** Parameters, inputs and type. */
  body: string;
  qualifiers: string[];
  bounds: string[];
}

export interface Written {
  signature: string;
  /** The header of the impl, trait or type that it stands in. */
  within?: string;
  /** A field or a variant. */
  isData?: boolean;
}

const LIFETIME = /'[\w\u0080-\uffff]+(?!')/g;
const isLifetime = (name: string) => name.startsWith("'");

function namesIn(tokens: Tokens): string[] {
  return tokens.flatMap((token) => (typeof token === "string" ? token : token.parts.flatMap(namesIn)));
}

/** An impl's parameters are never given by position, so they are numbered as they appear in its type. */
function nameParameters(speller: Speller, header: Header, prefix: string): void {
  const declared = header.parameters.map(({ name }) => name);
  const isImpl = header.keyword === "impl";
  const used = isImpl ? namesIn([...header.type, ...header.trait]).filter((name) => declared.includes(name)) : [];
  const names = [...new Set([...used, ...declared])];
  const isNamedByPlace = !isImpl && header.keyword !== "fn";
  for (const [at, name] of names.filter((each) => !isLifetime(each)).entries())
    speller.names.set(name, `${prefix}${at}`);
  if (isNamedByPlace)
    for (const [at, name] of names.filter(isLifetime).entries()) speller.names.set(name, `${prefix}life${at}`);
}

function selfOf(speller: Speller, { keyword, name, parameters, type }: Header): string {
  if (keyword === "impl") return speller.type(type);
  if (!["struct", "enum", "union"].includes(keyword)) return "";
  return speller.type([name, { open: "<", parts: parameters.map((parameter) => [parameter.name]) }]);
}

/** The lifetime that an output has if it names none. */
function elidedLifetime(inputs: string[]): string | undefined {
  const own = /^self & ('\S+)/.exec(inputs[0] ?? "")?.[1];
  if (own || inputs[0]?.startsWith("self &")) return own;
  const all = inputs.join(" ").match(/'[\w\u0080-\uffff]+|&(?! ')/g) ?? [];
  return all.length === 1 ? all[0] : undefined;
}

/** Numbers the lifetimes that tie one place to another, and drops the rest. */
function lifetimeRenamer(given: string[], output: string, bounds: string[], elided?: string): (text: string) => string {
  const counts = new Map<string, number>();
  const count = (text: string, except?: string) => {
    for (const name of text.match(LIFETIME) ?? []) if (name !== except) counts.set(name, (counts.get(name) ?? 0) + 1);
  };
  for (const text of given) count(text);
  const inGiven = new Set(counts.keys());
  count(output, elided);
  for (const text of bounds) count(text);
  const tying = [...counts].filter(([name, uses]) => name !== "'_" && (uses > 1 || !inGiven.has(name)));
  const numbers = new Map(tying.filter(([name]) => name !== "'static").map(([name], at) => [name, `'${at}`]));
  return (text) =>
    text.includes("'")
      ? text
          .replace(LIFETIME, (name) => (name === "'static" ? name : (numbers.get(name) ?? "'_")))
          .replace(/'_(, | \+ | )| \+ '_|, '_|<'_>/g, "")
          .replaceAll("<'_>", "")
      : text;
}

export function formOf({ signature, within, isData }: Written, glossary?: Glossary): Form {
  const own = readHeader(signature, isData);
  const outer = within ? readHeader(within) : undefined;
  const impl = [own, outer].find((header) => header?.keyword === "impl");
  const speller = new Speller(glossary);
  if (outer) nameParameters(speller, outer, "$outer");
  nameParameters(speller, own, "$own");
  speller.self = selfOf(speller, outer ?? own);
  const owner = impl ? `${speller.type(impl.trait)} for ${speller.self}` : "";
  const isType = ["struct", "enum", "union"].includes(own.keyword);
  const parameters = (own === impl ? [] : own.parameters)
    .filter(({ name }) => own.keyword !== "fn" || !isLifetime(name))
    .map(({ name, constType, fallback }) =>
      [speller.type([name]), speller.type(constType), speller.type(fallback)].join(" "),
    );
  const inputs = own.inputs.map((input) => speller.type(input));
  const output = own === impl ? "" : speller.type(own.type).replace(/^\(\)$/, "");
  const bounds = [...own.predicates, ...(impl && impl !== own ? impl.predicates : [])]
    // The compiler infers what a type's parameters outlive.
    .filter(({ bound: [first] }) => !isType || first === "'static" || !isLifetime(String(first)))
    .map(({ subject, bound }) => `${speller.type(subject)}: ${speller.type(bound)}`)
    .filter((bound) => !/^\$\w+: Sized$/.test(bound));
  const rename = lifetimeRenamer([owner, ...inputs], output, bounds, elidedLifetime(inputs));
  const isValue = own.keyword === "const" || own.keyword === "static";
  const body = `<${parameters.join(", ")}>(${inputs.join(", ")}) ${isValue ? output.replaceAll("'static", "'_") : output}`;
  return {
    owner: rename(owner),
    body: rename(body),
    // Only the pages say `unsafe` of an impl or of a foreign static.
    qualifiers: own.qualifiers.filter((word) => word !== "unsafe" || own.keyword === "fn" || own.keyword === "trait"),
    bounds: [...new Set(bounds.map(rename))].sort(),
  };
}

export function keyOf({ owner, body, qualifiers, bounds }: Form): string {
  return [owner, body, qualifiers.join(" "), ...bounds].join("\n");
}

/** Whether `next` accepts every caller that `old` did: it has lost bounds or `unsafe`, or gained `const` or `?Sized`. */
export function isLooser(old: Form, next: Form): boolean {
  const demands = ({ bounds, qualifiers }: Form) =>
    [...bounds, ...qualifiers].filter((each) => each !== "const" && !each.includes("? Sized"));
  const offers = ({ bounds, qualifiers }: Form) =>
    [...bounds, ...qualifiers].filter((each) => each === "const" || each === "async" || each.includes("? Sized"));
  return (
    old.owner === next.owner &&
    old.body === next.body &&
    demands(next).every((each) => demands(old).includes(each)) &&
    offers(old).every((each) => offers(next).includes(each))
  );
}
