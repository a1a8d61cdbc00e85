import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { missingRelease, UnknownCrate, whyNoDocs } from "../../src/io/web/docs-rs-pages.ts";
import { failureOf } from "../../src/library/catalog/indexing/job.ts";
import { grouped } from "../../src/library/once-notices.ts";
import { causeOf, DocsError, sentenceOf } from "../../src/model/errors.ts";

const cut = { cause: "the connection was cut", advice: "try again" };
const unreached = (subject) => ({ subject, cause: "could not get {subject}: {because}", because: [cut] });

describe("an error's sentence", () => {
  it("is made of its subject, cause and advice", () => {
    const error = new DocsError("missing", {
      subject: "a; $& {has}",
      cause: "{subject} {has} no docs",
      advice: "wait",
    });
    assert.equal(error.message, "a; $& {has} has no docs; wait");
    assert.equal(causeOf(error.parts), "a; $& {has} has no docs");
    assert.equal(sentenceOf({ cause: "use a::{is}, b::{subject}" }), "use a::{is}, b::{subject}");
  });

  it("gives the advice of the failure behind it, unless a fallback was taken", () => {
    const parts = { subject: "b", cause: "{subject} is not whole, since {because}", because: [unreached("a")] };
    const cause = "b is not whole, since could not get a: the connection was cut";
    assert.equal(sentenceOf(parts), `${cause}; try again`);
    assert.equal(sentenceOf({ ...parts, advice: "go online" }), `${cause}; go online`);
    assert.equal(sentenceOf({ ...parts, fallback: "keeping the old one" }), `${cause}; keeping the old one`);
  });

  it("keeps its parts on the way to another thread", () => {
    const { kind, parts } = structuredClone(failureOf(new DocsError("network", unreached("a"))));
    assert.deepEqual([kind, parts], ["network", unreached("a")]);
  });

  it("is not what tells an unknown crate from an unknown version", () => {
    assert.ok(missingRelease("no such crate", "a", "1") instanceof UnknownCrate);
    assert.ok(!(missingRelease("no such version", "a", "no crate named") instanceof UnknownCrate));
  });
});

describe("messages about several crates", () => {
  const names = [..."abcdefg"];

  it("are one line in the plural, whatever the wording", () => {
    const binary = (name) => whyNoDocs('<div class="warning">is not a library</div>', name, "1.0.0").parts;
    assert.deepEqual(grouped([binary("a"), unreached("x"), binary("b"), binary("a")]), [
      "a 1.0.0, b 1.0.0 are each a binary, not a library, so they have no API docs",
      "could not get x: the connection was cut; try again",
    ]);
    assert.deepEqual(grouped(names.map((subject) => ({ subject, cause: "nobody foresaw that {subject} {is} odd" }))), [
      "nobody foresaw that a, b, c, d, e and 2 more are odd",
    ]);
  });

  it("stay apart where their causes differ", () => {
    const refused = (subject) => ({ ...unreached(subject), because: [{ cause: "it was refused" }] });
    assert.deepEqual(grouped([...names.map(unreached), refused("z")]), [
      "could not get a, b, c, d, e and 2 more: the connection was cut; try again",
      "could not get z: it was refused",
    ]);
  });

  it("keep each crate's own advice, until there are too many", () => {
    const unbuilt = names.map((subject) => ({ subject, cause: "{subject} {has} no docs", advice: `build ${subject}` }));
    assert.deepEqual(grouped(unbuilt.slice(0, 2)), ["a has no docs; build a", "b has no docs; build b"]);
    assert.deepEqual(grouped(unbuilt), ["a has no docs; build a (and likewise for 6 more crates)"]);
  });
});

describe("the source", () => {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const linesMatching = (folder, pattern) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((file) => /\.(ts|lua)$/.test(file))
      .flatMap((file) =>
        readFileSync(join(root, folder, file), "utf8")
          .split("\n")
          .flatMap((line) => (pattern.test(line) ? `${file}: ${line.trim()}` : [])),
      );

  for (const [rule, folder, pattern, breach] of [
    ["puts no advice in a cause", "src", /\bcause(:| =) (["'`])((?!\2).)*; (?!\{because)/, 'cause: "no docs; wait"'],
    ["adds no words to a sentence", "src", /\$\{(messageOf\(\w+\)|error\.message)\}/, "`$" + "{messageOf(e)}; so`"],
    [
      "reads no sentence",
      "src",
      /(error\.message|(messageOf|sentenceOf)\(\w+\))\.(includes|startsWith|endsWith|match)\(|\.(test|exec)\(messageOf/,
      'error.message.includes("no crate")',
    ],
    ["reads no sentence in Lua", "lua", /\.(error|message):(find|match|gsub|sub)\(/, 'failure.error:gsub(";.*", "")'],
  ]) {
    it(rule, () => {
      assert.match(breach, pattern);
      assert.deepEqual(linesMatching(folder, pattern), []);
    });
  }
});
