// The trait solver: which impls apply to a type, what its associated types are, and what it dereferences to.

import { boundsOf } from "./bounds.ts";
import { builtInVerdict, isUnsized, longTupleVerdict } from "./built-in-traits.ts";
import { type Declaration, declarationAt, isBlanket } from "./declaration.ts";
import type { Definitions } from "./definitions.ts";
import { type Impl, implsOf } from "./impl-table.ts";
import { definedName, type Item } from "./item.ts";
import {
  allOf,
  argumentOf,
  type Bindings,
  both,
  guessed,
  isStd,
  isStdItem,
  isUnknown,
  itemOf,
  keyOf,
  mapParts,
  type Named,
  named,
  OPEN,
  type Parameter,
  primitive,
  referent,
  replaced,
  type Type,
  UNKNOWN,
  type Verdict,
  withParts,
} from "./type.ts";
import { unify } from "./unify.ts";

/** What the solver needs to know about items that are declared in code rather than in docs. */
export interface CodeItems {
  declarationOf(item: Item): Declaration | undefined;
  membersOf(owner: Item, name: string): Item[];
  /** For a type, its impls. For a trait, its impls for types that are not declared in code. */
  implsOf(item: Item): Impl[];
  isDerived(type: Item, trait: Item): boolean;
}

export interface Fit {
  /** What the impl's parameters and `Self` stand for. */
  bindings: Bindings;
  /** Whether the impl's bounds hold. */
  verdict: Verdict;
}

export type ImplFit = Fit & { impl: Impl };

const LONGEST_CHAIN = 16;
/** Bounds and aliases may be cyclic, or expand to ever larger types. Past either limit, the answer is "unknown". */
const [DEEPEST, MOST_STEPS] = [24, 4000];

export class Solver {
  private depth = 0;
  private stepsLeft = 0;
  private readonly decided = new Map<string, Verdict>();

  constructor(
    readonly definitions: Definitions,
    private readonly code?: CodeItems,
  ) {}

  private limited<T>(fallback: T, work: () => T): T {
    if (this.depth === 0) this.stepsLeft = MOST_STEPS;
    if (this.depth >= DEEPEST || this.stepsLeft-- <= 0) return fallback;
    this.depth++;
    const result = work();
    this.depth--;
    return result;
  }

  declarationOf(item: Item | undefined): Declaration | undefined {
    if (item?.node) return this.code?.declarationOf(item);
    const docs = item && this.definitions.located(item).docs;
    return docs?.index.hasSignature(docs.row) ? declarationAt(docs) : undefined;
  }

  membersOf(owner: Item, name: string): Item[] {
    return owner.node ? (this.code?.membersOf(owner, name) ?? []) : this.definitions.membersOf(owner, name);
  }

  /**
   * Maps each parameter of a type or trait to its argument or default. For a trait, `self` is the implementing type.
   */
  bindingsOf({ item, args }: Named, self?: Type, missing = UNKNOWN): Bindings {
    const bindings: Bindings = new Map(self && [["Self", self]]);
    for (const [at, parameter] of (this.declarationOf(item)?.parameters ?? []).entries())
      bindings.set(parameter.name, args[at] ?? (parameter.default ? replaced(parameter.default, bindings) : missing));
    return bindings;
  }

  /** Expands a type alias by one step. Undefined for any other type, and for an alias of a type that has no link. */
  aliased(type: Type): Type | undefined {
    if (type.form !== "named" || !type.item || this.definitions.located(type.item).kind !== "typedef") return undefined;
    const aliasOf = this.declarationOf(type.item)?.type;
    if (!aliasOf || isUnknown(aliasOf)) return undefined;
    return guessed(replaced(aliasOf, this.bindingsOf(type)), type.isGuess);
  }

  /** Resolves aliases and associated types at the top level of a type, but not in its arguments. */
  expanded(start: Type): Type {
    let type = start;
    for (let step = 0; step < LONGEST_CHAIN; step++) {
      if (type.form === "projection") return this.normalized(type);
      const aliasOf = this.aliased(type);
      if (!aliasOf) return type;
      type = aliasOf;
    }
    return UNKNOWN;
  }

  /** Substitutes `bindings`, and resolves aliases and associated types. `unbound` replaces any other parameter. */
  substitute(type: Type, bindings: Bindings, unbound: (parameter: Parameter) => Type = () => UNKNOWN): Type {
    const within = (part: Type) => this.substitute(part, bindings, unbound);
    if (type.form === "parameter") return bindings.get(type.name) ?? unbound(type);
    if (type.form === "projection") {
      const trait = type.trait ?? this.traitWith(type.base, type.name);
      // The bound may name this very projection, as `R: Try<Residual: Into<R::Output>>` does.
      const given = trait && this.limited(undefined, () => withParts(trait, within));
      return this.project(within(type.base), type.name, given);
    }
    if (type.form !== "named" || !type.item) return mapParts(type, within);
    const item =
      type.item.kind === "typedef" ? this.definitions.loaded(type.item) : this.definitions.located(type.item);
    const aliasOf = item.kind === "typedef" && this.aliased({ ...type, item });
    return aliasOf ? this.limited(UNKNOWN, () => within(aliasOf)) : withParts({ ...type, item }, within);
  }

