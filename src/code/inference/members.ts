// Finds the member that a name means on a type, in the order that the compiler looks.

import type { Analysis, Item } from "../analysis.ts";
import { declaredWithin, ownerNodeOf } from "../names/declarations.ts";
import { declarationOf, documentedMembers, documentedOwner } from "../names/documented.ts";
import { mayHaveGeneratedMethod } from "../names/generated.ts";
import { typeParametersOf } from "../names/locals.ts";
import { inside, isVisible } from "../names/scopes.ts";
import { childOf, partsOf, type Syntax } from "../syntax.ts";
import type { Fit } from "./impls.ts";
import { boundsOf, derefChain, fit, implementation, ownImpls, substitute } from "./impls.ts";
import { type Reach, traitMembersAt } from "./traits-in-scope.ts";
import { argumentOf, type Bindings, referenceTo, type Type } from "./type.ts";
import { applied, headerOf, itemAt, writtenBounds } from "./written.ts";

export interface Member {
  item: Item;
  bindings: Bindings;
  isCertain: boolean;
  /** For a trait's member: the type is known to have the trait. */
  isProven?: boolean;
}

export function ownerOf(analysis: Analysis, member: Item): Item | undefined {
  const owner = member.node && ownerNodeOf(member.node);
  return owner ? itemAt(analysis, owner) : documentedOwner(analysis, member);
}

export function parametersOf(analysis: Analysis, item: Item): Syntax[] {
  return partsOf(childOf(declarationOf(analysis, item), "ParamList"));
}

export function receiverOf(analysis: Analysis, item: Item): Syntax | undefined {
  const [first] = parametersOf(analysis, item);
  return first?.kind === "SelfParameter" || childOf(first, "SelfPattern") ? first : undefined;
}

function inherentMember(
  analysis: Analysis,
  type: Type,
  name: string,
  isWanted: (item: Item) => boolean,
): Member | undefined {
  const owner = type.form === "item" ? type.item : type.form === "bounds" ? type.bounds[0]?.trait : undefined;
  if (!owner) return undefined;
  const inImpls = (isNear: boolean) =>
    ownImpls(analysis, owner, isNear).flatMap((impl) =>
      headerOf(impl).trait ? [] : declaredWithin(analysis, impl, name),
    );
  let items = owner.docs
    ? documentedMembers(analysis, owner, name)
    : [...declaredWithin(analysis, owner.node, name), ...inImpls(true)];
  if (!items.some(isWanted) && owner.node) items = inImpls(false);
  const found = items.filter(isWanted).flatMap((item): Member[] => {
    const declaration = declarationOf(analysis, item);
    const impl = declaration && ownerNodeOf(declaration);
    if (impl?.kind === "ImplItem") {
      const fitted = fit(analysis, impl, type);
      return fitted ? [{ item, bindings: fitted.bindings, isCertain: true }] : [];
    }
    const parameters = typeParametersOf(analysis, declarationOf(analysis, owner));
    const bindings = new Map(parameters.map((each, at) => [each.name.text, argumentOf(type, at)]));
    return owner.kind === "trait" ? [] : [{ item, bindings: bindings.set("Self", type), isCertain: true }];
  });
  return found[0] && { ...found[0], isCertain: found.length === 1 || owner.node !== undefined };
}

function boundMember(
  analysis: Analysis,
  type: Type,
  name: string,
  isWanted: (item: Item) => boolean,
): Member | undefined {
  for (const { trait, args } of boundsOf(analysis, type)) {
    const item = inside(analysis, trait, name).items.find(isWanted);
    const parameters = typeParametersOf(analysis, declarationOf(analysis, trait));
    const bindings = new Map(args.map((arg, at) => [parameters[at]?.name.text ?? "", arg]));
    if (item) return { item, bindings: bindings.set("Self", type), isCertain: true };
  }
  return undefined;
}

/** What an impl makes of its trait's parameters. With several impls, only the call's arguments could tell. */
function traitArguments(analysis: Analysis, trait: Item, { impl, bindings, isAlone }: Fit): Bindings {
  const parameters = typeParametersOf(analysis, declarationOf(analysis, trait));
  const args = (impl && isAlone && writtenBounds(analysis, headerOf(impl).trait)[0]?.args) || [];
  return new Map(args.map((arg, at) => [parameters[at]?.name.text ?? "", substitute(analysis, arg, bindings)]));
}

