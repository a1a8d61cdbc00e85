import assert from "node:assert/strict";
import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { editorArguments } from "../../src/cli/programs.ts";
import { cli, cliProcess, finished, rows, scratch, startCli } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const env = warmEnv();
const echoing = `"${process.execPath}" -e "console.log(process.argv.slice(1).join('|'))" --`;

describe("usage", () => {
  for (const args of [
    [],
    ["frobnicate"],
    ["search"],
    ["search", "x", "--limit", "0"],
    ["search", "x", "--nope"],
    ["list", "x"],
    ["show", "x", "--open"],
    ["list", "--source", "no such"],
  ]) {
    it(`exits 2 with one line for "${args.join(" ")}"`, async () => {
      const { status, stdout, stderr } = await cliProcess(args, env);
      assert.deepEqual([status, stdout], [2, ""]);
      assert.match(stderr, /^rust-docs: .+\n$/);
    });
  }

  it("prints help with examples, and the version", async () => {
    assert.match((await cli(["--help"], env)).stdout, /Examples:\n {2}rust-docs search/);
    assert.match((await cli(["--version"], env)).stdout, /^rust-docs \d+\.\d+\.\d+\n$/);
  });

  it("names a bad setting", async () => {
    assert.match(
      (await cli(["list"], { ...env, RUST_DOCS_STD_URL: "ftp://x" })).stderr,
      /RUST_DOCS_STD_URL must be an http/,
    );
  });

  it("takes a query that starts with an arrow", async () => {
    assert.match((await cli(["search", "-> Duration"], env)).stdout, /-> Duration/);
  });

  it("exits 1 on no match, and suggests near paths", async () => {
    assert.equal((await cliProcess(["search", "zzqqxxjj"], env)).status, 1);
    const { status, stderr } = await cli(["show", "Vec::psuh"], env);
    assert.equal(status, 1);
    assert.match(stderr, /no item named Vec::psuh; did you mean std::vec::Vec::push/);
  });

  it("writes no colour to a pipe, and is quiet when the pipe closes", async () => {
    const child = startCli(["list"], env);
    child.stdout.once("data", () => child.stdout.destroy());
    const { status, stdout, stderr } = await finished(child);
    assert.deepEqual([status, stderr], [0, ""]);
    assert.ok(stdout.startsWith("mod") && !stdout.includes("\x1b"));
  });
});

describe("show", () => {
  const targets = {
    "Vec::push": "std/vec/struct.Vec.html#method.push",
    "vec!": "std/macro.vec.html",
    "mod@std::vec": "std/vec/index.html",
    "derive@Debug": "derive.Debug.html",
    "std::fmt::Debug": "std/fmt/trait.Debug.html",
    Result: "std/result/enum.Result.html",
    "io::Result": "std/io/type.Result.html",
    "core::option::Option::map": "std/option/enum.Option.html#method.map",
    "alloc::sync::Arc": "std/sync/struct.Arc.html",
    "core::arch::x86_64::_mm_add_epi32": "core/arch/x86_64/fn._mm_add_epi32.html",
    "std::u8::wrapping_add": "std/primitive.u8.html#method.wrapping_add",
    "u32::MAX": "std/primitive.u32.html#associatedconstant.MAX",
    "std::match": "std/keyword.match.html",
    "String::from_str": "std/string/struct.String.html#method.from_str",
    "std::prelude::v1::Box": "std/boxed/struct.Box.html",
    "proc_macro::TokenStream": "proc_macro/struct.TokenStream.html",
    e0382: "error_codes/E0382.html",
    "#[must_use]": "#the-must_use-attribute",
    "https://doc.rust-lang.org/nightly/core/iter/traits/iterator/trait.Iterator.html#method.next":
      "std/iter/trait.Iterator.html#tymethod.next",
    "https://doc.rust-lang.org/stable/alloc/no/such/struct.String.html": "std/string/struct.String.html",
  };

  it("opens each kind of query", async () => {
    const pages = await rows(["show", ...Object.keys(targets)], env);
    assert.deepEqual(
      Object.values(targets).filter((ending, at) => !pages[at].url.endsWith(ending)),
      [],
    );
  });

  it("gives the whole page as JSON, with every function on it", async () => {
    const [page] = await rows(["show", "Vec::push"], env);
    assert.deepEqual(Object.keys(page), ["title", "url", "line", "lines", "links", "anchors"]);
    assert.match(page.lines[page.line - 1], /fn push\(/);
    const count = readFileSync(join(STD_HTML, "std/vec/struct.Vec.html"), "utf8").match(
      /<section id="method\./g,
    ).length;
    assert.equal(page.lines.filter((line) => /^(###|\*) `[^`]*\bfn /.test(line)).length, count);
  });

  it("prints only the member as text, and goes on past a bad query", async () => {
    const { status, stdout, messages } = await cli(["show", "Vec::nope", "Vec::pop"], env);
    assert.deepEqual([status, messages.length], [1, 1]);
    assert.match(stdout.match(/^### .*/gm).join("\n"), /^### `pub fn pop\(&mut self\)[^\n]*$/);
  });
});

describe("source and browse", () => {
  const lineAt = (location) => {
    const [, file, line] = /^(.*):(\d+)\n$/.exec(location);
    return { file, text: readFileSync(file, "utf8").split("\n")[line - 1] };
  };

  it("finds a definition in std", async () => {
    assert.match(lineAt((await cli(["source", "Option::map"], env)).stdout).text, /fn map</);
  });

  it("recovers a crate's file read-only, unless Cargo has the real one", async (t) => {
    const online = { ...env, ...(await serve(t)).env, CARGO_HOME: scratch() };
    const args = ["source", "Widget::attach", "--source", "widget-kit"];
    const recovered = lineAt((await cli(args, online)).stdout);
    assert.match(recovered.text, /pub fn attach\(/);
    assert.equal(statSync(recovered.file).mode & 0o222, 0);
    const unpacked = "registry/src/index/widget-kit-1.2.0";
    const home = scratch({
      [`${unpacked}/Cargo.toml`]: '[package]\nname = "widget-kit"\n[lib]\npath = "lib/widgets.rs"',
      [`${unpacked}/lib/widgets.rs`]: readFileSync(recovered.file),
    });
    assert.equal(
      lineAt((await cli(args, { ...online, CARGO_HOME: home })).stdout).file,
      join(home, unpacked, "lib/widgets.rs"),
    );
    chmodSync(recovered.file, 0o644);
  });

  it("starts the editor at the line", async () => {
    assert.match(
      (await cli(["source", "Vec::push", "--open"], { ...env, VISUAL: "", EDITOR: echoing })).stdout,
      /^\+\d+\|.*mod\.rs\n$/,
    );
    assert.deepEqual(editorArguments("/bin/hx", "a.rs", 7), ["a.rs:7"]);
    assert.deepEqual(editorArguments("C:\\bin\\code.cmd", "a.rs", 7), ["--goto", "a.rs:7"]);
    assert.deepEqual(editorArguments("emacsclient", "a.rs", 7), ["+7", "a.rs"]);
  });

  it("gives the browser the member's anchor", async () => {
    const { stdout } = await cli(["browse", "Vec::push"], { ...env, BROWSER: echoing });
    assert.match(stdout, /^(https:\/\/doc\.rust-lang\.org\/[^/]+\/std\/vec\/struct\.Vec\.html#method\.push\n)\1$/);
  });
});
