// Finds the member that a name means on a type, in the order that the compiler looks.

import { boundsOf } from "../../types/bounds.ts";
import { documentedOwner, type Item } from "../../types/item.ts";
import {
  type Bindings,
  isUnknown,
  itemOf,
  referenceTo,
  type Type,
  UNKNOWN,
  type Verdict,
  withParts,
} from "../../types/type.ts";
import type { Analysis } from "../analysis.ts";
import { declaredWithin, itemDeclaredBy, ownerNodeOf } from "../names/declarations.ts";
import { mayHaveGeneratedMethod } from "../names/generated.ts";
import { isVisible } from "../names/scopes.ts";
import type { Syntax } from "../syntax.ts";
import { openTrait, ownImpls, solverOf } from "./impls.ts";
import { type Reach, traitMembersAt } from "./traits-in-scope.ts";
import { headerOf } from "./written.ts";

export interface Member {
  item: Item;
  bindings: Bindings;
  isCertain: boolean;
  /** For a trait's member: whether the type has the trait. With "no", it has an impl whose bounds seem not to hold. */
  verdict?: Verdict;
}

type Filter = (item: Item) => boolean;

export function ownerOf(analysis: Analysis, member: Item): Item | undefined {
  const owner = member.node && ownerNodeOf(member.node);
  return owner ? itemDeclaredBy(analysis, owner) : documentedOwner(member);
}

/** The types of a tuple struct's or tuple variant's fields. A private one of another crate is missing. */
export function positionalFields(analysis: Analysis, maker: Item): (Type | undefined)[] {
  const solver = solverOf(analysis);
  if (!maker.docs || maker.kind !== "struct") return solver.declarationOf(maker)?.inputs ?? [];
  const { index, row } = maker.docs;
  const fields: Type[] = [];
  for (const name of [...index.children(row)].map((child) => index.name(child)).filter((each) => /^\d+$/.test(each)))
    fields[Number(name)] = solver.declarationOf(solver.membersOf(maker, name)[0])?.type ?? UNKNOWN;
  return fields;
}

/** Of a type whose docs are not at hand, nothing is known but its name. */
function isUnread(analysis: Analysis, type: Type): boolean {
  const item = itemOf(type);
  return isUnknown(type) || (!!item && item.kind !== "primitive" && !solverOf(analysis).declarationOf(item));
}

function inherentMember(analysis: Analysis, type: Type, name: string, isWanted: Filter): Member | undefined {
  const solver = solverOf(analysis);
  const owner = type.form === "traits" ? type.traits[0]?.item : itemOf(type);
  if (!owner) return undefined;
  const inImpls = (isNear: boolean) =>
    ownImpls(analysis, owner, isNear).flatMap((impl) =>
      headerOf(impl).trait ? [] : declaredWithin(analysis, impl, name),
    );
  let items = [...solver.membersOf(owner, name), ...inImpls(true)];
  if (!items.some(isWanted) && owner.node) items = inImpls(false);
  const all = items.filter(isWanted).flatMap((item) => {
    const header = solver.declarationOf(item)?.outer;
    if (header?.keyword !== "impl")
      return type.form === "named" ? [{ item, bindings: solver.bindingsOf(type, type), verdict: "yes" }] : [];
    const fit = solver.fit(header, type);
    // `Parser::new` leaves the type's arguments to the impl that has the function.
    const isOpen = type.form === "named" && type.args.length > 0 && type.args.every(isUnknown);
    if (fit && isOpen && header.type) fit.bindings.set("Self", solver.substitute(header.type, fit.bindings));
    return fit ? [{ item, ...fit }] : [];
  });
  // Code that calls the only method of a name has met its bounds, perhaps through an impl that a macro writes.
  const [first, second] = all.some(({ verdict }) => verdict !== "no")
    ? all.filter(({ verdict }) => verdict !== "no")
    : all;
  return first && { item: first.item, bindings: first.bindings, isCertain: !second || owner.node !== undefined };
}

function boundMember(analysis: Analysis, type: Type, name: string, isWanted: Filter): Member | undefined {
  const solver = solverOf(analysis);
  for (const trait of boundsOf(solver, type)) {
    const item = trait.item && solver.membersOf(trait.item, name).find(isWanted);
    if (item) return { item, bindings: solver.bindingsOf(trait, type), isCertain: true };
  }
  return undefined;
}

