// Sets up and runs the quick tests, or what a flag of `MODES` names. Other arguments are test files, or the
// benchmark's parts.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { compileTests } from "./compile-tests.mjs";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { debianSet, mainNeovim, NEOVIM_VERSIONS, NO_NEOVIM, outputOf, programNamed, unpackedNeovim } from "./tools.mjs";

/** The last one given counts, so that `npm run test:all -- --extras` works. */
const MODES = ["--all", "--extras", "--corpus", "--bench", "--pictures"];

/** Files that need other people's plugins or the npm registry, or that take a minute by themselves. */
const ONLY_EXTRAS = /^test\/(plugins\/|editor\/long-session\.|install\/install\.)/;
/** The longest files. One that started last would leave the other cores idle. */
const STARTS_EARLY = /^test\/(editor\/|faults\/|install\/|corpus\/(std|crates))/;
const USES_MATRIX = /\b(inEachNeovim|neovimsFor)\(/;

const args = process.argv.slice(2);
const mode = args.findLast((arg) => MODES.includes(arg))?.slice(2) ?? "quick";
const chosen = args.filter((arg) => !MODES.includes(arg));

/** @param {string[]} args */
function node(args) {
  const env = { ...process.env, TEST_PART: mode };
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, env, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string} file */
function isInThisRun(file) {
  const isCorpus = file.startsWith("test/corpus/");
  if (isCorpus || mode === "corpus") return isCorpus && mode === "corpus";
  if (ONLY_EXTRAS.test(file)) return mode !== "quick";
  return mode !== "extras" || USES_MATRIX.test(readFileSync(join(ROOT, file), "utf8"));
}

/** A file gets what it lacks by itself, but several that start together would get in each other's way. */
function setUpForAll() {
  if (mode !== "corpus") {
    if (!mainNeovim()) fail(NO_NEOVIM);
    if (mode !== "quick") for (const version of NEOVIM_VERSIONS) unpackedNeovim(version);
    if (mode !== "bench") debianSet("rust-analyzer");
    programNamed("bzip2");
    programNamed("tmux");
  }
  node(["--input-type=module", "--eval", '(await import("./test/support/fixtures.mjs")).warmEnv()']);
}

function filesOfThisRun() {
  const files = readdirSync(join(ROOT, "test"), { recursive: true, encoding: "utf8" })
    .map((name) => `test/${name.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".test.mjs") && isInThisRun(file));
  return files.sort((a, b) => Number(STARTS_EARLY.test(b)) - Number(STARTS_EARLY.test(a)));
}

/** @param {string[]} files */
async function runTests(files) {
  mkdirSync(join(ROOT, ".deps"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".deps", "tests-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const compiled = await compileTests(files, folder).catch(() => fail("The tests did not compile; see above"));
  // Tests spend part of their time waiting, so one more file than there are cores keeps them all busy.
  const concurrency = `--test-concurrency=${availableParallelism() + 1}`;
  node(["--enable-source-maps", "--test", "--test-reporter=spec", concurrency, ...compiled]);
}

await installDependencies({ forDevelopment: true });
node(["scripts/build.mjs"]);
if (!outputOf("rustdoc", ["--version"])) fail("The tests need Rust with its docs; install it from https://rustup.rs");
if (chosen.length !== 1) setUpForAll();

const program = { bench: "bench/run.mjs", pictures: "test/pictures.mjs" }[mode];
if (program) node(["--import", "tsx", program, ...chosen]);
else await runTests(chosen.length > 0 ? chosen : filesOfThisRun());
