import { withoutLinks } from "../index/rows/links.ts";
import { hasShape, IMPLIED_TRAITS, isAutoTrait } from "../index/rows/shape.ts";
import { firstSegment } from "../model/entry.ts";
import { addTo, memoized } from "../model/maps.ts";
import { declarationAt, isBlanket } from "../types/declaration.ts";
import { DocumentedImpl, implsOf } from "../types/impl-table.ts";
import { definedName, itemOfRow, originOf } from "../types/item.ts";
import { disambiguated, type Printed, printed, printedText } from "../types/print.ts";
import { contains, itemOf, replaced, type Type, UNKNOWN, withParts } from "../types/type.ts";
import { unify } from "../types/unify.ts";
import type { Api } from "./api.ts";
import type { Change } from "./change.ts";
import { contractOf, isMet, mismatchOf } from "./contract.ts";
import type { Releases } from "./releases.ts";

/** Compiler-internal traits that derives implement, and that no code can name. */
const COMPILERS_OWN = /^(StructuralPartialEq|StructuralEq|TrivialClone)$/;

type Rows = Pick<Change, "oldRow" | "newRow">;

/** An impl's header, followed by its associated types in sorted order. */
function textOf(impl: DocumentedImpl): string {
  const types = impl.members.filter((member) => member.startsWith("type "));
  const byName = (a: string, b: string) => (withoutLinks(a) < withoutLinks(b) ? -1 : 1);
  return types.length > 0 ? `${impl.text} { ${types.sort(byName).join("; ")} }` : impl.text;
}

const traitNameOf = ({ trait }: DocumentedImpl) => (trait ? definedName(trait) : "");

function isInlined(type: Type): boolean {
  const item = itemOf(type);
  return !!item?.docs && firstSegment(originOf(item)?.path ?? "") !== item.docs.index.header.library;
}

/**
 * Whether the docs may omit this impl. An inlined type's page may lack `impl From<Inlined> for String`, and so also the
 * impl that replaces an `Into`.
 */
function mayBeUnseen({ owner, trait, header }: DocumentedImpl): boolean {
  const isElsewhere = (owner === undefined && !trait?.docs) || trait?.name === "Into";
  return isElsewhere && [header.type, header.trait].some((type) => type && contains(type, isInlined));
}

export class ImplComparer {
  private readonly contractOf = memoized((impl: DocumentedImpl) => contractOf(impl.header));

  /** An impl's contract. For an auto trait, adds the type's own bounds, which the impl need not repeat. */
  private readonly asGiven = memoized((impl: DocumentedImpl) => {
    const contract = contractOf(impl.header);
    const [type] = contract.head;
    const { old, oldSolver, solver } = this.releases;
    const own = impl.index === old.index ? oldSolver : solver;
    if (type?.form !== "named" || !isAutoTrait(traitNameOf(impl))) return contract;
    const given = (part: Type) => replaced(part, own.bindingsOf(type, type));
    for (const { type: subject, traits } of own.declarationOf(type.item)?.predicates ?? [])
      contract.predicates.push(...traits.map((trait) => ({ type: given(subject), traits: [withParts(trait, given)] })));
    return contract;
  });

  constructor(private readonly releases: Releases) {}