function memberThrough(analysis: Analysis, item: Item, self: Type): Member | undefined {
  const solver = solverOf(analysis);
  const owner = ownerOf(analysis, item);
  const trait = owner && openTrait(analysis, owner);
  if (!trait) return undefined;
  const [fit, other] = solver.fits(self, trait);
  const verdict = solver.holds(self, trait) === "yes" ? "yes" : fit?.verdict;
  // With several impls, only the call's arguments could tell what the trait's parameters are.
  const given = !other && fit?.impl.header.trait;
  const known = given ? withParts(given, (part) => solver.substitute(part, fit.bindings)) : trait;
  return verdict && { item, bindings: solver.bindingsOf(known, self), isCertain: true, verdict };
}

function traitMember(analysis: Analysis, items: Item[], selves: (item: Item) => Type[]): Member | undefined {
  const found = items.flatMap((item) => {
    let unmet: Member | undefined;
    for (const self of selves(item)) {
      const member = memberThrough(analysis, item, self);
      if (member && member.verdict !== "no") return [member];
      unmet ??= member;
    }
    return unmet ?? [];
  });
  for (const verdict of ["yes", "unknown", "no"]) {
    const [best, second] = found.filter((member) => member.verdict === verdict);
    if (best) return { ...best, isCertain: !second };
  }
  return undefined;
}

function onlyAsSureAs(type: Type, member: Member): Member {
  return type.isGuess ? { ...member, isCertain: false } : member;
}

/** `Type::name`, as written at `node`. */
export function associatedMember(analysis: Analysis, written: Type, node: Syntax): Member | undefined {
  const isWanted = ({ kind }: Item) => kind !== "field";
  const type = solverOf(analysis).loaded(written);
  if (isUnread(analysis, type)) return undefined;
  const within = (reach: Reach) => traitMember(analysis, traitMembersAt(analysis, node, reach), () => [type]);
  const member =
    inherentMember(analysis, type, node.text, isWanted) ??
    boundMember(analysis, type, node.text, isWanted) ??
    within("near") ??
    within("likely") ??
    (analysis.surroundings.isWaiting() ? undefined : within("all"));
  return member && onlyAsSureAs(type, member);
}

/** `value.name`, as written at `node`, where that is not called. */
export function fieldOf(analysis: Analysis, receiver: Type, node: Syntax): Member | undefined {
  const solver = solverOf(analysis);
  let hidden: Member | undefined;
  for (const type of solver.derefChain(receiver)) {
    const item =
      type.form === "named" && type.item && solver.membersOf(type.item, node.text).find(({ kind }) => kind === "field");
    if (!item) continue;
    const field = { item, bindings: solver.bindingsOf(type, type), isCertain: !type.isGuess };
    if (!item.node || isVisible(analysis, item.node, node)) return field;
    hidden ??= field;
  }
  return hidden;
}

/** The method that one type of a chain of dereferences has. `borrowed` is the reference that led to it. */
function methodOn(
  analysis: Analysis,
  type: Type,
  borrowed: Type | undefined,
  node: Syntax,
  reach: Reach,
): Member | undefined {
  const receiverOf = (item: Item) => solverOf(analysis).declarationOf(item)?.receiver;
  const isMethod = (item: Item) => item.kind === "method" && receiverOf(item) !== undefined;
  const isByValue = (item: Item) => receiverOf(item)?.form !== "reference";
  const inScope = (within: Reach) => traitMembersAt(analysis, node, within).filter(isMethod);
  const selves = (item: Item) => {
    if (!isByValue(item)) return [type, ...(borrowed && item.name !== "clone" ? [borrowed] : [])];
    return [...(borrowed ? [borrowed] : []), type, referenceTo(type), referenceTo(type, true)];
  };
  const inherent = inherentMember(analysis, type, node.text, isMethod);
  // A value is tried as it is before it is borrowed, so a trait's `self` comes before the type's own `&self`.
  const sooner =
    inherent && !borrowed && !isByValue(inherent.item)
      ? traitMember(analysis, inScope("near").filter(isByValue), () => [type])
      : undefined;
  const own = (sooner?.verdict === "yes" ? sooner : inherent) ?? boundMember(analysis, type, node.text, isMethod);
  if (own) return own;
  // If another crate's trait had the method too, the call would be ambiguous.
  const near = traitMember(analysis, inScope("near"), selves);
  return near?.verdict === "yes" ? near : traitMember(analysis, inScope(reach), selves);
}

