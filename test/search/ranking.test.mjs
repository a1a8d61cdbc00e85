import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertAll } from "../support/assertions.mjs";
import { cli, rows } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { missesOf, picking, tableIn } from "../support/ranking.mjs";

const env = warmEnv();
const paths = async (query, ...more) => (await rows(["search", query, ...more], env)).map(({ path }) => path);

it("ranks 95% of our own queries on std as labelled", async (t) => {
  const table = tableIn(new URL("queries.tsv", import.meta.url));
  const misses = await missesOf(table, picking(t, env));
  assert.ok(table.length > 100 && misses.length <= 0.05 * table.length, misses.join("\n"));
});

it("keeps a method that is mistyped or shortened above what its words describe", async (t) => {
  const slips = [
    (name) => name.replace(/(\w\w)\w(\w\w)/, "$1$2"),
    (name) => name.replace(/([a-z]{2})([a-z])([a-z])/, "$1$3$2"),
    (name) => name.replace(/([a-z]{4})[a-z]+/g, "$1"),
  ];
  const methods = (await rows(["list", "--source", "std"], env)).filter(
    ({ path, kind, unstable, deprecated }) =>
      kind === "method" && !unstable && !deprecated && /^std::(\w+::)?(Vec|String|Path|u32)::\w{4,}_\w{3,}$/.test(path),
  );
  const table = methods.map(({ path }, at) => {
    const [name, owner] = path.split("::").reverse();
    return [`${owner.toLowerCase()} ${slips[at % slips.length](name).replaceAll("_", " ")}`, path, 1];
  });
  const misses = await missesOf(table, picking(t, env));
  assert.ok(table.length > 80 && misses.length <= 0.03 * table.length, misses.join("\n"));
});

describe("search", () => {
  it("shows an item with several paths once", async () => {
    assert.deepEqual(
      (await paths("HashMap")).filter((path) => path.endsWith("::HashMap")),
      ["std::collections::HashMap"],
    );
  });

  it("does not list the members of trait impls", async () => {
    assert.deepEqual(await paths('"clone_from"'), ["std::clone::Clone::clone_from"]);
  });

  it("keeps to a kind filter, and to a quoted name", async () => {
    assert.deepEqual(new Set((await rows(["search", "trait:read"], env)).map(({ kind }) => kind)), new Set(["trait"]));
    assertAll(await paths('"push"'), (path) => path.endsWith("::push"));
  });

  it("links a member found through Deref to its real page", async () => {
    const [hit] = await rows(["search", "String::split"], env);
    assert.equal(hit.path, "std::string::String::split");
    assert.match(hit.url, /std\/primitive\.str\.html#method\.split$/);
  });

  it("sinks and marks what is deprecated", async () => {
    const hits = await rows(["search", "str::trim_", "--limit", "30"], env);
    const at = (name) => hits.findIndex(({ path }) => path === `std::str::${name}`);
    assert.ok(at("trim_start_matches") >= 0 && at("trim_start_matches") < at("trim_left"));
    assert.equal(hits[at("trim_left")].deprecated, true);
    assert.match((await cli(["search", "str::trim_left", "-n", "1"], env)).stdout, /\[deprecated\]/);
  });

  it("finds by signature in a crate, with arguments in any order", async (t) => {
    const online = { ...env, ...(await serve(t)).env };
    for (const query of ["part, widget -> option<usize>", "self, Part -> usize", "&mut Widget, Par"]) {
      assert.equal(
        (await rows(["search", query, "--source", "widget-kit"], online))[0].path,
        "widgets::Widget::attach",
        query,
      );
    }
  });

  it("finds error codes by code and by summary, and a code among std's items", async () => {
    assert.equal((await paths("e0382"))[0], "E0382");
    assert.equal((await paths("382", "--source", "errors"))[0], "E0382");
    assert.equal((await paths("variable used after moved", "--source", "errors"))[0], "E0382");
  });

  for (const [query, url] of [
    ["what is ownership", /book\/ch04-01-what-is-ownership\.html$/],
    ["#[non_exhaustive]", /reference\/attributes\/type_system\.html#the-non_exhaustive-attribute$/],
    ["dead_code", /rustc\/lints\/listing\/warn-by-default\.html#dead-code$/],
    ["nomicon subtyping", /nomicon\/subtyping\.html/],
    ["cargo build scripts", /cargo\/reference\/build-scripts\.html$/],
  ]) {
    it(`finds "${query}" in the books`, async () =>
      assert.match((await rows(["search", query, "--source", "books"], env))[0].url, url));
  }
});
