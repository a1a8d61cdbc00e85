// Finds the programs that `npm start`, the tests and the linters need, and fetches the missing ones into `.deps`.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./dependencies.mjs";

const TOOLS = join(ROOT, ".deps");

/** For each folder under `.deps`: the release of Debian, then the packages to unpack from it. */
const DEBIAN_SETS = {
  "nvim-0.10": ["trixie", "neovim"],
  "nvim-0.12": ["forky", "neovim", "neovim-telescope", "neovim-plenary", "fzf"],
  "rust-analyzer": ["trixie-backports", "rust-analyzer", "rustc", "rust-src", "cargo"],
  "rust-doc-1.63": ["bookworm", "rust-doc"],
  "rust-doc-1.85": ["trixie", "rust-doc"],
  bzip2: ["trixie", "bzip2"],
  luacheck: ["trixie", "lua5.1", "lua-check"],
  tmux: ["trixie", "tmux"],
};

/** Newest first. No release of Debian has 0.11. */
export const NEOVIM_VERSIONS = /** @type {const} */ (["0.12", "0.11", "0.10"]);

export const NO_NEOVIM =
  "Neovim 0.10 or later is needed; get it from https://neovim.io or your package manager, and put it on PATH";

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined} what the program prints, or undefined if it fails
 */
export function outputOf(program, args) {
  const result = spawnSync(program, args, { encoding: "utf8" });
  return result.status === 0 ? result.stdout : undefined;
}

/** @param {string} program */
export function isOnPath(program) {
  return !spawnSync(program, ["--help"], { stdio: "ignore" }).error;
}

/**
 * Fetches a tool into `.deps`, unless it is there.
 * @param {string} name its folder
 * @param {string} needed the program that fetches it
 * @param {(folder: string) => string[]} commandFor
 * @returns {string | undefined} the folder, or undefined if the tool could not be fetched
 */
function unpacked(name, needed, commandFor) {
  const folder = join(TOOLS, name);
  const finished = join(folder, "unpacked");
  if (existsSync(finished)) return folder;
  if (process.env.TEST_IS_SET_UP || !isOnPath(needed)) return undefined;
  console.error(`Unpacking ${name} into .deps…`);
  rmSync(folder, { recursive: true, force: true });
  const [program = "", ...args] = commandFor(folder);
  if (spawnSync(program, args, { stdio: ["ignore", 2, 2] }).status !== 0) return undefined;
  writeFileSync(finished, "");
  return folder;
}

/**
 * @param {keyof typeof DEBIAN_SETS} name
 * @returns {string | undefined} the folder, which has `usr` in it
 */
export function debianSet(name) {
  const [suite = "", ...packages] = DEBIAN_SETS[name];
  const script = join(ROOT, "scripts", "unpack-debian.sh");
  return unpacked(name, "apt-get", (folder) => ["bash", script, suite, folder, ...packages]);
}

/**
 * @param {string} name the folder under `.deps`
 * @param {string} spec the package, such as `nvim=0.11`
 * @returns {string | undefined} the folder, which has `bin` in it
 */
export function condaForgeSet(name, spec) {
  // With a root of its own, micromamba keeps its downloads out of the user's home folder.
  const own = ["--root-prefix", join(TOOLS, "micromamba"), "--override-channels", "--channel=conda-forge"];
  return unpacked(name, "micromamba", (folder) => ["micromamba", "create", "-qy", ...own, "--prefix", folder, spec]);
}

/**
 * @param {"bzip2" | "tmux"} name
 * @returns {string | undefined} the one on PATH, or else Debian's
 */
export function programNamed(name) {
  if (isOnPath(name)) return name;
  const folder = debianSet(name);
  return folder && join(folder, "usr", "bin", name);
}

/** @returns {string | undefined} the version of the `nvim` on PATH, if that is 0.10 or later */
export function neovimVersionOnPath() {
  const [, major = 0, minor = 0] = /^NVIM v(\d+)\.(\d+)/.exec(outputOf("nvim", ["--version"]) ?? "")?.map(Number) ?? [];
  return major > 0 || minor >= 10 ? `${major}.${minor}` : undefined;
}

/**
 * @param {(typeof NEOVIM_VERSIONS)[number]} version
 * @returns {{ program?: string, skip?: string }} the program, or why there is none
 */
export function unpackedNeovim(version) {
  if (version === "0.11") {
    const folder = condaForgeSet("nvim-0.11", "nvim=0.11");
    if (!folder) return { skip: "Neovim 0.11 comes from conda-forge, which needs micromamba on PATH" };
    return { program: join(folder, process.platform === "win32" ? "Library" : "", "bin", "nvim") };
  }
  const folder = debianSet(`nvim-${version}`);
  if (!folder) return { skip: `Neovim ${version} comes from Debian's packages, which could not be fetched` };
  return { program: join(folder, "usr", "bin", "nvim") };
}

/** @returns {{ version: string, program: string } | undefined} the Neovim of `npm test` */
export function mainNeovim() {
  const [newest] = NEOVIM_VERSIONS;
  const { program } = unpackedNeovim(newest);
  if (program) return { version: newest, program };
  const version = neovimVersionOnPath();
  return version ? { version, program: "nvim" } : undefined;
}
