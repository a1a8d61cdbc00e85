// What the names in a compiler's message mean at the place where it was reported.

import type { Analysis } from "../../../code/analysis.ts";
import { type Meaning, meaningOf, meaningOfQuoted, tokenAt } from "../../../code/meaning.ts";
import { primitiveNamed } from "../../../code/names/documented.ts";
import type { Syntax } from "../../../code/syntax.ts";
import type { RowRef } from "../../../index/doc-index.ts";
import { NAMEABLE } from "../../../index/rows/links.ts";
import type { QuotedName } from "../../../model/diagnostic.ts";
import { type Entry, lastSegment, parentPath, STD_CRATES } from "../../../model/entry.ts";
import { unlessCancelled } from "../../../model/errors.ts";
import type { Kind } from "../../../model/kind.ts";
import { findDefinition } from "../../../types/definitions.ts";
import { addressOf } from "../../catalog/entries.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { CodeReader } from "../cursor/code-reader.ts";
import { builtRowOf, definitionOf } from "../cursor/items.ts";
import { findAllIn } from "../paths/in-scope.ts";
import { membersOnPage } from "../paths/members.ts";
import { findNearby } from "../paths/paths.ts";
import type { CodeLocation } from "../resolution.ts";

export interface Position {
  file?: string;
  text: string;
  offset: number;
}

/** An item's page, or its definition if it is an item of the project with no page. */
export type Named = Pick<Entry, "url" | "kind"> | CodeLocation;

/** How far from the reported position to search the code for a function that the message names. */
const NEARBY_CHARACTERS = 600;
const FUNCTIONS: Kind[] = ["fn", "method", "macro"];
/** The words that precede a method's name in a message. */
const BEFORE_METHOD = /\b(method|function|named|provides|bound in|missing:?|implementation:) $/;

const isCapital = (name: string) => /^\p{Lu}/u.test(name);
const entryOf = ({ index, row }: RowRef) => index.entry(row);

function nearestToken(
  analysis: Analysis,
  root: Syntax,
  offset: number,
  word: string,
  distance: number,
): Syntax | undefined {
  const [nearest] = [...root.text.matchAll(new RegExp(`\\b${word}\\b`, "g"))]
    .map(({ index }) => index)
    .filter((at) => Math.abs(at - offset) < distance)
    .sort((a, b) => Math.abs(a - offset) - Math.abs(b - offset));
  return nearest === undefined ? undefined : tokenAt(analysis, root, nearest);
}

function among(meaning: Meaning, kinds: readonly Kind[]): Meaning {
  return meaning.type === "items"
    ? { ...meaning, items: meaning.items.filter(({ kind }) => kinds.includes(kind)) }
    : meaning;
}

function meaningInScope(analysis: Analysis, root: Syntax, offset: number, { path, lead = "" }: QuotedName): Meaning {
  const isWord = !path.includes("::");
  // A lower-case word is a variable, unless it is a primitive type or the nearby code calls it.
  if (isWord && !isCapital(path)) {
    if (/^([iuf](\d+|size)|bool|char|str)$/.test(path))
      return { type: "items", items: [primitiveNamed(analysis, path) ?? []].flat(), isCertain: true };
    const token = nearestToken(analysis, root, offset, path, NEARBY_CHARACTERS);
    return token
      ? among(meaningOf(analysis, token), /(method|named) $/.test(lead) ? ["method"] : FUNCTIONS)
      : { type: "unknown" };
  }
  // The compiler omits `crate::` from the project's own paths, and omits the whole path of a unique name.
  const [meaning] = [path, `crate::${path}`]
    .map((each) => meaningOfQuoted(analysis, root, offset, each))
    .filter(({ type }) => type !== "unknown");
  const token = !meaning && isWord && nearestToken(analysis, root, offset, path, Infinity);
  return meaning ?? (token ? among(meaningOf(analysis, token), NAMEABLE) : { type: "unknown" });
}

function onlyOne(entries: Entry[] | undefined): Entry | undefined {
  return new Set(entries?.map(({ url }) => url)).size === 1 ? entries?.[0] : undefined;
}

async function memberOf(context: Context, owner: Named | undefined, name: string): Promise<Entry[]> {
  return owner && "url" in owner ? membersOnPage(context, addressOf(context, owner.url), { segments: [name] }) : [];
}

/**
 * Resolves a name that the file does not import. The compiler shortens a path only to a name that no other crate has.
 * Otherwise it prints the whole path, which may include private modules.
 */
async function outOfScope(context: Context, path: string): Promise<Entry | undefined> {
  const segments = path.split("::");
  if (isCapital(segments.at(-2) ?? ""))
    return onlyOne(await memberOf(context, await outOfScope(context, parentPath(path)), lastSegment(path)));
  if (segments.length === 1)
    return isCapital(path) ? onlyOne(await findNearby(context, { segments, kinds: NAMEABLE })) : undefined;
  const [crate = ""] = segments;
  if (!STD_CRATES.includes(crate) && !(await context.projectIfSound())?.find(crate)) return undefined;
  const scope = await loadSource(context, crate);
  const defined = scope[0] && findDefinition(scope[0].index, path, [...NAMEABLE, "fn"]);
  return onlyOne(await findAllIn(context, scope, { segments })) ?? (defined && entryOf(defined));
}

/** Resolves each name that certainly means one item. The result is keyed by the name's path. */
export async function resolveNames(
  context: Context,
  { file, text, offset }: Position,
  names: QuotedName[],
): Promise<Map<string, Named>> {
  const distinct = names.filter(({ path }, at) => names.findIndex((other) => other.path === path) === at);
  const paths = distinct.map(({ path }) => path);
  const reader = new CodeReader(context);
  const { analysis, meanings } = await reader.analyse({ file, text, thoroughness: "strict" }, (analysis, root) => ({
    analysis,
    meanings: distinct.map((name) => meaningInScope(analysis, root, offset, name)),
  }));
  const resolve = async (path: string, meaning: Meaning | undefined): Promise<Named | undefined> => {
    const item = meaning?.type === "items" && meaning.isCertain ? meaning.items[0] : undefined;
    if (!item) return meaning?.type === "local" ? undefined : outOfScope(context, path);
    const row = item.docs ?? (await builtRowOf(context, reader, analysis, item));
    return row ? entryOf(row) : definitionOf(analysis, item);
  };
  const resolved = await Promise.all(paths.map((path, at) => resolve(path, meanings[at]).catch(unlessCancelled)));
  const found = new Map(paths.flatMap((path, at) => (resolved[at] ? [[path, resolved[at]] as const] : [])));

  // Resolve a short name by a full path in the same message, such as `Write` by a suggested `use std::io::Write`.
  for (const path of paths.filter((each) => !found.has(each))) {
    const [whole, other] = [...found].filter(([each]) => each.endsWith(`::${path}`));
    if (whole && !other) found.set(path, whole[1]);
  }

  // Look for a method on the types that the message names: "the method `len` exists for struct `Vec`". After "no method
  // named", the types lack it, so try only the traits.
  const owners = [...found.values()].filter((each) => "kind" in each && NAMEABLE.includes(each.kind));
  for (const { path, lead = "" } of names) {
    if (found.has(path) || !BEFORE_METHOD.test(lead) || path.includes("::")) continue;
    const possible = owners.filter((owner) => !lead.endsWith("named ") || ("kind" in owner && owner.kind === "trait"));
    const members = await Promise.all(possible.map((owner) => memberOf(context, owner, path).catch(unlessCancelled)));
    const member = onlyOne(members.flatMap((entries) => entries ?? []));
    if (member) found.set(path, member);
  }
  return found;
}
