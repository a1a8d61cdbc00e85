// Sets up and runs the tests; with --core the quick ones, with --corpus the corpus check, and with --bench the benchmark.
// Further arguments are test files, or the benchmark's parts.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { debianNeovim, debianSet, installSystemPackage, NO_NEOVIM, neovimOnPath, outputOf } from "./tools.mjs";

/** @param {string[]} args */
function node(args) {
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** The tests of what does no I/O, and of the import rules. They need no Neovim. */
const CORE = /^(code|compare|index|model|render|search|types)[/\\]|^project[/\\](imports|protocol)/;
/** Each of these spends seconds starting rustdoc or the CLI, and its room has a quicker file. */
const SLOW_CORE = /[/\\](agreement|odd-crates|reexports|descriptions|methods)\.test\.mjs$/;

const mode = process.argv.find((arg) => ["--core", "--corpus", "--bench"].includes(arg));
const chosen = process.argv.slice(2).filter((arg) => arg !== mode);

installDependencies({ forDevelopment: true });
node(["scripts/build.mjs"]);
if (!outputOf("rustdoc", ["--version"])) fail("The tests need Rust with its docs; install it from https://rustup.rs");
if (mode === undefined || mode === "--bench") {
  const unpacked = [debianNeovim("nvim-0.10"), debianNeovim("nvim-0.12")];
  if (!unpacked.some(Boolean) && !neovimOnPath()) fail(NO_NEOVIM);
  if (!mode) debianSet("rust-analyzer");
  for (const program of ["bzip2", "tmux"]) if (spawnSync(program, ["--help"]).error) installSystemPackage(program);
}
// Made here once, or every test file would start by making them.
node(["--input-type=module", "--eval", '(await import("./test/support/fixtures.mjs")).warmEnv()']);

const files = readdirSync(join(ROOT, "test"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.mjs") && name.startsWith("corpus") === (mode === "--corpus"))
  .filter((name) => mode !== "--core" || (CORE.test(name) && !SLOW_CORE.test(name)))
  .map((name) => join("test", name));
const tests = [
  "--test",
  "--test-reporter=spec",
  "--test-concurrency=2",
  ...(chosen.length > 0 ? chosen : files.sort()),
];
node(["--import", "tsx", ...(mode === "--bench" ? ["bench/run.mjs", ...chosen] : tests)]);
