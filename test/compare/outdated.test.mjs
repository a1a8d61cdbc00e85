import assert from "node:assert/strict";
import { it } from "node:test";
import { nonEmpty } from "../support/assertions.mjs";
import { cli, rows, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { outdatedProject, RELEASES } from "./outdated-project.mjs";

const counts = (breaks, deprecated = 0) => ({ breaks, may_break: 0, deprecated });

it("gives each direct dependency its versions and its lines, and names no private one to a server", async (t) => {
  const standIn = await serve(t, RELEASES);
  const found = await rows(["outdated"], warmEnv(standIn.env), outdatedProject());
  const { note, ...unbuilt } = found.pop();
  assert.deepEqual(found, [
    { name: "calm", locked: "1.0.0", compatible: "1.1.0", latest: "1.1.0", ...counts(0, 1) },
    { name: "eager", locked: "0.1.0", compatible: "0.1.0", latest: "0.2.0", rust_version: "1.80", ...counts(0) },
    { name: "fresh", locked: "1.0.0", compatible: "1.0.0", latest: "1.0.0", ...counts(0) },
    { name: "rough", locked: "1.0.0", compatible: "1.5.0", latest: "2.0.0", ...counts(1) },
  ]);
  assert.deepEqual(unbuilt, { name: "unbuilt", locked: "1.0.0", compatible: "1.1.0", latest: "1.1.0" });
  assert.match(note, /failed to build unbuilt 1\.1\.0/);
  assert.doesNotMatch(nonEmpty(standIn.take()).join(), /secret|app\b/);
});

/** The names in the table under each heading. */
function groupsOf(page) {
  const groups = page.split(/^## /m).map((part) => [part.split(" (")[0], part.match(/(?<=^\| )[a-z]+/gm)]);
  return Object.fromEntries(groups.filter(([, names]) => names));
}

it("sets safe upgrades apart, and says what it did not cover", async (t) => {
  const { stdout, status } = await cli(["outdated"], warmEnv((await serve(t, RELEASES)).env), outdatedProject());
  assert.equal(status, 0);
  assert.deepEqual(groupsOf(stdout), {
    "Need work": ["eager", "rough"],
    "Safe to upgrade": ["calm"],
    "Not compared": ["unbuilt"],
    "Up to date": ["fresh"],
  });
  assert.match(stdout, /Not compared: behaviour.*target features.*`secret-git`, `secret-path`, `secret-registry`/s);
});

it("calls nothing safe offline", async () => {
  const { stdout, status } = await cli(["outdated"], warmEnv(), outdatedProject());
  assert.equal(status, 0);
  assert.deepEqual(groupsOf(stdout), { "Not compared": ["calm", "eager", "fresh", "rough", "unbuilt"] });
  assert.match(stdout, /\| calm .*offline/);
});

it("needs a project", async () => {
  const { stderr, status } = await cli(["outdated"], warmEnv(), scratch());
  assert.match(stderr, /no Cargo project here/);
  assert.notEqual(status, 0);
});
