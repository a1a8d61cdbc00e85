// Finds each `#[doc(alias)]` in rustdoc's source view of a file, and the declaration that it is on.

import { oneLine } from "../../model/text.ts";
import type { FileTree } from "../building/file-tree.ts";
import { detached, withoutTags } from "./markup.ts";
import { decoded, readRaw } from "./raw.ts";

export interface Aliased {
  aliases: string[];
  /** The declared name. Empty for an inner attribute, which applies to the enclosing module. */
  name: string;
  /** `mod`, `use`, `fn` and so on; empty for a field or a variant. */
  keyword: string;
  line: number;
}

export interface FileAliases {
  file: string;
  declarations: Aliased[];
  /** The file has aliases and also a `macro_rules!`, which may be what declares the aliased items. */
  hasMacro: boolean;
}

/** How much of the page to decode after an attribute. The larger sizes are tried if docs come before the item. */
const WINDOWS = [3000, 30_000, 600_000];
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|r(#*)"[\s\S]*?(?:"\1|$)|"(?:[^"\\]|\\[\s\S])*"?|(?:r#)?[\w$\u0080-\uffff]+|\S/g;
const QUALIFIERS = new Set(["pub", "unsafe", "safe", "async", "auto", "default", "extern", "mut", "!"]);
const KEYWORDS = new Set("fn struct enum union trait mod type const static macro macro_rules use crate".split(" "));

/** A word or a literal in an attribute, with the `= value` or bracketed list that follows it. */
interface Meta {
  text: string;
  value?: string;
  list: Meta[];
}

function metaList(tokens: Iterator<string, undefined>): Meta[] {
  const list: Meta[] = [];
  for (let { value: token } = tokens.next(); token && !")]}".includes(token); token = tokens.next().value) {
    const last = list.at(-1);
    if ("([{".includes(token)) Object.assign(last ?? {}, { list: metaList(tokens) });
    else if (token === "=" && last) last.value = tokens.next().value;
    else if (token !== ",") list.push({ text: token, list: [] });
  }
  return list;
}

/** Whether a `cfg` held when the docs were built. Usually that is unknown, and then the alias is kept. */
function holds({ text, list }: Meta): boolean | undefined {
  const values = list.map(holds);
  if (text === "not") return values[0] === undefined ? undefined : !values[0];
  if (text !== "any" && text !== "all")
    return new Map([
      ["doc", true],
      ["true", true],
      ["test", false],
      ["false", false],
    ]).get(text);
  const decisive = text === "any";
  return values.includes(decisive) ? decisive : values.includes(undefined) ? undefined : !decisive;
}

function aliasesIn({ text, list }: Meta): string[] {
  const [condition, ...conditional] = list;
  if (text === "cfg_attr") return condition && holds(condition) !== false ? conditional.flatMap(aliasesIn) : [];
  return (text === "doc" ? list : [])
    .filter((each) => each.text === "alias")
    .flatMap(({ value, list: several }) => (value ? [value] : several.map((each) => each.text)))
    .flatMap((literal) => /^(?:r#*)?"(.*)"#*$/s.exec(literal)?.[1] ?? [])
    .map((alias) => detached(oneLine(alias)));
}

/** Reads from an attribute up to its item's name. Undefined if `code` ends before the name. */
function readAliased(code: string): Aliased | undefined {
  let offset = 0;
  function* read(): Generator<string, undefined> {
    for (const match of code.matchAll(TOKEN)) {
      offset = match.index;
      // The last token may be cut short.
      if (!/^\/[/*]/.test(match[0]) && offset + match[0].length < code.length) yield match[0];
    }
  }
  const tokens = read();
  const next = () => tokens.next().value;
  next();
  const isInner = next() === "!" && next() === "[";
  const aliases = metaList(tokens).flatMap(aliasesIn);
  let token = next();
  if (token && (isInner || aliases.length === 0)) return { aliases, name: "", keyword: "", line: 0 };
  for (; token === "#"; token = next()) if (next() === "[") metaList(tokens);
  const line = code.slice(0, offset).split("\n").length - 1;
  let keyword = "";
  for (; token; token = next()) {
    if (token === "(") metaList(tokens);
    else if (KEYWORDS.has(token) && keyword !== "use") keyword = token;
    else if (!QUALIFIERS.has(token) && !token.startsWith('"')) break;
  }
  if (keyword === "use") for (let more = token; more !== ";" && token; more = next()) token = more;
  return token ? { aliases, name: detached(token.replace(/^r#/, "").normalize("NFC")), keyword, line } : undefined;
}

function codeOf(html: string): string {
  return withoutTags(html.replace(/<a href=#\d+ [^<>]*>\d+<\/a>|<a href="#\d+"[^<>]*>\d+<\/a>|<[^>]*$/g, ""));
}

/** The start of the attribute that contains `position`. Undefined if it is in a comment or a string. */
function attributeStart(html: string, position: number): number | undefined {
  const from = Math.max(0, position - 2000);
  const before = html.slice(from, position);
  const start = Math.max(before.lastIndexOf("#["), before.lastIndexOf("#!["));
  const span = start < 0 ? -1 : html.lastIndexOf("<span ", from + start);
  const isCode = html.startsWith('<span class="attr', span) || html.indexOf("</span>", span) < from + start;
  return span >= 0 && isCode ? from + start : undefined;
}

function* aliasedDeclarations(html: string): Generator<Aliased> {
  let [counted, line] = [-1, 1];
  for (const { index } of html.matchAll(/alias(?:<\/span>)?\s*(?:=|\(|<span class="op">=)/g)) {
    const start = attributeStart(html, index);
    if (start === undefined || start <= counted) continue;
    if (counted < 0) counted = html.search(/<pre class="rust\s*">/);
    for (let at = html.indexOf("\n", counted); at >= 0 && at < start; at = html.indexOf("\n", at + 1)) line++;
    counted = start;
    let found: Aliased | undefined;
    for (const size of WINDOWS) found ??= readAliased(codeOf(decoded(html.slice(start, start + size))));
    if (found && found.aliases.length > 0) yield { ...found, line: line + found.line };
  }
}

export function readAliases(tree: FileTree, file: string): FileAliases {
  const html = readRaw(tree, file) ?? "";
  const declarations = [...aliasedDeclarations(html)];
  return { file, declarations, hasMacro: declarations.length > 0 && html.includes("macro_rules!") };
}
