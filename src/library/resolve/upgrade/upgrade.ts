// Indexes the changes of one upgrade, to find those that affect a line of code.

import type { Analysis } from "../../../code/analysis.ts";
import { solverOf } from "../../../code/inference/impls.ts";
import type { Check } from "../../../code/usage/check.ts";
import type { Mention } from "../../../code/usage/mentions.ts";
import type { Change, Impact } from "../../../compare/change.ts";
import type { Pairing } from "../../../compare/pairing.ts";
import { gateOf } from "../../../compare/properties.ts";
import type { FeatureGate } from "../../../model/entry.ts";
import { addTo } from "../../../model/maps.ts";
import type { LineVerdict } from "../../../model/usage.ts";
import { definedName, type Item } from "../../../types/item.ts";
import { printedText } from "../../../types/print.ts";
import { contains, itemOf, type Named, referent, type Type, UNKNOWN } from "../../../types/type.ts";

/** The features that the project enables before and after the upgrade, if both feature tables are known. */
export interface FeaturesOn {
  before: ReadonlySet<string>;
  after: ReadonlySet<string>;
}

export interface LostImpl {
  change: Change;
  /** The impl was for exactly this type and trait, and not for a type nested in it. */
  isExact: boolean;
}

const CONVERSIONS: Record<string, string> = { Into: "From", TryInto: "TryFrom" };
/** The trait that a blanket impl in std provides for each of these traits. */
const IMPLIES: Record<string, string> = {
  Display: "ToString",
  Clone: "ToOwned",
  Iterator: "IntoIterator",
  Future: "IntoFuture",
};

export class Upgrade {
  private readonly byRow = new Map<number, [Change, Impact][]>();
  private readonly lostImpls: Change[];

  constructor(
    readonly pairing: Pairing,
    private readonly changes: Change[],
    private readonly features: FeaturesOn | undefined,
  ) {
    for (const change of changes)
      for (const impact of change.impacts ?? []) addTo(this.byRow, impact.row, [change, impact]);
    this.lostImpls = changes.filter(({ lost, isBreaking }) => lost && isBreaking);
  }

  private rowOf(item: Item | undefined): number | undefined {
    return item?.docs?.index === this.pairing.old.index ? item.docs.row : undefined;
  }

  changesAt(item: Item): [Change, Impact][] {
    return this.byRow.get(this.rowOf(item) ?? -1) ?? [];
  }

  changesInSignatureOf({ docs }: Item): Change[] {
    const names = docs ? printedText(docs.index, docs.index.linkedSignature(docs.row)) : [];
    return names.flatMap((part) =>
      typeof part === "string" ? [] : this.changesAt(part.item).map(([change]) => change),
    );
  }

  /** The removal of the type or trait that a member belongs to. */
  goneOwnersOf(item: Item): Change[] {
    const row = this.rowOf(item);
    const owner = row === undefined ? row : this.pairing.old.ownerOf(row);
    const found = owner === row ? [] : (this.byRow.get(owner ?? -1) ?? []);
    return found.flatMap(([change, { through }]) =>
      (change.change === "removed" || change.isUndocumented) && through === undefined ? change : [],
    );
  }

  /** Whether the successor of an old module still exports `name`. */
  private hasName(module: number | undefined, name: string, kind?: Item["kind"]): boolean {
    const { next } = this.pairing;
    const now = module === undefined ? undefined : this.pairing.successorOf(module);
    return now !== undefined && next.find(`${next.localPath(now)}::${name}`, kind) !== undefined;
  }

  /** The verdict for an item that lost a path. The compiler reports that once, on the line that spells out the path. */
  verdictOnPath(
    change: Change,
    { through }: Impact,
    { item, roles, from, importedFrom }: Mention,
  ): LineVerdict | "by-harms" | undefined {
    const { old } = this.pairing;
    if (old.index.parent(change.oldRow ?? 0) !== undefined || !(roles.includes("names") || roles.includes("imports")))
      return "by-harms";
    const module = this.rowOf(from ?? importedFrom);
    if (through !== undefined && module !== through) return undefined;
    const name = old.index.name(change.oldRow ?? 0);
    // A `use` still compiles as long as its name exists in any namespace.
    const isImportKept = this.hasName(module, name);
    if (roles.includes("imports") && isImportKept) return "compiles";
    if (change.change === "removed") return "breaks";
    if (module === undefined || this.hasName(module, name, item.kind)) return "compiles";
    return from || isImportKept ? "breaks" : "compiles";
  }

