// npm runs this before it packs the package, and in the clone that it makes to install from a git URL.
import { cpSync, existsSync, realpathSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "./dependencies.mjs";
import "./build.mjs";

// Installing globally from git without --install-links, npm replaces the package's new folder with a link to its
// temporary clone, and then deletes the clone. This puts a real folder back before npm unpacks into it.
const { npm_config_global_prefix: prefix = "", npm_package_name: name = "", _PACOTE_NO_PREPARE_ } = process.env;
const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
const isAboutToUnpack = basename(ROOT).startsWith("git-clone") && !_PACOTE_NO_PREPARE_;
if (isAboutToUnpack && existsSync(installed) && realpathSync(installed) === realpathSync(ROOT)) {
  rmSync(installed);
  cpSync(join(ROOT, "node_modules"), join(installed, "node_modules"), { recursive: true, verbatimSymlinks: true });
}
