// What a user waits for at docs.rs's real pace, with a real network's latency.
import { CLI, isolatedEnv, scratch } from "../test/support/cli.mjs";
import { until } from "../test/support/editor.mjs";
import { warmEnv } from "../test/support/fixtures.mjs";
import { projectOf } from "../test/support/project.mjs";
import { StandIn } from "../test/support/stand-in.mjs";
import { HostClient } from "./host-client.mjs";
import { medians, report, succeeding, timed } from "./measure.mjs";

const DEPENDENCIES = 20;

export async function atRealPace(corpus) {
  const releases = corpus.filter(({ name, version }) => name !== "web-sys" && !(name === "syn" && version < "2"));
  const standIn = Object.assign(await new StandIn(releases).start(), { latencyMs: 100 });
  const paced = { ...standIn.env, RUST_DOCS_PACE_MS: "1000" };
  const isInner = ({ name }) => /^futures-(sink|task|io)|-impl$|_builder$/.test(name);
  const project = projectOf(releases.filter((each) => !isInner(each)).slice(0, DEPENDENCIES), releases);
  const cli = async (args, env, cwd) => (await succeeding([CLI, ...args], { env, cwd })).ms;

  const duringLoad = async () => {
    const host = new HostClient(warmEnv(paced), project);
    standIn.take();
    await host.request("items", { session: 1, source: "project", query: "" });
    await until(() => standIn.requests.length > 0);
    const ms = await timed(() => host.request("open", { query: "futures::stream::StreamExt::next" }));
    host.stop();
    return ms;
  };
  const [firstPage, jumping, named] = await medians(
    3,
    () => cli(["show", "regex::Regex::is_match"], isolatedEnv(paced), scratch()),
    duringLoad,
    () => cli(["search", "serde_json from_str"], warmEnv(paced), project),
  );
  report("A crate's first page at the real pace, whole process", firstPage, undefined, { most: 2000 });
  report(`… during the first load of ${DEPENDENCIES} dependencies`, jumping, undefined, { most: 2000 });
  report("That project's first `rust-docs search`, naming its crate", named, undefined, { most: 2000 });
  const byName = await succeeding([CLI, "search", "from_str"], { env: warmEnv(paced), cwd: project });
  if (!byName.stdout.includes("serde_json::") || !byName.stderr.includes(`${DEPENDENCIES - 2} more are not loaded`))
    throw new Error(`the lists of items did not answer: ${byName.stderr}`);
  report("… naming none, for an item's name", byName.ms, undefined, { most: 25_000 });
  report("… for a method, so that all members are loaded", await cli(["search", "is_match"], warmEnv(paced), project));
  standIn.stop();
}
