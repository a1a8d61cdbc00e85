import { NONE } from "../index/columns.ts";
import { withoutLinks } from "../index/links.ts";
import { implParts } from "../index/names.ts";
import { AUTO_TRAITS, hasShape, isAutoTrait } from "../index/shape.ts";
import { addTo, remembered } from "../model/maps.ts";
import type { Api } from "./api.ts";
import type { Change } from "./change.ts";
import { type Form, isLooser, keyOf } from "./form.ts";
import type { Pairing } from "./pairing.ts";

interface Impl {
  header: string;
  trait: string;
  /** Its associated types, one a line. */
  types: string;
  owner?: number;
}

/** Derives add these, and no code can name them. */
const COMPILERS_OWN = /^(StructuralPartialEq|StructuralEq|TrivialClone)$/;

const STD_INTO = "impl<T, U: From<T>> Into<U> for T";

/** By the row of their type. Those for other crates' types and for parameters are under `NONE`. */
function implsByOwner({ index }: Api): Map<number, Impl[]> {
  const { implOwner, implHeader, implItems } = index.columns;
  const typesOf = remembered((id?: number) =>
    (withoutLinks(index.text(id)).match(/^type .*/gm) ?? []).sort().join("\n"),
  );
  const groups = new Map<number, Impl[]>();
  implOwner.forEach((owner, at) => {
    const trait = withoutLinks(implParts(index.text(implHeader[at])).trait);
    if (COMPILERS_OWN.test(trait)) return;
    const types = typesOf(implItems[at]);
    addTo(groups, owner, {
      header: withoutLinks(index.text(implHeader[at])),
      trait,
      types,
      owner: owner === NONE ? undefined : owner,
    });
  });
  return groups;
}

function notIn(impls: Impl[], others: Impl[]): Impl[] {
  const seen = new Set(others.map(({ header, types }) => header + types));
  return impls.filter(({ header, types }) => !seen.has(header + types) && seen.add(header + types));
}

/** The impls whose trait one of the others has too, and the rest. */
function byRival(impls: Impl[], others: Impl[], { glossary }: Pairing): [Impl[], Impl[]] {
  const traits = new Set(others.map(({ trait }) => glossary.plainName(trait)));
  const hasRival = ({ trait }: Impl) => traits.has(glossary.plainName(trait));
  return [impls.filter(hasRival), impls.filter((impl) => !hasRival(impl))];
}

/** The impls of each list that the other has nothing like, and the pairs that are alike. */
function pairOff(was: Impl[], is: Impl[], key: (impl: Impl) => string) {
  if (was.length === 0 || is.length === 0) return { lost: was, gained: is, pairs: [] };
  const [oldKeys, newKeys] = [was, is].map((impls) => new Map(impls.map((impl) => [key(impl), impl])));
  const [before = [], after = []] = [oldKeys, newKeys].map((keys) => [...(keys ?? [])]);
  return {
    lost: before.filter(([each]) => !newKeys?.has(each)).map(([, impl]) => impl),
    gained: after.filter(([each]) => !oldKeys?.has(each)).map(([, impl]) => impl),
    pairs: before.flatMap(([each, impl]) => {
      const other = newKeys?.get(each);
      return other ? [[impl, other] as const] : [];
    }),
  };
}

/** `Trait<A>` and `Type<T>`, as the header has them. */
function sidesOf(header: string): { trait: string; type: string } {
  const typeAt = header.lastIndexOf(` for ${implParts(header).type}`);
  let [at, depth] = [header.indexOf("impl") + "impl".length, 0];
  for (; at < typeAt && (depth > 0 || header[at] === "<"); at++)
    depth += header[at] === "<" ? 1 : header[at] === ">" && header[at - 1] !== "-" ? -1 : 0;
  return {
    trait: header.slice(at, typeAt).trim(),
    type: header.slice(typeAt + " for ".length).replace(/ where .*/, ""),
  };
}

export class ImplComparer {
  private readonly was: Map<number, Impl[]>;
  private readonly is: Map<number, Impl[]>;
  private readonly newBlankets = new Map<string, string | undefined>();

  constructor(private readonly pairing: Pairing) {
    this.was = implsByOwner(pairing.old);
    this.is = implsByOwner(pairing.next);
  }

  ofType(before: number, after: number): Change[] {
    const changes = this.compare(this.was.get(before) ?? [], this.is.get(after) ?? [], before, after);
    return [...changes, ...this.ofAutoTraits(before, after)];
  }

  /** The crate's traits on other crates' types, and its own blanket impls. */
  ofOtherTypes(): Change[] {
    return this.compare(this.was.get(NONE) ?? [], this.is.get(NONE) ?? []);
  }

  private form(impl: Impl): Form {
    return this.pairing.form({ signature: impl.header });
  }

  private typesKey({ header, types }: Impl): string {
    const forms = types.split("\n").map((signature) => this.pairing.form({ signature, within: header }));
    return types && forms.map(({ body }) => body).join("\n");
  }

