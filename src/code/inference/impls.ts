// Which impls apply to a type, be they in the project's code or in an index.

import type { DocIndex } from "../../index/doc-index.ts";
import { lastSegment } from "../../model/entry.ts";
import { type Impl, implsOf } from "../../types/impl-table.ts";
import { type Analysis, addTo, type CodeCrate, fact, factOfPair, type Item } from "../analysis.ts";
import { derivesOf } from "../names/attributes.ts";
import { declarationsIn, declaredWithin } from "../names/declarations.ts";
import { declarationOf, definedAt, parseSignature } from "../names/documented.ts";
import { allModules, fileOf, moduleAround } from "../names/module-tree.ts";
import { childAfter, childOf, enclosing, lastWhere, type Syntax } from "../syntax.ts";
import {
  argumentOf,
  type Bindings,
  type Bound,
  guessed,
  isStd,
  referent,
  stdType,
  type Type,
  UNKNOWN,
  unify,
} from "./type.ts";
import { headerOf, itemAt, lastNameOf, predicatesOf, selfTypeAt, writtenBounds, writtenType } from "./written.ts";

const DEEPEST_BOUND = 8;
/** The compiler implements these itself, so there is no impl to read. */
const IMPLICIT = /^(\w*Sized|Send|Sync|Unpin|\w*UnwindSafe|Destruct|Freeze|Unsize|Tuple|(Async)?Fn(Mut|Once)?)$/;

/** An impl holds everywhere, even if it stands in a function. */
function implsInBlocks(root: Syntax): Syntax[] {
  return [...root.text.matchAll(/[{};\n]\s{0,80}\bimpl\b/g)].flatMap(({ 0: start, index }) => {
    const offset = index + start.length - 1;
    let node: Syntax | undefined = root;
    while (node && !(node.kind === "ImplItem" && offset < node.from + start.length))
      node = lastWhere(node.children, ({ from }) => from <= offset);
    return node && enclosing(node, "Block") ? [node] : [];
  });
}

const implsByName = fact((analysis, place: CodeCrate | Syntax) => {
  const impls = new Map<string, Syntax[]>();
  for (const body of "kind" in place ? [place] : allModules(analysis, place)) {
    const inBlocks = body.parent ? [] : implsInBlocks(body);
    for (const impl of [...declarationsIn(analysis, body).impls, ...inBlocks])
      for (const node of Object.values(headerOf(impl))) addTo(impls, lastNameOf(node)?.text ?? "", impl);
  }
  return impls;
}, new Map());

const implsByItem = factOfPair((analysis, place: CodeCrate | Syntax, name: string) => {
  const impls = new Map<Item | undefined, Syntax[]>();
  for (const impl of implsByName(analysis, place).get(name) ?? []) {
    const type = selfTypeAt(analysis, impl);
    if (type.form === "item" && type.item.node) addTo(impls, type.item, impl);
    else addTo(impls, traitOfImpl(analysis, impl), impl);
  }
  return impls;
}, new Map());

export function traitOfImpl(analysis: Analysis, impl: Syntax): Item | undefined {
  return writtenBounds(analysis, headerOf(impl).trait)[0]?.trait;
}

/** The impls for one of the project's types, or of one of its traits for other types. `isNear` reads no other file. */
export function ownImpls(analysis: Analysis, item: Item, isNear = false): Syntax[] {
  if (!item.node) return [];
  const block = enclosing(item.node, "Block");
  const place = block ?? (isNear ? moduleAround(item.node) : fileOf(analysis, item.node)?.crate);
  return (place && implsByItem(analysis, place, item.name).get(item)) ?? [];
}

const listedByTrait = factOfPair((_, index: DocIndex, row: number | undefined) => {
  const impls = new Map<string, Impl[]>();
  for (const impl of implsOf(index, row)) addTo(impls, lastSegment(impl.trait), impl);
  return impls;
}, new Map());

const parsedImpl = factOfPair((analysis, impl: Impl, trait: Item) => {
  const place = impl.owner === undefined ? trait.docs : { index: impl.index, row: impl.owner };
  const types = impl.items.filter((item) => item.startsWith("type ")).map((item) => `${item};`);
  return place && parseSignature(analysis, `${impl.headerText} {${types.join("")}}`, place);
}, undefined);

