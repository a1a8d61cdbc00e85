import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { before, describe, it } from "node:test";
import { addCommand } from "../../src/io/cargo/features.ts";
import { Project } from "../../src/io/cargo/project.ts";
import { machineTriple } from "../../src/io/toolchain/machine.ts";
import { buildDocs } from "../../src/library/actions/build.ts";
import { builtDocs } from "../../src/library/catalog/project-crates.ts";
import { Library } from "../../src/library/library.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { crateFiles, manifest } from "../support/project.mjs";

const cargo = (cwd, args, env = {}) =>
  execFileSync("cargo", [...args, "--offline", "--quiet"], { cwd, env: isolatedEnv(env), stdio: "pipe" });
const HOST = /host: (.*)/.exec(execFileSync("rustc", ["-vV"], { encoding: "utf8" }))[1];

delete process.env.CARGO_TARGET_DIR;

describe("after a build", () => {
  const folder = scratch({
    "ws/Cargo.toml": '[workspace]\nmembers = ["app", "board", "derive", "tool"]\nresolver = "2"',
    ...crateFiles("ws/app", "app", {
      rest: `[dependencies]
pump = { package = "board", path = "../board" }
valve = { path = "../../valve2" }
old-valve = { package = "valve", path = "../../valve1" }
[dev-dependencies]
probe = { path = "../../probe" }
[[bin]]
name = "app-admin"
path = "admin/start.rs"`,
    }),
    "ws/app/admin/start.rs": "pub struct Console;\nfn main() {}",
    ...crateFiles("ws/board", "board"),
    "ws/board/.cargo/config.toml": 'include = ["more/target.toml"]',
    "ws/board/.cargo/more/target.toml": `[build]\ntarget = "${HOST}"`,
    ...crateFiles("ws/derive", "derive", { rest: "[lib]\nproc-macro = true", code: "" }),
    "ws/derive/.cargo/config.toml": '[build]\ntarget = "host-tuple"',
    "ws/tool/Cargo.toml": manifest("tool-cli", '[[bin]]\nname = "wrench"\npath = "src/main.rs"'),
    "ws/tool/src/main.rs": "pub struct Jaw;\nfn main() {}",
    ...crateFiles("probe", "probe"),
    ...crateFiles("valve1", "valve", { version: "1.0.0", code: "/// The first.\npub struct Thing;" }),
    ...crateFiles("valve2", "valve", { version: "2.0.0", code: "\n/// The second.\npub struct Thing;" }),
  });
  const [app, env] = [join(folder, "ws", "app"), isolatedEnv()];
  const library = new Library(resolveSettings({}, env), { notice() {}, progress() {} });
  const shown = async (query) => (await rows(["show", query], env, app))[0];
  before(async () => assert.deepEqual(await buildDocs(library.at(app)), { succeeded: true, diagnostics: [] }));

  it("every local crate has pages, wherever Cargo put them", async () => {
    const project = await library.at(app).project();
    const placeOf = (name) => {
      const { root, library } = builtDocs(project, project.find(name));
      return relative(join(folder, "ws", "target"), join(root, library)).replaceAll("\\", "/");
    };
    assert.deepEqual(["app", "app_admin", "pump", "derive", "wrench", "tool-cli", "probe"].map(placeOf), [
      "doc/app",
      "doc/app_admin",
      `${HOST}/doc/board`,
      "doc/derive",
      "doc/wrench",
      "doc/wrench",
      "doc/probe",
    ]);
    assert.equal(machineTriple(), HOST);
  });

  it("nothing is left in a dev-dependency's folder", () =>
    assert.deepEqual(readdirSync(join(folder, "probe")).sort(), ["Cargo.toml", "src"]));

  it("a binary and a renamed member open by the names that they go by", async () => {
    assert.match((await shown("wrench::Jaw")).url, /doc\/wrench\/struct\.Jaw\.html$/);
    assert.match((await shown("pump::Thing")).url, /doc\/board\/struct\.Thing\.html$/);
    assert.equal((await rows(["search", "pump::Thing"], env, app))[0].path, "board::Thing");
  });

  it("two versions of one crate each have their own pages and source", async () => {
    assert.ok((await shown("old_valve::Thing")).lines.includes("The first."));
    assert.ok((await shown("valve::Thing")).lines.includes("The second."));
    assert.match((await cli(["source", "valve::Thing"], env, app)).stdout, /valve2.src.lib\.rs:3/);
    assert.match((await cli(["source", "app_admin::Console"], env, app)).stdout, /admin.start\.rs:1/);
  });
});

