import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { it } from "node:test";
import { rows, scratch } from "../support/cli.mjs";
import { warmEnv } from "../support/fixtures.mjs";

const folder = scratch({
  "kitchen.rs": `
    use std::ops::{Deref, DerefMut};
    pub struct Jam;
    impl Jam { pub fn sniff(&self) {} pub fn stir(&mut self) {} pub fn eat(self) {} }
    pub struct Sealed(Jam);
    impl Deref for Sealed { type Target = Jam; fn deref(&self) -> &Jam { &self.0 } }
    pub struct Opened(Jam);
    impl Deref for Opened { type Target = Jam; fn deref(&self) -> &Jam { &self.0 } }
    impl DerefMut for Opened { fn deref_mut(&mut self) -> &mut Jam { &mut self.0 } }
    pub struct String;
    impl String { pub fn tie(&self) {} }
    pub struct Oven<const DEGREES: i16>;
    impl Oven<-18> { pub fn freeze(&self) {} }
    impl Oven<18> { pub fn prove(&self) {} }
    pub struct Jar<const LABEL: char>;
    impl Jar<'>'> { pub fn right(&self) {} }
    impl Jar<'\\n'> { pub fn blank(&self) {} }
    pub struct r#impl;
    impl r#impl { pub fn whisk(&self) {} }
    pub fn burn(_: u8) -> ! { loop {} }
    pub fn rest(_: u8) {}
    pub trait Recipe { type Dish; type Scraps; }
    /// Turns jam into something sealed, or into scraps.
    pub fn cook<R: Recipe<Scraps: Into<R::Dish>>>(_: Jam) -> R::Dish { todo!() }
    pub fn seal(jam: Jam) -> Sealed { Sealed(jam) }
    pub fn tool() -> r#impl { r#impl }`,
});
execFileSync("rustdoc", [join(folder, "kitchen.rs"), "--edition=2021", "--cap-lints=allow", "-o", folder]);
const env = warmEnv();
const ask = (...args) => rows([args[0], "--source", join(folder, "kitchen"), args[1]], env);
const ownMethods = async (type) =>
  (await ask("methods", type))
    .filter(({ from }) => from.startsWith("kitchen"))
    .map(({ name, uncallable }) => (uncallable ? `${name}: ${uncallable}` : name));

for (const [type, expected] of [
  ["Sealed", ["sniff", "eat: needs ownership", "stir: needs mutable access"]],
  ["Opened", ["sniff", "stir", "eat: needs ownership"]],
  ["Box<Jam>", ["eat", "sniff", "stir"]],
  ["&Opened", ["sniff", "eat: needs ownership", "stir: needs mutable access"]],
  ["String", ["tie"]],
  ["Oven<-18>", ["freeze"]],
  ["Oven<{ 0x12_i16 }>", ["prove"]],
  ["Jar<'>'>", ["right"]],
  ["Jar<'\\u{a}'>", ["blank"]],
  ["r#impl", ["whisk"]],
]) {
  it(`a crate's own methods on ${type} are ${expected.join(", ")}`, async () => {
    assert.deepEqual(await ownMethods(type), expected);
  });
}

it("finds functions by a return type that has no letters, or a raw name", async () => {
  const paths = async (query) => (await ask("search", query)).map(({ path }) => path);
  assert.deepEqual(await paths("-> !"), ["kitchen::burn"]);
  assert.ok((await paths("-> ()")).includes("kitchen::rest"));
  assert.deepEqual(await paths("-> r#impl"), ["kitchen::tool"]);
});

it("finds a primitive type by its symbol", async () => {
  for (const [symbol, name] of Object.entries({ "!": "never", "()": "unit", "[]": "slice" }))
    assert.equal((await rows(["search", symbol], env))[0].path, `std::${name}`);
});

it("works out a return type whose bound names that very type", async () => {
  assert.equal((await ask("search", "jam to sealed"))[0].path, "kitchen::seal");
});
