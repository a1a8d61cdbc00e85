// The lines of a project that each change touches, and what becomes of them.

import { Analysis } from "../../../code/analysis.ts";
import { fileOf, openFile } from "../../../code/names/module-tree.ts";
import { carriersOf, hasWordOf, type Imported, nodesNear } from "../../../code/usage/carriers.ts";
import type { Api } from "../../../compare/api.ts";
import type { Change } from "../../../compare/change.ts";
import type { FeatureTables } from "../../../compare/features.ts";
import type { Pairing } from "../../../compare/pairing.ts";
import { UpgradedDefinitions } from "../../../compare/upgraded.ts";
import { libraryOf } from "../../../io/cargo/naming.ts";
import type { ProjectCrate } from "../../../io/cargo/project.ts";
import { crateKey } from "../../../model/entry.ts";
import { throwIfCancelled } from "../../../model/errors.ts";
import { addTo, memoized } from "../../../model/maps.ts";
import { type LineVerdict, worstOf } from "../../../model/usage.ts";
import type { Context } from "../../context.ts";
import { CodeReader } from "../cursor/code-reader.ts";
import { LineJudge, type Mark } from "./line-judge.ts";
import { featuresOn, manifestPlaces } from "./manifest-uses.ts";
import type { ProjectCode } from "./project-code.ts";
import { Upgrade } from "./upgrade.ts";

export interface Use {
  file: string;
  /** `line` and `column` count from 1, and `column` is in bytes. */
  line: number;
  column: number;
  /** The use is uncertain: it may be another item of the same name, or be unharmed by the change. */
  likely?: true;
  verdict: LineVerdict;
}

/** Keeps one use of a change for each line: the first of those with the worst verdict. */
function addUses(found: Map<Change, Use[]>, file: string, text: string, marks: Mark[]): void {
  let [line, start] = [1, 0];
  const uses = marks
    .sort((a, b) => a.offset - b.offset)
    .map(({ change, offset, verdict, isGuess }): [Change, Use] => {
      for (let end = text.indexOf("\n", start); end >= 0 && end < offset; end = text.indexOf("\n", start))
        [line, start] = [line + 1, end + 1];
      // An editor does not count a byte-order mark.
      const column = Buffer.byteLength(text.slice(start, offset).replace(/^\ufeff/, "")) + 1;
      return [change, { file, line, column, likely: isGuess || verdict === "may-break" || undefined, verdict }];
    });
  const brokenPaths = new Set(
    uses.flatMap(([{ kind }, use]) => (kind === "mod" && use.verdict === "breaks" ? use.line : [])),
  );
  for (const [change, use] of uses) {
    if (change.change === "moved" && brokenPaths.has(use.line)) use.verdict = "breaks";
    const last = found.get(change)?.findLast((each) => each.file === file && each.line === use.line);
    if (!last) addTo(found, change, use);
    else if (worstOf([last.verdict, use.verdict]) !== last.verdict) Object.assign(last, use);
  }
}

/** The names that importing an item brings into scope. A trait brings its methods too. */
function importedFrom(api: Api): Imported {
  const { index } = api;
  const withMembers = (row: number) => [row, ...(index.kind(row) === "trait" ? index.children(row) : [])];
  return memoized((name: string) => {
    const rows = name === "*" ? [...api.items.values()].flat() : api.named(name);
    const variants = name === "*" ? index.rowsOfKind("variant") : [];
    return [...rows.flatMap(withMembers), ...variants].map((row) => index.name(row));
  });
}

/** Yields between files, so that the host can answer keystrokes. */
async function pause({ options }: Context, progress: string): Promise<void> {
  options.report?.(progress);
  await new Promise(setImmediate);
  throwIfCancelled(options.signal);
}

/** The files that can hold one of the crate's values, each with its private carriers (see code/usage/carriers.ts). */
async function filesNear(
  context: Context,
  reader: CodeReader,
  texts: Map<string, string>,
  shared: Set<string>,
  imported: Imported,
) {
  const files = new Map<string, Set<string>>();
  for (let known = new Set<string>(); known.size < shared.size; ) {
    const fresh = new Set([...shared].filter((word) => !known.has(word)));
    known = new Set(shared);
    const mayHave = (text: string) =>
      (fresh.size > 20 || [...fresh].some((word) => text.includes(word))) && hasWordOf(text, fresh);
    for (const [file, text] of texts) {
      if (!mayHave(text)) continue;
      files.set(file, carriersOf(await reader.treeOf(file, text), shared, imported));
      await pause(context, `${files.size} files use it`);
    }
  }
  return files;
}

/** Returns undefined if the project does not depend on the crate. */
export async function findUses(
  context: Context,
  code: ProjectCode,
  pairing: Pairing,
  changes: Change[],
  tables: FeatureTables | undefined,
): Promise<Map<Change, Use[]> | undefined> {
  const { project } = code;
  const { index } = pairing.old;
  const crates = project.crates.filter(
    (crate) => !crate.isLocal && crateKey(crate.name) === crateKey(index.header.crate),
  );
  const exact = crates.filter(({ version }) => version === index.header.version);
  const isMeant = (crate: ProjectCrate) =>
    (exact.length > 0 ? exact : crates).some(({ name, version }) => name === crate.name && version === crate.version);
  if (crates.length === 0) return undefined;
  const found = new Map<Change, Use[]>();
  if (changes.every(({ change }) => change === "added")) return found;

  const declarations = project.declarations.filter(({ crate }) => isMeant(crate));
  for (const change of changes.filter(
    ({ kind, isBreaking }) => (kind === "feature" || kind === "dependency") && isBreaking,
  ))
    for (const { file, text, ...place } of await manifestPlaces(project, declarations, change))
      addUses(found, file, text, [{ change, ...place }]);

  const texts = await code.texts();
  const reader = new CodeReader(context, {
    project,
    textOf: (file) => texts.get(file),
    indexOf: (crate) => (isMeant(crate) ? index : undefined),
  });
  const keys = declarations.map(({ declared }) => declared.key.replaceAll("-", "_"));
  const shared = new Set([index.header.library, ...crates.map(libraryOf), ...keys]);
  const files = await filesNear(context, reader, texts, shared, importedFrom(pairing.old));
  const upgrade = new Upgrade(pairing, changes, tables && featuresOn(declarations, tables));
  const upgraded = new WeakMap<Analysis, Analysis>();
  for (const [done, file] of [...texts.keys()].filter((each) => files.has(each)).entries()) {
    const marks = await reader.analyse({ file }, (before, root) => {
      const { surroundings } = before;
      // A value of one of the crate's types may come into a file that never names the crate.
      before.indexes.add(index);
      const after =
        upgraded.get(before) ??
        new Analysis(surroundings, new UpgradedDefinitions(pairing, [surroundings.std], surroundings.linked));
      upgraded.set(before, after);
      const crate = fileOf(before, root)?.crate;
      if (crate) openFile(after, crate, file);
      return new LineJudge(upgrade, before, after).judge([
        ...nodesNear(before, root, shared, files.get(file) ?? shared),
      ]);
    });
    addUses(found, file, texts.get(file) ?? "", marks);
    await pause(context, `${done + 1} of ${files.size} files`);
  }
  return found;
}
