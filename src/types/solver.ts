import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { lastSegment } from "../model/entry.ts";
import { type Declaration, parseDeclaration } from "./declaration.ts";
import { type Impl, implsOf, isDeref } from "./impl-table.ts";
import { type Named, named, type RustType, UNKNOWN, withoutReferences } from "./reader.ts";
import type { Substitution, TypeResolver } from "./typed.ts";

const DEEPEST_BOUND = 6;

/** Decides which impls apply to a type. It errs towards yes: what it cannot decide, it lets through. */
export class TraitSolver {
  private readonly ownerless = new Map<string, Impl[]>();
  private readonly decided = new WeakMap<RustType, Map<string, boolean>>();

  constructor(private readonly resolver: TypeResolver) {
    for (const impl of resolver.indexes.flatMap((index) => implsOf(index, undefined))) {
      const name = lastSegment(impl.trait);
      if (!this.ownerless.get(name)?.push(impl)) this.ownerless.set(name, [impl]);
    }
  }

  /** The impls listed with the type, with its aliases and, for a reference, with references. */
  private listedImpls(type: RustType): Impl[] {
    const bare = withoutReferences(type);
    const definition = bare.form === "named" ? this.resolver.definitionOf(bare) : undefined;
    const owners = bare.form === "named" && definition ? [definition, ...this.resolver.aliasesOf(bare)] : [];
    const reference = type.form === "reference" ? this.resolver.resolve(named("reference"), new Map()) : UNKNOWN;
    const references = reference.form === "named" ? this.resolver.definitionOf(reference) : undefined;
    return [...owners, ...(references ? [references] : [])].flatMap(({ index, row }) => implsOf(index, row));
  }

  implsFor(type: RustType): Impl[] {
    return [...this.listedImpls(type), ...[...this.ownerless.values()].flat()].filter((impl) =>
      this.applies(impl, type),
    );
  }

  private applies(impl: Impl, type: RustType, depth = 0): boolean {
    return this.fit(impl.header, type, impl.index, depth) !== undefined;
  }

  /** What an impl's parameters stand for on this type, if it applies. */
  fit(header: Declaration, type: RustType, home: DocIndex, depth = 0): Substitution | undefined {
    const substitution: Substitution = new Map();
    if (!header.type || !this.unify(header.type, type, header.parameters, substitution, home)) return undefined;
    substitution.set("Self", type);
    for (const { type: subject, bounds } of header.predicates) {
      const actual = subject.form === "named" ? substitution.get(subject.name) : undefined;
      if (actual && !bounds.every((bound) => this.mayImplement(actual, bound.name, depth + 1))) return undefined;
    }
    return substitution;
  }

  private unify(pattern: RustType, type: RustType, parameters: string[], found: Substitution, home: DocIndex): boolean {
    if (pattern.form === "named" && parameters.includes(pattern.name)) {
      if (!found.has(pattern.name)) found.set(pattern.name, type);
      return true;
    }
    if (pattern.form === "unknown" || type.form === "unknown") return true;
    if (pattern.form === "reference" || type.form === "reference") {
      if (pattern.form !== "reference" || type.form !== "reference" || pattern.isMutable !== type.isMutable)
        return false;
      return this.unify(pattern.inner, type.inner, parameters, found, home);
    }
    if (pattern.form === "traits" || type.form === "traits") {
      return pattern.form === "traits" && type.form === "traits" && pattern.bounds[0]?.name === type.bounds[0]?.name;
    }
    if (pattern.name !== type.name) return this.isAliasOf(pattern.name, type, home);
    // One impl on the page stands for tuples of every length.
    if (pattern.name === "tuple" && pattern.args.length !== type.args.length) return home.isStd;
    return pattern.args.every((arg, at) => this.unify(arg, type.args[at] ?? UNKNOWN, parameters, found, home));
  }

  private isAliasOf(name: string, type: Named, home: DocIndex): boolean {
    if (!home.rowsNamed(name).some((row) => home.kind(row) === "typedef")) return false;
    const target = this.resolver.resolve(named(name), new Map(), home);
    return (
      target.form === "named" &&
      target.name === type.name &&
      target.args.every((arg, at) => this.unify(arg, type.args[at] ?? UNKNOWN, [], new Map(), home))
    );
  }

