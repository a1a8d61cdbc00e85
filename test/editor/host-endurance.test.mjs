// The host beside other processes, under a changing toolchain, and over a long session.
import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { cli, cliProcess, isolatedEnv, scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { release, serve, warmEnv } from "../support/fixtures.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const env = warmEnv();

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
    listed.stdout,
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

it("a thousand pages in a row leave memory bounded", {
  skip: process.platform !== "linux" && "it reads /proc",
}, async (t) => {
  const editor = await Editor.start(t, NEWEST, { env });
  const links = readFileSync(join(STD_HTML, "std", "all.html"), "utf8").match(/(?<=<li><a href=")[^"#]+/g);
  const urls = links
    .filter((_, at) => at % 2 === 0)
    .slice(0, 1000)
    .map((link) => `${pathToFileURL(STD_HTML)}/std/${link}`);
  assert.equal(urls.length, 1000);
  const visit = `for _, url in ipairs(...) do
    local before = vim.fn.bufname()
    require("rust-docs").open(url)
    assert(vim.wait(20000, function() return vim.fn.bufname() ~= before end, 1), url)
  end`;
  for (let first = 0; first < urls.length; first += 50) await editor.lua(visit, urls.slice(first, first + 50));
  const residentMb = (pid) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
  assert.ok((await editor.eval("len(getbufinfo({ 'bufloaded': 1 }))")) < 40);
  assert.ok((await editor.eval("len(getbufinfo({ 'buflisted': 1 }))")) < 40);
  const [inEditor, inHost] = [residentMb(editor.child.pid), residentMb(await editor.hostPid())];
  t.diagnostic(`Neovim ${Math.round(inEditor)} MB, host ${Math.round(inHost)} MB`);
  assert.ok(inEditor < 150 && inHost < 400);
  await editor.keys("50<C-o>");
  await editor.isAt(/^rust-docs:/, /^# /);
});
