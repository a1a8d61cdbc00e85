import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { Digest } from "../../src/index/json/digest.ts";
import { assertAll, assertNone, nonEmpty } from "../support/assertions.mjs";
import { cli, isolatedEnv, rows } from "../support/cli.mjs";
import { release, serve, usualReleases } from "../support/fixtures.mjs";
import { implLinkFaults, indexIn, linkFaults } from "../support/links.mjs";
import { assertNoFaults, differences, indexFaults, listedPages } from "../support/oracle.mjs";

const widgets = release("widget-kit@1.2.0");
const SITE = "https://docs.rs/widget-kit/1.2.0/";
const pages = listedPages(widgets.html, "widgets");
const local = await rows(["list", "--source", join(widgets.html, "widgets")], isolatedEnv());
const fromHtml = { name: "HTML", entries: local, siteUrl: `${pathToFileURL(widgets.html)}/` };
const jsonText = readFileSync(widgets.json, "utf8");
const dependencies = usualReleases().filter(({ name }) => name !== "widget-kit");

async function listWith(test, changes, others = dependencies) {
  const standIn = await serve(test, [{ ...widgets, ...changes }, ...others]);
  const result = await cli(["list", "--json", "--source", "widget-kit@1.2.0"], isolatedEnv(standIn.env));
  assert.equal(result.status, 0, result.stderr);
  return { ...result, requests: standIn.take() };
}

function assertWhole({ rows: entries }) {
  assertNoFaults(indexFaults(entries, widgets.html, SITE, pages));
  assertNoFaults(differences({ name: "JSON", entries, siteUrl: SITE }, fromHtml));
}

describe("the index from JSON", () => {
  it("is the HTML's, through private modules, globs, renames, cycles and other crates", async (t) => {
    const listed = await listWith(t, {});
    assertWhole(listed);
    assert.deepEqual(listed.messages, []);
    assertNone(listed.requests, (path) => path.endsWith("/download"));
    const paths = listed.rows.map(({ kind, path }) => `${kind} ${path}`);
    for (const expected of [
      "struct widgets::Renamed",
      "fn widgets::from_glob",
      "method widgets::Part::weight",
      "fn widgets::tools::tighten",
      "derive widgets::Paint",
      "trait widgets::Paint",
      "mod widgets::guide",
      "field widgets::Shape::Square::side",
    ]) {
      assert.ok(paths.includes(expected), expected);
    }
    assertNone(paths, (path) => /private|::clone$|::into$/.test(path));
  });

  it("is the same whatever the order of the JSON's keys", async (t) => {
    const reversed = JSON.stringify(JSON.parse(jsonText), (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
    );
    assert.match(reversed, /^\{"format_version":/);
    const [usual, listed] = [await listWith(t, {}), await listWith(t, { json: Buffer.from(reversed) })];
    assert.deepEqual([listed.rows, listed.messages], [usual.rows, []]);
    // The list shows no impls, so these are compared where they are read.
    const implsOf = async (text) =>
      (await Digest.read([Buffer.from(text)])).impls.map(({ id }) => id).sort((a, b) => a - b);
    assert.deepEqual(await implsOf(reversed), nonEmpty(await implsOf(jsonText)));
  });

  it("has the HTML's signatures, summaries and marks", async (t) => {
    const comparable = (entries) =>
      entries
        .filter(({ kind }) => ["method", "fn", "variant", "field"].includes(kind))
        .map(({ path, signature, summary, deprecated, features }) => ({
          path,
          signature,
          summary,
          deprecated,
          features,
        }));
    const withoutBodies = (entries) =>
      comparable(entries).filter(({ path }) => !path.endsWith("::Square") && !path.includes("ByteHolder"));
    assert.deepEqual(withoutBodies((await listWith(t, {})).rows), nonEmpty(withoutBodies(local)));
  });

  it("links each name in a signature to the definition that the pages do", async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    const indexes = [await indexIn(env, "widget-kit@1.2.0"), await indexIn(env, join(widgets.html, "widgets"))];
    assert.deepEqual(
      indexes.map(({ header }) => header.builtFrom),
      ["json", "html"],
    );
    for (const index of indexes) assertNoFaults(linkFaults(index, widgets.html, 10));
    assertNoFaults(implLinkFaults(...indexes));
  });

  for (const packing of ["zstd", "twice"]) {
    it(`is read from a body packed as ${packing}`, async (t) => {
      const listed = await listWith(t, { packing, archive: false });
      assertWhole(listed);
      assert.deepEqual(listed.messages, []);
    });
  }

  it("is read in format 37, with its other names and plain attributes", async (t) => {
    const older = JSON.stringify({ ...JSON.parse(jsonText), format_version: 37 }, (key, value) => {
      if (key === "attrs") return value.map((attribute) => attribute.other ?? `#[${attribute}]`);
      return typeof value?.path === "string" && "args" in value
        ? { name: value.path, id: value.id, args: value.args }
        : value;
    });
    const listed = await listWith(t, { json: Buffer.from(older), archive: false });
    assertWhole(listed);
    assert.match(listed.rows.find(({ path }) => path.endsWith("::attach")).signature, /part: Part\) -> Option<usize>/);
  });

  it("is tried in a newer format, with a word on it", async (t) => {
    const listed = await listWith(t, {
      json: Buffer.from(JSON.stringify({ ...JSON.parse(jsonText), format_version: 99 })),
    });
    assertWhole(listed);
    assert.match(listed.messages.join(), /format 99, newer than/);
  });
});

