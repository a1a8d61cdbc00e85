// Supplies files and indexes to the analysis of Rust text, fetching only the indexes that it asks for.

import { readFileSync } from "node:fs";
import { LRUCache } from "lru-cache";
import { Analysis, type CodeCrate, type Surroundings, type Thoroughness } from "../../../code/analysis.ts";
import { openFile } from "../../../code/names/module-tree.ts";
import { RustParser, type Syntax } from "../../../code/syntax.ts";
import type { DocIndex, RowRef } from "../../../index/doc-index.ts";
import { withImplied } from "../../../io/cargo/features.ts";
import { type FileScope, scopeOfFile } from "../../../io/cargo/file-scope.ts";
import { likelyLibrary } from "../../../io/cargo/naming.ts";
import type { Project, ProjectCrate } from "../../../io/cargo/project.ts";
import { libraryTarget } from "../../../io/cargo/targets.ts";
import { machineTriple } from "../../../io/toolchain/machine.ts";
import { firstSegment } from "../../../model/entry.ts";
import { DocsError, failedWith, unlessCancelled } from "../../../model/errors.ts";
import { spellsCrate } from "../../../model/path-text.ts";
import { OTHER_TOOLCHAIN_CRATES } from "../../../model/source.ts";
import type { Item } from "../../../types/item.ts";
import { lookup } from "../../../types/lookup.ts";
import { fileScope } from "../../catalog/project-crates.ts";
import { preferredTarget } from "../../catalog/sites/platforms.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { followReexports } from "../reexports/follow.ts";
import { loadLinked } from "../reexports/other-crate.ts";

/** Describes a text that is a crate's example rather than part of the project. */
export interface Example {
  /** The crate at its version, or `std`. */
  source: string;
  /** The module in which to look up a name that is not otherwise in scope. */
  home?: string[];
  /** The text is the source file of `home` rather than an example. */
  isSource?: boolean;
}

export interface CodeText {
  /** An absolute path. If absent, the text is a crate by itself, with the dependencies of the context's project. */
  file?: string;
  /** The buffer's text, which may be newer than the file. */
  text?: string;
  example?: Example;
  thoroughness?: Thoroughness;
}

const TREE_MEMORY_CHARACTERS = 3_000_000;
const trees = new LRUCache<string, Syntax>({
  maxSize: TREE_MEMORY_CHARACTERS,
  sizeCalculation: ({ text }) => text.length + 1,
});