  normalized(type: Type): Type {
    return this.substitute(type, new Map(), (parameter) => parameter);
  }

  /** The bound of `base` that declares the associated item `name`, as for `T::Name`. */
  traitWith(base: Type, name: string): Named | undefined {
    return boundsOf(this, base).find(({ item }) => item && this.membersOf(item, name).length > 0);
  }

  /** The impls listed on a type's page, looking through references. `trait` limits them to one trait. */
  listedImpls(type: Type, trait?: Item): Impl[] {
    const bare = this.expanded(referent(type));
    const item = bare.form === "traits" && bare.keyword === "dyn" ? bare.traits[0]?.item : itemOf(bare);
    if (!item) return [];
    const impls: Impl[] = item.node
      ? (this.code?.implsOf(item) ?? [])
      : this.definitions
          .everywhere(item)
          .flatMap(({ docs }) => (docs ? implsOf(docs.index, docs.row, trait && definedName(trait)) : []));
    return trait ? impls.filter((impl) => this.definitions.same(impl.trait, trait) === "yes") : impls;
  }

  /** The impls for type parameters and for other crates' types. `trait` limits them to one trait. */
  unlistedImpls(trait?: Item): Impl[] {
    if (trait?.node) return this.code?.implsOf(trait) ?? [];
    const impls = [...this.definitions.indexes].flatMap((index) =>
      implsOf(index, undefined, trait && definedName(trait)),
    );
    return trait ? impls.filter((impl) => this.definitions.same(impl.trait, trait) === "yes") : impls;
  }

  /**
   * Matches an impl's header against a type. Undefined if the impl is for another type, or for other trait arguments.
   */
  fit(header: Declaration, type: Type, trait?: Named): Fit | undefined {
    const bindings: Bindings = new Map();
    let verdict = header.type && header.type.form !== "unknown" ? unify(this, header.type, type, bindings) : "no";
    if (verdict === "no") return undefined;
    bindings.set("Self", type);
    if (trait && header.trait) {
      const [own, wanted] = [header.trait, trait].map((each) =>
        [...this.bindingsOf(each, type, OPEN).values()].slice(1),
      );
      const [patterns, args] = own?.length && wanted ? [own, wanted] : [header.trait.args, trait.args];
      verdict = both(
        verdict,
        allOf(patterns, (pattern, at) => unify(this, pattern, args[at] ?? OPEN, bindings)),
      );
    }
    return verdict === "no" ? undefined : { bindings, verdict: both(verdict, this.meets(header, bindings)) };
  }

  /** Whether a declaration's bounds hold. A bound such as `I: Iterator<Item = T>` also adds `T` to `bindings`. */
  meets({ parameters, predicates }: Pick<Declaration, "parameters" | "predicates">, bindings: Bindings): Verdict {
    const isRelaxed = (name: string) =>
      predicates.some(({ type, isRelaxed }) => isRelaxed && type.form === "parameter" && type.name === name);
    if (parameters.some(({ name }) => isUnsized(this, bindings.get(name) ?? OPEN) && !isRelaxed(name))) return "no";
    const given = (type: Type) => this.substitute(type, bindings, () => OPEN);
    const verdicts = predicates.flatMap(({ type, traits }) =>
      traits.map((trait) => {
        const [subject, bound] = [given(type), withParts({ ...trait, bindings: undefined }, given)];
        const verdict = this.holds(subject, bound);
        if (verdict === "no" || !trait.bindings) return verdict;
        const isAsSaid = allOf(trait.bindings, ([name, pattern]) => {
          const actual = this.project(subject, name, bound);
          // `Item: Display` is read as `Item = impl Display`.
          if (pattern.form !== "traits" || pattern.keyword === "dyn") return unify(this, pattern, actual, bindings);
          return allOf(pattern.traits, (each) => this.holds(actual, withParts(each, given)));
        });
        return both(verdict, isAsSaid);
      }),
    );
    return allOf(verdicts, (verdict) => verdict);
  }

  /** The impls of a trait that match a type, best first. A blanket impl is left out if its bounds do not hold. */
  fits(type: Type, trait: Named): ImplFit[] {
    const fitting = (impls: Impl[]) =>
      impls.flatMap((impl): ImplFit[] => {
        const fit = this.fit(impl.header, type, trait);
        return fit && (fit.verdict !== "no" || !isBlanket(impl.header)) ? [{ ...fit, impl }] : [];
      });
    const all = trait.item ? fitting([...this.listedImpls(type, trait.item), ...this.unlistedImpls(trait.item)]) : [];
    return (["yes", "unknown", "no"] as const).flatMap((verdict) => all.filter((fit) => fit.verdict === verdict));
  }

