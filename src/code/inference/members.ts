// Finds the member that a name means on a type, in the order that the compiler looks.

import { Flag } from "../../index/columns.ts";
import type { DocIndex } from "../../index/doc-index.ts";
import { isInPrelude } from "../../types/import-path.ts";
import { type Analysis, fact, factOfPair, type Item } from "../analysis.ts";
import { declarationsIn, declaredWithin, ownerNodeOf } from "../names/declarations.ts";
import { declarationOf, documented, documentedMembers, documentedOwner } from "../names/documented.ts";
import { typeParametersOf } from "../names/locals.ts";
import { globsOf, importedBy, inside, isVisible, scopesAround } from "../names/scopes.ts";
import { childOf, partsOf, type Syntax } from "../syntax.ts";
import type { Fit } from "./impls.ts";
import { boundsOf, derefChain, fit, implementation, ownImpls, substitute } from "./impls.ts";
import { argumentOf, type Bindings, referenceTo, type Type } from "./type.ts";
import { headerOf, itemAt, writtenBounds } from "./written.ts";

export interface Member {
  item: Item;
  bindings: Bindings;
  isCertain: boolean;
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

/** The documented members of a name, of any owner. */
export const membersNamed = factOfPair(
  (analysis, index: DocIndex, name: string) => [
    ...new Set(
      index
        .rowsNamed(name)
        .filter((row) => index.parent(row) !== undefined && !index.hasFlag(row, Flag.overload))
        .map((row) => documented(analysis, { index, row })),
    ),
  ],
  [],
);

const traitsNamedIn = factOfPair((analysis, body: Syntax, from: Syntax): Item[] => {
  const { items, imports } = declarationsIn(analysis, body);
  const isSeen = (node: Syntax | undefined) => body === from || (node && isVisible(analysis, node, from));
  const leaves = [...imports.values()].flat().filter(({ name, node }) => /^[\p{Lu}_]/u.test(name) && isSeen(node));
  const declared = [...items.values()].flat().filter(({ kind, node }) => kind === "trait" && isSeen(node));
  return [...declared, ...leaves.flatMap((leaf) => importedBy(analysis, leaf))].filter(({ kind }) => kind === "trait");
}, []);

const traitMembersIn = factOfPair((analysis, scope: Syntax, name: string): Item[] => {
  const { bodies, others } = globsOf(analysis, scope);
  const named = [...bodies].flatMap((body) => traitsNamedIn(analysis, body, scope));
  const byGlob = [...others].flatMap((module) =>
    (module.docs ? [...new Set([module.docs.index, analysis.surroundings.std])] : [])
      .flatMap((index) => membersNamed(analysis, index, name))
      .flatMap((member) => ownerOf(analysis, member) ?? [])
      .filter((owner) => owner.kind === "trait" && inside(analysis, module, owner.name).items.includes(owner)),
  );
  return [...named, ...byGlob].flatMap((trait) => inside(analysis, trait, name).items);
}, []);

const preludeMembers = fact(
  (analysis, name: string) =>
    membersNamed(analysis, analysis.surroundings.std, name).filter((member) => {
      const owner = ownerOf(analysis, member);
      return owner?.kind === "trait" && owner.docs && isInPrelude(owner.docs);
    }),
  [],
);

/** The members of this name that the traits in scope at a node have. */
export function traitMembersAt(analysis: Analysis, node: Syntax, name: string): Item[] {
  const imported = scopesAround(node).flatMap((scope) => traitMembersIn(analysis, scope, name));
  return [...new Set([...imported, ...preludeMembers(analysis, name)])];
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
  return best && { ...best, isCertain: found.length === 1 || found.filter(({ isCertain }) => isCertain).length === 1 };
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
    traitMember(analysis, traitMembersAt(analysis, node, node.text), () => [type]);
  return member && onlyAsSureAs(type, member);
}

/** `value.name`, where that is not called. */
export function fieldOf(analysis: Analysis, receiver: Type, name: string): Member | undefined {
  for (const type of derefChain(analysis, receiver)) {
    const isThere = type.form === "item" && inside(analysis, type.item, name).items.length > 0;
    const field = isThere && inherentMember(analysis, type, name, ({ kind }) => kind === "field");
    if (field) return onlyAsSureAs(type, field);
  }
  return undefined;
}

/** `value.name(…)`, as written at `node`. */
export function methodOf(analysis: Analysis, receiver: Type, node: Syntax): Member | undefined {
  const isMethod = (item: Item) => item.kind === "method" && receiverOf(analysis, item) !== undefined;
  let borrowed: Type | undefined;
  for (const type of derefChain(analysis, receiver)) {
    if (type.form === "unknown" || type.form === "projection") return undefined;
    if (type.form === "reference") {
      borrowed = type;
      continue;
    }
    const selves = (item: Item) => {
      const isByValue = !childOf(receiverOf(analysis, item), "&");
      if (!isByValue) return [type, ...(borrowed && item.name !== "clone" ? [borrowed] : [])];
      return [...(borrowed ? [borrowed] : []), type, referenceTo(type), referenceTo(type, true)];
    };
    const member =
      inherentMember(analysis, type, node.text, isMethod) ??
      boundMember(analysis, type, node.text, isMethod) ??
      traitMember(analysis, traitMembersAt(analysis, node, node.text).filter(isMethod), selves);
    if (member) return onlyAsSureAs(type, member);
    borrowed = undefined;
  }
  return undefined;
}
