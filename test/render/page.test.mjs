import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { definitionAt, runnableCode } from "../../src/model/page.ts";
import { atOnce } from "../../src/model/steps.ts";
import { codeOfView } from "../../src/render/code-view.ts";
import { renderInSteps, renderPage, renderPartial } from "../../src/render/page.ts";
import { nonEmpty } from "../support/assertions.mjs";
import { isolatedEnv, rows } from "../support/cli.mjs";
import { wrapped } from "../support/docs-rs-html.mjs";
import { release, warmEnv } from "../support/fixtures.mjs";
import { assertNoFaults, listedPages, renderFaults } from "../support/oracle.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const widgets = release("widget-kit@1.2.0");
const SITE = "https://docs.rs/widget-kit/1.2.0/";
const htmlOf = (file) => readFileSync(join(widgets.html, file), "utf8");
const render = (file, html = htmlOf(file)) => renderPage(html, { url: SITE + file, siteUrl: SITE });
const linkTexts = (page) =>
  page.links.map(({ line, start, end, url }) => [Buffer.from(page.lines[line - 1]).toString("utf8", start, end), url]);

describe("a struct's page", () => {
  const page = render("widgets/struct.Widget.html");
  const text = page.lines.join("\n");

  it("has its sections in order", () => {
    assert.deepEqual(
      page.headings.filter(({ level }) => level === 1).map((heading) => heading.text),
      [
        "Struct widgets::Widget",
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

  it("says what the item is before it declares it", () => {
    assert.deepEqual(page.lines.slice(0, 8), [
      "# Struct widgets::Widget",
      "Source",
      "",
      "A thing with a name.",
      "",
      page.lines[5].match(/^1 field · 4 methods · \d+ through Deref · 4 trait impls · Clone, Debug, Send, Sync$/)?.[0],
      "",
      "```rust",
    ]);
  });

  it("heads a member with its signature, and the rest as a note", () => {
    const line = page.anchors["method.attach"];
    const signature = "pub fn attach(&mut self, part: Part) -> Option<usize>";
    assert.equal(page.lines[line - 1], `### \`${signature}\` · Source`);
    assert.equal(page.lines[line - 1].slice(page.notes.find((note) => note.line === line).start), " · Source");
    const { kind, name, text, summary } = page.headings.find((heading) => heading.line === line);
    assert.deepEqual([kind, name, text, summary], ["member", "attach", signature, page.lines[line]]);
  });

  it("gives a trait's impl a line for each member, and starts it folded", () => {
    const impl = page.headings.find(({ text }) => text === "impl Clone for Widget");
    assert.deepEqual([impl.kind, impl.startsFolded, impl.last - impl.line], ["impl", true, 2]);
    assert.match(page.lines[impl.line], /^\* `fn clone\(&self\) -> \w+` — Returns a .* Read more · Source$/);
    assert.equal(page.anchors["method.clone"], impl.line + 1);
    assert.equal(definitionAt(page, impl.line + 2).anchor, "method.clone_from");
    assert.equal(page.headings.find(({ text }) => text === "impl Widget").startsFolded, undefined);
  });

  it("marks examples, and keeps notices", () => {
    assert.match(text, /\*This example panics\.\*\n```rust\npanic!/);
    assert.match(text, /\*This example does not compile\.\*\n```rust\nlet widget: u8/);
    assert.match(text, /\*This example is ignored.*\n```rust\nlaunch/);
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

describe("std's long pages", () => {
  const options = {
    url: "https://doc.rust-lang.org/stable/std/a/b.html",
    siteUrl: "https://doc.rust-lang.org/stable/",
  };
  const [vec, iterator] = ["vec/struct.Vec", "iter/trait.Iterator"].map((name) => {
    const html = readFileSync(join(STD_HTML, "std", `${name}.html`), "utf8");
    return { html, page: renderPage(html, options) };
  });

  it("put a long declaration after the docs, folded", () => {
    assert.match(iterator.page.lines[3], /^A trait for dealing with iterators/);
    const { line, startsFolded } = iterator.page.headings.find(({ text }) => text === "Declaration");
    assert.ok(startsFolded);
    assert.match(iterator.page.lines[line + 1], /^pub (const )?trait Iterator/);
  });

  it("tell a member's own headings from the item's", () => {
    const [own, inner] = vec.page.headings.filter(({ text }) => text === "Examples");
    assert.deepEqual([own.kind, own.isInner, inner.kind, inner.isInner], ["prose", undefined, "prose", true]);
  });

  it("open at any member with the lines that the whole page has there", () => {
    for (const { html, page } of [vec, iterator]) {
      for (const anchor of [
        "",
        ...nonEmpty(page.definitions)
          .filter((_, at) => at % 25 === 1)
          .map((each) => each.anchor),
      ]) {
        const { lines, anchors } = atOnce(renderPartial(html, anchor, options));
        const above = anchor ? page.anchors[anchor] - anchors[anchor] : 0;
        assert.deepEqual(nonEmpty(lines), page.lines.slice(above, above + lines.length), anchor);
        assert.ok(lines.length < page.lines.length / 4);
      }
    }
    assert.equal(atOnce(renderPartial(vec.html, "method.nope", options)), undefined);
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
    assert.ok(trait.lines.some((line) => line.startsWith("## `impl FromStr for TokenStream`")));
    assert.equal(trait.lines.filter((line) => line.startsWith("## `impl FromStr for String`")).length, 1);
  });
});