  /**
   * Compares a type's impls. With no rows, compares the crate's blanket impls and its impls for other crates' types.
   */
  compare(oldRow?: number, newRow?: number): Change[] {
    const { old, next } = this.releases;
    const rows = { oldRow, newRow };
    const isWorthIt = (impl: DocumentedImpl) => impl.trait && !COMPILERS_OWN.test(impl.trait.name);
    const byText = new Map<string, DocumentedImpl[]>();
    const fresh = new Set(implsOf(next.index, newRow).filter(isWorthIt));
    for (const impl of fresh) addTo(byText, withoutLinks(textOf(impl)), impl);
    const differing = implsOf(old.index, oldRow).filter((impl) => {
      const text = textOf(impl);
      const same = byText.get(withoutLinks(text))?.find((other) => this.releases.isVerbatim(text, textOf(other)));
      if (same) fresh.delete(same);
      return !same && isWorthIt(impl) && !this.goesWithItem(impl) && !mayBeUnseen(impl);
    });
    const lost: DocumentedImpl[] = [];
    const changes: Change[] = [];
    for (const impl of differing) {
      const replacement = this.replacementOf(impl);
      if (replacement) fresh.delete(replacement);
      if (replacement) changes.push(...this.changed(impl, replacement, rows));
      else if (!IMPLIED_TRAITS.includes(traitNameOf(impl))) lost.push(impl);
    }
    const gained = [...fresh].filter((impl) => !this.goesWithItem(impl) && !mayBeUnseen(impl));
    for (const impl of lost) {
      // If a type lost one impl of a trait and gained one of the same trait, show the two as one change.
      const isRival = (other: DocumentedImpl) =>
        this.releases.solver.definitions.same(other.trait, impl.trait) === "yes" &&
        (other.header.type?.form === "reference") === (impl.header.type?.form === "reference");
      const [rival, second] = oldRow === undefined || lost.filter(isRival).length > 1 ? [] : gained.filter(isRival);
      if (rival && !second) gained.splice(gained.indexOf(rival), 1);
      changes.push(...(rival && !second ? this.changed(impl, rival, rows) : [this.row("removed", rows, impl)]));
    }
    for (const impl of gained) changes.push(...this.newlyConditional(impl, rows));
    const added = gained.filter((impl) => !IMPLIED_TRAITS.includes(traitNameOf(impl)));
    return [
      ...changes,
      ...added.map((impl) => this.row("added", rows, undefined, impl)),
      ...this.ofImpliedTraits(rows),
    ];
  }

  /** Whether an impl names a removed or added item. If so, that item's change covers the impl. */
  private goesWithItem({ index, header }: DocumentedImpl): boolean {
    const { old, pairing } = this.releases;
    const isInOneOnly = (type: Type) => {
      const docs = itemOf(type)?.docs;
      if (!docs || itemOf(type)?.kind === "typedef") return false;
      return index === old.index ? pairing.successorOf(docs.row) === undefined : !pairing.continued.has(docs.row);
    };
    return [header.type, header.trait].some((type) => type && contains(type, isInOneOnly));
  }

  /** The new impl that covers the same types or more. Prefers an impl whose bounds hold. */
  private replacementOf(impl: DocumentedImpl): DocumentedImpl | undefined {
    const { solver, next } = this.releases;
    const was = this.asGiven(impl);
    const [type = UNKNOWN] = was.head;
    const fitting = [...solver.listedImpls(type, impl.trait), ...solver.unlistedImpls(impl.trait)].flatMap((other) => {
      if (!(other instanceof DocumentedImpl)) return [];
      const mismatch = mismatchOf(solver, this.contractOf(other), was);
      const isOwn = other.index === next.index && isBlanket(other.header) === isBlanket(impl.header);
      return mismatch.head || !(isOwn || isMet(mismatch)) ? [] : [{ other, mismatch }];
    });
    return (fitting.find(({ mismatch }) => isMet(mismatch)) ?? fitting[0])?.other;
  }

  private changed(before: DocumentedImpl, after: DocumentedImpl, rows: Rows): Change[] {
    const { solver } = this.releases;
    const [was, is] = [this.asGiven(before), this.contractOf(after)];
    const forward = mismatchOf(solver, is, was);
    const isRetyped = before.members.some((member) => {
      const name = /^type ([^\s<:=]+)/.exec(member)?.[1] ?? "";
      const [old, now] = [before.associatedType(name), after.associatedType(name)];
      return old && now && unify(solver, now, replaced(old, was.identity), new Map(forward.bindings)) === "no";
    });
    const isBreaking = isRetyped || !isMet(forward);
    if (!isBreaking && isMet(mismatchOf(solver, this.contractOf(before), this.asGiven(after)))) return [];
    const note = isBlanket(after.header) && !isBlanket(before.header) ? "now through a blanket impl" : undefined;
    return [{ ...this.row("changed", rows, before, after, isRetyped), note, isBreaking }];
  }

