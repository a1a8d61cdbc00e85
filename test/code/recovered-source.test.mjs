import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import { asOriginal, nameOfCopy } from "../../src/library/catalog/packages/code.ts";
import { resolveCursor } from "../../src/library/resolve/cursor/cursor.ts";
import { codeOfView } from "../../src/render/code-view.ts";
import { scratch } from "../support/cli.mjs";
import { assertMarks, libraryIn } from "../support/cursor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { manifest } from "../support/project.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const library = libraryIn(warmEnv());
after(() => library.close());

it("recovers a file whole from a page that has its macros' expansions", () => {
  const code =
    '#[derive(Debug,\n  Clone)]\npub struct Tin(u8);\npub fn open() -> Vec<u8> { println!("{}", 1); vec![1] }\n';
  const cwd = scratch({ "tin.rs": code });
  const env = { ...process.env, RUSTC_BOOTSTRAP: "1" };
  execFileSync("rustdoc", ["-Zunstable-options", "--generate-macro-expansion", "tin.rs"], { cwd, env });
  const html = readFileSync(join(cwd, "doc", "src", "tin", "tin.rs.html"), "utf8");
  assert.match(html, /automatically_derived/);
  assert.equal(codeOfView(html), code);
});

/** What opens at the `|` of some text in one of std's files. */
async function openedIn(view, marked) {
  const text = codeOfView(readFileSync(join(STD_HTML, view), "utf8"));
  const start = text.indexOf(marked.replace("|", ""));
  assert.notEqual(start, -1, marked);
  const before = text.slice(0, start + marked.indexOf("|")).split("\n");
  const file = join(scratch(), "sources", nameOfCopy({ site: "toolchain", version: "1.0.0", file: view }));
  const context = library.at(scratch());
  const request = { lines: text.split("\n"), row: before.length - 1, column: before.at(-1).length, file };
  return resolveCursor(context, await asOriginal(context, request)).then(
    ({ type, address }) => (address ? `${address.file}#${address.fragment}` : type),
    ({ message }) => message,
  );
}

for (const [view, marked, wanted] of [
  ["alloc/vec/mod", "pub fn |dedup_by<", /^std\/vec\/struct\.Vec\.html#method\.dedup_by$/],
  ["alloc/vec/mod", "self.|dedup_by(", /struct\.Vec\.html#method\.dedup_by$/],
  ["alloc/vec/mod", "pub struct |Vec<", /^std\/vec\/struct\.Vec\.html#$/],
  ["alloc/vec/mod", "use crate::boxed::|Box", /^std\/boxed\/struct\.Box\.html#$/],
  ["alloc/vec/mod", "use self::drain::|Drain", /^std\/vec\/struct\.Drain\.html#$/],
  ["alloc/vec/mod", "fn |extend_desugared", /^definition$/],
  ["alloc/vec/drain", "use super::|Vec", /^std\/vec\/struct\.Vec\.html#$/],
  ["std/fs", "pub fn |read_to_string<", /^std\/fs\/fn\.read_to_string\.html#$/],
  ["std/fs", "-> io::|Result<Vec<u8>> {", /^std\/io\/type\.Result\.html#$/],
  ["std/fs", "io::|default_read_to_string(", /^default_read_to_string has no page .* private$/],
]) {
  it(`reads ${marked} in ${view}.rs as a part of std`, async () => {
    assert.match(await openedIn(`src/${view}.rs.html`, marked), wanted);
  });
}

it("decides cfg(unix) by the target", async () => {
  for (const [target, line] of [
    ["x86_64-pc-windows-msvc", 2],
    ["aarch64-apple-darwin", 1],
    ["wasm32-unknown-unknown", 3],
  ]) {
    const folder = scratch({
      "Cargo.toml": manifest("app"),
      ".cargo/config.toml": `build.target = "${target}"`,
      "src/main.rs": "",
    });
    const code = `#[cfg(unix)] fn bell() {}
      #[cfg(windows)] fn bell() {}
      #[cfg(not(any(unix, windows)))] fn bell() {}
      fn main() { «main.rs:${line}$»bell() }`;
    await assertMarks(library, code, { file: join(folder, "src", "main.rs"), folder });
  }
});
