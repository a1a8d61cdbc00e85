import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { openAddress } from "../../src/library/pages/pages.ts";
import { resolveQuery } from "../../src/library/resolve/query.ts";
import { documented } from "../index/documented.mjs";
import { isolatedEnv, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { libraryIn, outcomeOf } from "../support/in-process.mjs";
import { lockfile, manifest } from "../support/project.mjs";

const DERIVES = `use proc_macro::TokenStream;
#[proc_macro_derive(Wind)] pub fn wind(_: TokenStream) -> TokenStream { TokenStream::new() }
#[proc_macro_derive(Chime)] pub fn chime(_: TokenStream) -> TokenStream { TokenStream::new() }`;
const CLOCK = `#![feature(doc_cfg)]
#[doc(cfg(feature = "alarm"))] pub struct Bell;
pub mod parts { pub trait Wind { fn wind(&self); } pub struct Spring; impl Spring { pub fn coil(&self) {} } }
pub use parts::{Spring, Wind};
pub use derives::{Chime, Wind};
pub mod units {
    pub struct Duration; impl Duration { pub fn as_secs(&self) {} }
    #[doc(no_inline)] pub use std::time::Instant;
    pub struct Tick {} pub const Tick: Tick = Tick {};
}
pub struct Clock; impl Clock { pub fn tick(&self) {} } pub fn tick() {}
pub mod face { mod own { pub struct Hand; } pub use own::Hand; } #[doc(inline)] pub use face::Hand;
pub type Result<T> = std::result::Result<T, ()>;
#[doc(hidden)] pub mod fmt { pub struct Arguments; }
#[doc(no_inline)] pub use fmt::Arguments;`;
const releases = documented([
  { name: "derives", version: "1.0.0", type: "proc-macro", files: { "lib.rs": DERIVES } },
  { name: "clock", version: "1.0.0", files: { "lib.rs": CLOCK } },
]);
const projectWith = (features) =>
  scratch({
    "Cargo.toml": manifest("app", `[dependencies]\nclock = { version = "1", features = ${features} }`),
    "Cargo.lock": lockfile(["app", "0.1.0", { source: null, dependencies: ["clock"] }], ["clock", "1.0.0"]),
  });
const project = projectWith("[]");

/** A library in which background work never gets a second turn. */
async function start(t, { served = releases, env = warmEnv, notices } = {}) {
  const standIn = await serve(t, served);
  const library = libraryIn(env({ ...standIn.env, RUST_DOCS_PACE_MS: "600000" }), notices);
  t.after(() => library.close());
  return { standIn, library, context: library.at(project) };
}

async function assertOpens(context, pages) {
  for (const [query, page] of Object.entries(pages)) {
    const outcome = await outcomeOf(context, query);
    assert.ok(outcome.url?.endsWith(`/${page}`), `${query} gave ${JSON.stringify(outcome)}`);
  }
}

describe("a short name before the dependencies are indexed", () => {
  it("offers their namesakes too, and opens what only one crate has", async (t) => {
    const { context, standIn } = await start(t);
    assert.deepEqual(await outcomeOf(context, "Duration"), {
      offered: ["std::time::Duration", "clock::units::Duration"],
    });
    assert.equal((await outcomeOf(context, "Duration::as_secs")).offered.length, 2);
    await assertOpens(context, {
      "Duration::from_secs": "std/time/struct.Duration.html#method.from_secs",
      BTreeMap: "struct.BTreeMap.html",
      Result: "std/result/enum.Result.html",
      Spring: "clock/parts/struct.Spring.html",
      "Spring::coil": "clock/parts/struct.Spring.html#method.coil",
    });
    assert.deepEqual(
      standIn.take().filter((path) => !path.endsWith(".html")),
      [],
    );
    await assertOpens(context, { "units::Duration": "clock/units/struct.Duration.html" });
  });

  it("is never the crate of that name in small letters, before or after", async (t) => {
    const { context } = await start(t);
    const pages = { Clock: "clock/struct.Clock.html", "Clock::tick": "clock/struct.Clock.html#method.tick" };
    await assertOpens(context, { ...pages, clock: "clock/index.html" });
    assert.match((await outcomeOf(context, "Hand")).url, /struct\.Hand\.html$/);
    await assertOpens(context, pages);
    assert.match((await outcomeOf(context, "Clock::tick", { source: "clock" })).url, /#method\.tick$/);
  });

  it("answers a typo with near names, and waits for no index", async (t) => {
    const { context } = await start(t);
    for (const [typo, near] of Object.entries({
      HashMpa: "std::collections::HashMap",
      Sprng: "clock::parts::Spring",
      "BTreeMap::inssert": "std::collections::BTreeMap::insert",
    }))
      assert.equal(
        (await outcomeOf(context, typo)).refusal,
        `no item named ${typo} in what has loaded; did you mean ${near}?`,
      );
  });

  it("says once which crates could not be looked in", async (t) => {
    const notices = [];
    const { context, standIn } = await start(t, { notices });
    standIn.stop();
    await assertOpens(context, { Duration: "std/time/struct.Duration.html", BTreeMap: "struct.BTreeMap.html" });
    assert.deepEqual(notices, ["short names were not looked for in clock, since docs.rs cannot be reached"]);
  });
});

describe("a re-export that is not inlined", () => {
  it("opens from its module's page, with no index", async (t) => {
    const { context, library } = await start(t, { env: isolatedEnv });
    const indexing = t.mock.method(library.indexes, "get");
    await assertOpens(context, {
      "clock::Spring": "clock/parts/struct.Spring.html",
      "clock::Spring::coil": "clock/parts/struct.Spring.html#method.coil",
      "clock::units::Instant::now": "std/time/struct.Instant.html#method.now",
      "core::primitive::u8": "std/primitive.u8.html",
      "std::primitive::str::len": "std/primitive.str.html#method.len",
      "use clock::units::Tick;": "clock/units/struct.Tick.html",
    });
    assert.equal(indexing.mock.callCount(), 0);
  });

  it("is the trait, where its derive is what is listed", async (t) => {
    await assertOpens((await start(t)).context, {
      "clock::Wind": "clock/parts/trait.Wind.html",
      "derive@clock::Wind": "clock/derive.Wind.html",
      "clock::Chime": "clock/derive.Chime.html",
    });
  });

  it("is not taken for std's item of the same path", async (t) => {
    const { context } = await start(t, { served: releases.map((each) => ({ ...each, json: undefined })) });
    assert.match((await outcomeOf(context, "clock::Arguments")).refusal ?? "", /clock::Arguments/);
  });
});

describe("a path that is not in a list", () => {
  it("opens a member that an alias has from std", async (t) => {
    await assertOpens((await start(t)).context, { "clock::Result::map": "std/result/enum.Result.html#method.map" });
  });

  it("is refused by its path, and an unknown crate by that cause", async (t) => {
    const { context, library } = await start(t);
    assert.match(
      (await outcomeOf(context, "use clock::Sprign;")).refusal,
      /^no item named clock::Sprign; did you mean clock::/,
    );
    assert.match((await outcomeOf(library.at(scratch()), "md9::Md9")).refusal, /no crate named md9/);
  });
});

describe("a gated page of a dependency", () => {
  it("asks crates.io for the features only where a warning may be due", async (t) => {
    for (const [features, path, requests] of [
      ["[]", "clock::Bell", 3],
      ['["alarm"]', "clock::Bell", 2],
      ["[]", "clock", 2],
    ]) {
      const standIn = await serve(t, releases);
      const library = libraryIn(isolatedEnv(standIn.env));
      t.after(() => library.close());
      const context = library.at(projectWith(features));
      await openAddress(context, (await resolveQuery(context, path)).address);
      assert.equal(standIn.take().length, requests, `${path} with ${features}`);
    }
  });
});
