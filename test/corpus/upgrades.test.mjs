// Real upgrades, held to the errors that rustc gave for our own programs in `upgrades/`.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import { rows, scratch } from "../support/cli.mjs";
import { CORPUS, corpusReleases, NO_CORPUS, newerRelease } from "../support/corpus.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { lockfile, manifest } from "../support/project.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { suite } from "../support/suite.mjs";

function withPackage(release) {
  const file = join(CORPUS, "packages", `${release.name}-${release.version}.crate`);
  return existsSync(file) ? { ...release, package: readFileSync(file) } : { ...release, package: false };
}

const later = NO_CORPUS ? [] : [newerRelease("rand", "0.8.99"), newerRelease("rand", "0.10.3")];
const standIn = await new StandIn(
  [...corpusReleases((name) => /^(rand|syn)-/.test(name)), ...later].map(withPackage),
).start();
const env = warmEnv(standIn.env);
after(() => standIn.stop());

/** The changes, and each line of the program with its verdict. */
async function judged(name, from, to) {
  const text = readFileSync(join(import.meta.dirname, "upgrades", `${name}.rs`), "utf8");
  const project = scratch({
    "Cargo.toml": manifest("app", `[dependencies]\n${name} = "${from}"`),
    "Cargo.lock": lockfile(["app", "0.1.0", { source: null, dependencies: [name] }], [name, from]),
    "src/lib.rs": text.replace(/ \/\/ E\d+$/gm, ""),
  });
  const changes = await rows(["diff", name, to], env, project);
  const uses = changes.flatMap(({ used = [] }) => used);
  const lines = text.split("\n").map((line, at) => {
    const verdicts = uses.filter((use) => use.line === at + 1).map(({ verdict }) => verdict);
    return {
      line,
      isError: / \/\/ E\d+$/.test(line),
      verdict: ["breaks", "may-break"].find((each) => verdicts.includes(each)),
    };
  });
  return { changes, lines };
}

suite("an upgrade of a corpus crate", { skip: NO_CORPUS }, () => {
  it("marks the lines that rustc refuses", async (t) => {
    const lines = [await judged("rand", "0.8.5", "0.10.3"), await judged("syn", "1.0.109", "2.0.98")].flatMap(
      (each) => each.lines,
    );
    const count = (test) => lines.filter(test).length;
    const [errors, breaks, marks] = [
      ({ isError }) => isError,
      ({ verdict }) => verdict === "breaks",
      ({ verdict }) => verdict,
    ];
    const [rightBreaks, rightMarks] = [breaks, marks].map((test) => count((each) => test(each) && each.isError));
    t.diagnostic(
      `${count(errors)} errors; ${rightBreaks} of ${count(breaks)} breaks and ${rightMarks} of ${count(marks)} marks are right`,
    );
    const wrong = lines
      .filter(({ isError, verdict }) => verdict !== (isError ? "breaks" : undefined))
      .map(({ line, verdict }) => `${verdict}: ${line}`);
    t.diagnostic(wrong.join("\n"));
    assert.ok(count(errors) > 20);
    assert.deepEqual([rightMarks, count(marks)], [count(errors), count(errors)], wrong.join("\n"));
    assert.ok(rightBreaks >= 0.9 * count(errors), wrong.join("\n"));
  });

  it("marks none if the release is compatible", async () => {
    const { lines } = await judged("rand", "0.8.5", "0.8.99");
    assert.deepEqual(
      lines.filter(({ verdict }) => verdict),
      [],
    );
  });

  it("names what takes the place of a removal", async () => {
    const { changes } = await judged("rand", "0.8.5", "0.10.3");
    const of = (path) => changes.flatMap((each) => (each.path === path ? [...each.successors, each.guessed] : []));
    assert.deepEqual(of("rand::thread_rng"), ["rand::rng", false]);
    assert.deepEqual(of("rand::Rng::gen_range"), ["rand::RngExt::random_range", false]);
    assert.deepEqual(of("rand::distributions::DistString"), ["rand::distr::SampleString", true]);
  });
});
