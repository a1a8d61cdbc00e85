// The Rust files of a workspace's members, as they are saved.

import { existsSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Project } from "../../../io/cargo/project.ts";
import { stampOf } from "../../../io/files/folder-tree.ts";
import { compareText } from "../../../model/text.ts";

function entriesIn(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The Rust files of the package in a folder, excluding nested packages and Cargo's output. */
function rustFilesOf(folder: string): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return entry.name.endsWith(".rs") ? [path] : [];
    const isOthers = ["Cargo.toml", "CACHEDIR.TAG"].some((name) => existsSync(join(path, name)));
    const isOutput = entry.name === "target" && existsSync(join(folder, "Cargo.toml"));
    return isOthers || isOutput || /^(\.|node_modules$)/.test(entry.name) ? [] : rustFilesOf(path);
  });
}

export const savedText = (file: string) => readFile(file, "utf8").catch(() => "");

export class ProjectCode {
  /** Changes whenever a file or a manifest does. */
  readonly stamp: string;
  private readonly files: string[];
  private read?: Promise<Map<string, string>>;

  constructor(readonly project: Project) {
    this.files = [...new Set(project.members.flatMap(({ folder }) => rustFilesOf(folder)))].sort(compareText);
    this.stamp = `${project.root} ${crc32([project.stamp, ...this.files.map((file) => file + stampOf(file))].join())}`;
  }

  /** Each file is read once, however many crates it is searched for. */
  texts(): Promise<Map<string, string>> {
    this.read ??= (async () => {
      const texts = new Map<string, string>();
      for (const file of this.files) texts.set(file, await savedText(file));
      return texts;
    })();
    return this.read;
  }
}
