// How one item or member differs from what it has become.

import { Flag } from "../index/columns.ts";
import { hasShape, type ShapeWord } from "../index/shape.ts";
import { type FeatureGate, parseGate } from "../model/entry.ts";
import { MACRO_KINDS } from "../model/kind.ts";
import type { Api } from "./api.ts";
import type { Change, Reach } from "./change.ts";
import { formOf, isLooser, keyOf } from "./form.ts";
import { readHeader } from "./header.ts";
import type { Pairing } from "./pairing.ts";

/** The groups of a new gate that the old one does not vouch for. */
export type GateJudge = (before: FeatureGate, after: FeatureGate, newRow: number) => FeatureGate;

interface Finding {
  note?: string;
  isBreaking: boolean;
  reach?: Omit<Reach, "row">;
}

export function isOpenEnded({ index }: Api, row: number): boolean {
  return hasShape(index, row, "non_exhaustive") || hasShape(index, row, "hidden_parts");
}

/** Whether whoever implements a trait must write this member. Old pages have no heading that says so. */
export function isRequired({ index }: Api, row: number): boolean {
  const kind = index.kind(row);
  if (kind === "method") return index.text(index.columns.anchor[row]).startsWith("tymethod.");
  if (kind === "assoctype") return readHeader(index.signature(row)).type.length === 0;
  return kind === "assocconst" && hasShape(index, row, "required");
}

function gateOf({ index }: Api, row: number): FeatureGate {
  return parseGate(index.text(index.columns.features[row]));
}

/** The header of a member's impl is shown too, if that is where the difference is. */
function signatures(pairing: Pairing, before: number, after: number): { before: string; after: string } {
  const { old, next } = pairing;
  const [was, is] = [old.written(before), next.written(after)];
  const implKey = ({ within = "" }) => (within.startsWith("impl") ? keyOf(formOf({ signature: within })) : "");
  const isImplChanged = was.within !== is.within && implKey(was) !== implKey(is);
  const shown = (api: Api, row: number, { signature, within }: typeof was) => {
    const attribute = hasShape(api.index, row, "non_exhaustive") ? "#[non_exhaustive] " : "";
    return isImplChanged ? `${within} { ${signature} }` : attribute + signature;
  };
  const texts = { before: shown(old, before, was), after: shown(next, after, is) };
  const isNonExhaustive = (text: string) => text.startsWith("#[non");
  const isSame =
    old.index.kind(before) === next.index.kind(after) &&
    pairing.isSame(was, is) &&
    isNonExhaustive(texts.before) === isNonExhaustive(texts.after);
  // Two spellings of one signature would be marked as differing.
  return isSame ? { before: texts.after, after: texts.after } : texts;
}

