// Packs typed arrays into one buffer after a JSON header, so that loading them needs no parsing.
import { DocsError } from "../../model/errors.ts";

export interface Layout<Bytes extends string, Words extends string> {
  format: number;
  bytes: readonly Bytes[];
  words: readonly Words[];
}

export type Arrays<Bytes extends string, Words extends string> = Record<Bytes, Uint8Array> & Record<Words, Uint32Array>;

/** The bytes that hold the format number and the header's length. */
const PREAMBLE = 8;
const MOST_BYTES_PER_UNIT = 3;
const align = (size: number) => Math.ceil(size / 4) * 4;

/** `before` is an earlier pack to copy to the start of the same buffer. */
export function pack<Bytes extends string, Words extends string>(
  layout: Layout<Bytes, Words>,
  header: unknown,
  named: Arrays<Bytes, Words>,
  before: Uint8Array = new Uint8Array(),
): Uint8Array<ArrayBuffer> {
  const arrays = [...layout.bytes, ...layout.words].map((name): Uint8Array | Uint32Array => named[name]);
  const head = Buffer.from(JSON.stringify([header, arrays.map((array) => array.length)]));
  const parts = [head, ...arrays];
  let at = before.length + PREAMBLE;
  const bytes = new Uint8Array(parts.reduce((size, part) => size + align(part.byteLength), at));
  bytes.set(before);
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), at);
    at += align(part.byteLength);
  }
  new Uint32Array(bytes.buffer, before.length, 2).set([layout.format, head.length]);
  return bytes;
}

export function formatOf(packed: Uint8Array): number | undefined {
  return packed.length < PREAMBLE ? undefined : new DataView(packed.buffer, packed.byteOffset).getUint32(0, true);
}

/** `end` is the offset after the last array. The buffer may continue past it. */
export function unpack<Header, Bytes extends string, Words extends string>(
  layout: Layout<Bytes, Words>,
  packed: Uint8Array,
): { header: Header; arrays: Arrays<Bytes, Words>; end: number } {
  const bytes = packed.byteOffset % 4 === 0 ? packed : new Uint8Array(packed);
  const [format, headLength = 0] = bytes.length < PREAMBLE ? [] : new Uint32Array(bytes.buffer, bytes.byteOffset, 2);
  if (format !== layout.format) throw new DocsError("damaged", { cause: "the index is of another format" });
  const head = new TextDecoder().decode(bytes.subarray(PREAMBLE, PREAMBLE + headLength));
  const [header, lengths]: [Header, number[]] = JSON.parse(head);
  let end = PREAMBLE + align(headLength);
  const arrays = [...layout.bytes, ...layout.words].map((name, position) => {
    const [at, length] = [bytes.byteOffset + end, lengths[position]];
    const array =
      position < layout.bytes.length
        ? new Uint8Array(bytes.buffer, at, length)
        : new Uint32Array(bytes.buffer, at, length);
    end += align(array.byteLength);
    return [name, array];
  });
  return { header, arrays: Object.fromEntries(arrays), end };
}

/** The running totals of `lengths`, from 0 to their sum. */
export function offsets(lengths: number[]): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  let total = 0;
  lengths.forEach((length, at) => {
    total += length;
    starts[at + 1] = total;
  });
  return starts;
}

export function packTexts(
  texts: string[],
  encodingOf: (text: string) => BufferEncoding = () => "utf8",
): { text: Uint8Array; starts: Uint32Array } {
  const starts = new Uint32Array(texts.length + 1);
  // Allocate for the worst case: measuring each text takes as long as writing it, and untouched memory is free.
  const buffer = Buffer.allocUnsafe(texts.reduce((size, each) => size + MOST_BYTES_PER_UNIT * each.length, 0));
  let end = 0;
  texts.forEach((each, at) => {
    if (each !== "") end += buffer.write(each, end, encodingOf(each));
    starts[at + 1] = end;
  });
  return { text: buffer.subarray(0, end), starts };
}

/** Reads what `packTexts` wrote. */
export function textReader(text: Uint8Array, starts: Uint32Array): (number: number) => string {
  const buffer = Buffer.from(text.buffer, text.byteOffset, text.length);
  return (number) => buffer.toString("utf8", starts[number], starts[number + 1]);
}

/** Groups positions by key into one list, with the offset of each key's group. Skips keys of `keyCount` or more. */
export function groupBy(keys: Uint32Array, keyCount: number): { starts: Uint32Array; members: Uint32Array } {
  const counts = new Array<number>(keyCount).fill(0);
  for (const key of keys) if (key < keyCount) counts[key] = (counts[key] ?? 0) + 1;
  const starts = offsets(counts);
  const next = starts.slice();
  const members = new Uint32Array(starts[keyCount] ?? 0);
  keys.forEach((key, position) => {
    if (key >= keyCount) return;
    const at = next[key] ?? 0;
    members[at] = position;
    next[key] = at + 1;
  });
  return { starts, members };
}

/** The ids of the texts that contain `wanted`. Searches the bytes without decoding them. */
export function* textsHolding(text: Uint8Array, starts: Uint32Array, wanted: string): Generator<number> {
  const [bytes, needle] = [Buffer.from(text.buffer, text.byteOffset, text.length), Buffer.from(wanted)];
  let low = 0;
  for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, starts[low + 1])) {
    for (let high = starts.length - 1; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) <= at) low = middle;
      else high = middle;
    }
    yield low;
  }
}
