// Compares which inputs share a lifetime with each other, and with the result.

import type { Solver } from "../types/solver.ts";
import { callOf, type Type } from "../types/type.ts";
import type { Contract } from "./contract.ts";

const [ELIDED, STATIC] = ["'_", "'static"];

/** The lifetime at each position in a type. A trait object defaults to its reference's lifetime, or else `'static`. */
function lifetimesIn(solver: Solver, type: Type, ofObject = STATIC): string[] {
  const within = (parts: Iterable<Type>) => [...parts].flatMap((part) => lifetimesIn(solver, part));
  if (type.form === "reference") {
    const own = type.lifetime ?? ELIDED;
    return [own, ...lifetimesIn(solver, type.inner, own === ELIDED ? STATIC : own)];
  }
  if (type.form === "traits") {
    const own = type.lifetimes?.[0] ?? ofObject;
    return [...within(type.traits), ...(type.keyword === "dyn" ? [own === ofObject ? STATIC : own] : [])];
  }
  if (type.form !== "named" || callOf(type)) return [];
  // Old pages omit a lifetime argument that the source elided.
  const own = type.lifetimes ?? solver.declarationOf(type.item)?.lifetimes.map(() => ELIDED) ?? [];
  return [...own, ...within(type.args), ...within(type.bindings?.values() ?? [])];
}

interface Ties {
  /** The lifetime at each position in the impl's type and in the inputs. */
  given: string[];
  results: string[];
  /** The lifetimes that the result may hold, including those that an `impl Trait` captures. */
  captured: string[];
  /** How many lifetime positions each type has. */
  layout: string;
}

function tiesOf(solver: Solver, { head, inputs, output, declaration }: Contract, capturesAll: boolean): Ties {
  let count = 0;
  const lists = [...head, ...inputs].map((type) =>
    lifetimesIn(solver, type).map((name) => (name === ELIDED ? `'_${count++}` : name)),
  );
  const given = lists.flat();
  const elided =
    lists
      .slice(head.length)
      .flat()
      .find((name) => name !== STATIC) ?? STATIC;
  const spelt = (name: string) => (name === ELIDED ? elided : name);
  const results = output ? lifetimesIn(solver, output).map(spelt) : [];
  const isWhole = capturesAll || declaration.qualifiers.includes("async") || declaration.outer?.keyword === "trait";
  const opaque = output?.form === "traits" && output.keyword === "impl" ? output : undefined;
  const named = [...results, ...(opaque?.captures ?? opaque?.lifetimes ?? []).map(spelt)];
  const holdsAll = isWhole && !opaque?.captures && !opaque?.lifetimes?.includes(STATIC);
  const layout = [...lists, opaque ? [] : results].map(({ length }) => length).join();
  return { given, results: opaque ? [] : results, captured: !opaque ? results : holdsAll ? given : named, layout };
}

/**
 * Whether `tighter` ties together lifetimes that `looser` does not. Returns "inputs" if it only ties two inputs, which
 * seldom breaks a call. `capturesAll` says, for each contract, whether `impl Trait` captures every lifetime by default,
 * as in the 2024 edition.
 */
export function tiesMore(
  solver: Solver,
  tighter: Contract,
  looser: Contract,
  capturesAll: [boolean, boolean],
): "inputs" | "more" | undefined {
  const [more, fewer] = [tiesOf(solver, tighter, capturesAll[0]), tiesOf(solver, looser, capturesAll[1])];
  // The positions do not line up, as when an alias or an unknown type hides its lifetimes.
  if (more.layout !== fewer.layout) return undefined;
  const ties = more.given.map((name, at) => {
    const other = fewer.given[at] ?? STATIC;
    if (name === STATIC || other === STATIC) return other === STATIC ? undefined : "more";
    const isHeld = more.captured.includes(name) && !fewer.captured.includes(other);
    if (isHeld || more.results.some((each, place) => each === name && fewer.results[place] !== other)) return "more";
    return more.given.some((each, place) => each === name && fewer.given[place] !== other) ? "inputs" : undefined;
  });
  return ties.includes("more") ? "more" : ties.find(Boolean);
}
