import type { DocIndex } from "../../index/doc-index.ts";
import { Tier } from "../../index/families.ts";
import { typeBit } from "../../index/letters.ts";
import { standingOf } from "../../index/standing.ts";
import { IS_FUNCTION, IS_GENERIC } from "../../index/type-masks.ts";
import { LEAST_MATCH, ROUTE, SIGNATURE_COST } from "../../model/ranking-weights.ts";
import { isConstantValue } from "../../types/constants.ts";
import { parseDeclaration } from "../../types/declaration.ts";
import { named, type RustType, TypeReader, UNKNOWN, withoutReferences } from "../../types/reader.ts";
import { kindTable, type TopHits } from "../hits.ts";
import { EXACT, NameMatcher } from "../names/name-matcher.ts";
import { scoreName } from "../names/qualifier-matcher.ts";
import type { Query } from "../query.ts";
import { type Callable, genericsOf, isVariable, SignatureMatcher, type SignatureQuery } from "./signature-match.ts";

/** A broad query such as `-> bool` stops here. Functions are tried by standing, so only obscure ones are left out. */
const MOST_MATCHES = 500;
const BUILT_IN = new Set([
  "",
  "self",
  "slice",
  "array",
  "tuple",
  "unit",
  "never",
  "pointer",
  "mut",
  "const",
  "fn",
  "fnmut",
  "fnonce",
  "dyn",
  "impl",
]);

/** What has been read of an index's functions so far, by row. */
const readByIndex = new WeakMap<DocIndex, { texts: Map<number, string>; callables: Map<number, Callable> }>();

function callableAt(index: DocIndex, row: number): Callable {
  const own = parseDeclaration(index.signature(row));
  const owner = index.parent(row);
  const context = index.context(row);
  const outer = parseDeclaration(context || (owner === undefined ? "" : index.signature(owner)));
  const generics = genericsOf(outer, own);
  if (owner !== undefined && !context) generics.set("Self", [named(index.name(owner))]);
  return { inputs: own.inputs, output: own.type ?? UNKNOWN, generics, self: context ? outer.type : undefined };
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

function readQuery(text: string, spelt: (name: string) => string): SignatureQuery {
  const nested = new Set<string>();
  const normalise = (type: RustType, isNested: boolean): RustType => {
    if (type.form === "reference") return { ...type, inner: normalise(type.inner, isNested) };
    if (type.form === "traits")
      return {
        ...type,
        bounds: type.bounds.map((bound) => normalise(bound, isNested)).filter((bound) => bound.form === "named"),
      };
    if (type.form === "unknown" || isVariable(type.name)) return type;
    const lower = type.name.toLowerCase();
    const name = BUILT_IN.has(lower) || isConstantValue(lower) ? lower : spelt(type.name).toLowerCase();
    if (isNested) nested.add(name);
    const call = type.call && {
      inputs: type.call.inputs.map((input) => normalise(input, true)),
      output: normalise(type.call.output, true),
    };
    return { ...type, name, args: type.args.map((arg) => normalise(arg, true)), call };
  };
  const reader = new TypeReader(
    text.replace(/^(?:fn\s*\w*\s*)?\(([^()]*)\)\s*->/, (whole, inputs: string) =>
      inputs.includes("->") ? whole : `${inputs} ->`,
    ),
  );
  const inputs = reader.types(["->"]).map((type) => normalise(type, false));
  const [output] = reader.eat("->") ? reader.types([]) : [];
  return {
    inputs: inputs.filter((type) => type.form !== "unknown" || type.text === "_"),
    output: output && normalise(output, false),
    nested,
  };
}

/** The names that a matching function's text must have in it. */
function requiredNames(types: RustType[], nested: Set<string>): string[] {
  return types
    .map(withoutReferences)
    .flatMap((type) => (type.form === "traits" ? type.bounds : [type]))
    .flatMap((type) =>
      type.form === "named" && !isVariable(type.name) && !BUILT_IN.has(type.name) && !nested.has(type.name)
        ? type.name
        : [],
    );
}

/** Later arguments do not count, since an alias such as `io::Result<T>` may have them built in. */
function needsParameter(type: RustType): boolean {
  const bare = withoutReferences(type);
  return bare.form === "named" && (isVariable(bare.name) || bare.args.slice(0, 1).some(needsParameter));
}

export function searchBySignature(indexes: DocIndex[], { text, kinds }: Query, top: TopHits): void {
  addMatches(
    indexes,
    readQuery(text, (name) => name),
    kinds,
    top,
  );
  // Only now, since a crate's signatures name many types that it does not define, and those are no typos.
  if (top.best().length === 0)
    addMatches(
      indexes,
      readQuery(text, (name) => completed(indexes, name)),
      kinds,
      top,
    );
}

function addMatches(indexes: DocIndex[], query: SignatureQuery, kinds: Query["kinds"], top: TopHits): void {
  if (query.inputs.length === 0 && !query.output) return;
  const matcher = new SignatureMatcher(query);
  const inputNames = requiredNames(query.inputs, query.nested);
  const outputNames = requiredNames(query.output ? [query.output] : [], query.nested);
  const names = [...inputNames, ...outputNames];
  const bitsOf = (list: string[]) => list.reduce((mask, name) => mask | typeBit(name), IS_FUNCTION);
  const isGeneric = [...query.inputs, query.output ?? UNKNOWN].some(needsParameter);
  const [inputBits, outputBits] = [bitsOf(inputNames) | (isGeneric ? IS_GENERIC : 0), bitsOf(outputNames)];
  const allowed = kindTable(kinds);
  const leastCost = query.output ? 0 : SIGNATURE_COST.unnamedOutput;
  for (const index of indexes) {
    const { inputMask, outputMask, kind, tier, standing, functions: rows } = index.columns;
    const { texts, callables } = readByIndex.get(index) ?? {
      texts: new Map<number, string>(),
      callables: new Map<number, Callable>(),
    };
    readByIndex.set(index, { texts, callables });
    let matches = 0;
    for (let at = 0; at < rows.length && matches < MOST_MATCHES; at++) {
      if (inputBits & ~(inputMask[at] ?? 0) || outputBits & ~(outputMask[at] ?? 0)) continue;
      const row = rows[at] ?? 0;
      if (!allowed[kind[row] ?? 0]) continue;
      // A signature never asks for an intrinsic by name.
      const best =
        EXACT +
        SIGNATURE_COST.standing * standingOf(standing[row]) +
        (tier[row] === Tier.intrinsic ? ROUTE.intrinsic : 0);
      if (best - leastCost <= top.floor) break;
      let written = texts.get(row);
      if (written === undefined) {
        written = `${index.signature(row)} ${index.context(row) || index.name(index.parent(row) ?? row)}`.toLowerCase();
        texts.set(row, written);
      }
      if (!names.every((name) => written.includes(name))) continue;
      const callable = callables.get(row) ?? callableAt(index, row);
      callables.set(row, callable);
      const cost = matcher.cost(callable);
      if (cost === Infinity) continue;
      matches++;
      top.add({ index, row, score: best - cost });
    }
    if (texts.size > 50_000) readByIndex.delete(index);
  }
}
