import assert from "node:assert/strict";
import { it } from "node:test";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim, until } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { manifest } from "../support/project.mjs";

const CODE = `use std::collections::HashMap;

/// A shelf of [jars][kept], found by [\`Self::find()\`].
///
/// [kept]: std::sync::Arc
struct Shelf;

impl Shelf {
    /// Looks in a [\`HashMap\`]. See
    fn find(&self) {}
}
`;
const env = warmEnv();
const DIAGNOSTICS =
  "return vim.tbl_map(function(each) return each.lnum + 1 .. ' ' .. each.message end, vim.diagnostic.get())";

inEachNeovim("the preview of one's own docs", (nvim) => {
  async function start(t) {
    const cwd = scratch({ "Cargo.toml": manifest("pantry"), "src/lib.rs": CODE });
    return Editor.start(t, nvim, { env, cwd, args: ["src/lib.rs"], size: [140, 30], setup: { picker: "builtin" } });
  }

  it("follows the cursor and the typing, marks a broken link, and never takes the focus", async (t) => {
    const editor = await start(t);
    await editor.keys("3G4|:RustDocs preview<CR>");
    await editor.sees(/Struct crate::Shelf/);
    assert.deepEqual(await editor.eval("[bufname(), line('.'), col('.')]"), ["src/lib.rs", 3, 4]);
    await editor.keys("9GA [`Self::fnid`] too");
    await editor.sees(/│ *Looks in a .*See .*Self::fnid.* too/);
    await until(async () => (await editor.lua(DIAGNOSTICS)).length > 0);
    assert.deepEqual(await editor.lua(DIAGNOSTICS), ["9 broken link: `Shelf` has no `fnid`; did you mean `find`?"]);
    await editor.keys("!");
    assert.deepEqual(await editor.eval("[mode(), bufname(), getline('.')[-5:]]"), ["i", "src/lib.rs", " too!"]);
    await editor.keys("<Esc>:RustDocs preview<CR>");
    await until(async () => (await editor.eval("winnr('$') . len(getbufinfo())")) === "11");
    assert.deepEqual(await editor.lua(DIAGNOSTICS), []);
    assert.deepEqual([await editor.messages(), await editor.eval("v:errmsg")], [[], ""]);
  });

  it("has links that can be followed, and comes back with the next move", async (t) => {
    const editor = await start(t);
    await editor.keys("3G:RustDocs preview<CR>");
    await editor.sees(/Struct crate::Shelf/);
    await editor.keys("<C-w>l/jars<CR><CR>");
    await editor.isAt(/struct\.Arc$/);
    await editor.keys("<C-w>hj");
    await editor.sees(/Struct crate::Shelf/);
    await editor.keys("<C-w>l/Self::find<CR><CR>");
    await editor.isAt(/lib\.rs$/, /fn find/);
  });

  it("opens a link from its comment", async (t) => {
    const editor = await start(t);
    await editor.keys("/jars<CR>:RustDocs cursor<CR>");
    await editor.isAt(/struct\.Arc$/);
    await editor.keys("<C-o>");
    await editor.isAt(/lib\.rs$/);
    await editor.keys("/Self::<CR>:RustDocs cursor<CR>");
    await editor.isAt(/lib\.rs$/, /fn find/);
  });

  it("inserts the shortest link that resolves", async (t) => {
    const editor = await start(t);
    let line = "    /// Looks in a [`HashMap`]. See";
    for (const [query, link] of [
      ["HashMap::insert", "[`HashMap::insert`]"],
      ["BTreeSet", "[`std::collections::BTreeSet`]"],
      ["Option::Some", "[`Some`]"],
      ["macro:vec", "[`vec`]"],
      ["str::trim", "[`str::trim`]"],
    ]) {
      await editor.keys(`9G$:RustDocs doc-link<CR>${query}<CR>`);
      await until(async () => (await editor.eval("getbufoneline('lib.rs', 9)")) !== line);
      line += link;
      assert.equal(await editor.eval("getbufoneline('lib.rs', 9)"), line);
    }
  });
});
