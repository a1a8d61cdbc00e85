import assert from "node:assert/strict";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import fc from "fast-check";
import { meaningOf, withParsedTokens } from "../../src/code/meaning.ts";
import { loadSource } from "../../src/library/catalog/sources.ts";
import { CodeReader } from "../../src/library/resolve/cursor/code-reader.ts";
import { resolveCursor } from "../../src/library/resolve/cursor/cursor.ts";
import { scratch } from "../support/cli.mjs";
import { assertMarks, libraryIn } from "../support/cursor.mjs";
import { usualReleases, warmEnv } from "../support/fixtures.mjs";
import { manifest, widgetProject } from "../support/project.mjs";
import { StandIn } from "../support/stand-in.mjs";

const standIn = await new StandIn(usualReleases()).start();
const notices = [];
const library = libraryIn(warmEnv(standIn.env), (line) => notices.push(line));
after(() => Promise.all([library.close(), standIn.stop()]));

const folder = widgetProject({
  dependency: 'kit = { package = "widget-kit", version = "1" }',
  files: {
    "src/prelude.rs": "pub use crate::errors::*;\npub use std::fmt::Write as _;\nuse std::rc::Rc as Box;",
    "src/errors/mod.rs": "pub struct Error;\npub type Result<T> = std::result::Result<T, Error>;",
    "src/elsewhere.rs": `pub struct Shop { pub names: Vec<String> }
impl Shop { pub fn first(&self) -> Option<&str> { None } }`,
    "src/main.rs": 'mod errors;\nmod prelude;\nmod work;\n#[path = "elsewhere.rs"]\nmod shop;\nuse prelude::*;',
    "src/work.rs": "",
    "examples/demo.rs": "",
  },
});

await loadSource(library.at(folder), "project");

