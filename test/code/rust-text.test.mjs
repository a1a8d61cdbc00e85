import assert from "node:assert/strict";
import { it } from "node:test";
import { placeForImport, readImports } from "../../src/code/imports.ts";
import { dependencyAt } from "../../src/code/manifest-line.ts";

for (const [text, line] of [
  ["fn main() {}", 0],
  ["//! Docs.\n#![allow(\n  unused\n)]\n\n/// Item.\nfn f() {}", 4],
  ["// Licence.\n\n// About f.\nfn f() {}", 1],
  ["use a::{\n  B,\n};\nfn f() {}\nmod tests {\n  use super::*;\n}", 3],
]) {
  it(`puts a use line after line ${line} of ${JSON.stringify(text)}`, () =>
    assert.equal(placeForImport(text, readImports(text)).line, line));
}

const MANIFEST = `[package]
name = "app"
[dependencies]
serde = { version = "1", features = [
  "derive",
] }
"tokio".workspace = true
[target.'cfg(unix)'.dev-dependencies.libc]
version = "0.2"`.split("\n");

it("finds the dependency on each line of a manifest", () => {
  const expected = [undefined, undefined, undefined, "serde", "serde", "serde", "tokio", "libc", "libc"];
  assert.deepEqual(
    MANIFEST.map((_, row) => dependencyAt(MANIFEST, row)),
    expected,
  );
});
