import { closeSync, constants, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { FileTree } from "../../index/building/file-tree.ts";
import { staysInside } from "../../model/address.ts";
import { DocsError, diskProblem, errorCode, partsOf } from "../../model/errors.ts";
import { LIMITS, tooLarge } from "../../model/limits.ts";

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** A string that changes whenever the file does. It is empty if there is no such file. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    return `${mtimeMs}-${ctimeMs}-${size}`;
  } catch {
    return "";
  }
}

/** In milliseconds, and 0 if there is no such file. */
export function modifiedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** A folder, then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** Non-blocking, since opening a named pipe would otherwise wait for a writer. */
const WITHOUT_WAITING = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
const NO_FILE = ["ENOENT", "ENOTDIR", "ENAMETOOLONG", "EISDIR", "ENXIO"];

export class FolderTree implements FileTree {
  /** Reused by every read, since building an index reads tens of thousands of files. */
  private buffer = Buffer.alloc(0);

  constructor(readonly root: string) {}

  read(file: string): string | undefined {
    return this.readAs(file, "utf8");
  }

  readRaw(file: string): string | undefined {
    return this.readAs(file, "latin1");
  }

  private readAs(file: string, encoding: BufferEncoding): string | undefined {
    if (!staysInside(file)) return undefined;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(`${this.root}/${file}`, WITHOUT_WAITING);
      const info = fstatSync(descriptor);
      if (info.size > LIMITS.pageBytes) throw tooLarge(join(this.root, file), LIMITS.pageBytes);
      if (!info.isFile()) return undefined;
      const length = this.fill(descriptor, info.size);
      return this.buffer.toString(encoding, 0, length);
    } catch (error) {
      if (NO_FILE.includes(errorCode(error) ?? "")) return undefined;
      if (error instanceof DocsError) throw error;
      throw new DocsError("disk", {
        subject: join(this.root, file),
        cause: `cannot read {subject}: ${diskProblem(error)}`,
        advice: partsOf(error).advice,
      });
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  /** Returns how many bytes the buffer now holds. */
  private fill(descriptor: number, size: number): number {
    if (size > this.buffer.length) this.buffer = Buffer.allocUnsafe(size);
    let filled = 0;
    while (filled < size) {
      const count = readSync(descriptor, this.buffer, filled, size - filled, filled);
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }

  list(folder: string): string[] {
    return staysInside(folder) ? namesIn(join(this.root, folder)) : [];
  }

  listAll(folder: string): string[] {
    // rustdoc names a folder after a module, so only files have a dot.
    return this.list(folder).flatMap((name) =>
      name.includes(".") ? `${folder}/${name}` : this.listAll(`${folder}/${name}`),
    );
  }
}
