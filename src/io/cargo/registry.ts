// Finds the dependencies that Cargo has downloaded.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { namesIn } from "../files/folder-tree.ts";
import { cargoHome, realPath } from "../toolchain/machine.ts";
import { stepsWithin } from "../toolchain/path-rules.ts";
import { type Manifest, readManifest } from "./manifest.ts";

export const CRATES_IO_HOST = "index.crates.io";

/** Only the hash tells crates.io's git index from a private one on GitHub. Cargo changed it in 1.85. */
const CRATES_IO_GIT_FOLDERS = ["github.com-1ecc6299db9ec823", "github.com-25cdd57fae9f0462"];

export function hostOf(registryFolder: string): string {
  return CRATES_IO_GIT_FOLDERS.includes(registryFolder) ? CRATES_IO_HOST : registryFolder.replace(/-[\da-f]+$/, "");
}

/** The manifest of a package that Cargo has unpacked on this machine. */
export function registryManifest(name: string, version: string): Manifest | undefined {
  const sources = join(cargoHome(), "registry", "src");
  const isOther = (registry: string) => Number(hostOf(registry) !== CRATES_IO_HOST);
  for (const registry of namesIn(sources).sort((a, b) => isOther(a) - isOther(b))) {
    try {
      const manifest = readManifest(join(sources, registry, `${name}-${version}`));
      if (manifest) return manifest;
    } catch {
      // Cargo may be unpacking it right now.
    }
  }
  return undefined;
}

export function stepsInCargoHome(path: string): string[] | undefined {
  return stepsWithin(path, cargoHome()) ?? stepsWithin(realPath(path), realPath(cargoHome()));
}

/** The host of the registry that `folder` was unpacked from, which only its path in CARGO_HOME shows. */
export function registryHostAt(folder: string): string | undefined {
  const [first, second, registry, release] = stepsInCargoHome(folder) ?? [];
  return first === "registry" && second === "src" && registry && release ? hostOf(registry) : undefined;
}

export function isVendored(folder: string): boolean {
  return existsSync(join(folder, ".cargo-checksum.json"));
}

/** Whether the package in `folder` is Cargo's copy of a dependency, and not the user's own code. */
export function isFetchedCopy(folder: string): boolean {
  return /^(registry\/src|git\/checkouts)\//.test(stepsInCargoHome(folder)?.join("/") ?? "") || isVendored(folder);
}
