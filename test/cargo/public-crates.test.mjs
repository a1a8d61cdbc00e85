import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { buildDocs } from "../../src/library/actions/build.ts";
import { addressOf } from "../../src/library/catalog/entries.ts";
import { librariesIn } from "../../src/library/catalog/project-crates.ts";
import { openAddress } from "../../src/library/pages/pages.ts";
import { addressOfQuery } from "../../src/library/resolve/query.ts";
import { assertNone } from "../support/assertions.mjs";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { assertMarks } from "../support/cursor.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { usualReleases, warmEnv } from "../support/fixtures.mjs";
import { libraryIn } from "../support/in-process.mjs";
import { crateFiles, manifest } from "../support/project.mjs";
import { StandIn } from "../support/stand-in.mjs";

delete process.env.CARGO_TARGET_DIR;

const standIn = await new StandIn(usualReleases()).start();
after(() => standIn.stop());

const vendored = (name, options) => ({
  ...crateFiles(`vendor/${name}`, name, options),
  [`vendor/${name}/.cargo-checksum.json`]: '{"files":{}}',
});

/** `app` has the public widget-kit, renamed and with the library `widgets`, and through it widget-core. */
function project() {
  const folder = scratch({
    ...crateFiles("app", "app", {
      rest: '[dependencies]\nkit = { package = "widget-kit", version = "1" }\nnear = { path = "../near" }',
      code: `pub fn make(_: near::Far) -> kit::Widget { todo!() }
pub fn part(_: kit::Part) {}
pub trait Shine { fn shine(&self) {} }
impl Shine for kit::Widget {}
#[doc(no_inline)]
pub use kit::Widget as Gadget;`,
    }),
    "app/.cargo/config.toml": '[source.crates-io]\nreplace-with = "own"\n[source.own]\ndirectory = "../vendor"',
    ...crateFiles("near", "near", { rest: '[dependencies]\nfar = { path = "../far" }', code: "pub use far::Far;" }),
    "near/src/bin/tool.rs": "fn main() {}",
    ...crateFiles("far", "far", { code: "pub struct Far;" }),
    ...vendored("widget-kit", {
      version: "1.0.0",
      rest: '[lib]\nname = "widgets"\n[dependencies]\nwidget-core = "0.3"',
      code: "pub struct Widget;\npub use widget_core::Part;",
    }),
    ...vendored("widget-core", { version: "0.3.1", code: "pub struct Part;" }),
  });
  return join(folder, "app");
}

const cargoDoc = (cwd, ...args) => execFileSync("cargo", ["doc", "--offline", "--quiet", ...args], { cwd });

async function linksOf(context, query) {
  const { page } = await openAddress(context, await addressOfQuery(context, query));
  return page.links.map(({ url }) => url).filter((url) => url.includes("/struct."));
}

async function build(app) {
  const library = libraryIn(isolatedEnv());
  assert.deepEqual(await buildDocs(library.at(app)), { succeeded: true, diagnostics: [] });
  await library.close();
}

const WIDGET = "https://docs.rs/widget-kit/1.0.0/widgets/struct.Widget.html";

describe("a build of a project with public dependencies", () => {
  const [app, env] = [project(), warmEnv(standIn.env)];
  const library = libraryIn(env);
  after(() => library.close());
  before(async () => {
    // These pages have no links, and Cargo takes them to be up to date.
    cargoDoc(app, "--no-deps");
    await build(app);
  });

  it("documents only the workspace and its private dependencies", () =>
    assert.deepEqual(librariesIn(join(app, "target", "doc")), ["app", "far", "near"]));

  it("links to docs.rs at the locked version, and to the private crates' own pages", async () => {
    const [far, widget] = await linksOf(library.at(app), "app::make");
    assert.match(far, /^file:.*doc\/far\/struct\.Far\.html$/);
    assert.equal(widget, WIDGET);
    assert.deepEqual(await linksOf(library.at(app), "app::part"), [
      "https://docs.rs/widget-core/0.3.1/widget_core/struct.Part.html",
    ]);
  });

  it("leads from an empty folder, and from a re-export, to docs.rs", async () => {
    const file = join(app, "target", "doc", "widgets", "struct.Widget.html");
    assert.equal((await openAddress(library.at(app), { site: "folder", file, fragment: "" })).page.url, WIDGET);
    assert.equal((await rows(["show", "app::Gadget"], env, app))[0].url, WIDGET);
  });

  it("keeps whose type a signature names", async () => {
    const paths = async (...args) => (await rows([...args, "--limit", "500"], env, app)).map(({ path }) => path);
    assert.ok((await paths("search", "Far -> widgets::Widget")).includes("app::make"));
    assert.ok((await paths("related", "kit::Widget")).includes("app::make"));
    assert.match((await cli(["methods", "kit::Widget", "--limit", "500"], env, app)).stdout, /\bshine\b/);
  });

  it("does not take an empty folder for docs", async () => {
    const { status, stderr } = await cli(["show", "kit::Widget"], isolatedEnv(), app);
    assert.notEqual(status, 0);
    assert.match(stderr, /offline/);
    assert.doesNotMatch(stderr, /read from target/);
  });

  it("sends no private name anywhere", () => assertNone(standIn.take(), (path) => /\b(app|near|far)\b/.test(path)));
});

