// Our messages, through Neovim's own vim.notify.
import assert from "node:assert/strict";
import { it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";

inEachNeovim("a message", (program) => {
  it("never stops for a key, and is whole in :messages", async (t) => {
    const editor = await Editor.start(t, program, {
      env: warmEnv(),
      args: ["--cmd", "lua _G.neovims_notify = vim.notify"],
    });
    await editor.lua("vim.notify = _G.neovims_notify");
    const long = `${"a long cause, ".repeat(20)}and what to do`;
    for (const options of ["shortmess&", "shortmess=", "cmdheight=0"]) {
      await editor.command(`set ${options}`);
      await editor.lua(
        `local message = require("rust-docs.message")
        message.info("short") message.warn(...) message.error("short too") message.error(...)`,
        long,
      );
      await sleep(100);
      assert.deepEqual(await editor.nvim.request("nvim_get_mode", []), { mode: "n", blocking: false }, options);
    }
    assert.equal((await editor.eval("execute('messages')")).split(`rust-docs: ${long}`).length - 1, 6);
  });

  it("that comes during a wait stops for no key either, and can be read afterwards", async (t) => {
    const cwd = scratch({ "main.rs": "struct Own;\nfn f(_: Own) {}\n" });
    const args = ["--cmd", "lua _G.own = vim.notify", "main.rs"];
    const editor = await Editor.start(t, program, { env: warmEnv(), cwd, args });
    await editor.lua("vim.notify = _G.own");
    await editor.keys("jfO:RustDocs cursor<CR>");
    await editor.isAt(/main\.rs$/, /^struct Own/);
    await editor.sees(/^rust-docs: Own has no page/m);
    await editor.command(`RustDocs source ${scratch()}/${"far/../".repeat(8)}`);
    await editor.sees(/^(?![\s\S]*Esc closes)[\s\S]*^rust-docs: .*…/m);
    await editor.sees(/it\s+has\s+no\s+all\.\s*html/);
    assert.deepEqual(await editor.nvim.request("nvim_get_mode", []), { mode: "n", blocking: false });
  });

  it("goes whole to a notification plugin, and stops for no key behind a wrapper of Neovim's own", async (t) => {
    const editor = await Editor.start(t, program, { env: warmEnv(), args: ["--cmd", "lua _G.own = vim.notify"] });
    const long = `100% of a "long" cause | \\ …, ${"and more, ".repeat(20)}and what to do`;
    await editor.lua("require('rust-docs.message').error(...)", long);
    assert.deepEqual(await editor.says(/what to do/), [`rust-docs: ${long}`]);
    assert.doesNotMatch(await editor.eval("execute('messages')"), /cause/);

    await editor.lua("vim.notify = function(...) return _G.own(...) end");
    await editor.lua("require('rust-docs.message').error(...)", long);
    await editor.sees(/^rust-docs: 100% of .*…/m);
    assert.equal((await editor.eval("execute('messages')")).split(long).length - 1, 1);
  });

  it("that another plugin reports as an error loses no key of a wait", async (t) => {
    const editor = await Editor.start(t, program, { env: warmEnv() });
    await editor.command("lua _G.resume = require('rust-docs.waiting').begin('waiting')");
    await editor.type("Hash");
    await editor.sees(/> Hash/);
    await editor.lua("vim.schedule(function() vim.api.nvim_err_writeln('not ours') end)");
    await editor.type("Set");
    await editor.sees(/> HashSet/);
    await editor.lua("_G.resume(require('rust-docs').search)");
    await editor.sees(/struct +std::collections::HashSet/);
  });
});

inEachNeovim("a paste", (program) => {
  it("goes to a wait's prompt, and afterwards to the buffer, through other plugins' hooks", async (t) => {
    const editor = await Editor.start(t, program, { env: warmEnv() });
    const paste = (text) => editor.nvim.request("nvim_paste", [text, true, -1]);
    const wait = async (text) => {
      await editor.command("lua require('rust-docs.waiting').begin('waiting')");
      await editor.sees(/Esc cancels/);
      await paste(text);
      await editor.sees(new RegExp(`> ${text.replace("\n", " ")}`));
    };
    const endWait = async () => {
      await editor.keys("<Esc>");
      await editor.hasArrived();
    };
    await wait("two\nlines");
    await editor.lua(`
      local overridden = vim.paste
      vim.paste = function(lines, phase) return overridden(vim.tbl_map(string.upper, lines), phase) end`);
    await endWait();
    await wait("again");
    await endWait();
    await paste("mine");
    assert.deepEqual(await editor.eval("getline(1, '$')"), ["MINE"]);
  });
});
