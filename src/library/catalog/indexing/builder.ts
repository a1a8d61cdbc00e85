import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { addBooks, addErrorCodes } from "../../../index/books/build.ts";
import { IndexDraft } from "../../../index/building/draft.ts";
import { encodeIndex } from "../../../index/building/encode.ts";
import type { FileTree } from "../../../index/building/file-tree.ts";
import type { IndexHeader } from "../../../index/format/columns.ts";
import { HtmlIndexer, readListing } from "../../../index/html/build.ts";
import {
  addBarePages,
  addListing,
  enclosingModules,
  hasPageAbove,
  unlistedChildren,
} from "../../../index/html/listing.ts";
import type { ReadAhead } from "../../../index/html/plain-page.ts";
import { JsonIndexer, type ListedCrate } from "../../../index/json/build.ts";
import { Digest } from "../../../index/json/digest.ts";
import { type ExternalCrate, NEWEST_FORMAT } from "../../../index/json/schema.ts";
import { requireKnownWords } from "../../../index/json/vocabulary.ts";
import { Archive } from "../../../io/files/archive.ts";
import { FolderTree } from "../../../io/files/folder-tree.ts";
import { unpack } from "../../../io/files/unpack.ts";
import { DocsError, failedWith, type MessageParts, partsOf } from "../../../model/errors.ts";
import { isExactVersion } from "../../../model/source.ts";
import type { IndexJob, Need } from "./job.ts";

export interface BuilderHost {
  fetch(need: Need): Promise<Buffer | undefined>;
  report(progress: string): void;
  readAhead?(folder: string, library: string, pages: string[]): ReadAhead | undefined;
}

/** Builds one index from the best available input: JSON, else the HTML pages, else `all.html` alone. */
export class IndexBuilder {
  private draft = new IndexDraft();
  private readonly notices: MessageParts[] = [];
  private readonly passingNotices: MessageParts[] = [];
  private isDeferred = false;
  private isIncomplete = false;
  private mayImprove = false;
  private readonly label: string;

  constructor(
    private readonly job: IndexJob,
    private readonly host: BuilderHost,
  ) {
    this.label = `${job.header.crate} ${job.header.version}`;
  }

  async build(): Promise<Uint8Array<ArrayBuffer>> {
    const builtFrom = await this.fill(await this.openPages());
    const isProvisional = this.isIncomplete && this.mayImprove;
    const { notices, passingNotices, isDeferred } = this;
    return encodeIndex(this.draft, {
      ...this.job.header,
      builtFrom,
      notices,
      passingNotices,
      isDeferred,
      isProvisional,
    });
  }

  private async openPages(): Promise<FileTree> {
    const { pages } = this.job;
    if ("folder" in pages) return new FolderTree(pages.folder);
    if ("zip" in pages) return Archive.open(pages.zip, this.job.zipFolder);
    return { read: (file) => pages.files[file], list: () => [] };
  }

  private get hasAllPages(): boolean {
    return !("files" in this.job.pages);
  }

  private async fill(tree: FileTree): Promise<IndexHeader["builtFrom"]> {
    const { content, header, isListOnly, beneath = [] } = this.job;
    if (content === "errors") addErrorCodes(this.draft, tree);
    if (content === "books") addBooks(this.draft, tree, tree.list(""));
    if (content !== "items") return "html";

    const jsonProblem = isListOnly ? undefined : await this.tryJson(tree);
    if (jsonProblem === "none") return "json";
    const pages = isListOnly ? undefined : this.hasAllPages ? tree : await this.tryArchive();
    if (pages && !("cause" in pages)) {
      const percent = (done: number, total: number) =>
        done % 200 === 0 && this.host.report(`indexing ${Math.floor((100 * done) / total)}%`);
      const readAhead = (listed: string[]) =>
        pages instanceof FolderTree ? this.host.readAhead?.(pages.root, header.library, listed) : undefined;
      new HtmlIndexer(this.draft, pages, header.library).addCrate(beneath, percent, readAhead);
      const notices = this.mayImprove ? this.passingNotices : this.notices;
      if (jsonProblem) notices.push(this.fallbackNotice([jsonProblem], "indexed from the HTML instead"));
      return "html";
    }
    for (const { library, pages } of this.listings(tree, isListOnly ? [] : beneath)) {
      const lacking = pages.filter((page) => !hasPageAbove(this.draft, header.library, page));
      addListing(this.draft, library, lacking, tree.read(`${library}/index.html`));
    }
    if (jsonProblem && pages)
      this.notices.push(
        this.fallbackNotice([jsonProblem, pages], "listing items from the HTML, without their members"),
      );
    this.isIncomplete = true;
    return "list";
  }

  /** Reads each crate's `all.html`. If all the pages are available, it drops the entries whose page is missing. */
  private listings(tree: FileTree, beneath: string[]): ListedCrate[] {
    const namesByFolder = new Map<string, Set<string>>();
    const exists = (page: string) => {
      const folder = page.slice(0, page.lastIndexOf("/"));
      if (!namesByFolder.has(folder))
        namesByFolder.set(folder, new Set(tree.list(folder).map((name) => name.normalize("NFC"))));
      return namesByFolder.get(folder)?.has(page.slice(folder.length + 1));
    };
    const libraries = [
      this.job.header.library,
      ...beneath.filter((name) => tree.read(`${name}/all.html`) !== undefined),
    ];
    return libraries.map((library) => ({
      library,
      pages: readListing(tree, library).filter((page) => !this.hasAllPages || exists(page)),
    }));
  }

