import assert from "node:assert/strict";
import { it } from "node:test";
import { featureAt } from "../../src/code/manifest-feature.ts";
import { cargoCommandFor } from "../../src/library/actions/features.ts";
import { releaseOfHeading } from "../../src/library/pages/release/changelog.ts";
import { bufferName, parseBufferName } from "../../src/model/address.ts";
import { cli, rows, scratch } from "../support/cli.mjs";
import { release, serve } from "../support/fixtures.mjs";
import { packageManifest, packed, under } from "../support/package.mjs";
import { lockfile, manifest } from "../support/project.mjs";
import { gadgetFiles, REGISTRY, reader } from "./gadget.mjs";

const gadget = (version) => packed("gadget", version, gadgetFiles("gadget", version));
const unpacked = (name, version, files) =>
  under(`registry/src/${REGISTRY}/${name}-${version}`, { ...files, ".cargo-ok": "" });
const home = unpacked("gadget", "1.2.0", gadgetFiles());

function project(rest, version = "1.2.0", others = []) {
  return scratch({
    "Cargo.toml": manifest("app", rest),
    "Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: ["gadget", ...others] }],
      ["gadget", version, { dependencies: ["pigment"] }],
      ["pigment", "2.1.7"],
      ...others.map((name) => [name, "1.0.0", { dependencies: ["gadget"] }]),
    ),
    "src/main.rs": "fn main() {}\n",
  });
}

it("an overview sets the locked version against the latest, and links its dependencies", async (t) => {
  const standIn = await serve(t, [{ ...gadget("1.2.0"), yanked: true }, gadget("1.3.0"), gadget("2.0.0-rc.1")]);
  const { page } = reader(t, { env: standIn.env, folder: project('[dependencies]\ngadget = "1"') });
  const { text, urls } = await page("gadget");
  for (const expected of [
    "Does \\*things\\*",
    "this release is yanked",
    "Locked in this project: 1.2.0",
    "Latest: 1.3.0",
    "Licence: MIT",
    "needs Rust 1.999.0, and your toolchain is 1.",
    "`cog-wheel` 0.3, as `cog`, optional",
  ])
    assert.ok(text.includes(expected), `${expected}\n${text}`);
  assert.equal(urls.pigment, "https://docs.rs/crate/pigment/2.1.7");
  assert.equal(urls["cog-wheel"], "https://docs.rs/crate/cog-wheel/0.3");
  assert.equal(urls.API, "https://docs.rs/gadget/1.2.0/gadget/index.html");
});

it("offline, an overview leaves out what needs the network, and each part's link and buffer name lead to it", async (t) => {
  const { page, follow, notices } = reader(t, { home });
  const { text, urls } = await page("gadget");
  assert.doesNotMatch(text, /Latest|yanked/);
  for (const part of ["README", "Changelog", "Features", "Examples"]) {
    const { address } = await follow(urls[part]);
    assert.equal(bufferName(address), `rust-docs://gadget@1.2.0/crate/${part.toLowerCase()}`);
    assert.deepEqual(parseBufferName(bufferName(address)), address);
  }
  assert.deepEqual(notices, []);
});

it("a crate with only a binary has an overview, and says what it lacks", async (t) => {
  const files = {
    "Cargo.toml": packageManifest("tool", "3.0.0", 'repository = "https://example.org/tool"'),
    "src/main.rs": "",
  };
  const { page } = reader(t, { env: (await serve(t, [{ ...packed("tool", "3.0.0", files), state: "binary" }])).env });
  const overview = await page("tool");
  assert.match(overview.text, /Binaries: `tool`\n- API: none/);
  assert.equal(overview.urls.API, undefined);
  const changelog = await page("tool", "changelog");
  assert.match(changelog.text, /has no changelog/);
  assert.equal(changelog.urls["https://example.org/tool"], "https://example.org/tool");
});

