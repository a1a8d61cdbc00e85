import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, it } from "node:test";
import { gunzipSync } from "node:zlib";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { ROOT } from "../../scripts/dependencies.mjs";
import { withoutCredentials } from "../../src/io/log/credentials.ts";
import { stackOf } from "../../src/io/log/stack.ts";
import { DiskCache } from "../../src/io/store/cache.ts";
import { CLI, cli, cliProcess, finished, isolatedEnv, scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { release, serve } from "../support/fixtures.mjs";

const standIn = await serve({ after });
const logFile = (env) => join(env.RUST_DOCS_CACHE_DIR, "rust-docs.log");
const logOf = (env) => readFileSync(logFile(env), "utf8");
const FAULTY = ["crate", "widget-kit"];

/** The cache has a list of versions with a sound checksum and a null in it, which no code expects. */
async function faultyEnv(extra) {
  const env = isolatedEnv({ ...standIn.env, ...extra });
  await new DiskCache(env.RUST_DOCS_CACHE_DIR, assert.fail).putJson("versions widget_kit", [null]);
  return env;
}

/** The log's last TypeError names a property. Its first frame must be the line of src/ that reads that property. */
function assertPointsAtFault(env, writer) {
  const entry = logOf(env)
    .split(/^(?=\d{4}-)/m)
    .findLast((each) => each.includes("TypeError"));
  assert.match(entry, new RegExp(`^\\S+ ERROR ${writer}\\[\\d+\\] rust-docs \\d`));
  const [, property, file, line, column] =
    /TypeError: [^'\n]*'(\w+)'.*\n +at (src\/\S+\.ts):(\d+):(\d+)\n/.exec(entry) ?? assert.fail(entry);
  const code = readFileSync(join(ROOT, file), "utf8").split("\n")[line - 1];
  assert.ok(code.slice(column - 1).startsWith(property), `${entry}\npoints at: ${code}`);
}

function assertNamesLog(message, env) {
  assert.match(message, /unexpected error \(/);
  assert.ok(message.includes(`logged in ${logFile(env)}`), message);
}

/** Makes the process fail outside any request, once it has opened its log and starts to read stdin. */
function failingLater(code) {
  const script = `if (require("node:worker_threads").isMainThread) process.stdin.once("newListener", () => setImmediate(() => { ${code} }));`;
  return { NODE_OPTIONS: `--require ${JSON.stringify(join(scratch({ "fail.cjs": script }), "fail.cjs"))}` };
}

function copyOfPlugin() {
  const copy = scratch();
  for (const path of ["bin", "lua", "plugin", "rplugin", "scripts", join("dist", "rust-docs.js")])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  return copy;
}

it("logs a fault of the CLI with its file and line, with and without V8's code cache", async () => {
  const copy = copyOfPlugin();
  for (const isCached of [false, true]) {
    assert.equal(existsSync(join(copy, "dist", "rust-docs.js.cli.cache")), isCached);
    const env = await faultyEnv();
    const child = spawn(process.execPath, [join(copy, "bin", "rust-docs.js"), ...FAULTY], { env, cwd: scratch() });
    const { status, messages } = await finished(child);
    assert.deepEqual([status, messages.length], [1, 1]);
    assertNamesLog(messages[0], env);
    assertPointsAtFault(env, "cli");
  }
});

it("maps a position that follows a character which the build escaped", (t) => {
  const lines = readFileSync(join(ROOT, "dist", "rust-docs.js"), "latin1").split("\n");
  const packed = lines.at(-1).slice("// ".length);
  globalThis.__readSourceMap = () => packed;
  t.after(() => delete globalThis.__readSourceMap);
  const { escapes } = JSON.parse(gunzipSync(Buffer.from(packed, "base64")));
  let checked = 0;
  for (const [line, column] of escapes) {
    // The main part starts on the bundle's third line.
    const keyword = Object.assign(/\breturn\b/g, { lastIndex: column }).exec(lines[line + 2]);
    if (!keyword) continue;
    const stack = `Error\n    at f (/dist/rust-docs.js:${line + 1}:${keyword.index + 1})`;
    const [, file, row, at] = /at (\S+):(\d+):(\d+)$/.exec(stackOf(Object.assign(new Error(), { stack })));
    const code = readFileSync(join(ROOT, file), "utf8").split("\n")[row - 1];
    if (code.slice(at - 1).startsWith("return")) checked++;
  }
  // The minifier writes some `return`s of its own, which map to other code.
  assert.ok(checked > escapes.length / 2, `${checked} of ${escapes.length}`);
});

it("logs a fault of an indexing thread, though the index falls back to the pages", async (t) => {
  const crate = release("widget-core@0.3.1");
  const json = JSON.parse(readFileSync(crate.json, "utf8"));
  for (const id of Object.keys(json.paths)) json.paths[id].path = null;
  const env = isolatedEnv((await serve(t, [{ ...crate, json: Buffer.from(JSON.stringify(json)) }])).env);
  const { status, messages } = await cli(["list", "--source", "widget-core"], env);
  assert.equal(status, 0);
  assertNamesLog(messages.join("\n"), env);
  assert.match(logOf(env), /ERROR cli thread\[.*\nTypeError: .*\n +at src\/index\/json\/\S+\.ts:\d+:\d+\n/);
});

it("logs a fault of an MCP tool, and the server goes on", async (t) => {
  const env = await faultyEnv();
  const client = new Client({ name: "test", version: "0" });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [CLI, "mcp"], env, cwd: scratch() }),
  );
  t.after(() => client.close());
  const { isError, content } = await client.callTool({ name: "crate", arguments: { name: FAULTY[1] } });
  assert.equal(isError, true);
  assertNamesLog(content[0].text, env);
  assertPointsAtFault(env, "mcp");
  assert.equal((await client.listTools()).tools.length, 7);
});

it("logs an uncaught exception and an unhandled rejection", async () => {
  for (const code of ["setImmediate(() => null.stray)", "(async () => null.stray)()"]) {
    const env = isolatedEnv(failingLater(code));
    const child = spawn(process.execPath, [CLI, "mcp"], { env });
    const { status, messages } = await finished(child);
    assert.deepEqual([status, messages.length], [1, 1]);
    assertNamesLog(messages[0], env);
    assert.match(logOf(env), /TypeError: .*'stray'.*\n +at .*fail\.cjs:1/);
  }
});

it("writes nothing for a success or an expected failure", async () => {
  const env = isolatedEnv(standIn.env);
  assert.equal((await cli(["crate", "widget-kit"], env)).status, 0);
  assert.equal((await cli(["crate", "no-such-crate"], env)).status, 1);
  assert.equal((await cli(["crate", "--no-such-flag"], env)).status, 2);
  assert.equal(existsSync(logFile(env)), false);
});

it("goes on when the log cannot be written, and says that it could not", async () => {
  const env = await faultyEnv({ RUST_DOCS_LOG: "debug" });
  mkdirSync(logFile(env));
  const working = await cli(["crate", "widget-core"], env);
  assert.deepEqual([working.status, working.messages], [0, []]);
  assert.match(
    (await cli(FAULTY, env)).messages.join("\n"),
    /^rust-docs: unexpected error \(TypeError.*cannot be logged in/,
  );
});

it("starts a new file when the log is full, and several processes write whole entries", async () => {
  const env = await faultyEnv();
  const FULL = 256 * 1024;
  writeFileSync(`${logFile(env)}.old`, "oldest");
  writeFileSync(logFile(env), "x".repeat(FULL));
  await cli(FAULTY, env);
  await Promise.all([1, 2, 3].map(() => cliProcess(FAULTY, env)));
  assert.equal(statSync(`${logFile(env)}.old`).size, FULL);
  assert.match(logOf(env), /^(\S+ ERROR cli\[\d+\] .*\nTypeError: .*\n( +at .*\n)+){4}$/);
  assert.equal(readdirSync(dirname(logFile(env))).filter((name) => name.startsWith("rust-docs.log")).length, 2);
});

it("at the debug level logs requests and timings, without the logins of mirrors or a redirect's token", async (t) => {
  const own = await serve(t);
  own.intercept = (request, response) =>
    !request.url.includes("token=") &&
    request.url.endsWith("/versions") &&
    response.writeHead(302, { location: `${request.url}?token=signed-by-mirror` }).end();
  const mirror = own.env.RUST_DOCS_CRATES_IO_URL.replace("//", "//reader:open%20sesame@");
  const env = isolatedEnv({ ...own.env, RUST_DOCS_CRATES_IO_URL: mirror, RUST_DOCS_LOG: "debug" });
  assert.equal((await cli(["crate", "widget-kit"], env)).status, 0);
  assert.equal((await cli(["show", `${mirror}/nothing`], env)).status, 1);
  assert.ok(own.requests.some(({ headers }) => headers.authorization));
  const log = logOf(env);
  assert.match(log, /DEBUG cli\[\d+\] GET http:\S+\/versions\?token=\*\*\*\S* HTTP 200, \d+ bytes in [\d.]+ ms$/m);
  assert.match(log, /command crate widget-kit: ok in [\d.]+ ms$/m);
  assert.match(log, /command show http:\/\/\*\*\*@127\S+ failed \(/);
  assert.doesNotMatch(log, /reader|sesame|signed-by-mirror/);
});

it("hides credentials in any text, and leaves versions alone", () => {
  const env = { HTTPS_PROXY: "me:p/w%40rd@proxy.invalid:8080", CARGO_REGISTRY_TOKEN: "cio123456", HOME: "/home/me" };
  const logins = [{ base: "", authorization: `Basic ${btoa("mirror-token:")}` }];
  for (const [text, expected] of [
    ["bad proxy me:p/w%40rd@proxy.invalid", "bad proxy ***@proxy.invalid"],
    ["wrong password p/w@rd for cio123456", "wrong password *** for ***"],
    [`sent ${btoa("mirror-token:")} as mirror-token`, "sent *** as ***"],
    ["socks5://a:b@c@host/x@1", "socks5://***@host/x@1"],
    ["authorization: Bearer abc.def.ghi", "authorization: Bearer ***"],
    ["/a?q=serde&X-Amz-Signature=abc&page=2", "/a?q=serde&X-Amz-Signature=***&page=2"],
    ["rust-docs://serde@1.0.0/ https://docs.rs/serde@1 /home/me", undefined],
  ])
    assert.equal(withoutCredentials(text, logins, env), expected ?? text);
});

inEachNeovim("the log", (nvim) => {
  it("has the host's requests and its faults, with the right lines after an update has replaced the bundle", async (t) => {
    const [plugin, theirs] = [copyOfPlugin(), join(scratch(), "nvim.log")];
    const env = await faultyEnv({ RUST_DOCS_LOG: "debug", NVIM_NODE_LOG_FILE: theirs });
    // The option must win over the variable, in the host and in Lua alike.
    const editor = await Editor.start(t, nvim, {
      env: { ...env, RUST_DOCS_CACHE_DIR: scratch() },
      setup: { cache_dir: env.RUST_DOCS_CACHE_DIR },
      runtimepath: [plugin],
    });
    await editor.command("RustDocs crate widget-core");
    await editor.isAt(/widget-core/);
    writeFileSync(join(plugin, "dist", "rust-docs.js"), "another release");
    await editor.command(`RustDocs ${FAULTY.join(" ")}`);
    assertNamesLog((await editor.says(/unexpected error/))[0], env);
    assertPointsAtFault(env, "host");
    assert.match(logOf(env), /DEBUG host\[\d+\] request \d+ crate \{.*"words":"\(1 items\)".*: ok in [\d.]+ ms$/m);
    assert.equal(existsSync(theirs), false);
    await editor.lua("vim.cmd('silent checkhealth rust-docs')");
    const health = await editor.until(() => editor.eval("join(getline(1, '$'), '\n')"), /rust-docs: log/);
    assert.ok(health.includes(`${logFile(env)} (last written`), health);
  });

  it("has what a dying host wrote to stderr, and the traceback of a Lua callback", async (t) => {
    const words = "fatal at http://me:hunter2@mirror.invalid/";
    const env = isolatedEnv(failingLater(`require("node:fs").writeSync(2, "${words}\\n"); process.exit(3)`));
    const editor = await Editor.start(t, nvim, { env });
    await editor.command("RustDocs open Vec");
    const [message] = await editor.says(/the host stopped \(status 3\)/);
    assert.ok(message.includes(`logged in ${logFile(env)}`), message);
    assert.match(
      logOf(env),
      /ERROR nvim\[.*\nthe host exited with status 3:\nfatal at http:\/\/\*\*\*@mirror\.invalid\/\n$/,
    );

    await editor.lua(`require("rust-docs.host").request("cancel", {}, function(failure) return failure.no.field end)`);
    assertNamesLog((await editor.says(/unexpected error.*'no'/))[0], env);
    assert.match(logOf(env), /field 'no'.*\nstack traceback:[\s\S]*rust-docs.host\.lua:\d+/);
  });

  it("has the stack of an exception that ends the host", async (t) => {
    const env = isolatedEnv(failingLater("setImmediate(() => null.stray)"));
    const editor = await Editor.start(t, nvim, { env });
    await editor.command("RustDocs open Vec");
    assertNamesLog((await editor.says(/unexpected error/))[0], env);
    assert.match(logOf(env), /ERROR host\[.*\nTypeError: .*'stray'.*\n +at .*fail\.cjs:1/);
  });
});
