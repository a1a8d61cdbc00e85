// What the editor does when a step cannot go on.
import assert from "node:assert/strict";
import { it } from "node:test";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim, until } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";

const env = warmEnv();
const FILL_WITH_SPLITS = "while pcall(vim.cmd, 'botright split') do end";
const IS_WAITING = "return require('rust-docs.waiting').is_waiting()";

inEachNeovim("a step that cannot go on", (nvim) => {
  it("shows an outline in a window of six rows, or says that there is no room", async (t) => {
    const editor = await Editor.start(t, nvim, { env, size: [50, 8] });
    await editor.open("Rc");
    await editor.keys("gO");
    await editor.until(() => editor.eval("&buftype"), /quickfix/);
    await editor.lua(`vim.cmd.lclose() ${FILL_WITH_SPLITS}`);
    await editor.keys("gO");
    assert.equal((await editor.says(/^rust-docs: there is no room for the outline; close or enlarge/)).length, 1);
  });

  it("says that there is no room for a split, and changes nothing", async (t) => {
    const editor = await Editor.start(t, nvim, { env });
    await editor.lua(FILL_WITH_SPLITS);
    const state = () => editor.eval("[winlayout(), len(getbufinfo({'buflisted': 1})), gettagstack().length, v:errmsg]");
    const before = await state();
    const refuses = async (keys, what) => {
      await editor.keys(keys);
      assert.deepEqual(await editor.says(/./), [`rust-docs: there is no room for ${what}; close or enlarge a window`]);
      await editor.hasArrived();
    };
    await refuses(":horizontal RustDocs open Vec<CR>", "a split");
    assert.deepEqual(await state(), before);

    await editor.command("RustDocs search Rc::new");
    await editor.sees(/method +std::rc::Rc::new /);
    await refuses("<C-q>", "the quickfix list");

    await editor.command("lua require('rust-docs').open('Rc', { mode = 'float' })");
    await editor.isAt(/Rc$/);
    await editor.hasArrived();
    await refuses("<C-s>", "a split");
    await refuses("gO", "a split");
    assert.equal(await editor.eval("win_gettype() .. v:errmsg"), "popup");
  });

  it("gives the keys back after a slow lookup that fails", async (t) => {
    const standIn = await serve(t);
    const cwd = scratch({ "main.rs": "one\ntwo\n" });
    const editor = await Editor.start(t, nvim, { env: warmEnv(standIn.env), cwd, args: ["main.rs"] });
    const held = [];
    standIn.intercept = (_, response) => held.push(() => response.writeHead(404).end());
    await editor.command("RustDocs open https://docs.rs/widget-kit/1.2.0/widgets/struct.Absent.html");
    await until(() => held.length);
    await editor.keys("dd");
    await editor.sees(/> dd/);
    standIn.intercept = undefined;
    for (const answer of held) answer();
    await editor.says(/Absent/);
    await editor.until(
      () => editor.lua(IS_WAITING),
      (isWaiting) => !isWaiting,
    );
    await editor.keys("j");
    await editor.isAt(/main\.rs$/, /^two$/);
    assert.equal(await editor.eval("&modified"), 0);
  });

  it("says quietly that a local variable, or no name at all, has no docs", async (t) => {
    const cwd = scratch({ "main.rs": "fn f(count: u8) -> u8 { count }\n\n" });
    const config = "vim.notify = function(text, level) vim.g.messages = { level .. ' ' .. text } end";
    const editor = await Editor.start(t, nvim, { env, cwd, config, args: ["main.rs"] });
    const info = await editor.lua("return vim.log.levels.INFO");
    await editor.keys("$b:RustDocs cursor<CR>");
    assert.deepEqual(await editor.says(/local/), [`${info} rust-docs: count is a local name, which has no docs`]);
    await editor.keys("j:RustDocs cursor<CR>");
    assert.deepEqual(await editor.says(/no name/), [`${info} rust-docs: there is no name under the cursor`]);
  });
});
