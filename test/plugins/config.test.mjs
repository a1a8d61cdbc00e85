// Life in a user's config: beside completion plugins, and under lazy.nvim and LazyVim.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../../scripts/dependencies.mjs";
import { debianSet } from "../../scripts/tools.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim, NEWEST } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { allNeovims } from "../support/matrix.mjs";
import { pluginNamed } from "../support/plugins.mjs";

const quoted = (path) => JSON.stringify(path);

const COMPLETERS = {
  "nvim-cmp": `local cmp = require("cmp")
    cmp.setup({ enabled = true, mapping = cmp.mapping.preset.insert({ ["<CR>"] = cmp.mapping.confirm() }) })`,
  "blink.cmp": `require("blink.cmp").setup({ fuzzy = { implementation = "lua" }, keymap = { preset = "enter" } })`,
};

/** Several plugins as one. */
function pluginsNamed(...names) {
  const plugins = names.map(pluginNamed);
  return plugins.find(({ skip }) => skip) ?? { runtimepath: plugins.flatMap(({ runtimepath }) => runtimepath) };
}

function whyUnfit(folder) {
  const entry = join(folder, "lua/blink/cmp/init.lua");
  const needsLibrary = existsSync(entry) && readFileSync(entry, "utf8").includes("blink.lib");
  return needsLibrary && "this blink.cmp needs a second plugin; use a 1.x release";
}

for (const [name, setup] of Object.entries(COMPLETERS)) {
  const { runtimepath, skip = whyUnfit(runtimepath[0]) } = pluginNamed(name);
  it(`${name}, loaded on entering Insert mode, leaves the built-in picker its keys`, { skip }, async (t) => {
    const config = `vim.api.nvim_create_autocmd("InsertEnter", { once = true, callback = function() ${setup} end })`;
    const editor = await Editor.start(t, NEWEST, { env: warmEnv(), config, runtimepath: [ROOT, ...runtimepath] });
    for (const _ of ["as it loads", "once it is loaded"]) {
      await editor.command("RustDocs Option::unwrap_or");
      const [, second] = (await editor.sees(/Option::unwrap_or [\s\S]*unwrap_or_/)).match(/Option::(unwrap_or_\w+)/);
      await sleep(200);
      await editor.keys("<C-n><C-n><C-p><CR>");
      await editor.isAt(/enum\.Option$/, new RegExp(`fn ${second}\\b`));
    }
  });
}

const lazy = pluginNamed("lazy.nvim");

/** The manual's spec for loading on demand. */
const SPEC = `{
  dir = ${quoted(ROOT)},
  cmd = "RustDocs",
  event = "BufReadCmd rust-docs://*",
  keys = {
    { "<leader>rd", "<Cmd>RustDocs<CR>", desc = "Rust docs" },
    { "K", "<Cmd>RustDocs cursor<CR>", ft = "rust" },
  },
  opts = {},
}`;

/** The manual's addition for LazyVim, whose own K is mapped whenever a server attaches. */
const LAZYVIM_KEYS = `{ servers = { ["*"] = { keys = { { "K", function()
  if vim.bo.filetype == "rust" then
    require("rust-docs").cursor()
  else
    vim.lsp.buf.hover()
  end
end } } } } }`;

function startLazily(t, program, specs, options = {}) {
  const config = `vim.go.loadplugins = true require("lazy").setup({ ${specs} }, {
    install = { missing = false }, rocks = { enabled = false }, pkg = { enabled = false }, change_detection = { enabled = false } })`;
  return Editor.start(t, program, { env: warmEnv(), config, setup: false, runtimepath: lazy.runtimepath, ...options });
}

inEachNeovim(
  "lazy.nvim",
  (program) => {
    it("loads the plugin for a session's pages, and no sooner", { skip: lazy.skip }, async (t) => {
      const cwd = scratch();
      const first = await startLazily(t, program, SPEC, { cwd });
      assert.equal(await first.lua("return package.loaded['rust-docs'] == nil"), true);
      await first.open("std::rc::Rc", /struct\.Rc$/);
      await first.command("vertical RustDocs open std::cell::Cell");
      await first.isAt(/struct\.Cell$/);
      await first.lua("vim.cmd.mksession()");
      const second = await startLazily(t, program, SPEC, { cwd });
      await second.command("source Session.vim");
      await second.sees(/Struct std::cell::Cell.*Struct std::rc::Rc|Struct std::rc::Rc.*Struct std::cell::Cell/);
    });
  },
  allNeovims(),
);

const distribution = pluginsNamed("LazyVim", "snacks.nvim", "rustaceanvim", "lazy.nvim");
const ANALYZER = debianSet("rust-analyzer");
const lacking = distribution.skip || (!ANALYZER && "rust-analyzer cannot be had here");

it("K opens the docs in LazyVim, with rustaceanvim", { skip: lacking }, async (t) => {
  const [lazyVim, snacks, rustaceanvim] = distribution.runtimepath.map(quoted);
  const cwd = scratch({ "main.rs": "fn main() { let _ = Vec::<u8>::new(); }\n", "nvim-lspconfig/README": "" });
  // LazyVim maps its keys in its own config of nvim-lspconfig, which needs none of that plugin's files.
  const specs = `
    { "LazyVim/LazyVim", dir = ${lazyVim}, opts = { colorscheme = "habamax", news = { lazyvim = false } } },
    { import = "lazyvim.plugins" },
    { "folke/snacks.nvim", dir = ${snacks} },
    { "mrcjkb/rustaceanvim", dir = ${rustaceanvim}, lazy = false },
    { "mason-org/mason.nvim", enabled = false },
    { "mason-org/mason-lspconfig.nvim", enabled = false },
    { "neovim/nvim-lspconfig", dir = ${quoted(join(cwd, "nvim-lspconfig"))}, opts = ${LAZYVIM_KEYS} },
    ${SPEC}`;
  const env = warmEnv();
  env.PATH = [join(ANALYZER, "usr", "bin"), env.PATH].join(delimiter);
  const editor = await startLazily(t, NEWEST, specs, { cwd, env });
  await editor.command("edit main.rs");
  await editor.until(() => editor.lua("return vim.fn.maparg('gr', 'n', false, true).desc"), /References/);
  await editor.keys("fVK");
  await editor.isAt(/struct\.Vec$/);
});