  mayImplement(type: RustType, trait: string, depth = 0): boolean {
    if (type.form === "unknown" || depth > DEEPEST_BOUND) return true;
    const known = this.decided.get(type) ?? new Map<string, boolean>();
    this.decided.set(type, known);
    if (!known.has(trait)) {
      // Two blanket impls may each ask for the other's trait; neither is proof.
      known.set(trait, false);
      known.set(trait, this.decide(type, trait, depth));
    }
    return known.get(trait) === true;
  }

  private decide(type: RustType, trait: string, depth: number): boolean {
    if (trait === "Sized")
      return type.form === "reference" || (type.form === "named" && !["str", "slice"].includes(type.name));
    if (type.form === "traits" && this.withSupertraits(type.bounds).some(({ index, row }) => index.name(row) === trait))
      return true;
    if (type.form === "named" && type.call && /^(Async)?Fn(Mut|Once|Ptr)?$/.test(trait)) return true;
    // The compiler itself makes tuples `Clone` and `Copy`, so the docs have no impl to read.
    if (type.form === "named" && type.name === "tuple" && (trait === "Clone" || trait === "Copy")) {
      return type.args.every((arg) => this.mayImplement(arg, trait, depth + 1));
    }
    const impls = [
      ...this.listedImpls(type).filter((impl) => lastSegment(impl.trait) === trait),
      ...(this.ownerless.get(trait) ?? []),
    ];
    if (impls.some((impl) => this.applies(impl, type, depth))) return true;
    const resolved = this.resolver.trait(named(trait));
    const definition = resolved && this.resolver.definitionOf(resolved);
    // Auto traits and the compiler's own markers have no impls to read.
    const isImplicit =
      definition &&
      (/\bauto trait\b/.test(definition.index.signature(definition.row)) || /^(Destruct|\w+Sized|Unsize)$/.test(trait));
    const bare = withoutReferences(type);
    const isUnlisted = bare.form === "named" && this.resolver.definitionOf(bare)?.index.header.builtFrom === "list";
    return isImplicit === true || isUnlisted;
  }

  withSupertraits(bounds: Named[]): RowRef[] {
    const traits: RowRef[] = [];
    const pending = [...bounds];
    for (let bound = pending.shift(); bound; bound = pending.shift()) {
      const ref = this.resolver.definitionOf(bound);
      if (!ref || traits.some(({ index, row }) => index === ref.index && row === ref.row)) continue;
      traits.push(ref);
      for (const { type, bounds: supertraits } of parseDeclaration(ref.index.signature(ref.row)).predicates) {
        if (type.form === "named" && type.name === "Self")
          pending.push(...supertraits.flatMap((each) => this.resolver.trait(each, ref.index) ?? []));
      }
    }
    return traits;
  }

  /** The next type that a method call on this one tries. */
  dereference(type: RustType): RustType | undefined {
    if (type.form === "reference") return type.inner;
    if (type.form !== "named") return undefined;
    if (type.name === "array")
      return this.resolver.resolve(named("slice", [named("T")]), new Map([["T", type.args[0] ?? UNKNOWN]]));
    for (const impl of this.listedImpls(type).filter(isDeref)) {
      const substitution = this.fit(impl.header, type, impl.index);
      const target = parseDeclaration(impl.items.find((item) => item.startsWith("type Target")) ?? "").type;
      if (!substitution || !target) continue;
      // `Pin<P>` leads to whatever `P` does.
      const pointer =
        target.form === "unknown" && target.text?.endsWith("::Target")
          ? substitution.get(target.text.split("::")[0] ?? "")
          : undefined;
      if (pointer) return this.dereference(pointer);
      for (const name of impl.header.parameters) if (!substitution.has(name)) substitution.set(name, UNKNOWN);
      return this.resolver.resolve(target, substitution, impl.index, impl.derefTarget);
    }
    return undefined;
  }
}
