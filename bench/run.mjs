// Measures each figure of doc/performance.md beside its baseline. Words after `npm run bench --` choose the parts.
import { rows, scratch } from "../test/support/cli.mjs";
import { corpusReleases, NO_CORPUS } from "../test/support/corpus.mjs";
import { NEWEST } from "../test/support/editor.mjs";
import { warmEnv } from "../test/support/fixtures.mjs";
import { allNeovims } from "../test/support/matrix.mjs";
import { projectOf } from "../test/support/project.mjs";
import { StandIn } from "../test/support/stand-in.mjs";
import { repeatedCrate } from "./generated-crate.mjs";
import { apiDifference, cratePages, cursorLookup } from "./growth.mjs";
import { enterToPage, firstRows, preview, related, stalls, startUp } from "./in-editor.mjs";
import { gunzipping, largeJson, stdFromHtml, stdWords } from "./indexing.mjs";
import { missed } from "./measure.mjs";
import { atRealPace } from "./paced.mjs";
import { rendering } from "./pages.mjs";
import { describing, keystrokes, memoryAtRest, wholeProcess } from "./searching.mjs";
import { largeWorkspace } from "./workspace.mjs";

const NO_PROC = process.platform !== "linux" && "it reads /proc";
const env = warmEnv();
const releases = corpusReleases();
const named = (name) => releases.findLast((release) => release.name === name);
const standIn = await new StandIn(releases).start();

async function generated(copies, name) {
  const crate = await repeatedCrate(named("web-sys"), copies, name);
  releases.push(crate.release);
  return crate;
}

async function largeProject() {
  const dependencies = [
    (await generated(11, "large")).release,
    ...["tokio", "syn", "nalgebra", "libc", "axum", "serde_json"].map(named),
  ];
  const folder = projectOf(dependencies);
  const online = warmEnv(standIn.env);
  const count = (await rows(["list"], online, folder)).length;
  await keystrokes(`a project of ${count.toLocaleString("en")} entries`, online, folder, "project", 0.2);
}

async function relatedInProject() {
  const folder = projectOf(["tokio", "syn", "nalgebra", "regex", "axum", "serde_json"].map(named));
  const online = warmEnv(standIn.env);
  await rows(["list"], online, folder);
  await related(NEWEST, online, folder);
}

const PARTS = {
  process: () => wholeProcess(env),
  rows: () => firstRows(NEWEST, env),
  keystroke: () => keystrokes("std", env, scratch(), "std", 0.08),
  describe: () => describing(env),
  project: NO_CORPUS || largeProject,
  render: () => rendering(env),
  async page() {
    for (const { version, program } of allNeovims()) if (program) await enterToPage(version, program, env);
  },
  preview: () => preview(NEWEST, env),
  related: NO_CORPUS || relatedInProject,
  std: () => stdFromHtml(env),
  words: stdWords,
  json: NO_CORPUS || (async () => largeJson(standIn, named("web-sys"), await generated(9, "huge"))),
  stall: NO_CORPUS || (() => stalls(NEWEST, standIn, named("web-sys"))),
  startup: () => startUp(NEWEST),
  memory: NO_PROC || (() => memoryAtRest(env)),
  pace: NO_CORPUS || (() => atRealPace(corpusReleases())),
  cursor: NO_PROC || cursorLookup,
  crate: NO_PROC || (() => cratePages(standIn)),
  diff: NO_PROC || NO_CORPUS || (() => apiDifference(standIn)),
  workspace: NO_PROC || NO_CORPUS || (() => largeWorkspace(standIn)),
  gzip: NO_CORPUS || (() => gunzipping(["anyhow", "serde_json", "tokio", "web-sys"].map(named))),
};

process.stdout.write("| What | Ours | Baseline | Ratio | Bar |\n| --- | --- | --- | --- | --- |\n");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  if (typeof PARTS[name] === "function") await PARTS[name]();
  else process.stderr.write(`${name} is skipped: ${PARTS[name] ?? `the parts are ${Object.keys(PARTS).join(", ")}`}\n`);
}
standIn.stop();
process.exit(missed.length === 0 ? 0 : 1);
