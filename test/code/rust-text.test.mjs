import assert from "node:assert/strict";
import { it } from "node:test";
import { placeForImport, readImports } from "../../src/code/imports.ts";
import { dependencyAt } from "../../src/code/manifest-line.ts";
import { symbolAt } from "../../src/code/symbol.ts";

// `$` stands where the cursor is.
for (const [text, path] of [
  ["use std::{fs, io::{self, Read as R}};\nfn f(_: impl $R) {}", "std::io::Read"],
  ["use std::{fs, io::{self, Read}};\nfn f() -> io::$Result<()> {}", "std::io::Result"],
  ["use std::{fs, io::{self, Re$ad}};", "std::io::Read"],
  ["use std::{fs, $io::{self, Read}};", "std::io"],
  ["use a::B;\nfn f() { B::<Vec<u8>>::$new(); }", "a::B::new"],
  ["use a::B;\nfn f() { $B::new(); }", "a::B"],
  ["use a::B;\nfn f() { use c::B; $B }", "c::B"],
  ["use a::B;\nfn f() { use c::B; }\nfn g() { $B }", "a::B"],
  ['// use a::B;\nconst S: &str = "use c::B; {";\n$B', "B"],
  ["extern crate a as b;\nb::$C", "a::C"],
  ["use a::r#type::B;\n$B", "a::type::B"],
  ["fn f() { x.$len() }", ""],
  ["fn f() { 0..$LIMIT }", "LIMIT"],
]) {
  it(`reads ${JSON.stringify(text)} as "${path}"`, () =>
    assert.equal(symbolAt(text.replace("$", ""), text.indexOf("$")).path.join("::"), path));
}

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
