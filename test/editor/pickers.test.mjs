// One suite, run against every adapter and its real plugin.
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../../scripts/dependencies.mjs";
import { assertNone } from "../support/assertions.mjs";
import { Editor } from "../support/editor.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { MAIN_NEOVIM, neovimsFor } from "../support/matrix.mjs";
import { PATH_WITH_FZF, pluginNamed, telescope } from "../support/plugins.mjs";
import { widgetProject } from "../support/project.mjs";

/** Each has a key of the user's own, `<C-l>`, for moving down. `takesOurKey` maps `<C-b>` to do so too. */
const ADAPTERS = [
  {
    picker: "builtin",
    runtimepath: [],
    down: "<C-n>",
    takesOurKey: `vim.cmd("autocmd FileType rust-docs-prompt imap <buffer> <C-b> <C-n>")`,
  },
  {
    picker: "telescope",
    ...telescope(),
    resume: "Telescope resume",
    takesOurKey: `require("telescope").setup({ defaults = { sorting_strategy = "ascending", mappings = { i = { ["<c-b>"] = "move_selection_next" } } } })`,
    config: `require("telescope").setup({ defaults = { sorting_strategy = "ascending", layout_strategy = "vertical", layout_config = { preview_cutoff = 1 },
      file_ignore_patterns = { "." }, mappings = { i = { ["<C-l>"] = "move_selection_next", ["<Tab>"] = require("telescope.actions").toggle_selection + require("telescope.actions").move_selection_next } } } })`,
  },
  {
    picker: "snacks",
    ...pluginNamed("snacks.nvim"),
    resume: "lua Snacks.picker.resume()",
    takesOurKey: `require("snacks").setup({ picker = { win = { input = { keys = { ["<c-b>"] = { "list_down", mode = "i" } } } } } })`,
    scroll: "<C-f>",
    config: `require("snacks").setup({ picker = { layout = "vertical", layouts = { vertical = { layout = { width = 0.9 } } }, win = { input = { keys = { ["<C-l>"] = { "list_down", mode = "i" } } } } } })`,
  },
  {
    picker: "fzf-lua",
    ...pluginNamed("fzf-lua"),
    resume: "FzfLua resume",
    takesOurKey: `require("fzf-lua").setup({ keymap = { fzf = { ["ctrl-b"] = "down" } } })`,
    config: `require("fzf-lua").setup({ winopts = { preview = { layout = "vertical" } }, keymap = { fzf = { ["ctrl-l"] = "down" } } })`,
  },
  {
    picker: "mini",
    ...pluginNamed("mini.nvim"),
    resume: "Pick resume",
    takesOurKey: `require("mini.pick").setup({ mappings = { move_down = "<C-b>", scroll_up = "" } })`,
    scroll: "<C-f>",
    config: `require("mini.pick").setup({ mappings = { move_down = "<C-l>", scroll_right = "" } })`,
    mark: "<C-x><C-l>",
    preview: "<Tab>",
  },
];

/** Another plugin's picker is tested in the main Neovim alone. */
const PAIRS = ADAPTERS.flatMap((adapter) =>
  neovimsFor(adapter.picker)
    .filter((neovim) => adapter.picker === "builtin" || neovim === MAIN_NEOVIM)
    .map((neovim) => ({ ...adapter, ...neovim })),
);

