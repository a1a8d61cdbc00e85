// How one change reads on a page.

import { relative } from "node:path";
import { markedPair } from "../../../compare/marking.ts";
import { addTo } from "../../../model/maps.ts";
import { oneLine, printable } from "../../../model/text.ts";
import { literal, Span } from "../../../render/span.ts";
import { PAGE_WIDTH, type PageWriter } from "../../../render/writer.ts";
import type { LinkedChange } from "../../resolve/upgrade/difference.ts";
import { code, listItem } from "../release/frame.ts";

/** The quickfix list has them all. */
const MOST_PLACES = 6;

/** A note has code between backticks, and is otherwise plain. */
function noteSpan(note: string): Span {
  const parts = note.split(/`([^`]+)`/).map((part, at) => (at % 2 ? code(part) : literal(Span.of(printable(part)))));
  return parts.reduce((span, part) => span.add(part), new Span());
}

function links({ oldUrl, newUrl }: LinkedChange): Span {
  return Span.join([Span.of(oldUrl ? "old" : "", oldUrl), Span.of(newUrl ? "new" : "", newUrl)], " ");
}

function urlOf({ change, oldUrl, newUrl }: LinkedChange): string | undefined {
  return change === "removed" ? oldUrl : (newUrl ?? oldUrl);
}

function writePlaces(out: PageWriter, { used = [] }: LinkedChange, root: string): void {
  const places = used
    .slice(0, MOST_PLACES)
    .map(({ file, line, likely }) => code(`${relative(root, file)}:${line}`).add(likely ? " (likely)" : ""));
  const more = used.length > MOST_PLACES ? ` and ${used.length - MOST_PLACES} more` : "";
  if (used.length > 0) out.line(Span.of("  at ").add(Span.join(places, ", ")).add(more));
}

export function writeChange(out: PageWriter, change: LinkedChange, root: string): void {
  const { before, after, note } = change;
  const subject = code(change.path, urlOf(change));
  const destination = change.change === "moved" ? Span.of(" to ").add(code(after ?? "", change.newUrl)) : "";
  listItem(out, `${change.change} ${change.kind} `, subject, destination);
  out.note(links(change));
  if (note) out.line(Span.of("  ").add(noteSpan(note)));
  writePlaces(out, change, root);
  if (change.change !== "changed" || !after || before === after) return;
  if (!before) out.line(Span.of("  ").add(code(after)));
  else out.fence("rust", Span.of(markedPair(oneLine(before), oneLine(after), PAGE_WIDTH - 2).join("\n")), "  ");
}

/** Impls that came or went share a row: those of one type, or those of one of the crate's traits for other types. */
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
  listItem(
    out,
    `${first.change} ${all.length} impls ${isOwn ? "for" : "of"} `,
    code(isOwn ? type : trait, urlOf(first)),
  );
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
