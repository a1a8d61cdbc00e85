// Runs the bundle's commands one after another. A thread has a `process` object of its own, which is set up for each.
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import { loadBundle } from "../../scripts/load-bundle.js";

const parts = new Map();
// Each load of the bundle adds a listener.
process.setMaxListeners(0);

/** Undoes what a command left behind, which the real CLI would lose when it exits. */
const leftovers = [];
process.on("worker", (thread) => leftovers.push(() => thread.terminate()));
const realSetTimeout = setTimeout;
globalThis.setTimeout = (callback, delayMs, ...args) => {
  const timer = realSetTimeout(callback, delayMs, ...args);
  // Cancel delayed work, such as building a word index. Keep shorter timers: undici reuses one for every command.
  if (delayMs >= 1000) leftovers.push(() => clearTimeout(timer));
  return timer;
};

function capture(stream) {
  const chunks = [];
  stream.write = (text, done) => {
    chunks.push(text);
    done?.();
    return true;
  };
  return chunks;
}

parentPort.on("message", async ({ args, env, cwd }) => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
  process.cwd = () => cwd;
  const [out, err] = [capture(process.stdout), capture(process.stderr)];

  // Our own modules start afresh, so that no command finds what another left in memory. The packages stay warm.
  parts.delete("main");
  const runCommand = await loadBundle("cli", parts).loadRunCommand();
  let library;
  const status = await runCommand(args, (opened) => {
    library = opened;
  });
  const result = { status, stdout: out.join(""), stderr: err.join("") };
  const hadTasks = library?.tasks.cancelAll() > 0;
  await library?.close();
  // Let closed sockets be released. An idle thread then has one active resource, its port.
  await sleep(1);
  const isStillWorking = hadTasks || process.getActiveResourcesInfo().length > 1;
  for (const undo of leftovers.splice(0)) undo();
  parentPort.postMessage({ ...result, isStillWorking });
});
