import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { ROOT } from "../../scripts/dependencies.mjs";

export const CLI = join(ROOT, "bin", "rust-docs.js");
const CLI_THREAD = new URL("cli-thread.mjs", import.meta.url);
// Only the native function gives the long form of a Windows path such as `RUNNER~1`.
const SCRATCH = realpathSync.native(mkdtempSync(join(tmpdir(), "rust-docs-test-")));
process.on("exit", () => {
  const remove = () => rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 3 });
  try {
    remove();
  } catch {
    // A host that was still writing to its cache made a new file, so try again. On Windows the host may also hold a
    // folder open, so leave the folder to the system's own clean-up.
    if (process.platform !== "win32") remove();
  }
});

/** A new folder, outside any Cargo project, holding `files`. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(SCRATCH, "t"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** An empty cache and no downloads, offline unless `extra` says otherwise, and none of the developer's own settings. */
export function isolatedEnv(extra = {}) {
  const folder = scratch();
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(RUST_DOCS_|CARGO_TARGET|NODE_(OPTIONS|TEST|EXTRA_CA_CERTS))|_proxy$/i.test(name),
  );
  const own = {
    RUST_DOCS_CACHE_DIR: join(folder, "cache"),
    RUST_DOCS_DATA_DIR: join(folder, "data"),
    RUST_DOCS_OFFLINE: "1",
    ...(process.env.TEST_NODE_OPTIONS && { NODE_OPTIONS: process.env.TEST_NODE_OPTIONS }),
  };
  return { ...Object.fromEntries(inherited), ...own, ...extra };
}

export function startCli(args, env, cwd = SCRATCH, program = CLI) {
  // A process without the run's own options would replace the code cache with one that the others cannot use.
  const NODE_OPTIONS = [...new Set([process.env.TEST_NODE_OPTIONS, env.NODE_OPTIONS])].join(" ").trim();
  const options = { env: { ...env, NODE_OPTIONS }, cwd, stdio: ["ignore", "pipe", "pipe"] };
  return spawn(process.execPath, [program, ...args], options);
}

/** A copy of the CLI with no code cache yet. Use it to run with other V8 flags, which need a different cache. */
export function copyOfCli() {
  const copy = scratch();
  for (const path of ["bin", "scripts", join("dist", "rust-docs.js")])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  return join(copy, "bin", "rust-docs.js");
}

export async function finished(child) {
  const [out, err] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  const [status] = await once(child, "close");
  return resultOf({ status, stdout: Buffer.concat(out).toString(), stderr: Buffer.concat(err).toString() });
}

function resultOf({ status, stdout, stderr }) {
  return {
    status,
    stdout,
    stderr,
    /** Notices and errors, without the progress lines. */
    messages: stderr.split("\n").filter((line) => line.startsWith("rust-docs: ")),
    get rows() {
      return stdout
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    },
  };
}

/** Runs a command in a process of its own, for a test of how processes start, end or share files. */
export function cliProcess(args, env, cwd) {
  return finished(startCli(args, env, cwd));
}

/** A thread can have its own values for our variables, but Node and the system read the others from the process. */
function needsProcess(env) {
  return Object.keys(env).some((name) => !/^(RUST_DOCS|CARGO)_/.test(name) && env[name] !== process.env[name]);
}

const idleThreads = [];
/** The stack is as small as a main thread's, so that input that overflows the real CLI's stack overflows here too. */
const THREAD_OPTIONS = { execArgv: [], resourceLimits: { stackSizeMb: 1.15 } };

/** Runs a command in a thread of this process, unless its environment calls for a process. */
export async function cli(args, env, cwd = SCRATCH) {
  if (needsProcess(env)) return cliProcess(args, env, cwd);
  const thread = idleThreads.pop() ?? new Worker(CLI_THREAD, THREAD_OPTIONS);
  thread.ref();
  thread.postMessage({ args, env, cwd: realpathSync(cwd) });
  const [{ isStillWorking, ...result }] = await once(thread, "message");
  thread.unref();
  // The real CLI exits without waiting for work that it no longer needs, so that work is stopped here too.
  if (isStillWorking) await thread.terminate();
  else idleThreads.push(thread);
  return resultOf(result);
}

/** The rows of a `--json` command that must succeed. */
export async function rows(args, env, cwd) {
  const result = await cli([...args, "--json"], env, cwd);
  if (result.status !== 0)
    throw new Error(`rust-docs ${args.join(" ")} exited with ${result.status}: ${result.stderr}`);
  return result.rows;
}
