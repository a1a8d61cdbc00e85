import { fileOfItem, itemOfFile } from "../../model/kind.ts";
import type { IndexDraft, Row } from "../building/draft.ts";
import { Flag } from "../format/columns.ts";
import { enclosingModules, pageAbove } from "../html/listing.ts";
import { NAMEABLE, packOrigin } from "../rows/links.ts";
import { packShape } from "../rows/shape.ts";
import { CrateGraph, type Defined, type DependencyLoader, type Export, joinGates } from "./crate-graph.ts";
import type { Digest, Item } from "./digest.ts";
import { foreignOfUse, importedWord } from "./foreign.ts";
import { MemberIndexer } from "./members.ts";
import { joinedDocs } from "./summary.ts";

const TYPE_WORDS = ["struct", "enum", "union", "trait", "type"];

/** A crate, and the pages that its `all.html` lists. */
export interface ListedCrate {
  library: string;
  pages: string[];
}

/**
 * Fills a draft from rustdoc's JSON. The JSON has definition paths and inlines nothing, so its modules and `use` items
 * are walked to find every public path, and `all.html` decides which of those have a page.
 */
export class JsonIndexer {
  private readonly graph: CrateGraph;
  private readonly placed: (Defined & { row: Row })[] = [];
  private readonly pageless: (Export & { module: string })[] = [];
  /** The names with a page, by folder. */
  private readonly names = new Map<string, Set<string>>();
  private readonly pages = new Set<string>();
  /** Modules and extern types that are public under their own definition path. */
  private readonly inPlace = new Set<Item>();
  /** The items that got a page from a crate added earlier. */
  private above = new Set<Item>();
  private library = "";

  constructor(
    private readonly draft: IndexDraft,
    private readonly main: Digest,
    loadDependency: DependencyLoader,
  ) {
    this.graph = new CrateGraph(main, loadDependency);
  }

  /**
   * `beneath` are crates that `crate` mostly re-exports, as std does core. Only the items that it lacks are added from
   * them.
   */
  async addCrates(crate: ListedCrate, beneath: ListedCrate[] = []): Promise<void> {
    this.library = crate.library;
    const digests = [this.main];
    for (const { library } of beneath)
      digests.push((await this.graph.include({ name: library, html_root_url: null })) ?? this.main);
    for (const [position, { library, pages }] of [crate, ...beneath].entries()) {
      const digest = digests[position];
      const root = digest?.items.get(digest.root);
      if (!digest || !root || (position > 0 && digest === this.main)) continue;
      this.expect([...enclosingModules(library, pages), ...pages]);
      this.markInPlace(digest, root);
      this.above = new Set(this.placed.map(({ item }) => item));
      await this.addModule({ digest, item: root, name: library, imports: [] }, library, digest, undefined, []);
    }
    const members = new MemberIndexer(this.draft, this.graph, this.placed);
    members.addAll(crate.library);
    for (const each of this.pageless) this.addPageless(each, members.rowOf);
    this.countReferences(members.rowOf, crate.library);
    this.addLinkDestinations(members);
  }

  private addLinkDestinations(members: MemberIndexer): void {
    for (const digest of this.graph.digests) {
      for (const id of digest.linkedIds) {
        // An item of this crate with no page is private or hidden, and rustdoc's pages do not link to it either.
        const isOwn = digest === this.main && digest.paths.get(id)?.crate_id === 0;
        const linked = members.rowOfId(digest, id) ?? (isOwn ? undefined : this.graph.originOf(digest, id));
        if (linked) this.draft.linkDestinations.set(digest.linkKey(id), linked);
      }
    }
  }

  private addPageless({ module, name, item, use }: Export & { module: string }, rowOf: Map<Item, Row>): void {
    const path = name === "*" ? module : `${module}::${name}`;
    // The imported item's crate may have been loaded since, for another re-export.
    const late = item.word === "use" && name !== "*" && use && typeof item.imported === "number";
    const imported = rowOf.get((late && this.graph.resolve(use.digest, Number(item.imported))?.item) || item);
    if (imported) this.draft.addReexport(path, imported.aliasOf ?? imported);
    if (imported || !use || this.library === "std") return;
    // For a type from a hidden module, the JSON has only the `use`. The type is read from its page later.
    const listed = TYPE_WORDS.map((word) => fileOfItem(path, word)).find((page) => this.pages.has(page));
    const named = listed && itemOfFile(listed);
    if (named && item.imported !== undefined)
      this.draft.linkDestinations.set(use.digest.linkKey(item.imported), { ...named, release: "" });
    const foreign = foreignOfUse(path, use.digest, use.item, this.graph.crates.get(use.digest));
    if (!foreign) return;
    const word = importedWord(use.digest, use.item);
    const page = word === "mod" ? `${path.replaceAll("::", "/")}/index.html` : fileOfItem(path, word);
    if (name === "*") this.draft.addForeignGlob(foreign);
    else if (!this.pages.has(page)) this.draft.addForeign(foreign);
  }

