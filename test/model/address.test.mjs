import assert from "node:assert/strict";
import { resolve } from "node:path";
import { it } from "node:test";
import fc from "fast-check";
import { bufferName, parseBufferName, parseUrl } from "../../src/model/address.ts";

const MIRRORS = { docsRsUrl: "http://mirror.test", stdUrl: "http://mirror.test/rust" };
const crate = (name, version, file, fragment = "") => ({ site: "crate", name, version, file, fragment });
const toolchain = (version, file, fragment = "") => ({ site: "toolchain", version, file, fragment });

for (const [url, address] of [
  [
    "https://docs.rs/a-b/1.0.0/x86_64-unknown-linux-gnu/a_b/struct.X.html#method.y",
    { ...crate("a-b", "1.0.0", "a_b/struct.X.html", "method.y"), target: "x86_64-unknown-linux-gnu" },
  ],
  ["https://docs.rs/arm-gic/1.0.0/arm-gic/", crate("arm-gic", "1.0.0", "arm-gic/index.html")],
  ["https://docs.rs/a", crate("a", "latest", "")],
  ["http://docs.rs/a/1/a/m/", crate("a", "1", "a/m/index.html")],
  [
    "https://docs.rs/crate/a/0.5.1%2Bzstd.1",
    { site: "release", name: "a", version: "0.5.1+zstd.1", file: "overview", fragment: "" },
  ],
  ["https://doc.rust-lang.org/nightly/core/option/", toolchain("nightly", "core/option/index.html")],
  ["https://doc.rust-lang.org/std/macro.vec.html", toolchain("stable", "std/macro.vec.html")],
  ["https://doc.rust-lang.org/error-index.html#E0382", toolchain("stable", "error_codes/E0382.html")],
  ["http://mirror.test/a/1.0.0/a/index.html", crate("a", "1.0.0", "a/index.html")],
  ["http://mirror.test/rust/std/index.html", toolchain("stable", "std/index.html")],
  ["https://docs.rs/a/1.0.0/a/..%2f..%2fx.html", undefined],
  ["https://docs.rs/crate/a/1.0.0/source/", undefined],
  ["https://docs.rs.example.org/a", undefined],
  ["file:///etc/passwd", undefined],
  ["javascript:alert(1)", undefined],
]) {
  it(`reads ${url}`, () => assert.deepEqual(parseUrl(url, MIRRORS), address));
}

const pieces = fc
  .array(
    fc.constantFrom(
      "a",
      "1.0.0",
      "std",
      "/",
      "/",
      "..",
      "%2e%2e",
      "%2f",
      "%5c",
      "%",
      "%00",
      "\\",
      "#",
      "?",
      "@",
      ":",
      "$",
      "|",
      " ",
      "é",
      ".html",
    ),
    { maxLength: 14 },
  )
  .map((parts) => parts.join(""));
const starts = fc.constantFrom(
  "https://docs.rs/",
  "https://docs.rs/a/1.0.0/",
  "https://doc.rust-lang.org/",
  "file:///",
  "rust-docs://",
  "rust-docs://a@1.0.0/",
  "rust-docs://file/",
  "",
);

it("no address throws, and none from the web leaves its site", () => {
  let checked = 0;
  const property = fc.property(starts, pieces, (start, rest) => {
    const address = parseUrl(start + rest, MIRRORS) ?? parseBufferName(start + rest);
    if (!address || address.site === "folder") return;
    checked++;
    assert.ok(
      resolve("/site", address.version, address.file).startsWith(resolve("/site", address.version)),
      address.file,
    );
  });
  fc.assert(property, { seed: 20263, numRuns: 5000 });
  assert.ok(checked > 200, `only ${checked} were addresses`);
});

it("a buffer's name alone gives back its address", () => {
  const names = fc
    .array(fc.constantFrom("a", "%", "%41", "#", "$", "|", " ", "é", "`", "?", "!"), { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join(""));
  const property = fc.property(names, (name) => {
    for (const address of [
      { ...crate("a", "1.0.0+b", `a/${name}.html`), target: "default" },
      { ...crate("a", "1.0.0", `a/${name}/index.html`), target: "thumbv8m.main-none-eabi" },
      toolchain("nightly", `std/${name}.html`),
      { site: "folder", file: resolve("/doc", `${name}.html`), fragment: "" },
    ]) {
      assert.deepEqual(parseBufferName(bufferName(address)), address);
    }
  });
  fc.assert(property, { seed: 20264, numRuns: 500 });
});

it("ends a module's buffer in its name, and still reads the name that ended in index", () => {
  const address = { ...crate("a", "1.0.0", "a/net/index.html"), target: "wasm32-wasip1" };
  assert.equal(bufferName(address), "rust-docs://a@1.0.0/wasm32-wasip1/a/net/mod.net");
  assert.deepEqual(parseBufferName("rust-docs://a@1.0.0/wasm32-wasip1/a/net/index"), address);
});
