import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../scripts/dependencies.mjs";
import { isolatedEnv, scratch } from "../test/support/cli.mjs";
import { Editor } from "../test/support/editor.mjs";
import { HostClient } from "./host-client.mjs";
import { median, medians, report, timed } from "./measure.mjs";
import { cheerioAndTurndownMs, PAGES } from "./pages.mjs";
import { engineProcessMs } from "./searching.mjs";

const NO_TEST = { after() {} };

/** Presses keys, and gives the time until the first redraw after which `condition` holds. */
async function msUntilDrawn(editor, keys, condition) {
  await editor.lua(
    `local keys = ...
    local namespace, start = vim.api.nvim_create_namespace("bench"), vim.uv.hrtime()
    vim.g.drawn_ms = nil
    vim.api.nvim_set_decoration_provider(namespace, { on_end = function()
      if not vim.g.drawn_ms and (${condition}) then vim.g.drawn_ms = (vim.uv.hrtime() - start) / 1e6 end
    end })
    vim.api.nvim_input(keys)`,
    keys,
  );
  for (;;) {
    await sleep(100);
    const ms = await editor.lua("return vim.g.drawn_ms");
    if (ms) return ms;
  }
}

const HAS_ROWS = `vim.iter(vim.api.nvim_list_wins()):any(function(window)
  return vim.api.nvim_buf_line_count(vim.api.nvim_win_get_buf(window)) >= 100 end)`;
const HAS_RELATED = `vim.iter(vim.api.nvim_list_wins()):any(function(window)
  local first = vim.fn.getbufoneline(vim.api.nvim_win_get_buf(window), 1)
  return first:find("^makes") or first:find("^implements") end)`;
const SHOWS_VEC = `vim.fn.bufname():find("struct.Vec$") and vim.b.current_syntax and vim.fn.foldlevel(vim.fn.line("$")) > 0`;
const SHOWS_DEDUP = `vim.fn.getline("."):find("fn dedup%(") and vim.b.current_syntax`;

export async function firstRows(program, env) {
  const ours = async () => {
    const editor = await Editor.start(NO_TEST, program, { env });
    const ms = await msUntilDrawn(editor, ":RustDocs source std<CR>", HAS_ROWS);
    await editor.kill();
    return ms;
  };
  report("`:RustDocs` to the first rows, host not yet started", ...(await medians(9, ours, engineProcessMs)), 0.4);
}

export async function enterToPage(version, program, env) {
  const second = [];
  const first = async () => {
    const editor = await Editor.start(NO_TEST, program, { env });
    const visit = async () => {
      await editor.command("RustDocs search Vec");
      await editor.sees(/Struct std::vec::Vec/);
      await sleep(200);
      return msUntilDrawn(editor, "<CR>", SHOWS_VEC);
    };
    const ms = await visit();
    await editor.hasArrived();
    await editor.command("enew");
    second.push(await visit());
    await editor.kill();
    return ms;
  };
  const unpreviewed = async () => {
    const editor = await Editor.start(NO_TEST, program, { env });
    await editor.open("Option");
    await sleep(200);
    const ms = await msUntilDrawn(editor, ":RustDocs open Vec::dedup<CR>", SHOWS_DEDUP);
    await editor.kill();
    return ms;
  };
  const [ms, direct, baseline] = await medians(7, first, unpreviewed, () => cheerioAndTurndownMs(PAGES.Vec));
  report(`Enter to Vec's page drawn, Neovim ${version}`, ms, baseline, 0.5);
  report("… on a second visit", median(second), baseline, 0.1);
  report("`:RustDocs open` to a member of it drawn, with no preview", direct, baseline, 0.12);
}

