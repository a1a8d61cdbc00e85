// Packs `.crate` files, sound or hostile.
import { gzipSync } from "node:zlib";

const BLOCK = 512;

/** `type` is tar's: "0" a file, "1" a hard link, "2" a symbolic one. `size` overrides the true one. */
export function tarEntry({ name, data = "", type = "0", link = "", size }) {
  if (Buffer.byteLength(name) > 100) {
    const long = tarEntry({ name: "././@LongLink", data: `${name}\0`, type: "L" });
    return Buffer.concat([long, tarEntry({ name: name.slice(0, 50), data, type, link, size })]);
  }
  const body = Buffer.from(data);
  const head = Buffer.alloc(BLOCK);
  head.write(name, 0);
  head.write("0000644\0", 100);
  head.write(size ?? body.length.toString(8).padStart(11, "0"), 124);
  head.write(`        ${type}${link}`, 148);
  head.write("ustar  \0", 257);
  head.write(
    `${head
      .reduce((sum, byte) => sum + byte, 0)
      .toString(8)
      .padStart(6, "0")}\0`,
    148,
  );
  return Buffer.concat([head, body, Buffer.alloc(-body.length & (BLOCK - 1))]);
}

export function packageManifest(name, version, rest = "") {
  return `[package]\nname = "${name}"\nversion = "${version}"\n${rest}\n`;
}

/** A release for the stand-in. `entries` go into its archive as they are, after `files`. */
export function packed(name, version, files = {}, entries = []) {
  const all = Object.entries({ "Cargo.toml": packageManifest(name, version), ...files });
  const own = all.map(([path, data]) => ({ name: `${name}-${version}/${path}`, data }));
  return {
    name,
    version,
    package: gzipSync(Buffer.concat([...[...own, ...entries].map(tarEntry), Buffer.alloc(2 * BLOCK)])),
  };
}

/** The same files under another folder. */
export function under(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([path, data]) => [`${folder}/${path}`, data]));
}
