import { closeSync, openSync, readSync } from "node:fs";
import { crc32, inflateRawSync } from "node:zlib";
import type { Entry } from "yauzl";
import type { FileTree } from "../../index/building/file-tree.ts";
import { staysInside } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { LIMITS, tooLarge } from "../../model/limits.ts";
import type { Steps } from "../../model/steps.ts";

const [STORED, DEFLATE, BZIP2] = [0, 8, 12];
const LOCAL_HEADER_BYTES = 30;

type Stored = Pick<
  Entry,
  "compressionMethod" | "compressedSize" | "uncompressedSize" | "relativeOffsetOfLocalHeader" | "crc32"
>;
type Bunzip = typeof import("seek-bzip").default;

/** docs.rs's zip of a crate's docs, read in place. Nothing is ever unpacked to disk. */
export class Archive implements FileTree {
  private folders: Map<string, string[]> | undefined;

  private constructor(
    private readonly zip: string | Buffer,
    private readonly entries: Map<string, Stored>,
    private readonly bunzip: Bunzip,
  ) {}

  /** `zip` is a path or the bytes. With `folder`, such as a target triple, paths are relative to that folder. */
  static async open(zip: string | Buffer, folder?: string): Promise<Archive> {
    const [{ default: yauzl }, { default: bunzip }] = await Promise.all([import("yauzl"), import("seek-bzip")]);
    const entries = new Map<string, Stored>();
    const root = folder ? `${folder}/` : "";
    // Names are decoded here, since yauzl would refuse a whole archive over one bad name.
    const options = { lazyEntries: true, decodeStrings: false, validateEntrySizes: false };
    try {
      const file = await (typeof zip === "string"
        ? yauzl.openPromise(zip, options)
        : yauzl.fromBufferPromise(zip, options));
      await new Promise((resolve, reject) => {
        file.on("end", resolve).on("error", reject);
        file.on(
          "entry",
          ({
            fileName,
            compressionMethod,
            compressedSize,
            uncompressedSize,
            relativeOffsetOfLocalHeader,
            crc32,
          }: Entry) => {
            const name = String(fileName).replace(/^\.\//, "");
            if (staysInside(name) && name.startsWith(root))
              entries.set(name.slice(root.length), {
                compressionMethod,
                compressedSize,
                uncompressedSize,
                relativeOffsetOfLocalHeader,
                crc32,
              });
            file.readEntry();
          },
        );
        file.readEntry();
      }).finally(() => file.close());
    } catch {
      throw new DocsError("damaged", { cause: "the archive is not a whole zip file", advice: "try again" });
    }
    return new Archive(zip, entries, bunzip);
  }

  has(file: string): boolean {
    return this.entries.has(file);
  }

  list(folder: string): string[] {
    if (!this.folders) {
      this.folders = new Map();
      for (const name of this.entries.keys()) {
        const split = name.lastIndexOf("/");
        const [parent, base] = [name.slice(0, Math.max(0, split)), name.slice(split + 1)];
        if (base && !this.folders.get(parent)?.push(base)) this.folders.set(parent, [base]);
      }
    }
    return this.folders.get(folder) ?? [];
  }

  listAll(folder: string): string[] {
    return [...this.entries.keys()].filter((name) => name.startsWith(`${folder}/`));
  }

  read(file: string): string | undefined {
    const entry = this.entries.get(file);
    if (!entry) return undefined;
    if (Math.max(entry.uncompressedSize, entry.compressedSize) > LIMITS.pageBytes)
      throw tooLarge(file, LIMITS.pageBytes);
    try {
      const header = this.bytesAt(entry.relativeOffsetOfLocalHeader, LOCAL_HEADER_BYTES);
      const start =
        entry.relativeOffsetOfLocalHeader + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
      const bytes = this.unpacked(this.bytesAt(start, entry.compressedSize), entry);
      if (bytes.length > 0 && crc32(bytes) !== entry.crc32) throw new Error("its checksum is wrong");
      return bytes.toString();
    } catch {
      throw new DocsError("damaged", {
        subject: file,
        cause: "{subject} is damaged in the archive",
        advice: "download it again",
      });
    }
  }

  /**
   * Reads every file, and throws at the first damaged one. A name has no checksum, so its two copies in the zip are
   * compared.
   */
  *check(): Steps {
    for (const [file, { uncompressedSize, relativeOffsetOfLocalHeader: start }] of this.entries) {
      const header = this.bytesAt(start, LOCAL_HEADER_BYTES + "./".length + Buffer.byteLength(file));
      if (!header.includes(file, LOCAL_HEADER_BYTES))
        throw new DocsError("damaged", { cause: "a name in the archive is damaged" });
      if (uncompressedSize <= LIMITS.pageBytes) this.read(file);
      yield;
    }
  }

  private bytesAt(position: number, length: number): Buffer {
    if (typeof this.zip !== "string") return this.zip.subarray(position, position + length);
    const descriptor = openSync(this.zip, "r");
    try {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
    } finally {
      closeSync(descriptor);
    }
  }

  /** Never unpacks more bytes than the entry declares, which stops a zip bomb. */
  private unpacked(packed: Buffer, { compressionMethod, uncompressedSize }: Stored): Buffer {
    if (compressionMethod === STORED) return packed;
    if (compressionMethod === DEFLATE) return inflateRawSync(packed, { maxOutputLength: uncompressedSize + 1 });
    if (compressionMethod !== BZIP2) throw new Error(`compression method ${compressionMethod} is unknown`);
    const bytes = Buffer.allocUnsafe(uncompressedSize);
    let length = 0;
    this.bunzip.decode(packed, {
      writeByte(byte) {
        if (length === uncompressedSize) throw new Error("it is longer than it says");
        bytes[length++] = byte;
      },
    });
    return bytes.subarray(0, length);
  }
}