  private fallbackNotice(because: MessageParts[], fallback: string): MessageParts {
    return { subject: this.label, cause: "{subject}: {because}", because, fallback };
  }

  private noteFailure(error: unknown): MessageParts {
    if (failedWith(error, "cancelled")) throw error;
    if (!failedWith(error, "missing", "limit")) this.mayImprove = true;
    return partsOf(error);
  }

  /** Returns the problem with the JSON: "none" if it was indexed, and nothing if no JSON was expected. */
  private async tryJson(tree: FileTree): Promise<MessageParts | "none" | undefined> {
    const { json, header, beneath = [] } = this.job;
    if (!json) return undefined;
    const [own, ...others] = this.listings(tree, beneath);
    if (!own) return undefined;
    try {
      if ("failure" in json) throw new DocsError(json.failure.kind ?? "damaged", json.failure.parts);
      this.host.report("reading the JSON");
      const digest = await ("folder" in json
        ? readJsonFile(json.folder, header.library)
        : readJson(() => unpack([asBuffer(json.bytes)])));
      if (!digest) throw new DocsError("missing", { cause: "it has no JSON" });
      await new JsonIndexer(this.draft, digest, (crate) => this.loadDependency(crate)).addCrates(own, others);
      if (digest.format > NEWEST_FORMAT)
        this.notices.push({
          subject: this.label,
          cause: `{subject}: its JSON is in format ${digest.format}, newer than this release knows`,
          advice: "some entries may be off",
        });
    } catch (error) {
      this.draft = new IndexDraft();
      return this.noteFailure(error);
    }
    await this.addLeftovers(tree, [own, ...others]);
    if (this.hasAllPages) new HtmlIndexer(this.draft, tree, header.library).addMissingMethods();
    return "none";
  }

  private async loadDependency({ name, html_root_url }: ExternalCrate): Promise<Digest | undefined> {
    const { json, beneath } = this.job;
    if (json && "folder" in json) return beneath?.includes(name) ? readJsonFile(json.folder, name) : undefined;
    const [, packageName, version = ""] = /^https:\/\/docs\.rs\/([\w-]+)\/([^/]+)/.exec(html_root_url ?? "") ?? [];
    if (!packageName || !isExactVersion(version)) return undefined;
    try {
      const bytes = await this.host.fetch({ type: "json", name: packageName, version });
      return bytes && (await readJson(() => unpack([bytes])));
    } catch (error) {
      this.noteFailure(error);
      return undefined;
    }
  }

  /** Returns the pages, or why they cannot be had. */
  private async tryArchive(): Promise<FileTree | MessageParts> {
    try {
      const zip = this.job.hasArchive ? await this.host.fetch({ type: "archive" }) : undefined;
      const archive = zip && (await Archive.open(zip, this.job.zipFolder));
      if (archive) readListing(archive, this.job.header.library);
      return archive ?? { cause: "there is no archive" };
    } catch (error) {
      return this.noteFailure(error);
    }
  }

  /** Adds the pages that the JSON does not cover: keywords, and items re-exported from a crate with no JSON. */
  private async addLeftovers(tree: FileTree, crates: ListedCrate[]): Promise<void> {
    const { library } = this.job.header;
    const root = `${library}/index.html`;
    const isLeft = (page: string) => !this.draft.atPage(page) && !hasPageAbove(this.draft, library, page);
    const listed = crates.flatMap((crate) => [...enclosingModules(crate.library, crate.pages), ...crate.pages]);
    const left = [...listed, ...unlistedChildren(root, tree.read(root) ?? "").map(({ page }) => page)].filter(isLeft);
    const externTypes = this.hasAllPages ? [] : this.draft.rows.filter(({ page }) => page.includes("/foreigntype."));
    if (left.length === 0 && externTypes.length === 0) return;
    if (this.job.skipsArchive && !this.hasAllPages) {
      addBarePages(this.draft, left);
      this.isDeferred = true;
      return;
    }
    const pages = this.hasAllPages ? tree : await this.tryArchive();
    if (!("cause" in pages)) {
      const indexer = new HtmlIndexer(this.draft, pages, library);
      indexer.addPages(left);
      indexer.addMissingMethods(externTypes);
    } else if (left.length > 0) {
      addBarePages(this.draft, left);
      this.isIncomplete = true;
      if (this.job.hasArchive)
        this.notices.push({
          subject: this.label,
          cause: `{subject}: ${left.length} re-exported items are listed without their members, since {because}`,
          because: [pages],
        });
    }
  }
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The format version is at the end of the file, so checking a newer format takes a second pass. */
async function readJson(open: () => AsyncIterable<Buffer>): Promise<Digest> {
  const digest = await Digest.read(open());
  if (digest.format > NEWEST_FORMAT) await requireKnownWords(open(), digest.format);
  return digest;
}

async function readJsonFile(folder: string, library: string): Promise<Digest | undefined> {
  const path = join(folder, `${library}.json`);
  return existsSync(path) ? readJson(() => createReadStream(path, { highWaterMark: 1024 * 1024 })) : undefined;
}