describe("falling back to the HTML", () => {
  for (const [what, changes, reason] of [
    ["no JSON", { json: undefined }, /has no JSON/],
    ["no JSON and a bzip2 archive", { json: undefined, archive: "bzip2" }, /has no JSON/],
    ["JSON that is cut", { json: Buffer.from(jsonText.slice(0, 5000)) }, /cut short/],
    [
      "JSON of another shape",
      { json: Buffer.from('{"root":0,"index":{"0":{"crate_id":0,"inner":{}}}}') },
      /unreadable/,
    ],
    ...[
      ["a kind of item", '"function":', '"routine":', /format 99, whose `routine`/],
      ["a kind of type", '"borrowed_ref":', '"reference":', /whose `reference`/],
      ["a renamed field", '"is_mutable":', '"mutability":', /whose `mutability`/],
      ["a visibility", '"visibility":"public"', '"visibility":"everywhere"', /whose `everywhere`/],
    ].map(([what, old, renamed, reason]) => [
      `${what} that is new in a newer format`,
      { json: Buffer.from(jsonText.replaceAll(old, renamed).replace(/(?<="format_version":)\d+/, "99")) },
      reason,
    ]),
    ["a page in place of the JSON", { json: Buffer.from("<html>Sign in, please</html>") }, /unreadable/],
  ]) {
    it(`gives the whole index with ${what}, and says so`, async (t) => {
      const listed = await listWith(t, changes);
      assertWhole(listed);
      assert.equal(listed.messages.length, 1);
      assert.match(listed.messages[0], reason);
      assert.match(listed.messages[0], /indexed from the HTML/);
      assertNone(listed.requests, (path) => /(struct|trait|enum)\./.test(path));
    });
  }

  it("lists the items alone when there is no archive either", async (t) => {
    const listed = await listWith(t, { json: undefined, archive: false });
    assert.match(listed.messages.join(), /without their members/);
    assertAll(pages, (page) => listed.rows.some(({ url }) => url === SITE + page));
  });

  it("takes a re-exported crate that cannot be had from the archive", async (t) =>
    assertWhole(await listWith(t, {}, [])));

  it("still lists that crate's items without an archive", async (t) => {
    const listed = await listWith(t, { archive: false }, []);
    assert.ok(
      ["widgets::Part", "widgets::tools::tighten", "widgets::Widget::attach"].every((path) =>
        listed.rows.some((row) => row.path === path),
      ),
    );
    assert.match(listed.messages.join(), /re-exported items are listed without their members/);
  });
});

it("reads doc aliases from the JSON and from the source pages alike", async (t) => {
  const env = isolatedEnv((await serve(t)).env);
  for (const source of ["widget-kit", join(widgets.html, "widgets")]) {
    for (const [alias, path] of [
      ["gizmo", "widgets::Widget"],
      ["bolt_on", "widgets::Widget::attach"],
    ]) {
      assert.equal((await rows(["search", alias, "--source", source], env))[0].path, path);
    }
  }
});
