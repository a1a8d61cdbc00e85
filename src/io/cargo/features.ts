import type { FeatureTable } from "../web/crates-io.ts";
import type { Manifest } from "./manifest.ts";
import type { Declaration, Project, ProjectCrate } from "./project.ts";
import { satisfies } from "./requirement.ts";

/** The manifests of the packages that depend on `crate`, or undefined if one cannot be read. */
function dependents(project: Project, crate: ProjectCrate): Manifest[] | undefined {
  const { locked } = crate;
  // With no lock file, any other dependency might depend on it too.
  if (!locked)
    return project.crates.some(({ name, role }) => name !== crate.name && role !== "member")
      ? undefined
      : project.members;
  const manifests = (project.locked ?? [])
    .filter((each) => each.dependencies.includes(locked))
    .map(
      (each) =>
        project.crates.find((other) => other.locked === each)?.manifest ??
        project.fetchedManifest(each.name, each.version),
    );
  return manifests.every((manifest) => manifest !== undefined) ? [...project.members, ...manifests] : undefined;
}

/** Every feature of `crate` that any package in the build can request, or undefined if that cannot be known. */
export function requestedFeatures(project: Project, crate: ProjectCrate): Set<string> | undefined {
  const requested = dependents(project, crate)?.flatMap((manifest) =>
    manifest.dependencies
      .filter(
        ({ name, requirement }) =>
          name === crate.name && (!crate.locked || !requirement || satisfies(crate.version, requirement)),
      )
      .filter(({ table }) => table !== "dev-dependencies" || project.members.includes(manifest))
      .flatMap((declared) => [
        ...declared.features,
        ...(declared.hasDefaultFeatures ? ["default"] : []),
        ...Object.values(manifest.features)
          .flat()
          .flatMap((entry) => {
            const [key, feature] = entry.split(/\??\//);
            return key === declared.key && feature ? feature : [];
          }),
      ]),
  );
  return requested && new Set(requested);
}

/** The requested features, and all features that they imply. */
export function withImplied(requested: Set<string>, table: FeatureTable): Set<string> {
  const enabled = new Set(requested);
  for (const feature of enabled) {
    // `dep/feature` also turns on the feature named after that optional dependency.
    for (const entry of Object.hasOwn(table, feature) ? (table[feature] ?? []) : [])
      enabled.add(entry.split("/")[0] ?? entry);
  }
  return new Set([...enabled].filter((name) => Object.hasOwn(table, name)));
}

/**
 * Adds the implicit feature of each optional dependency that no `dep:` entry names. Without a manifest, such
 * dependencies are inferred from the table.
 */
export function withOptionalDependencies(table: FeatureTable, manifest?: Manifest): FeatureTable {
  const entries = Object.values(table).flat();
  const optional = manifest
    ? manifest.dependencies.filter(({ isOptional }) => isOptional).map(({ key }) => key)
    : entries.flatMap((entry) => /^([\w-]+)(\?\/|$)/.exec(entry)?.[1] ?? []);
  const implicit = optional.filter((key) => !Object.hasOwn(table, key) && !entries.includes(`dep:${key}`));
  return { ...table, ...Object.fromEntries(implicit.map((key) => [key, [`dep:${key}`]])) };
}

/**
 * The `cargo add` arguments that change exactly this dependency. An inherited one is named by its key, since Cargo
 * refuses `--rename` for it.
 */
export function addArguments(
  project: Project,
  { member, declared }: Declaration,
  wanted: { features: string[] } | { version: string },
): string[] {
  const { key, name, table, platform, isInherited } = declared;
  return [
    "add",
    ...("version" in wanted
      ? [`${name}@${wanted.version}`]
      : [isInherited ? key : name, "--features", wanted.features.join(",")]),
    ...(isInherited || key === name ? [] : ["--rename", key]),
    ...(project.members.length > 1 ? ["-p", member.name] : []),
    ...(table === "dependencies" ? [] : [`--${table.split("-")[0]}`]),
    ...(platform ? ["--target", platform] : []),
  ];
}

/** The command line, quoted for a shell. */
export function cargoLine(args: string[]): string {
  return ["cargo", ...args.map((each) => (/^[\w.,@+-]+$/.test(each) ? each : `'${each.replaceAll("'", "")}'`))].join(
    " ",
  );
}

export function addCommand(project: Project, declaration: Declaration, features: string[]): string {
  return cargoLine(addArguments(project, declaration, { features }));
}
