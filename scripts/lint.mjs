// Lints and checks the format of all code, tests too. With --write, it fixes what can be fixed.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { installSystemPackage, outputOf } from "./tools.mjs";

const LUA = ["build.lua", "lua", "plugin", "scripts", "test"];
const writes = process.argv.includes("--write");

installDependencies({ forDevelopment: true });
if (!outputOf("luacheck", ["--version"])) installSystemPackage("lua-check");

/** @param {string} name */
const local = (name) => join(ROOT, "node_modules", ".bin", name);
const commands = [
  [local("biome"), "check", "--error-on-warnings", ...(writes ? ["--write"] : [])],
  [local("stylua"), ...(writes ? [] : ["--check"]), ...LUA],
  ["luacheck", "--quiet", "--no-color", ...LUA],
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
