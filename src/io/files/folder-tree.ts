import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { FileTree } from "../../index/file-tree.ts";
import { staysInside } from "../../model/address.ts";
import { DocsError, errorCode, messageOf } from "../../model/errors.ts";
import { LIMITS, tooLarge } from "../../model/limits.ts";

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Changes whenever the file does, and is empty if there is none. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    return `${mtimeMs}-${ctimeMs}-${size}`;
  } catch {
    return "";
  }
}

/** A folder, then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

export class FolderTree implements FileTree {
  constructor(readonly root: string) {}

  read(file: string): string | undefined {
    if (!staysInside(file)) return undefined;
    const path = join(this.root, file);
    try {
      const info = statSync(path);
      if (info.size > LIMITS.pageBytes) throw tooLarge(path, LIMITS.pageBytes);
      return info.isFile() ? readFileSync(path).toString() : undefined;
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(errorCode(error) ?? "")) return undefined;
      throw error instanceof DocsError ? error : new DocsError("disk", `cannot read ${path}: ${messageOf(error)}`);
    }
  }

  list(folder: string): string[] {
    return staysInside(folder) ? namesIn(join(this.root, folder)) : [];
  }
}
