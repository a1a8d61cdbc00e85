import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { isolatedEnv, rows } from "../support/cli.mjs";
import { CORPUS, corpusReleases, corpusSysroot, NO_CORPUS } from "../support/corpus.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { answeredOf, missesOf, picking, tableIn } from "../support/ranking.mjs";
import { suite } from "../support/suite.mjs";

suite("the corpus's expected answers", { skip: NO_CORPUS }, () => {
  const fromJson = NO_CORPUS || isolatedEnv({ RUST_DOCS_SYSROOT: corpusSysroot() });

  it("rust-analyzer's methods: all of them are ours, and 75% of ours are among them", async (t) => {
    const counts = { both: 0, ours: 0, theirs: 0 };
    for (const [type, names] of tableIn(join(CORPUS, "methods.tsv"))) {
      const ours = new Set((await rows(["methods", type], fromJson)).map(({ name }) => name));
      counts.both += names.split(" ").filter((name) => ours.has(name)).length;
      counts.theirs += names.split(" ").length;
      counts.ours += ours.size;
    }
    t.diagnostic(JSON.stringify(counts));
    assert.ok(counts.both === counts.theirs && counts.both >= 0.75 * counts.ours);
  });

  for (const [which, env] of [
    ["the installed std's HTML", warmEnv],
    ["the corpus's JSON", () => fromJson],
  ]) {
    it(`the questions are answered 50% in the first row, 80% in five and 88% in ten, on ${which}`, async (t) => {
      const questions = tableIn(join(CORPUS, "questions.tsv"));
      const releases = corpusReleases((archive) =>
        questions.some(([source]) => archive === `${source.replace("@", "-")}.tar.xz`),
      );
      const answered = await answeredOf(questions, picking(t, { ...env(), ...(await serve(t, releases)).env }));
      t.diagnostic(`${answered.join("%, ")}% of ${questions.length}`);
      assert.ok([50, 80, 88].every((least, at) => answered[at] >= least));
    });

    it(`all 40 queries, on ${which}`, async (t) => {
      assert.deepEqual(await missesOf(tableIn(join(CORPUS, "queries.tsv")), picking(t, env())), []);
    });
  }
});

for (const [file, floors] of [
  ["short-questions.tsv", [66, 87, 90]],
  ["questions.tsv", [49, 73, 80]],
  // These two only measure. Whoever changes the ranking does not look at which of their questions miss.
  ["held-out/short.tsv", [56, 83, 85]],
  ["held-out/sentences.tsv", [39, 70, 80]],
]) {
  it(`${file} is answered at least ${floors.join("%, ")}% in one row, five and ten`, async (t) => {
    const questions = tableIn(new URL(`../search/${file}`, import.meta.url)).map((row) => ["std", ...row]);
    const answered = await answeredOf(questions, picking(t, warmEnv()));
    t.diagnostic(`${answered.join("%, ")}% of ${questions.length}`);
    assert.deepEqual(
      answered.map((percent, at) => Math.min(percent, floors[at])),
      floors,
    );
  });
}
