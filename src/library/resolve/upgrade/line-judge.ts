// Judges what an upgrade does to the lines of one file. Each node is checked twice: against the old release, and with
// each old item replaced by its successor.

import type { Analysis } from "../../../code/analysis.ts";
import { calleeOf } from "../../../code/inference/calls.ts";
import { solverOf } from "../../../code/inference/impls.ts";
import { resolveSegment } from "../../../code/inference/paths.ts";
import { declaredWithin } from "../../../code/names/declarations.ts";
import { childAfter, enclosing, type Syntax } from "../../../code/syntax.ts";
import type { Check } from "../../../code/usage/check.ts";
import { checksAt, nameOf } from "../../../code/usage/checks.ts";
import { type Mention, mentionsAt } from "../../../code/usage/mentions.ts";
import type { Change, Harm, Impact } from "../../../compare/change.ts";
import { addTo } from "../../../model/maps.ts";
import { type LineVerdict, worstOf } from "../../../model/usage.ts";
import { unify } from "../../../types/unify.ts";
import type { LostImpl, Upgrade } from "./upgrade.ts";

export interface Mark {
  change: Change;
  offset: number;
  verdict: LineVerdict;
  /** The code may mean another item of the same name. */
  isGuess?: boolean;
}

/** A check after the upgrade, with the matching check from before it if there was one. */
type Rechecked = Check & { before?: Check };

/** How many nodes to visit when tracing a value back to the change that affects it. */
const LONGEST_TRAIL = 200;

/** The nodes that give a variable its value or its type. */
function sourcesOf(local: Syntax): (Syntax | undefined)[] {
  const binder = enclosing(local, "LetDeclaration", "Parameter", "MatchArm", "ForExpression");
  if (binder?.kind === "MatchArm") return [binder.children[0], childAfter(binder.parent?.parent, "match")];
  return [binder?.kind === "ForExpression" ? childAfter(binder, "in") : binder];
}

/** Whether a change can alter a value's type, or the type that is expected of it. */
function isOfTypes({ change, impacts = [] }: Change): boolean {
  const bears = ({ role, outcome }: Harm) =>
    /^(calls|names|constructs)$/.test(role ?? "") && typeof outcome !== "string";
  return change === "changed" && impacts.some(({ harms }) => harms.some(bears));
}

export class LineJudge {
  private readonly marks: Mark[] = [];
  /** The offsets of the marks that break. */
  private readonly broken = new Set<number>();
  /** Keyed by the name that they are about, or else by their node. */
  private readonly checks = new Map<Syntax, Rechecked[]>();
  /** For each node, the changes to the item that it names. */
  private readonly named = new Map<Syntax, Change[]>();
  /**
   * For each node, the changes to the types in that item's signature. An alias's change is reported only on the alias.
   */
  private readonly inSignatures = new Map<Syntax, Change[]>();

  constructor(
    private readonly upgrade: Upgrade,
    private readonly before: Analysis,
    private readonly after: Analysis,
  ) {}

  judge(nodes: Syntax[]): Mark[] {
    const code = nodes.filter((node) => !enclosing(node, "UseDeclaration", "MetaItem", "MacroDefinition"));
    const checked = code.map((node) => [node, this.recheck(node)] as const);
    for (const [node, checks] of checked) for (const check of checks) addTo(this.checks, nameOf(node) ?? node, check);
    for (const node of nodes) for (const mention of mentionsAt(this.before, node)) this.judgeMention(mention);
    // Judge in evaluation order, so that a break is known before the code that depends on it.
    for (const [node, checks] of checked.sort(([a], [b]) => a.to - b.to || b.from - a.from))
      for (const check of checks) this.judgeCheck(node, check);
    return this.marks;
  }

  private recheck(node: Syntax): Rechecked[] {
    const earlier = checksAt(this.before, node);
    if (earlier.length === 0) return [];
    return checksAt(this.after, node).flatMap((check) => {
      const alike = earlier.filter(({ requirement, at }) => requirement === check.requirement && at === check.at);
      const before = alike.find(({ demand }) => demand === check.demand || check.requirement !== "bounds");
      // The code compiles today, so a check that fails before the upgrade only shows a gap in our inference.
      if (before?.verdict === "no") return [];
      return before || (check.requirement === "bounds" && earlier.some((each) => each.requirement !== "result"))
        ? { ...check, before }
        : [];
    });
  }

  private outcomeOf({ outcome }: Harm, { at, isCertain }: Mention): LineVerdict {
    if (typeof outcome === "string") return outcome;
    if (!isCertain) return outcome.length > 0 ? "may-break" : "compiles";
    const all = this.checks.get(at) ?? [];
    return worstOf(
      outcome.map((requirement) => {
        const own = all.filter((check) => check.requirement === requirement);
        if (own.length === 0) return /^(member|arity)$/.test(requirement) ? "may-break" : "compiles";
        const changed = own.filter(({ demand, before }) => demand !== before?.demand);
        // A check that fails is marked separately, where the compiler would report it.
        const isOpen = (changed.length > 0 || requirement === "bounds" ? changed : own).some(
          ({ verdict }) => verdict === "unknown",
        );
        return isOpen ? "may-break" : "compiles";
      }),
    );
  }

  private verdictOn(change: Change, impact: Impact, mention: Mention): LineVerdict | undefined {
    const { at, roles } = mention;
    if (change.change === "removed" || change.change === "moved") {
      const verdict = this.upgrade.verdictOnPath(change, impact, mention);
      if (verdict !== "by-harms") return verdict;
    }
    const harms = impact.harms.filter(({ role }) =>
      role ? roles.includes(role) : roles.includes("names") || roles.includes("imports"),
    );
    if (impact.required && declaredWithin(this.before, enclosing(at, "ImplItem"), impact.required).length > 0)
      return undefined;
    // A change to a member is reported on a line that names the owner only if it harms that line.
    const isItself =
      change.oldRow === impact.row &&
      change.kind === mention.item.kind &&
      roles[0] !== "matches" &&
      roles[0] !== "casts";
    return harms.length > 0 || isItself ? worstOf(harms.map((harm) => this.outcomeOf(harm, mention))) : undefined;
  }

