import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { OnceNotices } from "../../src/library/once-notices.ts";
import { nonEmpty } from "../support/assertions.mjs";
import { cli, cliProcess, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { lockfile, manifest } from "../support/project.mjs";

/** After its first background request, a run waits for as long as the test lasts. */
const STANDSTILL = { RUST_DOCS_PACE_MS: "600000" };
const NAMES = ["alpha", "beta", "gamma"];

/** Each crate's library is `widget_core`, which its name does not tell. */
const namedReleases = () => [...usualReleases(), ...NAMES.map((name) => release("widget-core@0.3.1", { name }))];
const crateOf = (path) => path.replace(/^\/(crate\/)?/, "").split("/")[0];

function projectOf(crates, files = {}) {
  return scratch({
    "Cargo.toml": manifest(
      "app",
      `[dependencies]\n${crates.map(([name, version]) => `${name} = "${version}"`).join("\n")}`,
    ),
    "Cargo.lock": lockfile(["app", "0.1.0", { source: null, dependencies: crates.map(([name]) => name) }], ...crates),
    "src/main.rs": "struct Homemade;\nfn main() {}\n",
    ...files,
  });
}
const fourCrates = (files) => projectOf([...NAMES.map((name) => [name, "0.3.1"]), ["widget-core", "0.3.1"]], files);

describe("waiting", { concurrency: 2 }, () => {
  it("loads a named crate first, with one more request only where it guesses the library wrongly", async (t) => {
    const standIn = await serve(t, [...namedReleases(), release("widget-core@0.3.1", { name: "beta-rs" })]);
    const env = warmEnv({ ...standIn.env, RUST_DOCS_PACE_MS: "150" });
    const project = projectOf(["alpha", "beta-rs", "gamma", "widget-core"].map((name) => [name, "0.3.1"]));
    await rows(["search", "gamma Part", "--source", "project"], env, project);
    const paths = standIn.take();
    assert.equal(crateOf(paths[0]), "gamma");
    const requestsFor = (name) => paths.filter((path) => crateOf(path) === name).map((path) => path.split("0.3.1/")[1]);
    assert.deepEqual(["widget-core", "beta-rs", "alpha", "gamma"].map(requestsFor), [
      ["widget_core/all.html", "json"],
      // Such a name hints that the library has another, so the JSON is asked for it.
      ["json", "widget_core/all.html"],
      ["alpha/all.html", "json", "widget_core/all.html"],
      ["gamma/all.html", "json", "widget_core/all.html"],
    ]);
  });

  it("answers from the crate that a query names while the others wait", async (t) => {
    const standIn = await serve(t, namedReleases());
    const env = warmEnv({ ...standIn.env, ...STANDSTILL });
    const result = await cli(["search", "--json", "widget_core tighten"], env, fourCrates());
    assert.deepEqual([result.rows[0].path, result.messages], ["widget_core::tools::tighten", []]);
    assert.deepEqual(standIn.take().map(crateOf), ["widget-core", "widget-core"]);
  });

  it("reads a dependency from target/doc when docs.rs is out of reach, if that has the locked version", async (t) => {
    const gone = await serve(t);
    gone.stop();
    const [locked, other] = ["0.3.1", "0.3.2"].map((version) => projectOf([["widget-core", version]]));
    for (const folder of [locked, other])
      cpSync(release("widget-core@0.3.1").html, join(folder, "target", "doc"), { recursive: true });
    const link = "https://docs.rs/widget-core/0.3.1/x86_64-unknown-linux-gnu/widget_core/struct.Part.html";
    const offline = warmEnv();
    for (const [args, env] of [
      [["show", "widget_core::Part", link], offline],
      [["search", "Part", "--limit", "1"], { ...offline, ...gone.env }],
    ]) {
      const result = await cli([...args, "--json"], env, locked);
      assert.deepEqual([result.status, result.messages.length], [0, 1], result.stderr);
      assert.match(result.messages[0], /widget-core 0\.3\.1: read from target\/doc, since/);
      for (const { url } of nonEmpty(result.rows)) assert.match(url, /^file:.*struct\.Part\.html$/);
    }
    assert.match((await cli(["search", "widget_core::Part"], offline, other)).stderr, /offline setting is on/);
  });

  for (const state of ["failed", "queued", "building"]) {
    it(`reads a dependency from target/doc when its build on docs.rs is ${state}`, async (t) => {
      const env = warmEnv((await serve(t, [release("widget-core@0.3.1", { state })])).env);
      const folder = projectOf([["widget-core", "0.3.1"]]);
      assert.equal((await cli(["show", "widget_core::Part"], env, folder)).status, 1);
      cpSync(release("widget-core@0.3.1").html, join(folder, "target", "doc"), { recursive: true });
      for (const args of [
        ["show", "widget_core::Part"],
        ["show", "https://docs.rs/widget-core/0.3.1/widget_core/struct.Part.html"],
        ["search", "Part", "--limit", "1", "--source", "widget-core"],
      ]) {
        const result = await cli([...args, "--json"], env, folder);
        assert.match(result.messages.join(), /read from target\/doc, since docs\.rs has not built it/, result.stderr);
        assert.match(result.rows[0].url, /^file:.*struct\.Part\.html$/);
      }
    });
  }
});

describe("notices", { concurrency: 2 }, () => {
  it("mentions missing docs only where they bear on the answer", async (t) => {
    const [env, project] = [warmEnv((await serve(t)).env), projectOf([["widget-core", "0.3.1"]])];
    const said = async (query) => (await cli(["search", query], env, project)).messages.join("\n");
    assert.equal(await said("Part"), "");
    assert.doesNotMatch(nonEmpty(await said("zqzqzq")), /no docs/);
    assert.match(await said("Homemade"), /app has no docs in/);
  });

  it("shows a lasting notice once, and in one line for several crates", () => {
    const said = [];
    const notices = new OnceNotices({ notice: (line) => said.push(line) });
    const about = (name) => [
      { subject: name, cause: "{subject} {has} no docs in doc yet" },
      { subject: `${name}@1.0.0`, cause: "could not get {subject} from host: refused" },
    ];
    notices.tell(...about("a"), ...about("b"), { cause: "something else" });
    notices.tell(...about("a"));
    assert.deepEqual(said, [
      "a, b have no docs in doc yet",
      "could not get a@1.0.0, b@1.0.0 from host: refused",
      "something else",
    ]);
  });

  it("reports a broken manifest once", async () => {
    const { messages } = await cli(["search", "serde::Value"], warmEnv(), scratch({ "Cargo.toml": "[package" }));
    assert.equal(messages.filter((line) => line.includes("Cargo.toml")).length, 1);
  });

  it("reports a passing failure of the JSON once", async (t) => {
    const standIn = await serve(t);
    const env = isolatedEnv(standIn.env);
    const search = ["search", "Part", "--source", "widget-core@0.3.1"];
    standIn.intercept = ({ url }, response, { body }) => url.endsWith(".gz") && response.end(body.subarray(0, 200));
    assert.match((await cli(search, env)).messages.join(), /indexed from the HTML instead/);
    assert.deepEqual((await cli(search, env)).messages, []);
  });

  it("lets no warning of Node's out of a bzip2 archive", async (t) => {
    const standIn = await serve(t, [release("widget-core@0.3.1", { archive: "bzip2" })]);
    // The stand-in runs bzip2 once for each file before it answers, which is slow on a busy machine.
    const env = isolatedEnv({ ...standIn.env, RUST_DOCS_TIMEOUT_MS: "120000" });
    const { status, stderr } = await cliProcess(["download", "widget-core"], env);
    assert.equal(status, 0, stderr);
    assert.doesNotMatch(stderr, /Warning/);
  });
});
