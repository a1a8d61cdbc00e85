// Resolves an intra-doc link by rustdoc's rules: from the item's module, in each of the three namespaces.

import { type Kind, MACRO_KINDS } from "../../model/kind.ts";
import { isTypoOf } from "../../model/text.ts";
import type { Item } from "../../types/item.ts";
import { itemOf, named, OPEN, primitive, referent, type Type } from "../../types/type.ts";
import type { Analysis } from "../analysis.ts";
import { ownImpls, solverOf } from "../inference/impls.ts";
import { associatedMember, hasAssociatedMember } from "../inference/members.ts";
import { selfTypeAt } from "../inference/written.ts";
import { declarationsIn, declaredWithin, itemDeclaredBy } from "../names/declarations.ts";
import { primitiveNamed } from "../names/documented.ts";
import { isPublic } from "../names/exports.ts";
import { bodyOfModule } from "../names/module-tree.ts";
import { type Found, inside, lookUp, TYPES, VALUES } from "../names/scopes.ts";
import { childOf, enclosing, type Syntax } from "../syntax.ts";
import { moduleLacks, ownerLacks } from "./certainty.ts";
import type { Documentable } from "./documentable.ts";
import type { LinkPath, Namespace } from "./link-path.ts";

/** If both `item` and `problem` are absent, the link could be neither resolved nor proved broken. */
export interface LinkDestination {
  item?: Item;
  problem?: string;
}

const KINDS_IN: Record<Namespace, readonly Kind[]> = { type: TYPES, value: VALUES, macro: MACRO_KINDS };
const NAMESPACES: Namespace[] = ["type", "value", "macro"];

/** A synthetic identifier at the end of the item's module, so that lookups use that module's scope. */
function writtenIn({ scope }: Documentable, text: string): Syntax {
  const place = { from: scope.to, to: scope.to, children: [] };
  return { ...place, kind: "Identifier", text, parent: { ...place, kind: "Quoted", text, parent: scope } };
}

function selfOf(analysis: Analysis, { node, list }: Documentable): Item | undefined {
  const owners = ["ImplItem", "TraitItem", "StructItem", "EnumItem", "UnionItem", "TypeItem"];
  const around = enclosing(list, ...owners);
  const owner = around ?? (node && owners.includes(node.kind) ? node : undefined);
  if (owner?.kind !== "ImplItem") return owner && itemDeclaredBy(analysis, owner);
  const item = itemOf(referent(selfTypeAt(analysis, owner)));
  return item && analysis.definitions.located(item);
}

function typeNamedBy(analysis: Analysis, item: Item): Type {
  if (item.kind === "primitive") return primitive(item.name);
  const solver = solverOf(analysis);
  return solver.normalized(
    named(
      item,
      solver.declarationOf(item)?.parameters.map(() => OPEN),
    ),
  );
}

/** The members of `owner` that are called `name`, with methods before fields. */
function membersOf(analysis: Analysis, place: Documentable, owner: Item, name: string): Item[] {
  const solver = solverOf(analysis);
  const type = typeNamedBy(analysis, owner);
  const aliased = (owner.kind === "typedef" && itemOf(type)) || owner;
  const own = [
    ...solver.membersOf(aliased, name),
    ...(owner.kind === "trait" ? [] : ownImpls(analysis, aliased)).flatMap((impl) =>
      declaredWithin(analysis, impl, name),
    ),
    ...(place.list.parent?.kind === "ImplItem" && selfOf(analysis, place) === owner
      ? declaredWithin(analysis, place.list.parent, name)
      : []),
  ];
  const isType = owner.kind !== "trait" && owner.kind !== "variant";
  const inherited = own.length === 0 && isType ? associatedMember(analysis, type, writtenIn(place, name)) : undefined;
  return (inherited?.isCertain ? [inherited.item] : own).toSorted(
    (a, b) => Number(a.kind === "field") - Number(b.kind === "field"),
  );
}

function step(
  analysis: Analysis,
  place: Documentable,
  owner: Item | undefined,
  name: string,
  namespace: Namespace,
): Found {
  const kinds = KINDS_IN[namespace];
  if (owner && owner.kind !== "mod") {
    const members = membersOf(analysis, place, owner, name);
    return { items: members.filter(({ kind }) => kinds.includes(kind) || (kind === "field" && namespace === "value")) };
  }
  if (!owner && name === "Self") return { items: [selfOf(analysis, place) ?? []].flat(), isDoubtful: true };
  const found = owner ? inside(analysis, owner, name) : lookUp(analysis, writtenIn(place, name), kinds);
  const items = found.items.filter(({ kind }) => kinds.includes(kind));
  const builtIn = namespace === "type" && !owner && primitiveNamed(analysis, name);
  // With `std::str` imported, `str::len` is still the primitive's.
  const ofPrimitive = owner?.docs && items.length === 0 && primitiveNamed(analysis, owner.name);
  if (ofPrimitive) return step(analysis, place, ofPrimitive, name, namespace);
  return { ...found, items: builtIn ? [...items, builtIn] : items };
}