  holds(written: Type, trait: Named): Verdict {
    const type = this.expanded(written);
    if (type.form === "unknown" && type.isOpen) return "yes";
    if (!trait.item || isUnknown(type)) return "unknown";
    const goal = `${this.definitions.indexes.size} ${keyOf(type)}: ${keyOf(trait)}`;
    const known = this.decided.get(goal);
    if (known) return known;
    // Two blanket impls may each require the other's trait. Such a cycle proves nothing, so assume "no" meanwhile.
    this.decided.set(goal, "no");
    const { item } = trait;
    const verdict = this.limited<Verdict>("unknown", () => this.decide(type, trait, item));
    if (verdict === "unknown" && this.stepsLeft <= 0) this.decided.delete(goal);
    else this.decided.set(goal, verdict);
    return verdict;
  }

  private decide(type: Type, trait: Named, item: Item): Verdict {
    const bounds = boundsOf(this, type);
    const bare = (each: Named) => ({ ...each, bindings: undefined });
    const declared = bounds.map((bound) => unify(this, bare(bound), bare(trait), undefined, type));
    const own = itemOf(type);
    if (declared.includes("yes") || (own?.node && this.code?.isDerived(own, item))) return "yes";
    const builtIn = isStdItem(item) && builtInVerdict(this, type, trait);
    const verdict = builtIn || (this.fits(type, trait)[0]?.verdict ?? longTupleVerdict(this, type, trait));
    if (verdict && verdict !== "no") return verdict;
    // "No" needs the docs of the trait and the type (either may list the impl) and of each bound (for supertraits).
    const items = [trait, referent(type), ...bounds].flatMap((each) => (each.form === "named" ? [each.item] : []));
    const isRead = (each: Item | undefined) => each?.kind === "primitive" || this.declarationOf(each) !== undefined;
    return items.every(isRead) && !declared.includes("unknown") ? "no" : "unknown";
  }

  /** Resolves an associated type. If several impls give different types, the result is marked as a guess. */
  project(written: Type, name: string, trait?: Named): Type {
    if (isUnknown(written)) return written.form === "unknown" && written.isOpen ? OPEN : UNKNOWN;
    const projected = this.limited(UNKNOWN, () => this.associatedType(this.loaded(written), name, trait));
    return guessed(projected, written.isGuess);
  }

  private associatedType(base: Type, name: string, given: Named | undefined): Type {
    const said = boundsOf(this, base)
      .find(({ bindings }) => bindings?.has(name))
      ?.bindings?.get(name);
    if (said) return this.normalized(said);
    const isWithin = ({ item }: Named) => item && this.membersOf(item, name).length > 0;
    const inherited = given && boundsOf(this, { form: "traits", keyword: "impl", traits: [given] }, base);
    const trait = inherited ? (inherited.find(isWithin) ?? given) : this.traitWith(base, name);
    const fits = trait ? this.fits(base, trait) : [];
    const [first, ...others] = fits
      .filter(({ verdict }) => verdict !== "no" || fits[0]?.verdict === "no")
      .flatMap(({ impl, bindings }) => {
        const declared = impl.associatedType(name);
        return declared ? [this.substitute(declared, bindings)] : [];
      });
    if (first)
      return guessed(
        first,
        others.some((other) => unify(this, first, other) === "no"),
      );
    return base.form === "named" || !trait ? UNKNOWN : { form: "projection", base, name, trait };
  }

  /** Like `expanded`, but also loads the index of the outermost type or traits if it can. */
  loaded(type: Type): Type {
    const head = referent(type);
    for (const { item } of head.form === "named" ? [head] : head.form === "traits" ? head.traits : [])
      if (item) this.definitions.loaded(item);
    const expanded = this.expanded(type);
    if (expanded.form !== "named" || !expanded.item) return expanded;
    const item = this.definitions.loaded(expanded.item);
    return item === expanded.item ? expanded : { ...expanded, item };
  }

  /** The type of `*value`, which is the next type that a method call tries. Undefined if the type has no `Deref`. */
  dereferenced(type: Type): Type | undefined {
    if (type.form === "reference") return guessed(type.inner, type.isGuess);
    if (isStd(type, "array")) return primitive("slice", argumentOf(type, 0));
    const traits = [
      ...boundsOf(this, type).map(({ item }) => item),
      ...this.listedImpls(type).map(({ trait }) => trait),
    ];
    const item = traits.find((each) => each?.name === "Deref" && isStdItem(each));
    const deref = item && named(item);
    return deref && (type.form !== "named" || this.fits(type, deref).length > 0)
      ? this.project(type, "Target", deref)
      : undefined;
  }

  /** Lazily yields a type, and then each type that it dereferences to. */
  *derefChain(start: Type): Generator<Type> {
    let next: Type | undefined = start;
    for (let step = 0; next && step < LONGEST_CHAIN; step++) {
      const type = this.loaded(next);
      yield type;
      next = this.dereferenced(type);
    }
  }
}
