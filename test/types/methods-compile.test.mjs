import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { readDeclaration } from "../../src/types/declaration.ts";
import { rows, scratch } from "../support/cli.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { rustcErrors } from "../support/rustc.mjs";

const env = warmEnv();
/** A feature that is not turned on, or an argument whose type the call leaves open. */
const NOT_THE_METHODS_FAULT = /^E0(658|282|283|284|790)$/;

/** Each method of the types, with rustc's complaint about a call of it. */
async function judged(types) {
  const lists = await Promise.all(types.map((type) => rows(["methods", type], env)));
  for (const list of lists) {
    const marks = list.map(({ unstable }) => Number(unstable ?? false));
    assert.deepEqual(marks, marks.toSorted(), "an unstable method comes before a stable one");
  }
  const methods = lists.flatMap((list, at) => list.map((method) => ({ ...method, type: types[at] })));
  const calls = methods.map(({ type, name, use, signature }, at) => {
    const args = readDeclaration(signature).inputs.map(() => "any()");
    return `unsafe fn f${at}(mut x: ${type}) { ${use ? `use ${use};` : ""} x.r#${name}(${args}); }`;
  });
  const code = [...calls, "fn any<T>() -> T { loop {} } use std::collections::HashMap;"].join("\n");
  for (const { line, code: error, message } of await rustcErrors(join(scratch({ "calls.rs": code }), "calls.rs")))
    if (!NOT_THE_METHODS_FAULT.test(error)) methods[line - 1].complaint = message;
  return methods;
}

function assertRefusedAreMarked(methods) {
  const unmarked = methods.filter(({ complaint, uncallable }) => complaint && !uncallable);
  assert.deepEqual(
    unmarked.map(({ type, from, complaint }) => `${type}, from ${from}: ${complaint}`),
    [],
  );
}

it("lists methods of which 95% compile, and marks the others", async (t) => {
  const methods = await judged([
    "u8",
    "&str",
    "String",
    "Vec<u8>",
    "Option<u8>",
    "HashMap<String, u32>",
    "f64",
    "std::path::PathBuf",
  ]);
  const compiled = methods.filter(({ complaint }) => !complaint);
  t.diagnostic(`${compiled.length} of ${methods.length}`);
  assertRefusedAreMarked(methods);
  assert.ok(methods.length > 1000 && compiled.length >= 0.95 * methods.length);
});

it("does so through pointers, and for slices, tuples and iterators", async () => {
  const methods = await judged([
    "std::rc::Rc<String>",
    "&[u8]",
    "&'static mut [f32]",
    "[u8; 4]",
    "(u8, String)",
    "Box<str>",
    "std::io::Cursor<Vec<u8>>",
    "std::ops::Range<u32>",
    "Result<u8, String>",
  ]);
  assert.ok(methods.length > 1000);
  assertRefusedAreMarked(methods);
});
