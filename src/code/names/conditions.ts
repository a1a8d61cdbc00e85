// Evaluates `#[cfg]`, to choose between declarations of the same name.

import type { Analysis } from "../analysis.ts";
import { macroName } from "../macro-arguments.ts";
import type { Syntax } from "../syntax.ts";
import { attributesOf } from "./declarations.ts";
import { fileOf } from "./module-tree.ts";

/** Undefined means unknown. */
type Verdict = boolean | undefined;

/** Some targets, such as `wasm32-unknown-unknown`, are in neither family. */
const FAMILIES = {
  windows: /-windows\b/,
  unix: /linux|apple|bsd|dragonfly|solaris|illumos|fuchsia|redox|haiku|emscripten|aix|-nto|hurd|cygwin|vxworks|espidf|nuttx/,
};

function all(verdicts: Verdict[]): Verdict {
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

const not = (verdict: Verdict) => (verdict === undefined ? undefined : !verdict);

function verdictsIn(
  group: Syntax | undefined,
  features: ReadonlySet<string> | undefined,
  target: string | undefined,
): Verdict[] {
  const tokens = group?.children ?? [];
  return tokens.flatMap(({ kind, text }, at): Verdict[] => {
    if (kind !== "Identifier") return [];
    const inner = verdictsIn(tokens[at + 1], features, target);
    if (text === "all") return [all(inner)];
    if (text === "any") return [not(all(inner.map(not)))];
    if (text === "not") return [not(inner[0])];
    if (text === "feature") return [features?.has(tokens[at + 2]?.text.slice(1, -1) ?? "")];
    if (text === "unix" || text === "windows") return [target ? FAMILIES[text].test(target) : undefined];
    // Any other bare name is set only by a flag or a build script, so assume that it is off.
    return [tokens[at + 1]?.kind === "=" || text === "test" || text === "debug_assertions" ? undefined : false];
  });
}

/** Whether a declaration is left out of a build with the default features. */
export function isConfiguredOut(analysis: Analysis, declaration: Syntax): boolean {
  const conditions = attributesOf(declaration).filter((attribute) => macroName(attribute) === "cfg");
  const features = conditions.length > 0 ? fileOf(analysis, declaration)?.crate.features : undefined;
  return conditions.some(
    (condition) => verdictsIn(condition.children[1], features, analysis.surroundings.target)[0] === false,
  );
}
