import assert from "node:assert/strict";
import { mkdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { paceOf, SharedPace } from "../../src/io/web/pace.ts";
import { Pacer } from "../../src/io/web/pacer.ts";
import { proxyFor } from "../../src/io/web/proxy.ts";
import { SharedWork } from "../../src/io/web/shared-work.ts";
import { scratch } from "../support/cli.mjs";

it("gives turns by priority, and a cancelled one's to the next", async () => {
  let turns = 2;
  const pacer = new Pacer(() => turns-- > 0);
  const order = [];
  const wait = (priority, signal) => pacer.turn({ priority: () => priority, signal }).then(() => order.push(priority));
  const [last, cancelled] = [wait(9), wait(0, AbortSignal.abort())];
  await Promise.all([wait(2), wait(1), assert.rejects(cancelled, { kind: "cancelled" })]);
  pacer.turnAway(new Error("down"));
  await assert.rejects(last, /down/);
  assert.deepEqual(order, [1, 2]);
});

it("lets the user take over queued work, which is done once and outlives one caller", async () => {
  const [pacer, work, controller] = [new Pacer(() => false), new SharedWork(), new AbortController()];
  let runs = 0;
  const start = (options) => pacer.turn(options).then(() => ++runs);
  const left = work.run("key", { priority: () => 1, signal: controller.signal }, start);
  const queued = work.run("key", { priority: () => 1 }, start);
  controller.abort();
  await assert.rejects(left, { kind: "cancelled" });
  assert.deepEqual(await Promise.all([queued, work.run("key", {}, start)]), [1, 1]);
});

it("keeps one pace between processes, past a killed one's lock and a clock that is put back", () => {
  let now = 5000;
  const file = join(scratch(), "pace");
  const paces = [0, 1].map(() => new SharedPace(file, 1000, () => now));
  const claimsAt = (time) => {
    now = time;
    return paces.reverse().map((pace) => pace.claimTurn());
  };
  mkdirSync(`${file}.lock`);
  assert.deepEqual(claimsAt(5000), [false, false]);
  utimesSync(`${file}.lock`, 0, 0);
  assert.deepEqual([5000, 5999, 6000, 100].map(claimsAt).map(String), [
    "true,false",
    "false,false",
    "true,false",
    "true,false",
  ]);
});

it("keeps its own pace where the cache cannot be written", () => {
  const pace = new SharedPace(join(scratch({ file: "" }), "file", "pace"), 1000, () => 0);
  assert.deepEqual([pace.claimTurn(), pace.claimTurn()], [true, false]);
});

it("never goes faster than the public services ask, and paces a mirror only if told to", () => {
  const paces = (url) => [undefined, 200, 3000].map((paceMs) => paceOf(url, { paceMs }));
  assert.deepEqual(paces("https://docs.rs"), [1000, 1000, 3000]);
  assert.deepEqual(paces("http://127.0.0.1:8080"), [0, 200, 3000]);
});

it("reads a proxy with no scheme as curl does", () => {
  const read = (value) => proxyFor(new URL("https://docs.rs"), { HTTPS_PROXY: value })?.href.replace(/\/$/, "") ?? "";
  assert.deepEqual(["proxy:3128", "me:secret@proxy", "https://proxy", ""].map(read), [
    "http://proxy:3128",
    "http://me:secret@proxy:1080",
    "https://proxy",
    "",
  ]);
  assert.throws(() => read("a b:1"), /HTTPS_PROXY is not the address of a proxy/);
});
