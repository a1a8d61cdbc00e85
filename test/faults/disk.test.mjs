import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { INDEX_FORMAT } from "../../src/index/format/columns.ts";
import { DiskCache } from "../../src/io/store/cache.ts";
import { nonEmpty } from "../support/assertions.mjs";
import { CLI, cli, finished, isolatedEnv, scratch } from "../support/cli.mjs";
import { serve } from "../support/fixtures.mjs";

const SEED = Number(process.env.FAULT_SEED ?? 20266);
/** A short name, so that it needs the index as well as the page. */
const SHOW = ["show", "--json", "method@attach", "--source", "widget-kit"];
const UNIX_ONLY = { skip: process.platform === "win32" && "it needs a Unix shell and file modes" };
const filesOf = (env) =>
  readdirSync(join(env.RUST_DOCS_CACHE_DIR, "entries")).map((name) => join(env.RUST_DOCS_CACHE_DIR, "entries", name));

function assertShown(result, ...messages) {
  assert.deepEqual([result.status, result.messages.length], [0, messages.length], result.stderr);
  for (const [at, message] of messages.entries()) assert.match(result.messages[at], message);
  assert.match(result.rows[0].lines[result.rows[0].line - 1], /pub fn attach\(/);
}

/** Runs the CLI with its `writeFile` replaced, for faults that root is not subject to or that need exact timing. */
function withWriteFile(env, replacement) {
  const script = join(
    scratch({
      "fault.cjs": `const files = require("node:fs/promises"); const real = files.writeFile; files.writeFile = ${replacement};`,
    }),
    "fault.cjs",
  );
  return cli(SHOW, { ...env, NODE_OPTIONS: `--require=${script}` });
}

describe(`disk faults (seed ${SEED})`, () => {
  for (const [name, damage] of Object.entries({
    truncated: (bytes, at) => bytes.subarray(0, at % bytes.length),
    "changed by one byte": (bytes, at) =>
      bytes.fill(bytes[at % bytes.length] ^ 1, at % bytes.length, (at % bytes.length) + 1),
    garbage: (bytes, at) => bytes.fill(at),
  })) {
    it(`a cache that is ${name} is rebuilt`, async (t) => {
      const env = isolatedEnv((await serve(t)).env);
      await cli(SHOW, env);
      const positions = fc.sample(fc.nat(), { seed: SEED, numRuns: 20 });
      for (const file of nonEmpty(filesOf(env))) writeFileSync(file, damage(readFileSync(file), positions.pop()));
      assertShown(await cli(SHOW, env));
      assertShown(await cli(SHOW, { ...env, RUST_DOCS_OFFLINE: "1" }));
    });
  }

  it("a read-only cache costs one line", UNIX_ONLY, async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    mkdirSync(env.RUST_DOCS_CACHE_DIR, { mode: 0o555 });
    const asRoot = () => withWriteFile(env, 'async () => { throw Object.assign(new Error(), { code: "EROFS" }) }');
    assertShown(await (process.getuid() === 0 ? asRoot() : cli(SHOW, env)), /cannot write to the cache .*read-only/);
    chmodSync(env.RUST_DOCS_CACHE_DIR, 0o755);
    assertShown(await cli(SHOW, env));
  });

  it("a full disk costs one line, and leaves no part of a file", UNIX_ONLY, async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    const limited = spawn("sh", ["-c", 'trap "" XFSZ; ulimit -f 4; exec "$@"', "sh", process.execPath, CLI, ...SHOW], {
      env,
      cwd: scratch(),
    });
    assertShown(await finished(limited), /cannot write to the cache .*no file may be that large/);
    assert.deepEqual(
      filesOf(env).filter((file) => file.endsWith(".part")),
      [],
    );
    assertShown(await cli(SHOW, env));
  });

  it("a process killed in the middle of a write harms nothing, and its remains are cleared", async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    const dying = `async (path, parts) => { if (!path.includes("index${INDEX_FORMAT}")) return real(path, parts); await real(path, Buffer.concat(parts).subarray(0, 999)); process.kill(process.pid, "SIGKILL") }`;
    assert.notEqual((await withWriteFile(env, dying)).status, 0);
    const [remains] = filesOf(env).filter((file) => file.endsWith(".part"));
    utimesSync(remains, 0, 0);
    assertShown(await cli(SHOW, env));
    assert.ok(!filesOf(env).includes(remains));
  });

  it("a download that cannot be stored says why", async (t) => {
    const env = isolatedEnv({ ...(await serve(t)).env, RUST_DOCS_DATA_DIR: join(scratch({ file: "" }), "file") });
    assert.match(
      (await cli(["download", "widget-kit"], env)).stderr,
      /^rust-docs: cannot store the download .*a file is in its way\n$/,
    );
  });

  it("the cache stays within its bound, dropping what was used longest ago", async () => {
    const folder = scratch({ "downloads/kept": "the user's" });
    const cache = new DiskCache(folder, assert.fail, 50_000);
    for (let number = 0; number < 12; number++) {
      await cache.put(`entry ${number}`, Buffer.alloc(10_000));
      for (const name of readdirSync(join(folder, "entries"))) {
        const path = join(folder, "entries", name);
        utimesSync(path, 0, statSync(path).mtimeMs / 1000 - 10);
      }
      assert.ok(cache.get("entry 0"));
    }
    assert.deepEqual(
      [0, 1, 8, 9, 10, 11].filter((number) => cache.get(`entry ${number}`)),
      [0, 9, 10, 11],
    );
    assert.equal(readFileSync(join(folder, "downloads", "kept"), "utf8"), "the user's");
  });
});
