// Drives a real Neovim that has a screen, with real keys.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { attach } from "neovim";
import { ROOT } from "../../scripts/dependencies.mjs";
import { scratch } from "./cli.mjs";
import { MAIN_NEOVIM, neovimsFor } from "./matrix.mjs";
import { Screen } from "./screen.mjs";
import { suite } from "./suite.mjs";

const PATIENCE_MS = Number(process.env.TEST_PATIENCE_MS ?? 40_000);
/** True when the plugin is waiting for no request, and the whole page is in the buffer. */
const HAS_ARRIVED = `local page = require("rust-docs.page.buffer").pages[vim.fn.bufnr()]
  return not (require("rust-docs.waiting").is_waiting() or page and page.is_partial)`;
const quiet = () => {};
const logger = { level: "error", info: quiet, warn: quiet, error: quiet, debug: quiet };

export const NEWEST = MAIN_NEOVIM.program;

export function inEachNeovim(title, define, neovims = neovimsFor()) {
  for (const { version, program, skip } of neovims)
    suite(`${title}, in Neovim ${version}`, { skip }, () => define(program, version));
}

/** Polls until `read` gives something that passes, and returns it. */
export async function until(
  read,
  passes = Boolean,
  describeFailure = (value) => JSON.stringify(value)?.slice(-2000),
  patienceMs = PATIENCE_MS,
) {
  const deadline = Date.now() + patienceMs;
  for (let pauseMs = 10; ; pauseMs = Math.min(1.25 * pauseMs, 50)) {
    const value = await read();
    if (passes(value)) return value;
    if (Date.now() > deadline) throw new Error(`gave up waiting: ${await describeFailure(value)}`);
    await sleep(pauseMs);
  }
}

export class Editor {
  /**
   * `setup` is the options for setup(), or false not to call it. `config` is Lua to run before the plugins load.
   * With `isWatched`, the editor's `grid` has each cell of the screen, with its colours.
   */
  static async start(
    test,
    program,
    {
      env,
      cwd = scratch(),
      setup = { picker: "builtin" },
      runtimepath = [ROOT],
      config,
      args = [],
      size = [80, 24],
      patienceMs,
      isWatched,
    },
  ) {
    const home = scratch();
    const folders = { XDG_STATE_HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
    const init = [
      "--clean",
      "-u",
      join(ROOT, "test", "support", "init.lua"),
      ...(config ? ["-S", join(scratch({ "config.lua": config }), "config.lua")] : []),
    ];
    const child = spawn(program, ["--embed", ...init, ...args], {
      cwd,
      env: { ...folders, ...env, TEST_RUNTIMEPATH: JSON.stringify(runtimepath) },
    });
    const editor = Object.assign(new Editor(), {
      child,
      cwd,
      patienceMs,
      nvim: attach({ proc: child, options: { logger } }),
    });
    if (isWatched) editor.grid = new Screen(editor.nvim);
    child.stdin.on("error", quiet);
    test.after(() => editor.kill());
    await editor.nvim.request("nvim_ui_attach", [...size, { ext_linegrid: true }]);
    if (setup) await editor.lua("require('rust-docs').setup(...)", setup);
    return editor;
  }

  async kill() {
    if (this.child.exitCode === null && this.child.kill("SIGKILL")) await once(this.child, "exit");
  }

  async lua(code, ...args) {
    // At a hit-enter prompt the call would wait for ever, and no test should cause one.
    let timer;
    const stuck = new Promise((resolve) => {
      timer = setTimeout(resolve, this.patienceMs ?? PATIENCE_MS).unref();
    }).then(async () => {
      throw new Error(`Neovim is stuck in mode ${JSON.stringify(await this.nvim.request("nvim_get_mode", []))}`);
    });
    return Promise.race([this.nvim.request("nvim_exec_lua", [code, args]), stuck]).finally(() => clearTimeout(timer));
  }

  eval(expression) {
    return this.lua("return vim.fn.eval(...)", expression);
  }

  keys(keys) {
    return this.nvim.request("nvim_input", [keys]);
  }

  type(text) {
    return this.keys(text.replaceAll("<", "<lt>"));
  }

  async command(line) {
    await this.type(`:${line}`);
    await this.keys("<CR>");
  }

  screen() {
    return this.lua(`
      vim.cmd.redraw()
      local rows = {}
      for row = 1, vim.o.lines do
        local cells = {}
        for column = 1, vim.o.columns do cells[column] = vim.fn.screenstring(row, column) end
        rows[row] = table.concat(cells)
      end
      return table.concat(rows, "\\n")`);
  }

  messages() {
    return this.eval("g:messages");
  }

  until(read, passes) {
    const explain = async (value) =>
      `${JSON.stringify(value)?.slice(0, 300)} for ${passes}\n${await this.screen()}\n${(await this.messages()).join("\n")}\n${await this.eval("execute('messages')")}`;
    return until(read, passes instanceof RegExp ? (value) => passes.test(value) : passes, explain, this.patienceMs);
  }

  sees(pattern) {
    return this.until(() => this.screen(), pattern);
  }

  /** Waits for a message that matches, and returns all messages since the last call. */
  async says(pattern) {
    const messages = await this.until(
      () => this.messages(),
      (all) => all.some((message) => pattern.test(message)),
    );
    await this.lua("vim.g.messages = {}");
    return messages;
  }

  /** Waits until the current buffer's name, and then the cursor's line, match. */
  async isAt(name, line = /^/) {
    const read = () => this.eval("[bufname(), getline('.'), mode()]");
    return this.until(
      read,
      Object.assign(([at, text, mode]) => name.test(at) && line.test(text) && mode === "n", {
        toString: () => `${name} ${line}`,
      }),
    );
  }

  async open(query, name = /^rust-docs:/, line = /^#|fn /) {
    await this.command(`RustDocs open ${query}`);
    await this.isAt(name, line);
    await this.hasArrived();
    await this.isAt(name, line);
  }

  hasArrived() {
    return this.until(() => this.lua(HAS_ARRIVED));
  }

  /** Puts the cursor on the next match of a Vim pattern. */
  find(pattern) {
    return this.until(() => this.lua("return vim.fn.search(..., 'c')", pattern));
  }

  async hostPid() {
    const pids = await this.lua(`
      return vim.iter(vim.api.nvim_list_chans())
        :filter(function(channel) return channel.stream == "job" and channel.mode == "rpc" end)
        :map(function(channel) return vim.fn.jobpid(channel.id) end)
        :totable()`);
    return pids[0];
  }
}
