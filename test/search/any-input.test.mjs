import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { appendImport, joinImport, topLevelImports } from "../../src/code/imports.ts";
import { RustParser } from "../../src/code/syntax.ts";
import { IndexDraft } from "../../src/index/building/draft.ts";
import { encodeIndex } from "../../src/index/building/encode.ts";
import { DocIndex } from "../../src/index/doc-index.ts";
import { HtmlIndexer } from "../../src/index/html/build.ts";
import { FolderTree } from "../../src/io/files/folder-tree.ts";
import { DocsError } from "../../src/model/errors.ts";
import { renderPage } from "../../src/render/page.ts";
import { matchedRanges } from "../../src/search/names/highlight.ts";
import { NameMatcher } from "../../src/search/names/name-matcher.ts";
import { scoreName } from "../../src/search/names/qualifier-matcher.ts";
import { search } from "../../src/search/search.ts";
import { readDeclaration } from "../../src/types/declaration.ts";
import { lookup, parsePath } from "../../src/types/lookup.ts";
import { methodsOf } from "../../src/types/methods.ts";
import { assertNone } from "../support/assertions.mjs";
import { release } from "../support/fixtures.mjs";

const SEEDED = { seed: 20262, numRuns: 1500 };
const draft = new IndexDraft();
new HtmlIndexer(draft, new FolderTree(release("widget-kit@1.2.0").html), "widgets").addCrate([], () => {});
const scope = [
  {
    index: new DocIndex(
      encodeIndex(draft, {
        crate: "widget-kit",
        library: "widgets",
        version: "1.2.0",
        siteUrl: "file:///",
        notices: [],
      }),
    ),
  },
];

const soup = (pieces) =>
  fc.oneof(
    fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((parts) => parts.join("")),
    fc.string({ unit: "binary" }),
  );
const rust = soup([
  "Widget",
  "Holder",
  "T",
  "u8",
  "self",
  "fn",
  "fn:",
  "impl",
  "dyn",
  "for",
  "where",
  "mut",
  "use ",
  "as",
  "'a",
  "->",
  "::",
  "//",
  "/*",
  "\n",
  " ",
  "é",
  ...'<>()[]{},;:&*!"=+?.#@_',
]);

it("no query throws, and its marks stay within the path", () => {
  const seen = { hits: 0, marks: 0 };
  const property = fc.property(rust, (text) => {
    const { query, hits } = search(scope, text, 20);
    const marks = matchedRanges("widgets::Widget", query.words);
    seen.hits += hits.length;
    seen.marks += marks.length;
    assert.ok(hits.length <= 20 && hits.every(({ score }) => Number.isFinite(score)));
    for (const [start, end] of marks) assert.ok(start < end && end <= 15);
    lookup(scope, parsePath(text));
  });
  fc.assert(property, SEEDED);
  assert.ok(seen.hits > 100 && seen.marks > 10, JSON.stringify(seen));
});

it("the quick filter and its bound pass every name that a word matches, typos and all", () => {
  const [{ index }] = scope;
  const names = [...index.columns.nameText.keys()];
  const edit = fc.tuple(fc.nat(12), fc.nat(2), fc.constantFrom("", "e", "q", "z"));
  let matches = 0;
  const passes = (chosen, edits) => {
    const word = edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
      index.nameText(chosen),
    );
    const matcher = new NameMatcher(word);
    const matching = names.filter((name) => scoreName(index, matcher, name) > 0);
    const candidates = matcher.candidates(index.columns, Uint32Array.from(names));
    matches += matching.length;
    const isBounded = (name) => scoreName(index, matcher, name) <= matcher.mostFor(index.columns, name);
    return matching.every((name) => candidates.includes(name) && isBounded(name));
  };
  fc.assert(fc.property(fc.constantFrom(...names), fc.array(edit, { maxLength: 3 }), passes), SEEDED);
  assert.ok(matches > SEEDED.numRuns);
});

it("a signature query finds its function at every length from its first whole type on", () => {
  const query = "&mut Widget, Part -> Option<usize>";
  for (let length = "&mut Widget,".length; length <= query.length; length++) {
    const typed = query.slice(0, length);
    const paths = search(scope, typed, 20).hits.map(({ index, row }) => index.path(row));
    if (!/\b(P|Pa|O|Op\w{0,3}|u\w{0,3})$/.test(typed)) assert.ok(paths.includes("widgets::Widget::attach"), typed);
  }
});

it("no type or declaration throws anything but a clear error", () => {
  let answered = 0;
  const property = fc.property(rust, (text) => {
    readDeclaration(`fn f${text}`);
    readDeclaration(`impl${text}`);
    try {
      methodsOf(scope, text);
      answered++;
    } catch (error) {
      assert.ok(error instanceof DocsError, error);
    }
  });
  fc.assert(property, SEEDED);
  assert.ok(answered > 0);
});

it("the longest and deepest input is answered, and a longer one refused", () => {
  for (const unit of ["&", "(", "Holder<", "a ", "a::", "(T->", "a,"]) {
    const text = unit.repeat(1000).slice(0, 996);
    assert.ok(Array.isArray(search(scope, `${text}-> T`, 5).hits) && Array.isArray(search(scope, text, 5).hits));
  }
  assert.throws(() => search(scope, "a".repeat(1001), 5), /longer than the limit of 1000/);
});

it("no Rust text throws", async () => {
  const parser = await RustParser.load();
  const property = fc.property(rust, (text) => {
    const root = parser.parse(text);
    const edit = joinImport(text, topLevelImports(root), ["a"], "B") ?? appendImport(text, root, "use a::B;");
    assert.ok(edit.from <= edit.to && edit.to <= text.length);
  });
  fc.assert(property, SEEDED);
});

it("no HTML gives a line break, a control character or a stray link within a line", () => {
  const tags = "p ul li pre code table tr td em h2 blockquote sup"
    .split(" ")
    .flatMap((tag) => [`<${tag}>`, `</${tag}>`]);
  const html = soup([
    ...tags,
    '<a href="x.html">',
    "</a>",
    "<br>",
    "<!--",
    '<a b="',
    "&#27;",
    "&#10;",
    "&",
    "```",
    "\n",
    " ",
    "é",
    "x",
    "\x1b",
  ]);
  let linkCount = 0;
  const property = fc.property(html, (text) => {
    const page = renderPage(`<section id="main-content"><h1>T</h1><div class="docblock">${text}`, {
      url: "https://docs.rs/a/1.0.0/a/",
      siteUrl: "https://docs.rs/a/1.0.0/",
    });
    assertNone(page.lines, (line) => /[^\P{Cc}\t]/u.test(line));
    linkCount += page.links.length;
    assert.ok(
      page.links.every(({ line, start, end }) => start < end && end <= Buffer.byteLength(page.lines[line - 1])),
    );
  });
  fc.assert(property, SEEDED);
  assert.ok(linkCount > 10, `only ${linkCount} links were checked`);
});
