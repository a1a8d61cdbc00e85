// Finds the project's impls, and builds a solver that knows both them and the impls in the docs.

import { addTo } from "../../model/maps.ts";
import type { Impl } from "../../types/impl-table.ts";
import type { Item } from "../../types/item.ts";
import { Solver } from "../../types/solver.ts";
import { itemOf, type Named, named, OPEN, referent, type Type, UNKNOWN } from "../../types/type.ts";
import { type Analysis, type CodeCrate, memoize, memoizePair } from "../analysis.ts";
import { derivesOf } from "../names/attributes.ts";
import { declarationsIn, declaredWithin } from "../names/declarations.ts";
import { allModules, fileOf, moduleAround } from "../names/module-tree.ts";
import { childAfter, enclosing, lastWhere, type Syntax } from "../syntax.ts";
import { headerOf, lastNameOf, lowered, selfTypeAt, writtenBounds, writtenType } from "./written.ts";

/** The impls inside blocks. An impl applies everywhere, even if it is written in a function. */
function implsInBlocks(root: Syntax): Syntax[] {
  return [...root.text.matchAll(/[{};\n]\s{0,80}\bimpl\b/g)].flatMap(({ 0: start, index }) => {
    const offset = index + start.length - 1;
    let node: Syntax | undefined = root;
    while (node && !(node.kind === "ImplItem" && offset < node.from + start.length))
      node = lastWhere(node.children, ({ from }) => from <= offset);
    return node && enclosing(node, "Block") ? [node] : [];
  });
}

const implsByName = memoize((analysis, place: CodeCrate | Syntax) => {
  const impls = new Map<string, Syntax[]>();
  for (const body of "kind" in place ? [place] : allModules(analysis, place)) {
    const inBlocks = body.parent ? [] : implsInBlocks(body);
    for (const impl of [...declarationsIn(analysis, body).impls, ...inBlocks])
      for (const node of Object.values(headerOf(impl))) addTo(impls, lastNameOf(node)?.text ?? "", impl);
  }
  return impls;
}, new Map());

const implsByItem = memoizePair((analysis, place: CodeCrate | Syntax, name: string) => {
  const impls = new Map<Item | undefined, Syntax[]>();
  for (const impl of implsByName(analysis, place).get(name) ?? []) {
    const item = itemOf(referent(selfTypeAt(analysis, impl)));
    addTo(impls, item?.node ? item : traitOfImpl(analysis, impl), impl);
  }
  return impls;
}, new Map());

export function traitOfImpl(analysis: Analysis, impl: Syntax): Item | undefined {
  return writtenBounds(analysis, headerOf(impl).trait)[0]?.item;
}

/**
 * The impls for a type of the project, or the impls of a trait of the project for other crates' types. With `isNear`,
 * only the item's own module is searched, so that no other file is read.
 */
export function ownImpls(analysis: Analysis, item: Item, isNear = false): Syntax[] {
  if (!item.node) return [];
  const block = enclosing(item.node, "Block");
  const place = block ?? (isNear ? moduleAround(item.node) : fileOf(analysis, item.node)?.crate);
  return (place && implsByItem(analysis, place, item.name).get(item)) ?? [];
}

function implOfNode(analysis: Analysis, node: Syntax): Impl {
  return {
    trait: traitOfImpl(analysis, node),
    header: lowered(analysis, node),
    associatedType(name) {
      const [declared] = declaredWithin(analysis, node, name);
      return declared && writtenType(analysis, childAfter(declared.node, "="));
    },
  };
}

export function solverOf(analysis: Analysis): Solver {
  analysis.solver ??= new Solver(analysis.definitions, {
    declarationOf: ({ node }) => node && lowered(analysis, node),
    membersOf: ({ node }, name) => declaredWithin(analysis, node, name),
    implsOf: (item) => ownImpls(analysis, item).map((node) => implOfNode(analysis, node)),
    isDerived: ({ node }, { name, node: traitNode }) =>
      !traitNode &&
      node !== undefined &&
      derivesOf(analysis, node).some(({ text }) => text === name || (text === "Error" && name === "Display")),
  });
  return analysis.solver;
}

/** A trait whose arguments are all `OPEN`, and so match anything. */
export function openTrait(analysis: Analysis, trait: Item): Named {
  return named(
    trait,
    solverOf(analysis)
      .declarationOf(trait)
      ?.parameters.map(() => OPEN),
  );
}

/** A type or trait of std, by its path without the crate. */
export function stdType(analysis: Analysis, path: string, ...args: Type[]): Type {
  const item = analysis.definitions.stdItem(path);
  return item ? named(item, args) : UNKNOWN;
}

export function projectStd(analysis: Analysis, type: Type, path: string, name: string, ...args: Type[]): Type {
  const trait = stdType(analysis, path, ...args);
  return solverOf(analysis).project(type, name, trait.form === "named" ? trait : undefined);
}

export function futureOf(analysis: Analysis, output: Type): Type {
  const trait = stdType(analysis, "future::Future");
  const bindings = new Map([["Output", output]]);
  return trait.form === "named" ? { form: "traits", keyword: "impl", traits: [{ ...trait, bindings }] } : UNKNOWN;
}
