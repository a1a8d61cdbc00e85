import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { History } from "../../src/io/store/history.ts";
import { scratch } from "../support/cli.mjs";

const visit = (path) => ({ path, kind: "fn", url: `https://docs.rs/${path}`, summary: "", crate: "", version: "" });
const pathsIn = (folder) => new History(folder).visits().map(({ path }) => path);

it("loses nothing that two editors add at once, and has each place once", async () => {
  const folder = scratch();
  const editors = [new History(folder), new History(folder)];
  const paths = Array.from({ length: 40 }, (_, at) => `p${at}`);
  await Promise.all([...paths, ...paths].map((path, at) => editors[at % 2].add(visit(path))));
  assert.deepEqual(pathsIn(folder).sort(), paths.sort());
});

it("stays bounded, last first, and passes over a damaged entry", async () => {
  const folder = scratch();
  const history = new History(folder);
  for (let at = 0; at < 320; at++) await history.add(visit(`p${at}`));
  await history.add(visit("p100"));
  const names = readdirSync(join(folder, "history")).sort();
  assert.equal(names.length, 300);
  writeFileSync(join(folder, "history", names.at(-2)), '{"path":');
  assert.deepEqual(pathsIn(folder).slice(0, 2), ["p100", "p318"]);
});

it("does without a folder that cannot be written", async () => {
  const folder = scratch({ history: "a file" });
  await new History(folder).add(visit("p"));
  assert.deepEqual(pathsIn(folder), []);
});
