// Finds the docs of an attribute's key: by a doc alias, or in the macro's page, its crate's root or its modules.

import type { DocIndex, RowRef } from "../../../index/doc-index.ts";
import { Flag } from "../../../index/format/columns.ts";
import type { Address } from "../../../model/address.ts";
import { unlessCancelled } from "../../../model/errors.ts";
import { MACRO_KINDS } from "../../../model/kind.ts";
import { addressOfRow } from "../../catalog/entries.ts";
import { readAddress } from "../../catalog/sites/reading.ts";
import type { Context } from "../../context.ts";

/** Reading each module's page may cost a request. */
const MOST_MODULES = 6;

export interface Key {
  attribute: string;
  key?: string;
}

function rootOf(index: DocIndex): RowRef[] {
  return index
    .rowsNamed(index.header.library)
    .filter((row) => index.segments(row).length === 1)
    .map((row) => ({ index, row }));
}

/** The items with a doc alias for the attribute or key. A bare-word alias counts only on a module or a macro. */
function aliased(index: DocIndex, { attribute, key }: Key): RowRef[] {
  const spellings = key ? [`#[${attribute}(${key})]`, `${attribute}(${key})`, key] : [`#[${attribute}]`, attribute];
  return spellings.flatMap((spelling) =>
    index.everyRowNamed(spelling).flatMap((alias) => {
      const row = index.aliasOf(alias);
      const isMeant = spelling !== (key ?? attribute) || ["mod", ...MACRO_KINDS].includes(index.kind(row));
      return index.hasFlag(alias, Flag.alias) && isMeant ? [{ index, row }] : [];
    }),
  );
}

async function modulesMentioning(context: Context, index: DocIndex, word: string): Promise<RowRef[]> {
  const words = await context.library.words.get(index).catch(unlessCancelled);
  const depthOf = (row: number) => index.segments(row).length;
  return (words?.rowsMentioning(word) ?? [])
    .filter((row) => index.kind(row) === "mod" && depthOf(row) > 1)
    .sort((a, b) => depthOf(a) - depthOf(b))
    .slice(0, MOST_MODULES)
    .map((row) => ({ index, row }));
}

/** `macros` read the attribute, and `facades` are the other crates that they are imported from. */
export async function findKey(
  context: Context,
  macros: RowRef[],
  facades: DocIndex[],
  wanted: Key,
  takesExamples = true,
): Promise<Address | undefined> {
  const { findKeyMention, STRENGTH } = await import("../../../index/html/key-mentions.ts");
  const indexes = [...new Set([...facades, ...macros.map(({ index }) => index)])];
  const strongestIn = async (pages: RowRef[]) => {
    const reading = pages.map(async (page) => {
      const address = addressOfRow(context, page);
      const { html = "" } = (await readAddress(context, address).catch(unlessCancelled)) ?? {};
      const mention = findKeyMention(html, wanted.attribute, wanted.key);
      const counts = mention && (takesExamples || mention.strength >= STRENGTH.inProse);
      return counts ? [{ address: { ...address, fragment: mention.fragment }, strength: mention.strength }] : [];
    });
    return (await Promise.all(reading)).flat().sort((a, b) => b.strength - a.strength)[0];
  };
  const [alias] = indexes.flatMap((index) => aliased(index, wanted));
  if (alias) return (await strongestIn([alias]))?.address ?? addressOfRow(context, alias);
  const own = await strongestIn(macros);
  // Any mention on an attribute macro's own page is about its key. Elsewhere the word may mean something else.
  const isAlone = macros.every(({ index, row }) => index.kind(row) === "attr");
  if (own && (isAlone || own.strength >= STRENGTH.inProse)) return own.address;
  const modules = await Promise.all(
    indexes.map((index) => modulesMentioning(context, index, wanted.key ?? wanted.attribute)),
  );
  const around = await strongestIn([...indexes.flatMap(rootOf), ...modules.flat()]);
  const least = isAlone ? STRENGTH.leading : (own?.strength ?? 0) + 1;
  return around && around.strength >= least ? around.address : own?.address;
}
