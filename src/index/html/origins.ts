// Where the types and traits on rustdoc's pages are defined. Other crates' docs link to them by that path.

import { linkedFile } from "../../model/address.ts";
import { firstSegment, lastSegment } from "../../model/entry.ts";
import { itemOfFile } from "../../model/kind.ts";
import type { IndexDraft, Row } from "../building/draft.ts";
import type { FileTree } from "../building/file-tree.ts";
import { NAMEABLE, packOrigin, readOrigin, releaseInUrl } from "../rows/links.ts";
import { detached } from "./markup.ts";
import { redirectOf } from "./redirect.ts";

const TYPE_PAGE = /^(struct|enum|union|trait|traitalias|type|foreigntype)\./;

/** The name that a type was defined with. Its page may bear a re-export's name, but its auto impls' ids do not. */
export function ownNameOn(html: string, path: string): string {
  const start = html.indexOf('<h2 id="synthetic-implementations"');
  const id = start < 0 ? undefined : /id="impl-\w+-for-(\w+)(?:"|%3C)/.exec(html.slice(start, start + 600))?.[1];
  return id ? detached(id) : lastSegment(path);
}

/**
 * The origin of an item inlined from another crate, inferred from its source file. That is nearly always its module.
 */
export function originOfInlined({ kind, path }: Row, name: string, codeHref: string): string {
  const [, home, file = ""] = /(?:^|\/)src\/(\w+)\/([\w/]*)\.rs\.html/.exec(codeHref) ?? [];
  if (!home || home === firstSegment(path) || kind === "primitive") return "";
  const modules = file.split("/").filter((name) => name !== "lib" && name !== "mod");
  const defined = [home, ...modules, name].join("::");
  return detached(packOrigin({ kind, path: defined, release: releaseInUrl(codeHref) }));
}

/** Records definition paths from the redirects that rustdoc leaves for items defined in private modules. */
export function addRedirectedOrigins(draft: IndexDraft, tree: FileTree, library: string): void {
  const longest = new Map<Row, string>();
  for (const file of tree.listAll?.(library) ?? []) {
    const item = TYPE_PAGE.test(file.slice(file.lastIndexOf("/") + 1)) ? itemOfFile(file) : undefined;
    const href = item && !draft.rowAt(item) ? redirectOf(tree.read(file) ?? "") : undefined;
    const destination = href && itemOfFile(linkedFile(file, href) ?? "");
    const row = destination && draft.rowAt(destination);
    if (!item || !row || !NAMEABLE.includes(row.kind)) continue;
    // A private module that only re-exports the item has a redirect too.
    const isElsewhere = row.detail && firstSegment(readOrigin(row.detail).path) !== library;
    if (!isElsewhere && item.path.length > (longest.get(row)?.length ?? 0)) longest.set(row, item.path);
  }
  for (const [row, path] of longest) row.detail = packOrigin({ kind: row.kind, path, release: "" });
}
