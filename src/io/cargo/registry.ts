import { join } from "node:path";
import { namesIn } from "../files/folder-tree.ts";
import { cargoHome } from "../toolchain/toolchain.ts";
import { type Manifest, readManifest } from "./manifest.ts";

/** The manifest of a crates.io package that Cargo has unpacked on this machine. */
export function registryManifest(name: string, version: string): Manifest | undefined {
  const sources = join(cargoHome(), "registry", "src");
  for (const registry of namesIn(sources)) {
    try {
      const manifest = readManifest(join(sources, registry, `${name}-${version}`));
      if (manifest) return manifest;
    } catch {
      // Cargo may be unpacking it right now.
    }
  }
  return undefined;
}
