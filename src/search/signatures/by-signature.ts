import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { baseScoreOf } from "../../index/ranking/base-score.ts";
import { Tier } from "../../index/ranking/families.ts";
import { typeBit } from "../../index/ranking/letters.ts";
import { HAS_OTHER_NAMES, IS_FUNCTION, IS_GENERIC } from "../../index/ranking/type-masks.ts";
import { BASE_SCORE, LEAST_MATCH, ROUTE, SIGNATURE_COST } from "../../model/ranking-weights.ts";
import { declarationAt } from "../../types/declaration.ts";
import { Definitions } from "../../types/definitions.ts";
import { Solver } from "../../types/solver.ts";
import { referent, type Type, UNKNOWN } from "../../types/type.ts";
import { kindTable, type TopHits } from "../hits.ts";
import { EXACT, NameMatcher } from "../names/name-matcher.ts";
import { scoreName } from "../names/qualifier-matcher.ts";
import type { Query } from "../query.ts";
import { FunctionNames } from "./function-names.ts";
import { type Callable, SignatureMatcher } from "./signature-match.ts";
import { isVariable, SignatureQuery } from "./signature-query.ts";

/** A broad query such as `-> bool` stops here. Functions are tried by base score, so only obscure ones are left out. */
const MOST_MATCHES = 500;

function callableAt(index: DocIndex, row: number): Callable {
  const { receiver, inputs, type = UNKNOWN, outer } = declarationAt({ index, row });
  return { inputs: receiver ? [receiver, ...inputs] : inputs, output: type, self: outer?.type };
}

/** The type that a half-typed or misspelt name most likely means. */
function completed(indexes: DocIndex[], typed: string): string {
  const matcher = new NameMatcher(typed);
  let best = { name: typed, score: 0 };
  for (const index of indexes) {
    for (const name of index.columns.typeNames) {
      const matched = scoreName(index, matcher, name);
      if (matched === EXACT) return index.nameText(name);
      const score =
        matched < LEAST_MATCH.word
          ? 0
          : matched +
            Math.max(
              ...index
                .rowsOfName(name)
                .slice(0, 20)
                .map((row) => index.weight(row)),
            );
      if (score > best.score) best = { name: index.nameText(name), score };
    }
  }
  return best.name;
}

/**
 * Whether only a generic function can match this type. Only its first type argument counts, since an alias such as
 * `io::Result<T>` may fix the others.
 */
function needsParameter(type: Type): boolean {
  const bare = referent(type);
  return (
    bare.form === "named" && !bare.bindings && (isVariable(bare.name) || bare.args.slice(0, 1).some(needsParameter))
  );
}

export function searchBySignature(scope: Searchable[], { text, kinds }: Query, top: TopHits): void {
  const indexes = scope.map(({ index }) => index);
  const solver = new Solver(new Definitions(new Set(indexes)));
  const add = (spelt: (name: string) => string) => {
    const query = SignatureQuery.read(text, scope, solver, spelt);
    addMatches(solver, query, kinds, top, 0);
    const expanded = query.withoutAliases();
    if (expanded) addMatches(solver, expanded, kinds, top, SIGNATURE_COST.alias);
  };
  add((name) => name);
  // Correct names only if nothing matched, since signatures name many types that the crate does not define, and those
  // are not typos.
  if (top.best().length === 0) add((name) => completed(indexes, name));
}

function addMatches(solver: Solver, query: SignatureQuery, kinds: Query["kinds"], top: TopHits, penalty: number): void {
  if (query.inputs.length === 0 && !query.output) return;
  const matcher = new SignatureMatcher(query, solver);
  const inputNames = query.requiredNames(query.inputs);
  const outputNames = query.requiredNames(query.output ? [query.output] : []);
  const names = [...inputNames, ...outputNames];
  const bitsOf = (list: string[]) => list.reduce((mask, name) => mask | typeBit(name), IS_FUNCTION);
  const genericBit = [...query.inputs, query.output ?? UNKNOWN].some(needsParameter) ? IS_GENERIC : 0;
  const [inputBits, outputBits] = [bitsOf(inputNames), bitsOf(outputNames)];
  const allowed = kindTable(kinds);
  const leastCost = query.output ? 0 : SIGNATURE_COST.unnamedOutput;
  for (const index of solver.definitions.indexes) {
    const { inputMask, outputMask, kind, tier, baseScore, functions: rows } = index.columns;
    const known = FunctionNames.of(index, solver);
    let matches = 0;
    for (let at = 0; at < rows.length && matches < MOST_MATCHES; at++) {
      const mask = inputMask[at] ?? 0;
      if (genericBit & ~mask) continue;
      const others = mask & HAS_OTHER_NAMES ? known.otherBitsAt(at, solver) : 0;
      if (inputBits & ~(mask | others) || outputBits & ~((outputMask[at] ?? 0) | others)) continue;
      const row = rows[at] ?? 0;
      if (!allowed[kind[row] ?? 0]) continue;
      // A query by signature cannot name an intrinsic, so intrinsics always get their penalty.
      const best =
        EXACT -
        penalty +
        SIGNATURE_COST.baseScore * baseScoreOf(baseScore[row]) +
        (tier[row] === Tier.intrinsic ? ROUTE.intrinsic : 0);
      if (best - leastCost <= top.floor) break;
      const written = known.textAt(at, solver);
      if (!names.every((name) => written.includes(name))) continue;
      const cost = matcher.cost(callableAt(index, row));
      if (cost === Infinity) continue;
      matches++;
      // An unstable function ranks lower even if its signature is closer, since stable Rust cannot call it.
      top.add({ index, row, score: best - cost + (index.hasFlag(row, Flag.unstable) ? BASE_SCORE.unstable : 0) });
    }
  }
}
