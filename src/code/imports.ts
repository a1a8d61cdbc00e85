import { codeOnly } from "./blanking.ts";

export interface Import {
  path: string[];
  /** What it is called in this file; `*` for a glob. */
  name: string;
  /** The span of the block that it is visible in. */
  scope: [start: number, end: number];
  /** Where its statement ends. */
  end: number;
}

export interface Imports {
  list: Import[];
  /** The whole path so far, for the segment of a `use` that starts at each position. */
  pathsAt: Map<number, string[]>;
}

/** Reads the `use` and `extern crate` lines of a Rust file, which need not compile. */
export function readImports(text: string): Imports {
  const imports: Imports = { list: [], pathsAt: new Map() };
  const code = codeOnly(text);
  const scopes: Import["scope"][] = [[0, Infinity]];
  for (const match of code.matchAll(/[{}]|(?<![\w#])(?:use|extern\s+crate)\s[\p{L}\w\s:{},*#]*;/gu)) {
    const scope = scopes.at(-1) ?? [0, Infinity];
    if (match[0] === "{") scopes.push([match.index, Infinity]);
    else if (match[0] !== "}") readStatement(match[0], match.index, scope, imports);
    else if (scopes.length > 1) (scopes.pop() ?? scope)[1] = match.index;
  }
  return imports;
}

function readStatement(statement: string, offset: number, scope: Import["scope"], { list, pathsAt }: Imports): void {
  const prefixes: string[][] = [[]];
  let path: string[] = [];
  let name: string | undefined;
  let isRenaming = false;
  const body = statement.replace(/^(use|extern\s+crate)/, (keyword) => " ".repeat(keyword.length));
  for (const { 0: token, index } of body.matchAll(/(?<=r#|\b)(?!r#)[\p{L}\w]+|[{},*;]/gu)) {
    if (token === "{") prefixes.push(path);
    else if (",};".includes(token)) {
      if (name) list.push({ path, name, scope, end: offset + statement.length });
      if (token === "}" && prefixes.length > 1) prefixes.pop();
      path = prefixes.at(-1) ?? [];
    } else if (token !== "as") {
      if (token !== "*" && !isRenaming && (token !== "self" || path.length === 0)) path = [...path, token];
      pathsAt.set(offset + index, path);
    }
    if (token !== "as") name = "{,};".includes(token) ? undefined : token === "self" ? path.at(-1) : token;
    isRenaming = token === "as";
  }
}

export function isTopLevel({ scope }: Import): boolean {
  return scope[0] === 0 && scope[1] === Infinity;
}

/** The innermost and latest first. */
export function visibleAt({ list }: Imports, position: number): Import[] {
  return list
    .filter(({ scope }) => scope[0] <= position && position <= scope[1])
    .sort((a, b) => b.scope[0] - a.scope[0] || b.end - a.end);
}

/** How many lines come before the place for a new `use`: after the others, or else after the file's header. */
export function placeForImport(text: string, { list }: Imports): { line: number; isFirst: boolean } {
  const linesBefore = (position: number) => text.slice(0, position).split("\n").length;
  const firstItem = codeOnly(text).search(/^(pub(\(.*\))? )?(fn|struct|enum|trait|impl|async)\b/m);
  const own = list.filter(isTopLevel);
  const last = own.findLast(({ end }) => firstItem < 0 || end < firstItem) ?? own.at(-1);
  if (last) return { line: linesBefore(last.end), isFirst: false };
  // A comment with no blank line under it belongs to the first item.
  const header =
    /^(?:\s*(?:\/\/!.*|\/\*![\s\S]*?\*\/|#!\[[\s\S]*?\][ \t]*(?=\n|$)|#!\/.*|(?:\/\/(?!\/).*\n)*\/\/(?!\/).*(?=\n\s*\n)))*/.exec(
      text,
    )?.[0] ?? "";
  return { line: header === "" ? 0 : linesBefore(header.length), isFirst: true };
}
