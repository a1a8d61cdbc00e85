import type { RowRef, Searchable } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import type { Entry } from "../model/entry.ts";
import { addTo } from "../model/maps.ts";
import { compareText } from "../model/text.ts";
import { boundsOf } from "./bounds.ts";
import { isUnsized } from "./built-in-traits.ts";
import { type Declaration, declarationAt, declarationOptionsOf, isBlanket, readDeclaration } from "./declaration.ts";
import { Definitions } from "./definitions.ts";
import { DocumentedImpl } from "./impl-table.ts";
import { isInPrelude, shortestPath } from "./import-path.ts";
import type { Item } from "./item.ts";
import { disambiguated } from "./print.ts";
import { type Fit, type ImplFit, Solver } from "./solver.ts";
import { type Instance, type Specialized, specialized } from "./specialize.ts";
import {
  isStd,
  isUnknown,
  itemOf,
  type Named,
  named,
  OPEN,
  type Predicate,
  referenceTo,
  replaced,
  type Type,
  tupleOf,
  withParts,
} from "./type.ts";
import { readTyped } from "./typed.ts";
import { unify } from "./unify.ts";

export interface Method extends Entry {
  name: string;
  /** The type or trait that it comes from. */
  from: string;
  via: "inherent" | "deref" | "trait";
  /** The path to import before it can be called. */
  use?: string;
  /** Why the compiler finds the method but rejects a call on this receiver. */
  uncallable?: string;
}

/** One type in the receiver's deref chain, and whether a call can mutate or move it. */
interface Step {
  type: Type;
  mayMutate: boolean;
  mayMove: boolean;
  /** The type is the reference that autoref adds for the call, so it cannot be borrowed again. */
  isBorrowed?: boolean;
}

/** Collects the methods of a type in the compiler's order: the type itself, then each type that it derefs to. */
class MethodCollector {
  readonly found: (Specialized & { method: Method })[] = [];
  private readonly solver: Solver;
  private readonly steps: Step[] = [];
  private readonly inherentNames = new Set<string>();
  /** The trait methods found so far, keyed by trait and name. */
  private readonly fromTraits = new Set<string>();

  constructor(
    private readonly scope: Searchable[],
    private readonly definitions: Definitions,
  ) {
    this.solver = new Solver(definitions);
  }

  collect(receiver: Type): void {
    const { solver } = this;
    let [mayMutate, isOwned] = [true, true];
    for (const type of solver.derefChain(solver.normalized(receiver))) {
      if (isUnknown(type)) break;
      // A mutable reference can be reborrowed, which serves as well as a move.
      const isReborrowed = type.form === "reference" && mayMutate;
      const mayMove = !isUnsized(solver, type) && (isOwned || isReborrowed || this.has(type, "marker::Copy"));
      this.steps.push({ type, mayMutate, mayMove });
      mayMutate &&=
        type.form === "reference" ? type.isMutable : isStd(type, "array") || this.has(type, "ops::DerefMut");
      isOwned &&= isStd(type, "Box");
    }
    const own = this.steps.find(({ type }) => type.form !== "reference");
    for (const step of this.steps) this.addInherent(step, step === own ? "inherent" : "deref");
    for (const step of this.steps) {
      this.addTraits(step);
      // Autoref: a call borrows its receiver if that finds a method, as with `into_iter` on a `Path`.
      for (const isMutable of step.type.form === "named" ? [false, true] : []) {
        const isAllowed = !isMutable || step.mayMutate;
        this.addTraits({
          type: referenceTo(step.type, isMutable),
          mayMutate: isAllowed,
          mayMove: isAllowed,
          isBorrowed: true,
        });
      }
    }
  }

  private has(type: Type, path: string): boolean {
    const trait = this.definitions.stdItem(path);
    return trait === undefined || this.solver.holds(type, named(trait)) !== "no";
  }

  /** Whether the method's `self` type fits the receiver. `self: Box<Self>` needs a `Box` in the deref chain. */
  private takes({ receiver }: Declaration, { bindings }: Instance, { isBorrowed }: Step): boolean {
    if (isBorrowed) return receiver?.form === "parameter";
    const wanted = receiver?.form === "reference" ? receiver.inner : receiver;
    const isThere = ({ type }: Step) => unify(this.solver, wanted ?? OPEN, type, new Map(bindings)) !== "no";
    return wanted !== undefined && (wanted.form === "parameter" || this.steps.some(isThere));
  }