function traitMember(analysis: Analysis, items: Item[], selves: (item: Item) => Type[]): Member | undefined {
  const found = items.flatMap((item) => {
    const trait = ownerOf(analysis, item);
    for (const self of selves(item)) {
      const fitted = trait && implementation(analysis, self, trait);
      if (fitted)
        return [
          { item, bindings: traitArguments(analysis, trait, fitted).set("Self", self), isCertain: fitted.isProven },
        ];
    }
    return [];
  });
  const [best] = [...found.filter(({ isCertain }) => isCertain), ...found];
  return (
    best && {
      ...best,
      isProven: best.isCertain,
      isCertain: found.length === 1 || found.filter(({ isCertain }) => isCertain).length === 1,
    }
  );
}

function onlyAsSureAs(type: Type, member: Member): Member {
  return type.isGuess ? { ...member, isCertain: false } : member;
}

/** `Type::name`, as written at `node`. */
export function associatedMember(analysis: Analysis, type: Type, node: Syntax): Member | undefined {
  const isWanted = ({ kind }: Item) => kind !== "field";
  if (type.form === "unknown" || type.form === "projection") return undefined;
  const member =
    inherentMember(analysis, type, node.text, isWanted) ??
    boundMember(analysis, type, node.text, isWanted) ??
    traitMember(analysis, traitMembersAt(analysis, node, "near"), () => [type]) ??
    traitMember(analysis, traitMembersAt(analysis, node, "likely"), () => [type]) ??
    (analysis.surroundings.isWaiting()
      ? undefined
      : traitMember(analysis, traitMembersAt(analysis, node, "all"), () => [type]));
  return member && onlyAsSureAs(type, member);
}

/** `value.name`, as written at `node`, where that is not called. */
export function fieldOf(analysis: Analysis, receiver: Type, node: Syntax): Member | undefined {
  let hidden: Member | undefined;
  for (const type of derefChain(analysis, receiver)) {
    const isThere = type.form === "item" && inside(analysis, type.item, node.text).items.length > 0;
    const field = isThere && inherentMember(analysis, type, node.text, ({ kind }) => kind === "field");
    if (!field) continue;
    if (!field.item.node || isVisible(analysis, field.item.node, node)) return onlyAsSureAs(type, field);
    hidden ??= onlyAsSureAs(type, field);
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
  const isMethod = (item: Item) => item.kind === "method" && receiverOf(analysis, item) !== undefined;
  const isByValue = (item: Item) => !childOf(receiverOf(analysis, item), "&");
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
  const own = (sooner?.isProven ? sooner : inherent) ?? boundMember(analysis, type, node.text, isMethod);
  if (own || type.form === "projection") return own;
  // If another crate's trait had the method too, the call would be ambiguous.
  const near = traitMember(analysis, inScope("near"), selves);
  return near?.isProven ? near : traitMember(analysis, inScope(reach), selves);
}

function methodWithin(analysis: Analysis, receiver: Type, node: Syntax, reach: Reach): Member | "none" | undefined {
  let borrowed: Type | undefined;
  let mayBeHidden = false;
  for (const type of derefChain(analysis, receiver)) {
    if (type.form === "unknown") return undefined;
    if (type.form === "reference") {
      // A `&&str` that is cloned gives a `&str`.
      const copier = borrowed && /^(clone|to_owned)$/.test(node.text) && traitMembersAt(analysis, node, "near").at(-1);
      if (copier) return { item: copier, bindings: new Map([["Self", type]]), isCertain: !type.isGuess };
      borrowed = type;
      continue;
    }
    const member = methodOn(analysis, type, borrowed, node, reach);
    if (member && mayBeHidden) return { ...member, isCertain: false };
    // Which of several types it is does not matter if the method is the same on all.
    const isOn = (item: Item) =>
      methodOn(analysis, applied(analysis, item, []), borrowed, node, reach)?.item === member?.item;
    if (member) return type.rivals?.every(isOn) ? member : onlyAsSureAs(type, member);
    if (type.form === "projection") return undefined;
    analysis.wasHasty ||= reach === "near";
    mayBeHidden ||=
      type.form === "item" && !!type.item.node && mayHaveGeneratedMethod(analysis, type.item.node, node.text);
    borrowed = undefined;
  }
  return "none";
}

/** `value.name(…)`, as written at `node`. */
export function methodOf(analysis: Analysis, receiver: Type, node: Syntax): Member | undefined {
  const { thoroughness, isWaiting } = analysis.surroundings;
  const near = thoroughness === "hasty" ? methodWithin(analysis, receiver, node, "near") : undefined;
  if (near && near !== "none" && near.isCertain && near.isProven !== false) return near;
  const likely = methodWithin(analysis, receiver, node, "likely");
  const found = likely === "none" && !isWaiting() ? methodWithin(analysis, receiver, node, "all") : likely;
  return found === "none" ? undefined : found;
}
