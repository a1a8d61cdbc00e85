// `macro_rules!` macros have textual scope, unlike any other item.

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

/** The macros visible in a module without a `use`: its own, its ancestors', and those of a `#[macro_use] mod`. */
export const macrosInText = memoizePair((analysis, body: Syntax, name: string): Item[] => {
  const { modules } = declarationsIn(analysis, body);
  const macroUseModules = modules.flatMap(
    (each) => (attributeNamed(each, "macro_use") && bodyOfModule(analysis, each)) || [],
  );
  const found = macrosIn(analysis, [body, ...macroUseModules], name);
  const outer = parentModule(analysis, body);
  return found.length > 0 || !outer ? found : macrosInText(analysis, outer, name);
}, []);

/** Keeps the macros defined before a call, latest first. A call inside a macro's definition can see them all. */
export function definedBefore(items: Item[], call: Syntax): Item[] {
  if (enclosing(call, "MacroDefinition")) return items;
  const isLater = ({ kind, node }: Item) =>
    kind === "macro" && node && node.from > call.from && rootOf(node) === rootOf(call);
  const seen = items.filter((item) => !isLater(item));
  return seen.every(({ node }) => node) ? seen.reverse() : seen;
}
