import assert from "node:assert/strict";
import { it } from "node:test";
import { scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { lockfile, manifest } from "../support/project.mjs";

const WINDOWS = "x86_64-pc-windows-msvc";
const skip = !NEWEST && "Neovim cannot be had here";

it("reads a page for a picked target, and keeps that in links and addresses", { skip }, async (t) => {
  const core = release("widget-core@0.3.1");
  const standIn = await serve(t, [{ ...core, targets: { [WINDOWS]: core } }]);
  const editor = await Editor.start(t, NEWEST, { env: warmEnv(standIn.env), args: ["main.rs"] });
  await editor.open("https://docs.rs/widget-core/0.3.1/widget_core/struct.Part.html");
  await editor.command("RustDocs target");
  await editor.sees(/linux-gnu +default of widget-core/);
  await editor.keys("msvc<CR>");
  await editor.isAt(new RegExp(`@0\\.3\\.1/${WINDOWS}/widget_core/struct\\.Part$`));
  await editor.keys("gx");
  await editor.until(
    () => editor.eval("get(g:, 'browsed')"),
    new RegExp(`/${WINDOWS}/widget_core/struct\\.Part\\.html$`),
  );
  await editor.keys("gy");
  await editor.until(() => editor.eval("getreg('\"')"), /^widget_core::Part$/);
  await editor.keys("gu");
  await editor.says(/added use widget_core::Part;/);
  await editor.keys("gp");
  await editor.isAt(new RegExp(`/${WINDOWS}/widget_core/mod\\.widget_core$`));
  await editor.command("RustDocs target default");
  await editor.isAt(/@0\.3\.1\/widget_core\/mod\.widget_core$/);
  await editor.command("RustDocs target windows");
  await editor.says(/the target must be a triple/);
});

it("loads what the open file imports first, and lets a page go ahead of the queue", { skip }, async (t) => {
  const standIn = await serve(t, usualReleases());
  const names = [
    ["hostile", "0.1.0"],
    ["widget-core", "0.3.1"],
    ["widget-derive", "0.3.1"],
  ];
  const cwd = scratch({
    "Cargo.toml": manifest(
      "app",
      `[dependencies]\n${names.map(([name, version]) => `${name} = "${version}"`).join("\n")}`,
    ),
    "Cargo.lock": lockfile(["app", "0.1.0", { source: null, dependencies: names.map(([name]) => name) }], ...names),
    "src/main.rs": "use widget_derive::Widget;\n",
  });
  const setup = { picker: "builtin", pace_ms: 600_000 };
  const editor = await Editor.start(t, NEWEST, { env: warmEnv(standIn.env), cwd, setup, args: ["src/main.rs"] });
  await editor.command("RustDocs search");
  await editor.sees(/loading:? widget-derive, /);
  await editor.until(() => standIn.requests.length);
  await editor.keys("<Esc>");
  await editor.isAt(/main\.rs$/);
  await editor.open("widget_core::Part");
  assert.deepEqual(standIn.take(), [
    "/widget-derive/0.3.1/widget_derive/all.html",
    "/widget-core/0.3.1/widget_core/all.html",
    "/widget-core/0.3.1/widget_core/struct.Part.html",
  ]);
});
