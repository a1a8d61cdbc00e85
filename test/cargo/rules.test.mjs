import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join, relative } from "node:path";
import { describe, it } from "node:test";
import { Project } from "../../src/io/cargo/project.ts";
import { targetsOf } from "../../src/io/cargo/targets.ts";
import { buildDocs } from "../../src/library/actions/build.ts";
import { fileScope } from "../../src/library/catalog/project-crates.ts";
import { Library } from "../../src/library/library.ts";
import { featureAdvice } from "../../src/library/pages/feature-advice.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { isolatedEnv, scratch } from "../support/cli.mjs";
import { crateFiles, lockfile, manifest, widgetProject } from "../support/project.mjs";

const library = new Library(resolveSettings({}, isolatedEnv()), { notice() {}, progress() {} });
const cargo = (cwd, ...args) => execFileSync("cargo", [...args, "--offline"], { cwd, encoding: "utf8", stdio: "pipe" });
const summary = ({ name, version, isLocal }) => `${name} ${version}${isLocal ? " local" : ""}`;

function useCargoHome(test, files) {
  const { CARGO_HOME } = process.env;
  process.env.CARGO_HOME = scratch(files);
  test.after(() => (CARGO_HOME ? Object.assign(process.env, { CARGO_HOME }) : delete process.env.CARGO_HOME));
  return process.env.CARGO_HOME;
}

describe("a package's targets", () => {
  const empty =
    "build.rs src/main.rs src/cli.rs src/engine/mod.rs src/bin/one-off.rs src/bin/big/main.rs src/bin/big/part.rs examples/demo.rs examples/moved.rs tests/alone.rs tests/common/mod.rs benches/unfound.rs";
  const folder = scratch({
    ...Object.fromEntries(empty.split(" ").map((file) => [file, ""])),
    "Cargo.toml": manifest(
      "my-app",
      `autobenches = false
[[example]]
name = "tour"
path = "examples/moved.rs"
[dependencies]
hidden = { package = "secret", git = "https://example.org/secret" }
[build-dependencies]
cc = "1"`,
    ),
    "src/lib.rs": "pub mod engine;",
    "src/main.rs": "mod cli;",
    "tests/flows.rs": "mod common;",
  });

  it("are those that Cargo finds", () => {
    const { targets } = JSON.parse(cargo(folder, "metadata", "--no-deps", "--format-version=1")).packages[0];
    const line = (name, root) => `${name.replaceAll("-", "_")} ${root}`;
    assert.deepEqual(
      targetsOf(new Project(folder).members[0])
        .map(({ name, root }) => line(name, root))
        .sort(),
      targets.map(({ name, src_path }) => line(name, src_path)).sort(),
    );
  });

  it("are private names, like a private crate's alias", () => {
    const names = ["my_app", "one_off", "big", "demo", "tour", "flows", "hidden", "secret"];
    const project = new Project(folder);
    assert.deepEqual(
      [...names, "cc", "unfound", "serde"].filter((name) => project.isPrivateName(name)),
      names,
    );
  });

  it("give each file its root and its dependencies", async () => {
    for (const [file, expected] of [
      ["src/engine/mod.rs", "src/lib.rs hidden"],
      ["src/cli.rs", "src/main.rs my_app,hidden"],
      ["src/bin/big/part.rs", "src/bin/big/main.rs my_app,hidden"],
      ["tests/common/mod.rs", "tests/flows.rs my_app,hidden"],
      ["build.rs", "build.rs cc"],
    ]) {
      const { cargoTarget, dependencies } = await fileScope(library.at(folder), join(folder, file));
      assert.equal(`${relative(folder, cargoTarget.root).replaceAll("\\", "/")} ${[...dependencies.keys()]}`, expected);
    }
  });
});

describe("a published crate that something stands in for", () => {
  const vendored = {
    ...crateFiles("vendor/bolt", "bolt", { version: "1.0.0" }),
    "vendor/bolt/.cargo-checksum.json": '{"files":{}}',
  };
  function locked(rest, config = "") {
    const folder = scratch({
      ...vendored,
      ...crateFiles(".", "app", { rest: `[dependencies]\nbolt = "1"\n${rest}` }),
      ...crateFiles("forks/deep/bolt", "bolt", { version: "1.0.0" }),
      ".cargo/config.toml": `${config}\n[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"`,
    });
    const { packages } = JSON.parse(cargo(folder, "metadata", "--format-version=1"));
    const fork = packages.find(({ name, source }) => name === "bolt" && !source);
    return { folder, fork: fork && join(fork.manifest_path, ".."), project: new Project(folder) };
  }

  for (const [how, rest, config] of [
    ["[replace]", '[replace]\n"bolt:1.0.0" = { path = "forks/deep/bolt" }'],
    ["[patch]", '[patch.crates-io]\nbolt = { path = "forks/deep/bolt" }'],
    ["paths", "", 'paths = ["forks"]'],
  ]) {
    it(`is local with ${how}`, () => {
      const { project, fork } = locked(rest, config);
      assert.deepEqual(project.crates.map(summary), ["app 0.1.0 local", "bolt 1.0.0 local"]);
      assert.equal(project.find("bolt").manifest.folder, fork);
    });
  }

  it("is the published one when it is only vendored, in its own files too", async () => {
    const { folder } = locked("");
    const inside = join(folder, "vendor", "bolt", "src");
    assert.equal((await library.at(inside).project()).root, folder);
    assert.equal(summary((await fileScope(library.at(inside), join(inside, "lib.rs"))).crate), "bolt 1.0.0");
  });
});

