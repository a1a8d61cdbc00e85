import { posix } from "node:path";
import { lastSegment } from "../../model/entry.ts";
import { oneLine } from "../../model/text.ts";
import type { IndexDraft, Row } from "../draft.ts";
import type { FileTree } from "../file-tree.ts";
import { detached, withoutTags } from "./markup.ts";

const ALIAS_ATTRIBUTE = /\balias ?(?:= ?"(?:[^"\\]|\\.)*"|\([^)]*\))/g;
const DECLARED_NAME =
  /^(?:pub(?:\([^)]*\))? )?(?:(?:const|unsafe|async|auto|default|extern(?: "[^"]*")?) )*(?:(?:fn|struct|enum|union|trait|mod|type|const|static|macro|macro_rules!) )?(?:r#)?(\w+)/;
/** How much of a source page after an attribute is read, to find what it is on. */
const LOOKAHEAD = 20_000;

interface Located {
  row: Row;
  file: string;
  line: number;
}

/** Item pages do not show `#[doc(alias)]`, so it is read from the source pages that they link to. */
export class CodeAliases {
  private readonly byFolder = new Map<string, Located[]>();

  locate(row: Row, href: string): void {
    const [, file, line] = /(?:^|\/)(src\/.*\.rs\.html)#(\d+)/.exec(href.replace(/^(\.\.\/)+/, "")) ?? [];
    if (!file || /^[a-z]+:/.test(href)) return;
    const folder = file.slice(0, file.lastIndexOf("/"));
    const located = { row, file: detached(file), line: Number(line) };
    const known = this.byFolder.get(folder);
    if (known) known.push(located);
    else this.byFolder.set(detached(folder), [located]);
  }

  addTo(draft: IndexDraft, tree: FileTree): void {
    for (const [folder, rows] of this.byFolder) {
      for (const name of folder.includes("..") ? [] : tree.list(folder)) {
        const file = posix.join(folder, name);
        const html = tree.read(file) ?? "";
        for (const { aliases, name: declared, line } of aliasedDeclarations(html)) {
          let targets = rows.filter((each) => each.file === file && each.line === line);
          // What a macro declares links to the macro's call, in this file or beside it.
          if (targets.length === 0 && html.includes("macro_rules!")) {
            const named = rows.filter((each) => lastSegment(each.row.path) === declared);
            targets = named.some((each) => each.file === file) ? named.filter((each) => each.file === file) : named;
          }
          for (const { row } of targets) for (const alias of aliases) draft.addAlias(alias, row);
        }
      }
    }
  }
}

function* aliasedDeclarations(html: string): Generator<{ aliases: string[]; name: string; line: number }> {
  const lineAt = lineCounter(html);
  for (let at = html.indexOf("alias"); at >= 0; at = html.indexOf("alias", at + 1)) {
    const lineStart = html.lastIndexOf("\n", at) + 1;
    const lineEnd = html.indexOf("\n", at);
    if (lineEnd < 0) return;
    at = lineEnd;
    const attribute = codeOf(html.slice(lineStart, lineEnd)).trim();
    if (!/^#\[.*\bdoc\(/.test(attribute)) continue;
    const aliases = [...attribute.matchAll(ALIAS_ATTRIBUTE)].flatMap(([list]) =>
      [...list.matchAll(/"((?:[^"\\]|\\.)*)"/g)].map((match) => detached(oneLine(match[1] ?? ""))),
    );
    const following = codeOf(html.slice(lineEnd + 1, lineEnd + LOOKAHEAD)).split("\n");
    const offset = firstDeclaration(following);
    const name = DECLARED_NAME.exec(following[offset]?.trim() ?? "")?.[1];
    if (name) yield { aliases, name, line: lineAt(lineEnd) + 1 + offset };
  }
}

function codeOf(html: string): string {
  return withoutTags(html.replace(/<a href=#\d+ [^<>]*>\d+<\/a>|<a href="#\d+"[^<>]*>\d+<\/a>/g, ""));
}

/** Skips further attributes, which may take several lines, and comments. */
function firstDeclaration(lines: string[]): number {
  let open = 0;
  return lines.findIndex((text) => {
    const line = text.trim();
    if (open === 0 && (line === "" || line.startsWith("//"))) return false;
    if (open === 0 && !line.startsWith("#")) return true;
    const bare = line.replace(/"(?:[^"\\]|\\.)*"/g, "");
    open += bare.split("[").length - bare.split("]").length;
    return false;
  });
}

/** Gives the source line of rising positions in a source page. */
function lineCounter(html: string): (position: number) => number {
  let counted: number | undefined;
  let line = 1;
  return (position) => {
    counted ??= html.search(/<pre class="rust\s*">/);
    for (let at = html.indexOf("\n", counted); at >= 0 && at < position; at = html.indexOf("\n", at + 1)) line++;
    counted = position;
    return line;
  };
}