const implsOfTrait = factOfPair((analysis, trait: Item, owner: Item | undefined): Syntax[] => {
  const own = owner
    ? ownImpls(analysis, owner).filter((impl) => traitOfImpl(analysis, impl) === trait)
    : ownImpls(analysis, trait);
  const { docs } = owner ?? trait;
  const listed =
    docs && trait.docs ? (listedByTrait(analysis, docs.index, owner && docs.row).get(trait.name) ?? []) : [];
  const isSame = (impl: Impl) => {
    // A facade and the crate behind it each have a row for one trait.
    const named = definedAt(analysis, impl.trait)?.docs;
    if (!named || !trait.docs) return true;
    return named.index === trait.docs.index
      ? named.row === trait.docs.row
      : !named.index.isStd && !trait.docs.index.isStd;
  };
  return [...own, ...listed.filter(isSame).flatMap((impl) => parsedImpl(analysis, impl, trait) ?? [])];
}, []);

export interface Fit {
  impl?: Syntax;
  bindings: Bindings;
  /** All of its bounds are known to hold. */
  isProven: boolean;
  /** No other impl of the trait fits the type. */
  isAlone?: boolean;
}

/** What an impl's parameters stand for on this type, if it applies. */
export function fit(analysis: Analysis, impl: Syntax, type: Type, depth = 0): Fit | undefined {
  const bindings: Bindings = new Map();
  const pattern = selfTypeAt(analysis, impl);
  if (pattern.form === "unknown" || !unify(pattern, type, bindings)) return undefined;
  bindings.set("Self", type);
  let isProven = true;
  for (const predicate of predicatesOf(analysis, impl)) {
    const subject = substitute(analysis, predicate.type, bindings, depth + 1);
    for (const bound of predicate.bounds) {
      const found = implementation(analysis, subject, bound.trait, depth + 1);
      // Only a blanket impl is ruled out: code that calls a method of the type's own impl has met the bounds.
      if (!found && referent(pattern).form === "parameter") return undefined;
      isProven &&= found?.isProven === true;
      learnFromBound(analysis, subject, bound, bindings, depth + 1);
    }
  }
  return { impl, bindings, isProven };
}

/** `I: Iterator<Item = T>` says what `T` is. */
export function learnFromBound(analysis: Analysis, subject: Type, bound: Bound, bindings: Bindings, depth = 0): void {
  for (const [name, pattern] of bound.bindings)
    unify(pattern, project(analysis, subject, name, bound.trait, depth), bindings);
}

function withSupertraits(analysis: Analysis, bounds: Bound[]): Bound[] {
  const all = [...bounds];
  for (const { trait, bindings } of all) {
    for (const bound of writtenBounds(analysis, childOf(declarationOf(analysis, trait), "TraitBounds")))
      if (!all.some((other) => other.trait === bound.trait))
        all.push({ ...bound, bindings: new Map([...bound.bindings, ...bindings]) });
  }
  return all;
}

/** What `where I::Item: Display` says. */
function boundsOfProjection(analysis: Analysis, base: Type, name: string): Bound[] {
  if (base.form !== "parameter") return [];
  const isSame = (type: Type) =>
    type.form === "projection" && type.name === name && type.base.form === "parameter" && type.base.name === base.name;
  const bounds: Bound[] = [];
  for (let outer = enclosing(base.at, "FunctionItem", "ImplItem"); outer; outer = enclosing(outer, "ImplItem"))
    bounds.push(...predicatesOf(analysis, outer).flatMap((each) => (isSame(each.type) ? each.bounds : [])));
  return bounds;
}

/** The traits that a generic or opaque type is declared to have. */
export function boundsOf(analysis: Analysis, type: Type): Bound[] {
  if (type.form === "projection") return withSupertraits(analysis, boundsOfProjection(analysis, type.base, type.name));
  if (type.form !== "parameter") return type.form === "bounds" ? withSupertraits(analysis, type.bounds) : [];
  const bounds: Bound[] = [];
  for (let outer = type.at.parent; outer; outer = outer.parent) {
    if (!outer.kind.endsWith("Item")) continue;
    const trait = outer.kind === "TraitItem" && type.name === "Self" && itemAt(analysis, outer);
    if (trait) bounds.push({ trait, args: [], bindings: new Map() });
    for (const each of predicatesOf(analysis, outer))
      if (each.type.form === "parameter" && each.type.name === type.name) bounds.push(...each.bounds);
  }
  return withSupertraits(analysis, bounds);
}

