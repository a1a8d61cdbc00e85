// The packages that a run of `cargo doc` compiles, as `cargo tree` lists them. The lock file is not enough: it has
// no library names, and it includes packages that this platform and these features do not need.

export interface Package {
  name: string;
  version: string;
  /** The library's name, or empty if the package has no library. */
  library: string;
  isPrivate: boolean;
  isProcMacro: boolean;
  dependencies: Set<Package>;
}

export const TREE_ARGS = ["tree", "--edges=normal", "--prefix=depth", "--format=|{lib}|{p}"];

/** Parses `cargo tree` and returns its roots. Cargo prints a source only for packages that are not from crates.io. */
export function readTree(lines: string[]): Package[] {
  const known = new Map<string, Package>();
  const roots: Package[] = [];
  const above: Package[] = [];
  for (const line of lines) {
    const [, depth, library = "", name, version, macro, source = ""] =
      /^(\d+)\|([^|]*)\|(\S+) v(\S+)( \(proc-macro\))?(.*?)(?: \(\*\))?$/.exec(line) ?? [];
    if (!name || !version) continue;
    const id = `${name} ${version}${source}`;
    const found = known.get(id) ?? {
      name,
      version,
      library: library.replaceAll("-", "_"),
      isPrivate: source !== "",
      isProcMacro: macro !== undefined,
      dependencies: new Set(),
    };
    known.set(id, found);
    above[Number(depth)] = found;
    if (depth === "0") roots.push(found);
    else above[Number(depth) - 1]?.dependencies.add(found);
  }
  return roots;
}

/** `start` and its dependencies, nearest first. The dependencies of a package that `isEnd` are not followed. */
export function reachedFrom(start: Iterable<Package>, isEnd: (each: Package) => boolean = () => false): Package[] {
  const reached = new Set(start);
  for (const each of reached) if (!isEnd(each)) for (const next of each.dependencies) reached.add(next);
  return [...reached];
}

export function specOf({ name, version }: Pick<Package, "name" | "version">): string {
  return `${name}@${version}`;
}
