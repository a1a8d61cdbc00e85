import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { copyOfCli, scratch } from "../support/cli.mjs";

function uncachedCli() {
  const program = copyOfCli();
  const cache = join(program, "..", "..", "dist", "rust-docs.js.cli.cache");
  const run = (...flags) =>
    assert.match(String(execFileSync(process.execPath, [...flags, program, "-V"])), /^rust-docs \d/);
  return { cache, run };
}

it("V8's code cache is kept between runs, and made anew when it is damaged or Node has changed", () => {
  const { cache, run } = uncachedCli();
  const isMadeAnew = (...flags) => {
    utimesSync(cache, 1000, 1000);
    run(...flags);
    return statSync(cache).mtimeMs !== 1_000_000;
  };
  run();
  assert.equal(isMadeAnew(), false);
  writeFileSync(cache, readFileSync(cache).fill(7, 1000, 50_000));
  assert.equal(isMadeAnew(), true);
  const preload = (version) => [
    "--require",
    join(scratch({ "v.cjs": `Object.defineProperty(process, "version", { value: "${version}" })` }), "v.cjs"),
  ];
  assert.equal(isMadeAnew(...preload(process.version)), false);
  assert.equal(isMadeAnew(...preload("v20.99.0")), true);
});

it("the cache of a long run, in which V8 has dropped old code, still holds the top level", () => {
  const [short, long] = [uncachedCli(), uncachedCli()];
  short.run();
  const collect = join(scratch({ "gc.cjs": 'process.on("exit", () => [gc(), gc()])' }), "gc.cjs");
  long.run("--expose-gc", "--stress-flush-code", "--require", collect);
  const share = statSync(long.cache).size / statSync(short.cache).size;
  // The V8 of Node 24 drops more of the other code: there the share is 0.76 with the top level, and 0.64 without.
  assert.ok(share > (process.versions.node.startsWith("20.") ? 0.8 : 0.7), `it has ${share} of a short run's code`);
});
