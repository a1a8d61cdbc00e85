// Finds the programs that running and testing need, and on Debian and its kin unpacks those that are missing.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./dependencies.mjs";

const TOOLS = join(ROOT, ".deps");

/** By the folder under `.deps` that each is unpacked into. */
const DEBIAN_SETS = {
  "nvim-0.10": ["trixie", "neovim"],
  "nvim-0.12": ["forky", "neovim", "neovim-telescope", "neovim-plenary", "fzf"],
  "rust-analyzer": ["trixie-backports", "rust-analyzer", "rustc", "rust-src", "cargo"],
  "rust-doc-1.63": ["bookworm", "rust-doc"],
  "rust-doc-1.85": ["trixie", "rust-doc"],
};

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined} what it prints, if it runs
 */
export function outputOf(program, args) {
  const result = spawnSync(program, args, { encoding: "utf8" });
  return result.status === 0 ? result.stdout : undefined;
}

const hasApt = () => process.platform === "linux" && outputOf("apt-get", ["--version"]) !== undefined;

/**
 * @param {keyof typeof DEBIAN_SETS} name
 * @returns {string | undefined} the folder, which has `usr` in it
 */
export function debianSet(name) {
  const folder = join(TOOLS, name);
  const finished = join(folder, "unpacked");
  if (existsSync(finished)) return folder;
  if (!hasApt()) return undefined;
  console.error(`Unpacking ${name} into .deps…`);
  const [suite = "", ...packages] = DEBIAN_SETS[name];
  const script = join(ROOT, "scripts", "unpack-debian.sh");
  if (spawnSync("bash", [script, suite, folder, ...packages], { stdio: ["ignore", 2, 2] }).status !== 0)
    return undefined;
  writeFileSync(finished, "");
  return folder;
}

/**
 * Installs a package of this machine's own release, which takes root.
 * @param {string} name
 */
export function installSystemPackage(name) {
  if (!hasApt() || process.getuid?.() !== 0) return;
  console.error(`Installing ${name}…`);
  for (const args of [["update"], ["install", "-y", name]])
    spawnSync("apt-get", ["-qq", ...args], { stdio: ["ignore", "ignore", 2] });
}

/** @returns {string | undefined} `nvim`, if the one on PATH is 0.10 or later */
export function neovimOnPath() {
  const [, major = 0, minor = 0] = /^NVIM v(\d+)\.(\d+)/.exec(outputOf("nvim", ["--version"]) ?? "")?.map(Number) ?? [];
  return major > 0 || minor >= 10 ? "nvim" : undefined;
}

/** @param {"nvim-0.10" | "nvim-0.12"} name */
export function debianNeovim(name) {
  const folder = debianSet(name);
  return folder && join(folder, "usr", "bin", "nvim");
}

export const NO_NEOVIM =
  "Neovim 0.10 or later is needed; get it from https://neovim.io or your package manager, and put it on PATH";
