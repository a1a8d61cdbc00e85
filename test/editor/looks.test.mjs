// How pages and rows are drawn, judged by the cells of a real screen.
import assert from "node:assert/strict";
import { it } from "node:test";
import { assertAll } from "../support/assertions.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";

function contrast({ foreground, background }) {
  const [lighter, darker] = [foreground, background]
    .map((colour) =>
      [16, 8, 0]
        .map((shift) => ((colour >> shift) & 255) / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)),
    )
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    .sort((a, b) => b - a);
  return lighter / darker;
}

/** The first cell of some words, once they are on the screen. With `row`, in the row that matches it. */
async function cellOf(editor, words, row = /^/) {
  await editor.screen();
  const rows = await editor.until(
    () => editor.grid.text.split("\n"),
    (all) => all.slice(1).some((text) => text.includes(words) && row.test(text)),
  );
  const at = rows.findIndex((text, number) => number > 0 && text.includes(words) && row.test(text));
  return editor.grid.cellAt(at, [...rows[at].slice(0, rows[at].indexOf(words))].length);
}

const WIDGET = "https://docs.rs/widget-kit/1.2.0/widgets/struct.Widget.html";

inEachNeovim("the look of a page", (nvim) => {
  const start = async (t, { config = "", ...options } = {}) =>
    Editor.start(t, nvim, {
      env: warmEnv((await serve(t)).env),
      size: [80, 50],
      isWatched: true,
      config: `vim.o.termguicolors = true ${config}`,
      ...options,
    });

  it("hides the marks, and sets examples, signatures, links and notices apart", async (t) => {
    const editor = await start(t);
    await editor.open(WIDGET);
    const [prose, example, panics, fails] = await Promise.all(
      ["A thing with", "let widget =", 'panic!("boom")', "let widget: u8"].map((words) => cellOf(editor, words)),
    );
    assert.equal(new Set([prose, example, panics, fails].map(({ background }) => background)).size, 4);
    assert.doesNotMatch(await editor.screen(), /```|^#+ (Struct|Examples)/m);
    assert.match(await editor.screen(), /^# a comment, not a heading/m);

    await editor.open(`${WIDGET}#method.new`);
    const [keyword, name, type] = await Promise.all(
      ["pub fn", "attach(", "Option"].map((words) => cellOf(editor, words, /fn attach\(/)),
    );
    assert.ok(name.bold && keyword.background !== prose.background);
    assert.equal(new Set([keyword, name, type].map(({ foreground }) => foreground)).size, 3);
    for (const badge of ["Deprecated", "crate feature"])
      assert.notEqual((await cellOf(editor, badge)).background, prose.background);
    assert.deepEqual((await editor.screen()).match(/fn \w+(?=.*Source)/g), ["fn new"]);
    await editor.keys("]]");
    await editor.until(() => editor.grid.text.match(/fn \w+(?=.*Source)/g)?.join(), /^fn attach$/);
  });

  it("is bare Markdown with decorate = false", async (t) => {
    const editor = await start(t, { setup: { decorate: false } });
    await editor.open(WIDGET);
    await editor.sees(/^## Examples *\n```rust/m);
    assert.equal((await cellOf(editor, "let widget =")).background, (await cellOf(editor, "A thing with")).background);
  });

  it("is readable on a light scheme, also after a change to it, and yields to the user's groups", async (t) => {
    const editor = await start(t);
    await editor.open("Vec::try_with_capacity");
    for (const change of ["set background=light", "colorscheme morning", "colorscheme habamax"]) {
      await editor.lua("vim.cmd(...)", change);
      const cells = await Promise.all(
        ["nightly-only", "Errors", "usize", "try_with_capacity("].map((words) => cellOf(editor, words)),
      );
      await editor.command("RustDocs search btreemap");
      await editor.sees(/struct +std::collections::BTreeMap/);
      cells.push(
        await cellOf(editor, "BTreeMap", /struct +std::coll/),
        await cellOf(editor, "An ordered map", /struct +std::coll/),
      );
      assertAll(
        cells.map((cell) => ({ ...cell, change })),
        (cell) => contrast(cell) >= 4.5,
      );
      await editor.keys("<Esc>");
      await editor.isAt(/Vec$/);
    }
    await editor.command("highlight link RustDocsSubheading ErrorMsg");
    assert.equal(await editor.eval("synIDattr(synIDtrans(hlID('RustDocsSubheading')), 'name')"), "ErrorMsg");
  });

  it("spends a row's width on what was asked", async (t) => {
    const editor = await start(t, { size: [60, 24] });
    await editor.command("RustDocs search hashmap, K -> entry");
    await editor.sees(/…::HashMap::entry\(&mut self, key: K\) -> Entry/);
    await editor.keys("<Esc>");
    await editor.command("RustDocs source books");
    await editor.sees(/book::1\. Getting Started.*\n.*book::1\.1\. Installation/);
    await editor.type("Bringing Paths into Scope with the use Keyword");
    await editor.sees(/chapter \S*(7\.4\. )?Bringing Paths into/);
  });
});
