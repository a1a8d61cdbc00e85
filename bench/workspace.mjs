// Measures how long an upgrade takes to search a large workspace.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parser } from "@lezer/rust";
import { CLI, scratch } from "../test/support/cli.mjs";
import { newerRelease } from "../test/support/corpus.mjs";
import { warmEnv } from "../test/support/fixtures.mjs";
import { lockfile, manifest } from "../test/support/project.mjs";
import { HostClient } from "./host-client.mjs";
import { median, medians, REPORT_PEAK, report, succeeding, timed } from "./measure.mjs";

const [MEMBERS, MODULES, TYPES] = [100, 20, 20];
const REST_MS = 5000;
const upTo = (count) => Array.from({ length: count }, (_, at) => at);

const gauge = (name) => `pub struct ${name} { readings: Vec<u32> }
impl ${name} {
    pub fn peak(&self, skipped: usize) -> u32 {
        let mut most = 0;
        for reading in self.readings.iter().skip(skipped).map(|each| each / 2) {
            most = most.max(reading);
        }
        most
    }
}
`;

function moduleText(member, module) {
  const roll = `use rand::Rng;\npub fn roll${member}_${module}() -> u8 {\n    rand::thread_rng().gen_range(1..7)\n}\n`;
  const types = upTo(TYPES).map((at) => gauge(`Gauge${member}_${module}_${at}`));
  return ["use crate::*;\n", module % 5 === 0 ? roll : "", ...types].join("");
}

/** Each workspace member has glob imports of its own modules and of the previous member. */
function workspaceFiles() {
  const before = (member) => (member > 0 ? [`part${member - 1}`] : []);
  const members = upTo(MEMBERS).flatMap((member) => {
    const paths = before(member).map((name) => `${name} = { path = "../${name}" }`);
    const root = [
      ...upTo(MODULES).map((module) => `pub mod m${module};\npub use m${module}::*;`),
      ...before(member).map((name) => `pub use ${name}::*;`),
    ];
    return [
      [`part${member}/Cargo.toml`, manifest(`part${member}`, ["[dependencies]", 'rand = "0.8"', ...paths].join("\n"))],
      [`part${member}/src/lib.rs`, root.join("\n")],
      ...upTo(MODULES).map((module) => [`part${member}/src/m${module}.rs`, moduleText(member, module)]),
    ];
  });
  const locked = upTo(MEMBERS).map((member) => [
    `part${member}`,
    "0.1.0",
    { source: null, dependencies: ["rand", ...before(member)] },
  ]);
  return {
    "Cargo.toml": '[workspace]\nmembers = ["part*"]\n',
    "Cargo.lock": lockfile(["rand", "0.8.5"], ...locked),
    ...Object.fromEntries(members),
  };
}

const residentMb = ({ child }) =>
  Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024;

export async function largeWorkspace(standIn) {
  standIn.releases.push(newerRelease("rand", "0.10.3"));
  const files = workspaceFiles();
  const [env, cwd] = [warmEnv(standIn.env), scratch(files)];
  const using = Object.values(files).filter((text) => text.includes("use rand::"));
  const peaks = [];
  const ours = async () => {
    const { ms, peakMb, stdout } = await succeeding([...REPORT_PEAK, CLI, "diff", "rand", "0.10.3"], { env, cwd });
    if (!stdout.includes(`${using.length} lines break`)) throw new Error(`not every use was found:\n${stdout}`);
    peaks.push(peakMb);
    return ms;
  };
  await ours();
  const bareParse = () => timed(() => using.map((text) => parser.parse(text)));
  const what = `\`rust-docs diff rand\` in ${MEMBERS * MODULES} files, of which ${using.length} use it`;
  report(what, ...(await medians(3, ours, bareParse)), 8);
  report("… its peak memory", median(peaks), undefined, { most: 500 }, "MB");

  const host = new HostClient(env, cwd);
  const { name: buffer } = await host.request("diff", { buffer: "", words: ["rand", "0.10.3"] });
  const busy = residentMb(host);
  report("… `gq` on its page", await timed(() => host.request("usedLines", { buffer })), undefined, { most: 100 });
  await sleep(REST_MS);
  report("… the host's memory five seconds later, against just after", residentMb(host), busy, 0.5, "MB");
  host.stop();
}
