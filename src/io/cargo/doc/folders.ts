// Where `cargo doc` has put a crate's pages. That depends on the folder it ran in and on its flags, so all are looked in.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { isExactVersion } from "../../../model/source.ts";
import { FolderTree, namesIn } from "../../files/folder-tree.ts";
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
        const builtAt = statSync(join(root, library, "all.html"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
        return { builtAt, docs: { name, version: versionOfDocs(root, library), root, library } };
      })
      .sort((a, b) => b.builtAt - a.builtAt)
      .map(({ docs }) => docs);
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
