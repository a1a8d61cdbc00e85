import assert from "node:assert/strict";
import { it } from "node:test";
import { methodRow } from "../../src/host/rows/rows.ts";
import { assertAll } from "../support/assertions.mjs";
import { cli, rows } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { widgetProject } from "../support/project.mjs";

const env = warmEnv();

for (const [type, has, lacks] of [
  ["u8", "wrapping_add to_string clone max into", "from_str_radix default next"],
  ["&str", "split to_owned parse", "push into_string from_utf8"],
  ["Box<str>", "into_string split", "push"],
  ["Vec<u8>", "push sort iter extend to_ascii_uppercase write_all", "new with_capacity into_flattened drop"],
  ["Vec<String>", "join", "to_ascii_uppercase write_all"],
  ["[u8; 4]", "map len into_iter", "push"],
  ["Option<u8>", "map unwrap_or", "flatten transpose copied"],
  ["Option<Result<Vec<u8>, std::io::Error>>", "transpose", "flatten clone"],
  ["Arc<Mutex<T>>", "lock clone", "strong_count"],
  ["Rc<RefCell<String>>", "borrow_mut", "push_str"],
  ["Pin<Box<String>>", "push_str as_mut", "pop_front"],
  ["std::io::Result<u8>", "map_err", "flatten"],
  ["(u8, String)", "clone cmp", "len"],
  ["f64", "partial_cmp total_cmp", "cmp hash"],
  ["Box<dyn std::error::Error>", "source downcast to_string", "cmp"],
  ["std::vec::IntoIter<u8>", "map rev len", "push"],
]) {
  it(`${type} has ${has}, and not ${lacks}`, async () => {
    const names = new Set((await rows(["methods", type], env)).map(({ name }) => name));
    assert.deepEqual(
      has.split(" ").filter((name) => !names.has(name)),
      [],
    );
    assert.deepEqual(
      lacks.split(" ").filter((name) => names.has(name)),
      [],
    );
  });
}

it("says where a method comes from, and which use line it needs", async () => {
  const all = await rows(["methods", "Vec<u8>"], env);
  const originsOf = (name) => all.filter((each) => each.name === name).map(({ via, from, use }) => [via, from, use]);
  assert.deepEqual(originsOf("len"), [["inherent", "std::vec::Vec", undefined]]);
  assert.deepEqual(originsOf("sort"), [["deref", "std::slice", undefined]]);
  assert.deepEqual(originsOf("clone"), [["trait", "std::clone::Clone", undefined]]);
  assert.deepEqual(originsOf("write_all"), [["trait", "std::io::Write", "std::io::Write"]]);
});

it("filters fuzzily", async () => {
  const all = (await rows(["methods", "u8"], env)).filter(({ name }) => name.startsWith("wrapping_"));
  const first = (await rows(["methods", "u8", "wrapng"], env)).slice(0, all.length);
  assert.ok(all.length >= 14 && first.length === all.length);
  assertAll(first, ({ name }) => name.startsWith("wrapping_"));
  const splitting = (await rows(["methods", "&str", "splt"], env)).slice(0, 8);
  assert.equal(splitting.filter(({ name }) => name.includes("split")).length, 8);
});

it("prints docs with --doc", async () => {
  assert.match(
    (await cli(["methods", "Vec<u8>", "push", "--doc", "-n", "1"], env)).stdout,
    /Appends an element[\s\S]*```rust\nlet mut vec/,
  );
});

it("suggests near names for an unknown type, and refuses what is no type", async () => {
  const unknown = await cli(["methods", "HashMpa<u8, u8>"], env);
  assert.equal(unknown.status, 1);
  assert.match(unknown.stderr, /no type named HashMpa; did you mean std::collections::HashMap/);
  assert.equal((await cli(["methods", "Vec<u8"], env)).status, 2);
});

it("follows a crate's aliases, type arguments and Deref, however deep", async (t) => {
  const online = { ...env, ...(await serve(t)).env };
  const find = async (type, name) =>
    (await rows(["methods", type, "--source", "widget-kit"], online)).filter((each) => each.name === name);
  assert.match((await find("ByteHolder", "describe"))[0].signature, /-> u8/);
  assert.match((await find("widgets::Holder<String>", "describe"))[0].signature, /-> String/);
  assert.deepEqual(await find("Deep", "describe"), []);
  assert.equal((await find("Deep", "take")).length, 1);
  assert.equal((await find("Widget", "first"))[0].via, "deref");
});

it("adds the extension traits of a project's dependencies, under their alias", async (t) => {
  const project = widgetProject({ dependency: 'kit = { package = "widget-kit", version = "1" }' });
  const online = { ...env, ...(await serve(t)).env };
  const extension = async (type) =>
    (await rows(["methods", type], online, project)).find(({ name }) => name === "count_pairs");
  assert.equal((await extension("std::str::Chars")).use, "kit::IteratorExt");
  assert.equal(await extension("Vec<u8>"), undefined);
});

it("says in a picker's row what a trait's own parameter is", async () => {
  const methods = await rows(["methods", "Vec<u8>"], env);
  const rowOf = (name) =>
    methodRow(
      methods.find((each) => each.name === name),
      "",
    ).text;
  assert.match(rowOf("into"), /^fn into\(self\) -> U where U: From<Vec<u8>> /);
  assert.match(rowOf("retain"), /^fn retain<F>\(&mut self, f: F\) +std::vec::Vec/);
});
