// A package's Cargo targets: those that its manifest lists, and those that Cargo discovers from the file layout.

import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { stringOf, stringsOf, type Table, tableOf } from "../../model/table.ts";
import { namesIn } from "../files/folder-tree.ts";
import { readTextFile } from "../files/toml-file.ts";
import { stepsWithin } from "../toolchain/path-rules.ts";
import type { Manifest } from "./manifest.ts";

const USUAL_FOLDERS = { bin: "src/bin", example: "examples", test: "tests", bench: "benches" } as const;

export interface CargoTarget {
  kind: "lib" | keyof typeof USUAL_FOLDERS | "build";
  /** The name as Cargo's flags take it. Code and `target/doc` write `_` for each `-`. */
  name: string;
  /** The crate root, such as `src/lib.rs`. */
  root: string;
  /** A plain `cargo doc` documents it. */
  isDocumented: boolean;
}

function discovered(folder: string): [name: string, root: string][] {
  return namesIn(folder).flatMap((name): [string, string][] => {
    if (name.startsWith(".")) return [];
    if (name.endsWith(".rs")) return [[basename(name, ".rs"), join(folder, name)]];
    const main = join(folder, name, "main.rs");
    return existsSync(main) ? [[name, main]] : [];
  });
}

export function targetsOfKind({ folder, name, toml }: Manifest, kind: keyof typeof USUAL_FOLDERS): CargoTarget[] {
  const main = join(folder, "src", "main.rs");
  const found = new Map([
    ...(kind === "bin" && existsSync(main) ? [[name, main] as const] : []),
    ...discovered(join(folder, USUAL_FOLDERS[kind])),
  ]);
  const target = (name: string, root: string, table: Table = {}): CargoTarget => {
    const isDocumented = (table.doc ?? kind === "bin") === true && stringsOf(table["required-features"]).length === 0;
    return { kind, name, root, isDocumented };
  };
  const listed = [toml[kind] ?? []].flat().flatMap((entry) => {
    const table = tableOf(entry);
    const [name, path] = [stringOf(table.name), stringOf(table.path)];
    return name ? target(name, path ? resolve(folder, path) : (found.get(name) ?? main), table) : [];
  });
  if (tableOf(toml.package)[kind === "bench" ? "autobenches" : `auto${kind}s`] === false) return listed;
  const unlisted = [...found].filter(
    ([name, root]) => !listed.some((each) => each.name === name || each.root === root),
  );
  return [...listed, ...unlisted.map(([name, root]) => target(name, root))];
}

export function libraryTarget({ folder, library, toml }: Manifest): CargoTarget | undefined {
  const lib = tableOf(toml.lib);
  const root = resolve(folder, stringOf(lib.path) ?? "src/lib.rs");
  const exists = toml.lib !== undefined || (tableOf(toml.package).autolib !== false && existsSync(root));
  return exists ? { kind: "lib", name: library, root, isDocumented: lib.doc !== false } : undefined;
}

/** All Cargo targets, the library first. The folders are read on each call, since a new file can be a new target. */
export function targetsOf(manifest: Manifest): CargoTarget[] {
  const { build } = tableOf(manifest.toml.package);
  const script = resolve(manifest.folder, stringOf(build) ?? "build.rs");
  const targets: (CargoTarget | undefined)[] = [
    libraryTarget(manifest),
    ...(["bin", "example", "test", "bench"] as const).flatMap((kind) => targetsOfKind(manifest, kind)),
    build !== false && existsSync(script)
      ? { kind: "build", name: "build_script_build", root: script, isDocumented: false }
      : undefined,
  ];
  return targets.filter((target) => target !== undefined);
}

/**
 * The Cargo target whose root is nearest to `file`. If several roots share a folder, it is the one that declares the
 * file's module.
 */
export function targetOfFile(manifest: Manifest, file: string): CargoTarget | undefined {
  const around = targetsOf(manifest).flatMap((target) => {
    const steps = stepsWithin(file, dirname(target.root));
    return steps ? [{ target, steps }] : [];
  });
  const nearest = around.filter(({ steps }) => around.every((other) => steps.length <= other.steps.length));
  const declares = ({ target, steps: [first = ""] }: (typeof around)[number]) =>
    readTextFile(target.root)
      ?.match(/(?<=\bmod\s+(?:r#)?)\w+/g)
      ?.includes(basename(first, ".rs"));
  return (
    nearest.find(({ target }) => stepsWithin(file, target.root)) ??
    nearest.find(declares) ??
    nearest.find(({ target }) => target.kind !== "build")
  )?.target;
}