for (const {
  picker,
  version,
  program: nvim,
  runtimepath,
  skip,
  config,
  resume,
  takesOurKey,
  scroll,
  down = "<C-l>",
  mark = "<Tab>",
  preview = "",
} of PAIRS) {
  describe(`the ${picker} picker, in Neovim ${version}`, () => {
    // Each on its own, since the tests of a skipped suite are not counted.
    const it = (name, run) => test(name, { skip }, run);

    async function start(t, { setup = {}, releases, cwd, ownConfig = config } = {}) {
      const standIn = await serve(t, releases);
      const env = warmEnv({
        ...standIn.env,
        PATH: PATH_WITH_FZF,
      });
      const size = picker === "builtin" ? [80, 24] : [120, 40];
      const editor = await Editor.start(t, nvim, {
        env,
        cwd,
        size,
        config: ownConfig,
        runtimepath: [ROOT, ...runtimepath],
        setup,
      });
      const narrow = async (text, expected) => {
        await editor.until(() => editor.eval("mode()"), picker === "mini" ? /^n$/ : /^[it]$/);
        await editor.type(text);
        await editor.sees(expected);
        // The last row may have been drawn for an earlier key.
        await sleep(350);
      };
      return { editor, standIn, narrow };
    }

    let shared;
    const stops = [];
    after(() => Promise.all(stops.map((stop) => stop())));
    /** One Neovim and host for the cases that search only std, emptied for each. */
    async function reused() {
      shared ??= await start({ after: (stop) => stops.push(stop) }, { setup: { picker } });
      await shared.editor.lua(`
        vim.cmd("cclose | silent! %bwipeout!")
        vim.fn.setqflist({}, "f")
        vim.g.messages = {}`);
      return shared;
    }

    it("offers plain words to crates.io in a last row", async (t) => {
      const { editor, standIn, narrow } = await start(t, { setup: { picker } });
      await editor.command("RustDocs source std");
      await editor.sees(/mod +std::/);
      await narrow("zzyzx qwfpg", /Search crates\.io… +for "zzyzx qwfpg"/);
      assert.deepEqual(standIn.take(), []);
      await editor.keys("<CR>");
      await editor.until(() => decodeURIComponent(standIn.take().join()), /q=zzyzx[ +]qwfpg/);
    });

    it("is chosen by auto, and leads from sources through crates.io and versions to a page", async (t) => {
      const { editor, standIn, narrow } = await start(t, { setup: { pinned_crates: ["hostile"] } });
      assert.equal(await editor.lua("return (require('rust-docs.pickers').resolve('auto'))"), picker);
      await editor.keys("\\rd");
      await editor.sees(/std +the standard library[\s\S]*hostile +pinned[\s\S]*Search crates\.io…/);
      await narrow("crates", /^(?![\s\S]*pinned)[\s\S]*Search crates\.io…/);
      await editor.keys("<CR>");
      await editor.sees(/widget-derive/);
      standIn.take();
      await narrow(
        "widget-kit",
        /^(?![\s\S]*widget-derive)[\s\S]*widget-kit +1\.2\.0 +↓1\.2M +Widgets for all[\s\S]*widget-core/,
      );
      assert.ok(standIn.take().length < 4);
      await editor.keys("<CR>");
      await editor.sees(
        /1\.2\.0 .* latest[\s\S]*2\.0\.0-beta\.1 .* pre-release[\s\S]*1\.10\.0 .* yanked[\s\S]*1\.0\.0/,
      );
      await editor.keys("<CR>");
      await editor.sees(/widget-kit 1\.2\.0[\s\S]*mod +widgets|mod +widgets[\s\S]*widget-kit 1\.2\.0/);
      await narrow("attach", /method +widgets::Widget::attach .*\n.*attach_old \[deprecated\]/);
      await editor.keys("<CR>");
      await editor.isAt(/widget-kit@1\.2\.0\/widgets\/struct\.Widget$/, /fn attach\(/);

      await editor.command("RustDocs");
      await editor.sees(/mod +widgets::cycle/);
      await editor.keys("<C-e>");
      await editor.isAt(/widgets\/mod\.widgets$/, /^# Crate widgets/);
      await editor.command("RustDocs");
      await editor.sees(/mod +widgets::cycle/);
      await editor.keys("<C-b>");
      await editor.sees(/the standard library/);
      assert.deepEqual(await editor.messages(), []);
    });

    it("keeps the host's order, colours kinds, marks matches and previews", async () => {
      const { editor } = await reused();
      await editor.command("RustDocs search btm");
      const screen = await editor.sees(/struct +std::collections::BTreeMap /);
      const rows = screen.split("\n");
      const row = rows.findIndex((text) => /struct +std::collections::BTreeMap /.test(text));
      assert.ok(!rows.slice(0, row).some((text) => /(struct|method|fn|mod) {2,}(std|core)::/.test(text)), screen);
      const attributes = (text) =>
        editor.eval(`screenattr(${row + 1}, ${[...rows[row].slice(0, rows[row].indexOf(text))].length + 1})`);
      const [kind, plain, matched] = [
        await attributes("struct"),
        await attributes("collections"),
        await attributes("Map"),
      ];
      assert.ok(kind !== plain && matched !== plain);
      await editor.keys(preview);
      await editor.sees(/Struct std::collections::BTreeMap[\s\S]*Since 1\.0\.0/);
      await editor.keys("<C-c>");
      await editor.until(() => editor.eval("winnr('$') == 1 && mode() == 'n'"));
    });

    it("previews from the index at once, and fetches nothing for rows that are scrolled past", async (t) => {
      const { editor, standIn, narrow } = await start(t, { setup: { picker } });
      await editor.command("RustDocs source widget-kit");
      await editor.sees(/mod +widgets::cycle/);
      standIn.intercept = ({ url }) => /(struct|trait|enum|fn)\./.test(url);
      await narrow("struct:", /struct +widgets::Holder +Holds/);
      await editor.keys(preview);
      await editor.sees(/pub struct Holder<T>/);
      await editor.until(() => standIn.take(), /struct\.Holder\.html/);
      await editor.keys(down.repeat(4));
      await editor.sees(/pub struct Widget/);
      const fetched = [];
      await editor.until(() => fetched.push(...standIn.take()) && fetched, /struct\.Widget\.html/);
      assert.deepEqual(fetched, ["/widget-kit/1.2.0/widgets/struct.Widget.html"]);
    });

    it("opens in a split, a vertical split and a tab", async () => {
      const { editor } = await reused();
      for (const [keys, layout] of [
        ["<C-s>", "col 1"],
        ["<C-v>", "row 1"],
        ["<C-t>", "leaf 2"],
      ]) {
        await editor.command("RustDocs search Rc::new");
        await editor.sees(/method +std::rc::Rc::new /);
        await editor.keys(keys);
        await editor.isAt(/struct\.Rc$/, /pub fn new\(/);
        assert.equal(await editor.eval("winlayout()[0] .. ' ' .. tabpagenr('$')"), layout);
        await editor.keys("q");
        await editor.isAt(/^$/);
      }
    });

    it("sends the marked rows, or else all, to a quickfix list that opens at each member", async () => {
      const { editor } = await reused();
      for (const [keys, count] of [
        [mark + mark, (length) => length === 2],
        ["", (length) => length > 2],
      ]) {
        await editor.lua("vim.fn.setqflist({}, 'f') vim.cmd.cclose()");
        await editor.command("RustDocs search Option::unwrap_or");
        await editor.sees(/Option::unwrap_or [\s\S]*Option::unwrap_or_/);
        await editor.keys(keys);
        await sleep(200);
        await editor.keys("<C-q>");
        await editor.until(() => editor.eval("&buftype == 'quickfix' ? len(getqflist()) : 0"), count);
        await editor.command("cfirst");
        await editor.isAt(/enum\.Option$/, /^### `pub (const )?fn unwrap_or\(/);
        await editor.command("cnext");
        await editor.isAt(/enum\.Option$/, /^### `pub (const )?fn unwrap_or_\w+/);
      }
    });

    it("shows a project's rows as each index arrives, and acts on a row", async (t) => {
      const cwd = widgetProject();
      const { editor, standIn } = await start(t, { setup: { picker }, cwd });
      const held = [];
      standIn.intercept = (_, response, { status, headers, body }) =>
        held.push(() => response.writeHead(status, headers).end(body));
      await editor.command("edit src/main.rs");
      await editor.command("RustDocs search attach");
      await editor.sees(/(method|fn) +(std|core)::/);
      standIn.intercept = undefined;
      for (const answer of held) answer();
      await editor.sees(/widgets::Widget::attach {2}Adds a part\./);
      await sleep(200);
      await editor.keys("<M-u>");
      await editor.until(() => editor.eval("getline(1)"), /^use widgets::Widget;$/);
      await editor.command("RustDocs methods Vec<u8>");
      await editor.sees(/fn append\(/);
      await editor.type("trunc");
      await editor.sees(/^(?![\s\S]*fn append)[\s\S]*fn truncate\(&mut self, len: usize\) +std::vec::Vec/);
      await editor.keys("<C-y>");
      await editor.until(() => editor.eval('@"'), /^std::vec::Vec::truncate$/);
    });

    it("keeps the query when the source is changed", async (t) => {
      const { editor, narrow } = await start(t, {
        setup: { picker, prompt_version: false, pinned_crates: ["widget-kit"] },
      });
      await editor.command("RustDocs source std");
      await narrow("attach", /attach[\s\S]*std::/);
      await editor.keys("<C-b>");
      await editor.sees(/the standard library/);
      await narrow("widget-k", /widget-kit +pinned/);
      await editor.keys("<CR>");
      await editor.sees(/method +widgets::Widget::attach .*\n.*attach_old/);
    });

    it("leaves a key to the user's own mapping, unless setup() names that key", async (t) => {
      const { editor } = await start(t, { setup: { picker }, ownConfig: takesOurKey });
      const press = async () => {
        await editor.command("RustDocs search Option::unwrap_or");
        await editor.sees(/Option::unwrap_or [\s\S]*Option::unwrap_or_/);
        await editor.keys("<C-b>");
      };
      await press();
      await editor.keys("<CR>");
      await editor.isAt(/enum\.Option$/, /fn unwrap_or_\w+/);
      // The built-in picker has no config but ours, and its FileType autocommands come last.
      if (picker === "builtin") return;
      await editor.lua("require('rust-docs').setup(...)", {
        picker,
        keymaps: { clear_source: false, picker_yank: "<C-b>" },
      });
      await press();
      await editor.until(() => editor.eval('@"'), /Option::unwrap_or$/);
    });

    if (scroll) {
      it("scrolls the preview up with <C-b> while it can, and only then changes the source", async (t) => {
        const { editor } = await start(t, { setup: { picker } });
        const title = /Struct std::collections::HashMap/;
        await editor.command("RustDocs search HashMap");
        await editor.sees(/struct +std::collections::HashMap /);
        await editor.keys(preview);
        await editor.sees(/Struct std::collections::HashMap[\s\S]*Since 1\.0\.0/);
        await editor.keys(scroll);
        await editor.sees((screen) => !title.test(screen));
        await editor.keys("<C-b>");
        await editor.sees(title);
        await editor.keys("<C-b>");
        await editor.sees(/the standard library/);
      });
    }

    it("offers the last version that built", async (t) => {
      const releases = [...usualReleases(), release("widget-kit@1.2.0", { version: "3.0.0", state: "failed" })];
      const { editor } = await start(t, {
        setup: { picker },
        releases: releases.filter(({ version }) => !/^(2|1\.10)/.test(version)),
      });
      await editor.command("RustDocs source widget-kit");
      await editor.sees(/Read widget-kit@1\.2\.0 instead/);
      await editor.says(/failed to build widget-kit 3\.0\.0/);
      await editor.keys("<CR>");
      await editor.sees(/mod +widgets::cycle/);
    });

    it("brings more rows as it is scrolled, and keeps the user's place and marks", async () => {
      const { editor } = await reused();
      const paths = await editor.lua(`
        local _, answer = require("rust-docs.host").wait("items", { source = "std", query = "struct:", limit = 400 }, 30000)
        return vim.tbl_map(function(row) return row.path end, answer.rows)`);
      await editor.command("RustDocs struct:");
      await editor.sees(new RegExp(`${paths[0]} `));
      await editor.keys(mark + mark);
      const isFarDown = (screen) => paths.slice(300).some((path) => screen.includes(`  ${path} `));
      // Starting over at the top as rows arrive would take twice as many keys.
      for (let pressed = 0; !isFarDown(await editor.screen()); pressed += 20) {
        assert.ok(pressed < 500, await editor.screen());
        await editor.keys(down.repeat(20));
        await sleep(150);
      }
      await editor.keys("<C-q>");
      const listed = await editor.until(
        () => editor.eval("map(getqflist(), 'v:val.text')"),
        (rows) => rows.length > 0,
      );
      assert.deepEqual(
        listed.map((text) => text.split(/ +/)[1]),
        paths.slice(0, 2),
      );
    });

    it("shortens a path and never a name, and filters a fixed list", async () => {
      const { editor, narrow } = await reused();
      await editor.lua(
        `local _, answer = require("rust-docs.host").wait("items", { source = "std", query = '"first"' }, 30000)
        local padding = ...
        for _, row in ipairs(answer.rows) do
          row.text = row.text:sub(1, row.pathStart) .. padding .. row.text:sub(row.pathStart + 1)
          row.name, row.marks = { row.name[1] + #padding, row.name[2] + #padding }, {}
        end
        vim.schedule(function()
          require("rust-docs.flows.navigate").choose({ title = "first", rows = answer.rows }, { origin = { folder = "." } })
        end)`,
        "far_away::".repeat(15),
      );
      await editor.sees(/method +…(::\w+)*::slice::first/);
      await narrow("btreeset", /^(?![\s\S]*…\S*::slice::first)[\s\S]*method +…(::\w+)*::BTreeSet::first/);
      await editor.keys(preview);
      await editor.sees(/fn first\(&self\)/);
      await editor.keys("<C-q>");
      await editor.until(() => editor.eval("&buftype == 'quickfix' && len(getqflist()) == 1"));
      await editor.command("cfirst");
      await editor.isAt(/struct\.BTreeSet$/, /fn first/);
    });

    if (picker === "telescope" || picker === "snacks") {
      it("is cancelled by an <Esc> that was typed ahead, and keeps its Normal mode for a later one", async (t) => {
        const { editor } = await start(t, { setup: { picker } });
        const state = () => editor.eval("[winnr('$') > 1, mode()]");
        // The key comes while the picker is being made, after the waiting ones were read.
        await editor.lua(`vim.api.nvim_create_autocmd("FileType", {
          pattern = { "TelescopePrompt", "snacks_picker_input" },
          once = true,
          callback = function() vim.g.was_made = vim.api.nvim_input("<Esc>") end,
        })`);
        await editor.keys("isome text<Esc>0fx:RustDocs search Rc::new<CR>");
        await editor.until(() => editor.eval("exists('g:was_made')"));
        await editor.until(state, /^0,n$/);
        assert.deepEqual([await editor.eval("col('.')"), await editor.eval("v:errmsg")], [8, ""]);

        await editor.keys(`:call setreg("a", ":RustDocs source widget-kit\\rab\\e", "c")<CR>@a`);
        await editor.until(() => editor.lua("return require('rust-docs.flows.navigate').remembered"));
        await editor.until(state, /^0,n$/);

        await editor.command("RustDocs search attach");
        await editor.sees(/Widget::attach /);
        await editor.until(() => editor.eval("maparg('<Esc>', 'i') == ''"));
        await editor.keys("<Esc>");
        await editor.until(state, /^1,n$/);
      });
    }

    if (resume) {
      it("is resumed by its plugin, to choose or to search on", async (t) => {
        const { editor, narrow } = await start(t, { setup: { picker } });
        await editor.command("RustDocs Rc::new");
        await editor.sees(/method +std::rc::Rc::new /);
        await editor.keys("<CR>");
        await editor.isAt(/struct\.Rc$/, /pub fn new\(/);
        await editor.command("enew");
        await editor.command(resume);
        await editor.sees(/method +std::rc::Rc::new /);
        await editor.keys("<CR>");
        await editor.isAt(/struct\.Rc$/, /pub fn new\(/);
        await editor.command(resume);
        await editor.sees(/method +std::rc::Rc::new /);
        await narrow("_cyclic", /^(?![\s\S]*method +std::rc::Rc::new )[\s\S]*method +std::rc::Rc::new_cyclic /);
        await editor.keys("<CR>");
        await editor.isAt(/struct\.Rc$/, /pub fn new_cyclic/);
        assert.deepEqual(await editor.messages(), []);
      });
    }

    if (picker === "telescope") {
      it("fills the quickfix list by the user's own key for that", async (t) => {
        const ownConfig = `local actions = require("telescope.actions")
          require("telescope").setup({ defaults = { mappings = { i = { ["<C-q>"] = actions.smart_send_to_qflist + actions.open_qflist } } } })`;
        const { editor } = await start(t, { setup: { picker }, ownConfig });
        await editor.command("RustDocs search Rc::new");
        await editor.sees(/method +std::rc::Rc::new /);
        await editor.keys("<C-q>");
        await editor.sees(/^method +std::rc::Rc::new [\s\S]*Quickfix/m);
        await editor.keys("<CR>");
        await editor.isAt(/struct\.Rc$/, /pub fn new\(/);
      });

      it("is :Telescope rust_docs", async (t) => {
        const { editor } = await start(t, { setup: { picker: "builtin" } });
        await editor.command("Telescope rust_docs source=std default_text=TcpListener theme=ivy");
        await editor.sees(/struct +std::net::TcpListener/);
        assert.equal(await editor.eval("&filetype"), "TelescopePrompt");
      });

      it("takes the options of Telescope's extensions.rust_docs, with no load_extension()", async (t) => {
        const ownConfig = `require("telescope").setup({ extensions = { rust_docs = { prompt_prefix = "🦀 docs: " } } })`;
        const { editor } = await start(t, { setup: { picker }, ownConfig });
        await editor.command("RustDocs source std");
        await editor.sees(/docs: /);
        await editor.keys("TcpListener<CR>");
        await editor.isAt(/struct\.TcpListener$/);
      });
    }

    if (picker === "builtin") {
      it("takes keys typed ahead of the host, and leaves the cursor alone when it is closed", async (t) => {
        const { editor, standIn } = await start(t, {
          setup: { picker, prompt_version: false, pinned_crates: ["widget-kit"] },
        });
        await editor.keys("isome text<Esc>0fx:RustDocs source std<CR>vec<Esc>");
        await editor.until(() => editor.eval("[col('.'), mode(), winnr('$')]"), /^8,n,1$/);
        await editor.keys(":RustDocs<CR>vec pop<CR>");
        await editor.isAt(/Vec$/, /fn pop\(/);
        await editor.keys(":RustDocs source<CR>widget-kit<CR>");
        await editor.sees(/widget-kit 1\.2\.0/);
        assertNone(standIn.take(), (path) => path.includes("versions"));
      });
    }
  });
}
