// Makes crates of any size by repeating a real one's items under new names and ids.
import { once } from "node:events";
import { createWriteStream, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGzip } from "node:zlib";
import { scratch } from "../test/support/cli.mjs";
import { listedPages } from "../test/support/oracle.mjs";

const ID_KEYS = new Set(["id", "items", "impls", "implementations", "fields", "variants"]);

/**
 * The JSON of a crate whose modules are `copies` copies of `release`. It is streamed, since no string could hold it.
 */
export async function repeatedCrate(release, copies, name) {
  const source = JSON.parse(readFileSync(release.json, "utf8"));
  const span =
    1 +
    Object.keys(source.index)
      .concat(Object.keys(source.paths))
      .reduce((a, b) => Math.max(a, Number(b)), 0);
  const isLocal = (id) => source.index[id]?.crate_id === 0;
  const MARK = 2 ** 40;
  // Local ids are marked once, and then shifted for each copy by plain text replacement.
  const mark = (id) => (typeof id === "number" && isLocal(id) ? MARK + id : id);
  const marking = (key, value) => (ID_KEYS.has(key) ? (Array.isArray(value) ? value.map(mark) : mark(value)) : value);
  const items = Object.values(source.index).filter(({ crate_id }) => crate_id === 0);
  // Methods get names of their own in each copy, as they would in a real crate of this size.
  const nameOf = (item) =>
    item.id === source.root
      ? "COPY_NAME"
      : item.inner.function?.sig.inputs[0]?.[0] === "self"
        ? `${item.name}_COPY_NAME`
        : item.name;
  const template = items
    .map((item) => `"${MARK + item.id}":${JSON.stringify({ ...item, name: nameOf(item) }, marking)}`)
    .join(",");
  const words = "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike".split(" ");
  const wordOf = (copy) => words[copy % words.length] + (copy >= words.length ? copy : "");

  const folder = scratch();
  const json = join(folder, "rustdoc.json.gz");
  const gzip = createGzip({ level: 1 });
  const written = once(gzip.pipe(createWriteStream(json)), "close");
  let bytes = 0;
  const write = async (text) => {
    bytes += Buffer.byteLength(text);
    if (!gzip.write(text)) await once(gzip, "drain");
  };
  const root = (copies + 1) * span;
  const modules = Array.from({ length: copies }, (_, copy) => (copy + 1) * span + source.root);
  const rootItem = {
    ...source.index[source.root],
    id: root,
    name,
    inner: { module: { is_crate: true, items: modules, is_stripped: false } },
  };
  await write(`{"root":${root},"index":{"${root}":${JSON.stringify(rootItem)}`);
  for (let copy = 0; copy < copies; copy++) {
    const shifted = template
      .replace(/\b10995\d{8}\b/g, (id) => Number(id) - MARK + (copy + 1) * span)
      .replaceAll("COPY_NAME", wordOf(copy));
    await write(`,${shifted}`);
  }
  const paths = JSON.stringify(source.paths).replaceAll(`"path":["${release.library}"`, `"path":["${name}"`);
  await write(
    `},"paths":${paths},"external_crates":${JSON.stringify(source.external_crates)},"format_version":${source.format_version}}`,
  );
  gzip.end();
  await written;

  const pages = listedPages(release.html, release.library).map((page) => page.slice(release.library.length + 1));
  const links = modules.flatMap((_, copy) => pages.map((page) => `<li><a href="${wordOf(copy)}/${page}">x</a></li>`));
  mkdirSync(join(folder, name));
  writeFileSync(
    join(folder, name, "all.html"),
    `<body><section id="main-content"><ul class="all-items">${links.join("")}</ul></section></body>`,
  );
  return {
    release: { name, version: "1.0.0", library: name, html: folder, json, packing: "as-is", archive: false },
    bytes,
  };
}