/** Times the picker of related items in a new host each run, after the project's indexes have loaded. */
export async function related(program, env, cwd) {
  for (const item of ["String", "Iterator", "serde_json::Value"]) {
    const ours = async () => {
      const editor = await Editor.start(NO_TEST, program, { env, cwd });
      await editor.command("RustDocs source project");
      await editor.sees(/Project app (?!\()/);
      await editor.keys("<Esc>");
      await editor.open(item);
      await sleep(500);
      const ms = await msUntilDrawn(editor, "gr", HAS_RELATED);
      await editor.kill();
      return ms;
    };
    report(`\`gr\` to the first rows for ${item}, with std and six crates`, ...(await medians(7, ours)), undefined, {
      most: 100,
    });
  }
}

export async function preview(program, env) {
  const item = (at) => `/// Part ${at}, which holds a [\`Vec\`] and follows [\`Part${Math.max(0, at - 1)}::weigh\`].
pub struct Part${at}(Vec<u8>);

impl Part${at} {
    /// Adds up [\`Self\`].
    pub fn weigh(&self) -> usize {
        self.0.iter().map(|each| usize::from(*each)).sum()
    }
}
`;
  const code = Array.from({ length: 500 }, (_, at) => item(at)).join("\n");
  const cwd = scratch({ "Cargo.toml": '[package]\nname = "parts"\nedition = "2021"', "src/lib.rs": code });
  const editor = await Editor.start(NO_TEST, program, { env, cwd, args: ["src/lib.rs"], size: [160, 40] });
  await editor.keys("2501G:RustDocs preview<CR>A");
  await editor.sees(/Struct crate::Part250/);
  let count = 0;
  const ours = async () => {
    await sleep(1000);
    const shown = `vim.fn.getbufoneline("rust-docs://preview/lib.rs", 2):find(" w${++count}$")`;
    return msUntilDrawn(editor, ` w${count}`, shown);
  };
  report("A word typed to the preview redrawn, in a file of 5,000 lines", ...(await medians(9, ours)), undefined, {
    most: 100,
  });
  await editor.kill();
}

export async function startUp(program) {
  const log = join(scratch(), "startuptime");
  const init = join(scratch({ "init.lua": `vim.opt.runtimepath:prepend(${JSON.stringify(ROOT)})` }), "init.lua");
  const ours = () => {
    const processes = "lua io.stdout:write(#vim.api.nvim_get_proc_children(vim.fn.getpid()))";
    const { stdout } = spawnSync(
      program,
      ["--clean", "--headless", "-u", init, "--startuptime", log, "-c", processes, "-c", "quit"],
      { encoding: "utf8" },
    );
    if (stdout !== "0") throw new Error("a process was started with Neovim");
    return Number([...readFileSync(log, "utf8").matchAll(/^\S+ +(\S+) .*plugin\/rust-docs\.lua$/gm)].at(-1)[1]);
  };
  report("Added to Neovim's start-up, with no process started", ...(await medians(21, ours)), undefined, { most: 1 });
}

/** The longest waits while a large crate is downloaded and indexed, with a key pressed every 30 ms. */
export async function stalls(program, standIn, { name, version }) {
  const source = `${name}@${version}`;
  const inHost = async () => {
    const host = new HostClient(isolatedEnv(standIn.env), scratch());
    const ask = (query) => host.request("items", { session: 1, source, query });
    let [longest, status] = [0, (await ask("")).status];
    for (let count = 0; status !== ""; count++) {
      const start = performance.now();
      ({ status } = await ask("document create".slice(0, 1 + (count % 15))));
      longest = Math.max(longest, performance.now() - start);
      await sleep(30);
    }
    host.stop();
    return longest;
  };
  const inNeovim = async () => {
    const editor = await Editor.start(NO_TEST, program, { env: isolatedEnv(standIn.env) });
    await editor.command(`RustDocs source ${source}`);
    await editor.sees(/indexing/);
    let longest = 0;
    for (
      let count = 0;
      /indexing/.test(await editor.lua("return vim.api.nvim_win_get_config(0).title[1][1]"));
      count++
    ) {
      await editor.keys(count % 16 === 15 ? "<C-u>" : "document create"[count % 16]);
      for (let probe = 0; probe < 6; probe++) {
        longest = Math.max(longest, await timed(() => editor.nvim.request("nvim_eval", ["0"])));
        await sleep(5);
      }
    }
    await editor.kill();
    return longest;
  };
  const [host, neovim] = await medians(3, inHost, inNeovim);
  report(`The host's slowest answer while ${name} is indexed`, host, undefined, { most: 30 });
  report("Neovim's longest stall meanwhile", neovim, undefined, { most: 50 });
}
