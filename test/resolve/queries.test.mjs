import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { openAddress } from "../../src/library/pages/pages.ts";
import { addressOfLink } from "../../src/library/resolve/anchors.ts";
import { resolveQuery } from "../../src/library/resolve/query.ts";
import { parseUrl } from "../../src/model/address.ts";
import { cli, isolatedEnv, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { libraryIn } from "../support/in-process.mjs";
import { crateFiles, widgetProject } from "../support/project.mjs";
import { SYSROOT } from "../support/toolchain.mjs";

const env = warmEnv();
const outside = scratch();
const notices = [];
const libraryWith = (settings) => libraryIn(settings, notices);
const library = libraryWith(env);
after(() => library.close());

/** The place that opens, the paths that are offered, or the line that is said. */
async function outcome(context, query, options) {
  try {
    const { address, entries } = await resolveQuery(context, query, options);
    return entries?.map(({ path }) => path) ?? [address.file, address.fragment].filter(Boolean).join("#");
  } catch (error) {
    if (!error.kind) throw error;
    return `refused: ${error.message}`;
  }
}

/** A string is how the place ends, an array the paths offered in any order, and a pattern the refusal. */
async function check(context, expected, options) {
  for (const [query, wanted] of Object.entries(expected)) {
    const got = await outcome(context, query, options);
    const message = `${query} gave ${JSON.stringify(got)}`;
    if (Array.isArray(wanted)) assert.deepEqual([got].flat().sort(), wanted.toSorted(), message);
    else if (wanted instanceof RegExp) assert.match(String(got), wanted, message);
    else assert.ok(typeof got === "string" && !got.startsWith("refused") && got.endsWith(wanted), message);
  }
}

describe("a query in std", () => {
  const context = library.at(outside);

  it("opens where it has one plain meaning", () =>
    check(context, {
      Option: "option/enum.Option.html",
      HashMap: "struct.HashMap.html",
      Debug: "fmt/trait.Debug.html",
      drop: "mem/fn.drop.html",
      str: "primitive.str.html",
      "std::str": "str/index.html",
      "std::str::from_utf8": "str/fn.from_utf8.html",
      "std::vec": "vec/index.html",
      "std::vec!": "macro.vec.html",
      "Result::map": "result/enum.Result.html#method.map",
      "Vec::into_iter": "struct.Vec.html#method.into_iter",
      hashmap: "struct.HashMap.html",
    }));

  it("offers namesakes and impls, under paths that each open one of them", async () => {
    await check(context, {
      Ordering: ["std::cmp::Ordering", "std::sync::atomic::Ordering"],
      MAX: /^(?=.*std::u8::MAX)(?=.*std::char::MAX)/,
      "String::fmt": ["<String as Debug>::fmt", "<String as Display>::fmt"],
      "Option::copied": ["<Option<&T>>::copied", "<Option<&mut T>>::copied"],
      "use std::{fs::File, io::{self, Write as _}};": ["std::fs::File", "std::io", "std::io::Write"],
    });
    const { entries } = await resolveQuery(context, "String::from");
    assert.ok(entries.length > 4 && entries.every(({ path }) => path.startsWith("<String as From<")));
    await check(context, Object.fromEntries(entries.map(({ path, url }) => [path, url.replace(/.*\//, "")])));
  });

  it("is refused with near names, and a capital never opens a module", () =>
    check(context, {
      Vecc: /^refused: no item named Vecc; did you mean std::vec::Vec/,
      "std::Future": /^refused: .*did you mean std::future::Future/,
      "<Vec<u8> as Iterator>::nope": /^refused: no item named/,
    }));

  it("opens as pasted from code", () =>
    check(context, {
      "<T as Iterator>::map": "trait.Iterator.html#method.map",
      "<&Vec<T> as IntoIterator>::into_iter": /struct\.Vec\.html#method\.into_iter-\d$/,
      "[T]::sort": "primitive.slice.html#method.sort",
      "<[T]>::len": "primitive.slice.html#method.len",
      "<*const T>::is_null": "primitive.pointer.html#method.is_null",
      "dyn Error + Send": "error/trait.Error.html",
      "impl Display": "fmt/trait.Display.html",
      "impl<T> Display for Wrapper<T> {": "fmt/trait.Display.html",
      "&'a mut str": "primitive.str.html",
      "&mut T": "primitive.reference.html",
      "[u8; 4]": "primitive.array.html",
      "fn(u8) -> u8": "primitive.fn.html",
      "Vec::<u8>::with_capacity(4)": "struct.Vec.html#method.with_capacity",
      ".collect::<Vec<_>>()": "trait.Iterator.html#method.collect",
      'println!("a::b)", x);': "macro.println.html",
      "pub use std::io::Read as _; // why": "io/trait.Read.html",
      "r#type": "keyword.type.html",
    }));

  it("opens syntax at its keyword or chapter", () =>
    check(context, {
      "?": /operator-expr\.html#the-(try|question)/,
      "async fn": "keyword.async.html",
      "..=": "range-expr.html",
      "pub(crate)": "keyword.pub.html",
      "///": "comments.html",
      _: ["Wildcard pattern", "Inferred type"],
    }));

  it("opens an attribute only at the section that defines it", () =>
    check(context, {
      "#[inline(always)]": "#the-inline-attribute",
      "#[test]": "#the-test-attribute",
      "#[unsafe(no_mangle)]": "#the-no_mangle-attribute",
      "#[default]": "derive.Default.html",
      "#![deny(dead_code)]": "#dead-code",
      "#[main]": /^refused: no attribute named main/,
      "#[error]": /^refused/,
      "#[timeout]": /^refused/,
      "#[allow(dead_cod)]": /^refused: no lint named dead_cod; did you mean dead_code/,
    }));

  it("is a miss if its anchor is, though a link opens the page and says so", async () => {
    const url = "https://doc.rust-lang.org/std/vec/struct.Vec.html#method.psuh";
    await check(context, {
      [url]: /^refused: .* has no #method\.psuh; did you mean #method\.push/,
      "rust-docs://std@stable/std/vec/struct.Vec#nope": /^refused: .* has no #nope/,
      "https://doc.rust-lang.org/std/io/type.Result.html#method.map": "type.Result.html#method.map",
    });
    assert.equal((await addressOfLink(context, parseUrl(url))).fragment, "");
    assert.match(notices.at(-1), /has no #method\.psuh; showing its top/);
  });

  const hasClippy = ["", ".exe"].some((suffix) => existsSync(join(SYSROOT, "bin", `cargo-clippy${suffix}`)));
  it("opens a lint of clippy, even in a broken project", {
    skip: !hasClippy && "clippy is not installed",
  }, async () => {
    const broken = library.at(scratch({ "Cargo.toml": "[", "clippy.toml": "[" }));
    const { page } = await openAddress(
      broken,
      (await resolveQuery(broken, "#[allow(clippy::needless_return)]")).address,
    );
    assert.equal(page.title, "clippy::needless_return");
    assert.ok(page.lines.includes("## What it does") && page.examples.length > 0);
    await check(context, { "clippy::needless_retrun": /did you mean clippy::needless_return/ });
  });

  it("makes each command list several items and exit 1", async () => {
    for (const command of ["show", "source", "browse"]) {
      const { status, stdout, stderr } = await cli([command, "Ordering"], env);
      assert.deepEqual([status, stdout], [1, ""]);
      assert.match(stderr, /Ordering can mean 2 items.*\n(enum +std::[\w:]+Ordering .*\n){2}$/);
    }
  });
});

describe("a query in a project", () => {
  const macro = (head, name, inputs) => `#[${head}] pub fn ${name}(${inputs}) -> TokenStream { TokenStream::new() }`;
  const folder = scratch({
    "Cargo.toml": '[workspace]\nmembers = ["till", "marks"]\nresolver = "2"',
    ...crateFiles("till", "till", {
      code: `pub struct Note; pub struct Duration; pub struct Option; pub struct r#match;
        impl From<u16> for Note { fn from(_: u16) -> Self { Note } }
        impl From<&[u8]> for Note { fn from(_: &[u8]) -> Self { Note } }
        impl From<Note> for u16 { fn from(_: Note) -> Self { 0 } }
        pub mod count { pub fn all() {} } pub fn count() {}
        pub mod größe { pub struct Maß; } pub use größe::Maß as Länge;`,
    }),
    ...crateFiles("marks", "marks", {
      rest: "[lib]\nproc-macro = true",
      code: `use proc_macro::TokenStream;
        ${macro("proc_macro_attribute", "traced", "_: TokenStream, _: TokenStream")}
        ${macro("proc_macro_derive(Load, attributes(column, key))", "load", "_: TokenStream")}
        ${macro("proc_macro_derive(Save, attributes(column))", "save", "_: TokenStream")}`,
    }),
  });
  const context = library.at(folder);
  before(async () => {
    execFileSync("cargo", ["doc", "--offline"], { cwd: folder, env, stdio: "pipe" });
    // Only the bundle can start an indexing thread.
    await cli(["search", "Note"], env, folder);
  });

  it("counts the project's items, but not against the prelude", () =>
    check(context, {
      Duration: ["std::time::Duration", "till::Duration"],
      Option: "std/option/enum.Option.html",
      "till::count": ["till::count", "till::count"],
      "till::count()": "fn.count.html",
      "Note::from": ["<Note as From<u16>>::from", "<Note as From<&[u8]>>::from"],
    }));

  it("takes raw and accented names", () =>
    check(context, {
      "r#match": "struct.match.html",
      "till::größe::Maß": "struct.Maß.html",
      ["till::Länge".normalize("NFD")]: "struct.Maß.html",
    }));

  it("opens an attribute's macro, or the derives that read it", async () => {
    await check(context, {
      "#[traced]": "attr.traced.html",
      "#[marks::traced(level = 1)]": "attr.traced.html",
      "#[key]": "derive.Load.html",
      '#[column(name = "x")]': ["marks::Load", "marks::Save"],
    });
    await check(context, { "#[traced]": "attr.traced.html" }, { source: "marks" });
  });

  it("follows rustdoc's IMPL/MEMBER fragments", async () => {
    const page = pathToFileURL(join(folder, "target/doc/till/struct.Note.html")).href;
    for (const type of ["u16", "&[u8]"]) {
      const { address } = await resolveQuery(
        context,
        `${page}#impl-From${encodeURIComponent(`<${type}>`)}-for-Note/method.from`,
      );
      const opened = await openAddress(context, address);
      assert.equal(/fn from\(_: (.*)\)/.exec(opened.page.lines.slice(opened.line - 1).join("\n"))[1], type);
    }
    await check(context, {
      [`${page}#impl-From%3Cu16%3E-for-Note/method.into`]: /^refused: .* has no #impl-From<u16>/,
    });
  });
});

describe("a first page", () => {
  it("takes the list of items and the page, and no index", async (t) => {
    const standIn = await serve(t);
    const expected = [
      [outside, "std::collections::HashMap::entry", 0],
      [outside, "widget-core::Part", 2],
      [widgetProject(), "widget_core::Part::weight", 2],
    ];
    for (const [folder, query, most] of expected) {
      const cold = libraryWith(isolatedEnv(standIn.env));
      t.after(() => cold.close());
      const indexing = t.mock.method(cold.indexes, "get");
      standIn.requests.length = 0;
      await openAddress(cold.at(folder), (await resolveQuery(cold.at(folder), query)).address);
      assert.ok(standIn.requests.length <= most, `${query}: ${standIn.requests.map(({ path }) => path)}`);
      assert.equal(indexing.mock.callCount(), 0, query);
    }
  });

  it("never sends a private name, and answers a typo with near names alone", async (t) => {
    const standIn = await serve(t);
    const online = libraryWith({ ...env, ...standIn.env });
    t.after(() => online.close());
    const folder = scratch({
      ...crateFiles(".", "app", { rest: '[dependencies]\nhush = { path = "secret", package = "secret" }' }),
      ...crateFiles("secret", "secret"),
      "examples/tour.rs": "fn main() {}",
    });
    const context = online.at(folder);
    await check(context, { "hush::Thing": /^refused: .*no docs/, "tour::main": /^refused/, tour: /^refused/ });
    assert.deepEqual(standIn.requests, []);
    notices.length = 0;
    await check(context, { HashMpa: /^refused: no item named HashMpa; did you mean std::collections::HashMap/ });
    assert.deepEqual(notices, []);
  });
});
