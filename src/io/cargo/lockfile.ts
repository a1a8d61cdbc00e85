import { stringOf, stringsOf, tableOf } from "../../model/table.ts";
import { readToml } from "../files/toml-file.ts";

export interface LockedPackage {
  name: string;
  version: string;
  /** Absent for workspace and path packages. */
  source?: string;
  isFromCratesIo: boolean;
  /** The SHA-256 of its `.crate` file. */
  checksum?: string;
  dependencies: LockedPackage[];
}

const CRATES_IO_SOURCES = ["registry+https://github.com/rust-lang/crates.io-index", "sparse+https://index.crates.io/"];

export function readLockfile(path: string): LockedPackage[] | undefined {
  const toml = readToml(path);
  if (!toml) return undefined;
  const tables = (Array.isArray(toml.package) ? toml.package : []).map(tableOf);
  const packages = tables.map((table): LockedPackage => {
    const source = stringOf(table.source);
    const [name, version] = [stringOf(table.name) ?? "", stringOf(table.version) ?? ""];
    const isFromCratesIo = CRATES_IO_SOURCES.includes(source ?? "");
    return { name, version, source, isFromCratesIo, checksum: stringOf(table.checksum), dependencies: [] };
  });
  const byName = new Map<string, LockedPackage[]>();
  for (const each of packages) byName.set(each.name, [...(byName.get(each.name) ?? []), each]);
  // With `[replace]`, dependents still name the published entry, which points to the one that is built.
  const replaced = new Map(packages.map((each, at) => [each, stringOf(tables[at]?.replace)]));
  /** An entry is `name`, with ` version` and ` (source)` added where that alone is ambiguous. */
  const named = (entry: string) => {
    const [name = "", version, source] = entry.split(" ");
    const fitting = (byName.get(name) ?? []).filter((other) => version === undefined || other.version === version);
    const isFromThere = (other: LockedPackage) =>
      source ? `(${other.source?.split("#")[0]})` === source.replace(/#.*\)/, ")") : !other.source;
    return fitting.find(isFromThere) ?? fitting[0];
  };
  for (const [at, each] of packages.entries()) {
    each.dependencies = stringsOf(tables[at]?.dependencies).flatMap((entry) => {
      const found = named(entry);
      return (found && named(replaced.get(found) ?? entry)) ?? [];
    });
  }
  return packages.filter((each) => !replaced.get(each));
}
