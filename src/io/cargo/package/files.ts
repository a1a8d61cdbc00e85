// The files of a package, in a folder or a `.crate` archive. Both are untrusted: nothing outside them is ever read.

import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { parseTar } from "nanotar";
import { staysInside } from "../../../model/address.ts";
import { DocsError, diskProblem, failedWith, partsOf } from "../../../model/errors.ts";
import { LIMITS, tooLarge } from "../../../model/limits.ts";
import { namesIn } from "../../files/folder-tree.ts";
import { gunzipWhole } from "../../files/gzip.ts";
import { realPath } from "../../toolchain/machine.ts";
import { isWithin } from "../../toolchain/path-rules.ts";
import { decodeText } from "./text.ts";

/** Paths are relative to the package's root, with `/` between their names. */
export interface PackageFiles {
  has(path: string): boolean;
  read(path: string): string | undefined;
  /** The names of the files and folders in a folder. */
  list(folder: string): string[];
}

/** The files that workspace members often share. */
const SHARED_FILE = /^(readme|changelog)(\.\w+)?$/i;

export class PackageFolder implements PackageFiles {
  private readonly root: string;

  /** Within `workspace`, the package may also name a README or a changelog that is outside its own folder. */
  constructor(
    folder: string,
    private readonly workspace?: string,
  ) {
    this.root = realPath(folder);
  }

  private locate(path: string): { real: string; size: number } | undefined {
    try {
      const real = realPath(join(this.root, path));
      const isShared = this.workspace && SHARED_FILE.test(basename(real)) && isWithin(real, realPath(this.workspace));
      const info = isWithin(real, this.root) || isShared ? statSync(real) : undefined;
      return info?.isFile() ? { real, size: info.size } : undefined;
    } catch {
      return undefined;
    }
  }

  has(path: string): boolean {
    return this.locate(path) !== undefined;
  }

  read(path: string): string | undefined {
    const file = this.locate(path);
    if (!file) return undefined;
    if (file.size > LIMITS.packageFileBytes) throw tooLarge(path, LIMITS.packageFileBytes);
    try {
      return decodeText(readFileSync(file.real));
    } catch (error) {
      throw new DocsError("disk", {
        subject: file.real,
        cause: `cannot read {subject}: ${diskProblem(error)}`,
        advice: partsOf(error).advice,
      });
    }
  }

  list(folder: string): string[] {
    const real = staysInside(folder) ? realPath(join(this.root, folder)) : undefined;
    return real && isWithin(real, this.root) ? namesIn(real) : [];
  }
}

/** A `.crate` archive, read in memory and never unpacked to disk. Links and devices in it are ignored. */
export class PackageArchive implements PackageFiles {
  private constructor(
    /** The folder that holds everything, `NAME-VERSION` as it was published. */
    readonly top: string,
    readonly byteLength: number,
    private readonly files: Map<string, Uint8Array>,
  ) {}

  /** `isTop` recognises the top folder that the package must be in. */
  static async open(packed: Buffer, what: string, isTop: (folder: string) => boolean): Promise<PackageArchive> {
    try {
      const tar = await gunzipWhole(packed, `${what}, unpacked,`, LIMITS.unpackedPackageBytes);
      let count = 0;
      const filter = ({ size }: { size: number }) => {
        if (!(size >= 0)) throw new RangeError("an entry has no size");
        if (++count <= LIMITS.packageEntries) return true;
        throw new DocsError("limit", {
          subject: what,
          cause: `{subject} has more files than the limit of ${LIMITS.packageEntries}`,
        });
      };
      // nanotar reads a view's whole ArrayBuffer, and a small Buffer shares that with other Buffers.
      const own = tar.byteLength === tar.buffer.byteLength ? tar : new Uint8Array(tar);
      const entries = parseTar(own, { filter }).filter(({ type }) => type === "file");
      const top = entries.map(({ name }) => name.replace(/^\.\//, "").split("/")[0] ?? "").find(isTop);
      if (!top)
        throw new DocsError("missing", {
          subject: what,
          cause: "{subject} holds the files of another crate or version",
        });
      const files = new Map<string, Uint8Array>();
      for (const { name, data = new Uint8Array() } of entries) {
        const [first, ...rest] = name.replace(/^\.\//, "").split("/");
        if (first === top && staysInside(rest.join("/"))) files.set(rest.join("/"), data);
      }
      return new PackageArchive(top, tar.byteLength, files);
    } catch (error) {
      if (failedWith(error, "limit", "missing")) throw error;
      throw new DocsError("damaged", {
        subject: what,
        cause: "{subject} is cut short or damaged",
        advice: "try again",
      });
    }
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  read(path: string): string | undefined {
    const bytes = this.files.get(path);
    if (bytes && bytes.length > LIMITS.packageFileBytes) throw tooLarge(path, LIMITS.packageFileBytes);
    return bytes && decodeText(bytes);
  }

  list(folder: string): string[] {
    const prefix = folder && `${folder}/`;
    const inside = [...this.files.keys()].filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => path.slice(prefix.length).split("/")[0] ?? ""))].sort();
  }
}
