import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { crateKey } from "../../model/entry.ts";
import { isCrateName, withoutBuildMetadata } from "../../model/source.ts";
import { stampOf } from "../files/folder-tree.ts";
import { CargoSettings } from "./config.ts";
import { type BuiltDocs, DocFolders } from "./doc/folders.ts";
import { type LockedPackage, readLockfile } from "./lockfile.ts";
import type { DeclaredDependency, Manifest, Workspace } from "./manifest.ts";
import { libraryOf, likelyLibrary } from "./naming.ts";
import { type Patch, patchesOf, pathOverrides } from "./overrides.ts";
import { CRATES_IO_HOST, isVendored, registryHostAt, registryManifest } from "./registry.ts";
import { byPreference, satisfies } from "./requirement.ts";
import { type CargoTarget, libraryTarget, targetsOf, targetsOfKind } from "./targets.ts";
import { findWorkspace, membersOf, readPackage } from "./workspace.ts";

export interface ProjectCrate {
  name: string;
  /** Exact if locked, and otherwise the manifest's requirement. */
  version: string;
  role: "member" | "direct" | "transitive";
  /** Its docs come from `target/doc`, and its name is never sent anywhere. */
  isLocal: boolean;
  alias?: string;
  /** Set for a workspace member or a path dependency. */
  manifest?: Manifest;
  /** For a workspace member, the Cargo target that this crate is built from. */
  cargoTarget?: CargoTarget;
  locked?: LockedPackage;
}

/** One entry of a member's dependency tables, and the crate that it resolves to. */
export interface Declaration {
  member: Manifest;
  declared: DeclaredDependency;
  crate: ProjectCrate;
}

/** A Cargo workspace as its manifests and lock file describe it. Cargo itself is never run to learn this. */
export class Project {
  readonly root: string;
  readonly workspace: Workspace;
  readonly settings: CargoSettings;
  readonly docs: DocFolders;
  /** The package of the current file comes first. */
  readonly members: Manifest[];
  readonly lockfile: string;
  readonly locked: LockedPackage[] | undefined;
  /** Members, then direct dependencies, then the rest of the lock file. */
  readonly crates: ProjectCrate[] = [];
  /** In the order of `members`. */
  readonly declarations: Declaration[] = [];
  readonly stamp: string;
  private readonly patches: Patch[];
  private readonly overrides: Manifest[];
  private readonly watched: string[];

  /** `folder` holds the nearest manifest. `recall` returns the docs that earlier builds of the workspace recorded. */
  constructor(
    readonly folder: string,
    recall: (root: string) => BuiltDocs[] = () => [],
  ) {
    this.workspace = findWorkspace(folder);
    this.root = this.workspace.folder;
    this.settings = new CargoSettings(folder);
    this.members = membersOf(this.workspace, folder);
    this.docs = new DocFolders(this, () => recall(this.root));
    this.patches = patchesOf(this.workspace, this.settings);
    this.overrides = pathOverrides(this.settings);
    // An older Cargo ignores `resolver.lockfile-path`, and writes the usual Cargo.lock.
    const lockfiles = [this.settings.lockfile ?? [], join(this.root, "Cargo.lock")].flat();
    this.lockfile = lockfiles.find((file) => existsSync(file)) ?? join(this.root, "Cargo.lock");
    this.locked = readLockfile(this.lockfile);
    for (const member of this.members) this.addMember(member);
    for (const member of this.members) for (const declared of member.dependencies) this.addDirect(member, declared);
    this.addTransitive();
    const manifests = this.crates.flatMap(({ manifest }) => (manifest ? join(manifest.folder, "Cargo.toml") : []));
    const listings = this.members.flatMap(({ folder }) => [
      ...(folder === this.root ? [] : [dirname(folder)]),
      join(folder, "src", "bin"),
    ]);
    this.watched = [
      ...new Set([join(this.root, "Cargo.toml"), ...manifests, ...listings, ...lockfiles, ...this.settings.files]),
    ];
    this.stamp = this.currentStamp();
  }

