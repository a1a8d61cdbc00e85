import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { after, it } from "node:test";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { CLI, cli, finished, scratch } from "../support/cli.mjs";
import { until } from "../support/editor.mjs";
import { release, serve, warmEnv } from "../support/fixtures.mjs";
import { crateFiles, manifest, projectOf, widgetProject } from "../support/project.mjs";

async function connect(t, env, cwd) {
  const client = new Client({ name: "test", version: "0" });
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [CLI, "mcp"], env, cwd }));
  t.after(() => client.close());
  const call = async (name, input, options) => {
    const { content, isError = false } = await client.callTool({ name, arguments: input }, options);
    assert.ok(content[0].text.length <= 24_000);
    return { text: content[0].text, isError };
  };
  const answer = async (...args) => {
    // On a busy machine, a search can stop waiting before the crate that has its answer has loaded.
    const { text, isError } = await until(
      () => call(...args),
      ({ text, isError }) => !(isError && text.includes("not searched yet")),
    );
    assert.equal(isError, false, text);
    return text;
  };
  return { client, call, answer };
}

const standIn = await serve({ after });
const env = warmEnv(standIn.env);
const { client, call, answer } = await connect({ after }, env, widgetProject());

it("lists seven read-only tools in few words, each with when to use it", async () => {
  const { tools } = await client.listTools();
  assert.deepEqual(
    tools.map(({ name }) => name),
    ["search", "show", "methods", "related", "crate", "diff", "outdated"],
  );
  assert.ok(JSON.stringify(tools).length < 8000);
  for (const { description, annotations } of tools)
    assert.deepEqual([description.slice(0, 4), annotations.readOnlyHint], ["Use ", true]);
});

