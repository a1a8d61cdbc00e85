import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { StderrReporter } from "../../src/cli/terminal.ts";
import { messageOf } from "../../src/model/errors.ts";
import { documented } from "../index/documented.mjs";
import { cli, isolatedEnv, scratch } from "../support/cli.mjs";
import { release, serve, warmEnv } from "../support/fixtures.mjs";
import { projectOf } from "../support/project.mjs";

it("puts the system's errors into plain words, and calls any other unexpected", () => {
  const thrownBy = (work) => Promise.resolve().then(work).catch(messageOf);
  const folder = scratch({ file: "" });
  return Promise.all([
    thrownBy(() => readFileSync(join(folder, "file", "x"))).then((line) =>
      assert.match(line, /^cannot use .*x: (a file is in its way|it does not exist); \w/),
    ),
    thrownBy(() => JSON.parse("{}").crate.name).then((line) =>
      assert.match(line, /^unexpected error \(TypeError: .*\); please report it$/),
    ),
  ]);
});

it("has one line for many crates with no docs", async (t) => {
  const crates = Array.from({ length: 12 }, (_, at) =>
    release("widget-core@0.3.1", { name: `part${at}`, version: `0.${at}.0`, state: "failed" }),
  );
  const env = warmEnv((await serve(t, crates)).env);
  for (const args of [["search", "HashMap"], ["download"]]) {
    const { messages } = await cli(args, env, projectOf(crates));
    assert.equal(messages.length, 1, messages.join("\n"));
    assert.match(messages[0], /docs\.rs failed to build part0 0\.0\.0, .* and 7 more; build/);
  }
});

it("logs a slow step once, however it advances", (t) => {
  let now = 0;
  t.mock.method(performance, "now", () => (now += 5000));
  const { mock } = t.mock.method(process.stderr, "write", () => true);
  const { isTTY } = process.stderr;
  process.stderr.isTTY = false;
  const reporter = new StderrReporter();
  for (const line of ["std: indexing 1%", "std: indexing 52%", "syn: 900 KB", "syn: 1.2 MB"]) reporter.progress([line]);
  process.stderr.isTTY = isTTY;
  assert.deepEqual(
    mock.calls.map((call) => call.arguments[0]),
    ["std: indexing 1%\n", "syn: 900 KB\n"],
  );
});

it("names a refused package though crates.io's search is down too", async (t) => {
  const standIn = await serve(t, [release("widget-core@0.3.1", { package: false })]);
  standIn.intercept = ({ url }, response) => /[?&]q=/.test(url) && response.writeHead(503, { "retry-after": 60 }).end();
  const { stderr } = await cli(["crate", "widget-core@0.3.1", "readme"], isolatedEnv(standIn.env));
  assert.match(stderr, /gave no package for widget-core 0\.3\.1, and could not get search results/);
});

it("lets no direction override through", async (t) => {
  const code =
    '#[doc = "Safe \\u{202e}efas\\u{2066} too."] #[deprecated = "a\\u{202e}b"] pub const SIGN: &str = "\u202e";';
  const [sign] = documented([{ name: "sign", version: "1.0.0", files: { "lib.rs": code } }]);
  const env = isolatedEnv((await serve(t, [sign])).env);
  for (const args of [
    ["list", "--json", "--source", "sign"],
    ["list", "--json", "--source", sign.html],
    ["show", "SIGN", "--source", "sign"],
  ]) {
    const { stdout, stderr } = await cli(args, env);
    assert.match(stdout, /Safe .efas/, stderr);
    assert.doesNotMatch(stdout, /[\u202e\u2066]/);
  }
});

it("leaves out the day of a release that crates.io gives none for", async (t) => {
  const standIn = await serve(t);
  standIn.intercept = ({ url }, response, { body }) =>
    url.includes("/versions") && response.end(body.replaceAll('"created_at"', '"other"'));
  const { stdout } = await cli(["crate", "widget-core@0.3.1"], isolatedEnv(standIn.env));
  assert.match(stdout, /Version: 0\.3\.1, not yanked/);
});
