import { lastSegment } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import { itemOfFile, TYPE_KINDS } from "../../model/kind.ts";
import { IndexDraft, type Row } from "../building/draft.ts";
import type { FileTree } from "../building/file-tree.ts";
import { Flag } from "../format/columns.ts";
import { CodeAliases } from "./code-aliases.ts";
import { addItemPage, type CodeObserver, ownMethodAnchors } from "./item-page.ts";
import { enclosingModules, hasPageAbove, listedPages, unlistedChildren } from "./listing.ts";
import { detached } from "./markup.ts";
import { MentionCounter } from "./mentions.ts";
import { addRedirectedOrigins } from "./origins.ts";
import { addPlainPage, type ReadAhead } from "./plain-page.ts";
import { decoded, readRaw } from "./raw.ts";
import { redirectOf } from "./redirect.ts";
import { ReexportLines } from "./reexports.ts";

export type ProgressListener = (done: number, total: number) => void;

export function readListing(tree: FileTree, library: string): string[] {
  const allHtml = tree.read(`${library}/all.html`);
  if (allHtml === undefined)
    throw new DocsError("missing", { subject: library, cause: "the docs have no {subject}/all.html" });
  return listedPages(library, allHtml);
}

/** Fills a draft from rustdoc's pages. A missing page gets no entry. */
export class HtmlIndexer {
  private readonly aliases = new CodeAliases();
  private readonly mentions = new MentionCounter();
  private readonly reexports: ReexportLines;
  private readonly byIdentity = new Map<unknown, Row>();
  private ahead: ReadAhead | undefined;

  constructor(
    private readonly draft: IndexDraft,
    private readonly tree: FileTree,
    private readonly library: string,
  ) {
    this.reexports = new ReexportLines(draft, library);
  }

  /**
   * `beneath` are crates that the library mostly re-exports, as std does core. Only the items that it lacks are added.
   */
  addCrate(
    beneath: readonly string[],
    onProgress: ProgressListener,
    readAhead?: (pages: string[]) => ReadAhead | undefined,
  ): void {
    const crates = [this.library, ...beneath.filter((name) => this.tree.list(name).includes("all.html"))];
    const pages = crates.flatMap((name) => {
      const listed = readListing(this.tree, name);
      return [...enclosingModules(name, listed), ...listed];
    });
    this.ahead = readAhead?.(pages);
    try {
      this.addPages(pages, onProgress);
      for (const name of crates) addRedirectedOrigins(this.draft, this.tree, name);
      this.mentions.addTo(this.draft, this.library);
      this.aliases.addTo(this.draft, this.tree, this.ahead);
    } finally {
      this.ahead?.stop();
      this.ahead = undefined;
    }
  }

  addPages(pages: string[], onProgress?: ProgressListener): void {
    // A stack, so that newly found modules are finished before the pages of the `beneath` crates start.
    const pending = pages.toReversed();
    const seen = new Set(pending);
    for (let page = pending.pop(); page !== undefined; page = pending.pop()) {
      for (const child of this.addPage(page)) {
        if (!seen.has(child)) pending.push(child);
        seen.add(child);
      }
      onProgress?.(seen.size - pending.length, seen.size);
    }
    this.reexports.addAll();
  }

  /**
   * Adds the methods that rustdoc's JSON omits: those of impls on `dyn Trait`, on aliases, on extern types, and on
   * another crate's types, such as `[T]::sort`.
   */
  addMissingMethods(rows = this.draft.rows): void {
    const owners = rows.filter((row) => !row.aliasOf && [...TYPE_KINDS, "trait"].includes(row.kind));
    for (const owner of owners) {
      const html = readRaw(this.tree, owner.page) ?? "";
      const isKnown = (anchor: string) => this.draft.find("method", `${owner.path}::${anchor.slice("method.".length)}`);
      if (owner.kind !== "typedef" && ownMethodAnchors(html).every(isKnown)) continue;
      const { members } = addItemPage(
        new IndexDraft(),
        { kind: owner.kind, path: owner.path, page: owner.page },
        html,
        () => {},
      );
      const missing = members.filter(({ kind, path }) => !this.draft.find(kind, path));
      for (const member of missing)
        this.draft.add({ ...member, parent: owner, aliasOf: undefined, flags: member.flags & ~Flag.overload });
    }
  }

  /** Adds one page. For a module, returns the child pages that `all.html` does not list. */
  private addPage(page: string): string[] {
    if (this.draft.atPage(page)) return [];
    const isBeneath = !page.startsWith(`${this.library}/`);
    if (isBeneath && hasPageAbove(this.draft, this.library, page)) return [];
    const plain = this.ahead?.page(page);
    const item = plain?.fields ?? itemOfFile(page);
    const html = plain ? "" : item && readRaw(this.tree, page);
    if (!item || html === undefined || redirectOf(html)) return [];
    const sizes = { rows: this.draft.rows.length, impls: this.draft.impls.length };
    const codeLinks: [Row, string][] = [];
    const sawCode: CodeObserver = (row, href) => codeLinks.push([row, href]);
    const scanned = plain
      ? addPlainPage(this.draft, plain, sawCode)
      : addItemPage(this.draft, { kind: item.kind, path: item.path, page }, html, sawCode);
    const { row, ownName = lastSegment(row.path) } = scanned;
    const codePlace = codeLinks[0]?.[1].replace(/^.*?src\//, "");
    if (codePlace && row.kind !== "mod") row.identity = detached(`${row.kind} ${ownName} ${codePlace}`);
    const firstSeen = row.identity === undefined ? undefined : this.byIdentity.get(row.identity);
    if (firstSeen) this.draft.impls.length = sizes.impls;
    else this.byIdentity.set(row.identity, row);
    if (firstSeen?.page.startsWith(`${this.library}/`) && isBeneath) {
      this.draft.truncate(sizes.rows);
      this.draft.addReexport(item.path, firstSeen);
      return [];
    }
    for (const [each, href] of codeLinks) this.aliases.locate(each, href);
    if (!isBeneath && !firstSeen) this.mentions.count(scanned);
    if (item.kind !== "mod") return [];
    this.reexports.note(item.path, page, html);
    return unlistedChildren(page, html, decoded).map((child) => child.page);
  }
}
