// Finding one's place: within a page, within a book, and among the pages that were read.
import assert from "node:assert/strict";
import { it } from "node:test";
import { History } from "../../src/io/store/history.ts";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";

inEachNeovim("finding one's place", (nvim) => {
  it("has an outline beside the page that follows the cursor, and an overview with marks", async (t) => {
    const editor = await Editor.start(t, nvim, { env: warmEnv(), size: [120, 30] });
    await editor.open("Vec::new");
    await editor.keys("go");
    await editor.sees(/fn new\(\) -> Vec<T> {2}Constructs[\s\S]*fn try_with_capacity.* unstable /);
    await editor.keys("gogO");
    await editor.until(
      () => editor.eval("[win_gettype(), winwidth(0), winheight(0) > 20]").then(String),
      /^loclist,32,1$/,
    );
    await editor.keys("<C-w>p/fn dedup(<CR>");
    await editor.until(
      () =>
        editor.lua(
          "local list = vim.fn.getloclist(0, { winid = 0 }).winid return vim.fn.getbufoneline(vim.fn.winbufnr(list), vim.fn.line('.', list))",
        ),
      /fn dedup$/,
    );
  });

  it("opens an implementor's type, from the page and from g/", async (t) => {
    const editor = await Editor.start(t, nvim, { env: warmEnv() });
    await editor.open("std::io::Seek");
    await editor.find("^## .impl Seek for Empty");
    await editor.keys("<CR>");
    await editor.isAt(/io\/struct\.Empty$/);
    await editor.keys("<C-o>");
    await editor.isAt(/Seek$/);
    await editor.keys("g/cursor");
    await editor.sees(/impl for Cursor<T>/);
    await editor.keys("<CR>");
    await editor.isAt(/io\/struct\.Cursor$/);
  });

  it("finds a phrase as it is shown", async (t) => {
    const editor = await Editor.start(t, nvim, { env: warmEnv() });
    await editor.open("Vec");
    await editor.keys("/returns it, or None if<CR>");
    await editor.isAt(/Vec$/, /returns it, or `None` if/);
    await editor.keys("/fn pop_if<CR>");
    await editor.isAt(/Vec$/, /fn pop_if/);
    assert.equal(await editor.eval("@/"), "fn pop_if");
  });

  it("opens a member at the top whatever 'scrolloff' is, which then comes back", async (t) => {
    const editor = await Editor.start(t, nvim, {
      env: warmEnv(),
      config: "vim.o.scrolloff = 5",
      setup: { open_mode: "float" },
    });
    await editor.open("Option::take");
    await editor.screen();
    assert.equal(await editor.eval("winline()"), 1);
    await editor.keys("j");
    await editor.until(() => editor.eval("line('.') - line('w0')"), /^1$/);
    await editor.keys("jjjjjjjj");
    await editor.until(() => editor.eval("&scrolloff"), /^5$/);
  });

  it("goes from a chapter to its book's contents, and lists only the keys that apply", async (t) => {
    const editor = await Editor.start(t, nvim, { env: warmEnv(), size: [100, 40] });
    await editor.open("https://doc.rust-lang.org/book/ch04-01-what-is-ownership.html");
    assert.match(await editor.eval("getline('$')"), /Next: 4\.2\. References and Borrowing →$/);
    await editor.keys("g?");
    assert.doesNotMatch(await editor.sees(/\]c +Next chapter/), /use line|Go to the source|crate's overview/);
    await editor.keys("qgp");
    await editor.isAt(/book\/toc$/, /^ {2}- 4\.1\. What is Ownership/i);
    await editor.keys("j<CR>");
    await editor.isAt(/ch04-02/);
    await editor.open("Vec");
    await editor.keys("g?");
    assert.doesNotMatch(await editor.sees(/gu +Add its use line/), /chapter of a book/);
  });

  it("lists what was read across restarts, and puts it first among equal matches", async (t) => {
    const env = warmEnv();
    const first = await Editor.start(t, nvim, { env });
    for (const query of ["std::collections::LinkedList::len", "std::fs::File"]) await first.open(query);
    await first.find("fn sync_all(");
    await first.command("enew");
    await first.until(() => new History(env.RUST_DOCS_CACHE_DIR).visits().length === 3);

    const editor = await Editor.start(t, nvim, { env });
    await editor.command("RustDocs");
    await editor.type("history");
    await editor.keys("<CR>");
    await editor.sees(/File::sync_all.*\n.*std::fs::File .*\n.*LinkedList::len/);
    await editor.keys("<CR>");
    await editor.isAt(/File$/, /fn sync_all/);
    await editor.command("RustDocs search len");
    await editor.sees(/─┤\n│ +method +std::collections::LinkedList::len/);

    const forgetful = await Editor.start(t, nvim, { env, setup: { picker: "builtin", history: false } });
    await forgetful.open("Rc");
    await forgetful.command("RustDocs search len");
    await forgetful.sees(/─┤\n│ +method +(?!.*LinkedList)std/);
    assert.equal(new History(env.RUST_DOCS_CACHE_DIR).visits().length, 3);
  });
});
