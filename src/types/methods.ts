import { Flag } from "../index/columns.ts";
import type { RowRef, Searchable } from "../index/doc-index.ts";
import { type Entry, lastSegment } from "../model/entry.ts";
import { compareText } from "../model/text.ts";
import { parseDeclaration } from "./declaration.ts";
import { findDefinition } from "./definitions.ts";
import type { Impl } from "./impl-table.ts";
import { isInPrelude, shortestPath } from "./import-path.ts";
import { takesSelf } from "./inheritance.ts";
import { type RustType, withoutReferences } from "./reader.ts";
import { TraitSolver } from "./solver.ts";
import { TypeResolver } from "./typed.ts";

export interface Method extends Entry {
  name: string;
  /** The type or trait that it comes from. */
  from: string;
  via: "inherent" | "deref" | "trait";
  /** The path to import before it can be called. */
  use?: string;
  /** Why the compiler refuses it on this receiver, though it finds it. */
  uncallable?: string;
}

/** What the way from the receiver to one type of its chain allows. */
interface Access {
  mayMutate: boolean;
  mayMove: boolean;
}

const OWNED: Access = { mayMutate: true, mayMove: true };

function refusalOf(signature: string, { mayMutate, mayMove }: Access): string | undefined {
  if (!mayMutate && /\(&('\w+ )?mut self[,)]/.test(signature)) return "needs mutable access";
  return !mayMove && /\((mut )?self[,)]/.test(signature) ? "needs ownership" : undefined;
}

const LONGEST_CHAIN = 16;

/** Collects what can be called on one type, in the order that the compiler looks: nearer types first. */
class MethodCollector {
  readonly methods: Method[] = [];
  private readonly solver: TraitSolver;
  private readonly inherentNames = new Set<string>();
  /** That of the type whose methods are being added. */
  private access = OWNED;
  private readonly traitsSeen = new Set<string>();
  /** The names of the types passed so far, which a `self: Box<Self>` needs to be among. */
  private readonly wrappers = new Set(["Self"]);

  constructor(
    private readonly scope: Searchable[],
    private readonly resolver: TypeResolver,
  ) {
    this.solver = new TraitSolver(resolver);
  }

  collect(receiver: RustType): void {
    const chain: RustType[] = [];
    for (
      let type: RustType | undefined = receiver;
      type && type.form !== "unknown" && chain.length < LONGEST_CHAIN;
      type = this.solver.dereference(type)
    ) {
      chain.push(type);
    }
    const accesses = this.accessesAlong(chain);
    for (const [at, type] of chain.entries()) {
      if (type.form === "named") this.wrappers.add(type.name);
      this.access = accesses[at] ?? OWNED;
      this.addInherent(type, type === withoutReferences(receiver) ? "inherent" : "deref");
    }
    for (const [at, type] of chain.entries()) {
      const access = accesses[at] ?? OWNED;
      this.access = access;
      if (type.form === "traits") for (const trait of this.solver.withSupertraits(type.bounds)) this.addTrait(trait);
      for (const impl of this.solver.implsFor(type)) this.addImpl(impl);
      const isTuple = type.form === "named" && type.name === "tuple";
      const clone =
        isTuple &&
        this.solver.mayImplement(type, "Clone") &&
        findDefinition(this.resolver.indexes, "std::clone::Clone", ["trait"]);
      if (clone) this.addTrait(clone);
      // A call borrows its receiver where that finds a method, as `into_iter` on a path.
      for (const isMutable of type.form === "named" ? [false, true] : []) {
        const borrowed = this.solver.implsFor({ form: "reference", isMutable, inner: type });
        this.access = isMutable && !access.mayMutate ? { mayMutate: false, mayMove: false } : OWNED;
        for (const impl of borrowed.filter(isForOneType)) this.addImpl(impl);
      }
    }
  }

  private accessesAlong(chain: RustType[]): Access[] {
    let [mayMutate, isOwned] = [true, true];
    return chain.map((type) => {
      // A mutable reference is borrowed again, which is as good as a move.
      const isReborrowed = type.form === "reference" && mayMutate;
      const access = { mayMutate, mayMove: isOwned || isReborrowed || this.solver.mayImplement(type, "Copy") };
      const isArray = type.form === "named" && type.name === "array";
      mayMutate &&= type.form === "reference" ? type.isMutable : isArray || this.solver.mayImplement(type, "DerefMut");
      isOwned &&= type.form === "named" && type.name === "Box";
      return access;
    });
  }

  private add(method: Method): void {
    const uncallable = refusalOf(method.signature ?? "", this.access);
    this.methods.push(uncallable ? { ...method, uncallable } : method);
  }

  private isCallable(signature: string): boolean {
    const wrapper = /\((?:mut )?self: (?:&(?:'\w+ )?(?:mut )?)*(\w+)/.exec(signature)?.[1];
    return takesSelf(signature) && (wrapper === undefined || this.wrappers.has(wrapper));
  }

  private addInherent(type: RustType, via: Method["via"]): void {
    const head = type.form === "traits" ? type.bounds[0] : type;
    const definition = head?.form === "named" ? this.resolver.definitionOf(head) : undefined;
    if (head?.form !== "named" || !definition) return;
    const fits = new Map<string, boolean>();
    for (const { index, row: owner } of [definition, ...this.resolver.aliasesOf(head)]) {
      for (const row of index.children(owner)) {
        const [name, context] = [index.name(row), index.context(row)];
        if (
          !context ||
          index.hasFlag(row, Flag.alias) ||
          this.inherentNames.has(name) ||
          !this.isCallable(index.signature(row))
        )
          continue;
        if (!fits.has(context))
          fits.set(context, this.solver.fit(parseDeclaration(context), type, index) !== undefined);
        if (!fits.get(context)) continue;
        this.inherentNames.add(name);
        this.add({ ...index.entry(row), name, from: index.path(owner), via });
      }
    }
  }

  private addImpl(impl: Impl): void {
    if (this.traitsSeen.has(impl.trait)) return;
    const trait = findDefinition([impl.index, ...this.resolver.indexes], impl.trait, ["trait"]);
    if (trait) this.addTrait(trait);
    else this.addUnindexedTrait(impl);
    this.traitsSeen.add(impl.trait);
  }

  private addTrait(trait: RowRef): void {
    const { index } = trait;
    const [crate = "", ...rest] = shortestPath(trait);
    const path = [this.scope.find((each) => each.index === index)?.alias ?? crate, ...rest].join("::");
    const key = `${index.header.version} ${path}`;
    // The compiler refuses a call to `Drop::drop`.
    if (this.traitsSeen.has(key) || path === "std::ops::Drop") return;
    this.traitsSeen.add(key);
    const use = isInPrelude(trait) ? undefined : path;
    for (const row of index.children(trait.row)) {
      const name = index.name(row);
      if (index.context(row) || index.hasFlag(row, Flag.alias) || !this.isCallable(index.signature(row))) continue;
      if (!this.inherentNames.has(name)) this.add({ ...index.entry(row), name, from: path, via: "trait", use });
    }
  }

  /** The trait's own crate is not loaded, so only what this impl spells out is known. */
  private addUnindexedTrait({ index, owner, trait, items }: Impl): void {
    if (owner === undefined) return;
    const { path, url, crate, version } = index.entry(owner);
    for (const signature of items.filter((item) => this.isCallable(item))) {
      const name = /\bfn (?:r#)?(\p{XID_Continue}+)/u.exec(signature)?.[1] ?? "";
      const entry: Entry = {
        path: `${path}::${name}`,
        kind: "method",
        url: `${url}#method.${name}`,
        summary: "",
        signature,
        crate,
        version,
      };
      if (!this.inherentNames.has(name))
        this.add({ ...entry, name, from: lastSegment(trait), via: "trait", use: trait });
    }
  }
}

function isForOneType({ header }: Impl): boolean {
  const inner = header.type?.form === "reference" ? header.type.inner : undefined;
  return inner?.form === "named" && !header.parameters.includes(inner.name);
}

const VIA_ORDER = { inherent: 0, deref: 1, trait: 2 };

/** Everything that can be called on a value of this type: its own methods first, then by name. */
export function methodsOf(scope: Searchable[], typeText: string, nearTypes?: (name: string) => string[]): Method[] {
  const resolver = new TypeResolver(scope, nearTypes);
  const collector = new MethodCollector(scope, resolver);
  collector.collect(resolver.read(typeText));
  const group = (method: Method) => VIA_ORDER[method.via] + (method.use ? 1 : 0) + (method.uncallable ? 4 : 0);
  return collector.methods.sort((a, b) => group(a) - group(b) || compareText(a.name, b.name));
}
