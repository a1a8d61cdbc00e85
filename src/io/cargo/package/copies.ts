// Finds the packages that Cargo has on this machine: unpacked, as archives, vendored or checked out.

import { createHash } from "node:crypto";
import { existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { failedWith } from "../../../model/errors.ts";
import { LIMITS, tooLarge } from "../../../model/limits.ts";
import { namesIn } from "../../files/folder-tree.ts";
import { cargoHome } from "../../toolchain/machine.ts";
import type { LockedPackage } from "../lockfile.ts";
import { hostOf } from "../registry.ts";
import { findWorkspace, readPackage } from "../workspace.ts";
import { PackageFolder } from "./files.ts";
import { Package, releaseInName } from "./package.ts";

export interface RegistryCopy {
  name: string;
  version: string;
  host: string;
  /** A folder, or a `.crate` file. */
  path: string;
}

const DEEPEST_PACKAGE = 5;

/** Every release of a crate in Cargo's registry folders, the unpacked ones first. */
export function registryCopies(name: string): RegistryCopy[] {
  return ["src", "cache"].flatMap((store) => {
    const root = join(cargoHome(), "registry", store);
    return namesIn(root).flatMap((registry) =>
      namesIn(join(root, registry)).flatMap((entry) => {
        const release = releaseInName(entry.replace(/\.crate$/, ""), name);
        const path = join(root, registry, entry);
        // Cargo writes `.cargo-ok` once it has unpacked everything.
        const isWhole = release && (store === "src" ? existsSync(join(path, ".cargo-ok")) : entry.endsWith(".crate"));
        return isWhole ? { ...release, host: hostOf(registry), path } : [];
      }),
    );
  });
}

export function readArchiveFile(path: string): Buffer | undefined {
  const info = statSync(path, { throwIfNoEntry: false });
  if (info && info.size > LIMITS.packageBytes) throw tooLarge(path, LIMITS.packageBytes);
  return info?.isFile() ? readFileSync(path) : undefined;
}

/** A copy from another registry is the locked package only if its checksum matches. */
export function hasChecksum({ path }: RegistryCopy, checksum: string | undefined): boolean {
  const packed = checksum && path.endsWith(".crate") ? readArchiveFile(path) : undefined;
  return packed !== undefined && createHash("sha256").update(packed).digest("hex") === checksum;
}

/** A damaged copy counts as absent, since there may be a good one elsewhere. */
export async function unlessDamaged(open: () => Promise<Package | undefined>): Promise<Package | undefined> {
  return open().catch((error) => (failedWith(error, "damaged", "missing") ? undefined : Promise.reject(error)));
}

export function openCopy(copy: Omit<RegistryCopy, "host">): Promise<Package | undefined> {
  return unlessDamaged(async () => {
    if (!copy.path.endsWith(".crate")) return Package.published(copy, new PackageFolder(copy.path), copy.path);
    const packed = readArchiveFile(copy.path);
    return packed && Package.unpack(packed, copy.name, copy.version);
  });
}

function packageUnder(folder: string, name: string, depth: number): Package | undefined {
  let level = [folder];
  for (let left = depth; left >= 0 && level.length > 0; left--) {
    const manifest = level.flatMap((each) => readPackage(each) ?? []).find((each) => each.name === name);
    if (manifest) return Package.inWorkspace(manifest, findWorkspace(manifest.folder));
    level = level
      .flatMap((each) => namesIn(each).flatMap((child) => (/^(\.|target$)/.test(child) ? [] : join(each, child))))
      .filter((each) => lstatSync(each, { throwIfNoEntry: false })?.isDirectory());
  }
  return undefined;
}

/** Cargo names a checkout by the start of its commit's hash. */
export function checkedOutPackage({ name, source = "" }: LockedPackage): Package | undefined {
  const commit = /^git\+.*#([\da-f]+)$/.exec(source)?.[1];
  const root = join(cargoHome(), "git", "checkouts");
  for (const repository of commit ? namesIn(root) : []) {
    const short = namesIn(join(root, repository)).find((each) => commit?.startsWith(each));
    const found = short && packageUnder(join(root, repository, short), name, DEEPEST_PACKAGE);
    if (found) return found;
  }
  return undefined;
}
