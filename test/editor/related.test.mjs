import assert from "node:assert/strict";
import { it } from "node:test";
import { documented } from "../index/documented.mjs";
import { assertNone } from "../support/assertions.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim, until } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { manifest, widgetProject } from "../support/project.mjs";

const LINKS = `local page = require("rust-docs.page.buffer").pages[vim.fn.bufnr()]
  local links, last = {}, vim.fn.search("^---$", "nw")
  for at = 1, #page.links, 4 do
    local line, from, to, url = unpack(page.links, at, at + 3)
    if last == 0 or line < last then links[vim.fn.getline(line):sub(from + 1, to)] = page.urls[url]:match("[^/]+/[^/]+$") end
  end
  return links`;

const BROKEN = `use std::collections::HashMap;
mod models { pub struct User; }
fn spawn<F: std::future::Future<Output = ()> + Send>(_: F) {}
fn main() {
    let mut users = HashMap::new();
    users.insert(models::User, 1u8);
    std::io::stdout().write_all(b"");
}
fn other() {
    spawn(async { let shared = std::rc::Rc::new(1); std::future::ready(()).await; drop(shared); });
}
`;

inEachNeovim("related items", (nvim) => {
  it("gr goes by the link or the page, and a row opens its place", async (t) => {
    const editor = await Editor.start(t, nvim, { env: warmEnv(), size: [100, 30] });
    await editor.open("std::fs::DirEntry");
    await editor.keys("gr");
    await editor.sees(/Related to std::fs::DirEntry[\s\S]*makes +std::fs::read_dir +the Item of ReadDir/);
    await editor.keys("<CR>");
    await editor.isAt(/fs\/fn\.read_dir$/);
    await editor.find("Path>>");
    await editor.keys("gr");
    await editor.sees(/Related to std::path::Path/);
    await editor.keys("takes copy");
    await editor.sees(/Related to std::path::Path[\s\S]*takes +std::fs::copy/);
  });

  it("opens an example at its call, and asks which item an ambiguous name means", async (t) => {
    const editor = await Editor.start(t, nvim, { env: warmEnv(), size: [100, 30] });
    await editor.open("HashMap::insert");
    await editor.keys("grcontains_key");
    await editor.sees(/example \S*HashMap::contains_key +map\.insert/);
    await editor.keys("<CR>");
    await editor.isAt(/HashMap$/, /^map\.insert\(1, "a"\);$/);
    await editor.command("RustDocs related Write");
    await editor.sees(/std::io::Write/);
    await editor.keys("fmt<CR>");
    await editor.sees(/Related to std::fmt::Write[\s\S]*implements std::string::String/);
  });

  it("takes the name under the cursor in code", async (t) => {
    const cwd = scratch({ "a.rs": "use std::process::ChildStdin as Pipe;\nfn f(_: Pipe) {}" });
    const editor = await Editor.start(t, nvim, { env: warmEnv(), cwd, args: ["a.rs"] });
    await editor.find(": \\zsPipe");
    await editor.keys("<Plug>(RustDocsRelated)");
    await editor.sees(/makes +std::process::Child::stdin/);
  });

  it("says how to get one without holding up the page or moving its text", async (t) => {
    const code = `/// A cup.\n///\n/// ${"It holds tea. ".repeat(12)}\npub struct Cup(u8); impl Cup { pub fn sip(&self) {} } pub fn pour() -> Cup { Cup(0) }`;
    const standIn = await serve(t, documented([{ name: "tea", version: "1.0.0", files: { "lib.rs": code } }]));
    const held = [];
    standIn.intercept = (request, response, { status, headers, body }) =>
      request.url.includes("/json") && held.push(() => response.writeHead(status, headers).end(body));
    const editor = await Editor.start(t, nvim, { env: warmEnv(standIn.env), size: [80, 40] });
    await editor.open("https://docs.rs/tea/1.0.0/tea/struct.Cup.html");
    await editor.find("fn sip");
    const place = () => editor.eval("[getline('.'), winline()]");
    const before = await place();
    await until(() => held.length);
    assert.equal(await editor.eval("search('How to get one', 'n')"), 0);
    standIn.intercept = undefined;
    for (const release of held) release();
    await editor.until(() => editor.eval("search('How to get one', 'n')"));
    assert.deepEqual(await place(), before);
    await editor.keys("gy");
    await editor.says(/yanked tea::Cup::sip/);
  });
});

