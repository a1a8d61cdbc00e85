// Decodes a package's text files, which may be in any encoding that the author's editor used.

/** Windows-1252 from 0x80 to 0x9f, which some releases of Node decode as Latin-1. */
const WINDOWS_SIGNS = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Decodes valid UTF-8 as such, and every other byte as Windows-1252. */
function decodeMixed(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(BEYOND_ASCII, (run) =>
      run.length > 1 ? Buffer.from(run, "latin1").toString() : (WINDOWS_SIGNS[run.charCodeAt(0) - 0x80] ?? run),
    );
}

function decodeUtf32(bytes: Buffer, isLittle: boolean): string {
  return Array.from({ length: bytes.length >> 2 }, (_, at) => {
    const point = isLittle ? bytes.readUInt32LE(4 * at) : bytes.readUInt32BE(4 * at);
    return point > 0x10ffff ? "\ufffd" : String.fromCodePoint(point);
  }).join("");
}

/** Detects UTF-16 and UTF-32 by a byte-order mark, or else by zero bytes in the first characters. */
function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|..000000|0000feff|000000..)$/.test(start)) return decodeUtf32(bytes, !start.startsWith("0000"));
  const even = bytes.subarray(0, bytes.length & ~1);
  if (/^(fffe|..00..00)/.test(start)) return even.toString("utf16le");
  if (/^(feff|00..00..)/.test(start)) return Buffer.from(even).swap16().toString("utf16le");
  return decodeMixed(bytes);
}

/** Decodes text, dropping a byte-order mark and converting line ends to `\n`. */
export function decodeText(bytes: Uint8Array): string {
  return decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
    .replace(/^\ufeff+/, "")
    .replace(/\r{1,2}\n|\r/g, "\n");
}
