import type { DocIndex } from "../index/doc-index.ts";
import { hasShape } from "../index/rows/shape.ts";
import type { Change } from "./change.ts";
import type { GateJudge } from "./properties.ts";

/** What each Cargo feature enables. */
export type FeatureTable = Record<string, string[]>;

export interface FeatureTables {
  before: FeatureTable;
  after: FeatureTable;
  /** The releases' editions, if their packages could be fetched. */
  editions?: [before: number, after: number];
}

/** A feature, and the crate's other features that it turns on, directly or not. */
function turnedOnBy(table: FeatureTable, feature: string): Set<string> {
  const found = new Set([feature]);
  for (const name of found) {
    // `dependency/feature` turns on the feature named after an optional dependency.
    for (const each of Object.hasOwn(table, name) ? (table[name] ?? []) : []) {
      const [own = ""] = each.split("/");
      if (Object.hasOwn(table, own)) found.add(own);
    }
  }
  return found;
}

/** Compares the crate's features. What a feature enables in dependencies is internal, and is ignored. */
export function compareFeatures(crate: string, { before, after }: FeatureTables): Change[] {
  const line = (table: FeatureTable, name: string) =>
    `${name} = [${(Object.hasOwn(table, name) ? (table[name] ?? []) : []).map((each) => `"${each}"`).join(", ")}]`;
  const quoted = (names: string[]) => names.map((name) => `\`${name}\``).join(", ");
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((name): Change[] => {
    const common = { path: `${crate}/${name}`, kind: "feature", module: "" } as const;
    if (name !== "default" && !Object.hasOwn(after, name))
      return [{ ...common, change: "removed", before: line(before, name), isBreaking: true }];
    if (name !== "default" && !Object.hasOwn(before, name))
      return [{ ...common, change: "added", after: line(after, name), isBreaking: false }];
    const [was, is] = [turnedOnBy(before, name), turnedOnBy(after, name)];
    const lost = [...was].filter((each) => !is.has(each) && Object.hasOwn(after, each));
    const gained = [...is].filter((each) => !was.has(each) && (name === "default" || Object.hasOwn(before, each)));
    if (lost.length + gained.length === 0) return [];
    const notes = [
      lost.length > 0 && `no longer enables ${quoted(lost)}`,
      gained.length > 0 && `now enables ${quoted(gained)}`,
    ];
    const note = notes.filter(Boolean).join("; ");
    const lines = { before: line(before, name), after: line(after, name) };
    return [{ ...common, ...lines, change: "changed", note, lostFeatures: lost, isBreaking: lost.length > 0 }];
  });
}

/**
 * Returns a function that finds the newly required features of an item. rustdoc's JSON has every `cfg` on the item
 * itself, while pages show only those that the crate asks for, inherited ones included. So a gate counts as new only if
 * the old docs would have shown it, or if the feature itself is new.
 */
export function gateJudge(old: DocIndex, next: DocIndex, given: FeatureTables | undefined): GateJudge {
  // Ignore an empty feature table, which cannot explain any gate in the docs.
  const tables = given && Object.keys(given.after).length > 0 ? given : undefined;
  const implies = (feature: string, group: string[]) =>
    [...turnedOnBy(tables?.after ?? {}, feature)].some((each) => group.includes(each));
  const isNew = (feature: string) => tables !== undefined && !Object.hasOwn(tables.before, feature);
  // An item inlined from another crate may show that crate's features.
  const isOwn = (feature: string) => !tables || Object.hasOwn(tables.after, feature);
  const showsGates = [...new Set(old.columns.features)].some((text) => old.text(text) !== "");
  const [wasJson, isJson] = [old, next].map(({ header }) => header.builtFrom === "json");
  const wouldShow = (row: number) =>
    wasJson
      ? (isJson && !hasShape(next, row, "said_gate_only")) || !showsGates
      : (showsGates || !tables) && (!isJson || hasShape(next, row, "stated_gate"));
  return (before, after, row) =>
    after
      .filter((group) => !before.some((had) => had.every((feature) => implies(feature, group))))
      .filter((group) => group.every(isOwn) && (group.every(isNew) || wouldShow(row)));
}