it("answers each tool at the locked version, with all calls at once", async () => {
  await Promise.all(
    [
      ["search", { query: "Widget::attach" }, /^widget-kit 1\.0\.0\n- method `widgets::Widget::attach` `/],
      ["show", { target: "widget_kit::Widget" }, /^widget-kit 1\.0\.0\n# Struct.*\n- `[^\n]*attach\(/s],
      ["methods", { type: "widget_kit::Widget" }, /^widget-kit 1\.0\.0\n.*attach\(/s],
      ["related", { target: "std::fs::DirEntry" }, /^std \S+\n.*## makes\n- fn `std::fs::read_dir`/s],
      ["crate", { name: "widget-kit", part: "features" }, /^widget-kit 1\.0\.0\n.*features/is],
      ["diff", { name: "widget-kit", to: "1.2.0" }, /^widget-kit 1\.0\.0\n.*spin/s],
      ["outdated", {}, /^app 0\.1\.0\S*\n.*widget-kit.*1\.2\.0/s],
    ].map(async ([name, input, wanted]) => assert.match(await answer(name, input), wanted)),
  );
});

it("gives a member alone, as show --brief does", async () => {
  const text = await answer("show", { target: "Vec::push" });
  assert.match(text, /^std \S+\n# Struct std::vec::Vec\n\n.*fn push\(/);
  assert.doesNotMatch(text, /fn pop\(|Source/);
  assert.equal((await cli(["show", "--brief", "Vec::push"], env)).stdout, `${text}\n`);
});

it("gives a large page as its docs and its members, and goes on where it was cut", async () => {
  const parts = [await answer("show", { target: "Vec" })];
  for (const member of ["push", "dedup_by", "sort_unstable", "windows"])
    assert.match(parts[0], new RegExp(`^- \`(\\w+ )*${member}\\b`, "m"));
  assert.match(parts[0], /A contiguous growable array/);
  const next = () => Number(/with offset: (\d+)/.exec(parts.at(-1))?.[1]);
  while (next()) parts.push(await answer("show", { target: "Vec", offset: next() }));
  assert.ok(parts.length > 1);
  const whole = parts.map((part) => part.replace(/^.*\n/, "").replace(/\n\(Cut here.*$/, "")).join("");
  assert.equal((await cli(["show", "--brief", "Vec"], env)).stdout.replace(/^.*\n/, ""), `${whole}\n`);
});

it("makes a tool error of a miss, a choice or a bad argument, and goes on", async () => {
  for (const [name, input, wanted] of [
    ["show", { target: "std::collections::HashMpa" }, /HashMap/],
    ["show", { target: "Iter" }, /can mean \d+ items.*\n- struct `std::/s],
    ["show", { target: 1 }, /target|string/],
    ["show", { target: "Vec", offset: 1e9 }, /ends at offset/],
    ["show", { target: "Vec", directory: "nowhere" }, /is not a folder/],
    ["crate", { name: "widget-kit", part: "secrets" }, /readme/],
  ]) {
    const { text, isError } = await call(name, input);
    assert.match(text, wanted);
    assert.ok(isError, text);
  }
  assert.match(await answer("show", { target: "u8::MAX" }), /MAX/);
});

it("takes the project from `directory`, and sends none of its private names", async () => {
  assert.match(
    await answer("show", { target: "widget_kit::Widget", directory: widgetProject({ version: "1.2.0" }) }),
    /^widget-kit 1\.2\.0/,
  );
  const directory = scratch({
    "Cargo.toml": manifest("app", '[dependencies]\nhush = { path = "hush" }'),
    ...crateFiles("hush", "hush"),
  });
  standIn.take();
  await call("search", { query: "hush::Thing", directory });
  await call("diff", { name: "hush", directory });
  assert.match((await call("show", { target: "hush::Thing", directory })).text, /hush has no docs/);
  assert.match(await answer("crate", { name: "hush", directory }), /^hush 0\.1\.0/);
  assert.deepEqual(
    standIn.take().filter((path) => path.includes("hush")),
    [],
  );
});

it("reports progress, can be cancelled, and names the crates that a search has not covered", async (t) => {
  const slow = await serve(t, [release("widget-core@0.3.1")]);
  slow.intercept = () => true;
  const own = await connect(t, warmEnv(slow.env), projectOf([release("widget-core@0.3.1")]));
  const searched = own.answer("search", { query: "HashMap" });
  const cancelling = new AbortController();
  const heard = [];
  const onprogress = ({ message }) => cancelling.abort(heard.push(message));
  await assert.rejects(own.call("crate", { name: "widget-core@0.3.1" }, { signal: cancelling.signal, onprogress }));
  assert.match(heard[0], /widget-core|app/);
  assert.match(await searched, /HashMap.*Not searched yet: .*widget-core 0\.3\.1/s);
});

it("says which crates' members a search has not covered, whether or not it finds anything", async (t) => {
  const crates = ["widget-core@0.3.1", "widget-derive@0.3.1", "hostile@0.1.0"].map((id) => release(id));
  const slow = await serve(t, crates);
  slow.intercept = ({ url }) => url.includes("/json");
  const own = await connect(t, warmEnv({ ...slow.env, RUST_DOCS_PACE_MS: "500" }), projectOf(crates));
  const search = async (query) => (await own.call("search", { query })).text;
  // A search answers after a few seconds with whatever has come, so the first may miss a list.
  await until(async () =>
    /tools::tighten.*Not searched yet: the members of .* and 1 more/s.test(await search("tighten")),
  );
  assert.match(await search('"zqzqzq"'), /matches .* so far; not searched yet: the members of .* and 1 more/);
});

it("prints nothing but the protocol, and exits when its input closes", async () => {
  const child = spawn(process.execPath, [CLI, "mcp"], { env });
  const done = finished(child);
  const params = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "0" } };
  child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params })}\n`);
  await once(child.stdout, "data");
  child.stdin.end();
  const { status, rows, stderr } = await done;
  assert.deepEqual([status, rows.map(({ id }) => id), stderr], [0, [1], ""]);
});
