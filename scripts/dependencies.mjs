import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/**
 * @param {string[]} args
 * @returns {boolean} whether it succeeded
 */
function npm(args) {
  // Run by npm's own `prepare`, these would turn a local install into a global one.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|dry_run)$/i.test(name)),
  );
  // On Windows npm is a batch file, which only a shell can run.
  const result = spawnSync("npm", args, {
    cwd: ROOT,
    env,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (result.error) throw new Error("npm is not on PATH; install it with Node.js");
  return result.status === 0;
}

/** @param {string} path */
function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

/** @param {string[]} names */
function areInstalled(names) {
  const locked = readJson(join(ROOT, "package-lock.json"))?.packages;
  return names.every((name) => {
    const installed = readJson(join(ROOT, "node_modules", name, "package.json"))?.version;
    return installed !== undefined && (!locked || installed === locked[`node_modules/${name}`]?.version);
  });
}

/**
 * Installs the locked packages unless they are there. It never rewrites the lock file, since a plugin manager will
 * not update a checkout that has changed.
 * @param {{ forDevelopment: boolean }} options
 */
export function installDependencies({ forDevelopment }) {
  const { dependencies, devDependencies } = readJson(join(ROOT, "package.json"));
  if (areInstalled(Object.keys({ ...dependencies, ...(forDevelopment ? devDependencies : {}) }))) return;
  const keepsDevelopment = forDevelopment || existsSync(join(ROOT, "node_modules", "typescript"));
  console.error("Installing packages…");
  const command = existsSync(join(ROOT, "package-lock.json")) ? ["ci"] : ["install", "--no-package-lock"];
  const flags = [
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    keepsDevelopment ? "--include=dev" : "--omit=dev",
    "--include=optional",
  ];
  if (!npm([...command, ...flags]))
    throw new Error("npm could not install the packages; check the network and npm's registry setting");
  console.error("Compiling the optional gzip addon…");
  if (!npm(["rebuild", "zlib-sync"])) console.error("The addon did not compile, so node:zlib will do its work.");
}
