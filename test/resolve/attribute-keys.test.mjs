import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { openAddress } from "../../src/library/pages/pages.ts";
import { resolveCursor } from "../../src/library/resolve/cursor/cursor.ts";
import { resolveQuery } from "../../src/library/resolve/query.ts";
import { documented } from "../index/documented.mjs";
import { nonEmpty } from "../support/assertions.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { libraryIn } from "../support/in-process.mjs";
import { projectOf } from "../support/project.mjs";

const derive = (name, helpers, docs = "") =>
  `${docs}\n#[proc_macro_derive(${name}, attributes(${helpers}))] pub fn ${name.toLowerCase()}(s: TokenStream) -> TokenStream { s }`;
const macros = (name, ...parts) => ({
  name,
  version: "1.0.0",
  type: "proc-macro",
  files: { "lib.rs": `use proc_macro::TokenStream;\n${parts.join("\n")}` },
});
const library = (name, code) => ({ name, version: "1.0.0", files: { "lib.rs": code } });

const releases = documented([
  macros(
    "table_macros",
    derive(
      "Table",
      "column, key",
      "/// Derives a table.\n///\n/// A column is never `width` wide by chance.\n///\n/// - `width = N`: in characters.",
    ),
    `/// Times a function.\n///\n/// Pass a \`unit\` for the log.\n///\n/// \`\`\`ignore\n/// #[timed(unit = "s", quiet)]\n/// \`\`\`
     #[proc_macro_attribute] pub fn timed(_: TokenStream, s: TokenStream) -> TokenStream { s }`,
  ),
  library(
    "table",
    `//! Tables.\n//!\n//! Mark one field with \`#[key]\`.
     #[doc(hidden)] pub use table_macros::Table; pub use table_macros::timed; /** Has rows. */ pub trait Table {}
     /** Intro.\n\n# \`align\`\n\nLeft or right. */ pub mod reference {}
     /** On colours. */ #[doc(alias = "colour")] pub mod painting {}
     #[doc(alias = "hidden")] pub fn unrelated() {}`,
  ),
  macros("clap_derive", derive("Parser", "arg, command")),
  library(
    "clap",
    `#[doc(hidden)] pub use clap_derive::Parser; pub trait Parser {} pub trait Subcommand {}
     pub struct Arg; impl Arg { pub fn long(self) {} pub fn default_value(self) {} }
     pub struct Command; impl Command { pub fn version(self) {} pub fn subcommand(self) {} }`,
  ),
  macros("serde_derive", derive("Serialize", "serde"), derive("Deserialize", "serde")),
  library("serde", "pub use serde_derive::{Deserialize, Serialize};"),
]);
const isFacade = ({ name }) => !name.includes("_");

/** Each `«pattern»` stands before a name, and must match the file and the line that it opens, or the error. */
async function check(t, marked, served = releases) {
  const own = libraryIn(warmEnv((await serve(t, served)).env));
  t.after(() => own.close());
  const folder = projectOf(releases.filter(isFacade), releases);
  const context = own.at(folder);
  const landing = async ({ address, type }) => {
    const { page, line } = address ? await openAddress(context, address) : {};
    return page ? `${address.file} ${page.lines[line - 1]}` : type;
  };
  const bare = (text) => text.replace(/«.*?»/g, "");
  for (const { 1: wanted, index } of nonEmpty([...marked.matchAll(/«(.*?)»/g)])) {
    const before = bare(marked.slice(0, index)).split("\n");
    const position = { lines: bare(marked).split("\n"), row: before.length - 1, column: before.at(-1).length };
    const outcome = await resolveCursor(context, { ...position, file: join(folder, "src", "main.rs") }).then(
      landing,
      ({ message }) => message,
    );
    assert.match(outcome, new RegExp(wanted));
  }
  return async (query) => landing(await resolveQuery(context, query));
}

it("lands on a key in the derive's page, the crate's root or a module, behind a hidden re-export", (t) =>
  check(
    t,
    `use table::Table; #[derive(«table_macros/derive.Table»Table)] struct S {
      #[column(«derive.Table.html - .width = N»width = 3, «reference/index.html ## .align»align, «painting/index»colour)] a: u8,
      #[«table/index.html Mark one field»key] #[column(«derive.Table.html # Derive»hidden)] b: u8,
      #[cfg_attr(«cfg_attr»test, column(«- .width = N»width = «macro.line»line!()))] #[«nothing in scope»nope] c: u8 }
    #[table::«attr.timed.html # Attr»timed(«Pass a .unit»unit = "s", «#.timed.unit»quiet)] fn f() {}
    #[cfg_attr(test, table::timed(«Pass a .unit»unit = "s"))] fn g() {}
    #[cfg_attr(doc, doc = «macro.include_str»include_str!("a"))] struct T;`,
  ));

const CLAP = `use clap::Parser; #[derive(«DERIVE»Parser)] #[command(«Command.html .*fn version»version)] struct S {
  #[arg(«Arg.html .*fn long»long, «fn default_value»default_value_t = 1)] a: u8, #[command(«trait.Subcommand»subcommand)] b: u8 }`;

it("takes clap's keys for the methods of its builders", async (t) => {
  const open = await check(t, CLAP.replace("DERIVE", "clap_derive/derive.Parser"));
  assert.match(await open("#[arg(long)]"), /fn long/);
});

it("goes by the facade where the derive's own docs cannot be had", (t) =>
  check(
    t,
    `${CLAP.replace("DERIVE", "clap/trait.Parser")}
    #[derive(table::Table)] struct T(#[«may belong to the derive Table»column] u8);
    #[derive(serde::Serialize)] struct U(#[serde(«Neither written nor read»skip)] u8);`,
    releases.filter(isFacade),
  ));

it("lands on serde's attribute for the place that it is in", async (t) => {
  const open = await check(
    t,
    `#[derive(serde::Serialize, serde::Deserialize)] #[«# Attributes»serde(«Deserialize.html .*from the struct's»default, «finds serde»crate = "x")]
    enum E { #[serde(«fields of this variant»rename_all = "x")] V { #[serde(«Deserialize.html .*its type's»default)] f: u8 } }`,
  );
  assert.match(await open("#[serde(flatten)]"), /`#\[serde\(flatten\)\]` — Its own fields/);
});
