import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { renderPage } from "../../src/render/page.ts";
import { documented } from "../index/documented.mjs";
import { pageFaults } from "../support/oracle.mjs";

const [{ html: folder }] = documented([
  {
    name: "tin",
    version: "1.0.0",
    files: {
      "lib.rs": `/** A tin. */ #[derive(Clone, Copy, PartialEq)] pub struct Tin<T>(T, *const u8);
        impl Default for Tin<u8> { fn default() -> Self { todo!() } }
        pub mod own { pub trait Debug {} } impl<T> own::Debug for Tin<T> {}
        impl<T: IntoIterator> Tin<T> { pub fn pour(self) -> Pour<T> { todo!() } }
        pub struct Pour<T>(T); impl<T: IntoIterator> Iterator for Pour<T> { type Item = <T as IntoIterator>::Item; fn next(&mut self) -> Option<Self::Item> { None } }
        pub trait Seal { fn seal(&self) {} }
        macro_rules! seal { ($($t:ty),*) => { $(impl Seal for $t { /** Sealed. */ fn seal(&self) {} })* } }
        seal!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, bool, [u8; 1], [u8; 2], [u8; 3], &Tin<u8>);
        impl<A> Seal for (A,) {} impl<A, B> Seal for (A, B) {} impl<A, B, C> Seal for (A, B, C) {}`,
    },
  },
]);

const SITE = "https://docs.rs/tin/1.0.0/";

function rendered(file) {
  const html = readFileSync(join(folder, "tin", file), "utf8");
  const page = renderPage(html, { url: `${SITE}tin/${file}`, siteUrl: SITE });
  assert.deepEqual(pageFaults(page, html, SITE), []);
  return page;
}

it("says under the summary what a page holds, and the common traits that every such value has", () => {
  const { lines, links, anchors } = rendered("struct.Tin.html");
  assert.match(lines[5], /^1 method · \d trait impls · Copy, PartialEq, !Send, !Sync$/);
  const own = links.filter(({ line }) => line === 6).map(({ url }) => lines[anchors[url.split("#")[1]] - 1]);
  assert.deepEqual(own.slice(0, 2), ["# Implementations", "# Trait Implementations"]);
  assert.match(own.at(-1), /!Sync for Tin/);
});

it("makes one fold of the auto traits, with what a type lacks first, and one of the blanket impls", () => {
  const { headings, lines } = rendered("struct.Tin.html");
  const [auto, blanket] = headings.filter(({ level, startsFolded }) => level === 1 && startsFolded);
  assert.match(auto.summary, /^!Send, !Sync, Freeze/);
  assert.equal(lines[auto.line], auto.summary);
  assert.match(blanket.summary, /^Any, Borrow, /);
});

it("puts a notable trait in a few words", () => {
  assert.ok(rendered("struct.Tin.html").lines.includes("Returns an `Iterator` of `T::Item`"));
});

it("makes one row of a family, which holds its impls and no others", () => {
  const { headings } = rendered("trait.Seal.html");
  const rows = headings.filter(({ kind, level }) => kind === "impl" && level === 2);
  const inside = ({ line, last }) =>
    headings.filter((each) => each.kind === "impl" && each.line > line && each.line <= last).length;
  assert.deepEqual(rows.map((row) => [row.summary ?? row.implementor.text, inside(row)]).sort(), [
    ["&Tin<u8>", 0],
    ["all the integers, f32", 13],
    ["arrays of 1 to 3", 3],
    ["bool", 0],
    ["tuples of 1 to 3", 3],
  ]);
  assert.equal(rows.find((row) => row.implementor?.text === "&Tin<u8>").implementor.url, `${SITE}tin/struct.Tin.html`);
});
