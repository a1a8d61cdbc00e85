import { createGunzip } from "node:zlib";
import { DocsError } from "../../model/errors.ts";
import { tooLarge } from "../../model/limits.ts";

type Addon = typeof import("zlib-sync");

/** zlib-sync blocks the thread, so it gets only bodies that it unpacks in a few milliseconds. */
const ORDINARY_PACKED_BYTES = 256 * 1024;
const ORDINARY_UNPACKED_BYTES = 8 * 1024 * 1024;
/** Deflate expands data a thousandfold at most, so this limits the output of one step. */
const STEP_BYTES = 8 * 1024;
const GZIP_WINDOW_BITS = 31;

/** `zlib-sync` is optional, since it needs a C++ compiler, and it cannot be loaded in a worker thread. */
export async function loadAddon(): Promise<Addon | undefined> {
  try {
    return (await import("node:worker_threads")).isMainThread ? (await import("zlib-sync")).default : undefined;
  } catch {
    return undefined;
  }
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Returns undefined for a large, truncated or damaged body. `node:zlib` then streams it or reports the error. */
export function gunzipWithAddon(addon: Addon, packed: Buffer, most = ORDINARY_UNPACKED_BYTES): Buffer | undefined {
  const inflate = new addon.Inflate({ chunkSize: 256 * 1024, windowBits: GZIP_WINDOW_BITS });
  const parts: Buffer[] = [];
  let size = 0;
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    inflate.push(packed.subarray(at, at + STEP_BYTES), addon.Z_SYNC_FLUSH);
    const part = inflate.err < 0 ? undefined : inflate.result;
    if (!Buffer.isBuffer(part)) return undefined;
    size += part.length;
    if (size > most) return undefined;
    parts.push(part);
  }
  // zlib-sync does not report a truncated body, so compare with the unpacked size at the end of the gzip data.
  return packed.length > 18 && size === packed.readUInt32LE(packed.length - 4) ? Buffer.concat(parts) : undefined;
}

export async function gunzipIfOrdinary(packed: Buffer): Promise<Buffer | undefined> {
  const addon = isGzip(packed) && packed.length <= ORDINARY_PACKED_BYTES ? await loadAddon() : undefined;
  return addon && gunzipWithAddon(addon, packed);
}

export async function* gunzipStream(packed: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  const { Readable } = await import("node:stream");
  const gunzip = createGunzip({ chunkSize: 1024 * 1024 });
  const source = Readable.from(packed).on("error", (error) => gunzip.destroy(error));
  try {
    yield* source.pipe(gunzip);
  } catch (error) {
    throw error instanceof DocsError
      ? error
      : new DocsError("damaged", { cause: "the gzip data is cut short or damaged" });
  } finally {
    source.destroy();
  }
}

export async function gunzipWhole(packed: Buffer, what: string, maxBytes: number): Promise<Buffer> {
  const quick = await gunzipIfOrdinary(packed);
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of quick ? [quick] : gunzipStream([packed])) {
    size += part.length;
    if (size > maxBytes) throw tooLarge(what, maxBytes);
    parts.push(part);
  }
  return Buffer.concat(parts);
}
