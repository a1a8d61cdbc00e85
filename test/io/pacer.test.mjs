import assert from "node:assert/strict";
import { mkdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { paceOf, SharedPace } from "../../src/io/web/pace.ts";
import { proxyFor } from "../../src/io/web/proxy.ts";
import { WorkQueue } from "../../src/io/work/queue.ts";
import { SharedWork } from "../../src/io/work/shared-work.ts";
import { ThreadLimit } from "../../src/library/catalog/indexing/thread-limit.ts";
import { isBackground } from "../../src/model/task.ts";
import { scratch } from "../support/cli.mjs";

it("gives turns by priority, and a cancelled one's to the next", async () => {
  let turns = 2;
  const pacer = new WorkQueue(() => turns-- > 0);
  const order = [];
  const wait = (priority, signal) => pacer.wait({ priority: () => priority, signal }).then(() => order.push(priority));
  const [last, cancelled] = [wait(9), wait(0, AbortSignal.abort())];
  await Promise.all([wait(2), wait(1), assert.rejects(cancelled, { kind: "cancelled" })]);
  pacer.rejectAll(new Error("down"));
  await assert.rejects(last, /down/);
  assert.deepEqual(order, [1, 2]);
});

it("lets the user take over queued work, which is done once and outlives one caller", async () => {
  const [pacer, work, controller] = [
    new WorkQueue((options) => !isBackground(options)),
    new SharedWork(),
    new AbortController(),
  ];
  let runs = 0;
  const start = (options) => pacer.wait(options).then(() => ++runs);
  const left = work.run("key", { priority: () => 1, signal: controller.signal }, start);
  const queued = work.run("key", { priority: () => 1 }, start);
  controller.abort();
  await assert.rejects(left, { kind: "cancelled" });
  assert.deepEqual(await Promise.all([queued, work.run("key", {}, start)]), [1, 1]);
});

it("gives a partial result to every caller, also one who joins later", async () => {
  const [work, seen] = [new SharedWork(), []];
  let [publish, finish] = [];
  const start = (_, given) =>
    new Promise((resolve) => {
      [publish, finish] = [given, resolve];
    });
  const join = (name) => work.run("key", {}, start, (partial) => seen.push(`${name} ${partial}`));
  const first = join("first");
  publish("list");
  const second = join("second");
  finish("whole");
  assert.deepEqual(await Promise.all([first, second]), ["whole", "whole"]);
  publish("too late");
  assert.deepEqual(seen, ["first list", "second list"]);
});

it("starts the user's job beside background ones, and those by priority as threads come free", async () => {
  const [limit, started] = [new ThreadLimit(1), []];
  const start = (name, options) => limit.acquire(options).finally(() => started.push(name));
  const [later, sooner] = [start("later", { priority: () => 2 }), start("sooner", { priority: () => 1 })];
  const freeSooner = await sooner;
  const freeUser = await start("user", {});
  const secondUser = start("second user", {});
  freeSooner();
  freeUser();
  (await secondUser)();
  (await later)();
  assert.deepEqual(started, ["sooner", "user", "second user", "later"]);
});

it("keeps one pace between processes, past a killed one's lock and a clock that is put back", () => {
  let now = 5000;
  const file = join(scratch(), "pace");
  const paces = [0, 1].map(() => new SharedPace(file, 1000, () => now));
  const claimsAt = (time) => {
    now = time;
    return paces.reverse().map((pace) => pace.tryClaim());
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
  assert.deepEqual([pace.tryClaim(), pace.tryClaim()], [true, false]);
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