function readText(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

export function sourceOf({ name, version }: ProjectCrate): string {
  return /^\d/.test(version) ? `${name}@${version}` : name;
}

/** For reading many saved files of a project in one go, reusing the analysis from one file to the next. */
export interface Sweep {
  project: Project;
  /** Returns undefined for a file that is not part of the sweep. */
  textOf(file: string): string | undefined;
  /** The index to use for one of the project's dependencies. */
  indexOf(crate: ProjectCrate): DocIndex | undefined;
}

/** Analyses Rust text together with the crates around it. One reader can serve any number of files and positions. */
export class CodeReader {
  /** The errors from indexes that failed to load. */
  readonly failures: unknown[] = [];
  /** The package of each crate whose code is read. */
  readonly packages = new Map<CodeCrate, ProjectCrate>();
  private readonly crates = new Map<string, CodeCrate>();
  private readonly fetched = new Map<string, unknown>();
  private readonly parsed = new Map<string, Syntax>();
  private pending: Promise<unknown>[] = [];

  /** During a sweep: the last analysis that fetched nothing, for reuse, and how much text it has parsed so far. */
  private kept?: Analysis;
  private parsedCharacters = 0;

  constructor(
    private readonly context: Context,
    private readonly sweep?: Sweep,
  ) {}

  /** Runs `work` on a file. If `work` asked for something that had to be fetched, waits for that and runs it again. */
  async analyse<T>(code: CodeText, work: (analysis: Analysis, root: Syntax) => T): Promise<T> {
    const { file = "", text, example } = code;
    const [parser, std, scope, home] = await Promise.all([
      RustParser.load(),
      this.kept?.surroundings.std ?? this.load("std"),
      example || !file ? undefined : this.scopeOf(file),
      // A crate's source file can mostly be read without its index, so for one of those ignore a failure.
      example &&
        this.load(example.source).catch((error) => (example.isSource ? unlessCancelled(error) : Promise.reject(error))),
    ]);
    const crate = scope ? this.crateOf(scope, file) : await this.looseCrate(file, home);
    const surroundings: Surroundings = {
      parser,
      std,
      target: (await preferredTarget(this.context)) ?? machineTriple(),
      thoroughness: code.thoroughness ?? "guessing",
      isWaiting: () => this.pending.length > 0,
      read: (path) =>
        path === file && text !== undefined
          ? text
          : (this.sweep?.textOf(path) ?? this.parsed.get(path)?.text ?? readText(path)),
      parse: (path, content) => this.parse(parser, path, content),
      reexported: (index, segments) =>
        this.later(`${index.header.siteUrl} ${segments}`, () => this.follow(index, segments)),
      linked: (link) => {
        const { path, release } = link.origin;
        return this.later(`link ${link.from?.header.siteUrl} ${firstSegment(path)} ${release}`, () =>
          this.followLink(link),
        );
      },
      home: home && { index: home, segments: example?.home ?? [home.header.library], isSource: example?.isSource },
    };
    for (;;) {
      if (this.parsedCharacters > TREE_MEMORY_CHARACTERS) this.forgetTrees();
      const analysis = this.kept ?? new Analysis(surroundings);
      const root = openFile(analysis, crate, file);
      if (!root) throw new DocsError("missing", { subject: file, cause: "{subject} cannot be read" });
      const result = work(analysis, root);
      this.kept = this.sweep && this.pending.length === 0 ? analysis : undefined;
      if (this.pending.length === 0) return result;
      await Promise.all(this.pending.splice(0));
      const cancellation = this.failures.find((error) => failedWith(error, "cancelled"));
      if (cancellation) throw cancellation;
    }
  }

  /** Parses one file, for a caller that needs no other file. */
  async treeOf(file: string, text: string): Promise<Syntax> {
    if (this.parsedCharacters > TREE_MEMORY_CHARACTERS) this.forgetTrees();
    return this.parse(await RustParser.load(), file, text);
  }

  private forgetTrees(): void {
    this.parsed.clear();
    [this.kept, this.parsedCharacters] = [undefined, 0];
  }

  private parse(parser: RustParser, path: string, text: string): Syntax {
    const known = this.parsed.get(path) ?? trees.get(path);
    const tree = known?.text === text ? known : parser.parse(text);
    if (this.sweep && tree !== known) this.parsedCharacters += text.length;
    this.parsed.set(path, tree);
    // Keep a sweep's trees out of the shared cache, where they would evict those of the user's open files.
    if (!this.sweep) trees.set(path, tree);
    return tree;
  }

  private later<T>(key: string, fetch: () => Promise<T>): T | undefined {
    if (this.fetched.has(key)) return this.fetched.get(key) as T | undefined;
    this.fetched.set(key, undefined);
    this.pending.push(
      fetch().then(
        (value) => this.fetched.set(key, value),
        (error) => this.failures.push(error),
      ),
    );
    return undefined;
  }

  private async load(source: string): Promise<DocIndex> {
    const [first] = await loadSource(this.context, source);
    if (!first) throw new DocsError("missing", { subject: source, cause: "{subject} has no docs" });
    // Keep one object for each index, since items are compared by it and the store may evict and reload an index.
    return this.same(first.index);
  }

  private same(index: DocIndex): DocIndex {
    const key = `index ${index.header.siteUrl} ${index.header.library}`;
    if (!this.fetched.has(key)) this.fetched.set(key, index);
    return this.fetched.get(key) as DocIndex;
  }

  private async follow(index: DocIndex, segments: string[]): Promise<RowRef[]> {
    const followed = await followReexports(this.context, [{ index }], { segments });
    const found = followed ? lookup(followed.scope, followed.path) : [];
    return found
      .filter(({ isAbsolute }) => isAbsolute)
      .map((each) => ({ index: this.same(each.index), row: each.row }));
  }

  private async followLink(link: NonNullable<Item["link"]>): Promise<DocIndex | undefined> {
    const index = await loadLinked(this.context, link);
    return index && this.same(index);
  }

  private indexOf(source: string): DocIndex | undefined {
    return this.later(`source ${source}`, () => this.load(source));
  }

  private scopeOf(file: string): Promise<FileScope | undefined> {
    return fileScope(this.context, file, this.sweep?.project).catch((error) => void this.failures.push(error));
  }

  /** A path dependency is read from its code, which is available whether or not its docs are built. */
  private dependency(crate: ProjectCrate): CodeCrate | DocIndex | undefined {
    const given = this.sweep?.indexOf(crate);
    if (given) return this.same(given);
    const library = crate.isLocal && crate.manifest && libraryTarget(crate.manifest);
    if (!library || readText(library.root)?.includes("#[proc_macro")) return this.indexOf(sourceOf(crate));
    const { project } = this.sweep ?? {};
    const scope =
      project && crate.manifest && project.members.includes(crate.manifest)
        ? scopeOfFile(project, crate, crate.manifest, library.root)
        : this.later(`scope ${library.root}`, () => this.scopeOf(library.root));
    return scope && this.crateOf(scope, library.root);
  }

  private crateOf({ cargoTarget, dependencies, manifest, crate: owner }: FileScope, file: string): CodeCrate {
    const rootFile = cargoTarget?.root ?? file;
    const crate = this.crates.get(rootFile) ?? {
      rootFile,
      features: withImplied(new Set(["default"]), manifest.features),
      dependency: (name: string) => {
        // Until a package's docs are read, its library's name may be unknown, so guess it from the package's name.
        const found =
          dependencies.get(name) ?? [...dependencies.values()].find((each) => likelyLibrary(each.name) === name);
        return found ? this.dependency(found) : OTHER_TOOLCHAIN_CRATES.includes(name) ? this.indexOf(name) : undefined;
      },
    };
    this.crates.set(rootFile, crate);
    this.packages.set(crate, owner);
    return crate;
  }

  /** The crate for a text in no package. Outside a project, an imported crate is taken to be the one on crates.io. */
  private async looseCrate(rootFile: string, home: DocIndex | undefined): Promise<CodeCrate> {
    const project = await this.context.projectIfSound();
    const isImported = (name: string) =>
      new RegExp(`\\b(use|crate)\\s+(::)?${name}\\b`).test(this.parsed.get(rootFile)?.text ?? "");
    const mayAsk = !this.context.isInProject || (home !== undefined && project !== undefined);
    return {
      rootFile,
      dependency: (name) => {
        if (home && spellsCrate(name, home.header.library)) return home;
        const found = /^\p{Lu}/u.test(name) ? undefined : project?.find(name);
        if (found) return home && found.isLocal ? undefined : this.dependency(found);
        const isPublic = mayAsk && /^[a-z]\w*$/.test(name) && isImported(name) && !project?.isPrivateName(name);
        return isPublic || OTHER_TOOLCHAIN_CRATES.includes(name) ? this.indexOf(name) : undefined;
      },
    };
  }
}