it("prints a row for each feature, in the author's order and with their comments", async (t) => {
  const folder = project('[dependencies]\ngadget = { version = "1", features = ["motor"] }');
  const { env, cargoFile } = reader(t, { home });
  assert.deepEqual(await rows(["crate", "gadget", "features"], { ...env, CARGO_HOME: cargoFile("") }, folder), [
    { name: "default", enables: ["paint"], default: true, enabled: true, doc: "The usual." },
    {
      name: "motor",
      enables: ["cog?/quiet"],
      default: false,
      enabled: true,
      doc: "Makes a `Vec<Wheel>` turn,\nas Box<T> would.",
    },
    { name: "full", enables: ["motor", "cog/fast"], default: false, enabled: false },
    { name: "paint", enables: ["dep:pigment"], default: true, enabled: true, doc: "Colours it #1." },
    { name: "cog", enables: ["dep:cog"], default: false, enabled: false, doc: "Gears, too." },
  ]);
  const wrong = await cli(["crate", "gadget", "news"], env);
  assert.deepEqual([wrong.status, wrong.messages.length], [2, 1]);
});

it("a feature is on only if the build turns it on, and unknown if a manifest on the way is missing", async (t) => {
  const middle = packageManifest(
    "middle",
    "1.0.0",
    '[features]\nx = ["gadget/full"]\n[dependencies]\ngadget = { version = "1", default-features = false }',
  );
  const states = async (line, hasMiddle = true) => {
    const rest = `[features]\nunused = ["gadget/paint"]\n[dependencies]\ngadget = { version = "1", default-features = false }\n${line}`;
    const held = hasMiddle ? unpacked("middle", "1.0.0", { "Cargo.toml": middle }) : {};
    const { features } = reader(t, { folder: project(rest, "1.2.0", ["middle"]), home: { ...home, ...held } });
    return (await features("gadget"))
      .flatMap(({ name, enabled }) => (enabled === false ? [] : enabled ? name : "?"))
      .join();
  };
  assert.equal(await states('middle = "1"'), "");
  assert.equal(await states('middle = { version = "1", features = ["x"] }'), "motor,full,cog");
  assert.equal(await states('middle = { version = "1", features = ["x"], optional = true }'), "");
  assert.equal(await states('middle = "1"', false), "?,?,?,?,?");
});

it("a feature links to the items that it gates, and to what it enables", async (t) => {
  const kit = release("widget-kit@1.2.0", packed("widget-kit", "1.2.0", gadgetFiles("widget-kit")));
  const { follow, env } = reader(t, { env: (await serve(t, [kit])).env });
  // Only the bundle can start the thread that builds an index.
  assert.match(
    (await cli(["crate", "widget-kit", "features"], env)).stdout,
    /\| Feature +\| Default \|[\s\S]*\| motor +\| off +\|[\s\S]*### Gates/,
  );
  const { text, at, urls, page } = await follow("https://docs.rs/crate/widget-kit/1.2.0/features#motor");
  assert.equal(at, "## `motor`");
  assert.match(text, /as Box\\<T> would/);
  assert.equal(urls["cog?/quiet"], "https://docs.rs/crate/cog-wheel/%5E0.3/features#quiet");
  const { line, startsFolded } = page.headings.find(({ text }) => text.startsWith("Gates"));
  assert.ok(startsFolded);
  const gated = page.links.filter((link) => link.line > line && link.line < page.anchors.full);
  assert.ok(line > page.anchors.motor && line < page.anchors.full && gated.length >= 2, text);
  for (const { url } of gated) assert.match((await follow(url)).text, /crate feature `motor`/);
  await assert.rejects(follow("https://docs.rs/crate/widget-kit/1.2.0/features#motr"), /has no feature "motr"/);
});

it("gives the cargo add line for the project's own line, and none for a name that a shell would read", async (t) => {
  const files = gadgetFiles();
  files["Cargo.toml"] = files["Cargo.toml"].replace("[features]", '[features]\n"a;rm" = []');
  const folder = project('[dev-dependencies]\ngg = { package = "gadget", version = "1" }');
  const { context } = reader(t, { folder, home: unpacked("gadget", "1.2.0", files) });
  const addition = (feature) =>
    cargoCommandFor(context, { buffer: "rust-docs://gadget@1.2.0/crate/features", row: feature });
  assert.equal((await addition("cog")).line, "cargo add gadget --features cog --rename gg --dev");
  await assert.rejects(addition("a;rm"), /no such feature/);
});

