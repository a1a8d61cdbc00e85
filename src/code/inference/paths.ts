// What each name of a path in a type, expression or pattern means.

import type { Kind } from "../../model/kind.ts";
import { type Analysis, fact, type Item } from "../analysis.ts";
import { ARGUMENTS } from "../macro-arguments.ts";
import { declaredWithin } from "../names/declarations.ts";
import { declarationOf, primitive } from "../names/documented.ts";
import { typeParametersOf } from "../names/locals.ts";
import { type Found, inside, lookUp, TYPES, VALUES } from "../names/scopes.ts";
import { childAfter, enclosing, partsOf, rootOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { boundsOf, traitOfImpl } from "./impls.ts";
import { associatedMember } from "./members.ts";
import { type Bindings, referent, stdType, type Type } from "./type.ts";
import { argumentListOf, inSignature, selfTypeAt, typeOfSegment, writtenBounds } from "./written.ts";

export interface Resolved extends Found {
  /** The type before the `::`, for an associated item. */
  base?: Type;
  trait?: Item;
  /** What else a name in a signature may mean, if that is known in full. */
  rivals?: Item[];
  bindings?: Bindings;
}

function wholePathOf(segment: Syntax): Syntax {
  let path = segment;
  for (let outer = path.parent; outer; outer = outer.parent) {
    if (outer.kind.startsWith("Scoped")) path = outer;
    else if (outer.kind !== "GenericType") break;
  }
  return path;
}

function kindsAt(segment: Syntax, path: Syntax, isLast: boolean): readonly Kind[] {
  const outer = path.parent;
  if (!isLast) return TYPES;
  if (outer?.kind === "MetaItem" && outer.children[0] === path) return ["attr"];
  if (outer?.kind.startsWith("Macro") && outer.children[1]?.kind === "!") return ["macro"];
  return segment.kind === "TypeIdentifier" ? TYPES : VALUES;
}

function associated(analysis: Analysis, base: Type, segment: Syntax, given?: Item): Resolved {
  const name = segment.text;
  const impl = base.form !== "parameter" && enclosing(segment, "ImplItem");
  const implemented = impl && traitOfImpl(analysis, impl);
  const isType = /^\p{Lu}/u.test(name) && segment.kind !== "Identifier";
  const traits = given ? [given] : isType ? boundsOf(analysis, base).map(({ trait }) => trait) : [];
  if (!given && impl && implemented && isType) {
    const inherited = boundsOf(analysis, {
      form: "bounds",
      bounds: [{ trait: implemented, args: [], bindings: new Map() }],
    });
    const isVariant = base.form === "item" && inside(analysis, base.item, name).items.length > 0;
    if (!isVariant && (declaredWithin(analysis, impl, name).length > 0 || base === selfTypeAt(analysis, impl)))
      traits.push(...inherited.map(({ trait }) => trait));
  }
  for (const trait of traits) {
    const { items } = inside(analysis, trait, name);
    if (items.length > 0) return { items, base, trait, bindings: new Map([["Self", base]]) };
  }
  const member = analysis.signatures.has(rootOf(segment)) ? undefined : associatedMember(analysis, base, segment);
  return { items: member ? [member.item] : [], isDoubtful: !member?.isCertain, base, bindings: member?.bindings };
}

/** `Result<T>` is not the prelude's, so something that was not read, such as a macro, must have declared another. */
function lacksArguments(analysis: Analysis, segment: Syntax, item: Item | undefined): boolean {
  const count = partsOf(argumentListOf(segment)).length;
  if (count === 0 || !item?.docs?.index.isStd) return false;
  return count < typeParametersOf(analysis, declarationOf(analysis, item)).filter((each) => !each.default).length;
}

export const resolveSegment = fact(
  (analysis, segment: Syntax): Resolved => {
    const path = wholePathOf(segment);
    const segments = segmentsOf(path);
    const at = segments.indexOf(segment);
    const kinds = kindsAt(segment, path, at === segments.length - 1);
    const before = segments[at - 1];
    if (segment.text === "Self") {
      const type = referent(selfTypeAt(analysis, segment));
      return { items: type.form === "item" ? [type.item] : [], isDoubtful: type.isGuess };
    }
    if (before?.kind === "QualifiedScope") {
      const trait = writtenBounds(analysis, childAfter(before, "as"))[0]?.trait;
      return associated(analysis, typeOfSegment(analysis, before), segment, trait);
    }
    if (analysis.signatures.has(rootOf(segment))) {
      if (before && /^\p{Lu}/u.test(before.text)) return associated(analysis, typeOfSegment(analysis, before), segment);
      const local = typeParameterAround(analysis, segment);
      return local ? { items: [], local } : (inSignature(analysis, segment) ?? { items: [] });
    }
    if (!before || before.kind === "::") {
      const found = lookUp(analysis, before ?? segment, kinds, before && segment);
      // A macro's argument that is one name may as well be a type.
      const isArgument = path.parent?.parent?.parent?.kind === ARGUMENTS && path.parent.kind === "ArrayExpression";
      if (isArgument && !found.local && found.items.length === 0 && kinds === VALUES) {
        const type = lookUp(analysis, segment, TYPES);
        return { ...type, items: type.items.filter(({ kind }) => kind !== "mod") };
      }
      // With `std::str` imported, `&str` is still the primitive.
      const shadowed =
        kinds === TYPES &&
        at === segments.length - 1 &&
        found.items[0]?.kind === "mod" &&
        primitive(analysis, segment.text);
      if (shadowed) return { items: [shadowed] };
      return lacksArguments(analysis, segment, found.items[0]) ? { ...found, isDoubtful: true } : found;
    }
    const outer = resolveSegment(analysis, before);
    const [owner] = outer.items;
    if (owner?.kind === "mod" || (owner?.kind === "trait" && before.text !== "Self")) {
      const items = inside(analysis, owner, segment.text).items.filter(({ kind }) => kinds.includes(kind));
      if (items.length > 0) return { items, isDoubtful: outer.isDoubtful };
      if (owner.kind === "mod")
        return primitive(analysis, before.text)
          ? associated(analysis, stdType(analysis, before.text), segment)
          : { items };
    }
    return associated(analysis, typeOfSegment(analysis, before), segment);
  },
  { items: [] },
);

function typeParameterAround(analysis: Analysis, segment: Syntax): Syntax | undefined {
  for (let outer = segment.parent; outer; outer = outer.parent) {
    const parameter = typeParametersOf(analysis, outer).find(({ name }) => name.text === segment.text);
    if (parameter) return parameter.name;
  }
  return undefined;
}
