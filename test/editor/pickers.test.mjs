// One suite, run against every adapter and its real plugin.
import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../../scripts/dependencies.mjs";
import { Editor, NEOVIMS, NEWEST } from "../support/editor.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { DEBIAN_EXTRAS, pluginNamed, telescope } from "../support/plugins.mjs";
import { widgetProject } from "../support/project.mjs";

/** Each has a key of the user's own, `<C-l>`, for moving down. */
const ADAPTERS = [
  {
    picker: "builtin",
    nvim: NEOVIMS["0.10"],
    runtimepath: [],
    down: "<C-n>",
    skip: !NEOVIMS["0.10"] && "that Neovim cannot be had here",
  },
  { picker: "builtin", runtimepath: [], down: "<C-n>" },
  {
    picker: "telescope",
    ...telescope(),
    config: `require("telescope").setup({ defaults = { sorting_strategy = "ascending", layout_strategy = "vertical", layout_config = { preview_cutoff = 1 },
      file_ignore_patterns = { "." }, mappings = { i = { ["<C-l>"] = "move_selection_next", ["<Tab>"] = require("telescope.actions").toggle_selection + require("telescope.actions").move_selection_next } } } })`,
  },
  {
    picker: "snacks",
    ...pluginNamed("snacks.nvim"),
    config: `require("snacks").setup({ picker = { layout = "vertical", layouts = { vertical = { layout = { width = 0.9 } } }, win = { input = { keys = { ["<C-l>"] = { "list_down", mode = "i" } } } } } })`,
  },
  {
    picker: "fzf-lua",
    ...pluginNamed("fzf-lua"),
    config: `require("fzf-lua").setup({ winopts = { preview = { layout = "vertical" } }, keymap = { fzf = { ["ctrl-l"] = "down" } } })`,
  },
  {
    picker: "mini",
    ...pluginNamed("mini.nvim"),
    config: `require("mini.pick").setup({ mappings = { move_down = "<C-l>", scroll_right = "" } })`,
    mark: "<C-x><C-l>",
    preview: "<Tab>",
  },
];

for (const {
  picker,
  nvim = NEWEST,
  runtimepath,
  skip,
  config,
  down = "<C-l>",
  mark = "<Tab>",
  preview = "",
} of ADAPTERS) {
  describe(`the ${picker} picker${nvim === NEWEST ? "" : ", in the oldest Neovim"}`, () => {
    // Each on its own, since the tests of a skipped suite are not counted.
    const it = (name, run) => test(name, { skip }, run);

    async function start(t, { setup = {}, releases, cwd } = {}) {
      const standIn = await serve(t, releases);
      const env = warmEnv({
        ...standIn.env,
        PATH: [process.env.PATH, ...(DEBIAN_EXTRAS ? [join(DEBIAN_EXTRAS, "usr", "bin")] : [])].join(delimiter),
      });
      const size = picker === "builtin" ? [80, 24] : [120, 40];
      const editor = await Editor.start(t, nvim, {
        env,
        cwd,
        size,
        config,
        runtimepath: [ROOT, ...runtimepath],
        setup,
      });
      const narrow = async (text, expected) => {
        assert.match(await editor.eval("mode()"), picker === "mini" ? /^n$/ : /^[it]$/);
        await editor.type(text);
        await editor.sees(expected);
        // The last row may have been drawn for an earlier key.
        await sleep(350);
      };
      return { editor, standIn, narrow };
    }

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
      await editor.isAt(/widgets\/index$/, /^# Crate widgets/);
      await editor.command("RustDocs");
      await editor.sees(/mod +widgets::cycle/);
      await editor.keys("<C-b>");
      await editor.sees(/the standard library/);
      assert.deepEqual(await editor.messages(), []);
    });

    it("keeps the host's order, colours kinds, marks matches and previews", async (t) => {
      const { editor } = await start(t, { setup: { picker } });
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
      await editor.sees(/# Struct std::collections::BTreeMap[\s\S]*Since 1\.0\.0/);
    });

    it("previews from the index at once, and fetches nothing for rows that are scrolled past", async (t) => {
      const { editor, standIn, narrow } = await start(t, { setup: { picker } });
      await editor.command("RustDocs source widget-kit");
      await editor.sees(/mod +widgets::cycle/);
      standIn.intercept = ({ url }) => /(struct|trait|enum|fn)\./.test(url);
      await narrow("struct:", /struct +widgets::Holder +Holds/);
      await editor.keys(preview);
      await editor.sees(/pub struct Holder<T>/);
      standIn.take();
      await editor.keys(down.repeat(4));
      await editor.sees(/pub struct Widget/);
      await sleep(400);
      assert.deepEqual(standIn.take(), ["/widget-kit/1.2.0/widgets/struct.Widget.html"]);
    });

    it("opens in a split, a vertical split and a tab", async (t) => {
      const { editor } = await start(t, { setup: { picker } });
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

    it("sends the marked rows, or else all, to a quickfix list that opens at each member", async (t) => {
      const { editor } = await start(t, { setup: { picker } });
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
        await editor.isAt(/enum\.Option$/, /^### fn unwrap_or$/);
        await editor.command("cnext");
        await editor.isAt(/enum\.Option$/, /^### fn unwrap_or_\w+$/);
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
      await editor.sees(/widgets::Widget::attach {2}widget-kit 1\.0\.0/);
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

    if (picker === "telescope") {
      it("is :Telescope rust_docs", async (t) => {
        const { editor } = await start(t, { setup: { picker: "builtin" } });
        await editor.command("Telescope rust_docs source=std default_text=TcpListener theme=ivy");
        await editor.sees(/struct +std::net::TcpListener/);
        assert.equal(await editor.eval("&filetype"), "TelescopePrompt");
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
        assert.ok(!standIn.take().some((path) => path.includes("versions")));
      });
    }
  });
}
