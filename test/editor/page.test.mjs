import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import { pathToFileURL } from "node:url";
import { isolatedEnv, scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { release, serve, warmEnv } from "../support/fixtures.mjs";

const env = warmEnv();
const WIDGET = "https://docs.rs/widget-kit/1.2.0/widgets/struct.Widget.html";

inEachNeovim("a page", (nvim) => {
  const start = (t, options = {}) => Editor.start(t, nvim, { env, ...options });
  let shared;
  /** One Neovim and host for the cases that need no config of their own, emptied for each. */
  async function reused() {
    shared ??= await Editor.start({ after() {} }, nvim, {
      env: warmEnv((await serve({ after: (stop) => stops.push(stop) })).env),
    });
    await shared.keys("<Esc>");
    await shared.lua(`vim.cmd("silent! %bwipeout! | clearjumps | nohlsearch") vim.g.messages = {}`);
    return shared;
  }
  const stops = [() => shared?.kill()];
  after(() => Promise.all(stops.map((stop) => stop())));

  it("is found from a cold start, followed and come back from", async (t) => {
    const editor = await start(t, {
      env: isolatedEnv(),
      setup: false,
      config: "require('rust-docs.config').options.picker = 'builtin'",
    });
    await editor.command("RustDocs source std");
    await editor.type("hashmap");
    await editor.sees(/indexing[\s\S]*struct {2}std::collections::HashMap/);
    await editor.type(" entry");
    await editor.sees(/indexing[\s\S]*> hashmap entry.*\n.*─┤\n. *method {2}std::collections::HashMap::entry/);
    await editor.keys("<CR>");
    await editor.isAt(/^rust-docs:\/\/std@.*\/struct\.HashMap$/, /pub fn entry\(/);
    for (const [follow, back] of [
      ["gd", "<C-o>"],
      ["<C-]>", "<C-t>"],
    ]) {
      await editor.keys(`0fE${follow}`);
      await editor.isAt(/hash_map\/enum\.Entry$/, /^# Enum/);
      await editor.keys(back);
      await editor.isAt(/struct\.HashMap$/, /pub fn entry\(/);
    }
    assert.deepEqual(await editor.messages(), []);
  });

  it("is listed, read-only, announced once and reused", async (t) => {
    const editor = await start(t, {
      config: "vim.g.filled = 0 vim.cmd('autocmd User RustDocsPage let g:filled += 1')",
    });
    await editor.open("Vec::push", /Vec$/, /fn push\(/);
    const buffer = await editor.eval("bufnr()");
    assert.deepEqual(await editor.eval("[&buflisted, &modifiable, &readonly, &modified, &filetype]"), [
      1,
      0,
      1,
      0,
      "markdown",
    ]);
    await editor.open("Option", /Option$/);
    await editor.open("std::vec::Vec::pop", /Vec$/, /fn pop\(/);
    assert.deepEqual(await editor.eval("[bufnr(), g:filled]"), [buffer, 2]);
  });

  it("survives :edit and a session, and opens by a typed name", async (t) => {
    const editor = await start(t);
    await editor.open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.command("edit");
    await editor.isAt(/Vec$/, /fn pop\(/);
    await editor.command("vsplit rust-docs://Option::take");
    await editor.isAt(/Option::take$/, /fn take\(/);
    await editor.command("mksession s.vim");
    await editor.until(() => editor.eval("filereadable('s.vim')"));
    const restored = await start(t, { cwd: editor.cwd });
    await restored.command("source s.vim");
    await restored.isAt(/Option::take$/, /fn take\(/);
    await restored.keys("<C-w>w");
    await restored.isAt(/Vec$/, /fn pop\(/);
    await restored.until(() => restored.eval("foldclosed(line('$')) > 0"));
    await restored.keys("0fOgd");
    await restored.isAt(/Option/, /^# Enum/);
  });

  it("moves by heading with a count, past `#` lines in code, and gives an outline", async () => {
    const editor = await reused();
    await editor.open(WIDGET);
    for (const [keys, line] of [
      ["]]", /^## Examples/],
      ["]]", /^# Fields/],
      ["2]]", /^# Implementations/],
      ["3[[", /^## Examples/],
    ]) {
      await editor.keys(keys);
      await editor.isAt(/Widget$/, line);
    }
    await editor.keys("gO");
    await editor.until(
      () => editor.eval("join(getline(2, 7), '|')"),
      /^ {2}Examples\|Fields\| {2}name\|Implementations\| {2}impl Widget\| {4}MOST_PARTS$/,
    );
    await editor.keys("/fn attach$<CR><CR>");
    await editor.isAt(/Widget$/, /^### `pub fn attach\(/);
  });

  it("has open folds but for trait impls, and highlighted Rust", async (t) => {
    const editor = await start(t, { config: "vim.o.foldlevelstart = 0" });
    await editor.open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.until(() => editor.eval("getline(1)"), /^# Struct/);
    assert.deepEqual(await editor.eval("[foldlevel('.'), foldclosed('.'), foldclosed(line('$')) > 0]"), [3, -1, 1]);
    assert.equal(await editor.eval("synIDattr(synID(line('.'), 6, 1), 'name')"), "rustKeyword");
    await editor.keys("zc");
    await editor.until(() => editor.eval("getline(foldclosed('.'))"), /^### `pub fn pop\(/);
  });

  it("conceals the marks of emphasis and of escapes, and nothing else", async () => {
    const editor = await reused();
    await editor.open("Option::unwrap", /Option$/, /fn unwrap\(/);
    await editor.keys("/example panics<CR>");
    await editor.sees(/^This example panics\. *$/m);
    await editor.open("https://docs.rs/hostile/0.1.0/hostile/index.html", /hostile/);
    await editor.sees(/^# not a heading *\n *\n```rust *$/m);
  });

  it("leaks no option, and gives the window back on q", async (t) => {
    const editor = await start(t, {
      cwd: scratch({ "a.txt": "a", "b.txt": "b" }),
      args: ["a.txt"],
      config: "vim.o.wrap = false",
    });
    const options =
      "[&wrap, &linebreak, &conceallevel, &concealcursor, &foldmethod, &foldlevel, &foldtext, &winbar, &winhighlight, &showbreak, &tagfunc, &eventignore, &modeline, &undolevels, maparg('q')]";
    const before = await editor.eval(options);
    await editor.command("vsplit");
    await editor.open("Vec");
    await editor.open("Option", /Option$/);
    await editor.keys("q");
    await editor.isAt(/^a\.txt$/);
    assert.deepEqual([await editor.eval(options), await editor.eval("winnr('$')")], [before, 2]);
    await editor.open("Vec");
    await editor.command("split b.txt");
    await editor.isAt(/^b\.txt$/);
    assert.deepEqual(await editor.eval(options), before);
  });

  it("honours modifiers and open_mode, and q closes what was opened for it", async (t) => {
    const editor = await start(t, { setup: { open_mode: "split" } });
    for (const [prefix, layout] of [
      ["", "col 1"],
      ["vertical ", "row 1"],
      ["tab ", "leaf 2"],
    ]) {
      await editor.command(`${prefix}RustDocs open Rc`);
      await editor.isAt(/Rc$/);
      assert.equal(await editor.eval("winlayout()[0] .. ' ' .. tabpagenr('$')"), layout);
      await editor.keys("q");
      await editor.until(
        () => editor.eval("winnr('$') + tabpagenr('$')"),
        (count) => count === 2,
      );
    }
  });

  it("lists its keys, opens the browser, and takes the user's keys", async (t) => {
    const editor = await start(t, { setup: { keymaps: { go_to_doc: "K", close: false } } });
    await editor.open("Vec::pop", /Vec$/, /fn pop\(/);
    assert.deepEqual(await editor.eval("[maparg('gd'), maparg('q'), maparg('K') != '']"), ["", "", 1]);
    assert.equal(await editor.eval("maparg('K', 'n', 0, 1).desc"), "Follow the link, or open the name");
    await editor.keys("gx");
    await editor.until(
      () => editor.eval("get(g:, 'browsed')"),
      /^https:\/\/doc\.rust-lang\.org\/.*struct\.Vec\.html#method\.pop$/,
    );
    await editor.keys("g?");
    await editor.sees(/K +Follow the link[\s\S]*gO +Outline/);
  });

  it("crosses crates at the linked version, opens std locally, and shows two versions side by side", async (t) => {
    const standIn = await serve(t);
    const editor = await start(t, { env: warmEnv(standIn.env) });
    await editor.open("https://docs.rs/widget-kit/1.2.0/widgets/tools/fn.tighten.html");
    await editor.open(`${WIDGET}#method.attach`, /Widget$/, /fn attach/);
    await editor.keys("0fOgd");
    await editor.isAt(/^rust-docs:\/\/std@.*\/std\/option\/enum\.Option$/);
    await editor.open(
      "https://docs.rs/widget-core/0.3.1/x86_64-unknown-linux-gnu/widget_core/part/struct.Part.html",
      /widget-core@0\.3\.1\/widget_core\/struct\.Part$/,
    );
    await editor.open(WIDGET, /1\.2\.0/);
    await editor.command("vertical RustDocs open widget-kit@1.0.0::Widget");
    await editor.isAt(/widget-kit@1\.0\.0\/widgets\/struct\.Widget$/);
    assert.deepEqual(
      await editor.eval('map([1, 2], \'match(getbufline(winbufnr(v:val), 1, "$"), "^### .pub fn spin") >= 0\')'),
      [0, 1],
    );
    assert.deepEqual(
      standIn.take().filter((path) => path.startsWith("/rust-lang")),
      [],
    );
  });

  it("reloads on R, and keeps the old text if that fails", async (t) => {
    const html = scratch();
    cpSync(release("widget-kit@1.2.0").html, html, { recursive: true });
    const standIn = await serve(t, [release("widget-kit@1.2.0", { html })]);
    const editor = await start(t, { env: warmEnv(standIn.env) });
    await editor.open(WIDGET);
    const file = join(html, "widgets", "struct.Widget.html");
    writeFileSync(file, readFileSync(file, "utf8").replaceAll("A thing with", "A rebuilt thing with"));
    await editor.keys("R");
    await editor.sees(/A rebuilt thing/);
    standIn.stop();
    await editor.keys("R");
    await editor.says(/could not get/);
    await editor.sees(/A rebuilt thing/);
  });

  it("goes to a member's source, and yanks its path and its whole example", async () => {
    const editor = await reused();
    await editor.open(WIDGET);
    await editor.find("let widget = Widget::new");
    await editor.keys('"agY');
    await editor.until(() => editor.eval("@a"), /use widgets::Widget;\n *let widget/);
    await editor.find("Adds a part");
    await editor.keys("gy");
    await editor.until(() => editor.eval('@"'), /^widgets::Widget::attach$/);
    await editor.keys("gs");
    await editor.isAt(/widgets\.rs$/, /pub fn attach\(/);
    assert.deepEqual(await editor.eval("[&modifiable, &filetype]"), [0, "rust"]);
    await editor.keys("q");
    await editor.isAt(/struct\.Widget$/, /^Adds a part/);
    assert.deepEqual(await editor.eval("map(getbufinfo({'buflisted': 1}), 'v:val.name =~ \"rs$\"')"), [0, 0]);
  });

  it("opens the books from std's links, and turns their chapters", async () => {
    const editor = await reused();
    await editor.open("std::match");
    await editor.find("the \\zsReference\\|\\zsReference");
    await editor.keys("gd");
    await editor.isAt(/\/reference\/.*match-expr$/);
    await editor.open("https://doc.rust-lang.org/book/ch04-01-what-is-ownership.html", /ch04-01/);
    await editor.keys("]c");
    await editor.isAt(/ch04-02/, /^# 4\.2\. References and Borrowing/);
    await editor.keys("[c");
    await editor.isAt(/ch04-01/);
  });

  it("of hostile docs sets no option and runs nothing, from a folder with odd characters in its name", async (t) => {
    const site = join(scratch(), `a${process.platform === "win32" ? "^" : "|"}b %c #d $HOME é`);
    cpSync(release("hostile@0.1.0").html, site, { recursive: true });
    const editor = await start(t, { config: "vim.o.modeline = true vim.o.modelines = 100" });
    await editor.lua("require('rust-docs').open(...)", `${pathToFileURL(site)}/hostile/index.html`);
    await editor.isAt(/hostile\/(index|mod\.hostile)$/);
    await editor.command("edit");
    await editor.find("odd");
    await editor.keys("gd");
    await editor.until(() => editor.eval("get(g:, 'browsed')"), /^file:[^| ]*\/hostile\/a%7Clet[^| ]*$/);
    await editor.find("^- \\zsTrap");
    await editor.keys("<C-w>]");
    await editor.isAt(/struct\.Trap$/, /^# Struct/);
    await editor.keys("gs");
    await editor.isAt(/hostile\.rs$/);
    assert.deepEqual(
      await editor.eval(
        "[get(g:, 'injected'), filter(map(getbufinfo(), 'getbufvar(v:val.bufnr, \"&shiftwidth\")'), 'v:val == 13')]",
      ),
      [0, []],
    );
  });
});