  private expect(pages: string[]): void {
    for (const page of pages) {
      this.pages.add(page);
      const path = itemOfFile(page)?.path.split("::") ?? [];
      const name = path.pop() ?? "";
      const folder = path.join("/");
      this.names.set(folder, (this.names.get(folder) ?? new Set<string>()).add(name));
    }
  }

  private markInPlace(digest: Digest, module: Item): void {
    if (!["mod", "foreigntype"].includes(module.word) || module.isStripped || this.inPlace.has(module)) return;
    this.inPlace.add(module);
    for (const id of module.children) {
      const child = id === null ? undefined : digest.items.get(id);
      if (child) this.markInPlace(digest, child);
    }
  }

  private place({ digest, item, imports }: Export, page: string, parent: Row | undefined): Row | undefined {
    const named = itemOfFile(page);
    if (!named || this.draft.atPage(page)) return undefined;
    const row = this.draft.add({
      ...named,
      page,
      ...joinedDocs([...imports, item]),
      signature: item.signature,
      shape: packShape(item.shape, ...(digest.implShapes.get(item.id) ?? [])),
      note: item.attributes.note,
      detail: item.helpers?.join(" "),
      features: joinGates(
        parent?.features ?? "",
        ...[...imports, item].map((each) => (digest === this.main || each !== item ? each.attributes.features : "")),
      ),
      flags: item.flags | ((parent?.flags ?? 0) & Flag.unstable),
      identity: item,
    });
    const origin = NAMEABLE.includes(row.kind) && row.kind !== "primitive" && this.graph.originOf(digest, item.id);
    if (origin && origin.path !== row.path) row.detail = packOrigin(origin);
    this.placed.push({ digest, item, row });
    for (const alias of [item, ...imports].flatMap((each) => each.attributes.aliases)) this.draft.addAlias(alias, row);
    return row;
  }

  /** `home` is the crate whose docs these are, and `outer` the modules that this one is inside. */
  private async addModule(
    module: Export,
    folder: string,
    home: Digest,
    parent: Row | undefined,
    outer: Item[],
  ): Promise<void> {
    const path = folder.replaceAll("/", "::");
    const ownPage = `${folder}/index.html`;
    const row = this.isShownAbove(ownPage) ? parent : this.place(module, ownPage, parent);
    const names = this.names.get(folder);
    for (const each of await this.graph.exportsOf(module, (name) => names?.has(name) === true)) {
      const { item, name } = each;
      if (item.word === "mod") {
        const hasPage = this.pages.has(`${folder}/${name}/index.html`) || this.unlistedHasPage(each, home);
        if (hasPage && ![module.item, ...outer].includes(item)) {
          await this.addModule(each, `${folder}/${name}`, home, row, [module.item, ...outer]);
          continue;
        }
      }
      const isExternType = item.word === "foreigntype" && this.unlistedHasPage(each, home);
      const page = isExternType ? `${folder}/foreigntype.${name}.html` : this.pageOf(folder, each);
      if (page && this.isShownAbove(page)) continue;
      if (!page || this.above.has(item) || !this.place(each, page, row)) this.pageless.push({ ...each, module: path });
    }
  }

  private isShownAbove(page: string): boolean {
    const above = pageAbove(this.library, page) ?? "";
    return this.pages.has(above) || this.draft.atPage(above) !== undefined;
  }

  private pageOf(folder: string, { item, name }: Export): string | undefined {
    // The JSON calls built-in derives and attributes plain macros.
    const words = item.word === "macro" ? ["macro", "derive", "attr"] : [item.word === "tymethod" ? "fn" : item.word];
    return words.map((word) => `${folder}/${word}.${name}.html`).find((page) => this.pages.has(page));
  }

  /** `all.html` lists no extern types and no empty modules, so for those we apply rustdoc's own rules for inlining. */
  private unlistedHasPage({ digest, item, imports }: Export, home: Digest): boolean {
    if (imports.some((use) => use.attributes.inline === false)) return false;
    if (imports.length === 0 || imports.some((use) => use.attributes.inline)) return true;
    return digest === home ? !this.inPlace.has(item) : item.id !== digest.root;
  }

  private countReferences(rowOf: Map<Item, Row>, library: string): void {
    for (const digest of this.graph.digests) {
      for (const [head, count] of digest.references) {
        const item = typeof head === "number" ? this.graph.resolve(digest, head)?.item : undefined;
        const row =
          typeof head === "string" ? this.draft.find("primitive", `${library}::${head}`) : item && rowOf.get(item);
        // Skip items that only core or alloc has. They mostly refer to each other, thousands of times in `core::arch`.
        if (row?.path.startsWith(`${library}::`)) row.mentions += count;
      }
    }
  }
}
