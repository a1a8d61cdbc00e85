// Quick regex scans of Rust files. They affect only what is loaded first and which notices are shown, never an answer.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const MOST_FILES = 2000;
const LARGEST_FILE_BYTES = 2 * 1024 * 1024;

function textOf(file: string): string {
  try {
    const info = statSync(file);
    return info.isFile() && info.size <= LARGEST_FILE_BYTES ? readFileSync(file, "utf8") : "";
  } catch {
    return "";
  }
}

/** The first segment of each path and import in these files, in order of appearance. */
export function pathRootsIn(files: string[]): string[] {
  const roots = /(?<!\w|\w::)([a-z]\w*)::|\b(?:use|extern crate)\s+([a-z]\w*)/g;
  const found = files.flatMap((file) => [
    ...textOf(file)
      .replace(/\/\/.*/g, "")
      .matchAll(roots),
  ]);
  return [...new Set(found.map(([, inPath, imported]) => inPath ?? imported ?? ""))];
}

function rustFilesUnder(folder: string, found: string[] = []): string[] {
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (found.length >= MOST_FILES) break;
      if (entry.name.endsWith(".rs")) found.push(join(folder, entry.name));
      else if (entry.isDirectory() && !/^(target$|\.)/.test(entry.name))
        rustFilesUnder(join(folder, entry.name), found);
    }
  } catch {
    // Skip a folder that cannot be read.
  }
  return found;
}

/** Whether the code in a folder declares an item with one of these names, whatever its case. */
export function declaresAny(folder: string, names: string[]): boolean {
  const wanted = names.filter((name) => /^\w+$/.test(name)).join("|");
  const item = new RegExp(
    `\\b(?:fn|struct|enum|union|trait|type|const|static|mod|macro_rules!)\\s+(?:${wanted})\\b`,
    "i",
  );
  return wanted !== "" && rustFilesUnder(folder).some((file) => item.test(textOf(file)));
}
