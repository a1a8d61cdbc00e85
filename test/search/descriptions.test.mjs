import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { assertAll, nonEmpty } from "../support/assertions.mjs";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { widgetProject } from "../support/project.mjs";
import { picking, tableIn } from "../support/ranking.mjs";

const env = warmEnv();
const folder = scratch({
  "stove.rs": `
    /// Heats the pot.
    ///
    /// It takes a while. A **whistle** sounds once the [water](Water) is boiling, e.g. for tea.
    ///
    /// \`\`\`
    /// stove::heat();
    /// \`\`\`
    pub fn heat() {}
    /// What is in the pot.
    pub struct Water;`,
});
for (const format of ["html", "json"]) {
  const args = [join(folder, "stove.rs"), "-Zunstable-options", `--output-format=${format}`, "--crate-version=1.0.0"];
  execFileSync("rustdoc", [...args, "-o", folder], { env: { ...process.env, RUSTC_BOOTSTRAP: "1" } });
}
const STOVE = { name: "stove", version: "1.0.0", library: "stove", html: folder, json: join(folder, "stove.json") };
const QUESTION = "whistling when water boils";
const SENTENCE = /A whistle sounds once the water is boiling, e\.g\. for tea\.$/;

const pathsOf = (found) => found.map(({ path }) => path);
const marked = ({ text, marks }) =>
  marks
    .filter(([, , group]) => group === "Match")
    .map(([start, end]) => Buffer.from(text).toString("utf8", start, end));

it("has none of the held-out questions among those that it is tuned on", () => {
  const questionsIn = (...files) =>
    files.flatMap((file) => tableIn(new URL(file, import.meta.url)).map(([question]) => question.toLowerCase()));
  const heldOut = questionsIn("held-out/short.tsv", "held-out/sentences.tsv");
  const tuning = new Set(questionsIn("short-questions.tsv", "questions.tsv"));
  assert.equal(heldOut.length, 200);
  assert.equal(heldOut.filter((question) => tuning.has(question)).length, 0);
});

it("takes an unfinished word, a comma and a kind filter, and puts a name first", async (t) => {
  const pick = picking(t, env);
  assert.equal((await pick("remove consecutive dupli"))[0].path, "std::vec::Vec::dedup");
  assert.ok(pathsOf(await pick("sort a list, fast", { limit: 10 })).some((path) => path.includes("slice::sort")));
  assertAll(await pick("trait:read lines of text"), ({ text }) => text.startsWith("trait"));
  assert.equal((await pick("create dir all"))[0].path, "std::fs::create_dir_all");
  assert.deepEqual(await pick("zzyzx qwfpg xkcdq"), []);
  assert.match(
    (await pick("make a dependency optional", { source: "books", limit: 5 })).map(({ value }) => value).join(),
    /features\.html#optional/,
  );
});

for (const [builtFrom, changes] of [
  ["JSON", {}],
  ["HTML", { json: undefined }],
]) {
  it(`shows the sentence of a comment's body that matched, with the words marked, from ${builtFrom}`, async (t) => {
    const { env: online } = await serve(t, [{ ...STOVE, ...changes }]);
    const [best] = await picking(t, isolatedEnv(online))(QUESTION, { source: "stove" });
    assert.equal(best.path, "stove::heat");
    assert.match(best.text, SENTENCE);
    assert.deepEqual(marked(best), ["whistle", "water", "boiling"]);
  });
}

it("reads no words for a name, needs no request for them, and says so if the cache has lost them", async (t) => {
  const standIn = await serve(t, [STOVE]);
  const online = isolatedEnv(standIn.env);
  const search = (query) => ["search", query, "--source", "stove@1.0.0"];
  await rows(search("Water"), online);
  standIn.take();
  const [best] = await rows(search(QUESTION), online);
  assert.equal(best.path, "stove::heat");
  assert.match(best.excerpt, SENTENCE);
  assert.deepEqual(standIn.take(), []);

  const entries = join(online.RUST_DOCS_CACHE_DIR, "entries");
  for (const name of readdirSync(entries).filter((each) => each.startsWith("words"))) rmSync(join(entries, name));
  const saysLost = async (query) => /only summaries are searched/.test((await cli(search(query), online)).stderr);
  assert.equal(await saysLost("stove heat"), false);
  assert.equal(await saysLost(QUESTION), true);
});

it("lists intrinsics last unless they are asked for, and std's own items first", async (t) => {
  const pick = picking(t, env);
  const isIntrinsic = (path) => /::(arch|intrinsics)::/.test(path);
  for (const query of ["vec", "add", "load", "-> u32"]) {
    const intrinsics = nonEmpty(pathsOf(await pick(query))).map(isIntrinsic);
    assert.deepEqual(intrinsics, intrinsics.toSorted(), query);
    assert.ok(!intrinsics.slice(0, 30).includes(true), query);
  }
  for (const query of ["_mm_add", "vaddq", "x86 add", "vec_add"])
    assert.ok(isIntrinsic((await pick(query))[0].path), query);
  assertAll(pathsOf(await pick("", { limit: 60 })), (path) => /^std\b/.test(path));
});

it("shows a method of every number type once near the top, and the others further down", async (t) => {
  const pick = picking(t, env);
  const isIt = (path) => /^std::[iu](\d+|size)::checked_add$/.test(path);
  const paths = pathsOf(await pick("checked_add"));
  assert.deepEqual([paths.slice(0, 8).filter(isIt).length, paths.filter(isIt).length], [1, 12]);
  assert.equal((await pick("i16 checked_add"))[0].path, "std::i16::checked_add");
  assert.equal((await pick("count the ones in a u16"))[0].path, "std::u16::count_ones");
});

it("gives the item that people mean by a common word, and above all the one that the open file imports", async (t) => {
  const cwd = widgetProject({
    files: { "src/main.rs": "use std::{fmt::Error, ptr};\nuse std::collections::HashSet;\n" },
  });
  const pick = picking(t, { ...env, ...(await serve(t)).env }, cwd);
  const first = async (query, files) => (await pick(query, { source: "project", files }))[0].path;
  assert.match(await first("Error", []), /^std::(io|error)::Error$/);
  assert.match(await first("read", []), /^std::(io|fs)::/);
  const files = [join(cwd, "src", "main.rs")];
  assert.equal(await first("Error", files), "std::fmt::Error");
  assert.equal(await first("insert", files), "std::collections::HashSet::insert");
});
