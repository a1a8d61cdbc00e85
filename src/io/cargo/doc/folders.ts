// Finds the pages that `cargo doc` wrote. Their place depends on where it ran and on its flags, so every possible
// folder is searched.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { isExactVersion } from "../../../model/source.ts";
import { FolderTree, modifiedAt, namesIn } from "../../files/folder-tree.ts";
import { pathKey } from "../../toolchain/path-rules.ts";
import { CargoSettings } from "../config.ts";
import { libraryOf, likelyLibrary } from "../naming.ts";
import type { Project, ProjectCrate } from "../project.ts";

/** The pages of one crate, in `root/library`. */
export interface BuiltDocs {
  /** The package's name. */
  name: string;
  version: string;
  root: string;
  library: string;
}

/** Our folder inside Cargo's target folder, for crates that a plain `cargo doc` cannot document. */
export const SIDE_BUILDS = "rust-docs";

function versionOfDocs(root: string, library: string): string {
  const page = new FolderTree(root).read(`${library}/index.html`) ?? "";
  return /class="version">(?:Version )?([\w.+-]+)/.exec(page)?.[1] ?? "";
}

const foldersIn = (folder: string) => namesIn(folder).map((name) => join(folder, name));

export class DocFolders {
  private foundTargetFolders: string[] | undefined;
  private readonly libraries = new Map<ProjectCrate, string>();

  constructor(
    private readonly project: Project,
    private readonly recall: () => BuiltDocs[],
  ) {}

  private get targetFolders(): string[] {
    const { root, folder, members } = this.project;
    const mayDiffer = (each: string) =>
      process.env.CARGO_TARGET_DIR || process.env.CARGO_BUILD_TARGET_DIR || existsSync(join(each, ".cargo"));
    this.foundTargetFolders ??= [folder, root, ...members.map((member) => member.folder).filter(mayDiffer)].flatMap(
      (each) => {
        try {
          return new CargoSettings(each).targetFolder(root);
        } catch {
          // The config is broken, so Cargo cannot have built anything with it.
          return [];
        }
      },
    );
    return [...new Set(this.foundTargetFolders)];
  }

  /** Every folder of rustdoc's output that the project has now. */
  roots(remembered = this.recall()): string[] {
    const outputs = this.targetFolders
      .flatMap((folder) => [folder, ...foldersIn(join(folder, SIDE_BUILDS))])
      .flatMap((folder) => [folder, ...foldersIn(folder)].map((each) => join(each, "doc")));
    return [...new Set([...outputs, ...remembered.map(({ root }) => root)])].filter((root) => existsSync(root));
  }

  /** The doc folders with this crate's name, of any version, most recently built first. */
  candidates(crate: ProjectCrate): BuiltDocs[] {
    const { name, version, manifest } = crate;
    const remembered = this.recall();
    const stated = manifest
      ? libraryOf(crate)
      : (remembered.find((each) => each.name === name)?.library ??
        this.project.fetchedManifest(name, version)?.library);
    const libraries = stated ? [stated] : [...new Set([libraryOf(crate), likelyLibrary(name)])];
    return this.roots(remembered)
      .flatMap((root) => {
        const library = libraries.find((each) => existsSync(join(root, each, "all.html")));
        if (!library) return [];
        const builtAt = modifiedAt(join(root, library, "all.html"));
        return { builtAt, docs: { name, version: versionOfDocs(root, library), root, library } };
      })
      .sort((a, b) => b.builtAt - a.builtAt)
      .map(({ docs }) => docs);
  }

  /** When a crate's pages were made, or 0 if it has none. */
  builtAt(crate: ProjectCrate): number {
    const docs = this.of(crate);
    return docs ? modifiedAt(join(docs.root, docs.library, "all.html")) : 0;
  }

  /** The crate's library name. For a dependency, it is read from the manifest of Cargo's copy. */
  libraryOf(crate: ProjectCrate): string {
    if (crate.manifest) return libraryOf(crate);
    const stated = this.libraries.get(crate) ?? this.project.fetchedManifest(crate.name, crate.version)?.library;
    if (stated) this.libraries.set(crate, stated);
    return stated ?? libraryOf(crate);
  }

  /** The crate whose pages are in `root/library`. */
  crateIn(root: string, library: string): ProjectCrate | undefined {
    return this.project.crates.find((crate) => {
      const docs = crate.isLocal || this.libraryOf(crate) === library ? this.of(crate) : undefined;
      return docs?.library === library && pathKey(docs.root) === pathKey(root);
    });
  }

  /**
   * The crate behind a link from `owner`'s pages into the folder `library`: the nearest dependency of `owner` with that
   * library name. It is undefined if two are equally near.
   */
  linkedFrom(owner: ProjectCrate, library: string): ProjectCrate | undefined {
    const seen = new Set(owner.locked?.dependencies);
    for (let level = new Set(seen); level.size > 0; ) {
      const named = this.project.crates.filter(
        (crate) => crate.locked && level.has(crate.locked) && this.libraryOf(crate) === library,
      );
      if (named.length > 0) return named.length === 1 ? named[0] : undefined;
      level = new Set([...level].flatMap(({ dependencies }) => dependencies).filter((each) => !seen.has(each)));
      for (const each of level) seen.add(each);
    }
    return undefined;
  }

  /** The project's other crates with the same library name, whose pages would overwrite this crate's. */
  rivalsOf(crate: ProjectCrate): ProjectCrate[] {
    const library = libraryOf(crate);
    return this.project.crates.filter((other) => other.version !== crate.version && libraryOf(other) === library);
  }

  /** The pages of exactly this version. For a path package, pages built before its version changed also count. */
  of(crate: ProjectCrate): BuiltDocs | undefined {
    const candidates = this.candidates(crate);
    const exact = candidates.find(({ version }) => version === crate.version);
    if (exact || !crate.isLocal) return exact;
    const mayDiffer = crate.manifest !== undefined || !isExactVersion(crate.version);
    const rivals = this.rivalsOf(crate);
    return candidates.find(
      ({ version }) => (mayDiffer || !version) && rivals.every((each) => each.version !== version),
    );
  }
}
