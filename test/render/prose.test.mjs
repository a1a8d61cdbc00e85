import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { marked } from "marked";
import { atOnce } from "../../src/model/steps.ts";
import { writeMarkdown } from "../../src/render/markdown.ts";
import { renderPage } from "../../src/render/page.ts";
import { Span } from "../../src/render/span.ts";
import { parseHtml, textOf } from "../../src/render/tree.ts";
import { PageWriter } from "../../src/render/writer.ts";

const SITE = "https://docs.rs/a/1.0.0/";
const pageOf = (html) =>
  renderPage(`<section id="main-content"><div class="docblock">${html}</div></section>`, {
    url: `${SITE}a/x.html`,
    siteUrl: SITE,
  });
const linkTexts = (page) =>
  page.links.map(({ line, start, end, url }) => [Buffer.from(page.lines[line - 1]).toString("utf8", start, end), url]);
const check = (cases) => {
  for (const [html, lines] of cases)
    it(`renders ${html.slice(0, 90)}`, () => assert.deepEqual(pageOf(html).lines, lines));
};

describe("words", () => {
  check([
    ["<p>a <em>b </em><strong>c</strong> <del>d</del></p>", ["a *b* **c** ~~d~~"]],
    ["<p><code>a`b</code> and <code>`</code></p>", ["``a`b`` and `` ` ``"]],
    [
      '<p><a href="b.html"><code>Box</code></a><code>&lt;T&gt;</code>-like <code>"a  b"</code></p>',
      ['`Box<T>`-like `"a  b"`'],
    ],
    [
      "<p># one</p><p>&gt; two</p><p>3. three<br>- four</p>",
      ["\\# one", "", "\\> two", "", "3\\. three  ", "\\- four"],
    ],
    ["<p>*a* [b](c) _d_ Vec&lt;T&gt;</p>", ["\\*a\\* \\[b\\](c) _d\\_ Vec\\<T>"]],
    ["<p>snake_case, 2 * 3, [0] and a &lt; b</p>", ["snake_case, 2 * 3, [0] and a < b"]],
    [
      "<p>2<sup>32</sup> x<sub>i+1</sub> 5<sup>3</sup>rd <em>C<sub>2</sub></em>H</p>",
      ["2^32 x_(i+1) 5^(3)rd *C_(2)*H"],
    ],
    ['<p><a href="https://a.example/"><img alt="CI" src="b.svg"></a></p>', ["(image: CI)"]],
    ["<p>Vec<u8> a</p><p>b &copy; &#x41;&amp;lt;", ["Vec a", "", "b © A\\&lt;"]],
    ['<p>a<span hidden>b</span></p><div style="color: red; display: none"><p>c</p></div>', ["a"]],
    ["<svg><title>A ring</title><text>north</text><text>south</text></svg>", ["A ring north south"]],
    [
      "<math><mfrac><mrow><mi>x</mi><mo>+</mo><mn>1</mn></mrow><msup><mi>y</mi><mn>2</mn></msup></mfrac></math>",
      ["(x+1)/(y^2)"],
    ],
    ["<p>\u0001 0\u0002a\u0003 &#5;0&#2; \ue000</p>", ["\ufffd 0\ufffda\ufffd \ufffd0\ufffd \ue000"]],
  ]);

  it("links to what cannot be played", () => {
    const page = pageOf(
      '<video><source src="https://a.example/v.webm"></video><iframe src="https://a.example/f"></iframe>',
    );
    assert.deepEqual(linkTexts(page), [
      ["(video)", "https://a.example/v.webm"],
      ["(frame)", "https://a.example/f"],
    ]);
  });

  it("come back from a Markdown reader as they were", () => {
    const pieces = [..."*_`[]()<>&#\\~-+=|!:.1a ", "amp;", "b>", "**", "~~", "1. ", "---", "```"];
    const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 9 }).map((all) => all.join(""));
    const tidy = (text) => text.replace(/\s+/g, " ").trim();
    const property = fc.property(texts.filter(tidy), (text) => {
      const { lines } = pageOf(`<p>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</p>`);
      assert.equal(tidy(textOf(parseHtml(marked.parse(lines.join("\n"))))), tidy(text));
    });
    fc.assert(property, { seed: 1414, numRuns: 1500 });
  });
});

