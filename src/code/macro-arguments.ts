// The grammar leaves a macro's arguments as bare tokens. Most are valid Rust, so we parse them again as Rust.

import { childrenOf, type RustParser, rootOf, type Syntax, type Template } from "./syntax.ts";
import { segmentsOf } from "./use-tree.ts";

/**
 * The root kinds of a parsed argument tree. "Loose" ones did not parse cleanly, so a name may be the macro's keyword.
 */
export const ARGUMENTS = "MacroArguments";
export const LOOSE_ARGUMENTS = "LooseMacroArguments";

export function isTokenGroup({ kind }: Syntax): boolean {
  return kind.endsWith("Tokens");
}

export function macroName(invocation: Syntax | undefined): string {
  const path = invocation?.children[0];
  return (path && segmentsOf(path).at(-1)?.text) ?? "";
}

function split(tokens: Syntax[], isSeparator: (token: Syntax) => boolean): Syntax[][] {
  const runs: Syntax[][] = [[]];
  for (const token of tokens) {
    if (isSeparator(token)) runs.push([]);
    else runs.at(-1)?.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

function span(tokens: Syntax[]): Template[number] {
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last ? { from: first.from, to: last.to } : "";
}

/** `matches!(value, pattern if guard)` */
function asMatch(tokens: Syntax[]): Template {
  const [value = [], pattern = []] = split(tokens, ({ kind }) => kind === ",");
  return ["match (", span(value), "){", span(pattern), "=>(),_=>()}"];
}

/** `select! { pattern = future, if condition => handler, … }` */
function asBranches(tokens: Syntax[]): Template {
  const template: Template = [];
  let head: Syntax[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token?.kind === ";") head = [];
    else if (token?.kind !== "=>") head.push(...(token && (head.length > 0 || token.kind !== ",") ? [token] : []));
    else {
      let end = at + 2;
      if (tokens[at + 1]?.kind !== "BracedTokens") while (end < tokens.length && tokens[end]?.kind !== ",") end++;
      const equals = head.findIndex(({ kind }) => kind === "=");
      const [future = [], condition = []] = split(head.slice(equals + 1), ({ kind }) => kind === ",");
      if (equals > 0) template.push("if let ", span(head.slice(0, equals)), "=(", span(future), ").await");
      template.push("{", span(condition.slice(1)), ";", span(tokens.slice(at + 1, end)), "};");
      [head, at] = [[], end - 1];
    }
  }
  return template;
}

/** Parses each run of tokens between separators as its own expression, as in `json!({ "a": b.len() })`. */
function asStretches(tokens: Syntax[]): Template {
  const isSeparator = ({ kind }: Syntax) => [",", ";", ":", "=>", "=", "#", "@"].includes(kind);
  return split(tokens, isSeparator).flatMap((run) => {
    const [first] = run;
    if (first && run.length === 1 && isTokenGroup(first)) return asStretches(first.children.slice(1, -1));
    return ["{", span(/^[%?]$/.test(first?.text ?? "") ? run.slice(1) : run), "};"];
  });
}

function readings(group: Syntax, tokens: Syntax[]): Template[] {
  const name = macroName(group.parent);
  const inside = { from: group.from + 1, to: group.to - 1 };
  if (name.endsWith("matches")) return [asMatch(tokens)];
  if (name.startsWith("select")) return [asBranches(tokens)];
  if (name === "cfg_if")
    return [childrenOf(group, "BracedTokens").map(({ from, to }) => ({ from: from + 1, to: to - 1 }))];
  if (name === "lazy_static") return [split(tokens, ({ text }) => text === "ref").flatMap((run) => [span(run), " "])];
  const [list, statements] = [
    ["[", inside, "\n];"],
    [inside, "\n;"],
  ];
  return group.kind === "BracedTokens" || !group.parent?.kind.startsWith("MacroI")
    ? [statements, list]
    : [list, statements];
}

const parsed = new WeakMap<Syntax, Syntax>();

/** Parses a macro's tokens. The tree's parent is the macro call, so names in it resolve in the call's scope. */
export function argumentsOf(parser: RustParser, group: Syntax): Syntax {
  let tree = parsed.get(group);
  if (tree) return tree;
  const { text } = rootOf(group);
  const tokens = group.children.slice(1, /^[)\]}]$/.test(group.children.at(-1)?.kind ?? "") ? -1 : undefined);
  for (const template of readings(group, tokens)) {
    const { root, errors } = parser.parseTemplate(text, template);
    if (errors > 0) continue;
    tree = Object.assign(root, { kind: ARGUMENTS });
    break;
  }
  tree ??= Object.assign(parser.parseTemplate(text, asStretches(tokens)).root, { kind: LOOSE_ARGUMENTS });
  parsed.set(group, Object.assign(tree, { parent: group.parent, from: group.from, to: group.to, text: "" }));
  return tree;
}
