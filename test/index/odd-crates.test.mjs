import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { sectionDefining } from "../../src/index/books/terms.ts";
import { DocIndex } from "../../src/index/doc-index.ts";
import { derivesWithHelper } from "../../src/index/rows/derive-helpers.ts";
import { IndexBuilder } from "../../src/library/catalog/indexing/builder.ts";
import { search } from "../../src/search/search.ts";
import { methodsOf } from "../../src/types/methods.ts";
import { STD_HTML } from "../support/toolchain.mjs";
import { entriesOf, zipOf } from "../support/zip.mjs";
import { documented } from "./documented.mjs";

/** Doc comments, and what rustdoc's page shows of each. */
const SUMMARIES = [
  ["Harbour rules\n---\n\nRead them.", "Harbour rules"],
  ["Bring:\n1. rope\n2. tar", "Bring:"],
  ["The ~~old~~ crew's \"best\" 'knot' -- or --- not...", "The old crew’s “best” ‘knot’ – or — not…"],
  ["Keeps `--dry-run 'x'` and \\\"this\\\".", "Keeps --dry-run 'x' and \"this\"."],
  ["Deep[^d] water.\n\n[^d]: Ten fathoms.", "Deep water."],
  ["<!-- aside -->\n\nShown.", "Shown."],
  ["> Said the mate.", "Said the mate."],
  ["Holds if x < y and y > z &amp; more.", "Holds if x < y and y > z & more."],
  ["Stops\n> before this.", "Stops"],
  [
    "By [chart][Map], [MAP], [`Buoy`], [struct@Buoy] or [none].\n\n[map]: https://example.com/",
    "By chart, MAP, Buoy, Buoy or [none].",
  ],
  ["Port<br>starboard, *both* **sides**.", "Port starboard, both sides."],
  ["```\nlet tide = 1;\n```\n\nAfter.", ""],
];

const HARBOUR = `#![feature(extern_types)]
#[doc(alias = "cast_off")] pub fn sail() {}
#[doc(alias(
    "berth", // or a mooring
    "tie_up",
))]
#[inline]
pub const fn dock() {}
#[doc(alias = "jetty")]
pub mod pier;
#[doc(alias = "marker")]
/** Floats.

# Deref methods

None. */
pub struct Buoy {
    #[doc(alias = "hue")]
    pub colour: u8,
}
impl Buoy { pub fn bob(&self) {} }
pub enum Tide { #[doc(alias = "flood")] High, Low }
#[cfg_attr(any(), doc(alias = "unset"))]
#[cfg_attr(not(any()), doc(alias = "bail"))]
pub fn pump() {}
// #[doc(alias = "remark")]
pub const MOTTO: &str = "on; // and on";

extern "C" { pub type Hull; }
impl Hull { pub fn draught(&self) -> u8 { 0 } }

mod yard {
    pub struct RawTug<T>(T);
    impl<T> RawTug<T> { pub fn tow(&self) {} }
    impl<T> crate::Horn for RawTug<T> {}
}
pub use yard::RawTug as Tug;
pub trait Horn { fn sound(&self) {} }

pub struct r#impl;
impl r#impl { pub fn weigh(&self) {} }
pub fn launch() -> r#impl { r#impl }
pub mod île { pub struct Bouée; impl crate::Horn for Bouée {} }
pub use île::Bouée as Flotté;
pub fn drift() -> île::Bouée { île::Bouée }

${SUMMARIES.map(([docs], at) => `${docs.replace(/^/gm, "/// ")}\npub fn summary_${at}() {}`).join("\n")}
`;
const SIGNALS = `use proc_macro::TokenStream;
#[proc_macro_derive(Flag, attributes(hoist, lower))]
pub fn flag(_: TokenStream) -> TokenStream { TokenStream::new() }
#[proc_macro_derive(Lamp)]
pub fn lamp(_: TokenStream) -> TokenStream { TokenStream::new() }
`;
const [signals, harbour] = documented([
  { name: "signals", version: "0.1.0", type: "proc-macro", files: { "lib.rs": SIGNALS } },
  {
    name: "harbour",
    version: "0.1.0",
    files: { "lib.rs": HARBOUR, "pier.rs": '#![doc(alias = "quay")]\npub fn fish() {}\n' },
  },
]);

async function build(name, job, fetch = () => assert.fail("nothing more is to be fetched")) {
  const header = { crate: name, library: name, version: "0.1.0", siteUrl: `https://docs.rs/${name}/0.1.0/` };
  return new DocIndex(await new IndexBuilder({ content: "items", header, ...job }, { fetch, report() {} }).build());
}

