import assert from "node:assert/strict";
import { it } from "node:test";
import { Pacer, pacerFor } from "../../src/io/web/pacer.ts";

it("spaces requests out, and gives a cancelled one's turn to the next", async () => {
  let now = 0;
  const sleep = async (ms) => {
    await new Promise(setImmediate);
    now += ms;
  };
  const pacer = new Pacer(1000, { now: () => now, sleep });
  const turns = [undefined, AbortSignal.abort(), undefined, undefined].map((signal) =>
    pacer.turn(signal).then(
      () => now,
      () => "cancelled",
    ),
  );
  assert.deepEqual(await Promise.all(turns), [0, "cancelled", 1000, 2000]);
});

it("paces the public service and no mirror", () => {
  assert.ok(pacerFor("https://crates.io", "https://crates.io"));
  assert.equal(pacerFor("http://127.0.0.1:8080", "https://crates.io"), undefined);
});