const CASES = {
  "imports, renamed and nested": `use std::{fs, «std/io/index»io::{self, «trait.Read»Read as R}};
    use std::str; extern crate kit as k;
    fn f(_: impl «trait.Read»R, _: &«primitive.str»str, _: k::«enum.Shape»Shape) -> io::«io/type.Result»Result<()> {
      { use std::fmt::Error; «fmt/struct.Error»Error; } str::«fn.from_utf8»from_utf8(b""); u8::«u8.*MAX»MAX; }`,
  "globs through the project's modules": `use super::*;
    fn f(mut s: «struct.String»String, _: «boxed/struct.Box»Box<u8>) -> «mod.rs:2»Result<u8> { s.«fmt/trait.Write»write_str(""); }
    mod tests { use super::*; fn g() -> «mod.rs:2»Result<u8> { «work.rs:2»f() } }
    mod apart { fn g() -> «enum.Result»Result<u8, u8> {} }`,
  "a glob that cannot be read": "use nowhere::*; fn f() -> «first:enum.Result»Result<«primitive.u8»u8> {}",
  "locals and shadowing": `fn f<Vec>(«local»unit: «local»Vec, slice: &str) {
    let drop = «local»slice; «local»drop; let slice = slice.«primitive.str.*method.len»len(); slice.«usize.*pow»pow(2);
    if let Some(drop) = None::<u8> { «local»drop; } println!("{«local»unit}"); }
    fn g() { «fn.drop»drop(1); }`,
  "the project's fields and returns": `use crate::shop::Shop;
    fn f(shop: &Shop) { shop.«elsewhere.rs:1»names[0].«String.*capacity»capacity();
      shop.«elsewhere.rs:2»first().«Option.*unwrap»unwrap().«primitive.str.*method.trim$»trim(); }
    impl Shop { fn g(&self) { self.names.«slice.*method.iter$»iter(); «elsewhere.rs:1»Self::«work.rs:4»g(self) } }`,
  "chains through generics": `use std::{collections::HashMap, sync::{Arc, Mutex}, io::BufRead};
    async fn n() -> String {}
    async fn f(m: Arc<Mutex<HashMap<String, Vec<u8>>>>) -> std::io::Result<()> {
      m.«Mutex.*lock»lock().«Result.*unwrap»unwrap().«HashMap.*get$»get("").«Option.*map$»map(|v| v.«Vec.*len»len());
      for (k, v) in m.lock().unwrap().iter() { k.«String.*len»len(); v[0].«u8.*pow»pow(2); }
      std::fs::read_to_string("")?.lines().«Iterator.*map$»map(|l| l.len()).for_each(|n| { n.«usize.*pow»pow(2); });
      for line in std::io::stdin().lock().«BufRead»lines() { line?.«String.*len»len(); }
      "".parse::<f32>().unwrap().«f32.*abs»abs(); n().await.«String.*pop»pop(); }`,
  "traits in scope and bounds": `use kit::{IteratorExt, Widget};
    fn f<W: std::io::Write>(mut w: W, h: kit::ByteHolder) { w.«io/trait.Write.*flush»flush();
      "".chars().«IteratorExt.*count_pairs»count_pairs(); Widget::new("").«slice.*method.len»len();
      h.«Holder.*describe$»describe(); <u8 as Default>::«trait.Default»default(); }`,
  "macros' arguments": `fn f(s: &str, o: Option<String>) { println!("{} {x}", s.«primitive.str.*method.len»len(), x = 1);
    assert_eq!(vec![s; 2].«Vec.*pop»pop(), «Option.*None»None); matches!(o, Some(t) if t.«String.*len»len() > 1);
    select! { v = async { s } => { v.«primitive.str.*trim$»trim(); } else => s.«primitive.str.*chars»chars(), }
    other!({ "a": s.«primitive.str.*bytes»bytes() }); «macro.vec»vec![1]; }`,
  "half-written code": `fn f(s: String) { let n = drop(s.«String.*len»len(
    let é: Vec<u8> = Vec::new();
    é.«Vec.*push»push
    let z = s.
}
fn g(p: &std::path::Path) { p.«Path.*exists»exists() }`,
  "an unknown receiver": "fn f() { mystery().«first:unwrap_or»unwrap_or(1); mystery().«search»nowhere(); }",
  "what macros may declare": `macro_rules! errors { () => { pub type Option = u8; } } errors!();
    macro_rules! id { ($n:ident, $t:ty) => { struct $n($t); impl $n { fn drop() {} } } } id!(Box, Vec<u8>);
    unread::errors! {} struct List(Vec<u8>); impl std::ops::Deref for List { type Target = Vec<u8>; }
    macro_rules! sized { ($t:ty) => { impl $t { fn len(&self) {} } } } sized!(List);
    fn f(_: «search»Option, _: «search»Box, _: «struct.Vec»Vec<u8>, l: List) -> «first:enum.Result»Result<u8> {
      l.«first:Vec»len(); l.«Vec.*capacity»capacity(); «fn.drop»drop(1); id!(«primitive.u8»u8); html!(<«search»slice>); }`,
  "a macro's place in the text": `fn f() { «macro.vec»vec![1]; } macro_rules! vec { () => {} }
    fn g() { «work.rs:1»vec![]; } macro_rules! vec { () => {} } fn h() { «work.rs:2»vec![]; }`,
  "the order of methods and fields": `trait Mine { fn len(self); } impl Mine for Vec<u8> { fn len(self) {} }
    mod m { pub struct W { start: u8 } impl std::ops::Deref for W { type Target = std::ops::Range<u8>; } }
    fn far() { impl m::W { pub fn is_empty(&self) {} } }
    fn f(v: Vec<u8>, r: &Vec<u8>, w: m::W, s: &&str) { v.«work.rs:1»len(); r.«Vec.*len»len(); w.«Range.*start»start;
      w.«work.rs:3»is_empty(); s.«ToOwned»to_owned().«primitive.str.*len»len(); }`,
  "references that are coerced": `fn f(s: String, v: Vec<u8>) { let t = if true { &s } else { "" };
    t.«primitive.str.*len»len(); let u = match 1 { 1 => &v, _ => &v[1..] }; u.«slice.*len»len(); }`,
  patterns: `enum E { B(u8, u8, Vec<u8>) } fn f(e: E, all: &[String], «local»Rc: u8) { let Box = 3; «local»Box;
    let E::B(.., v) = e; v.«Vec.*len»len(); let «Option.*None»None = e else { return };
    if let [first, rest @ ..] = all { first.«String.*len»len(); rest.«slice.*len»len(); } println!("{:«local»w$}"); }`,
  "functions as values, and what is collected": `fn f<I: Iterator>(s: &str, i: I) where I::Item: AsRef<str> {
    let v: Vec<_> = s.lines().collect(); v[0].«primitive.str.*len»len(); let g = || String::new(); g().«String.*len»len();
    s.lines().map(String::from).for_each(|l| { l.«String.*len»len(); }); for x in i { x.as_ref().«primitive.str.*len»len(); } }`,
  "statics in macros": `thread_local!(static T: String = x()); lazy_static::lazy_static! { static ref N: Vec<u8> = x(); }
    fn f() { T.«LocalKey.*with$»with(|t| t.«String.*len»len()); «work.rs:1»N.«Vec.*len»len(); }`,
  "braces that are no function's": `/* /* fn a() { */ } */ const A: &str = r#"fn b() {"#; const B: char = '{';\r
    struct Größe<const N: usize>; fn c() -> Größe<{ 1 }> { "🦀}".«primitive.str.*len»len(); «work.rs:2»Größe }\r
    impl Größe<1> { fn d(p: fn(u8), q: [u8; 1]) -> ! { q.«slice.*len»len( } fn e(s: String) { s.«String.*len»len() } }`,
  attributes: `#[«attributes»non_exhaustive] #[derive(«derive.Debug»Debug, kit::«derive.Paint»Paint)] #[«error»shiny]
    #[allow(«lints.*dead-code»dead_code)] struct S; /// See [\`«struct.Vec»Vec\`], or a «search»slice.`,
};