function signatureFinding(pairing: Pairing, before: number, after: number): Finding | undefined {
  const { old, next } = pairing;
  const [wasKind, kind] = [old.index.kind(before), next.index.kind(after)];
  const [was, is] = [old.written(before), next.written(after)];
  if (wasKind !== kind) {
    if (kind !== "typedef" && wasKind !== "typedef") return { isBreaking: true };
    const parameters = (written: typeof was) => formOf(written).body.replace(/>\(.*/, "");
    const isBreaking = parameters(was) !== parameters(is);
    const isOnlyRenamed = next.behind(after) !== after || old.behind(before) !== before;
    if (isOnlyRenamed && !isBreaking) return undefined;
    return { note: kind === "typedef" ? "now a type alias" : "no longer a type alias", isBreaking };
  }
  if (!was.signature || !is.signature || MACRO_KINDS.includes(kind) || pairing.isSame(was, is)) return undefined;
  // Whoever implements a trait must follow any change in what it requires.
  const bindsImpls = kind === "trait" || isRequired(next, after);
  return { isBreaking: bindsImpls || !isLooser(pairing.form(was), pairing.form(is)) };
}

function shapeFindings({ old, next }: Pairing, before: number, after: number): Finding[] {
  const kind = next.index.kind(after);
  if (kind !== old.index.kind(before)) return [];
  const was = (word: ShapeWord) => hasShape(old.index, before, word);
  const is = (word: ShapeWord) => hasShape(next.index, after, word);
  const findings: Finding[] = [];
  if (!isOpenEnded(old, before) && isOpenEnded(next, after)) {
    const hidden = kind === "enum" ? "now has hidden variants" : "now has private fields";
    const reach: Finding["reach"] =
      kind === "enum" ? { roles: ["matches"], hasMembers: true, isLoose: true } : { roles: ["builds"] };
    findings.push({ note: is("non_exhaustive") ? "now non-exhaustive" : hidden, isBreaking: true, reach });
  }
  if (was("dyn") && is("!dyn"))
    findings.push({ note: "no longer dyn compatible", isBreaking: true, reach: { roles: ["erases"] } });
  const isBreaking = isRequired(next, after);
  if (isRequired(old, before) !== isBreaking)
    findings.push({ note: isBreaking ? "now required" : "now has a default", isBreaking });
  if (kind === "derive") {
    const kept = next.index.context(after).split(" ");
    for (const helper of old.index.context(before).split(" "))
      if (helper && !kept.includes(helper)) findings.push({ note: `no longer takes #[${helper}]`, isBreaking: true });
  }
  return findings;
}

/** What a member has from its owner is told on the owner. */
function gateFinding(pairing: Pairing, judge: GateJudge, before: number, after: number): Finding | undefined {
  const { old, next } = pairing;
  const parent = next.index.parent(after);
  const inherited = parent === undefined ? [] : gateOf(next, parent);
  const needed = judge([...gateOf(old, before), ...inherited], gateOf(next, after), after);
  if (needed.length === 0) return undefined;
  const names = [...new Set(needed.map((group) => group.map((name) => `\`${name}\``).join(" or ")))];
  return { note: `now needs feature ${names.join(" and ")}`, isBreaking: true };
}

function deprecation({ old, next }: Pairing, before: number, after: number): Pick<Change, "note"> | undefined {
  const { index } = next;
  if (!index.hasFlag(after, Flag.deprecated) || old.index.hasFlag(before, Flag.deprecated)) return undefined;
  const parent = index.parent(after);
  if (parent !== undefined && index.hasFlag(parent, Flag.deprecated)) return undefined;
  return { note: index.text(index.columns.note[after]) || undefined };
}

/** Most rows are as they were to the letter. A member's parameters are its owner's too, so that must be as well. */
function isUntouched(pairing: Pairing, before: number, after: number): boolean {
  const [was, is] = [pairing.old.index, pairing.next.index];
  const isSame = (column: "signature" | "context" | "shape" | "features") =>
    was.text(was.columns[column][before]) === is.text(is.columns[column][after]);
  return (
    was.kind(before) === is.kind(after) &&
    was.hasFlag(before, Flag.deprecated) === is.hasFlag(after, Flag.deprecated) &&
    isSame("signature") &&
    isSame("context") &&
    isSame("shape") &&
    isSame("features") &&
    pairing.old.written(before).within === pairing.next.written(after).within
  );
}

export function compareFacts(pairing: Pairing, judge: GateJudge, before: number, after: number): Change[] {
  if (isUntouched(pairing, before, after)) return [];
  const { old } = pairing;
  const findings = [
    signatureFinding(pairing, before, after),
    ...shapeFindings(pairing, before, after),
    gateFinding(pairing, judge, before, after),
  ].filter((finding) => finding !== undefined);
  const deprecated = deprecation(pairing, before, after);
  if (findings.length === 0 && !deprecated) return [];
  const common = {
    path: old.path(before),
    kind: old.index.kind(before),
    module: old.moduleOf(before),
    oldRow: before,
    newRow: after,
    ...signatures(pairing, before, after),
  };
  const changes: Change[] = [];
  if (findings.length > 0) {
    const isNewlyRequired = findings.some(({ note }) => note === "now required");
    changes.push({
      ...common,
      change: "changed",
      note: findings.flatMap(({ note }) => note ?? []).join("; ") || undefined,
      isBreaking: findings.some(({ isBreaking }) => isBreaking),
      reach:
        isNewlyRequired && findings.length === 1
          ? { row: old.ownerOf(before), roles: ["implements"], isLoose: true }
          : { row: before, ...(findings.length === 1 && findings[0]?.reach) },
    });
  }
  if (deprecated)
    changes.push({ ...common, ...deprecated, change: "deprecated", isBreaking: false, reach: { row: before } });
  return changes;
}

export function removal(old: Api, row: number): Change {
  return {
    change: "removed",
    path: old.path(row),
    kind: old.index.kind(row),
    before: old.index.signature(old.index.twin(row)) || undefined,
    isBreaking: true,
    module: old.moduleOf(row),
    oldRow: row,
    reach: { row: old.index.twin(row), hasMembers: true },
  };
}

export function addition(next: Api, row: number): Change {
  return {
    change: "added",
    path: next.path(row),
    kind: next.index.kind(row),
    after: next.index.signature(next.index.twin(row)) || undefined,
    isBreaking: false,
    module: next.moduleOf(row),
    newRow: row,
  };
}
