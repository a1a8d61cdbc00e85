import { posix, relative, resolve } from "node:path";
import { crateKey } from "../../../model/entry.ts";
import { DocsError } from "../../../model/errors.ts";
import { isExactVersion } from "../../../model/source.ts";
import { stringOf, stringsOf, type Table, tableOf } from "../../../model/table.ts";
import { compareText } from "../../../model/text.ts";
import { parseToml } from "../../files/toml-file.ts";
import type { FeatureTable } from "../../web/crates-io.ts";
import { isSameVersion } from "../../web/docs-rs-client.ts";
import { withOptionalDependencies } from "../features.ts";
import { type Manifest, manifestOf, type Workspace } from "../manifest.ts";
import { PackageArchive, type PackageFiles, PackageFolder } from "./files.ts";

export interface PackageExample {
  name: string;
  /** The file may be missing from the published package. */
  path: string;
  requiredFeatures: string[];
}

const TEXT_ENDINGS = [".md", ".markdown", ".mkd", ".txt", "", ".rst", ".adoc", ".org"];
const CHANGELOG_NAMES =
  "changelog change_log change-log changes history releases release-notes release_notes releasenotes news";

const withEndings = (names: string) => names.split(" ").flatMap((name) => TEXT_ENDINGS.map((ending) => name + ending));
const tidyPath = (path: string) => posix.normalize(path.replaceAll("\\", "/"));

/** Parses `folder` as `NAME-VERSION` of the crate `name`, keeping the name as it was published. */
export function releaseInName(folder: string, name: string): { name: string; version: string } | undefined {
  const [own, version] = [folder.slice(0, name.length), folder.slice(name.length + 1)];
  const isIt = crateKey(own) === crateKey(name) && folder[name.length] === "-" && isExactVersion(version);
  return isIt ? { name: own, version } : undefined;
}

/** The package of one release, either as published or as it is in a workspace. */
export class Package {
  readonly name: string;
  readonly version: string;

  private constructor(
    { name, version }: { name: string; version: string },
    readonly manifest: Manifest,
    readonly files: PackageFiles,
    private readonly workspace?: Workspace,
  ) {
    [this.name, this.version] = [name, version];
  }

  /** Opens a workspace member, a path package or a git package. */
  static inWorkspace(manifest: Manifest, workspace: Workspace): Package {
    return new Package(manifest, manifest, new PackageFolder(manifest.folder, workspace.folder), workspace);
  }

  /** `folder` is empty for an archive. */
  static published(release: { name: string; version: string }, files: PackageFiles, folder: string): Package {
    const what = `the Cargo.toml of ${release.name} ${release.version}`;
    const text = files.read("Cargo.toml") ?? files.read("cargo.toml");
    const manifest = text === undefined ? undefined : manifestOf(parseToml(text, what), folder);
    if (!manifest)
      throw new DocsError("damaged", {
        subject: `${release.name} ${release.version}`,
        cause: "the package of {subject} has no Cargo.toml",
      });
    return new Package(release, manifest, files);
  }

  static async unpack(packed: Buffer, name: string, version: string): Promise<Package> {
    const isTop = (folder: string) => isSameVersion(releaseInName(folder, name)?.version ?? "", version);
    const archive = await PackageArchive.open(packed, `the package of ${name} ${version}`, isTop);
    return Package.published(releaseInName(archive.top, name) ?? { name, version }, archive, "");
  }

  /** A key of `[package]`, or the workspace's if it is inherited. */
  field(key: string): unknown {
    const own = tableOf(this.manifest.toml.package)[key];
    return tableOf(own).workspace === true ? tableOf(tableOf(this.workspace?.toml.workspace).package)[key] : own;
  }

  /** The features, including the implicit ones of optional dependencies. */
  get features(): FeatureTable {
    return withOptionalDependencies(this.manifest.features, this.manifest);
  }

  /** The manifest as its author wrote it, with its comments. */
  get authorsManifest(): string {
    return this.files.read("Cargo.toml.orig") ?? this.files.read("Cargo.toml") ?? "";
  }

  get hasLibrary(): boolean {
    return this.manifest.toml.lib !== undefined || (this.field("autolib") !== false && this.files.has("src/lib.rs"));
  }

  /** Finds a file by its path, ignoring the case of its name. */
  find(path: string): string | undefined {
    return this.spelled(path) ?? (this.files.has(path) ? path : undefined);
  }

  private spelled(path: string): string | undefined {
    const folder = posix.dirname(path).replace(/^\.$/, "");
    const paths = this.files.list(folder).map((name) => posix.join(folder, name));
    return [...paths.filter((each) => each === path), ...paths].find(
      (each) => each.toLowerCase() === path.toLowerCase() && this.files.has(each),
    );
  }

  private firstOf(folder: string, names: string[]): string | undefined {
    const present = new Map(this.files.list(folder).map((name) => [name.toLowerCase(), posix.join(folder, name)]));
    return names.flatMap((name) => present.get(name) ?? []).find((path) => this.files.has(path));
  }

  get readme(): string | undefined {
    const named = stringOf(this.field("readme"));
    const isInherited = tableOf(tableOf(this.manifest.toml.package).readme).workspace === true;
    const path =
      named && isInherited && this.workspace
        ? relative(this.manifest.folder, resolve(this.workspace.folder, named))
        : named;
    return (path && this.find(tidyPath(path))) || this.firstOf("", withEndings("readme"));
  }

  get changelog(): string | undefined {
    const names = withEndings(CHANGELOG_NAMES);
    return this.firstOf("", names) ?? this.firstOf("docs", names) ?? this.firstOf("doc", names);
  }

  private targets(kind: "example" | "bin", folder: string, found: Map<string, string>): PackageExample[] {
    for (const name of this.files.list(folder)) {
      const path = name.endsWith(".rs") ? `${folder}/${name}` : `${folder}/${name}/main.rs`;
      if (!name.startsWith(".") && this.files.has(path)) found.set(name.replace(/\.rs$/, ""), path);
    }
    const tables: Table[] = [this.manifest.toml[kind] ?? []].flat().map(tableOf);
    const listed = tables.flatMap((table) => {
      const name = stringOf(table.name);
      if (!name) return [];
      const path = tidyPath(stringOf(table.path) ?? found.get(name) ?? `${folder}/${name}.rs`);
      return { name, path, requiredFeatures: stringsOf(table["required-features"]) };
    });
    const taken = new Set(listed.flatMap(({ name, path }) => [name, path]));
    // A published manifest lists its targets and turns discovery off, but unlisted files are still worth showing.
    const unlisted = [...found].filter(([name, path]) => !taken.has(name) && !taken.has(path));
    const isDiscovering = kind === "example" || this.field("autobins") !== false;
    return [
      ...listed,
      ...(isDiscovering ? unlisted : []).map(([name, path]) => ({ name, path, requiredFeatures: [] })),
    ];
  }

  get examples(): PackageExample[] {
    return this.targets("example", "examples", new Map()).sort((a, b) =>
      compareText(a.path.replace(/\.rs$/, ""), b.path.replace(/\.rs$/, "")),
    );
  }

  get binaries(): string[] {
    const main = new Map(this.files.has("src/main.rs") ? [[this.name, "src/main.rs"]] : []);
    return this.targets("bin", "src/bin", main).map(({ name }) => name);
  }
}
