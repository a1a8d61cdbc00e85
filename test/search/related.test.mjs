import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { addressOf } from "../../src/library/catalog/entries.ts";
import { openAddress } from "../../src/library/pages/pages.ts";
import { verifyAddress } from "../../src/library/resolve/anchors.ts";
import { addressOfQuery } from "../../src/library/resolve/query.ts";
import { Relations } from "../../src/library/search/related.ts";
import { documented } from "../index/documented.mjs";
import { nonEmpty } from "../support/assertions.mjs";
import { cli, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { libraryIn } from "../support/in-process.mjs";
import { packed } from "../support/package.mjs";
import { projectOf } from "../support/project.mjs";

const MILL = `
/// Ground grain.
#[derive(Clone, Default)] pub struct Flour { grams: u32 }
pub mod other { /** A namesake. */ pub struct Flour; pub fn namesake() -> Flour { Flour } pub fn takes_namesake(_: Flour) {} }
pub struct Jam; pub type Outcome<T> = Result<T, Jam>;
impl Flour { pub const NONE: Flour = Flour { grams: 0 }; pub fn sifted(self) -> Self { self }
  /// \`\`\`
  /// mill::grind().weigh();
  /// \`\`\`
  pub fn weigh(&self) -> u32 { self.grams } }
impl From<u8> for Flour { fn from(_: u8) -> Self { todo!() } }
impl From<u16> for Flour { fn from(_: u16) -> Self { todo!() } }
impl From<u32> for Flour { fn from(_: u32) -> Self { todo!() } }
impl std::str::FromStr for Flour { type Err = Jam; fn from_str(_: &str) -> Outcome<Self> { todo!() } }
/// \`\`\`
/// # use mill::grind;
/// let flour = grind();
/// let other = unknown();
/// other.weigh();
/// assert_eq!(flour.weigh(), 0);
/// \`\`\`
pub fn grind() -> Flour { todo!() }
/// \`\`\`
/// struct Scale; impl Scale { fn weigh(&self) {} }
/// Scale.weigh();
/// # mill::grind().weigh();
/// \`\`\`
///
/// \`\`\`compile_fail
/// mill::grind().weigh(1);
/// \`\`\`
pub fn try_grind() -> Outcome<Option<Box<Flour>>> { todo!() }
pub async fn later() -> (u8, std::sync::Arc<Flour>) { todo!() }
pub fn promised() -> impl std::future::Future<Output = Flour> { async { todo!() } }
pub fn mix(_: Flour, _: &Flour) -> Flour { todo!() }
pub fn with_flour<F: FnOnce(&mut Flour)>(_: F) {}
pub fn marker() -> std::marker::PhantomData<Flour> { todo!() }
pub struct Sack { pub content: Option<Flour> }
pub enum Delivery { Full(Flour), Empty }
pub struct Chute; impl Iterator for Chute { type Item = Outcome<Flour>; fn next(&mut self) -> Option<Self::Item> { None } }
pub fn open_chute() -> Chute { Chute }
pub fn store(_: impl Into<Flour>) {}
pub trait Bake {} impl Bake for Flour {} impl<T: Bake> Bake for Vec<T> {}
macro_rules! bake { ($($t:ty),*) => { $(impl Bake for $t {})* } }
bake!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
impl<A> Bake for (A,) {} impl<A, B> Bake for (A, B) {} impl<A, B, C> Bake for (A, B, C) {}
pub fn oven<T>(_: T) where T: Bake {}`;
const BAKERY = `/** A loaf of bread. */ pub struct Loaf; impl mill::Bake for Loaf {}
pub fn knead(_: &mill::Flour) -> Loaf { Loaf } pub fn buy() -> mill::Flour { todo!() }`;
const EXAMPLE = "use mill::grind;\n\nfn main() {\n    let flour = grind();\n    flour.weigh();\n}\n";

const releases = documented([
  { name: "mill", version: "1.0.0", files: { "lib.rs": MILL } },
  { name: "bakery", version: "2.0.0", files: { "lib.rs": BAKERY } },
]);
Object.assign(releases[0], packed("mill", "1.0.0", { "src/lib.rs": "", "examples/daily.rs": EXAMPLE }));

for (const [source, changes] of Object.entries({ JSON: {}, HTML: { json: undefined } }))
  describe(`related, in docs from ${source}`, () => {
    const stops = [];
    after(() => Promise.all(stops.map((stop) => stop())));
    const folder = projectOf(releases);
    let env, standIn;
    before(async () => {
      standIn = await serve(
        { after: (stop) => stops.push(stop) },
        releases.map((each) => ({ ...each, ...changes })),
      );
      env = warmEnv({ ...standIn.env, CARGO_HOME: scratch() });
    });
    const related = async (query) => {
      const { stdout, stderr, status } = await cli(["related", query, "--json"], env, folder);
      assert.equal(status, 0, stderr);
      return stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    };
    const of = (relation, rows) =>
      rows.filter((row) => row.relation === relation).map(({ path, how }) => (how ? `${path} (${how})` : path));

    it("finds each way to make a type, and no namesake's", async () => {
      const makers = of("makes", await related("mill::Flour"));
      assert.deepEqual(makers.map((row) => row.replace(/From<u\d+>/, "From<number>")).sort(), [
        "<Flour as Clone>::clone",
        "<Flour as Default>::default",
        "<Flour as From<number>>::from",
        "<Flour as FromStr>::from_str",
        "bakery::buy",
        "mill::Delivery::Full (in this variant)",
        "mill::Flour::NONE",
        "mill::Flour::sifted",
        "mill::Sack::content",
        "mill::grind",
        "mill::later",
        "mill::mix",
        "mill::open_chute (the Item of Chute)",
        "mill::promised",
        "mill::try_grind",
        "mill::with_flour (passed to its closure)",
      ]);
      assert.deepEqual(makers.slice(-3), ["mill::mix", "mill::Flour::sifted", "<Flour as Clone>::clone"]);
      assert.ok(of("makes", await related("mill::Jam")).includes("mill::try_grind (as its error)"));
    });

    it("finds what takes a type, or has a bound on a trait", async () => {
      assert.deepEqual(of("takes", await related("mill::Flour")).sort(), ["bakery::knead", "mill::mix", "mill::store"]);
      assert.deepEqual(of("takes", await related("mill::Bake")), ["mill::oven"]);
    });

    it("lists a trait's implementors across the project, a row for each family", async () => {
      const rows = await related("mill::Bake");
      assert.deepEqual(
        of("implements", rows)
          .map((row) => row.replace(/^std::[iu]\w+ /, ""))
          .sort(),
        ["(all the integers)", "bakery::Loaf", "mill::Flour", "std::tuple (tuples of 1 to 3)", "std::vec::Vec"],
      );
      const { summary, url } = rows.find(({ path }) => path === "bakery::Loaf");
      assert.deepEqual([summary, url], ["A loaf of bread.", "https://docs.rs/bakery/2.0.0/bakery/struct.Loaf.html"]);
    });

    it("gives only addresses that exist", async (t) => {
      const library = libraryIn(env);
      t.after(() => library.close());
      const rows = [...(await related("mill::Flour")), ...(await related("mill::Bake"))];
      assert.ok(rows.some(({ url }) => url.includes("#impl-")));
      for (const { url } of rows) await verifyAddress(library.at(folder), addressOf(library.at(folder), url));
    });

    it("lists the certain calls in other examples, and those of a package only once it is here", async (t) => {
      const library = libraryIn(env);
      t.after(() => library.close());
      const calls = async () => (await related("mill::Flour::weigh")).map(({ path, how }) => `${path}: ${how}`);
      standIn.take();
      const [row] = await related("mill::Flour::weigh");
      assert.deepEqual(await calls(), ["mill::grind: assert_eq!(flour.weigh(), 0);"]);
      assert.doesNotMatch(standIn.take().join(), /crates-io|static/);
      const { page, line } = await openAddress(library.at(folder), await addressOfQuery(library.at(folder), row.url));
      assert.equal(page.lines[line - 1], "assert_eq!(flour.weigh(), 0);");
      await cli(["crate", "mill", "examples"], env, folder);
      assert.equal((await calls())[0], "examples/daily.rs:5: flour.weigh();");
    });

    it("says on the page how to get one, if there is no constructor", async () => {
      await related("mill::Chute");
      assert.match(
        (await cli(["show", "mill::Chute"], env, folder)).stdout,
        /\n\*\*How to get one\*\*\n- `mill::open_chute`\n/,
      );
      const [, listed] = /How to get one\*\*\n((?:- .*\n)+)/.exec(
        (await cli(["show", "mill::Flour"], env, folder)).stdout,
      );
      assert.equal(listed.trim().split("\n").length, 5);
      assert.doesNotMatch(nonEmpty((await cli(["show", "std::fs::File"], env, folder)).stdout), /How to get one/);
    });

    it("refuses what has no relations", async () => {
      for (const [query, pattern] of [
        ["mill::other", /is no type, trait or function/],
        ["mill::marker", /no other example of mill certainly calls mill::marker/],
        ["Flour", /can mean 2 items/],
      ]) {
        const { status, stderr } = await cli(["related", query], env, folder);
        assert.deepEqual([status, pattern.test(stderr)], [1, true], stderr);
      }
    });
  });

it("has the usual way to get a type of std in the first five rows, for nine types in ten", async (t) => {
  const library = libraryIn(warmEnv());
  t.after(() => library.close());
  const context = library.at(scratch());
  for (const part of readFileSync(new URL("makers.tsv", import.meta.url), "utf8").split("# Held out\n")) {
    const cases = part
      .split("\n")
      .filter((line) => /^\w/.test(line))
      .map((line) => line.split("\t"));
    const missed = [];
    for (const [type, ways] of cases) {
      const rows = await (await Relations.open(context, await addressOfQuery(context, type))).complete();
      const paths = rows
        .filter(({ relation }) => relation === "makes")
        .slice(0, 5)
        .map(({ entry }) => entry().path);
      if (!ways.split("|").some((way) => paths.some((path) => path.includes(way)))) missed.push(type);
    }
    t.diagnostic(`${cases.length - missed.length} of ${cases.length}`);
    assert.ok(cases.length > 30 && missed.length <= cases.length / 10, missed.join(" "));
  }
});
