// Compares one item or member with its successor.

import { Flag } from "../index/format/columns.ts";
import { hasShape, type ShapeWord } from "../index/rows/shape.ts";
import { type FeatureGate, parseGate } from "../model/entry.ts";
import { MACRO_KINDS } from "../model/kind.ts";
import type { Role } from "../model/usage.ts";
import { declarationAt, ownType } from "../types/declaration.ts";
import { itemOfRow } from "../types/item.ts";
import { disambiguated, type Printed, printedText, signaturesOf } from "../types/print.ts";
import { unify } from "../types/unify.ts";
import type { Api } from "./api.ts";
import type { Change, Finding, Harm, Impact } from "./change.ts";
import { layoutFindings } from "./layout.ts";
import type { Releases } from "./releases.ts";

/** Returns the groups of the new feature gate that the old gate does not imply. */
export type GateJudge = (before: FeatureGate, after: FeatureGate, newRow: number) => FeatureGate;

export function gateOf({ index }: Api, row: number): FeatureGate {
  return parseGate(index.text(index.columns.features[row]));
}

const implHeaderOf = ({ index }: Api, row: number) => (index.parent(row) === undefined ? "" : index.linkedDetail(row));

/** The old and new signatures to show. They include the header of a member's impl if that changed. */
function signatures(releases: Releases, before: number, after: number, isSame: boolean) {
  const { old, next } = releases;
  const isImplChanged = !releases.isVerbatim(implHeaderOf(old, before), implHeaderOf(next, after));
  const shown = (api: Api, row: number): Printed => {
    const { index } = api;
    const attribute = hasShape(index, row, "non_exhaustive") ? "#[non_exhaustive] " : "";
    // Show the new spelling on both sides, so that equivalent signatures are not marked as different.
    if (isSame) return [attribute, ...printedText(next.index, next.index.linkedSignature(after))];
    const [signature, header] = [index.linkedSignature(row), implHeaderOf(api, row)];
    return printedText(index, isImplChanged && header ? `${header} { ${signature} }` : attribute + signature);
  };
  const [was, is] = disambiguated(releases.solver.definitions, [shown(old, before), shown(next, after)]);
  return { before: was, after: is };
}

/** For an item whose kind changed. A type that becomes an alias, or the reverse, is harmless if it is the same type. */
function kindFinding(releases: Releases, before: number, after: number): Finding | undefined {
  const { old, next, solver } = releases;
  const [wasAlias, isAlias] = [old.index.kind(before) === "typedef", next.index.kind(after) === "typedef"];
  const unknownHarm: Harm[] = [{ role: "names", outcome: "may-break" }];
  if (!wasAlias && !isAlias) {
    const isType = ["struct", "enum", "union"].includes(old.index.kind(before));
    return {
      harms: isType
        ? [
            { role: "builds", outcome: "breaks" },
            { role: "names", outcome: [] },
          ]
        : unknownHarm,
    };
  }
  const note = isAlias ? "now a type alias" : "no longer a type alias";
  const [was, is] = [
    declarationAt({ index: old.index, row: before }),
    declarationAt({ index: next.index, row: after }),
  ];
  const own = ownType(itemOfRow(next.index, after), is);
  if (wasAlias && was.type && unify(solver, own, was.type, new Map()) === "no")
    return { note, harms: [{ role: "names", outcome: ["result"] }] };
  const ofGenerics = releases.compareSignatures(before, after);
  const isOnlyRenamed = next.aliasedRow(after) !== after || old.aliasedRow(before) !== before;
  return ofGenerics?.harms.length || !isOnlyRenamed ? { note, harms: ofGenerics?.harms ?? [] } : undefined;
}

function signatureFinding(releases: Releases, before: number, after: number): Finding | undefined {
  const { old, next } = releases;
  const kind = next.index.kind(after);
  if (old.index.kind(before) !== kind) return kindFinding(releases, before, after);
  if (!old.index.hasSignature(before) || !next.index.hasSignature(after) || MACRO_KINDS.includes(kind))
    return undefined;
  return isSpeltAlike(releases, before, after) ? undefined : releases.compareSignatures(before, after);
}

/** Whether the signatures are identical, and so are the impl or owner headers that declare a member's parameters. */
function isSpeltAlike(releases: Releases, before: number, after: number): boolean {
  const { old, next } = releases;
  const around = (api: Api, row: number) =>
    implHeaderOf(api, row) || (api.ownerOf(row) === row ? "" : api.index.linkedSignature(api.ownerOf(row)));
  const [hadAll, hasAll] = releases.captureRules ?? [];
  return (
    (hadAll === hasAll || !old.index.signature(before).includes("-> impl ")) &&
    releases.isVerbatim(old.index.linkedSignature(before), next.index.linkedSignature(after)) &&
    releases.isVerbatim(around(old, before), around(next, after))
  );
}

