// Which features a plain `cargo build` or `cargo test` of the workspace turns on, as Cargo unifies them.

import { withOptionalDependencies } from "./features.ts";
import type { LockedPackage } from "./lockfile.ts";
import type { DeclaredDependency, Manifest } from "./manifest.ts";
import type { Project, ProjectCrate } from "./project.ts";

/** The features and dependencies that a set of features turns on in one package. */
interface Activation {
  features: Set<string>;
  /** The dependencies that are built, each with the features requested of it. */
  dependencies: [DeclaredDependency, string[]][];
}

export function activate(manifest: Manifest, requested: Iterable<string>): Activation {
  const table = new Map(Object.entries(withOptionalDependencies(manifest.features, manifest)));
  const optional = new Set(manifest.dependencies.filter(({ isOptional }) => isOptional).map(({ key }) => key));
  const entries = new Set(requested);
  const forwarded = new Map<string, string[]>();
  for (const entry of entries) {
    for (const next of table.get(entry) ?? []) entries.add(next);
    const [, key, weak, feature] = /^(.+?)(\?)?\/(.+)$/.exec(entry) ?? [];
    if (!key || !feature) continue;
    forwarded.set(key, [...(forwarded.get(key) ?? []), feature]);
    if (!weak && optional.has(key)) entries.add(`dep:${key}`).add(key);
  }
  const built = manifest.dependencies.filter(({ key, isOptional }) => !isOptional || entries.has(`dep:${key}`));
  return {
    features: new Set([...entries].filter((entry) => table.has(entry))),
    dependencies: built.map((declared) => [
      declared,
      [
        ...declared.features,
        ...(declared.hasDefaultFeatures ? ["default"] : []),
        ...(forwarded.get(declared.key) ?? []),
      ],
    ]),
  };
}

export interface ResolvedFeatures {
  enabled: Set<string>;
  /** Every manifest that could turn on a feature was read, so all other features are certainly off. */
  isComplete: boolean;
}

/** `locked`, and the packages in the lock file that depend on it, directly or not. */
function leadingTo(project: Project, locked: LockedPackage): Set<LockedPackage> {
  const found = new Set([locked]);
  for (const each of found)
    for (const other of project.locked ?? []) if (other.dependencies.includes(each)) found.add(other);
  return found;
}

/**
 * The features that the build turns on in `dependency`. Dependencies of all platforms count, as in the lock file.
 * `read` gives the manifest of a crate that is not a path package.
 */
export async function resolveFeatures(
  project: Project,
  dependency: ProjectCrate,
  own: Manifest,
  read: (crate: ProjectCrate) => Promise<Manifest | undefined>,
): Promise<ResolvedFeatures> {
  const idOf = ({ manifest, locked, name, version }: ProjectCrate) =>
    manifest?.folder ?? `${name} ${version} ${locked?.source}`;
  const relevant = dependency.locked && leadingTo(project, dependency.locked);
  const requests = new Map<string, Set<string>>();
  const manifests = new Map<string, Manifest | undefined>([[idOf(dependency), own]]);
  const queue: ProjectCrate[] = [];
  const request = (crate: ProjectCrate, features: string[]) => {
    const known = requests.get(idOf(crate));
    if (known && features.every((feature) => known.has(feature))) return;
    requests.set(idOf(crate), new Set([...(known ?? []), ...features]));
    // A published crate cannot depend on a path package.
    const mayLead = crate.manifest !== undefined || (!dependency.manifest && (!relevant || !crate.locked));
    if (mayLead || (crate.locked && relevant?.has(crate.locked))) queue.push(crate);
  };
  const isMember = ({ manifest }: ProjectCrate) => project.members.some(({ folder }) => folder === manifest?.folder);
  for (const member of project.crates.filter(isMember)) request(member, ["default"]);
  for (const crate of queue) {
    const id = idOf(crate);
    if (!manifests.has(id)) manifests.set(id, crate.manifest ?? (await read(crate)));
    const manifest = manifests.get(id);
    for (const [declared, features] of manifest ? activate(manifest, requests.get(id) ?? []).dependencies : [])
      if (declared.table !== "dev-dependencies" || isMember(crate))
        if (id !== idOf(dependency) || crate.manifest) request(project.crateOf(declared, crate.locked), features);
  }
  return {
    enabled: activate(own, requests.get(idOf(dependency)) ?? []).features,
    isComplete: ![...manifests.values()].includes(undefined),
  };
}
