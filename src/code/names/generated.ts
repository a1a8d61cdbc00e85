// We do not expand macros, but their text shows which names they may declare. Lookups of those names are uncertain.

import { type Analysis, type CodeCrate, memoize } from "../analysis.ts";
import { macroName } from "../macro-arguments.ts";
import { type Syntax, writtenText } from "../syntax.ts";
import { declarationsIn } from "./declarations.ts";
import { macrosInText } from "./macros.ts";
import { allModules, fileOf } from "./module-tree.ts";

const DECLARED = /\b(?:struct|enum|union|type|trait|fn|const|static|mod)\s+(?:ref\s+)?(\$?\w+)/g;

/** The names that a macro's text declares outside impls and trait bodies. `$` means a name passed as an argument. */
const declaredBy = memoize((_, node: Syntax) => {
  const text = writtenText(node).replace(/\/\/.*/g, "");
  const outside = text.replace(/\b(impl|trait)\b[^{]*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}/g, (block, word) =>
    word === "trait" ? block.slice(0, block.indexOf("{")) : "",
  );
  return new Set([...outside.matchAll(DECLARED)].map(([, name = ""]) => (name.startsWith("$") ? "$" : name)));
}, new Set<string>());

const generatedIn = memoize((analysis, body: Syntax) => {
  const names = new Set<string>();
  for (const call of declarationsIn(analysis, body).macroCalls) {
    const [macro] = macrosInText(analysis, body, macroName(call));
    const declared = declaredBy(analysis, macro?.node ?? call);
    for (const name of declared) names.add(name);
    // Take an argument for a declared name if it is a lone word, with no `::` or `<` after it.
    const given = declared.has("$")
      ? writtenText(call).matchAll(/(?:[({[,;]|struct|enum)\s*(\w+)\s*(?![\w\s<]|::)/g)
      : [];
    for (const [, name = ""] of given) if (!/^([iuf]\d+|[iu]size|bool|char|str|String)$/.test(name)) names.add(name);
  }
  return names;
}, new Set<string>());

/** Whether an item-level macro call in a module or block may declare `name`. */
export function mayBeGenerated(analysis: Analysis, body: Syntax, name: string): boolean {
  return generatedIn(analysis, body).has(name);
}

const functionsInMacros = memoize((analysis, crate: CodeCrate) => {
  const items = allModules(analysis, crate).flatMap((body) =>
    [...declarationsIn(analysis, body).items.values()].flat(),
  );
  const texts = items.flatMap(({ kind, node }) => (kind === "macro" && node ? [writtenText(node)] : []));
  return new Set(texts.flatMap((text) => [...text.matchAll(/\bfn\s+(\w+)/g)].map(([, name = ""]) => name)));
}, new Set<string>());

/** Whether a macro in the type's crate may give the type a method called `name`. */
export function mayHaveGeneratedMethod(analysis: Analysis, declaration: Syntax, name: string): boolean {
  const crate = fileOf(analysis, declaration)?.crate;
  return crate !== undefined && functionsInMacros(analysis, crate).has(name);
}
