import type { DocIndex } from "../../../index/doc-index.ts";
import { type Entry, parseGate } from "../../../model/entry.ts";
import { compareText } from "../../../model/text.ts";

/** By feature, modules first. A member is left out if its owner needs the feature too. */
export function gatedItems(index: DocIndex): Map<string, Entry[]> {
  const featuresAt = (row?: number) =>
    row === undefined ? [] : parseGate(index.text(index.columns.features[row])).flat();
  const gated = new Map<string, Map<string, Entry>>();
  for (let row = 0; row < index.header.listed; row++) {
    const features = index.twin(row) === row ? featuresAt(row) : [];
    const inherited = features.length > 0 ? featuresAt(index.parent(row)) : [];
    for (const feature of features.filter((each) => !inherited.includes(each))) {
      const entry = index.entry(row);
      const entries = gated.get(feature) ?? new Map<string, Entry>();
      if (!entries.has(entry.path + entry.kind)) entries.set(entry.path + entry.kind, entry);
      gated.set(feature, entries);
    }
  }
  const rank = ({ kind, url }: Entry) => (kind === "mod" ? 0 : url.includes("#") ? 2 : 1);
  const inOrder = (a: Entry, b: Entry) => rank(a) - rank(b) || compareText(a.path, b.path);
  return new Map([...gated].map(([feature, entries]) => [feature, [...entries.values()].sort(inOrder)]));
}
