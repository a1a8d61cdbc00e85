import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { it } from "node:test";
import { debianSet } from "../../scripts/tools.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { manifest, widgetProject } from "../support/project.mjs";

const RENAMED = 'kit = { package = "widget-kit", version = "1" }';
const ANALYZER = debianSet("rust-analyzer");

/** Each case is a Vim pattern in `file`, and the buffer name and line that its page must have. */
async function assertOpens(editor, file, cases) {
  for (const [pattern, name, line] of cases) {
    // Not :edit, which would read the file again and detach its language server.
    await editor.command(`drop ${file} | 1`);
    await editor.isAt(new RegExp(`${file}$`));
    await editor.find(pattern);
    await editor.keys("K");
    await editor.isAt(name, line);
  }
}

inEachNeovim("in a project", (nvim, version) => {
  async function start(t, cwd, extra = {}) {
    const standIn = await serve(t);
    const config = "vim.cmd([[autocmd FileType rust,toml setlocal keywordprg=:RustDocs\\ cursor]])";
    return Object.assign(await Editor.start(t, nvim, { env: warmEnv({ ...standIn.env, ...extra }), cwd, config }), {
      standIn,
    });
  }

  it("the symbol under the cursor is resolved from the text", async (t) => {
    const code = `use std::collections::{hash_map::Entry as Slot, HashMap};
use std::sync::*;
use kit::{self as k, Widget};
#[non_exhaustive]
#[derive(Debug)]
struct Own; // E0382
fn main(_: Slot, _: Mutex<u8>, _: Option<k::Shape>) {
    println!("é"); HashMap::<u8, u8>::with_capacity(1); Widget::new(""); Some(1).is_some(); made().unwrap_or(2);
}`;
    const editor = await start(t, widgetProject({ dependency: RENAMED, files: { "src/main.rs": code } }));
    await assertOpens(editor, "src/main.rs", [
      ["_: \\zsSlot", /hash_map\/enum\.Entry$/],
      ["Mutex", /std\/sync\/.*struct\.Mutex$/],
      ["u8", /primitive\.u8$/],
      ["Option", /enum\.Option$/],
      ["Shape", /widget-kit@1\.0\.0\/widgets\/enum\.Shape$/],
      ["println", /macro\.println$/],
      ["with_capacity", /struct\.HashMap$/, /fn with_capacity\(/],
      ["Widget::\\zsnew", /widget-kit@1\.0\.0.*Widget$/, /fn new\(/],
      ["Some", /enum\.Option$/, /Some\(T\)/],
      ["is_some", /enum\.Option$/, /fn is_some\(/],
      ["Debug", /derive\.Debug$/],
      ["non_exhaustive", /reference\/attributes/, /non_exhaustive/],
      ["E0382", /error_codes\/E0382$/],
    ]);
    await assertOpens(editor, "Cargo.toml", [['version = "1"', /widget-kit@1\.0\.0\/widgets\/mod\.widgets$/]]);
    await editor.keys(":edit src/main.rs<CR>/unwrap_or<CR><Plug>(RustDocsCursor)");
    await editor.sees(/Option::unwrap_or [\s\S]*Result::unwrap_or /);
  });

  // The Neovims between them cover both shapes of the server's reply.
  const localDocs = version === "0.10";
  it(`rust-analyzer's answers are repaired, ${localDocs ? "with" : "without"} localDocs`, {
    skip: !ANALYZER && "rust-analyzer cannot be had here",
  }, async (t) => {
    const code = `mod hidden { pub struct Own; }
pub use hidden::Own;
pub fn f(text: &str, mut list: Vec<u16>, own: Own) {
    text.split(' ').map(drop); list.sort(); list[0].pow(2); list.capacity(); text.to_string();
}`;
    const cwd = scratch({ "Cargo.toml": manifest("my-lib"), "src/lib.rs": code });
    const editor = await start(t, cwd);
    await editor.keys(":edit src/lib.rs<CR>:RustDocs build<CR>");
    await editor.says(/cargo doc finished/);
    const bin = join(ANALYZER, "usr", "bin");
    await editor.lua(
      `local program, path, local_docs = ...
      local capabilities = vim.lsp.protocol.make_client_capabilities()
      capabilities.experimental = { serverStatusNotification = true, localDocs = local_docs }
      vim.lsp.start({ cmd = { program }, cmd_env = { PATH = path }, root_dir = vim.fn.getcwd(), capabilities = capabilities,
        init_options = { checkOnSave = false, cachePriming = { enable = false }, procMacro = { enable = false }, cargo = { buildScripts = { enable = false } } },
        handlers = { ["experimental/serverStatus"] = function(_, status) vim.g.is_ready = status.quiescent end } })`,
      join(bin, "rust-analyzer"),
      [bin, "/usr/bin", "/bin"].join(delimiter),
      localDocs,
    );
    await editor.until(() => editor.lua("return vim.g.is_ready"));
    await editor.lua(
      `vim.lsp.buf_request_sync(0, "textDocument/hover", { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 3, character = 10 } }, 30000)`,
    );
    await assertOpens(editor, "src/lib.rs", [
      ["split", /primitive\.str$/, /fn split</],
      ["map", /std\/iter\/trait\.Iterator$/, /fn map</],
      ["sort", /primitive\.slice$/, /fn sort\(/],
      ["pow", /primitive\.u16$/, /fn pow\(/],
      ["capacity", /std\/vec\/struct\.Vec$/, /fn capacity\(/],
      ["to_string", /trait\.ToString$/, /fn to_string\(/],
      ["own: \\zsOwn", /^rust-docs:\/\/file\/.*target\/doc\/my_lib\/struct\.Own$/],
    ]);
    await editor.keys("gs");
    await editor.isAt(/src\/lib\.rs$/, /pub struct Own/);
    assert.deepEqual(editor.standIn.take(), []);
  });

  it("open_url repairs a crate's own host and a stale version, and hands the rest to the browser", async (t) => {
    const editor = await start(t, widgetProject());
    for (const [url, name] of [
      [
        "https://widgets.example.org/widget-kit/widget-kit/private/struct.Widget.html#method.new",
        /widget-kit@1\.0\.0\/widgets\/struct\.Widget$/,
      ],
      ["https://docs.rs/widget-kit/0.1/widgets/no_stub/enum.Shape.html", /widget-kit@1\.0\.0\/widgets\/enum\.Shape$/],
    ]) {
      await editor.lua("require('rust-docs').open_url(...)", url);
      await editor.isAt(name);
    }
    await editor.lua("require('rust-docs').open_url('https://example.org/')");
    await editor.until(() => editor.eval("get(g:, 'browsed')"), /example\.org/);
  });

  it("gu adds the shortest use line, for the trait of a trait method, under the alias, once", async (t) => {
    const editor = await start(
      t,
      widgetProject({ dependency: RENAMED, files: { "src/main.rs": "//! Docs.\n\nfn main() {}\n" } }),
    );
    await editor.command("edit src/main.rs");
    for (const [query, said] of [
      ["std::collections::hash_map::HashMap::get", /added use std::collections::HashMap;/],
      ["std::collections::HashMap", /already imported/],
      ["std::fs::File::write_vectored", /added use std::io::Write;/],
      ["kit::Widget::coat", /added use kit::Paint;/],
      ["Vec::push", /in scope without a use line/],
    ]) {
      await editor.open(query, new RegExp(`\\.${query.match(/[A-Z]\w+/)[0]}$`), new RegExp(query.split("::").at(-1)));
      await editor.keys("gu");
      await editor.says(said);
    }
    const expected = [
      "//! Docs.",
      "",
      "use kit::Paint;",
      "use std::collections::HashMap;",
      "use std::io::Write;",
      "",
      "fn main() {}",
    ];
    assert.deepEqual(await editor.eval("getbufline('main.rs', 1, '$')"), expected);
  });

  it("the source picker offers the project, and a changed lock file is noticed", async (t) => {
    const cwd = widgetProject();
    const editor = await start(t, cwd);
    await editor.command("RustDocs");
    await editor.sees(/─┤\n. *This project[\s\S]*widget-kit 1\.0\.0 +dependency/);
    await editor.keys("widget<CR>");
    await editor.sees(/widget-kit 1\.0\.0[\s\S]*mod +widgets/);
    await editor.keys("<Esc>");
    writeFileSync(join(cwd, "Cargo.lock"), readFileSync(join(cwd, "Cargo.lock"), "utf8").replace('"1.0.0"', '"1.2.0"'));
    await editor.keys(":RustDocs source project<CR>spin");
    await editor.sees(/Widget::spin \[feature motor\] {2}Spins it\. {2}widget-kit 1\.2/);
  });

  it(":RustDocs build sends errors to the quickfix list, and nothing else ever runs cargo", async (t) => {
    const cwd = scratch({
      "Cargo.toml": manifest("app"),
      "src/lib.rs": "\npub fn f(_: Missing) {}\n",
      "build.rs": 'fn main() { std::fs::write("ran", "").unwrap(); }',
    });
    const editor = await start(t, cwd);
    await editor.keys(":RustDocs search vec pop<CR><CR>");
    await editor.isAt(/Vec$/);
    assert.ok(!existsSync(join(cwd, "ran")) && !existsSync(join(cwd, "target")));
    await editor.command("RustDocs build");
    await editor.says(/cargo doc failed/);
    await editor.command("cfirst");
    await editor.isAt(/src\/lib\.rs$/, /Missing/);
  });

  it("a rustc diagnostic opens its explanation", async (t) => {
    const editor = await start(t, widgetProject());
    await editor.lua(
      "vim.diagnostic.set(vim.api.nvim_create_namespace('t'), 0, { { lnum = 0, col = 0, message = 'moved', code = 'E0382', source = 'rustc' } })",
    );
    await editor.keys("<Plug>(RustDocsDiagnostic)");
    await editor.isAt(/E0382$/, /^# Error code E0382/);
  });

  it("downloads show progress, can be cancelled, and are listed and removed", async (t) => {
    const editor = await start(t, widgetProject());
    editor.standIn.intercept = ({ url }, response) =>
      url.endsWith("/download") && [response.writeHead(200, { "content-length": 2e6 }).write(Buffer.alloc(5e5))];
    await editor.command("RustDocs download");
    await editor.sees(/widget-kit downloading \d+ KB of 1\.9 MB/);
    await editor.command("RustDocs cancel");
    await editor.says(/cancelled/);
    editor.standIn.intercept = undefined;
    await editor.command("RustDocs download");
    await editor.says(/downloaded widget-kit@1\.0\.0/);
    await editor.command("RustDocs downloads");
    await editor.sees(/widget-kit@1\.0\.0 +\d+ KB/);
    await editor.keys("<M-x>");
    await editor.says(/removed widget-kit@1\.0\.0/);
    await editor.sees(/No match/);
  });
});
