// Opens Neovim on the std picker, with this checkout as its only plugin and none of the user's own config.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./dependencies.mjs";
import { mainNeovim, NO_NEOVIM, neovimVersionOnPath } from "./tools.mjs";

if (spawnSync(process.execPath, [join(ROOT, "scripts", "build.mjs")], { stdio: "inherit" }).status !== 0)
  process.exit(1);
const nvim = neovimVersionOnPath() ? "nvim" : mainNeovim()?.program;
if (!nvim) {
  console.error(NO_NEOVIM);
  process.exit(1);
}
const args = [
  "--clean",
  "-u",
  join(ROOT, "scripts", "minimal.lua"),
  "-c",
  "RustDocs source std",
  ...process.argv.slice(2),
];
process.exit(spawnSync(nvim, args, { stdio: "inherit", cwd: process.env.INIT_CWD }).status ?? 1);
