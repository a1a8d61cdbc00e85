// Columns that are derived from an index's other columns at build time, so that no search has to compute them.

import { KINDS, TYPE_KINDS } from "../../model/kind.ts";
import { BASE_SCORE, KIND_SCORE } from "../../model/ranking-weights.ts";
import type { Columns } from "../format/columns.ts";
import { Flag, NONE } from "../format/columns.ts";
import { groupBy } from "../format/packing.ts";
import { storedBaseScore } from "./base-score.ts";
import { isIntrinsicsModule, Tier } from "./families.ts";
import type { TypeMasks } from "./type-masks.ts";

type RankingColumns = Pick<
  Columns,
  | "tier"
  | "baseScore"
  | "nameBaseScore"
  | "ordinaryNames"
  | "intrinsicNames"
  | "typeNames"
  | "functions"
  | "inputMask"
  | "outputMask"
  | "scopeRowStart"
  | "scopeRows"
>;
type BaseColumns = Omit<Columns, keyof RankingColumns>;

const KIND_BONUSES = KINDS.map((kind) => KIND_SCORE[kind] ?? 0);
const IS_TYPE = KINDS.map((kind) => kind === "trait" || TYPE_KINDS.includes(kind));
const UNSAFE_FUNCTION = /^(pub )?(const )?(async )?unsafe (extern \S+ )?fn /;
const ON_RAW_POINTER = /^impl\S* \*(const|mut) /;

function scopeProperties(
  { scopeParent, scopeName }: BaseColumns,
  nameOf: (name?: number) => string,
  library: string,
): { depth: Uint32Array; tier: Uint8Array } {
  const properties = { depth: new Uint32Array(scopeParent.length), tier: new Uint8Array(scopeParent.length) };
  const tierOfTop = new Map<number, number>();
  for (let scope = 0; scope < scopeParent.length; scope++) {
    let [root, top, depth] = [scope, scope, 0];
    for (; (scopeParent[root] ?? NONE) !== NONE; depth++) [top, root] = [root, scopeParent[root] ?? NONE];
    let tier = tierOfTop.get(top);
    if (tier === undefined) {
      const isIntrinsic = library === "std" && isIntrinsicsModule(nameOf(scopeName[top]));
      tier = isIntrinsic ? Tier.intrinsic : nameOf(scopeName[root]) === library ? Tier.own : Tier.beneath;
      tierOfTop.set(top, tier);
    }
    properties.depth[scope] = depth;
    properties.tier[scope] = tier;
  }
  return properties;
}

/** The numbers for which `keyOf` gives a key, the highest key first. */
function bestFirst(count: number, keyOf: (number: number) => number | undefined): Uint32Array {
  const keys: number[] = [];
  for (let number = 0; number < count; number++) {
    const key = keyOf(number);
    if (key !== undefined) keys.push(number - key * 2 ** 32);
  }
  return Uint32Array.from(Float64Array.from(keys).sort());
}

/** `masks` has each function's type masks, by row. `textOf` gives the string for a string number in a column. */
export function rankingColumns(
  columns: BaseColumns,
  masks: (TypeMasks | undefined)[],
  textOf: (number: number) => string,
  library: string,
): RankingColumns {
  const { weight, parent, flags, kind, scope, name, nameText, aliasOf, canonicalRow, signature, detail } = columns;
  const nameOf = (number = 0) => textOf(nameText[number] ?? 0);
  const scopes = scopeProperties(columns, nameOf, library);
  const [tier, baseScore] = [new Uint8Array(kind.length), new Uint32Array(kind.length)];
  for (let row = 0; row < kind.length; row++) {
    const [owner, own, status, at] = [parent[row] ?? NONE, weight[row] ?? 0, flags[row] ?? 0, scope[row] ?? NONE];
    tier[row] = at !== NONE ? (scopes.tier[at] ?? 0) : nameOf(name[row]) === library ? Tier.own : Tier.beneath;
    const popularity =
      owner === NONE
        ? BASE_SCORE.popularity * own
        : BASE_SCORE.memberPopularity * own + BASE_SCORE.ownerPopularity * (weight[owner] ?? 0);
    const isLowLevel =
      masks[row] &&
      (UNSAFE_FUNCTION.test(textOf(signature[row] ?? 0)) || ON_RAW_POINTER.test(textOf(detail[row] ?? 0)));
    const sinking =
      (status & Flag.deprecated ? BASE_SCORE.deprecated : 0) +
      (status & Flag.unstable ? BASE_SCORE.unstable : 0) +
      (isLowLevel ? BASE_SCORE.unsafe : 0);
    const place =
      at === NONE
        ? 0
        : Math.max(BASE_SCORE.deepest, BASE_SCORE.perModule * (scopes.depth[at] ?? 0)) +
          (tier[row] === Tier.own ? 0 : BASE_SCORE.beneath);
    baseScore[row] = storedBaseScore(popularity + (KIND_BONUSES[kind[row] ?? 0] ?? 0) + sinking + place);
  }

  const nameBaseScore = new Uint32Array(nameText.length);
  const [isOrdinary, isIntrinsic, isType] = [new Set<number>(), new Set<number>(), new Set<number>()];
  for (let row = 0; row < kind.length; row++) {
    const own = name[row] ?? 0;
    nameBaseScore[own] = Math.max(nameBaseScore[own] ?? 0, baseScore[aliasOf[row] ?? row] ?? 0);
    (tier[row] === Tier.intrinsic ? isIntrinsic : isOrdinary).add(own);
    if (IS_TYPE[kind[row] ?? 0] && !((flags[row] ?? 0) & Flag.alias)) isType.add(own);
  }
  const namesIn = (wanted: Set<number>) =>
    bestFirst(nameText.length, (each) => (wanted.has(each) ? nameBaseScore[each] : undefined));
  const functions = bestFirst(kind.length, (row) => {
    const isShown = masks[row] && (canonicalRow[row] === row || (flags[row] ?? 0) & Flag.overload);
    return isShown ? (baseScore[row] ?? 0) - (tier[row] === Tier.intrinsic ? 2 ** 16 : 0) : undefined;
  });
  const { starts: scopeRowStart, members: scopeRows } = groupBy(scope, columns.scopeParent.length);
  const [ordinaryNames, intrinsicNames, typeNames] = [namesIn(isOrdinary), namesIn(isIntrinsic), namesIn(isType)];
  return {
    tier,
    baseScore,
    nameBaseScore,
    ordinaryNames,
    intrinsicNames,
    typeNames,
    functions,
    inputMask: functions.map((row) => masks[row]?.input ?? 0),
    outputMask: functions.map((row) => masks[row]?.output ?? 0),
    scopeRowStart,
    scopeRows,
  };
}
