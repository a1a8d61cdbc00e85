import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { programNamed } from "../../scripts/tools.mjs";

const METHODS = {
  deflate: [8, (data) => deflateRawSync(data, { level: 1 })],
  bzip2: [12, (data) => execFileSync(programNamed("bzip2") ?? "bzip2", ["-c"], { input: data, maxBuffer: Infinity })],
};

/** Every file under a folder, as zip entries. */
export function entriesOf(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => !name.startsWith("static.files") && statSync(join(folder, name)).isFile())
    .map((name) => ({ name: name.replaceAll("\\", "/"), data: readFileSync(join(folder, name)) }));
}

/** An entry's `declaredSize` lets it lie about how much it unpacks to. */
export function zipOf(entries, methodName = "deflate") {
  const [method, pack] = METHODS[methodName];
  const parts = [];
  const directory = [];
  let offset = 0;
  for (const { name, data, declaredSize = data.length } of entries) {
    const packed = pack(data);
    const nameBytes = Buffer.from(name);
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(46, 0);
    shared.writeUInt16LE(method, 4);
    shared.writeUInt32LE(crc32(data), 10);
    shared.writeUInt32LE(packed.length, 14);
    shared.writeUInt32LE(declaredSize, 18);
    shared.writeUInt16LE(nameBytes.length, 22);
    const tail = Buffer.alloc(14);
    tail.writeUInt32LE(offset, 10);
    directory.push(Buffer.from("PK\x01\x02\x2e\x03", "latin1"), shared, tail, nameBytes);
    parts.push(Buffer.from("PK\x03\x04", "latin1"), shared, nameBytes, packed);
    offset += 30 + nameBytes.length + packed.length;
  }
  const central = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.write("PK\x05\x06", "latin1");
  end.writeUInt16LE(entries.length, 8);
  end.writeUInt16LE(entries.length, 10);
  end.writeUInt32LE(central.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...parts, central, end]);
}

/** A zstd frame of raw blocks, with no content size in its header, as docs.rs's have none. */
export function zstdOf(data) {
  const BLOCK = 100_000;
  const parts = [Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x00, 0x60])];
  for (let at = 0; at < data.length; at += BLOCK) {
    const block = data.subarray(at, at + BLOCK);
    const header = Buffer.alloc(3);
    header.writeUIntLE((block.length << 3) | Number(at + BLOCK >= data.length), 0, 3);
    parts.push(header, block);
  }
  return Buffer.concat(parts);
}
