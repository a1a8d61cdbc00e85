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
 * The groups of a type's or trait's relations, each worked out only when it is asked for. `item` is how signatures link
 * to it, if not by its row.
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

/** The ways to a first value of a type, best first. */
export function firstMakersOf(indexes: DocIndex[], ref: RowRef): Related[] {
  const subject = subjectAt(indexes, ref);
  return makersOf(subject, mentionsOf(subject.solver.definitions, subject.names)).filter(startsFromNothing);
}
