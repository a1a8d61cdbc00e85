import type { FeatureTable } from "../web/crates-io.ts";
import type { Manifest } from "./manifest.ts";
import type { Project, ProjectCrate } from "./project.ts";
import { registryManifest } from "./registry.ts";

/** The manifests of everything in the build that depends on `crate`, or nothing if one cannot be read. */
function dependents(project: Project, crate: ProjectCrate): Manifest[] | undefined {
  const { locked } = crate;
  // With no lock file, any other dependency might depend on it too.
  if (!locked)
    return project.crates.some((other) => other !== crate && other.role !== "member") ? undefined : project.members;
  const manifests = (project.locked ?? [])
    .filter((each) => each.dependencies.includes(locked))
    .map((each) =>
      each.isFromCratesIo
        ? registryManifest(each.name, each.version)
        : project.crates.find((other) => other.locked === each)?.manifest,
    );
  return manifests.every((manifest) => manifest !== undefined) ? [...project.members, ...manifests] : undefined;
}

/** Every feature of `crate` that anything in the build can ask for by name. Nothing means that it cannot be known. */
export function requestedFeatures(project: Project, crate: ProjectCrate): Set<string> | undefined {
  const manifests = dependents(project, crate);
  const requested = manifests?.flatMap(({ dependencies, features }) =>
    dependencies
      .filter(({ name }) => name === crate.name)
      .flatMap((declared) => [
        ...declared.features,
        ...(declared.hasDefaultFeatures ? ["default"] : []),
        ...Object.values(features)
          .flat()
          .flatMap((entry) => {
            const [key, feature] = entry.split(/\??\//);
            return key === declared.key && feature ? feature : [];
          }),
      ]),
  );
  return requested && new Set(requested);
}

/** With all that they turn on in their turn. */
export function withImplied(requested: Set<string>, table: FeatureTable): Set<string> {
  const enabled = new Set(requested);
  for (const feature of enabled) {
    // `dep/feature` also turns on the feature named after that optional dependency.
    for (const entry of Object.hasOwn(table, feature) ? (table[feature] ?? []) : [])
      enabled.add(entry.split("/")[0] ?? entry);
  }
  return enabled;
}
