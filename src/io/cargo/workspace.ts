import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { stringOf, stringsOf, tableOf } from "../../model/table.ts";
import { ancestorsOf, namesIn } from "../files/folder-tree.ts";
import { readToml } from "../files/toml-file.ts";
import { isWithin, plainPath } from "../toolchain/path-rules.ts";
import { type Manifest, readManifest, type Workspace } from "./manifest.ts";
import { isVendored, stepsInCargoHome } from "./registry.ts";

function expandGlob(folder: string, [segment, ...rest]: string[], depth = 0): string[] {
  if (segment === undefined) return [folder];
  if (!/[*?[]/.test(segment)) return expandGlob(resolve(folder, segment), rest, depth);
  const children = namesIn(folder).filter((name) => !name.startsWith("."));
  if (segment === "**") {
    const deeper = depth < 8 ? children.filter((name) => name !== "target") : [];
    return [
      ...expandGlob(folder, rest, depth),
      ...deeper.flatMap((name) => expandGlob(join(folder, name), [segment, ...rest], depth + 1)),
    ];
  }
  const pattern = segment.replace(/\[!?[^\]]+\]|[\s\S]/g, (part) =>
    part.length > 1 ? part.replace("[!", "[^") : part === "*" ? ".*" : part === "?" ? "." : part.replace(/\W/, "\\$&"),
  );
  return children
    .filter((name) => new RegExp(`^${pattern}$`).test(name))
    .flatMap((name) => expandGlob(join(folder, name), rest, depth));
}

function isExcluded({ folder, toml }: Workspace, candidate: string): boolean {
  const under = (key: string) =>
    stringsOf(tableOf(toml.workspace)[key]).some((path) => isWithin(candidate, resolve(folder, path)));
  return under("exclude") && !under("members");
}

/**
 * The folders at or above `folder` that have a manifest, nearest first. As in Cargo, a search that starts inside
 * CARGO_HOME stays inside it.
 */
export function manifestFolders(folder: string): string[] {
  const folders = ancestorsOf(plainPath(folder)).slice(0, stepsInCargoHome(folder)?.length);
  return folders.filter((each) => existsSync(join(each, "Cargo.toml")));
}

/** The nearest package above `folder`. A vendored package is skipped in favour of the project around it. */
export function nearestManifestFolder(folder: string): string | undefined {
  const folders = manifestFolders(folder);
  return folders.find((each) => !isVendored(each)) ?? folders[0];
}

/** Reads a package that the project can do without, so a broken manifest gives undefined. */
export function readPackage(folder: string): Manifest | undefined {
  try {
    return readManifest(folder, findWorkspace(folder));
  } catch {
    return undefined;
  }
}

/** The workspace that the package in `folder` belongs to. A package on its own is its own workspace. */
export function findWorkspace(folder: string): Workspace {
  const at = (each: string) => ({ folder: each, toml: readToml(join(each, "Cargo.toml")) ?? {} });
  const own = at(folder);
  const named = stringOf(tableOf(own.toml.package).workspace);
  if (named) return at(resolve(folder, named));
  for (const each of isVendored(folder) ? [] : manifestFolders(folder)) {
    const candidate = each === folder ? own : at(each);
    if (candidate.toml.workspace && !isExcluded(candidate, folder)) return candidate;
  }
  return own;
}

/** The listed members, the package in `current`, and their path dependencies inside the workspace. */
export function membersOf(workspace: Workspace, current: string): Manifest[] {
  const globs = stringsOf(tableOf(workspace.toml.workspace).members);
  const listed = globs.flatMap((glob) => expandGlob(workspace.folder, glob.split(/[/\\]/).filter(Boolean)));
  const folders = new Set([current, workspace.folder, ...listed.filter((folder) => !isExcluded(workspace, folder))]);
  const members: Manifest[] = [];
  for (const folder of folders) {
    const manifest = readManifest(folder, workspace);
    if (!manifest) continue;
    members.push(manifest);
    for (const { folder: path } of workspace.toml.workspace ? manifest.dependencies : []) {
      if (path && isWithin(path, workspace.folder) && !isExcluded(workspace, path)) folders.add(path);
    }
  }
  return members;
}
