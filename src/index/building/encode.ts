import { lastSegment, parentPath } from "../../model/entry.ts";
import { fileOfItem, KINDS } from "../../model/kind.ts";
import { BASE_SCORE } from "../../model/ranking-weights.ts";
import { compareText } from "../../model/text.ts";
import { Flag, type IndexHeader, NONE, packColumns } from "../format/columns.ts";
import { groupBy, offsets, packTexts } from "../format/packing.ts";
import { rankingColumns } from "../ranking/columns.ts";
import { initialsOf, lettersOf, maskOf } from "../ranking/letters.ts";
import { countWrittenPaths, shortPath } from "../ranking/popularity.ts";
import { typeMasks } from "../ranking/type-masks.ts";
import { LINK_END, LINK_START, NAMEABLE, withoutLinks } from "../rows/links.ts";
import { isCommentKept, packComments } from "../words/comments.ts";
import type { IndexDraft, Row } from "./draft.ts";
import { homesOf, Linker } from "./linker.ts";

/** Gives each distinct string a number. */
class Interner {
  readonly values: string[] = [];
  private readonly numbers = new Map<string, number>();

  private last: string | undefined;
  private lastNumber = 0;

  number(value: string): number {
    // Neighbouring rows often have the same string, so check the last one before the map.
    if (value === this.last) return this.lastNumber;
    let number = this.numbers.get(value);
    if (number === undefined) {
      number = this.values.push(value) - 1;
      this.numbers.set(value, number);
    }
    this.last = value;
    this.lastNumber = number;
    return number;
  }
}

function words<T>(items: T[], value: (item: T, position: number) => number): Uint32Array {
  const column = new Uint32Array(items.length);
  items.forEach((item, position) => {
    column[position] = value(item, position);
  });
  return column;
}

const positionOf = (row: Row | undefined) => row?.position ?? NONE;

function concatenated(lists: number[][], starts: Uint32Array): Uint8Array {
  const bytes = new Uint8Array(starts.at(-1) ?? 0);
  for (const [at, list] of lists.entries()) bytes.set(list, starts[at]);
  return bytes;
}

function inListOrder(rows: Row[]): Row[] {
  const keyed = rows.map((row) => ({ row, kind: KINDS.indexOf(row.kind), path: row.path.toLowerCase() }));
  const byPath = (a: (typeof keyed)[number], b: typeof a) =>
    compareText(a.path, b.path) || compareText(a.row.path, b.row.path);
  // Chapters stay in reading order.
  keyed.sort((a, b) => a.kind - b.kind || (a.row.kind === "chapter" ? 0 : byPath(a, b)));
  return keyed.map(({ row }) => row);
}

/**
 * Picks the row to show for an item with pages at several paths: stable and not deprecated, outside a prelude, short,
 * and not renamed.
 */
function findCanonicalRows(rows: Row[], draft: IndexDraft): Map<Row, Row> {
  const cost = (row: Row) =>
    (row.flags & (Flag.deprecated | Flag.unstable) ? 100 : 0) +
    (row.path.includes("::prelude::") ? 50 : 0) +
    (NAMEABLE.includes(row.kind) && row.detail && !row.detail.includes(`::${lastSegment(row.path)}|`) ? 0.5 : 0) +
    row.path.split("::").length;
  const best = new Map<unknown, Row>();
  const items = rows.filter((row) => row.identity !== undefined);
  for (const row of items) {
    const other = best.get(row.identity);
    if (!other || cost(row) < cost(other)) best.set(row.identity, row);
  }
  const canonicalRows = new Map<Row, Row>();
  for (const row of items) if (best.get(row.identity) !== row) canonicalRows.set(row, best.get(row.identity) ?? row);
  for (const row of rows) {
    const owner = row.parent && canonicalRows.get(row.parent);
    const canonicalRow = owner && draft.find(row.kind, `${owner.path}::${lastSegment(row.path)}`);
    if (canonicalRow) canonicalRows.set(row, canonicalRow);
  }
  return canonicalRows;
}

/**
 * If the page's file name follows from the path, stores only its prefix, such as `struct`. A smaller index loads
 * faster.
 */
function shortPage({ page, path, parent }: Row): string {
  const word = parent ? undefined : /\/([a-z]+)\.[^/]*$/.exec(page)?.[1];
  return word && page === fileOfItem(path, word) ? word : page;
}

