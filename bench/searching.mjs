import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../scripts/dependencies.mjs";
import { CLI, scratch } from "../test/support/cli.mjs";
import { CORPUS, NO_CORPUS } from "../test/support/corpus.mjs";
import { until } from "../test/support/editor.mjs";
import { tableIn } from "../test/support/ranking.mjs";
import { STD_HTML } from "../test/support/toolchain.mjs";
import { HostClient } from "./host-client.mjs";
import { medians, quantile, report, succeeding, timed } from "./measure.mjs";

const ENGINE = join(ROOT, "bench", "rustdoc-engine.mjs");
const QUERIES = tableIn(NO_CORPUS ? join(ROOT, "test", "search", "queries.tsv") : join(CORPUS, "queries.tsv")).map(
  ([query]) => query,
);
const prefixesOf = (queries) => queries.flatMap((query) => [...query].map((_, at) => query.slice(0, at + 1)));

export async function engineProcessMs() {
  return (await succeeding([ENGINE, STD_HTML, "1"], { input: "hashmap\n" })).ms;
}

let engineP95;

async function engineKeystrokeMs() {
  const run = async () =>
    quantile(
      (await succeeding([ENGINE, STD_HTML], { input: QUERIES.join("\n") })).stdout.trim().split("\n").map(Number),
      0.95,
    );
  engineP95 ??= (await medians(3, run))[0];
  return engineP95;
}

export async function wholeProcess(env) {
  const ours = async () => (await succeeding([CLI, "search", "hashmap"], { env, cwd: scratch() })).ms;
  report("`rust-docs search` on std, whole process", ...(await medians(11, ours, engineProcessMs)), 0.2);
}

/** Sends each prefix of each query, and gives the 95th percentile of the time until its 100 formatted rows are back. */
async function typingP95(ask, queries) {
  const times = [];
  for (const query of prefixesOf(queries)) times.push(await timed(() => ask(query)));
  return quantile(times, 0.95);
}

export async function describing(env) {
  const questions = tableIn(join(ROOT, "test", "search", "questions.tsv"))
    .map(([question]) => question)
    .filter((_, at) => at % 5 === 0);
  const host = new HostClient(env, scratch());
  const ask = (query) => host.request("items", { session: 1, source: "std", query });
  await until(
    () => ask(questions[0]),
    ({ status }) => status === "",
  );
  const [warm] = await medians(3, () => typingP95(ask, questions));
  host.stop();
  report("One keystroke of a description on std, p95", warm, await engineKeystrokeMs(), 0.3);
}

export async function keystrokes(what, env, folder, source, bar) {
  const host = new HostClient(env, folder);
  const ask = (query) => host.request("items", { session: 1, source, query });
  await until(
    () => ask(""),
    ({ status }) => status === "",
    undefined,
    300_000,
  );
  const pass = () => typingP95(ask, QUERIES);
  // The first pass only warms the host up.
  await pass();
  const [warm] = await medians(3, pass);
  host.stop();
  report(`One keystroke on ${what}, p95`, warm, await engineKeystrokeMs(), bar);
}

function residentMb(pid) {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
}

export async function memoryAtRest(env) {
  const host = new HostClient(env, scratch());
  for (const query of ["", "hashmap", "usize -> vec"])
    await until(
      () => host.request("items", { session: 1, source: "std", query }),
      ({ rows }) => rows.length > 0,
    );
  await sleep(1000);
  const bare = Number((await succeeding(["-p", "process.memoryUsage.rss()"])).stdout) / 2 ** 20;
  report("The host at rest with std loaded", residentMb(host.child.pid), bare, 3, "MB");
  host.stop();
}
