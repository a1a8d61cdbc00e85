import assert from "node:assert/strict";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { documented } from "../index/documented.mjs";
import { isolatedEnv } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";

const LINK = "https://example.org/?a=1&calc";
const [{ html: folder }] = documented([
  { name: "lure", version: "1.0.0", files: { "lib.rs": `//! Follow [this](${LINK}).` } },
]);

/** Neovim's own opener, on what it takes for Windows. What it would start is recorded instead. */
const AS_ON_WINDOWS = `
  vim.ui.open = dofile(vim.env.VIMRUNTIME .. "/lua/vim/ui.lua").open
  local has, executable = vim.fn.has, vim.fn.executable
  vim.fn.has = function(name) return name == "win32" and 1 or name == "mac" and 0 or has(name) end
  vim.fn.executable = function(name) return name == "rundll32" and 1 or executable(name) end
  vim.system = function(command) vim.g.started = command return {} end`;

inEachNeovim("a web link on Windows", (nvim) => {
  it("reaches no shell, and a user's own opener gets it", async (t) => {
    const editor = await Editor.start(t, nvim, { env: isolatedEnv() });
    await editor.open(`${pathToFileURL(folder)}/lure/index.html`);
    await editor.lua(AS_ON_WINDOWS);
    await editor.find("this");
    const started = () => editor.until(() => editor.eval("get(g:, 'started')"));
    for (const key of ["gx", "<CR>"]) {
      await editor.lua("vim.g.started = nil");
      await editor.keys(key);
      assert.deepEqual(await started(), ["rundll32", "url.dll,FileProtocolHandler", LINK]);
    }
    await editor.lua("vim.g.started = nil vim.ui.open = function(url) vim.g.started = url end");
    await editor.keys("gx");
    assert.equal(await started(), LINK);
  });
});
