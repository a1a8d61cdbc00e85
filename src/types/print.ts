// Prints types. Names stay separate from the other text, so that `disambiguated` can qualify those that clash.

import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import { LINK, splitLink } from "../index/rows/links.ts";
import { NAME_LETTER, typeName } from "../index/rows/names.ts";
import { addTo } from "../model/maps.ts";
import { distinctSpellings } from "../model/namesakes.ts";
import { constantText } from "./constants.ts";
import { Definitions, seriesOf } from "./definitions.ts";
import { isInPrelude, shortestPath } from "./import-path.ts";
import { type Item, linkedItem, originOf } from "./item.ts";
import { type Bounds, callOf, isStd, type Named, type Predicate, type Type } from "./type.ts";

export type Printed = (string | { name: string; item: Item })[];

const LINKED_NAME = new RegExp(`(${LINK}(?:r#)?${NAME_LETTER}+)`);

/** Splits a text with links into its names and the rest. Pass no index if the text was read directly from a page. */
export function printedText(index: DocIndex | undefined, text: string): Printed {
  return text.split(LINKED_NAME).map((part) => {
    const [key, name] = splitLink(part);
    return key === undefined ? name : { name, item: linkedItem(index, key) };
  });
}

export function joined(parts: Printed[], separator: string): Printed {
  return parts.flatMap((part, at) => (at > 0 ? [separator, ...part] : part));
}

const listed = (types: Type[]) => joined(types.map(printed), ", ");

function printedBounds({ traits, lifetimes = [], isRelaxed, captures }: Bounds): Printed {
  const others = [...lifetimes, ...(isRelaxed ? ["?Sized"] : []), ...(captures ? [`use<${captures.join(", ")}>`] : [])];
  return joined([...traits.map(printed), ...others.map((each) => [each])], " + ");
}

export function printedPredicate(predicate: Predicate): Printed {
  return [...printed(predicate.type), ": ", ...printedBounds(predicate)];
}

function printedPrimitive({ name, args }: Named): Printed {
  const [first = [], second = []] = args.map(printed);
  if (name === "slice") return ["[", ...first, "]"];
  if (name === "array") return ["[", ...first, "; ", ...second, "]"];
  if (name === "pointer") return ["*", ...second, " ", ...first];
  if (name === "tuple" || name === "unit") return ["(", ...listed(args), args.length === 1 ? ",)" : ")"];
  return [name === "never" ? "!" : name];
}

function printedNamed(type: Named): Printed {
  const { item, args, lifetimes = [], bindings = [] } = type;
  const call = callOf(type);
  if (item?.kind === "primitive" && !call) return printedPrimitive({ ...type, name: item.name });
  const name = item && item.kind !== "primitive" ? { name: typeName(type.name), item } : type.name;
  if (call) {
    const qualifiers = args[1]?.form === "constant" && args[1].value ? `${args[1].value} ` : "";
    const output = isStd(call.output, "unit") ? [] : [" -> ", ...printed(call.output)];
    return [qualifiers, name, "(", ...listed(call.inputs), ")", ...output];
  }
  const associated = [...bindings].map(([each, bound]) => [`${each} = `, ...printed(bound)]);
  const all = [...lifetimes.map((each) => [each]), ...args.map(printed), ...associated];
  return all.length > 0 ? [name, "<", ...joined(all, ", "), ">"] : [name];
}

export function printed(type: Type): Printed {
  switch (type.form) {
    case "named":
      return printedNamed(type);
    case "reference": {
      const { inner, lifetime, isMutable } = type;
      const isSum = inner.form === "traits" && inner.traits.length + (inner.lifetimes?.length ?? 0) > 1;
      const start = `&${lifetime ? `${lifetime} ` : ""}${isMutable ? "mut " : ""}`;
      return isSum ? [`${start}(`, ...printed(inner), ")"] : [start, ...printed(inner)];
    }
    case "traits":
      return [`${type.keyword} `, ...printedBounds(type)];
    case "projection": {
      const { base, trait, name } = type;
      const isPlain = !trait || (base.form === "parameter" && trait.args.length === 0);
      const owner = isPlain
        ? printed(base)
        : ["<", ...printed(base), " as ", ...printed({ ...trait, bindings: undefined }), ">"];
      return [...owner, `::${name}`];
    }
    case "constant":
      return [constantText(type.value)];
    case "parameter":
      return [type.name];
    default:
      return [type.text ?? "_"];
  }
}

export function plainText(text: Printed): string {
  return text.map((part) => (typeof part === "string" ? part : part.name)).join("");
}

function spellingsApart(items: Item[]): string[] {
  const namesakes = items.map((item) => ({
    path: item.docs ? shortestPath(item.docs).join("::") : (item.link?.origin.path ?? item.name),
    isDefinition: !item.docs,
  }));
  const spellings = distinctSpellings(namesakes);
  return items.map((item, at) => {
    // Readers take a bare `Result` to be the prelude's, so prelude types stay unqualified.
    if (item.docs && isInPrelude(item.docs)) return item.name;
    const spelling = spellings[at] ?? item.name;
    const series =
      spellings.indexOf(spelling) !== spellings.lastIndexOf(spelling) && seriesOf(originOf(item) ?? { release: "" });
    return series ? spelling.replace("::", `@${series}::`) : spelling;
  });
}

/**
 * Prints texts that are shown together. Different types with the same name get just enough of their paths to differ.
 */
export function disambiguated(definitions: Pick<Definitions, "located" | "same">, texts: Printed[]): string[] {
  const byName = new Map<string, Item[]>();
  const firstOf = new Map<Item, Item>();
  for (const part of texts.flat()) {
    if (typeof part === "string" || firstOf.has(part.item)) continue;
    const namesake = byName.get(part.name)?.find((other) => definitions.same(other, part.item) !== "no");
    firstOf.set(part.item, namesake ?? part.item);
    if (!namesake) addTo(byName, part.name, part.item);
  }
  const spelt = new Map<Item | undefined, string | undefined>();
  for (const items of byName.values()) {
    const spellings = items.length > 1 ? spellingsApart(items.map((item) => definitions.located(item))) : [];
    for (const [at, item] of items.entries()) spelt.set(item, spellings[at]);
  }
  return texts.map((text) =>
    text.map((part) => (typeof part === "string" ? part : (spelt.get(firstOf.get(part.item)) ?? part.name))).join(""),
  );
}

/** The signatures of rows that are shown together, with clashing type names qualified. */
export function signaturesOf(rows: RowRef[]): (string | undefined)[] {
  const texts = rows.map(({ index, row }) =>
    printedText(index, index.linkedSignature(index.hasFlag(row, Flag.overload) ? row : index.aliasOf(row))),
  );
  return disambiguated(new Definitions(new Set(rows.map(({ index }) => index))), texts).map(
    (text) => text || undefined,
  );
}
