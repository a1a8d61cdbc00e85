import { dirname, join, resolve } from "node:path";
import { stringOf, stringsOf, type Table, tableOf } from "../../model/table.ts";
import { ancestorsOf } from "../files/folder-tree.ts";
import { readToml } from "../files/toml-file.ts";
import { cargoHome, machineTriple } from "../toolchain/machine.ts";

export interface CargoConfig {
  file: string;
  /** The folder that relative paths in this config are resolved from. */
  base: string;
  toml: Table;
}

/** Reads a config file and the files in its `include`, highest precedence first. */
function withIncluded(file: string, including: string[] = []): CargoConfig[] {
  const toml = including.includes(file) ? undefined : readToml(file);
  if (!toml) return [];
  const included = [toml.include ?? []]
    .flat()
    .flatMap((entry) => stringOf(entry) ?? stringOf(tableOf(entry).path) ?? []);
  return [
    { file, base: dirname(dirname(file)), toml },
    ...included.toReversed().flatMap((path) => withIncluded(resolve(dirname(file), path), [...including, file])),
  ];
}

const filesIn = (home: string) => [join(home, "config"), join(home, "config.toml")];

function configsIn(home: string): CargoConfig[] {
  return (
    filesIn(home)
      .map((file) => withIncluded(file))
      .find(({ length }) => length) ?? []
  );
}

const variableOf = (table: string, key: string) => `CARGO_${table}_${key}`.toUpperCase().replaceAll("-", "_");

/** Reads a setting from the environment or CARGO_HOME. A project's own config is untrusted, so it is not read. */
export function userSetting(table: string, key: string): { name: string; base: string; value: string } | undefined {
  const variable = variableOf(table, key);
  const value = process.env[variable];
  if (value !== undefined) return { name: variable, base: ".", value };
  for (const { file, base, toml } of configsIn(cargoHome())) {
    const value = stringOf(tableOf(toml[table])[key]);
    if (value !== undefined) return { name: `${table}.${key} in ${file}`, base, value };
  }
  return undefined;
}

/** Cargo's settings when it is run in `folder`. */
export class CargoSettings {
  /** Highest precedence first. */
  readonly configs: CargoConfig[];
  /** Every path where Cargo looks for a config, whether or not a file is there. */
  readonly files: string[];

  constructor(readonly folder: string) {
    const homes = new Set([...ancestorsOf(folder).map((each) => join(each, ".cargo")), cargoHome()]);
    this.configs = [...homes].flatMap(configsIn);
    this.files = [...new Set([...[...homes].flatMap(filesIn), ...this.configs.map(({ file }) => file)])];
  }

  private find(table: string, key: string): { base: string; value: unknown } | undefined {
    const variable = process.env[variableOf(table, key)];
    if (variable) return { base: this.folder, value: variable };
    return this.configs
      .map(({ base, toml }) => ({ base, value: tableOf(toml[table])[key] }))
      .find(({ value }) => value !== undefined);
  }

  private path(table: string, key: string): string | undefined {
    const found = this.find(table, key);
    return typeof found?.value === "string" ? resolve(found.base, found.value) : undefined;
  }

  /** Cargo's target folder for the workspace in `root`. */
  targetFolder(root: string): string {
    const variable = process.env.CARGO_TARGET_DIR;
    return variable ? resolve(this.folder, variable) : (this.path("build", "target-dir") ?? join(root, "target"));
  }

  /** The first triple in `build.target`. It is undefined for a custom target, which is a JSON file. */
  get buildTarget(): string | undefined {
    const [target] = stringsOf([this.find("build", "target")?.value].flat());
    if (target?.endsWith(".json")) return undefined;
    return target === "host-tuple" ? machineTriple() : target;
  }

  get lockfile(): string | undefined {
    return this.path("resolver", "lockfile-path");
  }

  /** The folders in the config's `paths`, whose packages override published ones. */
  get overrideFolders(): string[] {
    return this.configs.flatMap(({ base, toml }) => stringsOf(toml.paths).map((path) => resolve(base, path)));
  }

  private entry(table: string, name: string, key: string): { base: string; value: string } | undefined {
    return this.configs
      .map(({ base, toml }) => ({ base, value: stringOf(tableOf(tableOf(toml[table])[name])[key]) ?? "" }))
      .find(({ value }) => value);
  }

  /** The source at the end of a chain of `replace-with`. */
  private replacementOf(source: string): string {
    const chain = new Set([source]);
    for (const name of chain) chain.add(this.entry("source", name, "replace-with")?.value ?? name);
    return [...chain].at(-1) ?? source;
  }

  /** The host of the registry that replaces crates.io. */
  get mirrorHost(): string | undefined {
    const name = this.replacementOf("crates-io");
    const index = this.entry("source", name, "registry") ?? this.entry("registries", name, "index");
    const url = index?.value.replace("sparse+", "") ?? "";
    return URL.canParse(url) ? new URL(url).hostname : undefined;
  }

  /** The folders of vendored packages that replace a source. */
  get vendorFolders(): string[] {
    const sources = this.configs.flatMap(({ toml }) => Object.keys(tableOf(toml.source)));
    const replaced = sources.filter((source) => this.replacementOf(source) !== source);
    const folders = replaced.flatMap((source) => this.entry("source", this.replacementOf(source), "directory") ?? []);
    return [...new Set(folders.map(({ base, value }) => resolve(base, value)))];
  }
}
