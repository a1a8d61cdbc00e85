import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { requestedFeatures } from "../../src/io/cargo/features.ts";
import { Project } from "../../src/io/cargo/project.ts";
import { cli, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { manifest, widgetProject } from "../support/project.mjs";

for (const [registry, isPublic] of [
  ["github.com-1ecc6299db9ec823", true],
  ["github.com-25cdd57fae9f0462", true],
  ["github.com-0123456789abcdef", false],
]) {
  it(`takes ${registry} for ${isPublic ? "crates.io" : "a private registry"}`, async (t) => {
    const standIn = await serve(t);
    const copy = `registry/src/${registry}/hush-0.1.0`;
    const CARGO_HOME = scratch({
      [`${copy}/Cargo.toml`]: manifest("hush"),
      [`${copy}/src/lib.rs`]: "pub struct Quiet;",
    });
    await cli(["show", "hush::Quiet"], warmEnv({ ...standIn.env, CARGO_HOME }), join(CARGO_HOME, copy));
    assert.equal(standIn.take().join().includes("hush"), isPublic);
  });
}

it("follows replace-with to vendored sources of any name, and reads their features", async () => {
  const vendored = (name, version, rest) => ({
    [`third-party/${name}/Cargo.toml`]: manifest(name, rest).replace("0.1.0", version),
    [`third-party/${name}/.cargo-checksum.json`]: "{}",
    [`third-party/${name}/README.md`]: `The vendored ${name}.`,
  });
  const folder = widgetProject({
    files: {
      ".cargo/config.toml": `source.crates-io.replace-with = "nearer"
source.nearer = { registry = "https://mirror.test/index", replace-with = "here" }
source.here.directory = "third-party"`,
      ...vendored("widget-kit", "1.0.0", '[dependencies]\nwidget-core = { version = "0.3", features = ["spare"] }'),
      ...vendored("widget-core", "0.3.1", "[features]\nspare = []"),
    },
  });
  const { stdout, stderr } = await cli(["crate", "widget-kit", "readme"], warmEnv({ CARGO_HOME: scratch() }), folder);
  assert.match(stdout, /The vendored widget-kit/, stderr);
  const project = new Project(folder);
  assert.deepEqual([...requestedFeatures(project, project.find("widget-core"))], ["spare", "default"]);
});

it("lets a member turn off an inherited dependency's default features from edition 2024 on", () => {
  const defaultsIn = (edition) => {
    const folder = scratch({
      "Cargo.toml": `[workspace]\nmembers = ["app"]\npackage.edition = "2024"\ndependencies.kit = "1"`,
      "app/Cargo.toml": `[package]\nname = "app"\n${edition}\n[dependencies]\nkit = { workspace = true, default-features = false }`,
    });
    return new Project(join(folder, "app")).declarations[0].declared.hasDefaultFeatures;
  };
  const editions = ["", 'edition = "2021"', 'edition = "2024"', "edition.workspace = true"];
  assert.deepEqual(editions.map(defaultsIn), [true, true, false, false]);
});
