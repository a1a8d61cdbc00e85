import { crateKey } from "../../model/entry.ts";
import type { DeclaredDependency, Manifest } from "./manifest.ts";
import { libraryOf } from "./naming.ts";
import type { Project, ProjectCrate } from "./project.ts";
import { type CargoTarget, libraryTarget, targetOfFile } from "./targets.ts";

/** The package, Cargo target and dependencies that a Rust file is compiled with. */
export interface FileScope {
  manifest: Manifest;
  /** Absent for a file that is in none of the package's targets. */
  cargoTarget?: CargoTarget;
  /** The crate that `crate::` refers to. In a dependency's own files, it is that published release. */
  crate: ProjectCrate;
  /** Keyed by the name used in code. A binary, example, test or bench also depends on its package's library. */
  dependencies: Map<string, ProjectCrate>;
}

/** Dev-dependencies count for a library or binary too, because of its `#[cfg(test)]` modules and doc tests. */
function isInScope({ table }: DeclaredDependency, cargoTarget: CargoTarget | undefined): boolean {
  return !cargoTarget || (table === "build-dependencies") === (cargoTarget.kind === "build");
}

function nameInCode(project: Project, { key, name }: DeclaredDependency, crate: ProjectCrate): string {
  if (key !== name) return key.replaceAll("-", "_");
  return (crate.manifest ? undefined : project.fetchedManifest(name, crate.version)?.library) ?? libraryOf(crate);
}

/** `owner` is the project's crate for the package in `manifest`. */
export function scopeOfFile(project: Project, owner: ProjectCrate, manifest: Manifest, file: string): FileScope {
  const cargoTarget = targetOfFile(manifest, file);
  const dependencies = new Map<string, ProjectCrate>();
  if (cargoTarget?.kind !== "lib" && cargoTarget?.kind !== "build" && libraryTarget(manifest))
    dependencies.set(manifest.library, owner);
  for (const declared of manifest.dependencies.filter((each) => isInScope(each, cargoTarget))) {
    const crate =
      project.declarations.find((each) => each.declared === declared)?.crate ?? project.crateOf(declared, owner.locked);
    const name = nameInCode(project, declared, crate);
    if (!dependencies.has(name)) dependencies.set(name, crate);
  }
  const isOwnCrate =
    owner.role === "member" && cargoTarget && crateKey(cargoTarget.name) !== crateKey(libraryOf(owner));
  const crate = isOwnCrate ? { ...owner, name: cargoTarget.name, alias: undefined, cargoTarget } : owner;
  return { manifest, cargoTarget, crate, dependencies };
}
