import { join, resolve } from "node:path";
import { stringOf, stringsOf, type Table, tableOf } from "../../model/table.ts";
import { ancestorsOf } from "../files/folder-tree.ts";
import { readToml } from "../files/toml-file.ts";
import { cargoHome } from "../toolchain/toolchain.ts";

/** A Cargo config file, and the folder that its relative paths start from. */
export interface CargoConfig {
  base: string;
  toml: Table;
}

/** Nearest first. */
export function readCargoConfigs(folder: string): CargoConfig[] {
  const homes = new Set([...ancestorsOf(folder).map((each) => join(each, ".cargo")), cargoHome()]);
  return [...homes].flatMap((home) => {
    const toml = readToml(join(home, "config")) ?? readToml(join(home, "config.toml"));
    return toml ? [{ base: join(home, ".."), toml }] : [];
  });
}

/** Where `cargo doc` writes for the workspace in `root`. */
export function docFolderOf(root: string, configs: CargoConfig[]): string {
  const setting = (key: string) =>
    configs
      .map(({ base, toml }) => ({ base, value: tableOf(toml.build)[key] }))
      .find(({ value }) => value !== undefined);
  const fromEnvironment = process.env.CARGO_TARGET_DIR || process.env.CARGO_BUILD_TARGET_DIR;
  const configured = setting("target-dir");
  const target = fromEnvironment
    ? resolve(root, fromEnvironment)
    : resolve(configured?.base ?? root, stringOf(configured?.value) ?? "target");
  const triples = setting("target")?.value;
  const triple = process.env.CARGO_BUILD_TARGET || (stringOf(triples) ?? stringsOf(triples)[0]);
  return join(target, triple?.replace(/^.*[/\\]|\.json$/g, "") ?? "", "doc");
}