describe("the name under the cursor", () => {
  for (const [name, marked] of Object.entries(CASES))
    it(name, () => assertMarks(library, marked, { file: join(folder, "src", "work.rs") }));

  it("asks no service about a workspace's own names", async () => {
    standIn.take();
    const marked = "use «search»demo::«search»X; struct Own; fn main() { «demo.rs:1»Own; }";
    await assertMarks(library, marked, { file: join(folder, "examples", "demo.rs") });
    assert.deepEqual(standIn.take(), []);
  });

  it("follows a server's definition into a path dependency outside the workspace", async () => {
    const both = scratch({
      "app/Cargo.toml": manifest("app", '[dependencies]\nhush = { package = "secret", path = "../secret" }'),
      "app/src/main.rs": "",
      "secret/Cargo.toml": manifest("secret"),
      "secret/src/lib.rs": "",
    });
    const definition = { file: join(both, "secret", "src", "lib.rs"), line: 1 };
    const docsUrl = "https://docs.rs/secret/0.1.0/secret/struct.Hidden.html#method.reveal";
    const place = { lines: ["made!().reveal();"], row: 0, column: 8, file: join(both, "app", "src", "main.rs") };
    standIn.take();
    const { location } = await resolveCursor(library.at(join(both, "app")), { ...place, docsUrl, definition });
    assert.deepEqual(location, { ...definition, isRecovered: false });
    assert.deepEqual(standIn.take(), []);
  });

  it("takes no server's anchor that is missing, or that several impls share", async () => {
    const outcome = async (name, hover) => {
      const docsUrl = `https://doc.rust-lang.org/stable/alloc/vec/struct.Vec.html#method.${name}`;
      const place = { lines: [`made!().${name}(1);`], row: 0, column: 8, docsUrl, hover };
      return (await resolveCursor(library.at(folder), place)).type;
    };
    const hover = "```rust\nalloc::vec::Vec\n```\n```rust\nimpl<T> Extend<&T> for Vec<T>\nfn extend(&mut self)\n```";
    assert.equal(await outcome("push"), "address");
    assert.equal(await outcome("unwrap_or"), "candidates");
    assert.equal(await outcome("extend", hover), "candidates");
  });

  it("advises a build in a short line, and only where it makes pages", async () => {
    notices.length = 0;
    await assertMarks(library, "fn own() { «demo.rs:1»own(); }", { file: join(folder, "examples", "demo.rs") });
    await assertMarks(library, "fn «work.rs:1»a_rather_long_name() {}", { file: join(folder, "src", "work.rs") });
    assert.deepEqual(notices, [
      "own has no page, so this is its definition",
      "this item has no page; :RustDocs build makes pages",
    ]);
  });

  it("fetches no crate whose traits cannot matter", async () => {
    const dependency = 'kit = { package = "widget-kit", version = "1" }\nunlisted = "1"';
    const file = join(widgetProject({ dependency, files: { "src/main.rs": "" } }), "src", "main.rs");
    const asked = async (marked) => {
      standIn.take();
      await assertMarks(library, marked, { file });
      return standIn.take().some((path) => path.includes("unlisted"));
    };
    assert.ok(!(await asked("use unlisted::Thing; fn f(_: &Thing, v: Vec<u8>) { v.«slice.*iter$»iter(); }")));
    assert.ok(!(await asked('use unlisted::Ext; fn f() { "".«ToString»to_string().«Clone»clone(); }')));
    assert.ok(await asked("use unlisted::Ext; fn f(v: Vec<u8>) { v.«error»extra(); }"));
  });

  it("offers a slice's method that a trait may hide, and waits for no download to see", async (t) => {
    const dependency = 'kit = { package = "widget-kit", version = "1" }\nstalled = "1"';
    const file = join(widgetProject({ dependency, files: { "src/main.rs": "" } }), "src", "main.rs");
    const held = [];
    standIn.intercept = ({ url }, response) => url.includes("stalled") && held.push(response);
    t.after(() => {
      standIn.intercept = undefined;
      for (const response of held) response.writeHead(404).end();
    });
    await assertMarks(library, "use stalled::Ext; fn f(v: Vec<u8>) { v.«first:slice.*iter$»iter(); }", { file });
  });

  it("reads an example by its crate's version and its page's module", () =>
    assertMarks(
      library,
      'let w = «1.2.0.*Widget»Widget::new(""); w.«1.2.0.*spin»spin(); widgets::«Shape»Shape::Round(1.0); «search»Widgets::x();',
      {
        example: { source: "widget-kit@1.2.0", home: ["widgets"] },
        folder,
      },
    ));

  it("gives every name of any text a meaning", async () => {
    const words =
      "use a::*; mod a fn f let x = . :: ( ) { } [ ] < > , ; ! # impl for Self self type struct A | => match é ' \" \n".split(
        " ",
      );
    const texts = fc.array(fc.constantFrom(...words), { maxLength: 40 }).map((each) => each.join(" "));
    const context = library.at(scratch({ "Cargo.toml": "[workspace]" }));
    let nameCount = 0;
    const property = fc.asyncProperty(texts, (text) =>
      new CodeReader(context).analyse({ text }, (analysis, root) => {
        const leavesOf = (node) =>
          node.children.length > 0 ? withParsedTokens(analysis, node).children.flatMap(leavesOf) : node;
        const names = [leavesOf(root)].flat().filter(({ kind, from, to }) => kind.endsWith("Identifier") && from < to);
        nameCount += names.length;
        for (const name of names) assert.ok(meaningOf(analysis, name).type && name.to <= text.length);
      }),
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
    assert.ok(nameCount > 30, `only ${nameCount} names were checked`);
  });
});
