// The host beside other processes, and under a changing toolchain.
import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { nonEmpty } from "../support/assertions.mjs";
import { cli, cliProcess, isolatedEnv, scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { release, serve } from "../support/fixtures.mjs";

it("two Neovims and the CLI index one crate at once", async (t) => {
  const shared = isolatedEnv((await serve(t)).env);
  const editors = await Promise.all([1, 2].map(() => Editor.start(t, NEWEST, { env: shared })));
  const inEditor = async (editor) => {
    await editor.open("widget-kit@1.2.0::Widget::attach", /Widget$/, /fn attach/);
    assert.deepEqual(await editor.messages(), []);
  };
  const [listed] = await Promise.all([
    cliProcess(["list", "--source", "widget-kit@1.2.0"], shared),
    ...editors.map(inEditor),
  ]);
  assert.equal(
    (await cli(["list", "--source", "widget-kit@1.2.0"], { ...shared, RUST_DOCS_OFFLINE: "1" })).stdout,
    nonEmpty(listed.stdout),
  );
});

it("a toolchain that is updated under a running host is indexed afresh, as it is on a refresh", async (t) => {
  const sysroot = scratch();
  const std = join(sysroot, "share", "doc", "rust", "html", "std");
  const install = (id) => {
    rmSync(std, { recursive: true, force: true });
    cpSync(join(release(id).html, "widgets"), std, { recursive: true });
  };
  install("widget-kit@1.0.0");
  const editor = await Editor.start(t, NEWEST, { env: isolatedEnv({ RUST_DOCS_SYSROOT: sysroot }) });
  await editor.open("std::Widget::attach", /Widget$/, /fn attach/);
  install("widget-kit@1.2.0");
  await editor.open("std::Widget::spin", /Widget$/, /fn spin/);
  const page = join(std, "struct.Widget.html");
  writeFileSync(page, readFileSync(page, "utf8").replaceAll("method.spin", "method.twirl"));
  await editor.keys(":RustDocs refresh<CR>twirl");
  await editor.sees(/method +std::Widget::twirl/);
});
