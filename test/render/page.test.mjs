import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { runnableCode } from "../../src/model/page.ts";
import { codeOfView } from "../../src/render/code-view.ts";
import { renderInSteps, renderPage } from "../../src/render/page.ts";
import { isolatedEnv, rows } from "../support/cli.mjs";
import { wrapped } from "../support/docs-rs-html.mjs";
import { release, warmEnv } from "../support/fixtures.mjs";
import { assertNoFaults, listedPages, renderFaults } from "../support/oracle.mjs";

const widgets = release("widget-kit@1.2.0");
const SITE = "https://docs.rs/widget-kit/1.2.0/";
const htmlOf = (file) => readFileSync(join(widgets.html, file), "utf8");
const render = (file, html = htmlOf(file)) => renderPage(html, { url: SITE + file, siteUrl: SITE });
const linkTexts = (page) =>
  page.links.map(({ line, start, end, url }) => [Buffer.from(page.lines[line - 1]).toString("utf8", start, end), url]);
const prose = (html) =>
  render("widgets/x.html", `<section id="main-content"><div class="docblock">${html}</div></section>`).lines.slice(2);

describe("a struct's page", () => {
  const page = render("widgets/struct.Widget.html");
  const text = page.lines.join("\n");

  it("has its sections in order", () => {
    assert.deepEqual(
      page.headings.filter(({ level }) => level === 1).map((heading) => heading.text),
      [
        "Struct widgets::Widget",
        "Signature",
        "Description",
        "Fields",
        "Implementations",
        "Methods from Deref<Target = [Part]>",
        "Trait Implementations",
        "Auto Trait Implementations",
        "Blanket Implementations",
      ].filter(
        (title) => !title.startsWith("Methods from") || htmlOf("widgets/struct.Widget.html").includes("deref-methods"),
      ),
    );
  });

  it("makes each impl a heading, and each signature a fence with the anchor on it", () => {
    assert.ok(page.lines.includes("## `impl Paint for Widget`"));
    const line = page.anchors["method.attach"];
    assert.deepEqual(page.lines.slice(line - 4, line + 1), [
      "### fn attach",
      "",
      "```rust",
      "pub fn attach(&mut self, part: Part) -> Option<usize>",
      "```",
    ]);
  });

  it("marks examples, and keeps notices", () => {
    assert.match(text, /\*This example panics\.\*\n\n```rust\npanic!/);
    assert.match(text, /\*This example does not compile\.\*\n\n```rust\nlet widget: u8/);
    assert.match(text, /\*This example is ignored.*\n\n```rust\nlaunch/);
    assert.match(text, /^> Deprecated since 1\.1\.0: ?\n?.*use `attach`/m);
    assert.match(text, /^> Available on \*\*crate feature `motor`\*\* only\./m);
  });

  it("has an example's hidden lines for yanking, but does not show them", () => {
    assert.doesNotMatch(page.examples[0].code, /use widgets/);
    assert.match(runnableCode(page.examples[0]), /use widgets::Widget;\n\s*let widget/);
  });

  it("is the same inside docs.rs's wrapper", () => {
    assert.deepEqual(
      render("widgets/struct.Widget.html", wrapped(htmlOf("widgets/struct.Widget.html"), widgets)),
      page,
    );
  });
});

describe("a crate's page", () => {
  const page = render("widgets/index.html");
  const text = page.lines.join("\n");

  it("keeps tables, nested lists, warnings and footnotes", () => {
    assert.ok(
      text.includes(
        "| Name     | Width    |\n| -------- | -------: |\n| `Widget` | `a \\| b` |\n| 幅広     | 40       |",
      ),
      text,
    );
    assert.ok(text.includes("1. Pick a shape[^1].\n   - round\n   - square\n2. Paint it"));
    assert.ok(text.includes("> **Warning**\n>\n> Widgets are not toys."));
    assert.match(page.lines[page.anchors.fn1 - 1], /^\[\^1\]: Any `Shape` will do\./);
  });

  it("counts link columns in bytes, and keeps addresses out of the text", () => {
    assert.ok(linkTexts(page).some(([label, url]) => label === "`Paint`" && url === `${SITE}widgets/trait.Paint.html`));
    assert.ok(linkTexts(page).some(([label, url]) => label === "the guide" && url === "https://example.org/guide"));
    assert.doesNotMatch(text, /https?:/);
  });

  it("lists items in aligned columns", () => {
    assert.ok(text.includes("- Holder   Holds one value.\n- Part     One piece of a widget.\n"));
  });
});

describe("prose", () => {
  for (const [html, lines] of [
    ["<p>a <em>b </em><strong>c</strong> <del>d</del></p>", ["a *b* **c** ~~d~~"]],
    ["<p><code>a`b</code> and <code>`</code></p>", ["``a`b`` and `` ` ``"]],
    ["<p># one</p><p>&gt; two</p>", ["\\# one", "", "\\> two"]],
    ["<ul><li><p>a</p><pre><code>x</code></pre><li><p>b</ul>", ["- a", "", "  ```text", "  x", "  ```", "", "- b"]],
    ["<blockquote><p>a</p><p>b</p></blockquote>", ["> a", ">", "> b"]],
    ["<p>2<sup>32</sup> x<sub>i+1</sub></p>", ["2^32 x_(i+1)"]],
    ['<p><a href="https://a.example/"><img alt="CI" src="b.svg"></a></p>', ["(image: CI)"]],
    ["<p>Vec<u8> a</p><p>b &copy; &#x41;&amp;lt;", ["Vec a", "", "b © A&lt;"]],
  ]) {
    it(`renders ${html}`, () => assert.deepEqual(prose(html), lines));
  }

  it("refuses a page that nests without end", () => {
    assert.throws(() => prose("<div>".repeat(100_000)), /nests deeper than the limit of 500/);
  });
});

it("shows a sealed trait's restriction as a notice, without its icon", () => {
  const html = '<section id="main-content"><div class="impl-restriction">ⓘ <i>Not outside <code>a</code>.</i></div>';
  assert.deepEqual(render("widgets/x.html", html).lines, ["> *Not outside `a`.*"]);
});

it("renders two pages step by step in turns, just as it renders each alone", () => {
  const files = ["widgets/struct.Widget.html", "widgets/enum.Shape.html"];
  const pending = files.map((file) => renderInSteps(htmlOf(file), { url: SITE + file, siteUrl: SITE }));
  const pages = [];
  let turns = 0;
  for (; !pages[0] || !pages[1]; turns++) pages[turns % 2] ??= pending[turns % 2].next().value;
  assert.ok(turns > 20);
  assert.deepEqual(
    pages,
    files.map((file) => render(file)),
  );
});

it("recovers a source file from its page", () => {
  assert.equal(
    codeOfView(htmlOf("src/widgets/widgets.rs.html")),
    readFileSync(new URL("../fixtures/widgets.rs", import.meta.url), "utf8"),
  );
});

it("loses nothing of any page of the fixture crate", async () => {
  const pages = ["widgets/index.html", ...listedPages(widgets.html, "widgets")];
  assertNoFaults(await renderFaults(pages, widgets.html, `${pathToFileURL(widgets.html)}/`, isolatedEnv()));
});

describe("what rustdoc adds by script", () => {
  it("gives a type alias the methods that fit it", async () => {
    const [page] = await rows(["show", `${pathToFileURL(widgets.html)}/widgets/type.ByteHolder.html`], isolatedEnv());
    assert.ok(page.anchors["method.take"]);
    assert.ok(page.lines.includes("Only for bytes.") && !page.lines.includes("Only for text."));
  });

  it("gives std's aliases their methods, and core's traits their implementors from other crates", async () => {
    const [alias, trait] = await rows(["show", "std::io::Result", "std::str::FromStr"], warmEnv());
    assert.ok(alias.anchors["method.map_err"]);
    assert.ok(trait.lines.includes("## `impl FromStr for TokenStream`"));
    assert.equal(trait.lines.filter((line) => line === "## `impl FromStr for String`").length, 1);
  });
});
