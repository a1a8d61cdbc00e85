// Cargo's ways to override a published package: `[patch]`, `[replace]` and the config's `paths`.

import { join } from "node:path";
import { tableOf } from "../../model/table.ts";
import { namesIn } from "../files/folder-tree.ts";
import type { CargoSettings } from "./config.ts";
import { declare, type Manifest, type Workspace } from "./manifest.ts";
import { readPackage } from "./workspace.ts";

const DEEPEST_SEARCH = 6;

export interface Patch {
  name: string;
  /** Set for `[replace]`, which applies to one version only. */
  version?: string;
  /** The registry or repository whose package it replaces. */
  of: string;
  folder?: string;
}

/** The entries of `[patch]` and `[replace]`, highest precedence first. */
export function patchesOf(workspace: Workspace, settings: CargoSettings): Patch[] {
  const patches = [...settings.configs, { base: workspace.folder, toml: workspace.toml }].flatMap(({ base, toml }) =>
    Object.entries(tableOf(toml.patch)).flatMap(([of, entries]) =>
      Object.entries(tableOf(entries)).map(([key, value]) => {
        const { name, folder } = declare(key, value, base);
        return { name, folder, of: of.includes("github.com/rust-lang/crates.io-index") ? "crates-io" : of };
      }),
    ),
  );
  const replacements = Object.entries(tableOf(workspace.toml.replace)).map(([spec, value]) => {
    const [name = "", version] = spec.replace(/^.*#/, "").split(/[:@]/);
    return { name, version, of: "crates-io", folder: declare(name, value, workspace.folder).folder };
  });
  return [...patches, ...replacements];
}

function packagesUnder(folder: string, depth = 0): Manifest[] {
  const names = namesIn(folder);
  const own = names.includes("Cargo.toml") ? readPackage(folder) : undefined;
  const inner = depth < DEEPEST_SEARCH ? names.filter((name) => !/^\.|^target$|\.(rs|toml|md)$/.test(name)) : [];
  return [...(own ? [own] : []), ...inner.flatMap((name) => packagesUnder(join(folder, name), depth + 1))];
}

/** The packages that the config's `paths` override. The lock file does not record them. */
export function pathOverrides(settings: CargoSettings): Manifest[] {
  return settings.overrideFolders.flatMap((folder) => packagesUnder(folder));
}
