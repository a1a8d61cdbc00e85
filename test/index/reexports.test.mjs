import assert from "node:assert/strict";
import { after, describe, it } from "node:test";
import { cli, rows, scratch } from "../support/cli.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { documented } from "./documented.mjs";

const DEPOT = `mod private { pub struct Crate; impl Crate { pub fn stack(&self) {} } }
pub use private::Crate;
pub mod scales { pub fn weigh() {} pub enum Unit { Gram, Ounce } #[doc(no_inline)] pub use std::time::Instant; }
pub mod labels { pub struct Label; }`;
const MARKET = `pub use depot;
pub extern crate depot as store;
pub mod stall {
    #[doc(no_inline)] pub use depot::{Crate, Crate as Basket, scales, scales::Unit::Gram, labels::*};
    #[doc(no_inline)] pub use std::{collections::HashMap, primitive::u8 as Byte};
    pub struct Own;
}
pub mod prelude { #[doc(no_inline)] pub use crate::stall::*; }
pub mod everything { #[doc(no_inline)] pub use crate::prelude::*; }`;
const [depot, market] = documented([
  { name: "depot", version: "0.2.0", files: { "lib.rs": DEPOT } },
  { name: "market", version: "1.0.0", files: { "lib.rs": MARKET } },
]);
const depots = ["0.2.0", "0.2.7", "0.3.0"].map((version) => ({ ...depot, version }));

const PAGES = {
  "market::stall::Crate": "depot/0.2.0/depot/struct.Crate.html",
  "market::stall::Basket::stack": "depot/0.2.0/depot/struct.Crate.html#method.stack",
  "market::stall::scales::weigh": "depot/0.2.0/depot/scales/fn.weigh.html",
  "market::stall::Gram": "depot/0.2.0/depot/scales/enum.Unit.html#variant.Gram",
  "market::stall::Label": "depot/0.2.0/depot/labels/struct.Label.html",
  "market::depot": "depot/0.2.0/depot/index.html",
  "market::store::Crate": "depot/0.2.0/depot/struct.Crate.html",
  "market::depot::scales::Instant::now": "std/time/struct.Instant.html#method.now",
  "market::stall::HashMap": "std/collections/struct.HashMap.html",
  "market::stall::Byte": "std/primitive.u8.html",
  "market::everything::Own": "market/1.0.0/market/stall/struct.Own.html",
  "market::everything::Basket": "depot/0.2.0/depot/struct.Crate.html",
  "market::everything::Label": "depot/0.2.0/depot/labels/struct.Label.html",
};

const locked = (name, version, more = "") =>
  `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = "registry+https://github.com/rust-lang/crates.io-index"\n${more}\n`;
const project = scratch({
  "Cargo.toml": '[package]\nname = "app"\nversion = "0.1.0"\n[dependencies]\nmarket = "1"\ndepot = "0.3"\n',
  "Cargo.lock": [
    'version = 3\n[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["market", "depot 0.3.0"]\n',
    locked("market", "1.0.0", 'dependencies = ["depot 0.2.7"]'),
    locked("depot", "0.2.7"),
    locked("depot", "0.3.0"),
  ].join(""),
});

for (const [input, changes] of [
  ["JSON", {}],
  ["HTML", { json: undefined }],
]) {
  const standIn = await new StandIn([{ ...market, ...changes }, ...depots]).start();
  const env = warmEnv(standIn.env);

  describe(`re-exports that are not inlined, from the ${input}`, () => {
    after(() => standIn.stop());

    it("open where their items are documented", async () => {
      const urls = (await rows(["show", ...Object.keys(PAGES)], env)).map(({ url }) => url);
      const expected = Object.values(PAGES);
      assert.deepEqual(
        expected.map((page, at) => (urls[at]?.endsWith(`/${page}`) ? page : urls[at])),
        expected,
      );
    });

    it("lead to the release that the re-exporter is locked to", async () => {
      const [page] = await rows(["show", "market::stall::Crate"], env, project);
      assert.equal(page.url, "https://docs.rs/depot/0.2.7/depot/struct.Crate.html");
    });

    it("open nothing for a name that the glob lacks", async () => {
      const { status, messages } = await cli(["show", "market::stall::weigh"], env);
      assert.equal(status, 1);
      assert.match(messages.at(-1), /no item named market::stall::weigh/);
    });

    it("are found by a search of the re-exporting crate", async () => {
      const [hit] = await rows(["search", "Basket", "--source", "market"], env);
      assert.equal(hit.path, "market::stall::Basket");
      assert.match(hit.url, /^https:\/\/docs\.rs\/depot\/0\.2\.0\/depot\/.*struct\.Crate\.html$/);
    });
  });
}
