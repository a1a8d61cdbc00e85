import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

function entriesIn(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The Rust files of the package in a folder, without those of packages inside it and of Cargo's output. */
export function rustFilesOf(folder: string): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return entry.name.endsWith(".rs") ? [path] : [];
    const isOthers = ["Cargo.toml", "CACHEDIR.TAG"].some((name) => existsSync(join(path, name)));
    const isOutput = entry.name === "target" && existsSync(join(folder, "Cargo.toml"));
    return isOthers || isOutput || /^(\.|node_modules$)/.test(entry.name) ? [] : rustFilesOf(path);
  });
}
