import type { DocIndex } from "../../../index/doc-index.ts";
import { type Entry, lastSegment, parentPath, parseGate } from "../../../model/entry.ts";
import { compareText } from "../../../model/text.ts";
import { Span } from "../../../render/span.ts";
import type { PageWriter } from "../../../render/writer.ts";
import { code } from "./frame.ts";

const MOST_ITEMS = 400;
const NAMES_IN_FOLD = 20;

/** The items that each feature gates. A member is left out if its owner needs the same feature. */
export function gatedItems(index: DocIndex): Map<string, Entry[]> {
  const featuresAt = (row?: number) =>
    row === undefined ? [] : parseGate(index.text(index.columns.features[row])).flat();
  const gated = new Map<string, Map<string, Entry>>();
  for (let row = 0; row < index.header.listed; row++) {
    const features = index.canonicalRow(row) === row ? featuresAt(row) : [];
    const inherited = features.length > 0 ? featuresAt(index.parent(row)) : [];
    for (const feature of features.filter((each) => !inherited.includes(each))) {
      const entry = index.entry(row);
      const entries = gated.get(feature) ?? new Map<string, Entry>();
      if (!entries.has(entry.path + entry.kind)) entries.set(entry.path + entry.kind, entry);
      gated.set(feature, entries);
    }
  }
  return new Map([...gated].map(([feature, entries]) => [feature, [...entries.values()]]));
}

/** Writes a line for each module, outermost first. A module that is itself gated becomes a link. */
export function writeGated(out: PageWriter, entries: Entry[]): void {
  if (entries.length === 0) return;
  const moduleOf = ({ kind, path, url }: Entry) =>
    kind === "mod" ? path : parentPath(url.includes("#") ? parentPath(path) : path);
  const depthOf = (entry: Entry) => moduleOf(entry).split("::").length;
  const inOrder = entries.toSorted(
    (a, b) => depthOf(a) - depthOf(b) || compareText(moduleOf(a), moduleOf(b)) || compareText(a.path, b.path),
  );
  const modules = new Map<string, Entry[]>();
  for (const entry of inOrder.slice(0, MOST_ITEMS))
    modules.set(moduleOf(entry), [...(modules.get(moduleOf(entry)) ?? []), entry]);
  const title = Span.of(`Gates ${entries.length} item${entries.length === 1 ? "" : "s"}`);
  const summary = inOrder
    .slice(0, NAMES_IN_FOLD)
    .map(({ path }) => lastSegment(path))
    .join(", ");
  out.heading(3, title, { kind: "prose", isInner: true, startsFolded: true, summary });
  for (const [module, inside] of modules) {
    const label = code(module, inside.find(({ kind }) => kind === "mod")?.url);
    const items = inside
      .filter(({ kind }) => kind !== "mod")
      .map(({ path, url }) => code(path.slice(module.length + 2), url));
    out.line(Span.of("- ").add(Span.join([label, Span.join(items, ", ")], ": ")));
  }
  if (entries.length > MOST_ITEMS) out.line(Span.of(`- and ${entries.length - MOST_ITEMS} more`));
}
