// A method's signature for one concrete receiver type: on `Vec<u8>`, `push` takes a `u8`.

import type { DocIndex } from "../index/doc-index.ts";
import { type DeclarationOptions, readDeclaration } from "./declaration.ts";
import { joined, type Printed, plainText, printed, printedPredicate, printedText } from "./print.ts";
import { type Place, TOKEN } from "./reader.ts";
import type { Solver } from "./solver.ts";
import { type Bindings, contains, type Predicate, replaced, type Type } from "./type.ts";

/** The generic arguments with which a type gets a method. */
export interface Instance {
  /** What `Self` and the parameters of the method's impl or trait stand for. */
  bindings: Bindings;
  /** The bounds on the parameters that stay generic until the call. */
  open: Predicate[];
}

export interface Specialized {
  signature: Printed;
  /** One of the method's own bounds that the type does not meet. */
  unmet?: Printed;
}

const isGeneric = (type: Type) => contains(type, ({ form }) => form === "parameter" || form === "unknown");

/** Keeps the signature as written, but fills in parameters and associated types, and drops the bounds that are met. */
export function specialized(
  solver: Solver,
  text: string,
  setting: DeclarationOptions & { index: DocIndex },
  { bindings, open }: Instance,
): Specialized {
  const places: Place[] = [];
  const { parameters } = readDeclaration(text, { ...setting, places });
  const tokens = [...text.matchAll(TOKEN)];
  const startOf = (at: number) => tokens[at]?.index ?? text.length;
  const endOf = (to: number) => startOf(to - 1) + (tokens[to - 1]?.[0].length ?? 0);
  const onThisType = (type: Type) => {
    const known = solver.substitute(type, bindings, (parameter) => parameter);
    return contains(known, (part) => part.form === "unknown" && !part.text) ? replaced(type, bindings) : known;
  };
  const dependent = places
    .flatMap((place) => ("type" in place && /^(parameter|projection)$/.test(place.type.form) ? [place] : []))
    .sort((a, b) => a.from - b.from || b.to - a.to);
  const between = (from: number, to: number): Printed => {
    const parts: Printed = [];
    let at = startOf(from);
    for (const place of dependent) {
      if (startOf(place.from) < at || place.to > to) continue;
      const own = printed(onThisType(place.type));
      if (plainText(own) === plainText(printed(place.type))) continue;
      parts.push(...printedText(setting.index, text.slice(at, startOf(place.from))), ...own);
      at = endOf(place.to);
    }
    return [...parts, ...printedText(setting.index, text.slice(at, endOf(to)))];
  };

  const clauses = places.flatMap((place) => ("predicate" in place ? [place] : []));
  let unmet: Printed | undefined;
  const kept = clauses.flatMap(({ from, to, predicate }) => {
    const names = (type: Type) => type.form === "parameter" && parameters.some(({ name }) => name === type.name);
    if (contains(predicate.type, names)) return [between(from, to)];
    const verdict = solver.meets({ parameters: [], predicates: [predicate] }, new Map(bindings));
    if (verdict === "no") unmet ??= between(from, to);
    const isSettled = verdict === "yes" && ![predicate.type, ...predicate.traits].map(onThisType).some(isGeneric);
    return isSettled && !predicate.lifetimes ? [] : [between(from, to)];
  });
  const bounds = [...kept, ...open.map(printedPredicate)];
  const head = between(0, clauses[0] ? clauses[0].from - 1 : tokens.length);
  return { signature: bounds.length > 0 ? [...head, " where ", ...joined(bounds, ", ")] : head, unmet };
}
