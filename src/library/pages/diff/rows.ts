// Writes the rows for changes on a diff page.

import { relative } from "node:path";
import { markedPair } from "../../../compare/marking.ts";
import { addTo } from "../../../model/maps.ts";
import { oneLine, printable } from "../../../model/text.ts";
import { literal, Span } from "../../../render/span.ts";
import { PAGE_WIDTH, type PageWriter } from "../../../render/writer.ts";
import type { LinkedChange } from "../../resolve/upgrade/difference.ts";
import type { Use } from "../../resolve/upgrade/uses.ts";
import { code, listItem } from "../release/frame.ts";

/** The most lines of the project to list for one change. The quickfix list has them all. */
const MOST_PLACES = 6;
/** The height of two one-line signatures, each with its line of carets. */
const LONGEST_PAIR = 4;

/** Formats a note, in which only the text between backticks is code. */
export function noteSpan(note: string): Span {
  const parts = note.split(/`([^`]+)`/).map((part, at) => (at % 2 ? code(part) : literal(Span.of(printable(part)))));
  return parts.reduce((span, part) => span.add(part), new Span());
}

function links({ oldUrl, newUrl }: LinkedChange): Span {
  return Span.join([Span.of(oldUrl ? "old" : "", oldUrl), Span.of(newUrl ? "new" : "", newUrl)], " ");
}

const PLACE_LABELS = { breaks: "breaks", "may-break": "may break", compiles: "still compiles" };

/** Lists uses as `file:1,2,3`, naming each file once. */
function placesSpan(uses: Use[], root: string): Span {
  const byFile = new Map<string, number[]>();
  for (const { file, line } of uses.slice(0, MOST_PLACES)) addTo(byFile, relative(root, file), line);
  const places = [...byFile].map(([file, lines]) => code(`${file}:${lines.join(",")}`));
  return Span.join(places, " ").add(uses.length > MOST_PLACES ? ` and ${uses.length - MOST_PLACES} more` : "");
}

function writePlaces(out: PageWriter, { change, used = [] }: LinkedChange, root: string, isWork: boolean): void {
  const parts = Object.entries(PLACE_LABELS).flatMap(([verdict, label]) => {
    const own = used.filter((use) => use.verdict === verdict);
    const isShown = own.length > 0 && (verdict !== "compiles" || !isWork || change === "deprecated");
    return isShown ? Span.of(change === "deprecated" ? "used at " : `${label} at `).add(placesSpan(own, root)) : [];
  });
  if (parts.length > 0) out.line(Span.of("  ").add(Span.join(parts, "; ")));
}

function successorsSpan({ successors = [], successorUrls = [], isGuessed }: LinkedChange): Span {
  const names = successors.map(({ path }, at) => code(path, successorUrls[at]));
  if (names.length === 0) return new Span();
  return Span.of(isGuessed ? "; perhaps " : "; use ")
    .add(Span.join(names, " or "))
    .add(isGuessed ? " (a guess)" : "");
}

/** With `isWork`, a long signature is shown only in its new form. */
export function writeChange(out: PageWriter, change: LinkedChange, root: string, isWork = false): void {
  const { before, after, note, kind } = change;
  const subject = code(change.path, change.url);
  const destination = change.change === "moved" ? Span.of(" to ").add(code(after ?? "", change.newUrl)) : "";
  listItem(out, `${change.change} ${kind} `, subject, destination, successorsSpan(change));
  out.note(links(change));
  if (note) out.line(Span.of("  ").add(noteSpan(note)));
  writePlaces(out, change, root, isWork);
  if (change.change !== "changed" || kind === "dependency" || !after || before === after) return;
  const pair = before ? markedPair(oneLine(before), oneLine(after), PAGE_WIDTH - 2) : [];
  if (!before || (isWork && pair.length > LONGEST_PAIR)) out.line(Span.of(before ? "  now " : "  ").add(code(after)));
  else out.fence("rust", Span.of(pair.join("\n")), "  ");
}

/**
 * A key for added or removed impls that share a row: those of one type, or those of one trait for other crates' types.
 */
function groupOf({ kind, change, path, used, oldUrl, newUrl }: LinkedChange): string | undefined {
  return kind === "impl" && change !== "changed" && !used
    ? `${change} ${oldUrl} ${newUrl} ${sidesOf(path).isOwn}`
    : undefined;
}

function sidesOf(path: string): { type: string; trait: string; isOwn: boolean } {
  const at = path.lastIndexOf(" as ");
  const type = path.slice(1, at);
  return { type, trait: path.slice(at + " as ".length, -1), isOwn: /^(&('\w+ )?(mut )?)*\w+::/.test(type) };
}

function writeImpls(out: PageWriter, first: LinkedChange, all: LinkedChange[]): void {
  const { type, trait, isOwn } = sidesOf(first.path);
  const others = new Set(all.map(({ path }) => sidesOf(path)[isOwn ? "trait" : "type"]));
  listItem(out, `${first.change} ${all.length} impls ${isOwn ? "for" : "of"} `, code(isOwn ? type : trait, first.url));
  out.note(links(first));
  out.line(
    Span.of(isOwn ? "  of " : "  for ").add(
      Span.join(
        [...others].map((each) => code(each)),
        ", ",
      ),
    ),
  );
}

export function writeChanges(out: PageWriter, changes: LinkedChange[], root: string): void {
  const groups = new Map<unknown, LinkedChange[]>();
  const isImpl = ({ kind }: LinkedChange) => Number(kind === "impl");
  for (const change of changes.toSorted((a, b) => isImpl(a) - isImpl(b))) {
    const key = groupOf(change);
    const { type, trait, isOwn } = key ? sidesOf(change.path) : { type: "", trait: "", isOwn: false };
    addTo(groups, key ? `${key} ${isOwn ? type : trait}` : change, change);
  }
  for (const [first, ...rest] of groups.values()) {
    if (first && rest.length > 0) writeImpls(out, first, [first, ...rest]);
    else if (first) writeChange(out, first, root);
  }
}
