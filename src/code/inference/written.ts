// Lowers the types, bounds and declarations in code to the `Type` and `Declaration` that docs are also parsed into.

import { NAMEABLE } from "../../index/rows/links.ts";
import { constantValue } from "../../types/constants.ts";
import type { Declaration } from "../../types/declaration.ts";
import type { Item } from "../../types/item.ts";
import {
  guessed,
  type Named,
  named,
  type Predicate,
  pointerTo,
  primitive,
  referenceTo,
  type Type,
  tupleOf,
  UNKNOWN,
  withCall,
} from "../../types/type.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { itemDeclaredBy, ownerNodeOf } from "../names/declarations.ts";
import { typeParametersOf } from "../names/locals.ts";
import { childAfter, childOf, childrenOf, enclosing, partsOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { solverOf } from "./impls.ts";
import { resolveSegment } from "./paths.ts";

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

/** The predicates of the items around a node. */
const environmentAt = memoize((analysis, node: Syntax | undefined): Predicate[] => {
  if (!node) return [];
  const trait = node.kind === "TraitItem" && itemDeclaredBy(analysis, node);
  const implied = trait ? [{ type: parameterAt(analysis, "Self", node), traits: [declaredType(analysis, trait)] }] : [];
  const own = node.kind.endsWith("Item") ? predicatesOf(analysis, node) : [];
  return [...implied, ...own, ...environmentAt(analysis, enclosing(node, "ImplItem", "TraitItem"))];
}, []);

/** All the parameters of an item share one function, since the solver tells parameters apart by its identity. */
const environmentIn = memoize(
  (analysis, item: Syntax | undefined) => () => environmentAt(analysis, item),
  () => [],
);

function parameterAt(analysis: Analysis, name: string, place: Syntax): Type {
  let item: Syntax | undefined = place;
  while (item && !item.kind.endsWith("Item")) item = item.parent;
  return { form: "parameter", name, environment: environmentIn(analysis, item) };
}

/** An item with its own parameters as its arguments. */
export function declaredType(analysis: Analysis, item: Item): Named {
  const { node } = item;
  const parameters = solverOf(analysis).declarationOf(item)?.parameters ?? [];
  return named(
    item,
    parameters.map(({ name }) => (node ? parameterAt(analysis, name, node) : { form: "parameter", name })),
  );
}

/** What `Self` is within a node. */
export function selfTypeAt(analysis: Analysis, node: Syntax): Type {
  const owner =
    node.kind === "ImplItem" ? node : enclosing(node, "ImplItem", "TraitItem", "StructItem", "EnumItem", "UnionItem");
  if (owner?.kind === "TraitItem") return parameterAt(analysis, "Self", node);
  if (owner?.kind === "ImplItem") return writtenType(analysis, headerOf(owner).type);
  const item = owner && itemDeclaredBy(analysis, owner);
  return item ? declaredType(analysis, item) : UNKNOWN;
}

export function headerOf(impl: Syntax): { type?: Syntax; trait?: Syntax } {
  const types = impl.children.filter(({ kind }) => /Type(Identifier)?$/.test(kind));
  return { type: types.at(-1), trait: childOf(impl, "for") && types[0] };
}

/** The last name of a type's or trait's path. */
export function lastNameOf(node: Syntax | undefined): Syntax | undefined {
  if (node?.kind === "ReferenceType") return lastNameOf(partsOf(node).at(-1));
  const path =
    node && /^(Generic|Function)Type$/.test(node.kind)
      ? node.children.find(({ kind }) => kind.endsWith("Identifier"))
      : node;
  return path && segmentsOf(path).at(-1);
}

function writtenCall(analysis: Analysis, callee: Named, node: Syntax): Named {
  const inputs = partsOf(childOf(node, "ParamList")).map((each) => writtenType(analysis, each.children.at(-1)));
  return withCall(callee, inputs, resultWritten(analysis, node));
}

function resultWritten(analysis: Analysis, node: Syntax): Type {
  return childOf(node, "->") ? writtenType(analysis, childAfter(node, "->")) : primitive("unit");
}

/** The traits in a list of bounds. A trait that cannot be resolved is left out. */
export const writtenBounds = memoize((analysis, node: Syntax | undefined): Named[] => {
  if (!node || node.kind === "RemovedTraitBound") return [];
  if (!/^(GenericType|FunctionType|\w*TypeIdentifier)$/.test(node.kind))
    return node.children.flatMap((child) => (child.kind === "TypeParamList" ? [] : writtenBounds(analysis, child)));
  const name = lastNameOf(node);
  const trait = name && resolveSegment(analysis, name).items.find(({ kind }) => kind === "trait");
  if (!trait) return [];
  if (node.kind === "FunctionType") return [writtenCall(analysis, named(trait), node)];
  const bindings = childrenOf(argumentListOf(name), "TypeBinding").map(
    (each) => [each.children[0]?.text ?? "", writtenType(analysis, childAfter(each, "="))] as const,
  );
  return [
    {
      ...named(trait, writtenArguments(analysis, name)),
      bindings: bindings.length > 0 ? new Map(bindings) : undefined,
    },
  ];
}, []);

/** The type of a path up to and including `segment`, with aliases expanded. */
export function typeOfSegment(analysis: Analysis, segment: Syntax): Type {
  if (segment.kind === "QualifiedScope") return writtenType(analysis, partsOf(segment)[0]);
  if (segment.text === "Self") return selfTypeAt(analysis, segment);
  const { items, local, isDoubtful, base, trait } = resolveSegment(analysis, segment);
  if (local) return parameterAt(analysis, segment.text, segment);
  const item = items.find(({ kind }) => NAMEABLE.includes(kind));
  if (!item) return base ? { form: "projection", base, name: segment.text, trait } : UNKNOWN;
  const solver = solverOf(analysis);
  // In an expression, an omitted generic argument is inferred rather than taking its default.
  const isInType = segment.kind === "TypeIdentifier" && !enclosing(segment, "StructExpression");
  const inferred =
    isInType || argumentListOf(segment) ? undefined : solver.declarationOf(item)?.parameters.map(() => UNKNOWN);
  const type = named(item, inferred ?? writtenArguments(analysis, segment));
  if (item.kind === "trait") return guessed({ form: "traits", keyword: "dyn", traits: [type] }, isDoubtful);
  return guessed(item.kind === "typedef" ? solver.normalized(type) : type, isDoubtful);
}

export const writtenType = memoize((analysis, node: Syntax | undefined): Type => {
  const parts = partsOf(node);
  const part = (at: number) => writtenType(analysis, parts.at(at));
  switch (node?.kind) {
    case "ReferenceType":
      return referenceTo(part(-1), childOf(node, "mut") !== undefined);
    case "PointerType":
      return pointerTo(part(-1), childOf(node, "mut") !== undefined);
    case "TupleType":
      return childOf(node, ",") ? tupleOf(parts.map((_, at) => part(at))) : part(0);
    case "UnitType":
      return primitive("unit");
    case "ArrayType":
      return childOf(node, ";") ? primitive("array", part(0), part(1)) : primitive("slice", part(0));
    case "FunctionType":
      return childOf(node, "fn") ? writtenCall(analysis, primitive("fn", UNKNOWN), node) : UNKNOWN;
    case "Integer":
    case "Boolean":
    case "Char": {
      const value = constantValue(false, node.text);
      return value === undefined ? UNKNOWN : { form: "constant", value };
    }
    case "AbstractType":
    case "DynamicType":
    case "BoundedType": {
      const keyword = [node, parts[0]].some((each) => each?.kind === "AbstractType") ? "impl" : "dyn";
      const type: Type = { form: "traits", keyword, traits: writtenBounds(analysis, node) };
      return parts[0]?.kind === "ReferenceType" ? referenceTo(type) : type;
    }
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

/** The type that a `where` clause bounds. The trait of `T::Item` is left unset, since it depends on the clauses. */
function subjectOf(analysis: Analysis, node: Syntax | undefined): Type {
  const [first, ...rest] = node?.kind === "ScopedTypeIdentifier" ? segmentsOf(node) : [];
  const base = first && typeOfSegment(analysis, first);
  if (base?.form !== "parameter") return writtenType(analysis, node);
  return rest.reduce<Type>((before, { text }) => ({ form: "projection", base: before, name: text }), base);
}

/**
 * A declaration's inline bounds, supertraits and `where` clauses. Each is lowered lazily, since one may need another.
 */
const predicatesOf = memoize((analysis, node: Syntax): Predicate[] => {
  const predicates = (subject: () => Type, bounds: Syntax | undefined) =>
    partsOf(bounds).map((bound) => ({
      get type() {
        return subject();
      },
      get traits() {
        return writtenBounds(analysis, bound);
      },
      isRelaxed: bound.kind === "RemovedTraitBound",
    }));
  const self = parameterAt(analysis, "Self", node);
  const name = childOf(node, "TypeIdentifier")?.text ?? "";
  const own: Type = node.kind === "TraitItem" ? self : { form: "projection", base: self, name };
  return [
    ...predicates(() => own, childOf(node, "TraitBounds")),
    ...typeParametersOf(analysis, node).flatMap((each) =>
      predicates(() => parameterAt(analysis, each.name.text, node), each.bounds),
    ),
    ...childrenOf(childOf(node, "WhereClause"), "TypeBoundClause").flatMap((clause) =>
      predicates(() => subjectOf(analysis, clause.children[0]), childOf(clause, "TraitBounds")),
    ),
  ];
}, []);

/** The type of a function's `self`. */
export function receiverWritten(analysis: Analysis, parameter: Syntax | undefined): Type | undefined {
  if (childOf(parameter, "SelfPattern")) return writtenType(analysis, childAfter(parameter, ":"));
  if (parameter?.kind !== "SelfParameter") return undefined;
  const self = selfTypeAt(analysis, parameter);
  return childOf(parameter, "&") ? referenceTo(self, childOf(parameter, "mut") !== undefined) : self;
}

const KEYWORDS: Record<string, string> = { FunctionItem: "fn", ImplItem: "impl", TypeItem: "type", TraitItem: "trait" };

/** Each part is lowered lazily, since resolving a name in it may load an index. */
function lower(analysis: Analysis, node: Syntax): Declaration {
  const parameters = partsOf(childOf(node, "ParamList"));
  const keyword = KEYWORDS[node.kind] ?? "";
  return {
    keyword,
    qualifiers: childOf(node, "async") ? ["async"] : [],
    lifetimes: [],
    parameters: typeParametersOf(analysis, node).map((each) => ({
      name: each.name.text,
      get default() {
        return each.default && writtenType(analysis, each.default);
      },
    })),
    get predicates() {
      return predicatesOf(analysis, node);
    },
    get receiver() {
      return receiverWritten(analysis, parameters[0]);
    },
    get inputs() {
      const fields = childOf(node, "OrderedFieldDeclarationList");
      const written = fields
        ? partsOf(fields)
        : parameters.slice(this.receiver ? 1 : 0).map((each) => childAfter(each, ":"));
      return written.map((each) => writtenType(analysis, each));
    },
    get type() {
      if (keyword === "fn") return resultWritten(analysis, node);
      return writtenType(analysis, keyword === "impl" ? headerOf(node).type : childAfter(node, keyword ? "=" : ":"));
    },
    get trait() {
      return keyword === "impl" ? writtenBounds(analysis, headerOf(node).trait)[0] : undefined;
    },
    get outer() {
      const owner = ownerNodeOf(node);
      return owner && lowered(analysis, owner);
    },
  };
}

export const lowered = memoize(lower, {
  keyword: "",
  qualifiers: [],
  lifetimes: [],
  parameters: [],
  predicates: [],
  inputs: [],
});