function namesIn(analysis: Analysis, owner: Item | undefined, scope: Syntax): string[] {
  const { index, row = 0 } = owner?.docs ?? {};
  if (index) return [...index.children(row)].map((child) => index.name(child));
  const blocks = owner?.node ? [owner.node, ...ownImpls(analysis, owner)] : [];
  const lists =
    owner?.kind === "mod" || !owner
      ? [scope]
      : blocks.map((block) => childOf(block, "DeclarationList", "EnumVariantList", "FieldDeclarationList"));
  return lists.flatMap((list) => {
    const { items, imports } = declarationsIn(analysis, list);
    return [...items.keys(), ...imports.keys()];
  });
}

/** The message for a name that is certainly missing. `mayBeElsewhere` means that some crate's docs are not loaded. */
function problemOf(
  analysis: Analysis,
  place: Documentable,
  owner: Item | undefined,
  name: string,
  mayBeElsewhere: boolean,
): string | undefined {
  const body = owner ? owner.kind === "mod" && owner.node && bodyOfModule(analysis, owner.node) : place.scope;
  const names = namesIn(analysis, owner, body || place.scope);
  const near = [...new Set(names)].filter((each) => isTypoOf(name, each) || each.toLowerCase() === name.toLowerCase());
  const isLacking = () => {
    if (body)
      return moduleLacks(analysis, body, name) && (owner !== undefined || !mayBeElsewhere || /^\p{Lu}/u.test(name));
    if (!owner || (owner.kind === "mod" && !owner.docs)) return false;
    // Docs omit hidden items, so outside std report only a name that looks like a typo of a documented one.
    if (owner.docs && !(owner.docs.index.isStd || (near.length > 0 && !name.startsWith("_")))) return false;
    if (owner.kind === "mod") return owner.docs?.index.rowsNamed(name).length === 0;
    const isOwnLacking = owner.docs !== undefined || ownerLacks(analysis, owner, name);
    if (owner.kind === "trait" || owner.kind === "variant") return isOwnLacking;
    return (
      isOwnLacking &&
      !mayBeElsewhere &&
      hasAssociatedMember(analysis, typeNamedBy(analysis, owner), writtenIn(place, name)) === "no"
    );
  };
  if (names.includes(name) || !isLacking()) return undefined;
  const hint =
    near.length > 0
      ? `; did you mean ${near
          .slice(0, 3)
          .map((each) => `\`${each}\``)
          .join(" or ")}?`
      : "";
  return `${owner ? `\`${owner.name || "crate"}\` has no \`${name}\`` : `no \`${name}\` is in scope`}${hint}`;
}

function choice(name: string, byNamespace: Item[][]): LinkDestination {
  const [types = [], values = [], macros = []] = byNamespace;
  // A trait wins over its derive, and any type wins over a field or constructor of the same name.
  const rivals = [
    types[0],
    values.find(({ kind }) => types.length === 0 || !["struct", "variant", "field"].includes(kind)),
    macros.find(({ kind }) => kind !== "derive" || types[0]?.kind !== "trait"),
  ].filter((item) => item !== undefined);
  // A private item has no page, so it does not make the link ambiguous.
  const [first = rivals[0], second] = rivals.filter(({ node, kind }) => !node || kind === "macro" || isPublic(node));
  if (!first || !second) return { item: first };
  const spelled = ({ kind }: Item) =>
    MACRO_KINDS.includes(kind) ? `macro@${name}` : TYPES.includes(kind) ? `type@${name}` : `value@${name}`;
  return {
    problem: `\`${name}\` is more than one item; write ${rivals.map((item) => `\`${spelled(item)}\``).join(" or ")}`,
  };
}

export function resolveDocLink(
  analysis: Analysis,
  place: Documentable,
  { segments, namespace, kinds }: LinkPath,
  mayBeElsewhere = true,
): LinkDestination {
  const names = segments.filter(Boolean);
  let owner: Item | undefined;
  for (const [at, name] of names.entries()) {
    const isLast = at === names.length - 1;
    const found = (isLast ? NAMESPACES : NAMESPACES.slice(0, 1)).map((each) =>
      step(analysis, place, owner, name, each),
    );
    const all = found.flatMap(({ items }) => items);
    const isDoubtful = found.some((each) => each.isDoubtful);
    if (all.length === 0)
      return { problem: isDoubtful ? undefined : problemOf(analysis, place, owner, name, mayBeElsewhere) };
    if (isLast) {
      const allowed = found.map(({ items }, own) =>
        !namespace || NAMESPACES[own] === namespace ? items.filter(({ kind }) => kinds?.includes(kind) ?? true) : [],
      );
      const destination = choice(segments.join("::"), allowed);
      if (isDoubtful) return { item: destination.item };
      const isOwn = all.every(({ node }) => node) && (!owner || owner.kind === "mod") && !mayBeElsewhere;
      const isOtherKind =
        !destination.item && !destination.problem && isOwn && moduleLacks(analysis, place.scope, name);
      return isOtherKind ? { problem: `\`${name}\` is a ${all[0]?.kind}, and not what the link says` } : destination;
    }
    owner = all[0];
  }
  return {};
}
