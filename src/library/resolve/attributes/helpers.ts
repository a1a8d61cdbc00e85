// The docs of a derive's helper attribute, and of the keys of any crate's attribute.

import type { AttributeUse } from "../../../code/attribute-meaning.ts";
import type { DocIndex, RowRef } from "../../../index/doc-index.ts";
import { Flag } from "../../../index/format/columns.ts";
import { helpersOf } from "../../../index/rows/derive-helpers.ts";
import type { Address } from "../../../model/address.ts";
import {
  type AttributePlace,
  CLAP,
  keyOfForm,
  SERDE,
  SERDE_SECTION,
  serdeAnchor,
} from "../../../model/derive-attributes.ts";
import { lastSegment } from "../../../model/entry.ts";
import { DocsError, unlessCancelled } from "../../../model/errors.ts";
import { addressOf, addressOfRow } from "../../catalog/entries.ts";
import { readAddress } from "../../catalog/sites/reading.ts";
import type { Context } from "../../context.ts";
import { findAllIn } from "../paths/in-scope.ts";
import { rowOfDerive } from "./hidden-derives.ts";
import { findKey, type Key } from "./keys.ts";

/** Without `place`, the key may be for a container, a variant or a field. */
type PlacedKey = Key & { place?: AttributePlace };

/**
 * Whether a derive declares a helper attribute. The index may know a re-exported derive only by name; then read its
 * page.
 */
export async function readsHelper(context: Context, derive: RowRef, helper: string): Promise<boolean> {
  const { index, row } = derive;
  if (index.isStd || index.hasSignature(row) || index.hasFlag(row, Flag.foreign))
    return helpersOf(index, row).includes(helper);
  const { html = "" } = (await readAddress(context, addressOfRow(context, derive)).catch(unlessCancelled)) ?? {};
  return /<pre class="rust (?:item-decl|derive)">.*?<\/pre>/s.exec(html)?.[0].includes(`#[${helper}]`) === true;
}

function inSerde(context: Context, derives: RowRef[], { key, place }: PlacedKey): Address | undefined {
  const places: AttributePlace[] = place ? [place] : ["field", "container", "variant"];
  const [found] = places.flatMap((each) =>
    SERDE.attributes[each].flatMap((attribute) =>
      keyOfForm(attribute) === key ? [{ ...attribute, place: each }] : [],
    ),
  );
  const derive = derives.find(({ index, row }) => index.name(row) === found?.only) ?? derives[0];
  if (key && !found) context.notice(`no attribute ${key} of serde's is known${place ? ` for a ${place}` : ""}`);
  return (
    derive && {
      ...addressOfRow(context, derive),
      fragment: found && key ? serdeAnchor(found.place, key) : SERDE_SECTION,
    }
  );
}

async function inClap(
  context: Context,
  clap: DocIndex,
  derives: RowRef[],
  wanted: PlacedKey,
): Promise<Address | undefined> {
  const { attribute, key, place } = wanted;
  const helper = CLAP.helpers.get(attribute);
  const builder = (place === "field" && helper?.fieldBuilder) || helper?.builder;
  const itemAt = async (path: string) => {
    const [entry] = await findAllIn(context, [{ index: clap }], {
      segments: [clap.header.library, ...path.split("::")],
    });
    return entry && addressOf(context, entry.url);
  };
  if (!builder) return undefined;
  const nearest = CLAP.ownKeys.get(key ?? "");
  const method = key && !nearest ? await itemAt(`${builder}::${key}`) : undefined;
  const documented = method ?? (await findKey(context, derives, [clap], wanted, false));
  if (!documented && key && !nearest) context.notice(`the docs at hand do not mention ${key}; showing ${builder}`);
  return documented ?? itemAt(nearest ?? builder);
}

/** `macros` are the derives that read the attribute, or the attribute's own macro. */
export async function findHelperDocs(
  context: Context,
  macros: RowRef[],
  facades: DocIndex[],
  wanted: PlacedKey,
): Promise<Address | undefined> {
  const clap = [...facades, ...macros.map(({ index }) => index)].find(({ header }) => header.library === CLAP.crate);
  const known = clap && (await inClap(context, clap, macros, wanted));
  const [first] = macros;
  if (known || !first) return known;
  if (wanted.attribute === "serde" && SERDE.crates.includes(first.index.header.library))
    return inSerde(context, macros, wanted);
  const found =
    first.index.isStd || !/^\w+$/.test(wanted.attribute) ? undefined : await findKey(context, macros, facades, wanted);
  if (!found && wanted.key) context.notice(`the docs of ${first.index.name(first.row)} do not mention ${wanted.key}`);
  return found ?? addressOfRow(context, first);
}

/** Undefined if no known macro reads the attribute. */
export async function findAttributeDocs(
  context: Context,
  { name, key, place, macro, derives }: AttributeUse,
): Promise<Address | undefined> {
  const wanted = { attribute: macro ? macro.index.name(macro.row) : lastSegment(name), key, place };
  if (macro) return findHelperDocs(context, [macro], [], wanted);
  const read = await Promise.all(
    derives.map(async (derive) => {
      const row = await rowOfDerive(context, derive);
      // The built-in `Default` derive does not declare its `#[default]` helper.
      const isDefault = name === "default" && row?.index.isStd && derive.name === "Default";
      return { ...derive, row, reads: row && (isDefault || (await readsHelper(context, row, name))) };
    }),
  );
  const readers = read.filter(({ reads }) => reads);
  const facades = (readers.length > 0 ? readers : read.filter(({ row }) => !row)).flatMap(
    ({ facade }) => facade?.index ?? [],
  );
  return findHelperDocs(
    context,
    readers.flatMap(({ row }) => row ?? []),
    facades,
    wanted,
  );
}

/** The error for an unresolved attribute. It says that nothing defines it only if every derive on the item was read. */
export async function unknownAttribute(context: Context, { name, derives }: AttributeUse): Promise<DocsError> {
  const rows = await Promise.all(derives.map((derive) => rowOfDerive(context, derive)));
  const unread = derives.find((_, at) => !rows[at]);
  const cause = unread
    ? `#[{subject}] may belong to the derive ${unread.name}, whose docs are not at hand`
    : "nothing in scope here defines the attribute #[{subject}]";
  return new DocsError("missing", { subject: name, cause });
}
