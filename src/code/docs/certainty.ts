// Whether a name that was not found is certainly missing. We do not expand macros, so a nearby macro may declare it.

import type { Item } from "../../types/item.ts";
import { type Analysis, type CodeCrate, memoize } from "../analysis.ts";
import { ownImpls } from "../inference/impls.ts";
import { macroName } from "../macro-arguments.ts";
import { attributesOf, declarationsIn } from "../names/declarations.ts";
import { allModules, bodyOfModule, fileOf } from "../names/module-tree.ts";
import { globsOf } from "../names/scopes.ts";
import { childOf, type Syntax, writtenText } from "../syntax.ts";

const INERT_ATTRIBUTE =
  /^(doc|cfg|allow|warn|deny|forbid|expect|inline|cold|must_use|deprecated|repr|non_exhaustive|track_caller|path|test|macro_export|macro_use|no_mangle|unsafe|rustfmt|clippy|serde|error)\b/;
const DERIVES_OF_IMPLS_ALONE =
  /\b(derive|Clone|Copy|Debug|Default|Eq|Hash|Ord|PartialEq|PartialOrd|(serde::)?(Serialize|Deserialize)|(thiserror::)?Error)\b/g;
const MAKES_UP_NAMES = /\b(paste|concat_idents|include)\s*!|\[<|::\s*\*/;

const withoutComments = (text: string) => text.replace(/\/\/.*/g, "");

function hasActiveAttribute(declaration: Syntax): boolean {
  return attributesOf(declaration).some((attribute) => {
    const text = writtenText(attribute).replace(/^cfg_attr\s*\((?:[^,()]|\((?:[^()]|\([^()]*\))*\))*,\s*/, "");
    return !INERT_ATTRIBUTE.test(text) && /\w/.test(text.replace(DERIVES_OF_IMPLS_ALONE, ""));
  });
}

const macrosOf = memoize(
  (analysis, crate: CodeCrate | undefined) => {
    const declared = (crate ? allModules(analysis, crate) : []).map((body) => declarationsIn(analysis, body));
    const own = declared.flatMap(({ items }) => [...items.values()].flat()).filter(({ kind }) => kind === "macro");
    const text = withoutComments(own.map(({ node }) => (node ? writtenText(node) : "")).join("\n"));
    return {
      names: new Set(own.map(({ name }) => name)),
      words: new Set(text.match(/\w+/g)),
      makesUpNames: MAKES_UP_NAMES.test(text),
      calls: declared.flatMap(({ macroCalls }) => macroCalls),
    };
  },
  { names: new Set<string>(), words: new Set<string>(), makesUpNames: true, calls: [] as Syntax[] },
);

/**
 * The crate's own macros can declare only names that their definitions or the call spell out. Others can declare any.
 */
function mayDeclare(analysis: Analysis, call: Syntax, name: string): boolean {
  const macros = macrosOf(analysis, fileOf(analysis, call)?.crate);
  const text = withoutComments(writtenText(call));
  const isPlain = /^(thread_local|lazy_static|compile_error|cfg_if)$/.test(macroName(call));
  if (!isPlain && (!macros.names.has(macroName(call)) || macros.makesUpNames || macros.words.has(name))) return true;
  return MAKES_UP_NAMES.test(text) || text.split(/\W+/).includes(name);
}

function mayHold(analysis: Analysis, body: Syntax | undefined, name: string): boolean {
  const { items, impls, macroCalls } = declarationsIn(analysis, body);
  const nodes = [...impls, ...[...items.values()].flat().flatMap(({ node }) => node ?? [])];
  return (
    body?.children.some(({ kind }) => kind === "⚠") ||
    macroCalls.some((call) => mayDeclare(analysis, call, name)) ||
    nodes.some((node) => node.kind !== "FunctionItem" && hasActiveAttribute(node))
  );
}

export function moduleLacks(analysis: Analysis, body: Syntax, name: string): boolean {
  const { bodies, plain, others, isDoubtful } = globsOf(analysis, body);
  const all = [...bodies, ...[...plain].map((module) => bodyOfModule(analysis, module))];
  // A glob from another crate may import hidden items, which its docs leave out.
  const hasForeignGlob = [...others].some(({ docs }) => docs && !docs.index.isStd);
  const macros = macrosOf(analysis, fileOf(analysis, body)?.crate);
  return (
    !isDoubtful && !hasForeignGlob && !macros.names.has(name) && !all.some((each) => mayHold(analysis, each, name))
  );
}

/** Whether a type or trait of the project certainly lacks a member that was not found among its declared ones. */
export function ownerLacks(analysis: Analysis, owner: Item, name: string): boolean {
  if (!owner.node || owner.kind === "typedef" || /^\d/.test(name)) return false;
  const blocks = [owner.node, ...ownImpls(analysis, owner)];
  const { calls, words } = macrosOf(analysis, fileOf(analysis, owner.node)?.crate);
  const isNamed = (call: Syntax) => words.has(owner.name) || writtenText(call).split(/\W+/).includes(owner.name);
  return (
    !blocks.some((block) => hasActiveAttribute(block) || mayHold(analysis, childOf(block, "DeclarationList"), name)) &&
    !calls.some((call) => isNamed(call) && mayDeclare(analysis, call, name))
  );
}