function fromJson({ name, html, json }) {
  const files = { [`${name}/all.html`]: readFileSync(`${html}/${name}/all.html`, "utf8") };
  return build(name, { pages: { files }, json: { bytes: readFileSync(json) }, hasArchive: true }, async () =>
    zipOf(entriesOf(html)),
  );
}

const fromHtml = ({ name, html }) => build(name, { pages: { folder: html } });

for (const [input, indexOf] of [
  ["json", fromJson],
  ["html", fromHtml],
]) {
  const [index, macros] = [await indexOf(harbour), await indexOf(signals)];
  const scope = [{ index }];
  const entry = (name) => index.entry(index.rowsNamed(name)[0]);
  const methods = (type) => methodsOf(scope, type).map(({ name }) => name);
  const found = (query) => search(scope, query, 5).hits.map(({ row }) => index.path(row));

  describe(`an odd crate, from its ${input}`, () => {
    it("is built from that", () => assert.equal(index.header.builtFrom, input));

    it("has the summaries that rustdoc shows", () =>
      assert.deepEqual(
        SUMMARIES.map((_, at) => entry(`summary_${at}`).summary),
        SUMMARIES.map(([, shown]) => shown),
      ));

    it("has each doc alias on its own item", () => {
      const expected = {
        cast_off: "sail",
        berth: "dock",
        tie_up: "dock",
        jetty: "pier",
        quay: "pier",
        marker: "Buoy",
        hue: "colour",
        flood: "High",
        bail: "pump",
        unset: "",
        remark: "",
      };
      const aliased = (alias) =>
        index
          .everyRowNamed(alias)
          .map((row) => index.name(index.aliasOf(row)))
          .join();
      assert.deepEqual(Object.fromEntries(Object.keys(expected).map((alias) => [alias, aliased(alias)])), expected);
    });

    it("takes neither a heading for a section, nor a string for a comment", () => {
      assert.deepEqual(methods("Buoy"), ["bob"]);
      assert.equal(entry("MOTTO").signature, 'pub const MOTTO: &str = "on; // and on"');
    });

    it("has an extern type and its methods", () => {
      assert.equal(entry("Hull").signature, "pub type Hull");
      assert.match(entry("draught").url, /harbour\/foreigntype\.Hull\.html#method\.draught$/);
      assert.deepEqual(methods("Hull"), ["draught"]);
    });

    it("gives a renamed type its impls", () => assert.deepEqual(methods("harbour::Tug<u8>"), ["tow", "sound"]));

    it("reads raw names and those beyond ASCII", () => {
      assert.deepEqual(methods("harbour::r#impl"), ["weigh"]);
      assert.deepEqual(methods("harbour::île::Bouée"), ["sound"]);
      assert.equal(entry("Flotté".normalize("NFD")).path, "harbour::île::Bouée");
      assert.deepEqual([found("-> r#impl"), found("-> Bouée")], [["harbour::launch"], ["harbour::drift"]]);
    });

    it("knows a derive's signature and helper attributes", () => {
      const declaring = (name) => derivesWithHelper(macros, name).map((row) => macros.signature(row));
      assert.deepEqual(["hoist", "lower", "derive"].map(declaring), [["#[derive(Flag)]"], ["#[derive(Flag)]"], []]);
    });
  });
}

it("keeps a passing failure of the JSON apart from the notices that last", async () => {
  const failing = (kind) =>
    build("signals", { pages: { folder: signals.html }, json: { failure: { kind, parts: { cause: "no JSON" } } } });
  const counts = ({ header }) => [header.notices.length, header.passingNotices.length];
  assert.deepEqual(
    [counts(await failing("network")), counts(await failing("missing"))],
    [
      [0, 1],
      [1, 0],
    ],
  );
});

it("tells the section that defines a name from those that have the word", async () => {
  const books = await build("books", { content: "books", pages: { folder: STD_HTML } });
  const pageOf = (term, name) => {
    const row = sectionDefining(books, term, name);
    return row === undefined ? undefined : books.entry(row).url;
  };
  assert.match(pageOf("attribute", "inline"), /reference\/attributes\/codegen\.html#the-inline-attribute$/);
  assert.match(pageOf("attribute", "deny"), /#lint-check-attributes$/);
  assert.match(pageOf("attribute", "feature"), /unstable-book\//);
  assert.match(pageOf("lint", "dead_code"), /#dead-code$/);
  assert.match(pageOf("lint", "unused"), /groups\.html$/);
  for (const name of ["main", "error", "timeout", "dead_code"]) assert.equal(pageOf("attribute", name), undefined);
});