function shapeFindings(releases: Releases, before: number, after: number): Finding[] {
  const { old, next } = releases;
  const kind = next.index.kind(after);
  if (kind !== old.index.kind(before)) return [];
  const was = (word: ShapeWord) => hasShape(old.index, before, word);
  const is = (word: ShapeWord) => hasShape(next.index, after, word);
  const findings: Finding[] = [];
  if (!old.isOpenEnded(before) && next.isOpenEnded(after)) {
    const hidden = kind === "enum" ? "now has hidden variants" : "now has private fields";
    const roles: Role[] = kind === "enum" ? ["matches"] : ["builds", "makes", "constructs"];
    const harms = roles.map((role): Harm => ({ role, outcome: "breaks" }));
    const hidesMembers = !is("non_exhaustive");
    findings.push({ note: hidesMembers ? hidden : "now non-exhaustive", hidesMembers, harms });
  }
  if (was("dyn") && is("!dyn"))
    findings.push({ note: "no longer dyn compatible", harms: [{ role: "erases", outcome: "breaks" }] });
  if (old.isRequired(before) && !next.isRequired(after)) findings.push({ note: "now has a default", harms: [] });
  if (kind === "derive") {
    const kept = next.index.detail(after).split(" ");
    for (const helper of old.index.detail(before).split(" "))
      if (helper && !kept.includes(helper))
        findings.push({ note: `no longer takes #[${helper}]`, harms: [{ role: "names", outcome: "may-break" }] });
  }
  return findings;
}

/**
 * Reports newly required features, except those inherited from the owner, which are reported there. Whether the project
 * enables them is checked later, line by line.
 */
function gateFinding({ old, next }: Releases, judge: GateJudge, before: number, after: number): Finding | undefined {
  const parent = next.index.parent(after);
  const inherited = parent === undefined ? [] : gateOf(next, parent);
  const needed = judge([...gateOf(old, before), ...inherited], gateOf(next, after), after);
  if (needed.length === 0) return undefined;
  const names = [...new Set(needed.map((group) => group.map((name) => `\`${name}\``).join(" or ")))];
  return { note: `now needs feature ${names.join(" and ")}`, harms: [{ outcome: ["feature"] }] };
}

function deprecation({ old, next }: Releases, before: number, after: number): Pick<Change, "note"> | undefined {
  const { index } = next;
  if (!index.hasFlag(after, Flag.deprecated) || old.index.hasFlag(before, Flag.deprecated)) return undefined;
  const parent = index.parent(after);
  if (parent !== undefined && index.hasFlag(parent, Flag.deprecated)) return undefined;
  return { note: index.text(index.columns.note[after]) || undefined };
}

/** The impact of a newly required member on the impls of its trait. */
export function impactOfRequired(releases: Releases, trait: number, required: string): Impact[] {
  return releases.isImplementable(trait)
    ? [{ row: trait, required, harms: [{ role: "implements", outcome: "breaks" }] }]
    : [];
}

export function compareProperties(releases: Releases, judge: GateJudge, before: number, after: number): Change[] {
  const { old, next } = releases;
  const isSame = (column: "shape" | "features") =>
    old.index.text(old.index.columns[column][before]) === next.index.text(next.index.columns[column][after]);
  const signature = signatureFinding(releases, before, after);
  const isReshaped = !isSame("shape") || old.index.kind(before) === "derive";
  const isNowRequired = isReshaped && !old.isRequired(before) && next.isRequired(after);
  const findings = [
    signature,
    ...(isReshaped ? shapeFindings(releases, before, after) : []),
    ...layoutFindings(releases, before, after),
    isNowRequired ? { note: "now required", harms: [] } : undefined,
    isSame("features") ? undefined : gateFinding(releases, judge, before, after),
  ].filter((finding) => finding !== undefined);
  const deprecated = deprecation(releases, before, after);
  if (findings.length === 0 && !deprecated) return [];
  const common = {
    path: old.path(before),
    kind: old.index.kind(before),
    module: old.moduleOf(before),
    oldRow: before,
    newRow: after,
    ...signatures(releases, before, after, !signature && old.index.kind(before) === next.index.kind(after)),
  };
  const changes: Change[] = [];
  if (findings.length > 0) {
    const impacts = [
      { row: before, harms: findings.flatMap(({ harms }) => harms) },
      ...(isNowRequired ? impactOfRequired(releases, old.ownerOf(before), old.index.name(before)) : []),
    ];
    const noted = findings.filter(({ note }) => note);
    changes.push({
      ...common,
      change: "changed",
      note: noted.map(({ note }) => note).join("; ") || undefined,
      onlyHidesMembers: noted.length === 1 && noted[0]?.hidesMembers,
      isBreaking: impacts.some(({ harms }) => harms.length > 0),
      impacts,
    });
  }
  if (deprecated)
    changes.push({
      ...common,
      ...deprecated,
      change: "deprecated",
      isBreaking: false,
      impacts: [{ row: before, harms: [] }],
    });
  return changes;
}

export function removal(old: Api, row: number): Change {
  const item = old.index.canonicalRow(row);
  return {
    change: "removed",
    path: old.path(row),
    kind: old.index.kind(row),
    before: signaturesOf([{ index: old.index, row: item }])[0],
    isBreaking: true,
    module: old.moduleOf(row),
    oldRow: row,
    impacts: [{ row: item, harms: [{ outcome: "breaks" }] }],
  };
}

export function addition(next: Api, row: number): Change {
  return {
    change: "added",
    path: next.path(row),
    kind: next.index.kind(row),
    after: signaturesOf([{ index: next.index, row: next.index.canonicalRow(row) }])[0],
    isBreaking: false,
    module: next.moduleOf(row),
    newRow: row,
  };
}