  /** Reports an auto trait that the type used to have for all generic arguments, and now has only for some. */
  private newlyConditional(impl: DocumentedImpl, { oldRow, newRow }: Rows): Change[] {
    const { old, solver } = this.releases;
    const [{ index }, trait] = [old, traitNameOf(impl)];
    if (oldRow === undefined || !isAutoTrait(trait) || hasShape(index, oldRow, `!${trait}`)) return [];
    if (implsOf(index, oldRow, trait).length > 0) return [];
    const was = contractOf(declarationAt({ index, row: oldRow }), itemOfRow(index, oldRow));
    const is = this.contractOf(impl);
    const { head, unmet } = mismatchOf(solver, { ...is, head: is.head.slice(0, 1) }, was);
    if (head || unmet.length === 0) return [];
    const details = { note: "no longer for all arguments", isBreaking: true, lost: { trait } };
    return [{ ...this.row("changed", { oldRow, newRow }, undefined, impl), ...details }];
  }

  private row(
    change: Change["change"],
    rows: Rows,
    before?: DocumentedImpl,
    after?: DocumentedImpl,
    hasTypes = false,
  ): Change {
    const { old, next, pairing, solver } = this.releases;
    const impl = before ?? after;
    const api: Api = before ? old : next;
    const { type = UNKNOWN, trait } = impl?.header ?? {};
    const traitRow = impl?.trait?.docs?.row;
    const home = impl?.owner ?? traitRow;
    // Print the full path of the item whose page shows the impl.
    const spelt = (each: Type): Printed =>
      printed(each).map((part) =>
        typeof part !== "string" && home !== undefined && part.item.docs?.row === home ? api.path(home) : part,
      );
    const shown = (each?: DocumentedImpl) => (each ? printedText(each.index, hasTypes ? textOf(each) : each.text) : []);
    // Include the sibling impls, so that `From<Error>` is qualified if another impl has a different `Error`.
    const siblings = impl ? implsOf(api.index, impl.owner, traitNameOf(impl)).slice(0, 64).map(shown) : [];
    const path: Printed = ["<", ...spelt(type), " as ", ...spelt(trait ?? UNKNOWN), ">"];
    const texts = disambiguated(solver.definitions, [path, shown(before), shown(after), ...siblings]);
    return {
      change,
      path: texts[0] ?? "",
      kind: "impl",
      before: texts[1] || undefined,
      after: texts[2] || undefined,
      isBreaking: change === "removed",
      module: home === undefined ? api.index.header.library : api.moduleOf(home),
      lost: before && { trait: traitNameOf(before), header: before.header },
      oldRow: rows.oldRow ?? (before ? traitRow : undefined),
      newRow: rows.newRow ?? (before && traitRow !== undefined ? pairing.successorOf(traitRow) : traitRow),
    };
  }

  /** Compares whether each implied trait, such as `Send`, holds. Whether its impl is explicit does not matter. */
  private ofImpliedTraits({ oldRow, newRow }: Rows): Change[] {
    const { old, next } = this.releases;
    if (oldRow === undefined || newRow === undefined) return [];
    return IMPLIED_TRAITS.flatMap((trait) => {
      const isLacked = hasShape(next.index, newRow, `!${trait}`);
      if (isLacked === hasShape(old.index, oldRow, `!${trait}`)) return [];
      const [api, owner] = isLacked ? [old, oldRow] : [next, newRow];
      return {
        change: isLacked ? "removed" : "added",
        path: `<${api.path(owner)} as ${trait}>`,
        kind: "impl",
        [isLacked ? "before" : "after"]: `impl ${trait} for ${api.index.name(owner)}`,
        isBreaking: isLacked,
        module: api.moduleOf(owner),
        lost: isLacked ? { trait } : undefined,
        oldRow,
        newRow,
      };
    });
  }
}