it("a plain cargo doc survives a build, and stands in for docs.rs only when that cannot be had", async (t) => {
  const app = project();
  cargoDoc(app);
  await build(app);
  const notices = [];
  const library = libraryIn(isolatedEnv(), notices);
  t.after(() => library.close());
  const context = library.at(app);
  assert.equal((await linksOf(context, "app::make"))[1], WIDGET);
  assert.match((await openAddress(context, addressOf(context, WIDGET))).page.url, /^file:.*widgets\/struct\.Widget/);
  assert.match(notices.join(), /widget-kit 1\.0\.0: read from target\/doc/);
});

it("links join members, a git dependency and a macro's helper, in every build", async (t) => {
  const folder = scratch({
    ...crateFiles("repo", "fetched"),
    ...crateFiles("helper", "helper"),
    ...crateFiles("ws/base", "base"),
    ...crateFiles("ws/macros", "macros", {
      rest: '[lib]\nproc-macro = true\n[dependencies]\nhelper = { path = "../../helper" }',
      code: "",
    }),
    "ws/Cargo.toml": '[workspace]\nmembers = ["base", "macros", "top"]\nresolver = "2"',
    "ws/top/src/lib.rs": "pub fn join(_: base::Thing, _: fetched::Thing) {}",
  });
  const [repo, top] = [join(folder, "repo"), join(folder, "ws", "top")];
  const who = ["-c", "user.name=a", "-c", "user.email=a@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "a"]])
    execFileSync("git", [...who, ...args], { cwd: repo, stdio: "pipe" });
  const rest = `[dependencies]
base = { path = "../base" }
macros = { path = "../macros" }
fetched = { git = "${pathToFileURL(repo)}" }`;
  writeFileSync(join(top, "Cargo.toml"), manifest("top", rest));
  const { CARGO_HOME } = process.env;
  process.env.CARGO_HOME = scratch();
  t.after(() => (CARGO_HOME ? Object.assign(process.env, { CARGO_HOME }) : delete process.env.CARGO_HOME));
  execFileSync("cargo", ["fetch", "--quiet"], { cwd: top });
  const library = libraryIn(isolatedEnv());
  t.after(() => library.close());
  for (const code of ["pub struct Thing;", "/// Changed.\npub struct Thing;"]) {
    writeFileSync(join(folder, "ws", "base", "src", "lib.rs"), code);
    await build(top);
    const links = await linksOf(library.at(top), "top::join");
    assert.deepEqual(
      links.map((url) => url.replace(/^file:.*\/doc\//, "")),
      ["base/struct.Thing.html", "fetched/struct.Thing.html"],
    );
  }
  assert.deepEqual(librariesIn(join(folder, "ws", "target", "doc")), ["base", "fetched", "helper", "macros", "top"]);
});

it("a build is advised only for an item that it would give a page", async (t) => {
  const code = `pub struct Open { shut: u8 }
struct Shut;
pub(crate) fn inner() {}
pub enum Kind { One }
mod private { pub struct Unexported; }
#[cfg(test)] pub mod tests { pub fn helper() {} }`;
  const app = scratch(crateFiles(".", "app", { code }));
  const notices = [];
  const library = libraryIn(warmEnv(), notices);
  t.after(() => library.close());
  const advised = async (...names) => {
    notices.length = 0;
    for (const name of names)
      await assertMarks(library, code.replace(name, `«lib.rs:\\d»${name}`), { file: join(app, "src", "lib.rs") });
    assert.equal(notices.length, names.length);
    return notices.filter((line) => line.includes("RustDocs build")).map((line) => line.split(" ")[0]);
  };
  assert.deepEqual(await advised("Open", "shut", "Shut", "inner", "One", "helper"), ["Open", "One"]);
  await build(app);
  assert.deepEqual(await advised("Shut", "Unexported"), []);
});

it("an own page says when its code is newer, and reloads when a build ends", async (t) => {
  const cwd = scratch(crateFiles(".", "app", { code: "/// Before.\npub struct Thing;\npub struct Other;" }));
  const file = join(cwd, "src", "lib.rs");
  await build(cwd);
  const editor = await Editor.start(t, NEWEST, { env: warmEnv(), cwd, args: ["src/lib.rs"], size: [160, 40] });
  await editor.command("vsplit");
  await editor.open("app::Thing");
  await editor.sees(/^(?![\s\S]*\(stale\))[\s\S]*app 0\.1\.0/);
  await editor.keys("<C-w>p");
  await editor.command("1s/.*/\\/\\/\\/ After./ | write");
  await editor.sees(/app 0\.1\.0 \(stale\)/);
  await editor.keys("<C-w>p");
  await editor.says(/lib\.rs is newer than this page; run :RustDocs build/);
  assert.match((await cli(["show", "app::Thing"], warmEnv(), cwd)).stderr, /lib\.rs is newer than this page/);

  await editor.command("RustDocs build");
  await editor.until(() => editor.eval("join(getline(1, '$'))"), /After\./);
  await editor.sees(/^(?![\s\S]*\(stale\))/);

  writeFileSync(file, readFileSync(file, "utf8").replace("Thing", "Renamed"));
  await editor.command("RustDocs build");
  await editor.says(/this page is no longer in the built docs/);
  await editor.sees(/\(stale\)/);
  assert.ok(!existsSync(join(cwd, "target", "doc", "app", "struct.Thing.html")));
});
