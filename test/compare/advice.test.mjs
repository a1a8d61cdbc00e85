// What a difference adds to what the docs say: successors, and the project's features and other dependencies.
import assert from "node:assert/strict";
import { it } from "node:test";
import { documented } from "../index/documented.mjs";
import { rows, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { packageManifest, packed } from "../support/package.mjs";
import { lockfile, manifest } from "../support/project.mjs";

function lamp(version, code, files, before = []) {
  const release = documented([...before, { name: "lamp", version, files: { "lib.rs": code } }]).at(-1);
  return { ...release, ...packed("lamp", version, { "src/lib.rs": code, ...files }) };
}

function projectWith(dependencies, code, ...others) {
  return scratch({
    "Cargo.toml": manifest("app", `[dependencies]\n${dependencies}`),
    "Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: ["lamp", ...others.map(([name]) => name)] }],
      ["lamp", "1.0.0"],
      ...others,
    ),
    "src/lib.rs": code,
  });
}

const verdictsOf = (changes) =>
  changes.flatMap(({ path, used = [] }) => used.map(({ line, verdict }) => `${path} ${line} ${verdict}`));

it("names a removal's successor, as a guess unless its author did", async (t) => {
  const old = `
    #[deprecated(note = "use \`ignite\` instead")] pub fn spark() {}
    pub fn ignite() {}
    pub fn snuff() {}
    pub fn flicker() {}
    pub struct Wick { pub length: u8, pub colour: u8 }
    impl Wick {
      /** Cuts it to a length. */ pub fn gen_trim(&self, _: u8) {}
    }`;
  const next = `
    pub fn ignite() {}
    pub fn extinguish(_: bool) {}
    pub struct Shade { pub colour: u8 }
    pub struct Wick { length: u8 }
    impl Wick {
      /** Cuts it to a length. */ pub fn random_trim(&self, _: u8) {}
      pub fn length(&self) -> u8 { 0 }
    }`;
  const changelog = "## 2.0.0\n- Rename `snuff` to `extinguish`\n## 1.0.0\n- Rename `flicker` to `ignite`\n";
  const standIn = await serve(t, [lamp("1.0.0", old), lamp("2.0.0", next, { "CHANGELOG.md": changelog })]);
  const removed = (await rows(["diff", "lamp@1.0.0"], warmEnv(standIn.env))).filter(
    ({ change }) => change === "removed",
  );
  assert.deepEqual(
    removed.map(({ path, successors = "", guessed }) => `${path}: ${successors}${guessed ? "?" : ""}`).sort(),
    [
      "lamp::Wick::colour: ",
      "lamp::Wick::gen_trim: lamp::Wick::random_trim?",
      "lamp::Wick::length: lamp::Wick::length?",
      "lamp::flicker: ",
      "lamp::snuff: lamp::extinguish",
      "lamp::spark: lamp::ignite",
    ],
  );
});

it("holds a new feature gate to the features that the project will have on", async (t) => {
  const gated = (name) => `#[doc(cfg(feature = "${name}"))] pub fn ${name}() {}`;
  const features = (version, table) => ({ "Cargo.toml": packageManifest("lamp", version, `[features]\n${table}`) });
  const standIn = await serve(t, [
    lamp("1.0.0", "pub fn usual() {} pub fn asked() {} pub fn rare() {}", features("1.0.0", "all = []")),
    lamp(
      "2.0.0",
      `#![feature(doc_cfg)] ${["usual", "asked", "rare"].map(gated).join(" ")}`,
      features("2.0.0", 'default = ["usual"]\nall = ["asked"]\nusual = []\nasked = []\nrare = []'),
    ),
  ]);
  const code = "fn a() { lamp::usual() }\nfn b() { lamp::asked() }\nfn c() { lamp::rare() }";
  const project = projectWith('lamp = { version = "1", features = ["all"] }', code);
  const verdicts = verdictsOf(await rows(["diff", "lamp"], warmEnv(standIn.env), project));
  assert.deepEqual(
    verdicts.filter((each) => !each.endsWith("compiles")),
    ["lamp::rare 3 breaks"],
  );
});

it("marks the project's own copy of a dependency whose series the signatures leave", async (t) => {
  const oil = (version) => [{ name: "oil", version, files: { "lib.rs": "pub struct Can;" } }];
  const code = "pub fn fill(_: oil::Can) {}";
  const standIn = await serve(t, [lamp("1.0.0", code, {}, oil("0.1.0")), lamp("2.0.0", code, {}, oil("0.2.0"))]);
  const project = projectWith('lamp = "1"\noil = "0.1"', "", ["oil", "0.1.0"]);
  const changes = await rows(["diff", "lamp"], warmEnv(standIn.env), project);
  assert.deepEqual(verdictsOf(changes), ["lamp/oil 8 may-break"]);
});
