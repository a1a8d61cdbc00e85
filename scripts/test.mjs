// Fetches what the tests need, and runs them. A flag of `MODES` chooses another job than `npm test`'s; `--set-up` only
// fetches, for all the tests. Any other argument is a test file, or a part of the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { compileTests } from "./compile-tests.mjs";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { mainNeovim, NEOVIM_VERSIONS, NO_NEOVIM, outputOf } from "./tools.mjs";

/** The last one given counts, so that `npm run test:all -- --extras` works. */
const MODES = ["--all", "--extras", "--corpus", "--bench", "--pictures", "--set-up"];

/** Files that need other people's plugins or the npm registry, or that are slow and test rare accidents. */
const ONLY_EXTRAS =
  /^test\/(plugins\/|editor\/long-session\.|install\/(install|build)\.|faults\/(network|disk|proxies)\.)/;
/** The longest files. One that started last would leave the other cores idle. */
const STARTS_EARLY = /^test\/(editor\/|faults\/|install\/|corpus\/(.*std|crates))/;
const USES_MATRIX = /\b(inEachNeovim|neovimsFor)\(/;

const args = process.argv.slice(2);
const mode = args.findLast((arg) => MODES.includes(arg))?.slice(2) ?? "quick";
const chosen = args.filter((arg) => !MODES.includes(arg));

/**
 * Runs Node, and exits if it fails.
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [extraEnv]
 */
async function node(args, extraEnv) {
  const env = { ...process.env, TEST_PART: mode, ...extraEnv };
  const [status] = await once(spawn(process.execPath, args, { cwd: ROOT, env, stdio: "inherit" }), "exit");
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

/**
 * Calls a module's function in a process of its own, since the set-up functions block.
 * @param {string} file
 * @param {string} call
 */
const inProcess = (file, call) => node(["--input-type=module", "--eval", `(await import("./${file}")).${call}`]);

/** A test file fetches what it lacks by itself, but several files at once would unpack into the same folder. */
async function setUp() {
  /** @param {string[]} modes */
  const isFor = (...modes) => mode === "set-up" || modes.includes(mode);
  const tools = [
    ...(mode === "corpus" ? [] : ["mainNeovim()", 'programNamed("bzip2")', 'programNamed("tmux")']),
    ...(isFor("quick", "all", "extras") ? ['debianSet("rust-analyzer")'] : []),
    ...(isFor("all", "extras", "bench") ? NEOVIM_VERSIONS.slice(1).map((each) => `unpackedNeovim("${each}")`) : []),
    ...(isFor("corpus") ? ['debianSet("rust-doc-1.63")', 'debianSet("rust-doc-1.85")'] : []),
  ];
  await Promise.all([
    ...tools.map((call) => inProcess("scripts/tools.mjs", call)),
    inProcess("test/support/fixtures.mjs", "warmEnv()"),
    isFor("corpus") && inProcess("test/support/corpus.mjs", "unpackCorpus()"),
  ]);
  // The test files do not try again to fetch what could not be fetched here.
  process.env.TEST_IS_SET_UP = "1";
  if (mode !== "corpus" && !mainNeovim()) fail(NO_NEOVIM);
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
  const preload = `--require ${JSON.stringify(join(ROOT, "test", "support", "later-jit.js"))}`;
  await node(["--enable-source-maps", "--test", "--test-reporter=spec", concurrency, ...compiled], {
    NODE_OPTIONS: preload,
    TEST_NODE_OPTIONS: preload,
  });
}

await installDependencies({ forDevelopment: true });
await node(["scripts/build.mjs"]);
if (!outputOf("rustdoc", ["--version"])) fail("The tests need Rust with its docs; install it from https://rustup.rs");
if (chosen.length !== 1) await setUp();

const program = { bench: "bench/run.mjs", pictures: "test/pictures.mjs" }[mode];
if (program) await node(["--import", "tsx", program, ...chosen]);
else if (mode !== "set-up") await runTests(chosen.length > 0 ? chosen : filesOfThisRun());
