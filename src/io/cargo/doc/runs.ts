// Plans the runs of `cargo doc` that document all of a project's local crates.

import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { stringify } from "smol-toml";
import { stringOf, type Table, tableOf } from "../../../model/table.ts";
import { CargoSettings } from "../config.ts";
import type { Declaration, Project } from "../project.ts";
import { SIDE_BUILDS } from "./folders.ts";

export interface DocRun {
  /** Cargo reads its config from here. */
  folder: string;
  /** The flags that select the run's packages. */
  packages: string[];
  args: string[];
  /** The target folder, and the triple of `build.target`. */
  targetDir: string;
  triple?: string;
}

function runIn(folder: string, root: string, packages: string[]): DocRun {
  const settings = new CargoSettings(folder);
  return { folder, packages, args: [], targetDir: settings.targetFolder(root), triple: settings.buildTarget };
}

/**
 * One run for the workspace, and one for each member that has its own Cargo config. Cargo reads that config only when
 * it runs in the member's folder.
 */
export function workspaceRuns({ root, members }: Project): DocRun[] {
  const shared = new Set(new CargoSettings(root).configs.map(({ file }) => file));
  const apart = members.filter(({ folder }) => new CargoSettings(folder).configs.some(({ file }) => !shared.has(file)));
  const together = runIn(root, root, ["--workspace", ...apart.flatMap(({ name }) => ["--exclude", name])]);
  const alone = apart.map(({ folder }) => runIn(folder, root, []));
  return apart.length > 0 && apart.length === members.length ? alone : [together, ...alone];
}

function withAbsolutePaths(entries: unknown, base: string): Table {
  return Object.fromEntries(
    Object.entries(tableOf(entries)).map(([key, spec]) => {
      const path = stringOf(tableOf(spec).path);
      return [key, path === undefined ? spec : { ...tableOf(spec), path: resolve(base, path) }];
    }),
  );
}

function sideManifest({ workspace }: Project, { declared }: Declaration): Table {
  const { name, origin, features, hasDefaultFeatures } = declared;
  const patches = Object.entries(tableOf(workspace.toml.patch));
  const replace = workspace.toml.replace;
  return {
    package: { name: "rust-docs-side-build", version: "0.0.0", edition: "2021" },
    lib: { path: "lib.rs" },
    workspace: {},
    dependencies: { [name]: { ...origin, features, "default-features": hasDefaultFeatures } },
    patch: Object.fromEntries(patches.map(([of, entries]) => [of, withAbsolutePaths(entries, workspace.folder)])),
    ...(replace ? { replace: withAbsolutePaths(replace, workspace.folder) } : {}),
  };
}

/**
 * `cargo doc` skips dev, build and optional dependencies. Naming one makes Cargo panic or leave a lock file in its
 * folder. So this writes a small package in the target folder that depends on it, at the project's locked versions.
 */
export function prepareSideRun(project: Project, declaration: Declaration): DocRun {
  const { member, crate } = declaration;
  const isPinned = crate.manifest !== undefined || crate.locked !== undefined;
  const targetDir = new CargoSettings(member.folder).targetFolder(project.root);
  const side = join(targetDir, SIDE_BUILDS, isPinned ? `${crate.name}-${crate.version}` : crate.name);
  mkdirSync(side, { recursive: true });
  writeFileSync(join(side, "Cargo.toml"), stringify(sideManifest(project, declaration)));
  writeFileSync(join(side, "lib.rs"), "");
  if (existsSync(project.lockfile)) copyFileSync(project.lockfile, join(side, "Cargo.lock"));
  // Two crates with the same name would overwrite each other's pages.
  const output = project.docs.rivalsOf(crate).length > 0 ? side : targetDir;
  const spec = isPinned ? `${crate.name}@${crate.version}` : crate.name;
  const ownLock = project.settings.lockfile
    ? ["--config", `resolver.lockfile-path=${JSON.stringify(join(side, "Cargo.lock"))}`]
    : [];
  return {
    ...runIn(member.folder, project.root, ["-p", spec]),
    targetDir: output,
    args: ["--manifest-path", join(side, "Cargo.toml"), ...ownLock],
  };
}