describe("blocks", () => {
  check([
    ["<ul><li><p>a</p><pre><code>x</code></pre><li><p>b</ul>", ["- a", "", "  ```text", "  x", "  ```", "", "- b"]],
    ["<blockquote><p>a</p><pre>b\n\nc</pre></blockquote>", ["> a", ">", "> ```text", "> b", ">", "> c", "> ```"]],
    ['<ol start="0"><li>a<li>b<li value="10">c<ul><li>d</ul><li>e</ol>', ["0. a", "1. b", "10. c", "    - d", "11. e"]],
    ["<ol reversed><li>a<li>b</ol>", ["2. a", "1. b"]],
    [
      '<p>a<sup class="footnote-reference"><a href="#why">1</a></sup></p><div class="footnote-definition" id="why"><sup class="footnote-definition-label">1</sup><p>b</p></div>',
      ["a[^1]", "", "[^1]: b"],
    ],
  ]);

  for (const tag of ["<div>", "<b>", "<li><p>"]) {
    it(`refuses ${tag} that nests without end`, () => {
      for (const count of [600, 100_000]) {
        assert.throws(() => pageOf(tag.repeat(count)), /nests deeper than the limit of 500/);
      }
    });
  }
});

describe("tables", () => {
  const long = "and so on ".repeat(8).trim();
  check([
    [
      '<table><tr><th rowspan="2">Day<th colspan="2">Tide<th rowspan="2">Wind<tr><th>High<th>Low<tr><td rowspan="2">Mon<td>6<td>1<td>N<tr><td colspan="2">none<td>S</table>',
      [
        "| Day | Tide |     | Wind |",
        "| --- | ---- | --- | ---- |",
        "|     | High | Low |      |",
        "| Mon | 6    | 1   | N    |",
        "|     | none |     | S    |",
      ],
    ],
    [
      `<table><tr><th>Name<th>Use<th>On?<tr><td>a<td>${long}<td>yes</table>`,
      ["**Name** — **Use** — **On?**", "", `- a — ${long}`, "  - On? yes"],
    ],
    [
      `<table><tr><th>Day<th>Hour<th>Log<tr><td rowspan="2">Mon<td>6<td>${long}<tr><td>7<td>calm</table>`,
      [
        "**Day** — **Hour** — **Log**",
        "",
        "- Mon",
        "  - Hour: 6",
        `  - Log: ${long}`,
        "- Mon",
        "  - Hour: 7",
        "  - Log: calm",
      ],
    ],
    ["<table><tr><td>a<td><pre>b\nc</pre></table>", ["- a —", "", "  ```text", "  b", "  c", "  ```"]],
    ['<table><tr><td colspan="999999999" rowspan="999999999">a</table>', ["|     |", "| --- |", "| a   |"]],
  ]);
});

it("makes a page of a README, with the caller's links and the usual anchors", () => {
  const markdown =
    "# Kit\n\nSee [use](#how-to-use), [it](docs/a.md) and [no](evil:x).\n\n## How to `use`?\n\n- [x] done\n\n```rust,no_run\ngo();\n```\n<script>bad()</script>\n";
  const resolve = (href) => (href.includes(":") ? undefined : `https://a.example/${href}`);
  const out = new PageWriter(`${SITE}readme`, "README of kit");
  out.heading(1, Span.of("README of kit"));
  atOnce(writeMarkdown(out, markdown, resolve, 2));
  const page = out.finish();
  assert.equal(
    page.lines.join("\n"),
    "# README of kit\n\n## Kit\nSee use, it and no.\n\n### How to `use`?\n- [x] done\n\n```rust\ngo();\n```",
  );
  assert.deepEqual(linkTexts(page), [
    ["use", `${SITE}readme#how-to-use`],
    ["it", "https://a.example/docs/a.md"],
  ]);
  assert.equal(page.anchors["how-to-use"], 6);
});

describe("what is too long to convert in one go", () => {
  const numbers = Array.from({ length: 1300 }, (_, at) => at + 1);
  const each = (write) => numbers.map(write).join("");

  it("is a list that counts on", () => {
    const { lines } = pageOf(`<ol>${each((n) => `<li>item ${n}</li>`)}</ol>`);
    assert.deepEqual(
      lines.filter(Boolean),
      numbers.map((n) => `${n}. item ${n}`),
    );
  });

  it("is a paragraph that breaks between words", () => {
    const { lines } = pageOf(`<p>${each((n) => `<code>x${n}</code>, <em>y</em> or `)}so</p>`);
    assert.equal(lines.filter(Boolean).join(" "), `${each((n) => `\`x${n}\`, *y* or `)}so`);
  });

  it("is a module's list that stays one", () => {
    const rows = each((n) => `<dt><a class="fn" href="fn.f${n}.html">f${n}</a></dt><dd>${"word ".repeat(20)}${n}</dd>`);
    const html = `<section id="main-content"><h2 id="functions" class="section-header">Functions</h2><dl class="item-table">${rows}</dl>`;
    assert.deepEqual(
      renderPage(html, { url: `${SITE}a/index.html`, siteUrl: SITE }).lines.slice(3),
      numbers.map((n) => `- ${`f${n}`.padEnd(5)}  ${"word ".repeat(20)}${n}`),
    );
  });
});
