import { DocsError } from "../../model/errors.ts";
import { tooLarge } from "../../model/limits.ts";
import { gunzipStream, isGzip } from "./gzip.ts";

/** Some of docs.rs's older files are compressed twice. */
const MOST_LAYERS = 3;
/** Four bytes of zstd can expand to 128 KB, so the decoder is fed in small steps. */
const ZSTD_STEP_BYTES = 2048;
const LARGEST_ZSTD_WINDOW = 128 * 1024 * 1024;

function isZstd(bytes: Buffer): boolean {
  return bytes.length >= 6 && bytes.readUInt32BE(0) === 0x28b52ffd;
}

export function isPacked(bytes: Buffer): boolean {
  return isGzip(bytes) || isZstd(bytes);
}

/** The window size in a zstd frame's header, which the decoder allocates up front. */
function zstdWindow(frame: Buffer): number {
  const [descriptor = 0, window = 0] = frame.subarray(4);
  if (!(descriptor & 0x20)) return 2 ** (10 + (window >> 3));
  const sizeAt = 5 + ([0, 1, 2, 4][descriptor & 3] ?? 0);
  return [...frame.subarray(sizeAt, sizeAt + 2 ** (descriptor >> 6))].reduceRight((size, byte) => size * 256 + byte, 0);
}

async function* unzstd(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const { Decompress } = await import("fzstd");
  const ready: Buffer[] = [];
  const stream = new Decompress((chunk) => ready.push(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)));
  const push = (bytes: Uint8Array, isLast: boolean) => {
    try {
      stream.push(bytes, isLast);
    } catch {
      throw new DocsError("damaged", { cause: "the zstd data is cut short or damaged" });
    }
    return ready.splice(0).filter((chunk) => chunk.length > 0);
  };
  for await (const chunk of packed) {
    for (let at = 0; at < chunk.length; at += ZSTD_STEP_BYTES)
      yield* push(chunk.subarray(at, at + ZSTD_STEP_BYTES), false);
  }
  yield* push(new Uint8Array(), true);
}

/** Removes each layer of gzip or zstd. It goes by the first bytes, since HTTP headers and file names can be wrong. */
export async function* unpack(chunks: AsyncIterable<Buffer> | Iterable<Buffer>, layers = 0): AsyncGenerator<Buffer> {
  const rest = (async function* () {
    yield* chunks;
  })();
  const { value: first } = await rest.next();
  if (!first) return;
  const whole = (async function* () {
    yield first;
    yield* rest;
  })();
  if (!isPacked(first)) yield* whole;
  else if (layers === MOST_LAYERS)
    throw new DocsError("damaged", { cause: `the data is packed more than ${MOST_LAYERS} times over` });
  else if (isZstd(first) && zstdWindow(first) > LARGEST_ZSTD_WINDOW)
    throw tooLarge("the zstd window", LARGEST_ZSTD_WINDOW);
  else yield* unpack(isGzip(first) ? gunzipStream(whole) : unzstd(whole), layers + 1);
}
