// Measures the features that read a lot of input, at the usual size of input and at ten times that.
import { readFileSync } from "node:fs";
import { CLI, isolatedEnv, scratch } from "../test/support/cli.mjs";
import { warmEnv } from "../test/support/fixtures.mjs";
import { packageManifest, packed } from "../test/support/package.mjs";
import { manifest } from "../test/support/project.mjs";
import { repeatedCrate } from "./generated-crate.mjs";
import { HostClient } from "./host-client.mjs";
import { median, medians, report, succeeding, timed } from "./measure.mjs";

const TENFOLD = 10;
const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join("");

/** Linux keeps a process's peak memory in /proc. */
function peakMb({ child }) {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024;
}

/** `work(host, size)` runs once at size 0 in each new host, so that loading the code is not counted. */
async function atBothSizes(what, start, work) {
  const runs = new Map([1, TENFOLD].map((size) => [size, { ms: [], mb: [] }]));
  for (let round = 0; round < 3; round++) {
    for (const [size, { ms, mb }] of runs) {
      const host = start();
      await work(host, 0);
      const before = peakMb(host);
      ms.push(await timed(() => work(host, size)));
      mb.push(Math.max(1, peakMb(host) - before));
      host.stop();
    }
  }
  const [usual, large] = runs.values();
  report(what, median(usual.ms));
  report("… at ten times the size", median(large.ms), median(usual.ms), TENFOLD);
  report("… the memory that it then adds", median(large.mb), median(usual.mb), TENFOLD, "MB");
}

const rustBlock = (at) => `/// Counts the words of a line.
pub struct Counter${at} { counts: HashMap<String, usize> }
impl Counter${at} {
    pub fn add(&mut self, line: &str) -> Option<usize> {
        for word in line.split_whitespace().filter(|word| !word.is_empty()) {
            *self.counts.entry(word.to_string()).or_insert(0) += 1;
        }
        self.counts.values().copied().max()
    }
}
`;

export function cursorLookup() {
  const [env, folder] = [warmEnv(), scratch({ "Cargo.toml": manifest("app"), "src/lib.rs": "" })];
  const lookUp = async (host, size) => {
    const lines = `use std::collections::HashMap;\n${times(500 * size || 1, rustBlock)}`.split("\n");
    const row = lines.findLastIndex((line) => line.includes("or_insert"));
    const place = { file: `${folder}/src/lib.rs`, lines, row, column: lines[row].indexOf("or_insert") };
    const { name } = await host.request("cursor", place);
    if (!name?.endsWith("enum.Entry")) throw new Error(`the cursor led to ${name}`);
  };
  return atBothSizes("A cursor lookup in a file of 5,000 lines", () => new HostClient(env, folder), lookUp);
}

export function cratePages(standIn) {
  const nameOf = (size) => `bulk${size}`;
  for (const size of [0, 1, TENFOLD]) {
    const [name, version, count] = [nameOf(size), "1.0.0", 100 * size || 1];
    const features = times(count, (at) => `## Turns on part ${at}.\nf${at} = [${at > 0 ? `"f${at >> 1}"` : ""}]\n`);
    const cargo = packageManifest(name, version, `[features]\n${features}`);
    const section = (at) =>
      `## 0.${count - at}.0\n\n${times(8, (line) => `- Mend \`part${line}\`, as [asked](#${at}).\n`)}\n`;
    const files = {
      "Cargo.toml": cargo,
      "Cargo.toml.orig": cargo,
      "README.md": times(count, section),
      "CHANGELOG.md": times(count, section),
      ...Object.fromEntries(Array.from({ length: count }, (_, at) => [`examples/e${at}.rs`, `//! Example ${at}.\n`])),
    };
    standIn.releases.push({ ...packed(name, version, files), state: "binary" });
  }
  const openAll = async (host, size) => {
    for (const part of ["overview", "features", "readme", "changelog", "examples"])
      await host.request("crate", { buffer: "", words: [`${nameOf(size)}@1.0.0`, part] });
  };
  const start = () => new HostClient(isolatedEnv(standIn.env), scratch());
  return atBothSizes("A crate's five pages, with 100 features, releases and examples", start, openAll);
}

export async function apiDifference(standIn) {
  const [env, cwd] = [warmEnv(standIn.env), scratch()];
  const cli = async (...args) => (await succeeding([CLI, ...args], { env, cwd })).ms;
  const syn = standIn.releases.filter(({ name }) => name === "syn");
  const ours = () => cli("diff", `syn@${syn[0].version}`, syn[1].version);
  await ours();
  report(
    "`rust-docs diff` of syn 1 and 2, against one search",
    ...(await medians(7, ours, () => cli("search", "hashmap"))),
    3,
  );

  const names = { 0: "tiny", 1: "syn1", [TENFOLD]: "syn10" };
  for (const size of [1, TENFOLD]) {
    for (const [at, release] of syn.entries())
      standIn.releases.push({ ...(await repeatedCrate(release, size, names[size])).release, version: `${at + 1}.0.0` });
  }
  const small = standIn.releases.find(({ name }) => name === "anyhow");
  standIn.releases.push(...["1.0.0", "2.0.0"].map((version) => ({ ...small, name: "tiny", version })));
  for (const name of Object.values(names)) await cli("diff", `${name}@1.0.0`, "2.0.0");
  const compare = (host, size) => host.request("diff", { buffer: "", words: [`${names[size]}@1.0.0`, "2.0.0"] });
  await atBothSizes("That difference as a page, in a running host", () => new HostClient(env, cwd), compare);
}
