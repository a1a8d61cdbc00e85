import assert from "node:assert/strict";
import { after, before, beforeEach, it } from "node:test";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";

const env = warmEnv();
const LISTED = "map(getbufinfo({'buflisted': 1}), 'fnamemodify(v:val.name, \":t\")')";

inEachNeovim("reading a page", (nvim) => {
  let editor;
  const holds = (expression, expected) =>
    editor.until(
      () => editor.eval(expression),
      (value) => JSON.stringify(value) === JSON.stringify(expected),
    );
  const resize = (width) => editor.nvim.request("nvim_ui_try_resize", [width, 24]);
  const open = (...args) => editor.open(...args);

  before(async () => {
    const cwd = scratch({ "main.rs": "use std::collections::{BTreeMap, VecDeque};\n\nfn main() {}\n" });
    editor = await Editor.start({ after() {} }, nvim, { env, cwd });
  });
  after(() => editor.kill());
  beforeEach(async () => {
    await editor.keys("<Esc>");
    await resize(80);
    await editor.lua(`
      require("rust-docs").setup({ picker = "builtin" })
      vim.cmd("silent! %bwipeout! | edit main.rs | clearjumps")
      vim.g.messages = {}`);
  });

  it("draws the member first, keeps it in place, and announces the page once it is whole", async () => {
    await editor.lua(`
      _G.drawn, _G.announced = {}, {}
      vim.o.scrolloff = 2
      vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace("test"), { on_end = function()
        if vim.fn.bufname():find("VecDeque$") then drawn[vim.fn.line("$")] = vim.fn.winline() end
      end })
      vim.api.nvim_create_autocmd("User", { pattern = "RustDocsPage", callback = function()
        table.insert(announced, vim.fn.line("$"))
      end })`);
    await open("VecDeque::pop_back", /VecDeque$/, /fn pop_back\(/);
    await editor.screen();
    const [rows, announced] = await editor.lua("vim.o.scrolloff = 0 return { vim.tbl_values(drawn), announced }");
    assert.deepEqual([rows, announced], [[1, 1], [await editor.eval("line('$')")]]);
  });

  it("folds to an overview and back, and starts with trait impls folded", async () => {
    await open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.sees(/^ std [\d.]+ › std::vec::Vec › pop *$/m);
    await editor.keys("go");
    await editor.sees(/▸ fn pop\(&mut self\) -> Option<T> {2}Removes the last.*\n *▸ fn pop_if\(/);
    await editor.keys("jgo");
    await editor.isAt(/Vec$/, /fn pop_if\(/);
    await holds("[foldclosed('.'), foldclosed(search('^## .impl.* Clone for Vec', 'n')) > 0]", [-1, 1]);
    await editor.keys("/fn clone_from(<CR>");
    await editor.sees(/› impl Clone › clone_from[\s\S]*fn clone_from\(/);
    await open("Vec::from_iter", /Vec$/, /fn from_iter/);
    assert.equal(await editor.eval("foldclosed('.')"), -1);
  });

  it("moves by member and by link, picks a member, and goes up to the module", async () => {
    await open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.keys("]]");
    await editor.isAt(/Vec$/, /fn pop_if\(/);
    await editor.keys("[[2]r[r<CR>");
    await editor.isAt(/enum\.Option$/);
    await editor.keys("g/");
    await editor.type("unwordef");
    await editor.sees(/fn unwrap_or_default/);
    await editor.keys("<CR>");
    await editor.isAt(/enum\.Option$/, /fn unwrap_or_default/);
    await editor.keys("gp");
    await editor.isAt(/std\/option\/mod\.option$/, /^- Option\b/);
  });

  it("opens the name under the cursor, in examples by their own imports", async () => {
    await open("std::fs::File::open", /File$/, /fn open/);
    await editor.find("f\\.\\zsread_to_end");
    await editor.keys("K");
    await editor.isAt(/trait\.Read$|struct\.File$/, /fn read_to_end/);
    await open("std::sync::mpsc::channel", /fn\.channel$/);
    await editor.find("^thread::\\zsspawn");
    await editor.keys("gd");
    await editor.isAt(/std\/thread\/fn\.spawn$/);
    await open("https://doc.rust-lang.org/book/ch08-03-hash-maps.html", /hash-maps$/);
    await editor.find("= \\zsHashMap::new");
    await editor.keys("K");
    await editor.isAt(/struct\.HashMap$/);
    await open("Vec::push", /Vec$/, /fn push\(/);
    await editor.find("^Appends an element to the \\zsback");
    await editor.keys("gd");
    await editor.says(/"back" is not the name of an item here/);
  });

  it("lists only the end of a trail of links, whichever way it is walked", async () => {
    await open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.keys("gd");
    await editor.isAt(/enum\.Option$/);
    await editor.keys("gp");
    await holds(LISTED, ["main.rs", "mod.option"]);
    await editor.keys("<C-o><C-o>");
    await holds(LISTED, ["main.rs", "struct.Vec"]);
  });

  it("returns to the reader's place in a page that was unloaded", async () => {
    await editor.command("edit rust-docs://Option::take");
    await editor.isAt(/take$/, /fn take\(/);
    await editor.keys("]]");
    await editor.isAt(/take$/, /fn take_if/);
    const page = await editor.eval("bufnr()");
    await editor.command(`edit main.rs | bunload ${page} | buffer ${page}`);
    await editor.isAt(/take$/, /fn take_if/);
    await editor.keys("]]");
    await editor.command("edit");
    await editor.isAt(/take$/, /fn replace/);
    await editor.command("edit main.rs | mksession! s.vim | %bwipeout | source s.vim");
    await editor.isAt(/main\.rs$/);
    await editor.command("buffer Option::take");
    await editor.isAt(/take$/, /fn replace/);
  });

  it("returns each window to its own place in a page that was filled again", async () => {
    await open("Rc::new", /Rc$/, /fn new\(/);
    const page = await editor.eval("bufnr()");
    await editor.keys(":vsplit<CR>]]");
    await editor.isAt(/Rc$/, /fn new_cyclic/);
    await editor.command(`edit main.rs | wincmd w | edit main.rs | bunload ${page} | buffer ${page}`);
    await editor.isAt(/Rc$/, /fn new\(/);
    await editor.command(`wincmd w | buffer ${page}`);
    await editor.isAt(/Rc$/, /fn new_cyclic/);
    const tick = await editor.eval("b:changedtick");
    await editor.keys(":edit main.rs | wincmd w<CR>R");
    await editor.until(() => editor.eval(`getbufvar(${page}, 'changedtick') > ${tick}`));
    await editor.command(`wincmd w | buffer ${page}`);
    await editor.isAt(/Rc$/, /fn new_cyclic/);
  });

  it("takes the keys that follow in a mapping or a macro, and typed ones that only move", async () => {
    await editor.keys(":RustDocs open Vec::pop<CR>]]");
    await editor.isAt(/Vec$/, /fn pop_if/);
    await editor.keys(":RustDocs open Option::take<CR>/fn zip<CR>");
    await editor.isAt(/Option$/, /fn zip/);
    await editor.command("nnoremap X <Cmd>RustDocs open Rc::new<CR>]]<Cmd>let g:at = getline('.')<CR>");
    await editor.keys("X");
    await editor.until(() => editor.eval("get(g:, 'at')"), /fn new_cyclic/);
    await editor.command('let @a = ":RustDocs open Vec::pop\\rgd\\e:let g:at = bufname()\\r"');
    await editor.keys("@a");
    await editor.until(() => editor.eval("g:at"), /enum\.Option$/);
    await editor.command('edit main.rs | let @a = ":RustDocs open Vec::psuh\\rdd"');
    await editor.keys("@a");
    await editor.says(/did you mean/);
    await editor.keys(":RustDocs open Rc<CR>qdd");
    await editor.isAt(/Rc$/);
    assert.equal(await editor.eval("getbufvar('main.rs', '&modified')"), 0);
  });

  it("is opened, or picked, from :normal and from a program that goes on", async () => {
    await editor.command('exe "normal fB\\<Plug>(RustDocsCursor)"');
    await editor.isAt(/BTreeMap$/);
    await editor.command('exe "normal :RustDocs search Rc\\r"');
    await editor.sees(/struct +std::rc::Rc /);
    await editor.keys("::new<CR>");
    await editor.isAt(/Rc$/, /fn new\(/);
    const names = await editor.lua(`
      require("rust-docs").open("Option")
      local before = vim.fn.expand("%:t")
      vim.api.nvim_feedkeys("", "x", false)
      vim.wait(30000, function() return vim.fn.expand("%:t") ~= before end)
      return { before, vim.fn.expand("%:t") }`);
    assert.deepEqual(names, ["struct.Rc", "enum.Option"]);
  });

  it("is searched for by words that only start like a subcommand", async () => {
    for (const words of ["remove duplicates from a vector", "source of an error", "build a string", "cancel a task"]) {
      await editor.command(`RustDocs ${words}`);
      await editor.sees(new RegExp(`> ${words}[\\s\\S]* std::`));
      await editor.keys("<Esc>");
      await editor.isAt(/main\.rs$/);
    }
    assert.deepEqual(await editor.messages(), []);
  });

  it("is whole and highlighted though an autocommand of the user's fails", async () => {
    for (const [event, query] of [
      ["FileType markdown", "BTreeSet::pop_last"],
      ["BufWinEnter rust-docs://*", "BTreeMap::pop_last"],
    ]) {
      await editor.command(`autocmd ${event} ++once lua error("not ours")`);
      await open(query, new RegExp(`${query.split("::")[0]}$`), /fn pop_last/);
      await editor.says(/an autocommand failed: .*not ours$/);
      await editor.sees(/› pop_last *\npub fn pop_last/);
    }
  });

  it("ends the Insert mode that it was asked for from", async () => {
    await editor.keys("fBi<Cmd>RustDocs cursor<CR>");
    await editor.isAt(/BTreeMap$/);
  });

  it("keeps the outline to the page that its window shows", async () => {
    await open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.keys("gO");
    await editor.sees(/│ {4}fn pop_if *$/m);
    const outline = await editor.eval("getline(1, '$')");
    assert.ok(
      outline.includes("Blanket Implementations") &&
        !outline.some((row) => /Examples$|fn fmt|Any for/.test(row.slice(4))),
    );
    await editor.keys("<C-w>pgd");
    await editor.sees(/^(?=[\s\S]*^Enum std::option::Option)[\s\S]*│Variants *\n.*│ {2}None/m);
    await editor.keys("q");
    await holds("[bufname(), winnr('$')]", ["main.rs", 1]);
  });

  it("yanks a member's example from its signature, and joins a use group", async () => {
    await open("HashMap::insert", /HashMap$/, /fn insert\(/);
    await editor.keys("gY");
    await editor.until(() => editor.eval('@"'), /map\.insert\(37, "a"\)/);
    await editor.keys("gu");
    await holds("getbufline('main.rs', 1, 2)", ["use std::collections::{BTreeMap, HashMap, VecDeque};", ""]);
  });

  it("gives a tag a match for each candidate, and says why one has none", async () => {
    await open("Option", /Option$/);
    const names = await editor.eval("map(taglist('Error'), 'v:val.name')");
    assert.ok(names.includes("std::io::Error") && names.includes("std::fmt::Error"), names.join());
    await editor.command("tag Error");
    await editor.sees(/std::io::Error[\s\S]*std::fmt::Error/);
    await editor.keys("fmt<CR>");
    await editor.isAt(/fmt\/struct\.Error$/);
    await editor.keys("<C-t>");
    await editor.isAt(/Option$/);
    await editor.command("silent! tag Vec::psuh");
    await editor.says(/did you mean .*Vec::push/);
  });

  it("wraps prose early in a wide window, and at the edge of a narrow one", async () => {
    const rows = async () => (await editor.screen()).split("\n").map((row) => row.trimEnd());
    await resize(200);
    await open("HashMap", /HashMap$/);
    await editor.sees(/^By default, HashMap uses .{40,64}\S *\n\S/m);
    assert.deepEqual(
      (await rows()).slice(1, -2).filter((row) => row.length > 88 && !/^pub struct|@$/.test(row)),
      [],
    );
    await resize(60);
    await editor.sees(/^By default, HashMap uses .* *\n\S+ \S+ \S+ \S+ \S+.*\n\S+ \S+ \S+ \S+ \S+/m);
    await open("std::collections", /collections$/);
    await editor.find("^- You want to collect items up");
    await editor.sees(/^• You want to collect items up.*\n {2}\S/m);
  });

  it("floats for a quick look, which follows links, closes, or becomes a split", async () => {
    await editor.lua("require('rust-docs').setup({ open_mode = 'float', winbar = false })");
    const state = "[winnr('$'), win_gettype(), maparg('<Esc>') != '', &winbar]";
    await open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.keys("gd");
    await editor.isAt(/enum\.Option$/);
    await holds(state, [2, "popup", 1, ""]);
    await editor.keys("<Esc>");
    await holds(`[winnr('$'), ${LISTED}]`, [1, ["main.rs"]]);
    await open("Vec::pop", /Vec$/, /fn pop\(/);
    await editor.keys("<C-s>");
    await holds(state, [2, "", 0, ""]);
    await editor.isAt(/Vec$/, /fn pop\(/);
    await editor.keys("q");
    await holds("[winnr('$'), bufname()]", [1, "main.rs"]);
    await open("Rc", /Rc$/);
    await editor.keys("gO");
    await holds("map(range(1, winnr('$')), 'win_gettype(v:val)')", ["", "", "loclist"]);
  });
});
