// The types that a question names, and the members that a value of each can use.

import type { DocIndex, RowRef, Searchable } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { Field } from "../../index/words/word-index.ts";
import { failedWith } from "../../model/errors.ts";
import { TYPE_KINDS } from "../../model/kind.ts";
import { WORDS } from "../../model/ranking-weights.ts";
import { declarationAt } from "../../types/declaration.ts";
import { inheritedMembers } from "../../types/inheritance.ts";
import { documented } from "../../types/item.ts";
import type { Solver } from "../../types/solver.ts";
import { itemOf, mapParts, named, OPEN, type Type } from "../../types/type.ts";
import { readTyped } from "../../types/typed.ts";
import type { Concept } from "./concepts.ts";
import type { Described } from "./question.ts";
import { typesCalled } from "./thesaurus/index.ts";

const stdTypes = new WeakMap<DocIndex, Map<string, Type | undefined>>();

/** Reads an entry of the thesaurus, in which `_` and `T` stand for any type or length. */
function readEntry(std: Searchable, text: string): Type | undefined {
  try {
    const type = text === "_" ? OPEN : readTyped([std], text, () => []);
    return mapParts(type, (part) => (part.form === "named" ? part : OPEN));
  } catch (error) {
    // An old toolchain, or a std that is only a list of items, may lack the type.
    if (!failedWith(error, "missing")) throw error;
    return undefined;
  }
}

function stdType(std: Searchable, text: string): Type | undefined {
  const known = stdTypes.get(std.index) ?? new Map<string, Type | undefined>();
  stdTypes.set(std.index, known);
  if (!known.has(text)) known.set(text, readEntry(std, text));
  return known.get(text);
}

/** The best-known stable type of an index that has this name, in any case, and singular or plural. */
function typeNamed({ index, words }: Described, word: string): RowRef | undefined {
  const term = words.termOf(word);
  if (term === undefined) return undefined;
  const { postingStart, postingItem, postingFields, itemRow, itemIsNiche } = words.columns;
  const baseScore = baseScoresIn(index);
  let best: number | undefined;
  for (let at = postingStart[term] ?? 0, end = postingStart[term + 1] ?? 0; at < end; at++) {
    const item = postingItem[at] ?? 0;
    if (!((postingFields[at] ?? 0) & Field.name) || itemIsNiche[item]) continue;
    const row = itemRow[item] ?? 0;
    if (!TYPE_KINDS.includes(index.kind(row)) || index.hasFlag(row, Flag.unstable | Flag.deprecated)) continue;
    const name = index.name(row).toLowerCase();
    if ((name === word || `${name}s` === word) && (best === undefined || baseScore(row) > baseScore(best))) best = row;
  }
  return best === undefined ? undefined : { index, row: best };
}

/** The types that a word of a question may name, the likeliest first. */
export function typesOf({ word, typed, others }: Concept, scope: Described[]): Type[] {
  // "hash" names `HashMap` if "map" is beside it.
  const spellings = [...[...others].flatMap(([other, fit]) => (fit === 1 ? other : [])), word];
  const found = scope.flatMap((described): Type[] => {
    const called = described.index.isStd ? typesCalled(word) : undefined;
    const common = (called ?? []).flatMap((text) => stdType(described, text) ?? []);
    const exact = spellings.flatMap((each) => (each === word && called ? [] : (typeNamed(described, each) ?? [])));
    const own = exact.slice(0, 1).map((ref) =>
      named(
        documented(ref),
        declarationAt(ref).parameters.map(() => OPEN),
      ),
    );
    return own.length > 0 ? own : common;
  });
  const asTyped = found.filter((type) => /^[A-Z]|^str$/.test(typed) && itemOf(type)?.name === typed);
  return asTyped.length > 0 ? asTyped : found;
}

/** Calls `visit` with each member that a value of the type can use, and how closely it belongs to the type, up to 1. */
export function visitMembers(solver: Solver, type: Type, visit: (member: RowRef, closeness: number) => void): void {
  const { definitions } = solver;
  const head = type.form === "traits" ? type.traits[0]?.item : itemOf(type);
  const owner = head && definitions.located(head).docs;
  if (!owner) return;
  const visitChildren = ({ index, row: parent }: RowRef, closeness: number) => {
    for (const row of index.children(parent)) visit({ index, row }, closeness);
  };
  visitChildren(owner, 1);
  let isCollection = false;
  for (const member of inheritedMembers([...definitions.indexes], owner)) {
    visit(member, member.through === "trait" ? WORDS.viaTrait : 1);
    isCollection ||= member.through === "trait" && /^(into_iter|from_iter)$/.test(member.index.name(member.row));
  }
  // What is done to each element of a collection, or each character of a string, is a method of its iterator.
  const iterator = isCollection ? definitions.stdItem("iter::Iterator")?.docs : undefined;
  if (iterator) visitChildren(iterator, WORDS.viaTrait);
}
