import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import { Definitions } from "../../types/definitions.ts";
import type { Item } from "../../types/item.ts";
import { Solver } from "../../types/solver.ts";
import { implementorsOf } from "./implementors.ts";
import { makersOf, startsFromNothing } from "./makers.ts";
import { mentionsOf } from "./mentions.ts";
import type { Related } from "./relation.ts";
import { signaturesIn } from "./signatures.ts";
import { Subject } from "./subject.ts";
import { takersOf } from "./takers.ts";

function subjectAt(indexes: DocIndex[], ref: RowRef, item?: Item): Subject {
  return new Subject(new Solver(new Definitions(new Set([ref.index, ...indexes]))), ref, item);
}

/**
 * Yields the groups of a type's or trait's relations, computing each on demand. Pass `item` if signatures link to that
 * instead of to the row.
 */
export function* relationsOf(indexes: DocIndex[], ref: RowRef, item?: Item): Generator<Related[]> {
  const subject = subjectAt(indexes, ref, item);
  const { solver } = subject;
  const mentions = mentionsOf(solver.definitions, subject.names);
  if (subject.isTrait) yield implementorsOf(subject, mentions.impls);
  const own = subject.isTrait ? { ...mentions, impls: [] } : mentions;
  if (!subject.isTrait) yield makersOf(subject, own);
  yield takersOf(subject, signaturesIn(solver, own));
  if (subject.isTrait) yield makersOf(subject, own);
}

/** The ways to get a value of a type without already having one, best first. */
export function firstMakersOf(indexes: DocIndex[], ref: RowRef): Related[] {
  const subject = subjectAt(indexes, ref);
  return makersOf(subject, mentionsOf(subject.solver.definitions, subject.names)).filter(startsFromNothing);
}
