import { dirname, join, resolve } from "node:path";
import { stringOf, stringsOf, type Table, tableOf } from "../../model/table.ts";
import { ancestorsOf } from "../files/folder-tree.ts";
import { readToml } from "../files/toml-file.ts";
import { cargoHome, machineTriple } from "../toolchain/machine.ts";

export interface CargoConfig {
  file: string;
  /** The folder that its relative paths start from. */
  base: string;
  toml: Table;
}

/** A file, then what it includes, the last first. */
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

/** Cargo's settings when it is run in `folder`. */
export class CargoSettings {
  /** The one that wins comes first. */
  readonly configs: CargoConfig[];
  /** Those that were read, and those that would be if they existed. */
  readonly files: string[];

  constructor(readonly folder: string) {
    const homes = new Set([...ancestorsOf(folder).map((each) => join(each, ".cargo")), cargoHome()]);
    const choices = [...homes].map((home) => [join(home, "config"), join(home, "config.toml")]);
    this.configs = choices.flatMap(
      (files) => files.map((file) => withIncluded(file)).find(({ length }) => length) ?? [],
    );
    this.files = [...new Set([...choices.flat(), ...this.configs.map(({ file }) => file)])];
  }

  private find(table: string, key: string): { base: string; value: unknown } | undefined {
    const variable = process.env[`CARGO_${table}_${key}`.toUpperCase().replaceAll("-", "_")];
    if (variable) return { base: this.folder, value: variable };
    return this.configs
      .map(({ base, toml }) => ({ base, value: tableOf(toml[table])[key] }))
      .find(({ value }) => value !== undefined);
  }

  private path(table: string, key: string): string | undefined {
    const found = this.find(table, key);
    return typeof found?.value === "string" ? resolve(found.base, found.value) : undefined;
  }

  /** Where Cargo writes for the workspace in `root`. */
  targetFolder(root: string): string {
    const variable = process.env.CARGO_TARGET_DIR;
    return variable ? resolve(this.folder, variable) : (this.path("build", "target-dir") ?? join(root, "target"));
  }

  /** The triple of `build.target`; of several, the first. A target that a file describes has none. */
  get buildTarget(): string | undefined {
    const [target] = stringsOf([this.find("build", "target")?.value].flat());
    if (target?.endsWith(".json")) return undefined;
    return target === "host-tuple" ? machineTriple() : target;
  }

  get lockfile(): string | undefined {
    return this.path("resolver", "lockfile-path");
  }

  /** The folders of `paths`, whose packages stand in for published ones. */
  get overrideFolders(): string[] {
    return this.configs.flatMap(({ base, toml }) => stringsOf(toml.paths).map((path) => resolve(base, path)));
  }

  /** The host of the registry that stands in for crates.io. */
  get mirrorHost(): string | undefined {
    const entry = (table: string, name: string, key: string) =>
      this.configs.map(({ toml }) => stringOf(tableOf(tableOf(toml[table])[name])[key])).find(Boolean);
    const name = entry("source", "crates-io", "replace-with") ?? "";
    const url = (entry("source", name, "registry") ?? entry("registries", name, "index") ?? "").replace("sparse+", "");
    return URL.canParse(url) ? new URL(url).hostname : undefined;
  }
}
