// Lints and checks the format of all code, tests too. With --write, it fixes what can be fixed.
import { spawnSync } from "node:child_process";
import { machine } from "node:os";
import { join } from "node:path";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { debianSet, isOnPath } from "./tools.mjs";

const LUA = ["build.lua", "lua", "plugin", "scripts", "test"];
const writes = process.argv.includes("--write");

await installDependencies({ forDevelopment: true });

/** Debian's is a script that looks for its interpreter and modules under /usr. */
function luacheck() {
  const folder = isOnPath("luacheck") ? undefined : debianSet("luacheck");
  if (!folder) return ["luacheck"];
  const usr = join(folder, "usr");
  const [modules, native] = [`${usr}/share/lua/5.1`, `${usr}/lib/${machine()}-linux-gnu/lua/5.1`];
  process.env.LUA_PATH = `${modules}/?.lua;${modules}/?/init.lua`;
  process.env.LUA_CPATH = `${native}/?.so`;
  return [join(usr, "bin", "lua5.1"), join(usr, "bin", "luacheck")];
}

/** @param {string} name */
const local = (name) => join(ROOT, "node_modules", ".bin", name);
const commands = [
  [local("biome"), "check", "--error-on-warnings", ...(writes ? ["--write"] : [])],
  [local("stylua"), ...(writes ? [] : ["--check"]), ...LUA],
  [...luacheck(), "--quiet", "--no-color", ...LUA],
];
const failed = commands.filter(([program = "", ...args]) => {
  const { status, error } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (error) console.error(`${program} could not be run; install it`);
  return status !== 0;
});
process.exit(failed.length === 0 ? 0 : 1);
