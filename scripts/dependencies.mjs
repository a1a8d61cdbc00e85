import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** This file exists during an install. It stays if the install is cut short, which may leave half a package. */
const UNFINISHED = join(ROOT, "dist", "installing");
const NETWORK_CODES = /^(E\d{3}|ECONN|ENOTFOUND|EAI_|E\w*TIME|E\w*UNREACH|ENOTCACHED|ERR_SOCKET|FETCH_)|CERT/;

/**
 * @param {string[]} args
 * @param {(pid: number) => void} [onStart]
 * @returns {Promise<string | undefined>} why it failed: npm's code for the error, if it gave one
 */
async function npm(args, onStart) {
  // When npm's `prepare` runs this script, the inherited variables could turn a local install into a global one.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|dry_run)$/i.test(name)),
  );
  // On Windows npm is a batch file, which only a shell can run.
  const shell = process.platform === "win32";
  const child = spawn("npm", args, { cwd: ROOT, env, stdio: ["ignore", "pipe", "pipe"], shell });
  if (child.pid) onStart?.(child.pid);
  /** @type {string | undefined} */
  let code;
  // Print with `console`, which does not throw if the editor that reads our output has quit.
  for (const output of [child.stdout, child.stderr]) {
    createInterface(output).on("line", (line) => {
      code ??= /^npm (?:error|ERR!) code (\S+)/.exec(line)?.[1];
      console.error(line);
    });
  }
  const [status, signal] = await once(child, "close").catch(() => {
    throw new Error("npm is not on PATH; install it with Node.js");
  });
  return status === 0 ? undefined : (code ?? signal ?? `status ${status}`);
}

/** @param {string} code */
function installFailure(code) {
  const advice = NETWORK_CODES.test(code)
    ? "check the network and npm's registry setting"
    : code === "ENOSPC"
      ? "free some disk space"
      : `try again, or run \`npm run build\` in ${ROOT} to see why`;
  return new Error(`npm could not install the packages (${code}); ${advice}`);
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
 * @param {{ forDevelopment: boolean, onNpmStart?: (pid: number) => void }} options
 */
export async function installDependencies({ forDevelopment, onNpmStart }) {
  const { dependencies, devDependencies } = readJson(join(ROOT, "package.json"));
  const names = Object.keys({ ...dependencies, ...(forDevelopment ? devDependencies : {}) });
  if (!existsSync(UNFINISHED) && areInstalled(names)) return;
  // Check this first, since an EACCES from npm could be about its cache instead of this folder.
  accessSync(ROOT, constants.W_OK);
  mkdirSync(dirname(UNFINISHED), { recursive: true });
  writeFileSync(UNFINISHED, "");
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
  let failure = await npm([...command, ...flags], onNpmStart);
  // In a global install from git, the outer npm may still be unpacking into this folder.
  for (let tries = 0; tries < 5 && /^(ENOTEMPTY|ENOENT|EEXIST)$/.test(failure ?? ""); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 2000));
    failure = await npm([...command, ...flags], onNpmStart);
  }
  if (failure) throw installFailure(failure);
  console.error("Compiling the optional gzip addon…");
  if (await npm(["rebuild", "zlib-sync"], onNpmStart))
    console.error("The addon did not compile, so node:zlib will do its work.");
  rmSync(UNFINISHED, { force: true });
}
