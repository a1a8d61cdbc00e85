// The representation of a Rust type, whether it was read from docs, from the user's code or from a query.

import { STD_CRATES } from "../model/entry.ts";
import { type Item, primitiveItem } from "./item.ts";

/**
 * A type or trait with its arguments. Slices, arrays, tuples, pointers and function pointers are primitives, named
 * after their pages. `Fn(A) -> B` is stored as the compiler sees it, `Fn<(A,), Output = B>`, and `fn(A) -> B` likewise.
 */
export interface Named {
  form: "named";
  /** As it was written. */
  name: string;
  /** The definition. If it is absent, as when the docs have no link, the type is unknown. */
  item?: Item;
  /** The modules that a query wrote before the name. */
  qualifiers?: string[];
  /** Types and constants. Those with a default may be left out. */
  args: Type[];
  lifetimes?: string[];
  /** Associated types, as in `Item = T`. */
  bindings?: Bindings;
}

/** What follows a colon, `dyn` or `impl`. */
export interface Bounds {
  traits: Named[];
  lifetimes?: string[];
  /** The bounds include `?Sized`. */
  isRelaxed?: boolean;
  /** What `use<…>` lists. */
  captures?: string[];
}

/** `Type: Bounds`. In `'a: 'b`, the lifetime `'a` is represented as a parameter. */
export type Predicate = Bounds & { type: Type };

export interface Parameter {
  form: "parameter";
  name: string;
  /** The predicates in force where the parameter is used. */
  environment?: () => Predicate[];
}

export type Type = (
  | Named
  | Parameter
  | { form: "reference"; isMutable: boolean; lifetime?: string; inner: Type }
  | ({ form: "traits"; keyword: "dyn" | "impl" } & Bounds)
  | { form: "projection"; base: Type; name: string; trait?: Named }
  /** A normalised const argument. Also holds a pointer's `mut` or `const`, and a function pointer's qualifiers. */
  | { form: "constant"; value: string }
  /** With `isOpen`, the type is yet to be inferred, like `_`, and so unifies with any type. */
  | { form: "unknown"; text?: string; isOpen?: boolean }
) & {
  /** Inference chose the likeliest of several types. */
  isGuess?: boolean;
};

/** Maps the names of parameters and `Self`, or of associated types, to types. */
export type Bindings = Map<string, Type>;

export type Verdict = "yes" | "no" | "unknown";

export const UNKNOWN: Type = { form: "unknown" };
export const OPEN: Type = { form: "unknown", isOpen: true };
export const SELF: Type = { form: "parameter", name: "Self" };

export const verdictOf = (isSo: boolean): Verdict => (isSo ? "yes" : "no");

/** The conjunction of the verdicts on a list. Stops at the first "no". */
export function allOf<T>(list: Iterable<T>, judge: (each: T, at: number) => Verdict): Verdict {
  let [verdict, at]: [Verdict, number] = ["yes", 0];
  for (const each of list) {
    const next = judge(each, at++);
    if (next === "no") return next;
    if (next === "unknown") verdict = next;
  }
  return verdict;
}

export function both(first: Verdict, second: Verdict): Verdict {
  return first === "yes" || second === "no" ? second : first;
}

export function named(item: Item, args: Type[] = []): Named {
  return { form: "named", name: item.name, item, args };
}

export function primitive(name: string, ...args: Type[]): Named {
  return named(primitiveItem(name), args);
}

export function tupleOf(members: Type[]): Named {
  return primitive(members.length === 0 ? "unit" : "tuple", ...members);
}

export function pointerTo(inner: Type, isMutable: boolean): Named {
  return primitive("pointer", inner, { form: "constant", value: isMutable ? "mut" : "const" });
}

export function referenceTo(inner: Type, isMutable = false): Type {
  return { form: "reference", isMutable, inner };
}

export function guessed(type: Type, isGuess: boolean | undefined): Type {
  return isGuess ? { ...type, isGuess } : type;
}

export function referent(type: Type): Type {
  return type.form === "reference" ? guessed(referent(type.inner), type.isGuess) : type;
}

