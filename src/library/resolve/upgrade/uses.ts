// The lines of a project that each change touches. Names are resolved as for the cursor.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Mention, mentionsIn } from "../../../code/usage/mentions.ts";
import type { Api } from "../../../compare/api.ts";
import type { Change } from "../../../compare/change.ts";
import type { Pairing } from "../../../compare/pairing.ts";
import type { Declaration, Project } from "../../../io/cargo/project.ts";
import { crateKey } from "../../../model/entry.ts";
import { DocsError } from "../../../model/errors.ts";
import { addTo } from "../../../model/maps.ts";
import { compareText } from "../../../model/text.ts";
import type { Item } from "../../../types/item.ts";
import { indexOfRelease } from "../../catalog/diff-releases.ts";
import { resolveRelease } from "../../catalog/releases.ts";
import type { Context } from "../../context.ts";
import { CodeReader } from "../cursor/code-reader.ts";
import { rustFilesOf } from "./package-files.ts";

export interface Use {
  file: string;
  /** Both count from 1, the column in bytes. */
  line: number;
  column: number;
  /** It may be another item of the same name, or be unharmed by the change. */
  likely?: true;
}

const WORD = /[\p{XID_Continue}]+/gu;

const textOf = (file: string) => readFile(file, "utf8").catch(() => "");

/** Gives the place of each offset of a text. They must be asked for in order. */
function placesIn(file: string, text: string): (offset: number) => Use {
  let [line, start] = [1, 0];
  return (offset) => {
    for (let end = text.indexOf("\n", start); end >= 0 && end < offset; end = text.indexOf("\n", start))
      [line, start] = [line + 1, end + 1];
    return { file, line, column: Buffer.byteLength(text.slice(start, offset)) + 1 };
  };
}

function namesOf({ index }: Api, changes: Change[]): Set<string> {
  const within = (row: number): number[] => [row, ...[...index.children(row)].flatMap(within)];
  const rows = changes.flatMap(({ reaches = [] }) => reaches.flatMap(({ row }) => within(row)));
  const paths = changes.flatMap(({ reaches, oldRow }) => (reaches && oldRow !== undefined ? [oldRow] : []));
  return new Set([...rows, ...paths].map((row) => index.name(row)));
}

class UseFinder {
  readonly found = new Map<Change, Use[]>();
  private readonly byRow = new Map<number, Change[]>();

  /** `versions` are those of the project whose items count. */
  constructor(
    private readonly old: Api,
    changes: Change[],
    private readonly versions: Set<string>,
  ) {
    for (const change of changes)
      if (change.lostTrait && change.oldRow !== undefined) change.reaches = [{ row: change.oldRow, harms: [] }];
    for (const change of changes) for (const { row } of change.reaches ?? []) addTo(this.byRow, row, change);
  }

  add(change: Change, use: Use): void {
    const last = this.found.get(change)?.at(-1);
    if (last?.file !== use.file || last.line !== use.line) addTo(this.found, change, use);
    else if (!use.likely) delete last.likely;
  }

  /** The project may be at another version than the comparison starts from, so rows are matched by path. */
  private rowOf({ docs, name, kind }: Item): number | undefined {
    const { index } = this.old;
    if (docs?.index.header.crate !== index.header.crate || !this.versions.has(docs.index.header.version))
      return undefined;
    if (docs.index.header.build === index.header.build) return docs.row;
    const path = docs.index.path(docs.row);
    const row = index.rowsNamed(name).find((each) => index.kind(each) === kind && this.old.path(each) === path);
    return row === undefined ? undefined : index.twin(row);
  }

  note({ item, isCertain, isImport, roles, through }: Mention, place: Use): void {
    const own = this.rowOf(item);
    if (own === undefined) return;
    const { index } = this.old;
    const overloads = [...index.children(index.parent(own) ?? own)].filter(
      (row) => index.target(row) === index.target(own),
    );
    const owners: number[] = [];
    for (let row = index.parent(own); row !== undefined; row = index.parent(row)) owners.push(row);
    for (const row of new Set([own, ...overloads, ...owners])) {
      for (const change of this.byRow.get(row) ?? []) {
        const reach = change.reaches?.find((each) => each.row === row);
        const wanted =
          reach?.harms.flatMap(({ role }) => (/^(implements|matches|builds|erases)$/.test(role ?? "") && role) || []) ??
          [];
        const isLoose = change.kind === "impl" || wanted.includes("matches") || change.note === "now required";
        if (
          !reach ||
          (owners.includes(row) &&
            (change.change !== "removed" || change.kind === "impl") &&
            !wanted.includes("matches"))
        )
          continue;
        if (isLoose && isImport) continue;
        if (wanted.length > 0 && !roles.some((role) => wanted.includes(role))) continue;
        if (reach.through !== undefined && !through.some((module) => this.rowOf(module) === reach.through)) continue;
        const isSure = isCertain && !isLoose && (row === own || owners.includes(row));
        this.add(change, isSure ? { ...place } : { ...place, likely: true });
      }
    }
  }
}