  private currentStamp(): string {
    return this.watched.map(stampOf).join();
  }

  get hasChanged(): boolean {
    return this.stamp !== this.currentStamp();
  }

  get name(): string {
    return this.members.find((member) => member.folder === this.folder)?.name ?? basename(this.root);
  }

  /** The triple of Cargo's `build.target`. */
  get buildTarget(): string | undefined {
    return this.settings.buildTarget;
  }

  /** Where `cargo doc` usually writes. `docs` knows where a crate's pages really are. */
  get docFolder(): string {
    return join(this.settings.targetFolder(this.root), this.buildTarget ?? "", "doc");
  }

  /** Finds a crate by its package name, library name or alias. What the current package calls it takes precedence. */
  find(name: string): ProjectCrate | undefined {
    const key = crateKey(name);
    const byOwnName = (crate: ProjectCrate) => crateKey(crate.name) === key || crateKey(libraryOf(crate)) === key;
    const byNameInCode = (crate: ProjectCrate) => (crate.alias ? crateKey(crate.alias) === key : byOwnName(crate));
    const declared = this.declarations.filter(({ crate }) => byNameInCode(crate));
    const near = this.crates.filter((crate) => crate.role !== "transitive");
    return (
      declared.find(({ member }) => member.folder === this.folder)?.crate ??
      near.find((crate) => crate.cargoTarget?.kind !== "bin" && byNameInCode(crate)) ??
      declared[0]?.crate ??
      near.find(byOwnName) ??
      this.crates.find(byOwnName) ??
      near.find((crate) => likelyLibrary(crate.name) === key)
    );
  }

  /** Finds a member's Cargo target of any kind, including binaries, examples and tests, which code cannot import. */
  findCargoTarget(name: string): ProjectCrate | undefined {
    for (const manifest of this.members) {
      const cargoTarget = targetsOf(manifest).find((each) => crateKey(each.name) === crateKey(name));
      if (cargoTarget)
        return {
          name: cargoTarget.name,
          version: manifest.version,
          role: "member",
          isLocal: true,
          manifest,
          cargoTarget,
        };
    }
    return undefined;
  }

  /** Whether a name belongs to the workspace or to a private crate, and so must never be sent to a server. */
  isPrivateName(name: string): boolean {
    return (this.find(name) ?? this.findCargoTarget(name))?.isLocal ?? false;
  }

  /** Also looks in `vendor/`, even if Cargo's config does not name that folder yet. */
  vendoredManifest(name: string, version: string): Manifest | undefined {
    return [...this.settings.vendorFolders, join(this.root, "vendor")]
      .flatMap((folder) => [join(folder, `${name}-${version}`), join(folder, name)])
      .flatMap((folder) => (isVendored(folder) && readPackage(folder)) || [])
      .find((manifest) => withoutBuildMetadata(manifest.version) === withoutBuildMetadata(version));
  }

  /** The manifest of a dependency's copy on this machine. */
  fetchedManifest(name: string, version: string): Manifest | undefined {
    return this.vendoredManifest(name, version) ?? registryManifest(name, version);
  }

  private lockedAtPath({ name, version }: Manifest): LockedPackage | undefined {
    const named = this.locked?.filter((each) => each.name === name && !each.source);
    return named?.find((each) => each.version === version) ?? named?.[0];
  }

  private addMember(manifest: Manifest): void {
    const { name, version } = manifest;
    const common = { name, version, manifest, locked: this.lockedAtPath(manifest) };
    const host = registryHostAt(manifest.folder);
    if (host && [CRATES_IO_HOST, this.settings.mirrorHost].includes(host)) {
      this.crates.push({ ...common, role: "direct", isLocal: false });
      return;
    }
    const binaries = targetsOfKind(manifest, "bin").filter(({ isDocumented }) => isDocumented);
    const main = libraryTarget(manifest) ?? binaries.find((each) => each.name === name) ?? binaries[0];
    this.crates.push({ ...common, role: "member", isLocal: true, cargoTarget: main });
    for (const cargoTarget of binaries.filter((each) => crateKey(each.name) !== crateKey(main?.name ?? "")))
      this.crates.push({ ...common, name: cargoTarget.name, role: "member", isLocal: true, cargoTarget });
  }

