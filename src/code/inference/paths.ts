// Resolves each segment of a path in a type, an expression or a pattern.

import type { Kind } from "../../model/kind.ts";
import { boundsOf } from "../../types/bounds.ts";
import type { Item } from "../../types/item.ts";
import { type Bindings, itemOf, type Named, primitive, referent, type Type } from "../../types/type.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { ARGUMENTS } from "../macro-arguments.ts";
import { declaredWithin } from "../names/declarations.ts";
import { primitiveNamed } from "../names/documented.ts";
import { type Found, inside, lookUp, TYPES, VALUES } from "../names/scopes.ts";
import { childAfter, enclosing, partsOf, type Syntax } from "../syntax.ts";
import { segmentsOf } from "../use-tree.ts";
import { solverOf } from "./impls.ts";
import { associatedMember } from "./members.ts";
import { argumentListOf, lowered, selfTypeAt, typeOfSegment, writtenBounds } from "./written.ts";

export interface Resolved extends Found {
  /** The type before the `::`, for an associated item. */
  base?: Type;
  trait?: Named;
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

function associated(analysis: Analysis, base: Type, segment: Syntax, given?: Named): Resolved {
  const solver = solverOf(analysis);
  const name = segment.text;
  const impl = base.form !== "parameter" && enclosing(segment, "ImplItem");
  const isType = /^\p{Lu}/u.test(name) && segment.kind !== "Identifier";
  const traits = given ? [given] : isType ? boundsOf(solver, base) : [];
  const implemented = !given && isType && impl && lowered(analysis, impl).trait;
  if (implemented) {
    const owner = itemOf(base);
    const isVariant = owner && inside(analysis, owner, name).items.length > 0;
    if (!isVariant && (declaredWithin(analysis, impl, name).length > 0 || base === selfTypeAt(analysis, impl)))
      traits.push(...boundsOf(solver, { form: "traits", keyword: "impl", traits: [implemented] }, base));
  }
  for (const trait of traits) {
    const items = trait.item ? solver.membersOf(trait.item, name) : [];
    if (items.length > 0) return { items, base, trait, bindings: solver.bindingsOf(trait, base) };
  }
  const member = associatedMember(analysis, base, segment);
  return { items: member ? [member.item] : [], isDoubtful: !member?.isCertain, base, bindings: member?.bindings };
}

/**
 * Whether an item of std is written with too few arguments. `Result<T>` cannot be the prelude's `Result`, so something
 * that we did not read, such as a macro, must have declared another.
 */
function lacksArguments(analysis: Analysis, segment: Syntax, item: Item | undefined): boolean {
  const count = partsOf(argumentListOf(segment)).length;
  if (count === 0 || !item?.docs?.index.isStd) return false;
  return (
    count <
    (solverOf(analysis)
      .declarationOf(item)
      ?.parameters.filter((each) => !each.default).length ?? 0)
  );
}

export const resolveSegment = memoize(
  (analysis, segment: Syntax): Resolved => {
    const path = wholePathOf(segment);
    const segments = segmentsOf(path);
    const at = segments.indexOf(segment);
    const kinds = kindsAt(segment, path, at === segments.length - 1);
    const before = segments[at - 1];
    if (segment.text === "Self") {
      const type = referent(selfTypeAt(analysis, segment));
      return {
        items: type.form === "named" && type.item ? [analysis.definitions.located(type.item)] : [],
        isDoubtful: type.isGuess,
      };
    }
    if (before?.kind === "QualifiedScope") {
      const trait = writtenBounds(analysis, childAfter(before, "as"))[0];
      return associated(analysis, typeOfSegment(analysis, before), segment, trait);
    }
    if (!before || before.kind === "::") {
      const found = lookUp(analysis, before ?? segment, kinds, before && segment);
      // A macro argument that is a single name may be a type rather than a value.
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
        primitiveNamed(analysis, segment.text);
      if (shadowed) return { items: [shadowed] };
      return lacksArguments(analysis, segment, found.items[0]) ? { ...found, isDoubtful: true } : found;
    }
    const outer = resolveSegment(analysis, before);
    const [owner] = outer.items;
    if (owner?.kind === "mod" || (owner?.kind === "trait" && before.text !== "Self")) {
      const items = inside(analysis, owner, segment.text).items.filter(({ kind }) => kinds.includes(kind));
      if (items.length > 0) return { items, isDoubtful: outer.isDoubtful };
      if (owner.kind === "mod")
        return primitiveNamed(analysis, before.text)
          ? associated(analysis, primitive(before.text), segment)
          : { items };
    }
    return associated(analysis, typeOfSegment(analysis, before), segment);
  },
  { items: [] },
);
