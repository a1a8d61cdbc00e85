// Types that print alike, and one type under several names.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { documented } from "../index/documented.mjs";
import { rows } from "../support/cli.mjs";
import { assertMarks, libraryIn } from "../support/cursor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { projectOf } from "../support/project.mjs";
import { StandIn } from "../support/stand-in.mjs";

const PARTS = "pub struct Bolt; impl Bolt { pub fn size(&self) -> u8 { 0 } }";

/** `a|b` between `«»` is `a` in the first release and `b` in the second. */
const DEPOT = `
pub mod rail {
    #[derive(Debug)] pub struct Error;
    pub struct Plan;
    impl Plan { pub fn size(&self) -> u8 { 0 } }
}
pub mod road {
    #[derive(Debug)] pub struct Error;
    pub struct Plan;
    impl Plan { pub fn size(&self) -> u16 { 0 } }
    pub struct Yard { pub next: crate::rail::Plan }
    impl Yard {
        pub fn train(&self) -> crate::rail::Plan { todo!() }
        pub fn bolt(&self) -> parts::Bolt { todo!() }
        pub fn secret(&self) -> crate::inner::«Plan|Other» { todo!() }
    }
    impl std::ops::Deref for Yard { type Target = Box<crate::rail::Plan>; fn deref(&self) -> &Self::Target { todo!() } }
    impl std::ops::Index<u8> for Yard { type Output = crate::rail::Plan; fn index(&self, _: u8) -> &Self::Output { todo!() } }
}
mod inner { pub struct Plan; pub struct Other; impl Plan { pub fn size(&self) {} } }
pub fn ship() -> Result<u8, «rail|road»::Error> { Ok(0) }
pub fn drive() -> Result<u8, road::Error> { Ok(0) }
pub fn log() -> «std::io::Result<()>|std::fmt::Result» { Ok(()) }
pub fn follow(_: «rail|road»::Plan) {}
pub fn rank() -> std::«cmp|sync::atomic»::Ordering { todo!() }
pub struct Trip;
impl From<rail::Error> for Trip { fn from(_: rail::Error) -> Trip { Trip } }
«impl From<road::Error> for Trip { fn from(_: road::Error) -> Trip { Trip } }|»
pub struct Note;
impl std::fmt::Write for Note { fn write_str(&mut self, _: &str) -> std::fmt::Result { Ok(()) } }
pub trait PutBytes { fn put_bytes(&mut self) {} }
impl<W: std::«io|fmt»::Write> PutBytes for W {}
pub trait PutText { fn put_text(&mut self) {} }
impl<W: std::fmt::Write> PutText for W {}
pub struct Load<T>(T);
pub type Coal = Load<u32>;
pub fn dig() -> Coal { todo!() }
pub fn haul() -> Load<u32> { todo!() }
pub fn pour() -> Load<f32> { todo!() }
`;

const depot = (at) =>
  documented([
    { name: "parts", version: "1.0.0", files: { "lib.rs": PARTS } },
    {
      name: "depot",
      version: `${at + 1}.0.0`,
      files: { "lib.rs": DEPOT.replace(/«(.*?)»/g, (_, both) => both.split("|")[at]) },
    },
  ]);
const [[parts, first], [, second]] = [depot(0), depot(1)];

for (const form of ["JSON", "HTML"]) {
  const releases = [parts, first, second].map((each) => (form === "JSON" ? each : { ...each, json: undefined }));
  const standIn = await new StandIn(releases).start();
  const env = warmEnv(standIn.env);
  const library = libraryIn(env);
  after(() => Promise.all([library.close(), standIn.stop()]));
  const found = (query, source = "depot@1.0.0") => rows(["search", "--source", source, query], env);
  const pathsFound = async (...args) => (await found(...args)).map(({ path }) => path).sort();

  describe(`namesakes, from ${form}`, () => {
    it("are a change, and are printed apart; a type that is not linked is none", async () => {
      const changes = await rows(["diff", "depot@1.0.0", "2.0.0"], env);
      assert.deepEqual(
        changes.map(({ breaking, before, after }) => [breaking, before, after]),
        [
          [true, "impl From<road::Error> for Trip", undefined],
          [true, "impl<W: io::Write> PutBytes for W", "impl<W: fmt::Write> PutBytes for W"],
          [true, "pub fn follow(_: rail::Plan)", "pub fn follow(_: road::Plan)"],
          [true, "pub fn log() -> io::Result<()>", "pub fn log() -> fmt::Result"],
          [true, "pub fn rank() -> cmp::Ordering", "pub fn rank() -> atomic::Ordering"],
          [true, "pub fn ship() -> Result<u8, rail::Error>", "pub fn ship() -> Result<u8, road::Error>"],
        ],
      );
    });

    it("do not lend each other their blanket impls", async () => {
      const methods = await rows(["methods", "depot::Note", "put_"], env, projectOf([first]));
      assert.deepEqual(
        methods.map(({ name }) => name),
        ["put_text"],
      );
    });

    it("are narrowed by a qualifier, and not without one", async () => {
      assert.deepEqual(await pathsFound("-> road::Error"), ["depot::drive"]);
      assert.deepEqual((await found("-> Error")).map(({ signature }) => signature).sort(), [
        "pub fn drive() -> Result<u8, road::Error>",
        "pub fn ship() -> Result<u8, rail::Error>",
      ]);
      assert.deepEqual(await pathsFound("road::Plan ->"), ["depot::road::Plan::size"]);
    });

    it("are one with their aliases in a search", async () => {
      for (const query of ["-> Coal", "-> Load<u32>"])
        assert.deepEqual(await pathsFound(query), ["depot::dig", "depot::haul"]);
    });

    it("are told apart under the cursor, and one that is not linked is only offered", async () => {
      const file = join(projectOf([first], [first, parts]), "src", "main.rs");
      await assertMarks(
        library,
        `fn f(yard: depot::road::Yard) {
          yard.train().«rail/struct.Plan»size(); yard.next.«rail/struct.Plan»size();
          yard[0].«rail/struct.Plan»size(); yard.«rail/struct.Plan»size();
          yard.bolt().«parts/struct.Bolt»size(); yard.secret().«first:»size(); }`,
        { file, folder: join(file, "..", "..") },
      );
    });

    it("are told apart on a page", async () => {
      const [{ lines }] = await rows(["show", "depot::Trip", "--source", "depot@1.0.0"], env);
      assert.deepEqual(
        lines
          .join("\n")
          .match(/impl From<[\w:]*Error> for Trip/g)
          .sort(),
        ["impl From<rail::Error> for Trip", "impl From<road::Error> for Trip"],
      );
    });
  });
}

describe("std's namesakes", () => {
  const env = warmEnv();
  const paths = async (query) => (await rows(["search", "--source", "std", query], env)).map(({ path }) => path);

  it("are found through an alias", async () => {
    const found = await paths("-> NonZeroU32");
    assert.ok(found.includes("std::num::NonZero::count_ones"), found.join());
    assert.deepEqual(found.sort(), (await paths("-> NonZero<u32>")).sort());
  });

  it("leave no two impls of Range's page alike", async () => {
    const [{ lines }] = await rows(["show", "std::ops::Range"], env);
    const impls = lines.filter((line) => line.includes("`impl<T> From<") && line.includes("Range<T>> for"));
    assert.ok(impls.length >= 2 && new Set(impls).size === impls.length, impls.join("\n"));
  });
});