function implsThatFit(analysis: Analysis, type: Type, trait: Item, depth: number): Fit[] {
  const bare = referent(type);
  const listed = bare.form === "item" ? implsOfTrait(analysis, trait, bare.item) : [];
  const fits = (impls: Syntax[]) => impls.flatMap((impl) => fit(analysis, impl, type, depth) ?? []);
  const own = fits(listed);
  return own.length > 0 ? own : fits(implsOfTrait(analysis, trait, undefined));
}

export function implementation(analysis: Analysis, type: Type, trait: Item, depth = 0): Fit | undefined {
  const verdict = (isProven: boolean) => ({ bindings: new Map(), isProven });
  if (trait.docs?.index.isStd && IMPLICIT.test(trait.name)) return verdict(true);
  if (type.form === "unknown" || type.form === "projection") return verdict(false);
  if (depth > DEEPEST_BOUND) return undefined;
  if (boundsOf(analysis, type).some((bound) => bound.trait === trait)) return verdict(true);
  const derives = type.form === "item" && type.item.node ? derivesOf(analysis, type.item.node) : [];
  if (trait.docs && derives.some(({ text }) => text === trait.name || (text === "Error" && trait.name === "Display")))
    return verdict(true);
  if (isStd(type, "tuple") && /^(Clone|Copy)$/.test(trait.name)) return verdict(true);
  const fits = implsThatFit(analysis, type, trait, depth);
  const best = fits.find(({ isProven }) => isProven) ?? fits[0];
  return best && { ...best, isAlone: fits.length === 1 };
}

/** An associated type. Where impls for several arguments give several, `argument` tells which is meant. */
export function project(analysis: Analysis, base: Type, name: string, trait?: Item, depth = 0, argument?: Type): Type {
  if (depth > DEEPEST_BOUND || base.form === "unknown") return UNKNOWN;
  const bound = boundsOf(analysis, base)
    .find(({ bindings }) => bindings.has(name))
    ?.bindings.get(name);
  if (bound) return guessed(bound, base.isGuess === true);
  const types = (trait ? implsThatFit(analysis, base, trait, depth) : []).flatMap(({ impl, bindings }) => {
    const wanted = impl && (writtenBounds(analysis, headerOf(impl).trait)[0]?.args[0] ?? base);
    if (argument && wanted && !unify(wanted, argument, bindings)) return [];
    const [declared] = declaredWithin(analysis, impl, name);
    return declared
      ? [substitute(analysis, writtenType(analysis, childAfter(declared.node, "=")), bindings, depth + 1)]
      : [];
  });
  if (types.length === 0 && boundsOfProjection(analysis, base, name).length > 0)
    return { form: "projection", base, name, trait };
  const [first = UNKNOWN] = types;
  return guessed(first, base.isGuess === true || types.some((other) => !unify(first, other, new Map())));
}

/** A parameter that is not bound becomes unknown. */
export function substitute(analysis: Analysis, type: Type, bindings: Bindings, depth = 0): Type {
  const inner = (each: Type) => substitute(analysis, each, bindings, depth);
  switch (type.form) {
    case "parameter":
      return bindings.get(type.name) ?? UNKNOWN;
    case "reference":
      return { ...type, inner: inner(type.inner) };
    case "item":
      return { ...type, args: type.args.map(inner) };
    case "projection":
      return project(analysis, inner(type.base), type.name, type.trait, depth + 1);
    case "bounds": {
      const within = ({ trait, args, bindings: given }: Bound) => ({
        trait,
        args: args.map(inner),
        bindings: new Map([...given].map(([name, each]) => [name, inner(each)])),
      });
      return { ...type, bounds: type.bounds.map(within) };
    }
    default:
      return type;
  }
}

/** What `*` gives, and so the next type that a method call tries. Undefined where there is none. */
export function dereferenced(analysis: Analysis, type: Type): Type | undefined {
  if (type.form === "reference") return guessed(type.inner, type.isGuess === true);
  if (isStd(type, "array")) return stdType(analysis, "slice", argumentOf(type, 0));
  const deref = definedAt(analysis, "std::ops::Deref");
  if (!deref || type.form === "unknown" || type.form === "projection" || !implementation(analysis, type, deref))
    return undefined;
  return project(analysis, type, "Target", deref);
}

const LONGEST_CHAIN = 12;

/** A type and those that it dereferences to, worked out as they are asked for. */
export function* derefChain(analysis: Analysis, start: Type): Generator<Type> {
  let type: Type | undefined = start;
  for (let step = 0; type && step < LONGEST_CHAIN; step++) {
    yield type;
    type = dereferenced(analysis, type);
  }
}