  /** The change that puts an item behind a feature which the project will not have enabled. */
  closedGateOf(item: Item): { change: Change; verdict: LineVerdict } | undefined {
    const { old, next } = this.pairing;
    const row = this.rowOf(item);
    const successor = row === undefined ? undefined : this.pairing.successorOf(row);
    if (row === undefined || successor === undefined) return undefined;
    const isGate = ([, { harms }]: [Change, Impact]) => harms.some(({ outcome }) => outcome[0] === "feature");
    const [own] = this.changesAt(item).find(isGate) ?? [];
    if (!this.features) return own && { change: own, verdict: "may-break" };
    const closed = (gate: FeatureGate, on: ReadonlySet<string>) =>
      gate.filter((group) => !group.some((name) => on.has(name)));
    const lacking = closed(gateOf(next, successor), this.features.after).flat();
    if (lacking.length === 0 || closed(gateOf(old, row), this.features.before).length > 0) return undefined;
    const isCause = ({ lostFeatures = [] }: Change) =>
      lostFeatures.some((name) => lacking.includes(name) && this.features?.before.has(name));
    const change = own ?? this.changes.find(isCause);
    return change && { change, verdict: "breaks" };
  }

  private isIn(row: number | undefined, ...types: (Type | undefined)[]): boolean {
    return (
      row !== undefined && types.some((type) => type && contains(type, (part) => this.rowOf(itemOf(part)) === row))
    );
  }

  /** Finds the removed impl that a check depended on. */
  lostImplFor(analysis: Analysis, { requirement, type = UNKNOWN, wanted }: Check, name: string): LostImpl | undefined {
    const solver = solverOf(analysis);
    const trait = requirement === "bounds" && wanted?.form === "named" && wanted.item ? wanted : undefined;
    const traitName = trait?.item && definedName(trait.item);
    const isExact = ({ lost, oldRow }: Change) => {
      if (!trait || !lost) return false;
      if (!lost.header) return lost.trait === traitName && this.isIn(oldRow, type);
      const isFlipped = CONVERSIONS[traitName ?? ""] === lost.trait;
      const [subject, bound]: [Type, Named] = isFlipped
        ? [trait.args[0] ?? UNKNOWN, { ...trait, args: [type] }]
        : [type, trait];
      // With a value of unknown type, or an `x.into()` between unknown types, there is no telling which impl is needed.
      if ((lost.trait !== traitName && !isFlipped) || referent(type).form === "unknown") return false;
      if (subject.form === "unknown" && !contains(type, (part) => this.rowOf(itemOf(part)) !== undefined)) return false;
      return solver.fit(lost.header, subject, bound) !== undefined;
    };
    const exact = this.lostImpls.find(isExact);
    if (exact) return { change: exact, isExact: true };
    const near = this.lostImpls.filter(({ oldRow }) => this.isIn(oldRow, type, wanted));
    const gives = ({ lost }: Change) =>
      lost?.trait === traitName ||
      IMPLIES[lost?.trait ?? ""] === traitName ||
      (!!lost?.header?.trait?.item && solver.membersOf(lost.header.trait.item, name).length > 0);
    const change = near.find(gives) ?? near[0];
    return change && { change, isExact: false };
  }

  /** Finds a breaking change to a type that a check is about. */
  changeToTypesOf(check: Check | undefined): Change | undefined {
    const isOfItem = ({ kind, oldRow = 0 }: Change) => kind === this.pairing.old.index.kind(oldRow);
    return this.changes.find(
      (each) =>
        each.isBreaking &&
        each.change !== "moved" &&
        isOfItem(each) &&
        this.isIn(each.oldRow, check?.type, check?.wanted),
    );
  }
}
