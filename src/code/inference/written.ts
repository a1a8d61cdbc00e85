// Types and bounds as they are written, in code or in a documented signature.

import { foreignNamed } from "../../index/foreign.ts";
import { pathAfterEquals } from "../../types/impl-table.ts";
import { type Analysis, fact, type Item } from "../analysis.ts";
import { itemDeclaredBy } from "../names/declarations.ts";
import { declarationOf, definedAt, documented, documentedAt, NAMEABLE, namedInSignature } from "../names/documented.ts";
import { typeParametersOf } from "../names/locals.ts";
import { childAfter, childOf, childrenOf, enclosing, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { substitute } from "./impls.ts";
import { type Resolved, resolveSegment } from "./paths.ts";
import { type Bound, guessed, referenceTo, stdType, type Type, typeOfItem, UNKNOWN } from "./type.ts";

/** The `<…>` that follows a name of a path, with or without `::`. */
export function argumentListOf(segment: Syntax): Syntax | undefined {
  for (let node = segment; node.parent; node = node.parent) {
    const { children, kind } = node.parent;
    if (!/^(Scoped|Generic|FieldE|StructE)/.test(kind)) return undefined;
    const next = children.slice(children.indexOf(node) + 1).find((each) => each.kind !== "::");
    if (next) return next.kind === "TypeArgList" ? next : undefined;
  }
  return undefined;
}

export function writtenArguments(analysis: Analysis, segment: Syntax): Type[] {
  const written = partsOf(argumentListOf(segment)).filter(({ kind }) => kind !== "TypeBinding");
  return written.map((node) => writtenType(analysis, node));
}

/** The type that an item is with these arguments, seen through aliases. */
export function applied(analysis: Analysis, item: Item, args: Type[]): Type {
  if (item.kind === "trait") return { form: "bounds", bounds: [{ trait: item, args, bindings: new Map() }] };
  if (item.kind !== "typedef") return NAMEABLE.includes(item.kind) ? typeOfItem(item, args) : UNKNOWN;
  const declaration = declarationOf(analysis, item);
  const bindings = new Map(
    typeParametersOf(analysis, declaration).map((each, at) => [
      each.name.text,
      args[at] ?? writtenType(analysis, each.default),
    ]),
  );
  const target = substitute(analysis, writtenType(analysis, childAfter(declaration, "=")), bindings);
  return target.form === "unknown" ? typeOfItem(item, args) : target;
}

/** Crates have their own `Duration`, `Mutex` or `File`, so that name in a third crate's signature need not be std's. */
function isOftenMirrored({ name, kind, docs }: Item): boolean {
  const module = docs?.index.segments(docs.row)[1] ?? "";
  const isMirrored = /^(time|sync|net|fs|process|thread|io)$/.test(module) || /^Hash(Map|Set)$/.test(name);
  return isMirrored && name !== "Arc" && kind !== "trait" && kind !== "typedef";
}

/** The items that a name in a documented signature may mean. */
export function inSignature(analysis: Analysis, segment: Syntax): Resolved | undefined {
  const ref = analysis.signatures.get(rootOf(segment));
  if (!ref) return undefined;
  const place = documented(analysis, ref);
  const aliased = place.kind === "typedef" ? pathAfterEquals(ref.index, ref.index.linkedSignature(ref.row)) : "";
  const target = aliased.endsWith(`::${segment.text}`) && definedAt(analysis, aliased);
  if (target && target !== place) return { items: [target] };
  const [foreign] = foreignNamed(ref.index, segment.text).filter(({ kind }) => NAMEABLE.includes(kind));
  const lifetimes = childrenOf(argumentListOf(segment), "Lifetime").length;
  const count = partsOf(argumentListOf(segment)).filter(({ kind }) => kind !== "TypeBinding").length;
  const isBound = /^(TraitBounds|DynamicType|AbstractType)$/.test(
    (segment.parent?.kind === "GenericType" ? segment.parent : segment).parent?.kind ?? "",
  );
  const fits = namedInSignature(analysis, place, segment.text).filter(({ item }) => {
    const declaration = declarationOf(analysis, item);
    const parameters = typeParametersOf(analysis, declaration);
    const isForeign = item.docs?.index !== ref.index;
    if (isForeign && lifetimes === 0 && childOf(childOf(declaration, "TypeParamList"), "Lifetime")) return false;
    if (item.kind === "trait" ? false : isBound || (item === place && item.kind === "typedef")) return false;
    return (
      item.kind === "trait" ||
      (count <= parameters.length && count >= parameters.filter((each) => !each.default).length)
    );
  });
  const isInType = /^(Parameter|FunctionItem|ReferenceType|TypeArgList|TypeItem)$/.test(
    (segment.parent?.kind === "GenericType" ? segment.parent : segment).parent?.kind ?? "",
  );
  const [best, ...others] = fits.filter(({ item }) => !isInType || item.kind !== "trait");
  const isOutside = best?.item.docs?.index !== ref.index;
  if (foreign && isOutside && !best?.isNear)
    return { items: documentedAt(analysis, ref.index, foreign.path.split("::")) };
  if (!best) return { items: [] };
  if (isOutside && isOftenMirrored(best.item)) return { items: [best.item], isDoubtful: true };
  const head = (item: Item) => {
    const type = applied(analysis, item, []);
    return type.form === "item" ? type.item : item;
  };
  const rivals = others.filter(
    ({ isNear, item }) => (isNear || !best.isNear) && item.docs?.index === best.item.docs?.index,
  );
  const different = rivals.map(({ item }) => item).filter((item) => head(item) !== head(best.item));
  return { items: [best.item], isDoubtful: different.length > 0, rivals: different };
}

/** What `Self` is within a node. */
export function selfTypeAt(analysis: Analysis, node: Syntax): Type {
  const owner =
    node.kind === "ImplItem" ? node : enclosing(node, "ImplItem", "TraitItem", "StructItem", "EnumItem", "UnionItem");
  if (!owner) return UNKNOWN;
  if (owner.kind === "TraitItem") return { form: "parameter", name: "Self", at: node };
  if (owner.kind === "ImplItem") return writtenType(analysis, headerOf(owner).type);
  return typeOfItem(itemAt(analysis, owner));
}

/** The type or trait that a node declares, be it in code or in a signature. */
export function itemAt(analysis: Analysis, declaration: Syntax): Item | undefined {
  const ref = analysis.signatures.get(rootOf(declaration));
  return ref ? documented(analysis, ref) : itemDeclaredBy(analysis, declaration);
}

export function headerOf(impl: Syntax): { type?: Syntax; trait?: Syntax } {
  const types = impl.children.filter(({ kind }) => /Type(Identifier)?$/.test(kind));
  return { type: types.at(-1), trait: childOf(impl, "for") && types[0] };
}

/** The last name of a type's or trait's path. */
export function lastNameOf(node: Syntax | undefined): Syntax | undefined {
  const path =
    node && /^(Generic|Function)Type$/.test(node.kind)
      ? node.children.find(({ kind }) => kind.endsWith("Identifier"))
      : node;
  return path && segmentsOf(path).at(-1);
}

export const writtenBounds = fact((analysis, node: Syntax | undefined): Bound[] => {
  if (!node || node.kind === "RemovedTraitBound") return [];
  if (!/^(GenericType|FunctionType|\w*TypeIdentifier)$/.test(node.kind))
    return node.children.flatMap((child) => (child.kind === "TypeParamList" ? [] : writtenBounds(analysis, child)));
  const name = lastNameOf(node);
  const trait = name && resolveSegment(analysis, name).items.find(({ kind }) => kind === "trait");
  if (!trait) return [];
  if (node.kind === "FunctionType") {
    const args = partsOf(childOf(node, "ParamList")).map((each) => writtenType(analysis, each.children.at(-1)));
    return [{ trait, args, bindings: new Map([["Output", writtenType(analysis, childAfter(node, "->"))]]) }];
  }
  const bindings = childrenOf(argumentListOf(name), "TypeBinding").map(
    (each) => [each.children[0]?.text ?? "", writtenType(analysis, childAfter(each, "="))] as const,
  );
  return [{ trait, args: writtenArguments(analysis, name), bindings: new Map(bindings) }];
}, []);

/** The type that a path has up to and including one of its names. */
export function typeOfSegment(analysis: Analysis, segment: Syntax): Type {
  if (segment.kind === "QualifiedScope") return writtenType(analysis, partsOf(segment)[0]);
  if (segment.text === "Self") return selfTypeAt(analysis, segment);
  const { items, local, isDoubtful, rivals, base, trait } = resolveSegment(analysis, segment);
  if (local) return { form: "parameter", name: segment.text, at: segment };
  const item = items.find(({ kind }) => NAMEABLE.includes(kind));
  const type = item && applied(analysis, item, writtenArguments(analysis, segment));
  if (type) return isDoubtful ? { ...guessed(type), rivals } : type;
  return base ? { form: "projection", base, name: segment.text, trait } : UNKNOWN;
}

export const writtenType = fact((analysis, node: Syntax | undefined): Type => {
  const parts = partsOf(node);
  switch (node?.kind) {
    case "ReferenceType":
      return referenceTo(writtenType(analysis, parts.at(-1)), childOf(node, "mut") !== undefined);
    case "PointerType":
      // The second argument only keeps the impls for `*mut T` apart from those for `*const T`.
      return stdType(
        analysis,
        "pointer",
        writtenType(analysis, parts.at(-1)),
        stdType(analysis, childOf(node, "mut") ? "unit" : "never"),
      );
    case "TupleType": {
      const members = parts.map((part) => writtenType(analysis, part));
      return childOf(node, ",") ? stdType(analysis, "tuple", ...members) : (members[0] ?? UNKNOWN);
    }
    case "UnitType":
      return stdType(analysis, "unit");
    case "ArrayType":
      return stdType(analysis, childOf(node, ";") ? "array" : "slice", writtenType(analysis, parts[0]));
    case "AbstractType":
    case "DynamicType":
    case "BoundedType":
      return parts[0]?.kind === "ReferenceType"
        ? referenceTo({ form: "bounds", bounds: writtenBounds(analysis, node) })
        : { form: "bounds", bounds: writtenBounds(analysis, node) };
    case "TypeIdentifier":
    case "ScopedTypeIdentifier":
    case "GenericType": {
      const name = lastNameOf(node);
      return name ? typeOfSegment(analysis, name) : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}, UNKNOWN);

/** The inline bounds and `where` clauses of a declaration. */
export const predicatesOf = fact((analysis, declaration: Syntax | undefined): { type: Type; bounds: Bound[] }[] => {
  const inline = typeParametersOf(analysis, declaration).map(({ name, bounds }) => ({
    type: { form: "parameter", name: name.text, at: name } as const,
    bounds: writtenBounds(analysis, bounds),
  }));
  const clauses = childrenOf(childOf(declaration, "WhereClause"), "TypeBoundClause").map((clause) => ({
    type: writtenType(analysis, clause.children[0]),
    bounds: writtenBounds(analysis, childOf(clause, "TraitBounds")),
  }));
  return [...inline, ...clauses];
}, []);
