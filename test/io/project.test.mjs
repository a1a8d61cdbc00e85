import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { Project } from "../../src/io/cargo/project.ts";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { lockfile, manifest, widgetProject } from "../support/project.mjs";
import { SYSROOT } from "../support/toolchain.mjs";

const cratesOf = (folder) =>
  new Project(folder).crates.map(({ role, name, version, alias, isLocal }) =>
    [role, name, version, alias && `as ${alias}`, isLocal && "local"].filter(Boolean).join(" "),
  );

const WORKSPACE = {
  "Cargo.toml": `[workspace]
members = ["crates/*"]
exclude = ["crates/left-out"]
[workspace.package]
version = "0.7.0"
[workspace.dependencies]
shared = "1"
inner = { path = "vendor/inner" }
[patch.crates-io]
patched = { git = "https://example.org/patched" }
`,
  "crates/a/Cargo.toml": `[package]
name = "a"
version.workspace = true
[dependencies]
shared.workspace = true
inner.workspace = true
old-syn = { package = "syn", version = "1" }
syn = "2"
patched = "1"
secret = { version = "1", registry = "corp" }
[dev-dependencies]
b = { path = "../b" }
[target.'cfg(unix)'.build-dependencies]
cc = ">=1.0, <1.2"
`,
  "crates/b/Cargo.toml": manifest("b"),
  "crates/left-out/Cargo.toml": manifest("left-out"),
  "vendor/inner/Cargo.toml": manifest("inner"),
};
const LOCK = lockfile(
  [
    "a",
    "0.7.0",
    { source: null, dependencies: ["b", "cc", "inner", "patched", "secret", "shared", "syn 1.0.109", "syn 2.0.98"] },
  ],
  ["b", "0.1.0", { source: null }],
  ["inner", "0.1.0", { source: null }],
  ["cc", "1.1.5"],
  ["deep", "3.0.0"],
  ["patched", "1.0.1", { source: "git+https://example.org/patched#abc" }],
  ["secret", "1.4.0", { source: "sparse+https://corp.example.org/" }],
  ["shared", "1.2.3"],
  ["syn", "1.0.109"],
  ["syn", "2.0.98"],
);
const MEMBERS = ["member a 0.7.0 local", "member b 0.1.0 local", "member inner 0.1.0 local"];
const LOCKED = [
  ...MEMBERS,
  "direct shared 1.2.3",
  "direct syn 1.0.109 as old_syn",
  "direct syn 2.0.98",
  "direct patched 1.0.1 local",
  "direct secret 1.4.0 local",
  "direct cc 1.1.5",
  "transitive deep 3.0.0",
];

describe("reading a workspace", () => {
  it("finds members, inherited, renamed, patched and target dependencies", () => {
    const folder = join(scratch({ ...WORKSPACE, "Cargo.lock": LOCK }), "crates", "a");
    assert.deepEqual(cratesOf(folder), LOCKED);
    assert.deepEqual(
      ["syn", "old_syn"].map((name) => new Project(folder).find(name).version),
      ["2.0.98", "1.0.109"],
    );
  });

  it("reads the same with a byte-order mark and CRLF", () => {
    const files = Object.entries({ ...WORKSPACE, "Cargo.lock": LOCK }).map(([name, text]) => [
      name,
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
    ]);
    assert.deepEqual(cratesOf(join(scratch(Object.fromEntries(files)), "crates", "a")), LOCKED);
  });

  it("goes by the requirements when there is no lock file", () => {
    const expected = [
      ...MEMBERS,
      "direct shared 1",
      "direct syn 1 as old_syn",
      "direct syn 2",
      "direct patched 1 local",
      "direct secret 1 local",
      "direct cc >=1.0,<1.2",
    ];
    assert.deepEqual(cratesOf(join(scratch(WORKSPACE), "crates", "a")), expected);
  });

  it("notices a changed lock file", () => {
    const folder = widgetProject();
    const project = new Project(folder);
    assert.equal(project.hasChanged, false);
    writeFileSync(join(folder, "Cargo.lock"), lockfile());
    assert.equal(project.hasChanged, true);
  });
});