  private compare(was: Impl[], is: Impl[], oldRow?: number, newRow?: number): Change[] {
    const { old, next, successors, continued } = this.pairing;
    const verbatim = { lost: notIn(was, is), gained: notIn(is, was) };
    if (verbatim.lost.length + verbatim.gained.length === 0) return [];
    // Only impls of one trait can be alike, and reading a header is what takes the time.
    const [mayStay, gone] = byRival(verbatim.lost, verbatim.gained, this.pairing);
    const [mayContinue, fresh] = byRival(verbatim.gained, verbatim.lost, this.pairing);
    const whole = pairOff(mayStay, mayContinue, (impl) => keyOf(this.form(impl)) + this.typesKey(impl));
    const alike = pairOff(whole.lost, whole.gained, (impl) => this.form(impl).owner);
    const byTrait = (impl: Impl) => this.form(impl).owner.replace(/ for (&?).*/, "$1");
    const isAlone = (impls: Impl[]) => new Set(impls.map(byTrait)).size === impls.length;
    const mayPair = oldRow !== undefined && isAlone(alike.lost) && isAlone(alike.gained);
    const { lost, gained, pairs } = mayPair ? pairOff(alike.lost, alike.gained, byTrait) : { ...alike, pairs: [] };
    const rows = { oldRow, newRow };
    return [
      ...[...alike.pairs, ...pairs].map(([before, after]) => this.changed(before, after, rows)),
      ...[...gone, ...lost]
        .filter((impl) => !isAutoTrait(impl.trait) && !this.goesWithItem(old, impl, (row) => successors.has(row)))
        .map((impl) => this.lost(impl, rows)),
      ...[...fresh, ...gained]
        .filter((impl) => !isAutoTrait(impl.trait) && !this.goesWithItem(next, impl, (row) => continued.has(row)))
        .map((impl) => this.row("added", next, impl, { ...rows, after: impl.header })),
    ];
  }

  /** An impl that names a removed or an added item is part of that item's row. */
  private goesWithItem(api: Api, { header }: Impl, isInBoth: (row: number) => boolean): boolean {
    const { trait, type } = sidesOf(header);
    return `${trait} ${type}`.split(/[^\w\u0080-\uffff]+/).some((name) => {
      const rows = api.typesNamed(name);
      return rows.length > 0 && !rows.some(isInBoth);
    });
  }

  /** The index cannot tell whether a blanket impl applies, so an impl that one may stand in for is not called removed. */
  private lost(impl: Impl, rows: Partial<Change>): Change {
    const isBlanket = (each: Impl) => each.trait === impl.trait && / for \$own\d+$/.test(this.form(each).owner);
    if (!this.newBlankets.has(impl.trait))
      this.newBlankets.set(
        impl.trait,
        this.was.get(NONE)?.some(isBlanket) ? undefined : this.is.get(NONE)?.find(isBlanket)?.header,
      );
    const after = impl.trait === "Into" ? STD_INTO : this.newBlankets.get(impl.trait);
    const facts = { ...rows, before: impl.header };
    if (!after) return this.row("removed", this.pairing.old, impl, facts);
    return this.row("changed", this.pairing.old, impl, {
      ...facts,
      after,
      note: "now only where a blanket impl applies",
      isBreaking: false,
    });
  }

  private changed(before: Impl, after: Impl, rows: Partial<Change>): Change {
    const isTypeChanged = this.typesKey(before) !== this.typesKey(after);
    const shown = ({ header, types }: Impl) =>
      isTypeChanged && types ? `${header} { ${types.replaceAll("\n", "; ")} }` : header;
    return this.row("changed", this.pairing.old, before, {
      ...rows,
      before: shown(before),
      after: shown(after),
      isBreaking: isTypeChanged || !isLooser(this.form(before), this.form(after)),
    });
  }

  private row(change: Change["change"], api: Api, impl: Impl, facts: Partial<Change>): Change {
    const { old, next } = this.pairing;
    const { trait, type } = sidesOf(impl.header);
    const traitIn = (each: Api) => each.named(impl.trait).find((row) => each.index.kind(row) === "trait");
    const home = impl.owner ?? traitIn(api);
    const spelt = impl.owner === undefined ? type : type.replace(api.index.name(impl.owner), api.path(impl.owner));
    const traitPath =
      impl.owner === undefined && home !== undefined ? trait.replace(impl.trait, api.path(home)) : trait;
    const isReached = change !== "added" && facts.isBreaking !== false && impl.owner !== undefined;
    return {
      change,
      path: `<${spelt} as ${traitPath}>`,
      kind: "impl",
      isBreaking: change !== "added",
      module: home === undefined ? api.index.header.library : api.moduleOf(home),
      reach: isReached ? { row: impl.owner ?? 0, isLoose: true } : undefined,
      ...facts,
      oldRow: facts.oldRow ?? traitIn(old),
      newRow: facts.newRow ?? traitIn(next),
    };
  }

  /** Whether they hold is compared, and not whether the impl is written or inferred. */
  private ofAutoTraits(oldRow: number, newRow: number): Change[] {
    const { old, next } = this.pairing;
    return AUTO_TRAITS.flatMap((trait) => {
      const isLacked = hasShape(next.index, newRow, `!${trait}`);
      if (isLacked === hasShape(old.index, oldRow, `!${trait}`)) return [];
      const [api, owner] = isLacked ? [old, oldRow] : [next, newRow];
      const header = `impl ${trait} for ${api.index.name(owner)}`;
      const facts = { oldRow, newRow, [isLacked ? "before" : "after"]: header };
      return this.row(isLacked ? "removed" : "added", api, { header, trait, types: "", owner }, facts);
    });
  }
}