it("a build is found again from an environment that does not name its folder", async () => {
  const [folder, elsewhere] = [scratch(crateFiles(".", "app")), scratch()];
  const settings = resolveSettings({}, isolatedEnv());
  const context = () => new Library(settings, { notice() {}, progress() {} }).at(folder);
  process.env.CARGO_TARGET_DIR = elsewhere;
  await buildDocs(context()).finally(() => delete process.env.CARGO_TARGET_DIR);
  const project = await context().project();
  assert.equal(builtDocs(project, project.find("app")).root, join(elsewhere, "doc"));
});

it("the user's own cargo doc is found in a member, and only for the version that it holds", (t) => {
  const folder = scratch({
    "ws/Cargo.toml": '[workspace]\nmembers = ["a", "b"]\nresolver = "2"',
    ...crateFiles("ws/a", "a", {
      rest: '[dependencies]\nv = { path = "../../v2" }\nold = { package = "v", path = "../../v1" }',
    }),
    ...crateFiles("ws/b", "b"),
    ...crateFiles("v1", "v", { version: "1.0.0" }),
    ...crateFiles("v2", "v", { version: "2.0.0" }),
  });
  cargo(join(folder, "ws", "a"), ["doc", "-p", "v@2.0.0"], { CARGO_TARGET_DIR: "out" });
  process.env.CARGO_TARGET_DIR = "out";
  t.after(() => delete process.env.CARGO_TARGET_DIR);
  const project = new Project(join(folder, "ws", "b"));
  assert.equal(builtDocs(project, project.find("v")).root, join(folder, "ws", "a", "out", "doc"));
  assert.throws(() => builtDocs(project, project.find("old")), /holds version 2\.0\.0, not v 1\.0\.0/);
  assert.ok(!existsSync(join(folder, "ws", "target")));
});

it("the cargo add line changes the line that declares the dependency, and adds none", {
  skip: process.platform === "win32" && "it needs sh",
}, () => {
  const names = ["plain", "shared", "renamed", "dev", "build", "unix"];
  const folder = scratch({
    "ws/Cargo.toml":
      '[workspace]\nmembers = ["a", "b"]\n[workspace.dependencies]\nboth = { package = "shared", path = "../shared" }',
    ...crateFiles("ws/a", "a", {
      rest: `[dependencies]
plain = { path = "../../plain" }
both.workspace = true
other = { package = "renamed", path = "../../renamed" }
[dev-dependencies]
dev = { path = "../../dev" }
[build-dependencies]
build = { path = "../../build" }
[target.'cfg(target_family = "unix")'.dev-dependencies]
unix = { path = "../../unix" }`,
    }),
    ...crateFiles("ws/b", "b"),
    ...Object.assign({}, ...names.map((name) => crateFiles(name, name, { rest: "[features]\nextra = []" }))),
  });
  const cwd = join(folder, "ws");
  const project = new Project(cwd);
  for (const declaration of project.declarations)
    execFileSync("sh", ["-c", `${addCommand(project, declaration, ["extra"])} --offline`], { cwd, stdio: "pipe" });
  assert.deepEqual(
    new Project(cwd).declarations.map(({ declared }) => [declared.name, ...declared.features]),
    names.map((name) => [name, "extra"]),
  );
});
