// What changed between two releases: what breaks in the project, then what can break, then the rest.

import { CHANGE_TYPES } from "../../../compare/change.ts";
import { rowAt } from "../../../compare/subject.ts";
import { releasePageUrl } from "../../../model/address.ts";
import { diffAddress, diffAt } from "../../../model/diff-page.ts";
import { DocsError } from "../../../model/errors.ts";
import { addTo } from "../../../model/maps.ts";
import { releaseAddress } from "../../../model/release-page.ts";
import { oneLine } from "../../../model/text.ts";
import { Span } from "../../../render/span.ts";
import { PageWriter } from "../../../render/writer.ts";
import { type Difference, findDifference, type LinkedChange } from "../../resolve/upgrade/difference.ts";
import { describeCounts, touchedLines } from "../../resolve/upgrade/touched-lines.ts";
import { code, words } from "../release/frame.ts";
import type { WritePage } from "../written.ts";
import { writeChange, writeChanges } from "./rows.ts";

function relatedLinks({ request, comparison }: Difference): Span {
  const { name, to, path } = request;
  const docs = [comparison.pairing.old, comparison.pairing.next].map((api) => {
    const { library, version } = api.index.header;
    const row = rowAt(api, path ?? library) ?? rowAt(api, library);
    return words(`Docs of ${version}`, row === undefined ? undefined : api.index.entry(row).url);
  });
  const changelog = Span.of("Changelog", releasePageUrl(releaseAddress(name, to, "changelog"), false));
  const whole = Span.of(path ? "All changes" : "", releasePageUrl(diffAddress({ ...request, path: undefined }), false));
  return Span.join([...docs, changelog, whole], " · ");
}

export const NOT_COMPARED =
  "Not compared: behaviour, hidden items, what is behind a feature or platform that docs.rs did not build, and the code that macros write.";

export const NOT_IN_PAGES = "target features, and the `repr` of a type with private fields";

function summary({ changes, request, comparison }: Difference): Span {
  const counts = CHANGE_TYPES.flatMap((type) => {
    const count = changes.filter(({ change }) => change === type).length;
    return count > 0 ? `${count} ${type}` : [];
  });
  const nothing = `The docs show no change to ${request.path ? "it" : "the API"}.`;
  const { old, next } = comparison.pairing;
  const isFromPages = [old, next].some(({ index }) => index.header.builtFrom !== "json");
  const unseen = isFromPages ? `${NOT_COMPARED} With no JSON, also ${NOT_IN_PAGES}.` : NOT_COMPARED;
  return Span.of(`${counts.length > 0 ? `${counts.join(", ")}.` : nothing} ${unseen}`);
}

function writeByModule(
  out: PageWriter,
  title: string,
  changes: LinkedChange[],
  root: string,
  startsFolded: boolean,
): void {
  if (changes.length === 0) return;
  out.heading(2, Span.of(`${title} (${changes.length})`), { startsFolded });
  const modules = new Map<string, LinkedChange[]>();
  for (const change of changes) addTo(modules, change.module, change);
  for (const [module, own] of modules) {
    out.heading(3, module ? code(module) : Span.of("Cargo.toml"));
    writeChanges(out, own, root);
  }
}

const OUTCOMES = ["breaks", "may-break", "deprecated"];

/**
 * The changes that need work in this project, worst first. An item that moved with its module is left to the module.
 */
function workOf(changes: LinkedChange[]): LinkedChange[] {
  const placesOf = (change: LinkedChange) => touchedLines([change]).map(({ file, line }) => `${line} ${file}`);
  const ofModules = new Set(changes.filter(({ kind }) => kind === "mod").flatMap(placesOf));
  const movedWithModule = (change: LinkedChange) =>
    change.change === "moved" && change.kind !== "mod" && placesOf(change).every((place) => ofModules.has(place));
  const rank = (change: LinkedChange) =>
    Math.min(...touchedLines([change]).map(({ outcome }) => OUTCOMES.indexOf(outcome)));
  return changes
    .filter((change) => placesOf(change).length > 0 && !movedWithModule(change))
    .sort((a, b) => rank(a) - rank(b));
}

function writeWork(out: PageWriter, work: LinkedChange[], root: string): void {
  out.heading(2, Span.of(`Used in this project (${work.length})`));
  const counts = describeCounts(touchedLines(work));
  out.paragraph(
    Span.of(
      counts ? `${counts}. \`gq\` sends them to the quickfix list.` : "No line was found that these changes break.",
    ),
  );
  for (const change of work) writeChange(out, change, root, true);
}

export const writeDiff: WritePage = async (context, wanted) => {
  const asked = diffAt(wanted);
  if (!asked)
    throw new DocsError("missing", { subject: wanted.name, cause: `{subject} has no page called ${wanted.file}` });
  const difference = await findDifference(context, asked);
  const { request, changes, gaps, isSearched } = difference;
  const address = diffAddress(request);
  const title = oneLine(
    `${request.name} ${request.from} compared with ${request.to}${request.path ? `: ${request.path}` : ""}`,
  );
  const out = new PageWriter(releasePageUrl(address, false), title);
  out.heading(1, words(title));
  out.paragraph(relatedLinks(difference));
  out.paragraph(summary(difference));
  for (const gap of gaps) out.paragraph(Span.of("**Note:** ").add(words(`${gap}.`)));
  const root = (await context.projectIfSound())?.root ?? context.folder;
  const work = workOf(changes);
  const rest = changes.filter((change) => !work.includes(change));
  if (isSearched && changes.length > 0) writeWork(out, work, root);
  const startsFolded = isSearched && !request.path;
  writeByModule(
    out,
    "Can break",
    rest.filter(({ isBreaking }) => isBreaking),
    root,
    startsFolded,
  );
  writeByModule(
    out,
    "Other changes",
    rest.filter(({ isBreaking }) => !isBreaking),
    root,
    startsFolded,
  );
  return { address, page: out.finish() };
};
