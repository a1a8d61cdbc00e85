// A `macro_rules!` is in scope by its place in the text, unlike any other item.

import type { Item } from "../../types/item.ts";
import { type Analysis, memoizePair } from "../analysis.ts";
import { enclosing, rootOf, type Syntax } from "../syntax.ts";
import { attributeNamed, declarationsIn } from "./declarations.ts";
import { allModules, bodyOfModule, fileOf, parentModule } from "./module-tree.ts";

function macrosIn(analysis: Analysis, bodies: Syntax[], name: string): Item[] {
  return bodies
    .flatMap((body) => declarationsIn(analysis, body).items.get(name) ?? [])
    .filter(({ kind }) => kind === "macro");
}

export const macrosOfCrate = memoizePair((analysis, root: Syntax, name: string): Item[] => {
  const crate = fileOf(analysis, root)?.crate;
  return crate ? macrosIn(analysis, allModules(analysis, crate), name) : [];
}, []);

/** The crate's macros that a module has with no `use`: its own, those around it, and those of `#[macro_use] mod`. */
export const macrosInText = memoizePair((analysis, body: Syntax, name: string): Item[] => {
  const { modules } = declarationsIn(analysis, body);
  const lenders = modules.flatMap((each) => (attributeNamed(each, "macro_use") && bodyOfModule(analysis, each)) || []);
  const found = macrosIn(analysis, [body, ...lenders], name);
  const outer = parentModule(analysis, body);
  return found.length > 0 || !outer ? found : macrosInText(analysis, outer, name);
}, []);

/** Of macros of one name, those that a call can see, the latest first. A call in a macro's own text sees them all. */
export function definedBefore(items: Item[], call: Syntax): Item[] {
  if (enclosing(call, "MacroDefinition")) return items;
  const isLater = ({ kind, node }: Item) =>
    kind === "macro" && node && node.from > call.from && rootOf(node) === rootOf(call);
  const seen = items.filter((item) => !isLater(item));
  return seen.every(({ node }) => node) ? seen.reverse() : seen;
}