/** The line of a manifest that asks for a feature of a dependency. */
async function featureUse(
  project: Project,
  { member, declared }: Declaration,
  feature: string,
): Promise<Use | undefined> {
  for (const folder of declared.isInherited ? [member.folder, project.root] : [member.folder]) {
    const file = join(folder, "Cargo.toml");
    const text = (await textOf(file)).replace(/#.*/g, (comment) => " ".repeat(comment.length));
    const start = text.search(
      new RegExp(`(^\\s*|dependencies\\.)"?${declared.key.replace(/[^\w-]/g, "")}"?\\s*[=.\\]]`, "m"),
    );
    const asked = declared.features.includes(feature) && start >= 0 ? text.indexOf(`"${feature}"`, start) : -1;
    const forwarded = ["/", "?/"].map((mark) => text.indexOf(`"${declared.key}${mark}${feature}"`));
    const at = [asked, ...forwarded].find((each) => each >= 0);
    if (at !== undefined) return placesIn(file, text)(at);
  }
  return undefined;
}

/** Nothing means that the project does not have the crate. Files are read as they are saved. */
export async function findUses(
  context: Context,
  { old }: Pairing,
  changes: Change[],
): Promise<Map<Change, Use[]> | undefined> {
  const project = await context.project();
  const { crate: name, version } = old.index.header;
  const crates = project?.crates.filter((crate) => !crate.isLocal && crateKey(crate.name) === crateKey(name)) ?? [];
  if (!project || crates.length === 0) return undefined;
  const meant = crates.some((crate) => crate.version === version)
    ? crates.filter((crate) => crate.version === version)
    : crates;
  const releases = await Promise.all(meant.map((crate) => resolveRelease(context, name, crate.version)));
  const indexes = await Promise.all(releases.map((release) => indexOfRelease(context, release)));
  const finder = new UseFinder(old, changes, new Set(releases.map((release) => release.version)));

  const declarations = project.declarations.filter(({ crate }) =>
    meant.some((each) => each.name === crate.name && each.version === crate.version),
  );
  for (const change of changes.filter(({ kind, isBreaking }) => kind === "feature" && isBreaking)) {
    for (const declaration of declarations) {
      const use = await featureUse(project, declaration, change.path.slice(name.length + 1));
      if (use) finder.add(change, change.change === "removed" ? use : { ...use, likely: true });
    }
  }

  const names = namesOf(old, changes);
  const texts = new Map<string, string>();
  for (const file of project.members.flatMap(({ folder }) => rustFilesOf(folder)).sort(compareText))
    texts.set(file, await textOf(file));
  for (const text of texts.values())
    for (const [, from = "", to = ""] of text.matchAll(/\b(\w+)\s+as\s+(\w+)/g)) if (names.has(from)) names.add(to);
  const reader = new CodeReader(context);
  for (const [file, text] of texts) {
    if (!text.match(WORD)?.some((word) => names.has(word))) continue;
    if (context.effort.signal?.aborted) throw new DocsError("cancelled", "cancelled");
    const isDependent = declarations.some(({ member }) => file.startsWith(member.folder));
    const mentions = await reader.analyse({ file, text }, (analysis, root) => {
      // A value of one of the crate's types may come into a file that never names the crate.
      if (isDependent) for (const index of indexes) analysis.indexes.add(index);
      return mentionsIn(analysis, root, names);
    });
    const placeOf = placesIn(file, text);
    for (const mention of mentions.sort((a, b) => a.offset - b.offset)) finder.note(mention, placeOf(mention.offset));
    // The host answers keystrokes between files.
    await new Promise(setImmediate);
  }
  return finder.found;
}
