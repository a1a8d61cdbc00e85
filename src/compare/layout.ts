// Compares what signatures do not show: a type's layout and form, and how a function is linked.

import { hasShape, shapeValues } from "../index/rows/shape.ts";
import { implsOf } from "../types/impl-table.ts";
import type { Api } from "./api.ts";
import type { Finding, Harm } from "./change.ts";
import type { Releases } from "./releases.ts";

/** Each x86 target feature implies those before it. */
const X86_LEVELS = ["sse", "sse2", "sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2", "avx512f"];
/** Features that every x86-64 or AArch64 target enables. */
const BASELINE_FEATURES = ["fxsr", "sse", "sse2", "neon"];
const MOST_NAMED = 3;
/** The same code still compiles but may behave differently, so no particular line can be reported. */
const CHANGES_MEANING: Harm[] = [{ role: "names", outcome: [] }];

const quoted = (words: string[]) => words.map((word) => `\`${word}\``).join(", ");

function formOf({ index }: Api, row: number): "unit" | "tuple" | "braced" {
  return hasShape(index, row, "unit") ? "unit" : hasShape(index, row, "tuple") ? "tuple" : "braced";
}

/** Compares unit, tuple and braced forms. `Unit {}` and `Tuple { 0: x }` are valid, so only braceless uses break. */
function formFinding({ old, next }: Releases, before: number, after: number): Finding | undefined {
  const [was, kind] = [formOf(old, before), next.index.kind(after)];
  const harms: Harm[] = [{ role: "constructs", outcome: "breaks" }];
  const isBuilt = was !== "braced" && !old.isOpenEnded(before);
  if (kind === "typedef") {
    const path = next.localPath(after);
    const hasValue = [next.find(path, "fn"), next.find(path, "const")].some((row) => row !== undefined);
    return isBuilt && !hasValue ? { note: "its name is no longer a constructor", harms } : undefined;
  }
  const is = formOf(next, after);
  if (kind !== old.index.kind(before) || was === is) return undefined;
  return isBuilt ? { note: `was a ${was} ${kind}, and is now a ${is} one`, harms } : undefined;
}

/** An item's fields or variants, in declaration order. */
function partsOf({ index }: Api, owner: number): number[] {
  const placed = [...index.children(owner)].flatMap((row) =>
    shapeValues(index, row, "at").map((at) => ({ row, at: Number(at) })),
  );
  return placed.sort((a, b) => a.at - b.at).map(({ row }) => row);
}

function isReordered({ old, next }: Releases, before: number, after: number): boolean {
  const was = partsOf(old, before).map((row) => old.index.name(row));
  const is = partsOf(next, after).map((row) => next.index.name(row));
  return was.filter((name) => is.includes(name)).join() !== is.filter((name) => was.includes(name)).join();
}

function forbidsCast({ index }: Api, variant: number): boolean {
  const hasFields = index.children(variant).length > 0 || /\([^)]/.test(index.signature(variant));
  return hasFields || hasShape(index, variant, "non_exhaustive");
}

/** The value of `Variant as isize` for each variant. Undefined if the enum cannot be cast, or its docs do not say. */
function discriminantsOf(api: Api, row: number): Map<string, bigint> | undefined {
  const { index } = api;
  if (!hasShape(index, row, "discriminants") || hasShape(index, row, "hidden_parts")) return undefined;
  const values = new Map<string, bigint>();
  let value = -1n;
  for (const variant of partsOf(api, row)) {
    if (forbidsCast(api, variant)) return undefined;
    const written = / = (-?[\d_]+)$/.exec(index.signature(variant))?.[1];
    value = written ? BigInt(written.replaceAll("_", "")) : value + 1n;
    values.set(index.name(variant), value);
  }
  return values;
}

function discriminantFinding({ old, next }: Releases, before: number, after: number): Finding | undefined {
  const was = discriminantsOf(old, before);
  if (!was?.size) return undefined;
  if (partsOf(next, after).some((variant) => forbidsCast(next, variant)))
    return { note: "can no longer be cast to a number", harms: [{ role: "casts", outcome: "breaks" }] };
  const is = discriminantsOf(next, after);
  const moved = [...was].flatMap(([name, value]) =>
    is?.has(name) && is.get(name) !== value ? `\`${name}\` is now ${is.get(name)}, not ${value}` : [],
  );
  const more = moved.length > MOST_NAMED ? `, and ${moved.length - MOST_NAMED} more` : "";
  const note = `discriminants differ: ${moved.slice(0, MOST_NAMED).join("; ")}${more}`;
  return moved.length > 0 ? { note, harms: [{ role: "casts", outcome: "may-break" }] } : undefined;
}

/**
 * The old and new `repr`s that users can rely on. With no public field, that is only `packed` and `align`. Pages show a
 * `repr` only if every field is public.
 */
function reprsOf({ old, next }: Releases, before: number, after: number): [was: string[], is: string[]] {
  const [was, is] = [shapeValues(old.index, before, "repr"), shapeValues(next.index, after, "repr")];
  if ([...was, ...is].includes("?")) return [[], []];
  if (!hasShape(old.index, before, "hidden_parts") && !hasShape(next.index, after, "hidden_parts")) return [was, is];
  if ([old, next].some(({ index }) => index.header.builtFrom !== "json")) return [[], []];
  const isPromised = (each: string) => partsOf(old, before).length > 0 || /^(packed|align)/.test(each);
  return [was.filter(isPromised), is.filter(isPromised)];
}