it("a README loses its badges and tags, and its links lead to pages or to the repository", async (t) => {
  const { page, follow } = reader(t, { home });
  const { text, urls } = await page("gadget", "readme");
  assert.match(text, /## Gadget\nIt is \*\*small\*\*, café\.\n/);
  assert.equal((await follow(urls.guide)).at, "### Setup");
  assert.equal((await follow(urls.below)).at, "### Use it");
  assert.equal((await follow(urls.history)).address.file, "changelog");
  assert.equal((await follow((await follow(urls.guide)).urls["the start"])).address.file, "readme");
  assert.equal(urls.drive, "https://docs.rs/crate/gadget/1.2.0/source/examples/drive.rs");
  assert.equal(urls.team, "https://github.com/makers/gadget/blob/abc123/TEAM.md");
  assert.equal(urls.type, "https://docs.rs/gadget/1.2.0/gadget/struct.Gadget.html");
  assert.equal(urls.keys, undefined);
});

it("a changelog opens at the news of its release, and only its releases are stops", async (t) => {
  const folder = project('[dependencies]\ngadget = "1"', "1.0.0");
  const { at, page } = await reader(t, { folder, home }).page("gadget@1.2.0", "changelog");
  assert.equal(at, "### [1.2.0] - 2025-02-01");
  assert.deepEqual(
    page.headings.slice(1).flatMap(({ isInner, text }) => (isInner ? [] : releaseOfHeading(text, "gadget"))),
    ["unreleased", "1.2.0", "1.0.0-rc.1", "1.0.0"],
  );
});

it("finds a changelog under any usual name, in plain text too", async (t) => {
  for (const name of ["changes.txt", "NEWS", "History.md", "RELEASE-NOTES.md", "docs/ChangeLog.rst"]) {
    const files = {
      "Cargo.toml": packageManifest("a-b", "0.2.0"),
      [name]: "a_b v0.3:\n * new\nVersion 0.2.0\n * old\n",
    };
    const { at } = await reader(t, { home: unpacked("a-b", "0.2.0", files) }).page("a_b", "changelog");
    assert.equal(at, "## Version 0.2.0", name);
  }
});

it("lists examples with their first doc line and their features", async (t) => {
  const { page } = await reader(t, { home }).page("gadget", "examples");
  assert.deepEqual(page.lines.slice(3), ["- `drive`: Drives a `Gadget` around. (needs `motor`)", "- `park`"]);
});

it("knows a feature's name in Cargo.toml", () => {
  const cases = [
    ['[dependencies]\na = { version = "1", features = ["x", "^y"] }', { dependency: "a", feature: "y" }],
    ['[dependencies]\na = { version = "^1", features = ["x"] }', undefined],
    ['[dependencies]\n^a = { features = ["x"] }', undefined],
    ['[dependencies.a]\nfeatures = [\n  "x", # "é"\n  "y^",\n]', { dependency: "a", feature: "y" }],
    ['[dependencies]\na.features = ["x"] # "^y"', undefined],
    ['[features]\nown = ["a?/^y"]', { dependency: "a", feature: "y" }],
    ['[features]\nown = ["dep:^a"]', { dependency: "a" }],
    ['[features]\nown = [\n"^other"]', { feature: "other" }],
    ['[features]\no^wn = ["other"]', { feature: "own" }],
    ['[package]\nkeywords = ["^x"]', undefined],
  ];
  for (const [text, expected] of cases) {
    const before = text.split("^")[0].split("\n");
    const lines = text.replace("^", "").split("\n");
    assert.deepEqual(featureAt(lines, before.length - 1, Buffer.byteLength(before.at(-1))), expected, text);
  }
});