it("a file that Cargo would refuse is refused with its cause", () => {
  for (const [name, content, cause] of [
    ["Cargo.toml", Buffer.from(`\ufeff${manifest("app")}`, "utf16le"), /Cargo\.toml is not UTF-8/],
    ["Cargo.toml", '[package]\n[dependencies]\nsecret = { path = "s" }', /Cargo\.toml names no package/],
    ["Cargo.lock", "version = 3\n<<<<<<< HEAD\n", /Cargo\.lock:2: a merge conflict/],
    [".cargo/config.toml", "[build]\rjobs = 1\r", /config\.toml has lines that end in a bare CR/],
  ])
    assert.throws(() => new Project(widgetProject({ files: { [name]: content } })), cause);
});

describe("Cargo's config", () => {
  it("lets a later include win, and the including file over all", () => {
    const folder = widgetProject({
      files: {
        ".cargo/config.toml":
          'include = ["a.toml", { path = "b.toml" }, { path = "none.toml", optional = true }]\nbuild.target-dir = "own"',
        ".cargo/a.toml": 'include = ["config.toml"]\nbuild.target = "first"',
        ".cargo/b.toml": 'build = { target = "second", target-dir = "included" }',
      },
    });
    const { buildTarget, settings } = new Project(folder);
    assert.deepEqual([buildTarget, settings.targetFolder(folder)], ["second", join(folder, "own")]);
  });

  it("moves the lock file, unless Cargo is too old to have written it there", () => {
    const config = { ".cargo/config.toml": 'resolver.lockfile-path = "locks/Cargo.lock"' };
    const moved = { ...config, "locks/Cargo.lock": lockfile(["widget-kit", "1.2.0"]) };
    const versions = [moved, config].map((files) => new Project(widgetProject({ files })).find("widget-kit").version);
    assert.deepEqual(versions, ["1.2.0", "1.0.0"]);
  });
});

describe("a dependency that Cargo has unpacked", () => {
  const KIT = "registry/src/index.crates.io-1949cf8c6b5b557f/widget-kit-1.0.0";
  const PRIVATE = "registry/src/corp.example.org-0123456789abcdef/secret-0.1.0";
  const files = {
    "Cargo.toml": "[workspace]",
    ...crateFiles(KIT, "widget-kit", {
      version: "1.0.0",
      rest: `[dependencies]
widget-core = "0.3"
serde = { version = "1", optional = true }
[features]
default = ["std"]
std = ["widget-core/sink"]
motor = []`,
    }),
    ...crateFiles(PRIVATE, "secret"),
  };

  it("is its published release, with the versions of the project that the user came from", async (t) => {
    const file = join(useCargoHome(t, files), KIT, "src", "lib.rs");
    const { crate, dependencies } = await fileScope(library.at(widgetProject()), file);
    assert.deepEqual([crate, dependencies.get("widget_core")].map(summary), ["widget-kit 1.0.0", "widget-core 0.3.1"]);
  });

  it("is that release without a project too, is never built, and stays private if its registry is", async (t) => {
    const home = useCargoHome(t, files);
    const project = await library.at(join(home, KIT, "src")).project();
    assert.deepEqual([project.root, summary(project.find("widget_kit"))], [join(home, KIT), "widget-kit 1.0.0"]);
    await assert.rejects(buildDocs(library.at(join(home, KIT))), /Cargo's copy of widget-kit/);
    assert.ok((await library.at(join(home, PRIVATE)).project()).isPrivateName("secret"));
  });

  it("gets advice only about features of its own", async (t) => {
    useCargoHome(t, files);
    const folder = widgetProject({ dependency: "[target.'cfg(unix)'.dev-dependencies]\nwidget-kit = '1'" });
    const address = { site: "crate", name: "widget-kit", version: "1.0.0", file: "widgets/index.html", fragment: "" };
    const html = '<div class="stab portability">Available on crate feature <code>motor</code> only.</div>';
    const { warn } = await featureAdvice(library.at(folder), address, html);
    assert.deepEqual([[["sink"]], [["std"]], [["motor", "sink"]]].map(warn), [undefined, undefined, undefined]);
    assert.match(
      warn([["sink"], ["motor"], ["serde"]]).markdown,
      /`cargo add widget-kit --features motor,serde --dev --target 'cfg\(unix\)'`$/,
    );
  });
});
