import type { Analysis, Item } from "../analysis.ts";
import { definedAt, primitive } from "../names/documented.ts";
import type { Syntax } from "../syntax.ts";

export interface Bound {
  trait: Item;
  args: Type[];
  /** Associated types. The arguments of `Fn(A) -> B` are its `args`, and `B` is its `Output`. */
  bindings: Map<string, Type>;
}

/** The type of a value in the user's code. */
export type Type = (
  | { form: "item"; item: Item; args: Type[] }
  | { form: "reference"; isMutable: boolean; inner: Type }
  /** `dyn A` or `impl A`. */
  | { form: "bounds"; bounds: Bound[] }
  /** `at` is a place where its bounds hold. */
  | { form: "parameter"; name: string; at: Syntax }
  | { form: "projection"; base: Type; name: string; trait?: Item }
  | { form: "unknown" }
) & {
  /** It is the likeliest of several. */
  isGuess?: boolean;
  /** All the others, if they are known. */
  rivals?: Item[];
};

/** What generic parameters, and `Self`, stand for. */
export type Bindings = Map<string, Type>;

export const UNKNOWN: Type = { form: "unknown" };

export function typeOfItem(item: Item | undefined, args: Type[] = []): Type {
  return item ? { form: "item", item, args } : UNKNOWN;
}

/** A primitive by its name, or another type of std by its path. */
export function stdType(analysis: Analysis, name: string, ...args: Type[]): Type {
  return typeOfItem(name.includes("::") ? definedAt(analysis, name) : primitive(analysis, name), args);
}

export function referenceTo(inner: Type, isMutable = false): Type {
  return { form: "reference", isMutable, inner };
}

export function guessed(type: Type, isGuess: boolean | undefined = true): Type {
  return isGuess ? { ...type, isGuess, rivals: undefined } : type;
}

export function referent(type: Type): Type {
  return type.form === "reference" ? guessed(referent(type.inner), type.isGuess === true) : type;
}

export function argumentOf(type: Type, at: number): Type {
  return guessed((type.form === "item" && type.args[at]) || UNKNOWN, type.isGuess === true);
}

export function isStd(type: Type, ...names: string[]): boolean {
  return type.form === "item" && type.item.docs?.index.isStd === true && names.includes(type.item.name);
}

export function futureOf(analysis: Analysis, output: Type): Type {
  const trait = definedAt(analysis, "std::future::Future");
  return trait ? { form: "bounds", bounds: [{ trait, args: [], bindings: new Map([["Output", output]]) }] } : UNKNOWN;
}

/** Binds the parameters in `pattern`. False if the two cannot be the same type. */
export function unify(pattern: Type, type: Type, bindings: Bindings): boolean {
  if (pattern.form === "parameter") {
    const known = bindings.get(pattern.name);
    if (!known || known.form === "unknown") bindings.set(pattern.name, type);
    return true;
  }
  if ([pattern, type].some(({ form }) => form === "unknown" || form === "projection")) return true;
  if (pattern.form === "reference" && type.form === "reference")
    return unify(pattern.inner, type.inner, bindings) && pattern.isMutable === type.isMutable;
  if (pattern.form === "bounds" && type.form === "bounds")
    return pattern.bounds[0]?.trait === type.bounds[0]?.trait && pattern.bounds.length === type.bounds.length;
  if (pattern.form !== "item" || type.form !== "item") return false;
  const isSame =
    pattern.item === type.item || ((pattern.isGuess || type.isGuess) === true && pattern.item.name === type.item.name);
  return isSame && pattern.args.every((arg, at) => unify(arg, argumentOf(type, at), bindings));
}