function methodWithin(analysis: Analysis, receiver: Type, node: Syntax, reach: Reach): Member | "none" | undefined {
  let borrowed: Type | undefined;
  let mayBeHidden = false;
  /** Found through an impl whose bounds may not hold, as `len` is on any `Box`. It counts if no later type has one. */
  let unproven: Member | undefined;
  for (const type of solverOf(analysis).derefChain(receiver)) {
    if (isUnread(analysis, type)) {
      // Hardly any method but a trait's takes `self: Pin<&mut Self>`.
      const isWrapped = solverOf(analysis).declarationOf(unproven?.item)?.receiver?.form === "named";
      return unproven && { ...unproven, isCertain: unproven.isCertain && isWrapped };
    }
    if (type.form === "reference") {
      // A `&&str` that is cloned gives a `&str`.
      const copier = borrowed && /^(clone|to_owned)$/.test(node.text) && traitMembersAt(analysis, node, "near").at(-1);
      if (copier) return { item: copier, bindings: new Map([["Self", type]]), isCertain: !type.isGuess };
      borrowed = type;
      continue;
    }
    const found = methodOn(analysis, type, borrowed, node, reach);
    const member = found && onlyAsSureAs(type, mayBeHidden ? { ...found, isCertain: false } : found);
    if (member && unproven?.item === member.item) return unproven;
    if (member && unproven?.verdict === "unknown") return { ...member, isCertain: false };
    if (member && (member.verdict ?? "yes") === "yes") return member;
    unproven ??= member;
    if (type.form === "projection") return unproven;
    analysis.wasHasty ||= reach === "near";
    const declaration = itemOf(type)?.node;
    mayBeHidden ||= !!declaration && mayHaveGeneratedMethod(analysis, declaration, node.text);
    borrowed = undefined;
  }
  return unproven ?? "none";
}

/** `value.name(…)`, as written at `node`. */
export function methodOf(analysis: Analysis, receiver: Type, node: Syntax): Member | undefined {
  const { thoroughness, isWaiting } = analysis.surroundings;
  const near = thoroughness === "hasty" ? methodWithin(analysis, receiver, node, "near") : undefined;
  if (near && near !== "none" && near.isCertain && (near.verdict ?? "yes") === "yes") return near;
  const likely = methodWithin(analysis, receiver, node, "likely");
  const found = likely === "none" && !isWaiting() ? methodWithin(analysis, receiver, node, "all") : likely;
  return found === "none" ? undefined : found;
}

function verdictOn(member: Member | undefined, isLacking: boolean): Verdict {
  if (!member) return isLacking ? "no" : "unknown";
  return member.isCertain ? (member.verdict ?? "yes") : "unknown";
}

/** Whether the docs of every type that a value dereferences to are at hand. */
function isReadThrough(analysis: Analysis, receiver: Type): boolean {
  const chain = [...solverOf(analysis).derefChain(receiver)];
  return chain.every((type) => !type.isGuess && type.form !== "projection" && !isUnread(analysis, type));
}

export function hasMethod(analysis: Analysis, receiver: Type, node: Syntax): Verdict {
  return verdictOn(methodOf(analysis, receiver, node), isReadThrough(analysis, receiver));
}

export function hasField(analysis: Analysis, receiver: Type, node: Syntax): Verdict {
  return verdictOn(fieldOf(analysis, receiver, node), isReadThrough(analysis, receiver));
}

export function hasAssociatedMember(analysis: Analysis, type: Type, node: Syntax): Verdict {
  const isRead = type.form === "named" && !type.isGuess && !isUnread(analysis, solverOf(analysis).loaded(type));
  return verdictOn(associatedMember(analysis, type, node), isRead);
}
