// Resolves a member's name on a type, in the compiler's lookup order.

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
import { type TraitSearch, traitMembersAt } from "./traits-in-scope.ts";
import { headerOf } from "./written.ts";

export interface Member {
  item: Item;
  bindings: Bindings;
  isCertain: boolean;
  /** For a trait's member: whether the type implements the trait. "no" means that an impl's bounds seem not to hold. */
  verdict?: Verdict;
}

type Filter = (item: Item) => boolean;

export function ownerOf(analysis: Analysis, member: Item): Item | undefined {
  const owner = member.node && ownerNodeOf(member.node);
  return owner ? itemDeclaredBy(analysis, owner) : documentedOwner(member);
}

/** The field types of a tuple struct or tuple variant. Another crate's private field leaves a hole. */
export function positionalFields(analysis: Analysis, structOrVariant: Item): (Type | undefined)[] {
  const solver = solverOf(analysis);
  if (!structOrVariant.docs || structOrVariant.kind !== "struct")
    return solver.declarationOf(structOrVariant)?.inputs ?? [];
  const { index, row } = structOrVariant.docs;
  const fields: Type[] = [];
  for (const name of [...index.children(row)].map((child) => index.name(child)).filter((each) => /^\d+$/.test(each)))
    fields[Number(name)] = solver.declarationOf(solver.membersOf(structOrVariant, name)[0])?.type ?? UNKNOWN;
  return fields;
}

/** Whether at most the type's name is known, because its docs are not loaded. */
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
    // In `Parser::new`, the type's arguments come from the impl that declares `new`.
    const isOpen = type.form === "named" && type.args.length > 0 && type.args.every(isUnknown);
    if (fit && isOpen && header.type) fit.bindings.set("Self", solver.substitute(header.type, fit.bindings));
    return fit ? [{ item, ...fit }] : [];
  });
  // If no candidate's bounds hold, assume that the code compiles anyway, perhaps through an impl that a macro writes.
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

/** Resolves `Type::name`. `node` is the name. */
export function associatedMember(analysis: Analysis, written: Type, node: Syntax): Member | undefined {
  const isWanted = ({ kind }: Item) => kind !== "field";
  const type = solverOf(analysis).loaded(written);
  if (isUnread(analysis, type)) return undefined;
  const within = (search: TraitSearch) => traitMember(analysis, traitMembersAt(analysis, node, search), () => [type]);
  const member =
    inherentMember(analysis, type, node.text, isWanted) ??
    boundMember(analysis, type, node.text, isWanted) ??
    within("near") ??
    within("likely") ??
    (analysis.surroundings.isWaiting() ? undefined : within("all"));
  return member && onlyAsSureAs(type, member);
}

/** Resolves the field in `value.name`. `node` is the name. */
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

/** Looks for a method on one type of a deref chain. `borrowed` is the reference that was dereferenced to reach it. */
function methodOn(
  analysis: Analysis,
  type: Type,
  borrowed: Type | undefined,
  node: Syntax,
  search: TraitSearch,
): Member | undefined {
  const receiverOf = (item: Item) => solverOf(analysis).declarationOf(item)?.receiver;
  const isMethod = (item: Item) => item.kind === "method" && receiverOf(item) !== undefined;
  const isByValue = (item: Item) => receiverOf(item)?.form !== "reference";
  const inScope = (within: TraitSearch) => traitMembersAt(analysis, node, within).filter(isMethod);
  const selves = (item: Item) => {
    if (!isByValue(item)) return [type, ...(borrowed && item.name !== "clone" ? [borrowed] : [])];
    return [...(borrowed ? [borrowed] : []), type, referenceTo(type), referenceTo(type, true)];
  };
  const inherent = inherentMember(analysis, type, node.text, isMethod);
  // The compiler tries the value before autoref, so a trait's `self` method wins over an inherent `&self` method.
  const sooner =
    inherent && !borrowed && !isByValue(inherent.item)
      ? traitMember(analysis, inScope("near").filter(isByValue), () => [type])
      : undefined;
  const own = (sooner?.verdict === "yes" ? sooner : inherent) ?? boundMember(analysis, type, node.text, isMethod);
  if (own) return own;
  // No need to load other crates' traits: if one of them had the method too, the call would be ambiguous.
  const near = traitMember(analysis, inScope("near"), selves);
  return near?.verdict === "yes" ? near : traitMember(analysis, inScope(search), selves);
}

function methodWithin(
  analysis: Analysis,
  receiver: Type,
  node: Syntax,
  search: TraitSearch,
): Member | "none" | undefined {
  let borrowed: Type | undefined;
  let mayBeHidden = false;
  /** A method from an impl whose bounds may not hold, such as `len` on any `Box`. Used if no later type has one. */
  let unproven: Member | undefined;
  for (const type of solverOf(analysis).derefChain(receiver)) {
    if (isUnread(analysis, type)) {
      // Only a trait's method is likely to take `self: Pin<&mut Self>`, so the unread type will not have one too.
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
    const found = methodOn(analysis, type, borrowed, node, search);
    const member = found && onlyAsSureAs(type, mayBeHidden ? { ...found, isCertain: false } : found);
    if (member && unproven?.item === member.item) return unproven;
    if (member && unproven?.verdict === "unknown") return { ...member, isCertain: false };
    if (member && (member.verdict ?? "yes") === "yes") return member;
    unproven ??= member;
    if (type.form === "projection") return unproven;
    analysis.wasHasty ||= search === "near";
    const declaration = itemOf(type)?.node;
    mayBeHidden ||= !!declaration && mayHaveGeneratedMethod(analysis, declaration, node.text);
    borrowed = undefined;
  }
  return unproven ?? "none";
}

/** Resolves the method in `value.name(…)`. `node` is the name. */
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

/** Whether every type in the receiver's deref chain is certain, and has its docs loaded. */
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
