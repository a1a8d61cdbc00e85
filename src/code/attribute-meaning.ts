// What a name within `#[…]` means.

import type { RowRef } from "../index/doc-index.ts";
import type { AttributePlace } from "../model/derive-attributes.ts";
import type { Item } from "../types/item.ts";
import type { Analysis } from "./analysis.ts";
import { isTokenGroup } from "./macro-arguments.ts";
import { derivesOf, isFollowedBy, listAround, pathEndingAt } from "./names/attributes.ts";
import { declarationsIn } from "./names/declarations.ts";
import { type Found, followImport, IMPORTABLE, lookUp, scopesAround } from "./names/scopes.ts";
import { enclosing, type Syntax } from "./syntax.ts";
import { segmentsOf } from "./use-tree.ts";

export interface Derive {
  name: string;
  /** Absent if no docs list the derive at its import path, as when it is re-exported with `#[doc(hidden)]`. */
  item?: Item;
  /** If `item` is absent: the trait that the same `use` imports, or else the module that the derive comes from. */
  facade?: RowRef;
}

/**
 * An attribute's key, or an attribute that is not a macro. These are found by searching docs, not by name resolution.
 */
export interface AttributeUse {
  /** The attribute's path as written. */
  name: string;
  key?: string;
  place: AttributePlace;
  /** Set if the attribute is an attribute macro. */
  macro?: RowRef;
  /** The derives of the item that the attribute is on or in. */
  derives: Derive[];
}

export type AttributeMeaning =
  | ({ type: "attribute" } & AttributeUse)
  | { type: "derive"; derive: Derive }
  | { type: "lint" | "feature"; name: string }
  | { type: "found"; found: Found };

function foundAt(
  analysis: Analysis,
  token: Syntax,
  kinds: Parameters<typeof lookUp>[2],
  path = pathEndingAt(token),
): Found {
  const found = path.length > 1 ? followImport(analysis, path) : lookUp(analysis, token, kinds);
  return { ...found, items: found.items.filter(({ kind }) => kinds.includes(kind)) };
}

function deriveAt(analysis: Analysis, token: Syntax): Derive {
  const [item] = foundAt(analysis, token, ["derive"]).items;
  if (item) return { name: token.text, item };
  const [leaf] = scopesAround(token).flatMap((scope) => declarationsIn(analysis, scope).imports.get(token.text) ?? []);
  const written = pathEndingAt(token);
  const path = written.length > 1 ? written : (leaf?.segments ?? []);
  const [trait] = foundAt(analysis, token, ["trait"]).items;
  const docs = (trait ?? (path.length > 1 ? followImport(analysis, path.slice(0, -1)).items[0] : undefined))?.docs;
  return { name: path.at(-1)?.text ?? token.text, facade: docs?.index.isStd ? undefined : docs };
}

/** The tokens of the comma-separated entry that contains `token`. */
function entryAround(token: Syntax): Syntax[] {
  const tokens = token.parent?.children.slice(1) ?? [];
  const at = tokens.indexOf(token);
  const end = tokens.findIndex(({ kind }, each) => each > at && kind === ",");
  return tokens.slice(
    tokens.findLastIndex(({ kind }, each) => each < at && kind === ",") + 1,
    end < 0 ? undefined : end,
  );
}

/** An attribute, split into its path and the tokens after it. */
interface Written {
  path: Syntax[];
  rest: Syntax[];
}

/** The attribute that contains `node`. In `cfg_attr(cond, attr)`, `attr` is its own attribute, but `cond` is not. */
function writtenAround(attribute: Syntax, node: Syntax): Written {
  for (let token = node; token.parent && token !== attribute; token = token.parent) {
    const entry = listAround(token) === "cfg_attr" ? entryAround(token) : [];
    if (entry.length === 0 || entry[0] === token.parent.children[1]) continue;
    const end = entry.findIndex((each) => each.kind === "=" || isTokenGroup(each));
    const path = entry.slice(0, end < 0 ? undefined : end).filter(({ kind }) => kind !== "::" && kind !== ")");
    return { path, rest: end < 0 ? [] : entry.slice(end) };
  }
  const [path, ...rest] = attribute.children;
  return { path: path ? segmentsOf(path) : [], rest };
}

/** Resolves a word after `=` or nested in a key as Rust: `doc = include_str!(…)`, `value_parser(Mode::parse)`. */
function asExpression(analysis: Analysis, node: Syntax, isValue: boolean): Found | undefined {
  if (isFollowedBy(node, "!")) return foundAt(analysis, node, ["macro"]);
  const isPath = isFollowedBy(node, "::") || pathEndingAt(node).length > 1 || /^\p{Lu}/u.test(node.text);
  const found = isValue || isPath ? foundAt(analysis, node, IMPORTABLE) : undefined;
  return found?.items.length ? found : undefined;
}

function placeOf(attribute: Syntax): AttributePlace {
  const list = enclosing(attribute, "EnumVariantList", "FieldDeclarationList", "OrderedFieldDeclarationList");
  return !list ? "container" : list.kind === "EnumVariantList" ? "variant" : "field";
}

export function inAttribute(analysis: Analysis, attribute: Syntax, node: Syntax): AttributeMeaning {
  const list = listAround(node);
  if (list === "derive") {
    if (isFollowedBy(node, "::")) return { type: "found", found: followImport(analysis, pathEndingAt(node)) };
    const derive = deriveAt(analysis, node);
    return derive.facade
      ? { type: "derive", derive }
      : { type: "found", found: { items: derive.item ? [derive.item] : [] } };
  }
  if (/^(allow|warn|deny|forbid|expect)$/.test(list)) {
    const siblings = node.parent?.children ?? [];
    const rest = isFollowedBy(node, "::") ? [siblings[siblings.indexOf(node) + 2]?.text] : [];
    return { type: "lint", name: [...pathEndingAt(node).map(({ text }) => text), ...rest].join("::") };
  }
  if (list === "feature") return { type: "feature", name: node.text };

  const { path, rest } = writtenAround(attribute, node);
  let inList = node;
  while (inList.parent && inList.parent !== rest[0]) inList = inList.parent;
  const [key] = inList.parent ? entryAround(inList) : [];
  if (!path.includes(node) && node !== key) {
    const isValue = rest[0]?.kind === "=" || entryAround(node).some(({ kind, to }) => kind === "=" && to <= node.from);
    const found = asExpression(analysis, node, isValue);
    if (found) return { type: "found", found };
  }
  const last = path.includes(node) ? node : path.at(-1);
  const upTo = last ? path.slice(0, path.indexOf(last) + 1) : [];
  const found = last && foundAt(analysis, last, last === path.at(-1) ? ["attr"] : ["mod"], upTo);
  const macro = found?.items[0]?.docs;
  if (found?.items.length && !(key && macro && !macro.index.isStd)) return { type: "found", found };
  const item = enclosing(attribute, "AttributeItem")?.children.at(-1);
  return {
    type: "attribute",
    name: path.map(({ text }) => text).join("::") || node.text,
    key: key && /^\w+$/.test(key.text) ? key.text : undefined,
    place: placeOf(attribute),
    macro,
    derives: item ? derivesOf(analysis, item).map((token) => deriveAt(analysis, token)) : [],
  };
}
