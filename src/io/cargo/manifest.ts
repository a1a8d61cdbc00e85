import { dirname, join, resolve } from "node:path";
import { DocsError } from "../../model/errors.ts";
import { stringOf, stringsOf, type Table, tableOf } from "../../model/table.ts";
import { readToml } from "../files/toml-file.ts";
import { type FeatureTable, featureTableOf } from "../web/crates-io.ts";

export interface DeclaredDependency {
  /** The key in the manifest, which differs from `name` if the dependency is renamed. */
  key: string;
  name: string;
  requirement?: string;
  folder?: string;
  /** It comes from a path, git or another registry, and not from crates.io. */
  isPrivate: boolean;
  features: string[];
  hasDefaultFeatures: boolean;
  table: "dependencies" | "dev-dependencies" | "build-dependencies";
  /** The key of its `[target]` table: a triple or a `cfg(…)`. */
  platform?: string;
  isOptional: boolean;
  /** It is declared with `workspace = true`. */
  isInherited: boolean;
  /** The keys that give its source, in a form that can be copied into a manifest in another folder. */
  origin: Table;
}

export interface Manifest {
  folder: string;
  name: string;
  version: string;
  library: string;
  /** The folder that rustdoc's source paths start in. */
  codeFolder: string;
  features: FeatureTable;
  dependencies: DeclaredDependency[];
  toml: Table;
}

/** The root manifest, which members inherit from. */
export interface Workspace {
  folder: string;
  toml: Table;
}

const TABLES = ["dependencies", "dev-dependencies", "build-dependencies"] as const;
const ORIGIN_KEYS = ["version", "git", "branch", "tag", "rev", "registry", "registry-index"];

export function declare(key: string, value: unknown, folder: string): Omit<DeclaredDependency, "table"> {
  const spec = typeof value === "string" ? { version: value } : tableOf(value);
  const path = stringOf(spec.path);
  const registry = spec.registry ?? spec["registry-index"];
  const origin = Object.fromEntries(Object.entries(spec).filter(([name]) => ORIGIN_KEYS.includes(name)));
  return {
    key,
    name: stringOf(spec.package) ?? key,
    requirement: stringOf(spec.version),
    folder: path === undefined ? undefined : resolve(folder, path),
    isPrivate: path !== undefined || spec.git !== undefined || (registry !== undefined && registry !== "crates-io"),
    features: stringsOf(spec.features),
    hasDefaultFeatures: (spec["default-features"] ?? spec.default_features) !== false,
    isOptional: spec.optional === true,
    isInherited: spec.workspace === true,
    origin: path === undefined ? origin : { path: resolve(folder, path) },
  };
}

function dependenciesOf(toml: Table, folder: string, workspace: Workspace | undefined): DeclaredDependency[] {
  const shared = tableOf(tableOf(workspace?.toml.workspace).dependencies);
  const { edition } = tableOf(toml.package);
  const inherited = tableOf(edition).workspace === true && tableOf(tableOf(workspace?.toml.workspace).package).edition;
  // From edition 2024, Cargo 1.99 lets a member turn off an inherited dependency's default features, and an older Cargo
  // refuses the manifest. Earlier editions ignore the key.
  const mayTurnDefaultsOff = Number(inherited || edition) >= 2024;
  const sections = [[undefined, toml] as const, ...Object.entries(tableOf(toml.target))];
  return sections.flatMap(([platform, section]) =>
    TABLES.flatMap((table) =>
      Object.entries(tableOf(tableOf(section)[table] ?? tableOf(section)[table.replace("-", "_")])).map(
        ([key, value]) => {
          const own = { ...declare(key, value, folder), table, platform };
          if (tableOf(value).workspace !== true) return own;
          // The workspace has no entry for it, so it may be private and is treated as such.
          if (!workspace || !Object.hasOwn(shared, key)) return { ...own, isPrivate: true };
          const base = declare(key, shared[key], workspace.folder);
          const said = tableOf(value)["default-features"];
          const hasDefaultFeatures =
            said === true || (base.hasDefaultFeatures && !(said === false && mayTurnDefaultsOff));
          const features = [...base.features, ...own.features];
          return {
            ...base,
            features,
            hasDefaultFeatures,
            table,
            platform,
            isOptional: own.isOptional,
            isInherited: true,
          };
        },
      ),
    ),
  );
}

/** Returns undefined if the folder has no manifest, or a virtual one. */
export function readManifest(folder: string, workspace?: Workspace): Manifest | undefined {
  const toml = readToml(join(folder, "Cargo.toml"));
  return toml && manifestOf(toml, folder, workspace);
}

export function manifestOf(toml: Table, folder: string, workspace?: Workspace): Manifest | undefined {
  const path = join(folder, "Cargo.toml");
  toml.package ??= toml.project;
  if (toml.workspace && !toml.package) return undefined;
  const name = stringOf(tableOf(toml.package).name);
  // Ignoring this manifest would lose track of which dependencies are private.
  if (!name)
    throw new DocsError("damaged", {
      subject: path,
      cause: "{subject} names no package",
      advice: "give it a [package] with a name",
    });
  const lib = tableOf(toml.lib);
  const inheritedVersion = stringOf(tableOf(tableOf(workspace?.toml.workspace).package).version);
  return {
    folder,
    name,
    version: stringOf(tableOf(toml.package).version) ?? inheritedVersion ?? "0.0.0",
    library: (stringOf(lib.name) ?? name).replaceAll("-", "_"),
    codeFolder: dirname(resolve(folder, stringOf(lib.path) ?? "src/lib.rs")),
    features: featureTableOf(toml.features),
    dependencies: dependenciesOf(toml, folder, workspace),
    toml,
  };
}
