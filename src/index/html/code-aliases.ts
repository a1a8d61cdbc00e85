import { posix } from "node:path";
import { lastSegment } from "../../model/entry.ts";
import { decodeComponent } from "../../model/page.ts";
import type { IndexDraft, Row } from "../building/draft.ts";
import type { FileTree } from "../building/file-tree.ts";
import { type Aliased, readAliases } from "./alias-attributes.ts";
import { detached } from "./markup.ts";
import type { ReadAhead } from "./plain-page.ts";

interface Located {
  row: Row;
  file: string;
  line: number;
  lastLine: number;
}

const isNamed = (name: string) => (each: Located) => lastSegment(each.row.path) === name;

/** std documents a primitive type on an empty `mod prim_NAME`, and a keyword on `mod NAME_keyword`. No page links there. */
function builtInRows(draft: IndexDraft, file: string, { name }: Aliased): Row[] | undefined {
  if (!/^src\/(core|std)\/(primitive|keyword)_docs\./.test(file)) return undefined;
  const own = name.replace(/^prim_ref$/, "reference").replace(/^prim_|_keyword$/, "");
  const row = draft.find(name.startsWith("prim_") ? "primitive" : "keyword", `std::${own}`);
  return row ? [row] : [];
}

/** Item pages do not show `#[doc(alias)]`, so it is read from the source pages that they link to. */
export class CodeAliases {
  private readonly byFolder = new Map<string, Located[]>();
  /** Keyed by the source URL as links spell it. `inFolder` is the list in `byFolder` for the file's folder. */
  private readonly files = new Map<string, { file: string; inFolder: Located[] }>();

  locate(row: Row, href: string): void {
    const [, encoded, line, lastLine = line] = /(?:^|\/)(src\/.*\.rs\.html)#(\d+)(?:-(\d+))?/.exec(href) ?? [];
    if (!encoded || /^[a-z]+:/.test(href)) return;
    const { file, inFolder } = this.files.get(encoded) ?? this.addFile(detached(encoded));
    inFolder.push({ row, file, line: Number(line), lastLine: Number(lastLine) });
  }

  private addFile(encoded: string): { file: string; inFolder: Located[] } {
    const file = decodeComponent(encoded);
    const folder = file.slice(0, file.lastIndexOf("/"));
    const known = { file, inFolder: this.byFolder.get(folder) ?? [] };
    this.byFolder.set(folder, known.inFolder);
    this.files.set(encoded, known);
    return known;
  }

  addTo(draft: IndexDraft, tree: FileTree, ahead?: ReadAhead): void {
    for (const [folder, inFolder] of this.byFolder) {
      for (const name of folder.includes("..") ? [] : tree.list(folder)) {
        const file = posix.join(folder, name);
        const { declarations, hasMacro } = ahead?.aliases(file) ?? readAliases(tree, file);
        const inFile = declarations.length > 0 ? inFolder.filter((each) => each.file === file) : [];
        for (const aliased of declarations) {
          let rows = builtInRows(draft, file, aliased) ?? this.declared(draft, aliased, inFile);
          // An item that a macro declares links to the macro's call, in this file or another in the same folder.
          if (rows.length === 0 && hasMacro) {
            const places = inFile.some(isNamed(aliased.name)) ? inFile : inFolder;
            rows = places.filter(isNamed(aliased.name)).map(({ row }) => row);
          }
          for (const row of rows) for (const alias of aliased.aliases) draft.addAlias(alias, row);
        }
      }
    }
  }

  private declared(draft: IndexDraft, { name, keyword, line }: Aliased, inFile: Located[]): Row[] {
    const innermost = (isWanted: (row: Row) => boolean) => {
      const around = inFile.filter((each) => each.line <= line && line <= each.lastLine && isWanted(each.row));
      const start = Math.max(...around.map((each) => each.line));
      return around.filter((each) => each.line === start).map(({ row }) => row);
    };
    if (name === "") return innermost((row) => row.kind === "mod");
    // Fields and variants have no source link, so find them through their owner.
    if (keyword === "") {
      const owners = innermost((row) => ["struct", "enum", "union"].includes(row.kind));
      const members = draft.rows.filter(
        (row) => (row.kind === "field" || row.kind === "variant") && !row.aliasOf && lastSegment(row.path) === name,
      );
      return owners.flatMap((owner) => {
        const own = members.filter(({ parent }) => parent === owner || parent?.parent === owner);
        return own.length === 1 ? own : [];
      });
    }
    const onLine = inFile.filter((each) => each.line === line && (each.row.kind === "mod") === (keyword === "mod"));
    const isOutside = keyword === "use" || (keyword === "mod" && !onLine.some(isNamed(name)));
    if (!isOutside) {
      // The line has either one item that is exported under another name, or several items.
      const isOneItem = new Set(onLine.map(({ row }) => row.kind)).size === 1;
      return (onLine.some(isNamed(name)) || !isOneItem ? onLine.filter(isNamed(name)) : onLine).map(({ row }) => row);
    }
    // Match by path, since a module in its own file links to that file, and a re-export links to its definition.
    const paths = innermost((row) => row.kind === "mod").map((module) => `${module.path}::${name}`);
    return draft.rows.filter(
      (row) => !row.aliasOf && paths.includes(row.path) && (keyword === "use" || row.kind === "mod"),
    );
  }
}