/** Encodes the index, followed by the doc comments of its rows. */
export function encodeIndex(
  draft: IndexDraft,
  header: Omit<IndexHeader, "listed" | "foreignGlobs" | "linked" | "homes" | "build">,
  build = Math.random().toString(36).slice(2),
): Uint8Array<ArrayBuffer> {
  const listed = inListOrder(draft.rows.filter((row) => !row.aliasOf));
  const rows = listed.concat(draft.rows.filter((row) => row.aliasOf));
  rows.forEach((row, position) => {
    row.position = position;
  });
  const ownNames = rows.map((row) => lastSegment(row.path));
  const nameOf = (row: Row) => ownNames[row.position] ?? lastSegment(row.path);

  const canonicalRows = findCanonicalRows(listed, draft);
  const linker = new Linker(draft, header.library, (row) => canonicalRows.get(row) ?? row);
  const stored = (text: string) =>
    text.includes(LINK_START) || text.includes(LINK_END) ? linker.stored(text) : { text, hasOtherNames: false };
  const impls = linker.impls();
  const isWorthReading = (row: Row) => !canonicalRows.has(row) && isCommentKept(row.path);
  const written = countWrittenPaths(draft.rows.filter((row) => row.comment !== "" && isWorthReading(row)));
  const mentions = new Float64Array(rows.length);
  for (const row of listed) {
    const canonicalRow = canonicalRows.get(row) ?? row;
    const asOwner = row.parent ? 0 : (written.get(nameOf(row)) ?? 0);
    const own =
      row.mentions +
      BASE_SCORE.writtenPath * (written.get(shortPath(row.path)) ?? 0) +
      BASE_SCORE.writtenOwner * asOwner;
    mentions[canonicalRow.position] = Math.max(mentions[canonicalRow.position] ?? 0, own);
  }
  const weightOf = (row: Row) =>
    Math.min(255, 20 * Math.log2(1 + (mentions[(canonicalRows.get(row) ?? row).position] ?? 0)));

  const scopes = new Interner();
  const scopeOf = (path: string) => (path.includes("::") ? scopes.number(parentPath(path)) : NONE);
  const scope = words(rows, (row) => scopeOf(row.path));
  const scopeParents: number[] = [];
  for (const path of scopes.values) scopeParents.push(scopeOf(path));

  // Sorted, so that a name is found by binary search.
  const names = new Interner();
  for (const name of [...new Set(ownNames.concat(scopes.values.map(lastSegment)))].sort()) names.number(name);
  const name = words(ownNames, (text) => names.number(text));
  const letters = names.values.map(lettersOf);
  const nameStart = offsets(letters.map((each) => each.length));
  const byName = groupBy(name, names.values.length);
  const parent = words(rows, (row) => positionOf(row.parent));
  const byParent = groupBy(parent, rows.length);
  const signatures = rows.map((row) => stored(row.signature));
  const details = rows.map((row) => stored(row.detail));
  const masks = rows.map(({ kind, parent: owner }, at) => {
    const [signature, detail] = [signatures[at], details[at]];
    if ((kind !== "fn" && kind !== "method") || !signature?.text || !detail) return undefined;
    const hasOtherNames = signature.hasOtherNames || detail.hasOtherNames;
    return typeMasks(
      withoutLinks(signature.text),
      withoutLinks(detail.text),
      owner ? nameOf(owner) : "",
      hasOtherNames,
    );
  });

  const text = new Interner();
  const strings = <T>(items: T[], value: (item: T) => string) => words(items, (item) => text.number(value(item)));
  const stringColumns = {
    nameText: strings(names.values, (value) => value),
    page: strings(rows, shortPage),
    anchor: strings(rows, (row) => row.anchor),
    summary: strings(rows, (row) => row.summary),
    signature: strings(signatures, (each) => each.text),
    detail: strings(details, (each) => each.text),
    features: strings(rows, (row) => row.features),
    shape: strings(rows, (row) => row.shape),
    note: strings(rows, (row) => row.note),
    implHeader: strings(impls, (impl) => stored(impl.header).text),
    implItems: strings(impls, (impl) => stored(impl.items).text),
  };
  const { text: textBytes, starts: textStart } = packTexts(text.values);

  const columns = {
    ...stringColumns,
    text: textBytes,
    textStart,
    nameLetters: concatenated(letters, nameStart),
    nameStart,
    nameMask: words(letters, maskOf),
    nameInitials: words(letters, initialsOf),
    nameRowStart: byName.starts,
    nameRows: byName.members,
    scopeParent: Uint32Array.from(scopeParents),
    scopeName: words(scopes.values, (path) => names.number(lastSegment(path))),
    name,
    scope,
    kind: new Uint8Array(words(rows, (row) => KINDS.indexOf(row.kind))),
    flags: new Uint8Array(words(rows, (row) => row.flags)),
    weight: new Uint8Array(words(rows, (row) => weightOf(row.aliasOf ?? row))),
    parent,
    aliasOf: words(rows, (row) => positionOf(row.aliasOf ?? row)),
    canonicalRow: words(rows, (row) => positionOf(canonicalRows.get(row.aliasOf ?? row) ?? row.aliasOf ?? row)),
    childStart: byParent.starts,
    children: byParent.members,
    implOwner: words(impls, (impl) => positionOf(impl.owner)),
  };
  const ranking = rankingColumns(columns, masks, (number) => text.values[number] ?? "", header.library);
  const packed = packColumns(
    {
      ...header,
      foreignGlobs: draft.foreignGlobs,
      linked: linker.foreign,
      homes: homesOf(draft, header.library),
      listed: listed.length,
      build,
    },
    { ...columns, ...ranking },
  );
  return packComments(
    packed,
    listed.map((row) => (isWorthReading(row) ? row.comment : "")),
  );
}
