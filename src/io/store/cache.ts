import { readFileSync, utimesSync } from "node:fs";
import { mkdtemp, readdir, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { diskProblem, failedWith } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { UNFINISHED_SUFFIX, writeAtomically } from "./atomic-file.ts";

export const DAY_MS = 24 * 60 * 60 * 1000;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;
/** A checksum and the key's length. The key follows, padded so that the body can be read as 32-bit words. */
const HEAD_BYTES = 8;

const bodyStart = (keyBytes: number) => HEAD_BYTES + Math.ceil(keyBytes / 4) * 4;

/** A cache of files by key. A damaged entry counts as absent, and a failed write only makes the next run slower. */
export class DiskCache {
  private readonly entries: string;
  private readonly sources: string;
  private writtenSinceSweep = Infinity;
  private isFailing = false;

  constructor(
    private readonly folder: string,
    private readonly warn: (message: string) => void,
    private readonly maxBytes: number = LIMITS.cacheBytes,
  ) {
    this.entries = join(folder, "entries");
    this.sources = join(folder, "sources");
  }

  private pathOf(key: string): string {
    const readable = key.replace(/[^\w.@-]+/g, "_").slice(0, 80);
    return join(this.entries, `${readable}-${crc32(key).toString(16)}`);
  }

  get(key: string): Buffer | undefined {
    const path = this.pathOf(key);
    let file: Buffer;
    try {
      file = readFileSync(path);
    } catch {
      return undefined;
    }
    if (file.length < HEAD_BYTES || file.readUInt32LE(0) !== crc32(file.subarray(4))) return undefined;
    const keyBytes = file.readUInt32LE(4);
    if (file.toString("utf8", HEAD_BYTES, HEAD_BYTES + keyBytes) !== key) return undefined;
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // A read-only cache can still be read. It just cannot record when an entry was last used.
    }
    return file.subarray(bodyStart(keyBytes));
  }

  async put(key: string, body: Uint8Array): Promise<void> {
    const head = Buffer.alloc(bodyStart(Buffer.byteLength(key)));
    head.writeUInt32LE(head.write(key, HEAD_BYTES), 4);
    const checksum = crc32(head.subarray(4));
    head.writeUInt32LE(body.length > 0 ? crc32(body, checksum) : checksum, 0);
    try {
      await writeAtomically(this.pathOf(key), [head, body]);
      this.isFailing = false;
      await this.noteWritten(body.length);
    } catch (error) {
      if (!this.isFailing)
        this.warn(`cannot write to the cache in ${this.folder} (${diskProblem(error)}); going on without it`);
      this.isFailing = true;
    }
  }

  remove(key: string): Promise<void> {
    return rm(this.pathOf(key), { force: true }).catch(() => {});
  }

  getJson<T>(key: string): { value: T; ageMs: number } | undefined {
    const body = this.get(key);
    const stored: { value: T; time: number } | undefined = body && JSON.parse(body.toString());
    return stored && { value: stored.value, ageMs: Date.now() - stored.time };
  }

  putJson(key: string, value: unknown): Promise<void> {
    return this.put(key, Buffer.from(JSON.stringify({ value, time: Date.now() })));
  }

  /** Caches the result of `ask` for `maxAgeMs`. If the network is down after that, it returns the stale result. */
  async remember<T>(key: string, maxAgeMs: number, ask: () => Promise<T>, onStale?: (value: T) => void): Promise<T> {
    const known = this.getJson<T>(key);
    if (known && known.ageMs >= 0 && known.ageMs < maxAgeMs) return known.value;
    try {
      const value = await ask();
      await this.putJson(key, value);
      return value;
    } catch (error) {
      if (!known || !failedWith(error, "network")) throw error;
      onStale?.(known.value);
      return known.value;
    }
  }

  /** Stores a read-only file for an editor to open, and returns its path. */
  async putCodeFile(name: string, text: string): Promise<string> {
    const write = async (folder: string) => {
      const path = join(folder, name);
      // Windows will not rename over a read-only file.
      if (process.platform === "win32") await rm(path, { force: true });
      await writeAtomically(path, [Buffer.from(text)], 0o444);
      return path;
    };
    return write(this.sources).catch(async () => write(await mkdtemp(join(tmpdir(), "rust-docs-"))));
  }

  private async noteWritten(bytes: number): Promise<void> {
    this.writtenSinceSweep += bytes;
    if (this.writtenSinceSweep < this.maxBytes / 16) return;
    this.writtenSinceSweep = 0;
    await this.sweep();
  }

  /** Removes the temporary files of killed processes, and then the least recently used entries until the cache fits. */
  private async sweep(): Promise<void> {
    const paths: string[] = [];
    for (const folder of [this.entries, this.sources]) {
      for (const name of await readdir(folder, { recursive: true }).catch(() => [])) paths.push(join(folder, name));
    }
    const stats = await Promise.all(
      paths.map(async (path) => ({ path, info: await stat(path).catch(() => undefined) })),
    );
    const files = stats.flatMap(({ path, info }) =>
      info?.isFile() ? [{ path, size: info.size, usedAt: info.mtimeMs }] : [],
    );
    let total = 0;
    for (const { path, size, usedAt } of files.sort((a, b) => b.usedAt - a.usedAt)) {
      total += size;
      const isDue = path.endsWith(UNFINISHED_SUFFIX) ? Date.now() - usedAt > ABANDONED_AFTER_MS : total > this.maxBytes;
      if (isDue) await rm(path, { force: true }).catch(() => {});
    }
  }
}
