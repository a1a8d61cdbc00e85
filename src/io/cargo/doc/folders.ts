// Where `cargo doc` has put a crate's pages. That depends on the folder it ran in and on its flags, so all are looked in.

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

/** Inside the target folder, for what a plain `cargo doc` cannot build. */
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
          // Cargo cannot have run with a broken config either.
          return [];
        }
      },
    );
    return [...new Set(this.foundTargetFolders)];
  }

  /** Every folder of rustdoc's output that the project has now. */
  roots(remembered = this.recall()): string[] {
    const outputs = this.targetFolders
      .flatMap((target) => [target, ...foldersIn(join(target, SIDE_BUILDS))])
      .flatMap((target) => [target, ...foldersIn(target)].map((each) => join(each, "doc")));
    return [...new Set([...outputs, ...remembered.map(({ root }) => root)])].filter((root) => existsSync(root));
  }

  /** The folders that have this crate's name, whichever version they hold. The newest comes first. */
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

  /** Only its manifest says what a fetched package's library is called. */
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
   * The crate that a link from the pages of `owner` into the folder `library` means: its nearest dependency of that
   * name. If two are as near, the link does not tell which.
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

  /** The other packages whose pages go to the same folder. */
  rivalsOf(crate: ProjectCrate): ProjectCrate[] {
    const library = libraryOf(crate);
    return this.project.crates.filter((other) => other.version !== crate.version && libraryOf(other) === library);
  }

  /** The pages of this very version. Those of a package on a path still serve after its version is raised. */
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
