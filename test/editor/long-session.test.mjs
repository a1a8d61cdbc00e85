import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { Editor, NEWEST } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const env = warmEnv();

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