  private described(method: Method, { receiver }: Declaration, own: Specialized, { mayMutate, mayMove }: Step) {
    const needsMutation = !mayMutate && receiver?.form === "reference" && receiver.isMutable;
    const needsMove = !mayMove && receiver?.form === "parameter";
    const uncallable = needsMutation ? "needs mutable access" : needsMove ? "needs ownership" : undefined;
    return { ...own, method: uncallable ? { ...method, uncallable } : method };
  }

  private specializedRow(ref: RowRef, instance: Instance): Specialized {
    const { index, row } = ref;
    return specialized(this.solver, index.linkedSignature(row), { ...declarationOptionsOf(ref), index }, instance);
  }

  /** Impl parameters that the receiver's type does not determine stay generic, and keep their bounds. */
  private instanceOf({ parameters, predicates }: Declaration, fit: Fit): Instance {
    const open: Predicate[] = [];
    const bindings = new Map(fit.bindings);
    const undecided = parameters.filter(({ name }) => (bindings.get(name) ?? OPEN) === OPEN).map(({ name }) => name);
    for (const name of undecided) bindings.set(name, { form: "parameter", name, environment: () => open });
    const given = (type: Type) => replaced(type, bindings);
    for (const each of predicates)
      if (each.type.form === "parameter" && undecided.includes(each.type.name))
        open.push({ ...each, type: given(each.type), traits: each.traits.map((trait) => withParts(trait, given)) });
    return { bindings, open };
  }

  private addInherent(step: Step, via: Method["via"]): void {
    const { type } = step;
    const item = type.form === "traits" ? type.traits[0]?.item : itemOf(type);
    const { index, row: owner } = (item && this.definitions.located(item).docs) ?? {};
    if (!index || owner === undefined) return;
    for (const row of index.children(owner)) {
      const [name, declaration] = [index.name(row), declarationAt({ index, row })];
      const header = declaration.outer;
      if (header?.keyword !== "impl" || index.hasFlag(row, Flag.alias) || this.inherentNames.has(name)) continue;
      const fit = declaration.receiver && this.solver.fit(header, type);
      const instance = fit && fit.verdict !== "no" && this.instanceOf(header, fit);
      if (!instance || !this.takes(declaration, instance, step)) continue;
      this.inherentNames.add(name);
      const method = { ...index.entry(row), name, from: index.path(owner), via };
      this.found.push(this.described(method, declaration, this.specializedRow({ index, row }, instance), step));
    }
  }

  /** Adds the trait methods of one step. Blanket impls are skipped for a reference that autoref adds. */
  private addTraits(step: Step): void {
    const { solver, definitions } = this;
    const { type, isBorrowed } = step;
    for (const bound of boundsOf(solver, type))
      this.addTrait(bound.item, { bindings: solver.bindingsOf(bound, type), open: [] }, step);
    const fitsByTrait = new Map<Item, ImplFit[]>();
    for (const impl of [...solver.listedImpls(type), ...solver.unlistedImpls()]) {
      const fit = impl.trait && !(isBorrowed && isBlanket(impl.header)) && solver.fit(impl.header, type);
      // A blanket impl with a bound that we cannot evaluate would add its methods to every type, so skip it.
      const isOffered = fit && (fit.verdict === "yes" || (fit.verdict === "unknown" && !isBlanket(impl.header)));
      if (isOffered && impl.trait) addTo(fitsByTrait, definitions.located(impl.trait), { ...fit, impl });
    }
    for (const [trait, fits] of fitsByTrait) {
      if (trait.docs) this.addTrait(trait, this.traitInstance(trait, fits, type), step);
      else for (const fit of fits.slice(0, 1)) this.addUnindexedTrait(trait, fit, step);
    }
    // The docs show no impl for a tuple of this length, or for what the compiler implements itself.
    const shown = isStd(type, "tuple", "fn") ? solver.listedImpls(tupleOf([OPEN])).map(({ trait }) => trait) : [];
    for (const trait of new Set(shown.length > 0 ? [definitions.stdItem("clone::Clone"), ...shown] : []))
      if (trait && solver.holds(type, named(trait)) === "yes")
        this.addTrait(trait, { bindings: solver.bindingsOf(named(trait), type), open: [] }, step);
  }

