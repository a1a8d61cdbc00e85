import { join } from "node:path";
import { crateKey } from "../../model/entry.ts";
import { isCrateName } from "../../model/source.ts";
import { tableOf } from "../../model/table.ts";
import { stampOf } from "../files/folder-tree.ts";
import { type CargoConfig, docFolderOf, readCargoConfigs } from "./config.ts";
import { type LockedPackage, readLockfile } from "./lockfile.ts";
import { type DeclaredDependency, declare, type Manifest, readManifest, type Workspace } from "./manifest.ts";
import { libraryOf, likelyLibrary } from "./naming.ts";
import { byPreference, satisfies } from "./requirement.ts";
import { findWorkspace, membersOf } from "./workspace.ts";

export interface ProjectCrate {
  name: string;
  /** Exact if locked, and otherwise the manifest's requirement. */
  version: string;
  role: "member" | "direct" | "transitive";
  /** Its docs come from `target/doc`, and its name is never sent anywhere. */
  isLocal: boolean;
  alias?: string;
  /** For a package on a path. */
  manifest?: Manifest;
  locked?: LockedPackage;
}

/** A Cargo workspace as its manifests and lock file describe it. Cargo itself is never run to learn this. */
export class Project {
  readonly root: string;
  readonly docFolder: string;
  /** The package of the current file comes first. */
  readonly members: Manifest[];
  readonly locked: LockedPackage[] | undefined;
  /** Members, then direct dependencies, then the rest of the lock file. */
  readonly crates: ProjectCrate[] = [];
  private readonly patches: Map<string, string | undefined>;
  private readonly watched: string[];
  readonly stamp: string;

  /** `folder` holds the nearest manifest. */
  constructor(readonly folder: string) {
    const workspace = findWorkspace(folder);
    const configs = readCargoConfigs(folder);
    this.root = workspace.folder;
    this.docFolder = docFolderOf(this.root, configs);
    this.members = membersOf(workspace, folder);
    this.patches = patchesOf(workspace, configs);
    this.locked = readLockfile(join(this.root, "Cargo.lock"));
    this.watched = [
      ...[this.root, ...this.members.map((member) => member.folder)].flatMap((each) => [
        join(each, "Cargo.toml"),
        join(each, ".."),
      ]),
      join(this.root, "Cargo.lock"),
      ...[this.root, ...configs.map(({ base }) => base)].map((base) => join(base, ".cargo", "config.toml")),
    ];
    this.stamp = this.currentStamp();
    for (const manifest of this.members) {
      const { name, version } = manifest;
      this.crates.push({ name, version, role: "member", isLocal: true, manifest, locked: this.lockedMember(manifest) });
    }
    for (const member of this.members) for (const declared of member.dependencies) this.addDirect(member, declared);
    for (const locked of this.locked?.toSorted(byPreference) ?? []) {
      if (this.crates.some((crate) => crate.locked === locked) || !isCrateName(locked.name)) continue;
      this.crates.push({
        name: locked.name,
        version: locked.version,
        role: "transitive",
        isLocal: !locked.isFromCratesIo,
        locked,
      });
    }
  }

  private currentStamp(): string {
    return this.watched.map(stampOf).join();
  }

  get hasChanged(): boolean {
    return this.stamp !== this.currentStamp();
  }

  get name(): string {
    return this.members.find((member) => member.folder === this.folder)?.name ?? this.root.split(/[/\\]/).at(-1) ?? "";
  }

  /** By the name that code, a manifest or a user would call it. */
  find(name: string): ProjectCrate | undefined {
    const key = crateKey(name);
    const byOwnName = (crate: ProjectCrate) => crateKey(crate.name) === key || crateKey(libraryOf(crate)) === key;
    const near = this.crates.filter((crate) => crate.role !== "transitive");
    return (
      near.find((crate) => (crate.alias ? crateKey(crate.alias) === key : byOwnName(crate))) ??
      near.find(byOwnName) ??
      this.crates.find(byOwnName) ??
      near.find((crate) => likelyLibrary(crate.name) === key)
    );
  }

  private lockedMember({ name }: Manifest): LockedPackage | undefined {
    return this.locked?.find((each) => each.name === name && !each.source);
  }

  private addDirect(member: Manifest, declared: DeclaredDependency): void {
    const { name, key, requirement } = declared;
    if (!isCrateName(name) || this.members.some((other) => other.folder === declared.folder)) return;
    const fits = (each: LockedPackage) =>
      each.name === name &&
      (!requirement || satisfies(each.version, requirement)) &&
      !(declared.isPrivate && each.isFromCratesIo);
    const candidates = this.lockedMember(member)?.dependencies.filter(fits) ?? [];
    const locked = (candidates.length > 0 ? candidates : (this.locked?.filter(fits) ?? [])).toSorted(byPreference)[0];
    const isLocal = locked ? !locked.isFromCratesIo : declared.isPrivate || this.patches.has(name);
    const folder = isLocal ? (declared.folder ?? this.patches.get(name)) : undefined;
    const manifest = folder ? readManifest(folder, findWorkspace(folder)) : undefined;
    const version =
      locked?.version ??
      manifest?.version ??
      requirement?.replaceAll(" ", "").replace(/^(?=\d+\.\d+\.\d+[^,*]*$)/, "^") ??
      "*";
    const alias = key === name ? undefined : key.replaceAll("-", "_");
    const isKnown = this.crates.some(
      (crate) => crate.name === name && crate.version === version && (crate.alias === alias || !alias),
    );
    if (!isKnown) this.crates.push({ name, version, role: "direct", isLocal, alias, manifest, locked });
  }
}

/** The packages that `[patch.crates-io]` replaces, each with its folder if it has one. */
function patchesOf(workspace: Workspace, configs: CargoConfig[]): Map<string, string | undefined> {
  const sources = [{ base: workspace.folder, toml: workspace.toml }, ...configs.toReversed()];
  return new Map(
    sources.flatMap(({ base, toml }) =>
      Object.entries(tableOf(tableOf(toml.patch)["crates-io"])).map(([key, value]) => {
        const { name, folder } = declare(key, value, base);
        return [name, folder] as const;
      }),
    ),
  );
}