  private judgeMention(mention: Mention): void {
    const { at, isCertain } = mention;
    const mark = (change: Change, verdict: LineVerdict | undefined) => {
      if (!verdict || (!isCertain && verdict === "compiles" && change.change !== "deprecated")) return;
      addTo(this.named, at, change);
      this.mark({
        change,
        offset: at.from,
        verdict: isCertain || verdict !== "breaks" ? verdict : "may-break",
        isGuess: !isCertain,
      });
    };
    for (const [change, impact] of this.upgrade.changesAt(mention.item)) {
      const verdict = this.verdictOn(change, impact, mention);
      // The method may still be found, on a trait or behind `Deref`.
      const found = this.checks.get(at)?.find(({ requirement }) => requirement === "member");
      mark(
        change,
        verdict === "breaks" &&
          change.change === "removed" &&
          found?.verdict === "yes" &&
          impact.row === mention.item.docs?.row &&
          mention.item.kind === "method"
          ? "may-break"
          : verdict,
      );
    }
    if (isCertain) this.inSignatures.set(at, this.upgrade.changesInSignatureOf(mention.item));
    for (const change of this.upgrade.goneOwnersOf(mention.item))
      if (!mention.from) mark(change, change.isUndocumented ? "compiles" : "may-break");
    const gate = this.upgrade.closedGateOf(mention.item);
    if (gate && mention.roles[0] !== "matches") mark(gate.change, gate.verdict);
  }

  /** The nodes that a value is computed from, nearest first, following variables to their initialisers. */
  private trailOf(node: Syntax): Set<Syntax> {
    const trail = new Set([node]);
    for (const each of trail) {
      if (trail.size > LONGEST_TRAIL) break;
      for (const child of each.children.toReversed()) trail.add(child);
      const local = each.kind === "Identifier" ? resolveSegment(this.before, each).local : undefined;
      for (const source of local ? sourcesOf(local) : []) if (source) trail.add(source);
    }
    return trail;
  }

  /** The nearest change to the type of anything that a value is computed from. */
  private upstreamOf(node: Syntax | undefined): Change | undefined {
    const trail = node ? [...this.trailOf(node)] : [];
    const found = (changes: Map<Syntax, Change[]>) => trail.flatMap((each) => changes.get(each) ?? []).find(isOfTypes);
    return found(this.named) ?? found(this.inSignatures);
  }

  /** Whether a value depends on code that already breaks. rustc reports no more on it, and the fix decides the rest. */
  private followsBreak(node: Syntax, own: Syntax): boolean {
    const broken = (each: Syntax) => each !== own && this.broken.has(each.from) && each.children.length === 0;
    const callee = node.kind === "CallExpression" ? calleeOf(node) : node;
    const starts = callee?.kind === "FieldExpression" ? [own, callee] : [own];
    return starts.some((start) => [...this.trailOf(start)].some(broken));
  }

  private causeOf(node: Syntax, check: Rechecked, own: Change[], lost?: LostImpl): Change | undefined {
    const isOwn = (change: Change) =>
      isOfTypes(change) ||
      change.impacts?.some(({ harms }) => harms.some(({ outcome }) => outcome.includes(check.requirement)));
    const around = /^(LetDeclaration|FieldInitializer)$/.test(node.parent?.kind ?? "") ? node.parent : node;
    const near =
      (lost?.isExact && lost.change) ||
      own.find(isOwn) ||
      this.upstreamOf(check.at) ||
      this.upstreamOf(node.kind === "CallExpression" ? calleeOf(node) : undefined) ||
      this.upstreamOf(around);
    if (near || check.verdict !== "no") return near;
    return (
      lost?.change ?? this.upgrade.changeToTypesOf(check.before) ?? this.upstreamOf(enclosing(node, "FunctionItem"))
    );
  }

  private judgeCheck(node: Syntax, check: Rechecked): void {
    const { before, verdict, at, isLoose, requirement } = check;
    const name = nameOf(node) ?? node;
    const own = this.named.get(name) ?? [];
    if (verdict === "yes" || own.some(({ isUndocumented, change }) => isUndocumented || change === "removed")) return;
    const lost = before && this.upgrade.lostImplFor(this.before, before, at.text);
    const differs = (part: "type" | "wanted") => {
      const [was, is] = [before?.[part], check[part]];
      return was && is && unify(solverOf(this.after), is, was) === "no";
    };
    const isAffected = lost?.isExact || differs("type") || (requirement === "result" && differs("wanted"));
    if (verdict === "unknown" && !isAffected) return;
    const change = this.causeOf(node, check, own, lost);
    if (!change) return;
    const isDirect =
      own.includes(change) && (change.change === "moved" || /^(arity|type arguments|unsafe|const)$/.test(requirement));
    const isAfterBreak = !isDirect && this.followsBreak(node, at);
    if (isAfterBreak && verdict === "unknown") return;
    const wasMet = !before || before.verdict === "yes" || lost?.isExact || own.includes(change);
    this.mark({
      change,
      offset: at.from,
      verdict: verdict === "no" && wasMet && !isLoose && !isAfterBreak ? "breaks" : "may-break",
    });
  }

  private mark(mark: Mark): void {
    this.marks.push(mark);
    if (mark.verdict === "breaks") this.broken.add(mark.offset);
  }
}
