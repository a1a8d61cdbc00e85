import { spawn } from "node:child_process";
import { once } from "node:events";

export function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export const median = (values) => quantile(values, 0.5);

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Gives the median of each measure. They take turns, so that a spell of load on the machine slows them all alike. */
export async function medians(runs, ...measures) {
  const samples = measures.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [at, measure] of measures.entries()) samples[at].push(await measure());
  }
  return samples.map(median);
}

/** Runs a Node script to its end. `peakMb` is the most memory that its process held. */
async function runNode(args, { env = process.env, input, cwd } = {}) {
  const start = performance.now();
  const child = spawn(process.execPath, args, { env, cwd, stdio: ["pipe", "pipe", "pipe"] });
  const [out, err] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin.end(input);
  const [status] = await once(child, "close");
  const stderr = Buffer.concat(err).toString();
  return {
    ms: performance.now() - start,
    status,
    stdout: Buffer.concat(out).toString(),
    stderr,
    peakMb: Number(/^peak (\d+)/m.exec(stderr)?.[1]) / 1024,
  };
}

export async function succeeding(args, options) {
  const result = await runNode(args, options);
  if (result.status !== 0) throw new Error(`node ${args.join(" ")} failed: ${result.stderr}`);
  return result;
}

/** Node's flags that make a process report its peak memory as it ends. */
export const REPORT_PEAK = ["--import", new URL("../test/support/report-peak.mjs", import.meta.url).href];

const format = (value, unit) => `${value >= 100 ? Math.round(value) : Number(value.toPrecision(2))} ${unit}`;

export const missed = [];

/** Prints one line of a Markdown table. `bar` is the highest ratio allowed, or `{ most }` for a plain limit. */
export function report(what, ours, baseline, bar, unit = "ms") {
  const ratio = baseline === undefined ? undefined : ours / baseline;
  const holds = bar === undefined || (typeof bar === "number" ? ratio <= bar : ours <= bar.most);
  if (!holds) missed.push(what);
  const limit = bar === undefined ? "" : typeof bar === "number" ? `≤ ${bar}×` : `≤ ${format(bar.most, unit)}`;
  const cells = [
    what,
    format(ours, unit),
    ratio === undefined ? "" : format(baseline, unit),
    ratio === undefined ? "" : `${ratio.toFixed(2)}×`,
    limit + (holds ? "" : " MISSED"),
  ];
  process.stdout.write(`| ${cells.join(" | ")} |\n`);
}
