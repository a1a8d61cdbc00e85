// Lints and checks the format of all code, tests too. With --write, it fixes what can be fixed.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { machine } from "node:os";
import { join } from "node:path";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { condaForgeSet, debianSet, isOnPath, mainNeovim, outputOf } from "./tools.mjs";

const LUA = ["build.lua", "lua", "plugin", "scripts", "test"];
const writes = process.argv.includes("--write");

await installDependencies({ forDevelopment: true });

/** Debian's luacheck is a script that looks for its interpreter and modules under /usr. */
function luacheck() {
  const folder = isOnPath("luacheck") ? undefined : debianSet("luacheck");
  if (!folder) return ["luacheck"];
  const usr = join(folder, "usr");
  const [modules, native] = [`${usr}/share/lua/5.1`, `${usr}/lib/${machine()}-linux-gnu/lua/5.1`];
  process.env.LUA_PATH = `${modules}/?.lua;${modules}/?/init.lua`;
  process.env.LUA_CPATH = `${native}/?.so`;
  return [join(usr, "bin", "lua5.1"), join(usr, "bin", "luacheck")];
}

/**
 * @param {string} name of both the program and its package
 * @param {string} version pinned, since a new release may warn of new things
 * @param {string[]} args
 * @returns {string[]} the command, with conda-forge's program or else the one on PATH; empty if there is neither
 */
function fromCondaForge(name, version, args) {
  const folder = condaForgeSet(name, `${name}=${version}`);
  if (folder) return [join(folder, process.platform === "win32" ? "Library" : "", "bin", name), ...args];
  if (isOnPath(name)) return [name, ...args];
  console.error(`${name} is missing; put it on PATH, or install micromamba, which fetches it from conda-forge`);
  return [];
}

/** `.luarc.json` has the settings, and takes Neovim's own annotations from $VIMRUNTIME. */
function luaLanguageServer() {
  const printRuntime = ["--clean", "--headless", "+lua io.write(vim.env.VIMRUNTIME)", "+quit"];
  const neovim = mainNeovim();
  const runtime = neovim && outputOf(neovim.program, printRuntime);
  if (!runtime || ["0.10", "0.11"].includes(neovim.version)) {
    console.error("The Lua is checked against the annotations of Neovim 0.12; install that, and put it on PATH");
    return [];
  }
  process.env.VIMRUNTIME = runtime;
  const own = join(ROOT, ".deps", "lua-language-server-data");
  const folders = [`--logpath=${join(own, "log")}`, `--metapath=${join(own, "meta")}`];
  return fromCondaForge("lua-language-server", "3.17", ["--check=.", "--checklevel=Warning", ...folders]);
}

/** @param {string} name */
const local = (name) => join(ROOT, "node_modules", ".bin", name);
const commands = [
  [local("biome"), "check", "--error-on-warnings", ...(writes ? ["--write"] : [])],
  [local("stylua"), ...(writes ? [] : ["--check"]), ...LUA],
  [...luacheck(), "--quiet", "--no-color", ...LUA],
  ...(existsSync(join(ROOT, ".github", "workflows")) ? [fromCondaForge("actionlint", "1.7", [])] : []),
  luaLanguageServer(),
];
const failed = commands.filter(([program, ...args]) => {
  if (!program) return true;
  const { status, error } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (error) console.error(`${program} could not be run; install it, and put it on PATH`);
  return status !== 0;
});
process.exit(failed.length === 0 ? 0 : 1);