describe("the project source", () => {
  it("searches std and the locked versions, from any folder inside", async (t) => {
    const env = warmEnv((await serve(t)).env);
    const folder = join(widgetProject({ dependency: 'kit = { package = "widget-kit", version = "1" }' }), "src");
    const first = async (query) =>
      (await rows(["search", query], env, folder)).map(({ path, crate, version }) => `${path} ${crate} ${version}`)[0];
    assert.equal(await first("widget attach"), "widgets::Widget::attach widget-kit 1.0.0");
    assert.equal(await first("kit Shape"), "widgets::Shape widget-kit 1.0.0");
    assert.match(await first("hashmap"), /^std::collections::HashMap std /);
    assert.match((await rows(["show", "kit::Widget"], env, folder))[0].url, /widget-kit\/1\.0\.0\//);
    assert.match((await rows(["show", "widgets::Shape"], env, folder))[0].url, /widget-kit\/1\.0\.0\//);
  });

  it("loads a transitive dependency only when it is named", async (t) => {
    const env = warmEnv((await serve(t)).env);
    const crates = async (query) =>
      new Set((await rows(["search", query], env, widgetProject())).map(({ crate }) => crate));
    assert.ok(!(await crates("tighten")).has("widget-core"));
    assert.ok((await crates("widget_core tighten")).has("widget-core"));
  });

  it("is not held up by a broken crate", async (t) => {
    const standIn = await serve(t, [...usualReleases(), release("hostile@0.1.0", { name: "broken", state: "failed" })]);
    const folder = scratch({ "Cargo.toml": manifest("app", '[dependencies]\nbroken = "0.1"\nwidget-kit = "1.0.0"') });
    const result = await cli(["search", "Widget", "--json"], warmEnv(standIn.env), folder);
    assert.equal(result.rows[0].version, "1.2.0");
    assert.ok(result.messages.some((message) => /failed to build broken/.test(message)));
  });

  it("names the file and line of a broken manifest, leaves std usable, and sends no name anywhere", async (t) => {
    const standIn = await serve(t);
    const folder = scratch({ "Cargo.toml": '[package]\nname = "app"\nversion = \n' });
    const result = await cli(["search", "HashMap", "--json"], warmEnv(standIn.env), folder);
    assert.equal(result.rows[0].path, "std::collections::HashMap");
    assert.ok(result.messages[0].includes(`${join(folder, "Cargo.toml")}:3:`));
    assert.equal(result.messages.length, 1);
    for (const command of ["show", "search", "methods"]) {
      const { status, messages } = await cli([command, "secret::Thing"], warmEnv(standIn.env), folder);
      assert.deepEqual([status, messages.filter((message) => message.includes("Cargo.toml:3:")).length], [1, 1]);
    }
    assert.deepEqual(standIn.take(), []);
  });

  for (const [where, files, extra] of [
    ["target", {}, {}],
    ["elsewhere", { ".cargo/config.toml": '[build]\ntarget-dir = "elsewhere"' }, {}],
    ["by-env", { ".cargo/config.toml": '[build]\ntarget-dir = "elsewhere"' }, { CARGO_TARGET_DIR: "by-env" }],
  ]) {
    it(`reads a private crate from ${where}/doc, and never sends its name`, async (t) => {
      const standIn = await serve(t);
      const env = warmEnv({ ...standIn.env, ...extra });
      const folder = scratch({
        ...files,
        "Cargo.toml": manifest("app", '[dependencies]\nwidget-core = { git = "https://example.org/x" }'),
      });
      assert.match(
        (await cli(["show", "widget_core::Part"], env, folder)).stderr,
        /widget-core has no docs in .*:RustDocs build/,
      );
      cpSync(release("widget-core@0.3.1").html, join(folder, where, "doc"), { recursive: true });
      for (const query of ["widget_core::Part", "https://docs.rs/widget-core/*/widget-core/struct.Part.html"]) {
        assert.match(
          (await rows(["show", query], env, folder))[0].url,
          new RegExp(`^file:.*/${where}/doc/widget_core/struct.Part.html$`),
        );
      }
      assert.equal((await rows(["search", "tighten"], env, folder))[0].crate, "widget-core");
      await cli(["download"], env, folder);
      assert.deepEqual(standIn.take(), []);
    });
  }
});

describe("a feature that the project lacks", () => {
  async function warningsOn(test, query, dependency, files) {
    const env = warmEnv({ ...(await serve(test)).env, CARGO_HOME: scratch() });
    const [page] = await rows(
      ["show", query, "--source", "widget-kit"],
      env,
      widgetProject({ version: "1.2.0", dependency, files }),
    );
    assert.ok(page.lines.some((line) => line.includes("crate feature `motor`")));
    return page.lines.filter((line) => line.includes("cargo add"));
  }

  it("gets a warning and the cargo add line, on an item and on a member", async (t) => {
    for (const query of ["motor::Motor", "Widget::spin"]) {
      assert.match(
        (await warningsOn(t, query, 'widget-kit = "1"')).join(),
        /^> \*\*Warning.*`cargo add widget-kit --features motor`$/,
      );
    }
  });

  it("gets none if anything may turn it on", async (t) => {
    assert.deepEqual(await warningsOn(t, "motor::Motor", 'widget-kit = { version = "1", features = ["full"] }'), []);
    assert.deepEqual(
      await warningsOn(t, "motor::Motor", 'widget-kit = "1"\n[features]\nfast = ["widget-kit?/motor"]'),
      [],
    );
    const lock = lockfile(
      ["app", "0.1.0", { source: null, dependencies: ["widget-kit"] }],
      ["widget-kit", "1.2.0"],
      ["unread", "1.0.0", { dependencies: ["widget-kit"] }],
    );
    assert.deepEqual(await warningsOn(t, "motor::Motor", 'widget-kit = "1"', { "Cargo.lock": lock }), []);
  });
});

describe("rust-toolchain.toml", () => {
  const page = (channel) =>
    `<meta name="rustdoc-vars" data-channel="${channel}"><section id="main-content"><h1>Crate std</h1></section>`;
  const docs = (folder, channel) => ({
    [`${folder}/share/doc/rust/html/std/index.html`]: page(channel),
    [`${folder}/share/doc/rust/html/std/all.html`]: "",
  });

  async function shown(toolchainFile) {
    const home = scratch({
      "settings.toml": 'default_toolchain = "stable-host"',
      ...docs("toolchains/1.70.0-host", "1.70.0"),
    });
    symlinkSync(SYSROOT, join(home, "toolchains", "stable-host"), "junction");
    const folder = scratch({ "rust-toolchain.toml": toolchainFile, ...docs("own", "6.6.6") });
    mkdirSync(join(folder, "src"));
    const result = await cli(
      ["show", "--json", "https://doc.rust-lang.org/std/"],
      isolatedEnv({ RUSTUP_HOME: home, RUSTUP_TOOLCHAIN: "", PATH: "" }),
      join(folder, "src"),
    );
    assert.ok(!existsSync(join(home, "downloads")));
    return { channel: result.rows[0].url.split("/")[3], said: result.messages.join() };
  }

  it("chooses an installed toolchain", async () =>
    assert.deepEqual(await shown('[toolchain]\nchannel = "1.70.0"'), { channel: "1.70.0", said: "" }));

  it("falls back to the default, and says so, for one that is not installed or is named by path", async () => {
    for (const [setting, reason] of [
      ['channel = "1.71.0"', /not installed/],
      ['path = "own"', /by path/],
      ['channel = "../../own"', /not installed/],
    ]) {
      const { channel, said } = await shown(`[toolchain]\n${setting}`);
      assert.ok(!["1.70.0", "6.6.6"].includes(channel));
      assert.match(said, reason);
    }
  });
});
