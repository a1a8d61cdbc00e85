import assert from "node:assert/strict";
import { it } from "node:test";
import { documented } from "../index/documented.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";

const CODE = "pub const XK_a: u8 = 97;\npub const XK_A: u8 = 65;\n";
const [{ json: _, ...RELEASE }] = documented([{ name: "keys", version: "1.0.0", files: { "lib.rs": CODE } }]);
const skip = process.platform !== "linux" && "rustdoc needs a file system that tells the two pages apart";

inEachNeovim("pages whose names differ only in case", (nvim) => {
  async function start(t, option) {
    const env = warmEnv((await serve(t, [RELEASE])).env);
    const editor = await Editor.start(t, nvim, { env, config: `vim.cmd("set ${option}")` });
    await editor.open("keys@1.0.0::XK_a", /keys\/constant\.XK_a$/, /XK_a/);
    return editor;
  }

  it("keep those names where case counts", { skip }, async (t) => {
    const editor = await start(t, "nofileignorecase");
    await editor.open("keys@1.0.0::XK_A", /keys\/constant\.XK_A$/, /XK_A/);
  });

  it("have a buffer each under 'fileignorecase', by a command, a tag and the quickfix list", { skip }, async (t) => {
    const editor = await start(t, "fileignorecase");
    const startOver = async () => {
      await editor.command("bwipeout");
      await editor.open("keys@1.0.0::XK_a", /XK_a$/, /XK_a/);
    };
    await editor.open("keys@1.0.0::XK_A", /XK_%41$/, /XK_A/);
    await editor.command("edit");
    await editor.isAt(/XK_%41$/, /XK_A/);
    await startOver();

    await editor.command("tag keys@1.0.0::XK_A");
    await editor.isAt(/XK_%41$/, /XK_A/);
    await startOver();

    await editor.keys(":RustDocs source keys@1.0.0<CR>XK_");
    await editor.sees(/> XK_ [\s\S]*const +keys::XK_[\s\S]*const +keys::XK_/);
    await editor.keys("<C-q>");
    const names = await editor.until(() => editor.eval("map(getqflist(), 'bufname(v:val.bufnr)[-5:]')"), /XK/);
    assert.deepEqual(names.sort(), [".XK_a", "K_%41"]);
  });
});
