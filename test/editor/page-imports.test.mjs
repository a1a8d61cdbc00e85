import assert from "node:assert/strict";
import { it } from "node:test";
import { appendImport, joinImport, topLevelImports } from "../../src/code/imports.ts";
import { RustParser } from "../../src/code/syntax.ts";

const parser = await RustParser.load();

function withImport(file) {
  const root = parser.parse(file);
  const { from, to, text } =
    joinImport(file, topLevelImports(root), ["a", "b"], "M") ?? appendImport(file, root, "use a::b::M;");
  return file.slice(0, from) + text + file.slice(to);
}

for (const [before, after] of [
  ["use a::b::{A, Z};", "use a::b::{A, M, Z};"],
  ["use a::b::{self, f};", "use a::b::{self, f, M};"],
  ["use a::b::{Y as X, Z};", "use a::b::{M, Y as X, Z};"],
  ["use a::b::{c::{D, E}};", "use a::b::{c::{D, E}, M};"],
  ["use a::b::Z as Y;", "use a::b::{M, Z as Y};"],
  ["use a::{b::A, c};", "use a::{b::{A, M}, c};"],
  ["use a::{c::{A, B}, b::{A, B}};", "use a::{c::{A, B}, b::{A, B, M}};"],
  ["use a::b::{\n    A, // é\n    Z,\n};", "use a::b::{\n    A, // é\n    M,\n    Z,\n};"],
  ["use a::b::{\n    A, B,\n};", "use a::b::{\n    A, B, M,\n};"],
  ["pub use a::b::{A, B};", "use a::b::M;\npub use a::b::{A, B};"],
  ["#[cfg(test)]\nuse a::b::A;\nfn f() {}", "#[cfg(test)]\nuse a::b::A;\nuse a::b::M;\nfn f() {}"],
  ["use a::b::c::{self};", "use a::b::c::{self};\nuse a::b::M;"],
  ["use a::b; // why\nmod t {\n  use a::b::A;\n}", "use a::b; // why\nuse a::b::M;\nmod t {\n  use a::b::A;\n}"],
  ["// use a::b::A;\nfn f() {}", "use a::b::M;\n\n// use a::b::A;\nfn f() {}"],
  [
    "//! D.\n#![allow(\n  x\n)]\n\n/// I.\nfn f() {}",
    "//! D.\n#![allow(\n  x\n)]\n\nuse a::b::M;\n\n/// I.\nfn f() {}",
  ],
  ["// Licence.\n\n// About f.\nfn f() {}", "// Licence.\n\nuse a::b::M;\n\n// About f.\nfn f() {}"],
  ["use x::Y;\nfn f() { let half = \nuse", "use a::b::M;\nuse x::Y;\nfn f() { let half = \nuse"],
  ["use a::a::A;\n// Why.\nuse a::c::C;\nuse z::Z;", "use a::a::A;\nuse a::b::M;\n// Why.\nuse a::c::C;\nuse z::Z;"],
  ["use z::Z;\nuse a::a::A;\nuse b::B;", "use z::Z;\nuse a::a::A;\nuse b::B;\nuse a::b::M;"],
  ["use std::fs;\n\nuse x::Y;\n\nuse crate::C;", "use std::fs;\n\nuse a::b::M;\nuse x::Y;\n\nuse crate::C;"],
  ["use crate::C;\nuse x::Y;", "use crate::C;\nuse a::b::M;\nuse x::Y;"],
  ["use a::c;\nuse a::Z;", "use a::b::M;\nuse a::c;\nuse a::Z;"],
  ["use a::Z;\nuse a::c;", "use a::Z;\nuse a::b::M;\nuse a::c;"],
]) {
  it(`adds a::b::M to ${JSON.stringify(before)}`, () => assert.equal(withImport(before), after));
}