  /**
   * Picks the only impl, or the one with the trait's default arguments. Otherwise the trait's parameters stay generic.
   */
  private traitInstance(trait: Item, fits: ImplFit[], type: Type): Instance {
    const { solver } = this;
    const parameters = solver.declarationOf(trait)?.parameters ?? [];
    const isDefault = ({ impl }: ImplFit) => solver.fit(impl.header, type, named(trait))?.verdict === "yes";
    const hasDefaults = parameters.every((each) => each.default);
    const only = fits.length === 1 ? fits[0] : fits.find((fit) => hasDefaults && isDefault(fit));
    if (only?.impl.header.trait) {
      const own = solver.fit(only.impl.header, type, fits.length > 1 ? named(trait) : undefined) ?? only;
      const { bindings, open } = this.instanceOf(only.impl.header, own);
      return {
        bindings: solver.bindingsOf(
          withParts(only.impl.header.trait, (part) => replaced(part, bindings)),
          type,
        ),
        open,
      };
    }
    const bound: Named = named(
      trait,
      parameters.map(({ name }) => ({ form: "parameter", name })),
    );
    return { bindings: solver.bindingsOf(bound, type), open: [{ type, traits: [bound] }] };
  }

  /**
   * Records a trait method, and returns false if it is shadowed: the compiler takes the first match in the deref chain.
   */
  private isNew(trait: string, name: string): boolean {
    const key = `${trait} ${name}`;
    return !this.inherentNames.has(name) && !this.fromTraits.has(key) && this.fromTraits.add(key).has(key);
  }

  private addTrait(item: Item | undefined, instance: Instance, step: Step): void {
    const trait = item && this.definitions.located(item).docs;
    if (!trait) return;
    const { index } = trait;
    const [crate = "", ...rest] = shortestPath(trait);
    const path = [this.scope.find((each) => each.index === index)?.alias ?? crate, ...rest].join("::");
    // The compiler refuses a call to `Drop::drop`.
    if (path === "std::ops::Drop") return;
    const use = isInPrelude(trait) ? undefined : path;
    for (const row of index.children(trait.row)) {
      const declaration = declarationAt({ index, row });
      if (
        declaration.outer?.keyword === "impl" ||
        index.hasFlag(row, Flag.alias) ||
        !this.takes(declaration, instance, step)
      )
        continue;
      const name = index.name(row);
      if (!this.isNew(`${index.header.version} ${path}`, name)) continue;
      const method: Method = { ...index.entry(row), name, from: path, via: "trait", use };
      this.found.push(this.described(method, declaration, this.specializedRow({ index, row }, instance), step));
    }
  }

  /** For a trait whose crate is not loaded: adds only the methods that this impl itself lists. */
  private addUnindexedTrait(trait: Item, { impl, ...fit }: ImplFit, step: Step): void {
    if (!(impl instanceof DocumentedImpl) || impl.owner === undefined) return;
    const { index, header: outer } = impl;
    const { path, url, crate, version } = index.entry(impl.owner);
    const instance = this.instanceOf(outer, fit);
    for (const text of impl.members) {
      const declaration = readDeclaration(text, { index, outer });
      const name = /\bfn (?:r#)?(\p{XID_Continue}+)/u.exec(text)?.[1] ?? "";
      if (!this.takes(declaration, instance, step) || !this.isNew(trait.link?.origin.path ?? "", name)) continue;
      const entry: Entry = {
        path: `${path}::${name}`,
        kind: "method",
        url: `${url}#method.${name}`,
        summary: "",
        crate,
        version,
      };
      const method: Method = { ...entry, name, from: trait.name, via: "trait", use: trait.link?.origin.path };
      this.found.push(
        this.described(method, declaration, specialized(this.solver, text, { index, outer }, instance), step),
      );
    }
  }
}

const VIA_ORDER = { inherent: 0, deref: 1, trait: 2 };

/** Everything that can be called on a value of this type: its own methods first, and unstable ones last. */
export function methodsOf(
  scope: Searchable[],
  typeText: string,
  nearTypes = (_name: string): string[] => [],
): Method[] {
  const definitions = new Definitions(new Set(scope.map(({ index }) => index)));
  const collector = new MethodCollector(scope, definitions);
  collector.collect(readTyped(scope, typeText, nearTypes));
  const texts = disambiguated(
    definitions,
    collector.found.flatMap(({ signature, unmet = [] }) => [signature, unmet]),
  );
  const methods = collector.found.map(({ method, unmet }, at): Method => {
    const uncallable = method.uncallable ?? (unmet && `needs ${texts[2 * at + 1]}`);
    return { ...method, signature: texts[2 * at], ...(uncallable && { uncallable }) };
  });
  const group = ({ via, use, uncallable, unstable }: Method) =>
    VIA_ORDER[via] + (use ? 1 : 0) + (uncallable ? 4 : 0) + (unstable ? 8 : 0);
  return methods.sort((a, b) => group(a) - group(b) || compareText(a.name, b.name));
}
