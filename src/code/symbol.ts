import { MACRO_KINDS } from "../model/kind.ts";
import type { ItemPath } from "../types/lookup.ts";
import { codeOnly } from "./blanking.ts";
import { readImports, visibleAt } from "./imports.ts";

/** What the text alone says about the name under the cursor. */
export interface SymbolAt {
  word: string;
  kinds: ItemPath["kinds"];
  /** The path as written, or as a `use` spells it out. Empty for a method call, whose receiver is unknown. */
  path: string[];
  isImported: boolean;
  /** The file itself defines the path's first name. */
  isDefinedHere: boolean;
  /** The modules imported with `*`. */
  globs: string[][];
  isAttribute: boolean;
  /** It stands in `allow(…)` or the like. */
  isLint: boolean;
}

/** The word at or after `position` on its line, as `K` would take it. */
export function wordAt(text: string, position: number): { word: string; start: number } | undefined {
  const lineStart = position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
  const line = text.slice(lineStart).split("\n", 1)[0] ?? "";
  const match = [...line.matchAll(/[\p{L}\p{N}_]+/gu)].find(
    (each) => lineStart + each.index + each[0].length > position,
  );
  return match && { word: match[0], start: lineStart + match.index };
}

/** The segments before a name, skipping the arguments in `Vec::<u8>::new`. */
function qualifiersBefore(before: string): string[] {
  let bare = before;
  for (let previous = ""; previous !== bare; ) [previous, bare] = [bare, bare.replace(/(?:::)?<[^<>]*>/g, "")];
  return (/(?:[\p{L}\p{N}_]+\s*::\s*)*$/u.exec(bare)?.[0] ?? "").match(/[\p{L}\p{N}_]+/gu) ?? [];
}

export function symbolAt(text: string, position: number): SymbolAt | undefined {
  const found = wordAt(text, position);
  if (!found) return undefined;
  const { word, start } = found;
  const before = text.slice(Math.max(0, start - 300), start).replace(/r#$/, "");
  const after = text.slice(start + word.length, start + word.length + 20);
  const imports = readImports(text);
  const visible = visibleAt(imports, start);
  const expand = (path: string[]) => {
    const imported = visible.find(({ name }) => name === path[0]);
    return imported && [...imported.path, ...path.slice(1)];
  };
  const isLast = !/^\s*::/.test(after);
  const isDerive = isLast && /\bderive\s*\([\w\s,:]*$/.test(before);
  const isAttribute = isLast && /#!?\[\s*(\w+::)*$/.test(before);
  const isMethod = /(?<!\.)\.\s*$/.test(before);
  const inUse = imports.pathsAt.get(start);
  const written = inUse ?? [...qualifiersBefore(before), word];
  const isUnqualifiable = isMethod || (written.length === 1 && /::\s*$/.test(before) && !inUse);
  const imported = inUse ?? expand(written);
  const definition = new RegExp(
    `\\b(struct|enum|union|trait|type|fn|mod|const|static|macro_rules!)\\s+${written[0]}\\b`,
  );
  return {
    word,
    kinds: isDerive
      ? ["derive"]
      : isAttribute
        ? ["attr"]
        : /^!(?!=)/.test(after)
          ? MACRO_KINDS
          : !isLast
            ? ["mod", "struct", "enum", "union", "trait", "typedef", "primitive"]
            : undefined,
    path: isUnqualifiable ? [] : (imported ?? written),
    isImported: imported !== undefined,
    isDefinedHere: !imported && definition.test(codeOnly(text)),
    globs: visible.filter(({ name }) => name === "*").map(({ path }) => expand(path) ?? path),
    isAttribute,
    isLint: /\b(allow|warn|deny|forbid|expect)\s*\([\w\s,:]*$/.test(before),
  };
}