inEachNeovim("a compiler's message", (nvim) => {
  it("comes from the quickfix list after :make, with its names as links", async (t) => {
    const cwd = scratch({ "Cargo.toml": manifest("app"), "src/main.rs": BROKEN });
    const editor = await Editor.start(t, nvim, { env: warmEnv(), cwd, args: ["src/main.rs"] });
    await editor.lua("vim.cmd('compiler cargo | silent make! check --offline')");
    const explain = async (line, name) => {
      await editor.command(`buffer main.rs | ${line}`);
      await editor.command("RustDocs diagnostic");
      await editor.isAt(name, /^# /);
      return editor.lua(LINKS);
    };
    const bound = await explain(6, /E0277$/);
    await editor.sees(/the trait bound \S*User: Eq is not satisfied/);
    assert.ok(await editor.eval("search('You tried to use a type', 'n')"));
    assert.equal(bound.Eq, "cmp/trait.Eq.html");
    assert.ok(Object.values(bound).includes("collections/struct.HashMap.html#method.insert"));
    await editor.find("User");
    await editor.keys("<CR>");
    await editor.isAt(/main\.rs$/, /pub struct User/);

    const method = await explain(7, /E0599$/);
    assert.deepEqual([method.Write, method.Stdout], ["io/trait.Write.html", "io/struct.Stdout.html"]);
    assertNone(Object.values(method), (url) => url.includes("macro"));

    const future = await explain(10, /diagnostic\/\w+\/error$/);
    assert.deepEqual(
      [future.Send, future.Rc, future.shared],
      ["marker/trait.Send.html", "rc/struct.Rc.html", undefined],
    );
    await editor.command("edit");
    await editor.sees(/future cannot be sent between threads safely/);
  });

  it("links a dependency's trait that the file does not import, so that gr lists what would do", async (t) => {
    const cwd = widgetProject({ version: "1.2.0" });
    const editor = await Editor.start(t, nvim, { env: warmEnv((await serve(t)).env), cwd, args: ["src/main.rs"] });
    const message = "the trait bound `impl Future<Output = u8>: Paint` is not satisfied";
    const report = { lnum: 0, col: 0, message, code: "E0277", source: "rustc" };
    const typo = { lnum: 0, col: 0, end_col: 2, message: "a typo", source: "typos" };
    await editor.lua("vim.diagnostic.set(vim.api.nvim_create_namespace('t'), 0, { ... })", typo, report);
    await editor.command("RustDocs diagnostic");
    await editor.isAt(/E0277$/);
    assert.deepEqual(Object.keys(await editor.lua(LINKS)).sort(), ["Future", "Paint", "main.rs:1", "u8"]);
    await editor.find("Paint");
    await editor.keys("gr");
    await editor.sees(/implements widgets::Widget +A thing with a name/);
  });
});

inEachNeovim("adding a crate", (nvim) => {
  /** Answers the question, and gives its text. */
  async function decline(editor) {
    await until(
      () => editor.nvim.request("nvim_get_mode", []),
      ({ mode }) => /^(r\?|c)$/.test(mode),
    );
    const question = await until(() => /Run `[\s\S]*\?/.exec(editor.grid.text.replace(/\s*\n/g, ""))?.[0]);
    await editor.keys("n");
    return question;
  }

  it("is offered on a feature's warning, on an overview, and by gu", async (t) => {
    const cwd = widgetProject({ version: "1.2.0" });
    const env = warmEnv({ ...(await serve(t)).env, CARGO_HOME: scratch() });
    const editor = await Editor.start(t, nvim, { env, cwd, args: ["src/main.rs"], size: [120, 30], isWatched: true });
    await editor.open("widgets::Widget::spin");
    await editor.keys("ga");
    assert.match(await decline(editor), /^Run `cargo add widget-kit --features motor` in/);
    await editor.command("RustDocs crate widget-kit");
    await editor.isAt(/overview$/);
    await editor.keys("ga");
    await editor.says(/widget-kit is already a dependency/);
    await editor.command("RustDocs crate hostile");
    await editor.isAt(/hostile@0.1.0\/crate\/overview$/);
    await editor.keys("ga");
    assert.match(await decline(editor), /^Run `cargo add hostile@0\.1\.0` in/);
    await editor.open("widget_core::Part");
    await editor.keys("gu");
    assert.match(await decline(editor), /cargo add widget-core@0\.3\.1`/);
    await editor.says(/added use widget_core::Part, but widget-core is not a dependency/);
  });
});