  private addDirect(member: Manifest, declared: DeclaredDependency): void {
    if (!isCrateName(declared.name)) return;
    const alias = declared.key === declared.name ? undefined : declared.key.replaceAll("-", "_");
    const found = this.crateOf(declared, this.lockedAtPath(member));
    const isSame = (other: ProjectCrate) =>
      found.manifest
        ? other.manifest?.folder === found.manifest.folder
        : other.name === found.name && other.version === found.version && other.isLocal === found.isLocal;
    const known = this.crates.find(isSame);
    if (known?.role === "member") known.alias ??= alias;
    const crate = known ? { ...known, alias } : { ...found, alias };
    if (!known) this.crates.push(crate);
    this.declarations.push({ member, declared, crate });
  }

  /** The crate that a dependency of the package `dependent` resolves to in this project. */
  crateOf(declared: DeclaredDependency, dependent: LockedPackage | undefined): ProjectCrate {
    const { name, requirement } = declared;
    const atPath = declared.folder ? this.packageAt(declared.folder) : undefined;
    const meets = (version: string) => !requirement || satisfies(version, requirement);
    const fits = (each: LockedPackage) =>
      each.name === name && meets(each.version) && !(declared.isPrivate && each.isFromCratesIo);
    const candidates = dependent?.dependencies.filter(fits) ?? [];
    const locked = atPath
      ? this.lockedAtPath(atPath)
      : (candidates.length > 0 ? candidates : (this.locked?.filter(fits) ?? [])).toSorted(byPreference)[0];
    const patches = this.patches.filter(
      (each) => each.name === name && (declared.isPrivate || each.of === "crates-io"),
    );
    const patched = patches
      .flatMap(({ folder }) => (folder && this.packageAt(folder)) || [])
      .find(({ version }) => (locked ? !locked.source && version === locked.version : meets(version)));
    const manifest = atPath ?? this.overrides.find((each) => each.name === name && meets(each.version)) ?? patched;
    const isPatched = patches.some(({ version }) => !version || meets(version));
    const isLocal = manifest !== undefined || (locked ? !locked.isFromCratesIo : declared.isPrivate || isPatched);
    const version =
      manifest?.version ??
      locked?.version ??
      requirement?.replaceAll(" ", "").replace(/^(?=\d+\.\d+\.\d+[^,*]*$)/, "^") ??
      "*";
    return { name, version, role: "direct", isLocal, manifest, locked };
  }

  private packageAt(folder: string): Manifest | undefined {
    return this.members.find((member) => member.folder === folder) ?? readPackage(folder);
  }

  /** Every path package that the build can reach. */
  private pathPackages(): Manifest[] {
    const direct = this.crates.flatMap(({ manifest }) => manifest?.folder ?? []);
    const folders = new Set([...direct, ...this.patches.flatMap(({ folder }) => folder ?? [])]);
    const manifests: Manifest[] = [];
    for (const folder of folders) {
      const manifest = this.packageAt(folder);
      if (manifest) manifests.push(manifest);
      for (const { folder, table } of manifest?.dependencies ?? [])
        if (folder && table !== "dev-dependencies") folders.add(folder);
    }
    return manifests;
  }

  private addTransitive(): void {
    const listed = new Set(this.crates.map(({ locked }) => locked));
    const onPaths = this.pathPackages();
    for (const locked of this.locked?.toSorted(byPreference) ?? []) {
      const { name, version, source } = locked;
      if (listed.has(locked) || !isCrateName(name)) continue;
      const manifest = source
        ? this.overrides.find((each) => each.name === name && satisfies(each.version, version))
        : onPaths.find((each) => each.name === name && each.version === version);
      const isLocal = manifest !== undefined || !locked.isFromCratesIo;
      this.crates.push({ name, version: manifest?.version ?? version, role: "transitive", isLocal, manifest, locked });
    }
  }
}
