// Typing ahead, on a real terminal and against a slow server.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { ROOT } from "../../scripts/dependencies.mjs";
import { programNamed } from "../../scripts/tools.mjs";
import { scratch } from "../support/cli.mjs";
import { until } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { neovimsFor } from "../support/matrix.mjs";
import { PATH_WITH_FZF, pluginNamed, telescope } from "../support/plugins.mjs";

const LATENCY_MS = 300;
const KEY_INTERVAL_MS = 40;
const TMUX = process.platform !== "win32" && programNamed("tmux");

const PICKERS = {
  builtin: { runtimepath: [] },
  telescope: telescope(),
  snacks: pluginNamed("snacks.nvim"),
  "fzf-lua": pluginNamed("fzf-lua"),
  mini: pluginNamed("mini.nvim"),
};

/** The status line tells the mode, the buffer, and whether the user's file has been touched. */
function configOf(picker, runtimepath) {
  return `
    for _, folder in ipairs(vim.json.decode([=[${JSON.stringify([ROOT, ...runtimepath])}]=])) do vim.opt.runtimepath:prepend(folder) end
    if "${picker}" == "snacks" then require("snacks").setup({ picker = {} }) end
    require("rust-docs").setup({ picker = "${picker}", pinned_crates = { "widget-kit" } })
    vim.o.swapfile, vim.o.laststatus, vim.o.ttimeoutlen = false, 3, 0
    vim.o.statusline = "%{undotree(1).seq_last ? 'EDITED' : 'intact'} %{mode()} %{expand('%:t')} %{getline('.')[:30]}"`;
}

async function start(t, program, picker, runtimepath) {
  const standIn = await serve(t);
  standIn.intercept = (_, response, { status, headers, body }) =>
    setTimeout(() => response.writeHead(status, headers).end(body), LATENCY_MS);
  const home = scratch({ "init.lua": configOf(picker, runtimepath), "main.rs": "fn main() { make().unwrap(); }\n" });
  const folders = { XDG_STATE_HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  const env = { ...folders, ...warmEnv({ ...standIn.env, PATH: PATH_WITH_FZF }), LANG: "C.UTF-8" };
  async function tmux(...args) {
    const own = ["-u", "-S", join(home, "tmux"), "-f", "/dev/null"];
    return (await promisify(execFile)(TMUX, [...own, ...args], { env, cwd: home })).stdout;
  }
  await tmux("new-session", "-d", "-x", "80", "-y", "24", program, "--clean", "-u", "init.lua", "main.rs");
  t.after(() => tmux("kill-server"));
  const sees = (pattern) =>
    until(
      () => sleep(KEY_INTERVAL_MS).then(() => tmux("capture-pane", "-p")),
      (screen) => pattern.test(screen),
      (screen) => `${pattern}\n${screen}`,
    );
  const burst = (keys) => tmux("send-keys", "-l", keys);
  async function type(keys) {
    for (const key of keys) await Promise.all([burst(key), sleep(KEY_INTERVAL_MS)]);
  }
  await sees(/intact n main\.rs/);
  return { sees, burst, type };
}

describe("keys that are typed ahead never reach the user's file", { concurrency: 2 }, () => {
  for (const [picker, { runtimepath, skip }] of Object.entries(PICKERS)) {
    for (const { version, program, skip: noNeovim } of neovimsFor(picker)) {
      const reason = skip ?? noNeovim ?? (!TMUX && "it needs tmux, on Unix");
      it(`with the ${picker} picker, in Neovim ${version}`, { skip: reason }, async (t) => {
        const { sees, burst, type } = await start(t, program, picker, runtimepath);

        // Before the host has even started: a crate, its latest version, an item, and keys for the page to drop.
        await burst(":RustDocs\rwidget-kit\r\r");
        await type("widget attach\rqdd");
        await sees(/intact n struct\.Widget .*fn attach/);

        await burst(":buffer 1\r:RustDocs source hostile\rddx");
        await sees(/> ddx.*\n.*Esc cancels/);
        await burst("\x03");
        await sees(/^(?![\s\S]*ddx)[\s\S]*intact n main\.rs/);

        await burst(":RustDocs source no-such-crate\r");
        await type("deserializer_from_str");
        await sees(/Esc closes[\s\S]*intact n main\.rs/);
        await burst("\x1b");
        await sees(/^(?![\s\S]*Esc closes)[\s\S]*intact n main\.rs/);

        await burst(":RustDocs source no-such-crate\r\x1b[200~pasted\x1b[201~");
        await sees(/> pasted.*\n.*Esc closes[\s\S]*intact n main\.rs/);
        await burst("\x1b");
        await sees(/^(?![\s\S]*Esc closes)[\s\S]*intact n main\.rs/);

        // Lookups that end in a choice: by a mapping with the keys in its burst, and from a macro.
        await burst(":nmap K <Plug>(RustDocsCursor)\r0fuKresult\r");
        await sees(/intact n enum\.Result .*fn unwrap\(/);
        await burst(':buffer 1\r:call setreg("a", ":RustDocs open Error\\rfmt\\r", "c")\r@a');
        await sees(/intact n struct\.Error # Struct std::fmt/);
        await burst(":buffer 1\r");

        // Letters that name no version pass through the list of versions.
        await burst(":RustDocs source\r");
        await sees(/widget-kit +pinned/);
        await type("widget-k\rHolder\r");
        await sees(/struct +widgets::Holder/);
        await burst("\r");
        await sees(/intact n struct\.Holder/);
      });
    }
  }
});