/** Field order matters in a `repr(C)` struct, and in the variants of an enum with a `C` or integer `repr`. */
function fieldOrderFinding(releases: Releases, before: number, after: number): Finding | undefined {
  const { old, next } = releases;
  const kind = old.index.kind(before);
  const [reprs] = reprsOf(releases, old.ownerOf(before), next.ownerOf(after));
  const repr = reprs.find(
    (each) => (kind === "struct" && each === "C") || (kind === "variant" && /^(C|[iu]\w+)$/.test(each)),
  );
  return repr && isReordered(releases, before, after)
    ? { note: `fields reordered under \`repr(${repr})\``, harms: CHANGES_MEANING }
    : undefined;
}

function reprFinding(releases: Releases, before: number, after: number): Finding | undefined {
  const [was, is] = reprsOf(releases, before, after);
  const [lost, gained] = [was.filter((each) => !is.includes(each)), is.filter((each) => !was.includes(each))];
  const isPacked = gained.some((each) => each.startsWith("packed"));
  const isBreaking = lost.length > 0 || gained.some((each) => /^(packed|align)/.test(each));
  const spelt = (list: string[]) => (list.length > 0 ? `\`repr(${list.join(", ")})\`` : "the default layout");
  if (lost.length + gained.length === 0) return undefined;
  // A field of a packed struct cannot be borrowed.
  const isBorrowed = isPacked && partsOf(releases.old, before).length > 0;
  const harms: Harm[] = isBorrowed ? [{ role: "names", outcome: "may-break" }] : isBreaking ? CHANGES_MEANING : [];
  return { note: `now ${spelt(is)}, not ${spelt(was)}`, harms };
}

function orderFinding(releases: Releases, before: number, after: number): Finding | undefined {
  const { old, next } = releases;
  const isDerived = (api: Api, row: number) =>
    hasShape(api.index, api.ownerOf(row), "derived_order") &&
    implsOf(api.index, api.ownerOf(row), "PartialOrd").length > 0;
  if (!isDerived(old, before) || !isDerived(next, after) || !isReordered(releases, before, after)) return undefined;
  // Variants compare by their discriminants.
  const [was, is] = [discriminantsOf(old, before), discriminantsOf(next, after)];
  if (was && is && [...was].every(([name, value]) => (is.get(name) ?? value) === value)) return undefined;
  const parts = old.index.kind(before) === "enum" ? "variants" : "fields";
  return { note: `${parts} reordered, which changes the derived \`PartialOrd\``, harms: CHANGES_MEANING };
}

/** Compares exported symbols, target features and unsafe statics. Only rustdoc's JSON has target features. */
function linkFindings({ old, next }: Releases, before: number, after: number): (Finding | undefined)[] {
  const [[was], [is]] = [shapeValues(old.index, before, "export"), shapeValues(next.index, after, "export")];
  // A safe function with any target feature stops implementing `Fn`, so only an unsafe one may add a baseline feature.
  const free = /\bunsafe\b.*\bfn /.test(old.index.signature(before)) ? BASELINE_FEATURES : [];
  const had = [...free, ...shapeValues(old.index, before, "enables")];
  const level = Math.max(...had.map((each) => X86_LEVELS.indexOf(each)));
  const needed = shapeValues(next.index, after, "enables").filter(
    (each) => !had.includes(each) && !X86_LEVELS.slice(0, Math.max(0, level)).includes(each),
  );
  const isJson = old.index.header.builtFrom === "json";
  const isUnsafe = hasShape(next.index, after, "unsafe") && !hasShape(old.index, before, "unsafe");
  return [
    was !== undefined && was !== is
      ? {
          note: is ? `exported as \`${is}\`, not \`${was}\`` : `no longer exported as \`${was}\``,
          harms: CHANGES_MEANING,
        }
      : undefined,
    isJson && needed.length > 0
      ? { note: `now needs target feature ${quoted(needed)}`, harms: [{ role: "names", outcome: "may-break" }] }
      : undefined,
    isJson && isUnsafe ? { note: "now unsafe to read", harms: [{ role: "names", outcome: ["unsafe"] }] } : undefined,
  ];
}

export function layoutFindings(releases: Releases, before: number, after: number): (Finding | undefined)[] {
  const { old, next } = releases;
  const kind = old.index.kind(before);
  const [was, is] = [old.index.text(old.index.columns.shape[before]), next.index.text(next.index.columns.shape[after])];
  const isOrderTold = kind === "enum" || kind === "variant" || /repr=|derived_order/.test(was);
  if (was === is && kind === next.index.kind(after) && !isOrderTold) return [];
  if (kind === "fn" || kind === "method" || kind === "static") return linkFindings(releases, before, after);
  if (!["struct", "enum", "union", "variant"].includes(kind)) return [];
  const form = kind === "struct" || kind === "variant" ? formFinding(releases, before, after) : undefined;
  if (kind !== next.index.kind(after)) return [form];
  return [
    form,
    reprFinding(releases, before, after),
    fieldOrderFinding(releases, before, after),
    kind === "enum" ? discriminantFinding(releases, before, after) : undefined,
    orderFinding(releases, before, after),
  ];
}
