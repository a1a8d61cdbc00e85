import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { missesOf, picking } from "../support/ranking.mjs";

describe("two or three words on std", () => {
  const env = warmEnv();

  for (const [kind, table] of Object.entries({
    "two words may be a question, and may be an owner and a member": [
      ["read file", "std::fs::read std::fs::read_to_string", 1],
      ["parse int", "*::str::parse *::from_str_radix", 1],
      ["parse int", "std::num::ParseIntError", 10],
      ["file read", "std::io::Read::read", 1],
      ["vec extend", "*::Extend::extend", 1],
      ["push vec", "std::vec::Vec::push", 1],
    ],
    "a conversion has a direction, and may be an impl's": [
      ["int to string", "*::ToString::to_string", 1],
      ["number to string", "*::ToString::to_string", 1],
      ["char to string", "*::ToString::to_string", 1],
      ["string to int", "*::str::parse", 1],
      ["string from bytes", "*::from_utf8 *::from_utf8_lossy", 1],
      ["string to bytes", "*::as_bytes *::into_bytes *::str::bytes", 1],
      ["u64 to u16", "std::as *::TryFrom::try_from", 1],
      ["array to slice", "*::array::as_slice", 1],
      ["deque to hashset", "*::Iterator::collect", 1],
      ["string to enum", "std::str::FromStr", 1],
    ],
    "the answer may be a trait's, or behind Deref": [
      ["reverse a string", "*::Iterator::rev", 3],
      ...["get", "find", "contains"].map((name) => ["substring", `*::str::${name}`, 10]),
      ["user input", "std::io::stdin", 1],
    ],
    "a word may be another language's": [
      ["overload +=", "*::AddAssign *::add_assign", 1],
      ["lstrip", "*::trim_start", 1],
      ["unique_ptr", "std::boxed std::boxed::Box", 1],
      ["setenv", "std::env::set_var", 5],
    ],
    "a doc alias is an owner": [["ptr::wrapping_add", "std::pointer::wrapping_add", 1]],
    "a stable function comes before an unstable one with a closer signature": [
      ["-> MutexGuard", "std::sync::Mutex::lock", 1],
    ],
  })) {
    it(kind, async (t) => assert.deepEqual(await missesOf(table, picking(t, env)), []));
  }

  it("names the impl of a conversion, and rustc accepts each", async () => {
    const claims = [];
    for (const query of ["char to string", "str to f64", "u8 to u64", "i64 to u8", "bool to int", "path to pathbuf"]) {
      const found = await rows(["search", query, "--source", "std"], env);
      const own = found
        .flatMap(({ excerpt }) => [/^(\S+) implements (\S+)\.$/.exec(excerpt)?.slice(1)])
        .filter(Boolean);
      assert.notEqual(own.length, 0, query);
      claims.push(...own);
    }
    const checks = claims.map(
      ([type, trait], at) => `fn check${at}<'a>() where ${type}: ${trait.replace("&", "&'a ")} {}`,
    );
    const folder = scratch({ "claims.rs": `use std::{fmt::Display, path::*, str::FromStr};\n${checks.join("\n")}` });
    const args = ["--edition=2021", "--crate-type=lib", "--emit=metadata", "--cap-lints=allow", "claims.rs"];
    execFileSync("rustc", args, { cwd: folder });
  });

  it("lists the Book where std has no stable answer, and no unstable item before it", async () => {
    const found = await rows(["search", "random number", "--source", "std"], env);
    const place = found.findIndex(({ url }) => url.endsWith("#generating-a-random-number"));
    assert.ok(place >= 0 && place < 3, `it is at ${place}`);
    assert.deepEqual(
      found.slice(0, place).filter(({ unstable }) => unstable),
      [],
    );
  });

  it("ends a list for plain words with a row for crates.io, however long the list is", async (t) => {
    const pick = picking(t, env);
    for (const [query, limit] of [
      ["random number", 100],
      ["iter", 10],
      ["zzyzx qwfpg", 10],
    ]) {
      const found = await pick(query, { limit, offersCrates: true });
      assert.deepEqual(
        found.filter(({ isOffer }) => isOffer).map(({ value }) => value),
        [`?${query}`],
      );
      assert.ok(found.at(-1).isOffer && found.length <= limit);
    }
    for (const query of ["", "Vec::push", "-> bool", "fn:push"])
      assert.equal((await pick(query, { offersCrates: true })).at(-1).isOffer, undefined, query);
  });
});

describe("in a crate", () => {
  const folder = scratch({
    "steps.rs": `
      #[doc(alias = "Stepstool")]
      pub struct Ladder;
      impl Ladder { pub fn fold(&self) {} }

      /// # The manual
      ///
      /// ## Rung attributes
      /// Each has a height.
      /// \`\`\`
      /// # let hidden = 1;
      /// \`\`\`
      /// ### Examples
      /// Varnish one.
      ///
      /// ## Layout
      /// Rails are parallel.
      ///
      /// ## [\`Ladder\`](crate::Ladder) *and* _scaffold_ -- a choice?
      /// Scaffolds are wider.
      ///
      /// Rung attributes
      /// ---------------
      /// Each has a colour.
      pub mod manual {}`,
  });
  for (const format of ["html", "json"]) {
    const args = [join(folder, "steps.rs"), "-Zunstable-options", `--output-format=${format}`, "--crate-version=1.0.0"];
    execFileSync("rustdoc", [...args, "-o", folder], { env: { ...process.env, RUSTC_BOOTSTRAP: "1" } });
  }
  const release = { name: "steps", version: "1.0.0", library: "steps", html: folder };
  const page = readFileSync(join(folder, "steps", "manual", "index.html"), "utf8");

  for (const [builtFrom, json] of [["JSON", join(folder, "steps.json")], ["HTML"]]) {
    it(`a heading is a row that leads to rustdoc's anchor, and an alias is an owner, from ${builtFrom}`, async (t) => {
      const env = isolatedEnv((await serve(t, [{ ...release, json }])).env);
      const best = async (query) => (await rows(["search", query, "--source", "steps@1.0.0"], env))[0];
      for (const [query, anchor] of [
        ["rung attributes", "rung-attributes"],
        ["varnish a rung", "rung-attributes"],
        ["rung colour", "rung-attributes-1"],
        ["parallel rails", "layout-1"],
        ["wider scaffold", "ladder-and-scaffold--a-choice"],
      ]) {
        const { path, url } = await best(query);
        assert.deepEqual([path, url.split("#")[1]], ["steps::manual", anchor], query);
        assert.ok(page.includes(` id="${anchor}"`), anchor);
      }
      const { stdout } = await cli(["search", "rung attributes", "--source", "steps@1.0.0"], env);
      assert.match(stdout, /^mod +steps::manual § Rung attributes /);
      for (const query of ["Stepstool::fold", "stepstool fold"])
        assert.equal((await best(query)).path, "steps::Ladder::fold", query);
    });
  }
});
