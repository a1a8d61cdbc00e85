// The places in a crate's examples that call one of its functions.

import { CallFinder } from "../../code/example-calls.ts";
import { RustParser } from "../../code/syntax.ts";
import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { releasePageUrl } from "../../model/address.ts";
import { failedWith, unlessCancelled } from "../../model/errors.ts";
import { withTextFragment } from "../../model/fragment.ts";
import { IN_PACKAGE } from "../../model/release-page.ts";
import { oneLine } from "../../model/text.ts";
import { entryOfRow, type Related } from "../../search/related/relation.ts";
import { addressIn, type FoundPackage, heldPackage } from "../catalog/packages/packages.ts";
import type { Context } from "../context.ts";

/** The crate's package, if it is on this machine. */
async function packageOf(context: Context, { header, isStd }: DocIndex): Promise<FoundPackage | undefined> {
  const isBuiltHere = header.siteUrl.startsWith("file:");
  const crate = (await context.projectIfSound())?.crates.find(
    (each) =>
      [each.name, each.manifest?.library].includes(header.crate) && (isBuiltHere || each.version === header.version),
  );
  if (isStd || (isBuiltHere && !crate)) return undefined;
  const held = await heldPackage(context, crate?.name ?? header.crate, crate?.version ?? header.version, crate).catch(
    unlessCancelled,
  );
  return held && { package: held, isPrivate: crate?.isLocal === true };
}

function* inPackage(found: FoundPackage, finder: CallFinder): Generator<Related | undefined> {
  const { name: crate, version, examples, files } = found.package;
  for (const { path } of examples) {
    let code = "";
    try {
      code = files.read(path) ?? "";
    } catch (error) {
      if (!failedWith(error, "limit")) throw error;
    }
    for (const { line, text } of finder.mayCall(code) ? finder.callsIn(code) : []) {
      const url = releasePageUrl(addressIn(found, IN_PACKAGE + path, String(line)), found.isPrivate);
      const entry = { path: oneLine(`${path}:${line}`), kind: "mod" as const, url, summary: "", crate, version };
      yield { relation: "example", how: oneLine(text), entry: () => entry };
    }
    yield undefined;
  }
}

function* inDocs(
  { index, row: own }: RowRef,
  programs: { row: number; code: string }[],
  finder: CallFinder,
): Generator<Related | undefined> {
  const owner = index.parent(own);
  const namesOwner = (code: string) => owner === undefined || code.includes(index.name(owner));
  const isSibling = (row: number) => owner !== undefined && [row, index.parent(row)].includes(owner);
  // An example that names the function's owner is more likely to call the function, and to be about it.
  const ranked = programs
    .filter(({ row, code }) => row !== index.canonicalRow(own) && finder.mayCall(code))
    .map((each) => ({
      ...each,
      score: baseScoresIn(index)(each.row) + 1000 * (Number(namesOwner(each.code)) + Number(isSibling(each.row))),
    }))
    .sort((a, b) => b.score - a.score);
  const urls = new Set<string>();
  for (const { row, code } of ranked) {
    const item =
      index.parent(row) === undefined || index.kind(index.parent(row) ?? row) === "mod"
        ? row
        : (index.parent(row) ?? row);
    const [call] = finder.callsIn(code, index.segments(item).slice(0, index.kind(item) === "mod" ? undefined : -1));
    const url = call && withTextFragment(index.entry(row).url, call.text);
    const isNew = url && !urls.has(url) && urls.add(url);
    yield isNew
      ? {
          relation: "example",
          how: oneLine(call.text),
          entry: (isExact) => ({ ...entryOfRow({ index, row })(isExact), url }),
        }
      : undefined;
  }
}

/** Yields the calls, best first. Each step reads one example, and yields nothing if that example has no such call. */
export async function examplesCalling(
  context: Context,
  callee: RowRef,
  indexes: DocIndex[],
): Promise<Iterable<Related | undefined>> {
  const { index, row } = callee;
  const std = indexes.find(({ isStd }) => isStd);
  if (!std) return [];
  const [parser, words, found] = await Promise.all([
    RustParser.load(),
    context.library.words.get(index),
    packageOf(context, index),
  ]);
  const finder = new CallFinder(parser, std, indexes, callee);
  return (function* () {
    if (found) yield* inPackage(found, finder);
    yield* inDocs(callee, words.programsWith(index.name(row)), finder);
  })();
}