export function argumentOf(type: Type, at: number): Type {
  return guessed((type.form === "named" && type.args[at]) || UNKNOWN, type.isGuess);
}

export function itemOf(type: Type): Item | undefined {
  return type.form === "named" ? type.item : undefined;
}

export function isUnknown(type: Type): boolean {
  return type.form === "unknown" || (type.form === "named" && !type.item);
}

export function isStdItem({ docs, link, kind }: Item): boolean {
  return kind === "primitive" || (docs?.index.isStd ?? STD_CRATES.includes(link?.origin.path.split("::", 1)[0] ?? ""));
}

/** Whether the type is a primitive or an item of std with one of these names. */
export function isStd(type: Type, ...names: string[]): boolean {
  const item = itemOf(type);
  return item !== undefined && names.includes(item.name) && isStdItem(item);
}

export function withCall(type: Named, inputs: Type[], output: Type): Named {
  return { ...type, args: [tupleOf(inputs), ...type.args], bindings: new Map([["Output", output]]) };
}

/** The inputs and output of a function type or `Fn` bound: the reverse of `withCall`. */
export function callOf({ name, args: [inputs], bindings }: Named): { inputs: Type[]; output: Type } | undefined {
  const output = /^((async)?fn(mut|once)?)?$/i.test(name) ? bindings?.get("Output") : undefined;
  return output && inputs?.form === "named" ? { inputs: inputs.args, output } : undefined;
}

export function withParts(type: Named, change: (part: Type) => Type): Named {
  if (type.args.length === 0 && !type.bindings) return type;
  const bindings = type.bindings && new Map([...type.bindings].map(([name, each]) => [name, change(each)]));
  return { ...type, args: type.args.map(change), bindings };
}

/** The same type with `change` applied to each type that is directly within it. */
export function mapParts(type: Type, change: (part: Type) => Type): Type {
  switch (type.form) {
    case "named":
      return withParts(type, change);
    case "reference":
      return { ...type, inner: change(type.inner) };
    case "traits":
      return { ...type, traits: type.traits.map((trait) => withParts(trait, change)) };
    case "projection":
      return { ...type, base: change(type.base), trait: type.trait && withParts(type.trait, change) };
    default:
      return type;
  }
}

/** Substitutes `bindings`, without resolving aliases or associated types as `Solver.substitute` does. */
export function replaced(type: Type, bindings: Bindings): Type {
  if (type.form === "parameter") return bindings.get(type.name) ?? type;
  return mapParts(type, (part) => replaced(part, bindings));
}

const numbers = new WeakMap<object, number>();
let count = 0;

function numberOf(thing: object | undefined): number | undefined {
  if (thing && !numbers.has(thing)) numbers.set(thing, count++);
  return thing && numbers.get(thing);
}

/** A key that is equal for two types with the same structure and items. Lifetimes are ignored. */
export function keyOf(type: Type | undefined): string {
  switch (type?.form) {
    case "named": {
      const bindings = [...(type.bindings ?? [])].map(([name, each]) => `${name}=${keyOf(each)}`);
      return `${numberOf(type.item)}<${type.args.map(keyOf)};${bindings}>`;
    }
    case "parameter":
      return `${type.name}@${numberOf(type.environment)}`;
    case "reference":
      return `${type.isMutable ? "&mut" : "&"}${keyOf(type.inner)}`;
    case "traits":
      return `${type.keyword}(${type.traits.map(keyOf)})`;
    case "projection":
      return `<${keyOf(type.base)} as ${keyOf(type.trait)}>${type.name}`;
    case "constant":
      return `{${type.value}}`;
    default:
      return type?.isOpen ? "_" : "?";
  }
}

/** Whether the type, or a type or trait at any depth in it, passes `test`. */
export function contains(type: Type, test: (part: Type) => boolean): boolean {
  const within = (parts: Iterable<Type>) => [...parts].some((part) => contains(part, test));
  if (test(type)) return true;
  if (type.form === "named") return within(type.args) || within(type.bindings?.values() ?? []);
  if (type.form === "projection") return within(type.trait ? [type.base, type.trait] : [type.base]);
  return type.form === "reference" ? contains(type.inner, test) : type.form === "traits" && within(type.traits);
}
