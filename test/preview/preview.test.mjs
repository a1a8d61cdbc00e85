import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { nonEmpty } from "../support/assertions.mjs";
import { cli, rows, scratch } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { manifest, widgetProject } from "../support/project.mjs";

const ORCHARD = readFileSync(new URL("orchard.rs", import.meta.url), "utf8");
const env = warmEnv();
const packageOf = (code, files) => scratch({ "Cargo.toml": manifest("orchard"), "src/lib.rs": code, ...files });
const previewOf = async (folder, line, settings = env) =>
  (await rows(["preview", `src/lib.rs${line ? `:${line}` : ""}`], settings, folder))[0];
const lineOf = (words) => ORCHARD.split("\n").findIndex((line) => line.includes(words)) + 1;

describe("against rustdoc", () => {
  const folder = packageOf(ORCHARD);
  const { stderr } = spawnSync(
    "rustdoc",
    ["--edition=2021", "--crate-name=orchard", "--error-format=json", "src/lib.rs"],
    { cwd: folder, encoding: "utf8" },
  );

  it("reports the lines that it warns of, and no other", async () => {
    const warnings = stderr
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    const broken = warnings.filter(({ code }) => code?.code === "rustdoc::broken_intra_doc_links");
    const { problems } = await previewOf(folder);
    assert.ok(broken.length > 20);
    assert.deepEqual(
      problems.map(({ line }) => line),
      broken.map(({ spans }) => spans[0].line_start).sort((a, b) => a - b),
    );
    const messageAt = (words) => problems.find(({ line }) => line === lineOf(words)).message;
    assert.match(messageAt("Tree::prnue"), /`Tree` has no `prnue`; did you mean `prune`\?/);
    assert.match(messageAt("Vec::psuh"), /did you mean `push`\?/);
    assert.equal(problems.find(({ line }) => line === lineOf("text](Missing")).column, 12);
  });

  it("links what it links, and to the same pages of std", async () => {
    const html = readFileSync(join(folder, "doc", "orchard", "struct.Tree.html"), "utf8");
    const docs = /<p>A tree that bears.*?(?=<p>These are no links)/s.exec(html)[0];
    const inStd = (url) =>
      url.startsWith("https:")
        ? url.replace(/^.*?\/(std|core|alloc)\/(.*\/)?/, "").replace("tymethod", "method")
        : "own";
    const theirs = [...docs.matchAll(/href="([^"]*)"/g)].map(([, url]) => inStd(url));
    const { lines, links } = await previewOf(folder, lineOf("pub struct Tree"));
    const end = lines.findIndex((line) => line.startsWith("These are no links"));
    const ours = links.filter(({ line }) => line <= end && !lines[line - 1].includes("Source"));
    assert.deepEqual(
      ours.map(({ url }) => inStd(url)),
      nonEmpty(theirs),
    );
    assert.deepEqual(
      links.filter(({ line }) => line === end + 1).map(({ url }) => url),
      ["https://example.com/"],
    );
  });
});

it("shows the item at a line, with its summary first", async () => {
  const folder = packageOf(ORCHARD);
  for (const [words, title, text] of [
    ["An orchard", "Crate", /An orchard, with/],
    [
      "[`Self::prune`], [",
      "Struct crate::Tree",
      /bears `Fruit`\.\n\n```rust\npub struct Tree \{\n {4}pub age: u8,\n\}\n```/,
    ],
    ["In years", "Struct crate::Tree", /^#.*\n\n#+ `?pub age: u8`?\nIn years/],
    ["Cuts it back", "impl Tree", /pub fn prune\(&mut self\)`?\nCuts it back/],
    ["pub fn tend", "impl Tree", /Waters it with `water!` and \\?\[`Hose`\\?\]/],
    ["Holds the", "Module crate::shed", /Holds the `Spade`/],
    ["pub struct Spade", "Struct crate::shed::Spade", /For a `super::Tree`/],
  ]) {
    const page = await previewOf(folder, lineOf(words));
    assert.equal(page.title, title, words);
    assert.match(page.lines.join("\n"), text);
  }
});

it("follows rustdoc's Markdown", async () => {
  const docs = `Ripens.[^when]

# Sorts

| Sort | Month |
| --- | --- |
| Cox | 9 |

~~~should_panic,edition2018
# fn hidden() {}
## [shown]
panic!();
~~~

~~~toml
# a comment
~~~

[^when]: In [\`Option\`]al autumn.`;
  const code = `${docs.replace(/^/gm, "/// ")}\nfn ripen() {}`;
  const { lines, links, anchors, problems } = await previewOf(packageOf(code), 1);
  const text = lines.join("\n");
  for (const part of [
    /^Ripens\.\[\^1\]$/m,
    /^\| Cox +\| 9 +\|$/m,
    /panics\. .*edition 2018/,
    /```rust\n# \[shown\]\npanic!\(\);\n```/,
    /```toml\n# a comment/,
    /^\[\^1\]: In `Option`al autumn\./m,
  ])
    assert.match(text, part);
  assert.doesNotMatch(text, /hidden/);
  assert.match(lines[anchors.sorts - 1], /^#+ Sorts/);
  assert.ok(links.some(({ url }) => url.endsWith("enum.Option.html")));
  assert.deepEqual(problems, []);
});

it("includes a file of the package, and no other", async () => {
  const outside = join(scratch({ "secret.md": "Classified" }), "secret.md");
  const code = `#![doc = include_str!("../README.md")]\n#[doc = include_str!(${JSON.stringify(outside)})]\npub fn spy() {}`;
  const { lines, problems } = await previewOf(packageOf(code, { "README.md": "Read me, and [`Nothing`]." }));
  assert.match(lines.join("\n"), /Read me, and.*is outside the package/s);
  assert.doesNotMatch(lines.join(), /Classified/);
  assert.deepEqual(
    problems.map(({ line, column }) => [line, column]),
    [[1, 1]],
  );
});

it("reads half-written code", async () => {
  for (const [code, line] of [
    ["fn done() {}\n/// Not [`done`] yet.\n", 2],
    ["fn done() {}\n/// Not [`done`] yet.\npub fn ", 2],
    ["fn done() {}\nstruct S;\nimpl S {\n    /// Not [`done`] yet.\n}", 4],
    ["fn done() {}\n/// Not [`done`] yet.\nfn later(a: u8, {\n let x = ", 2],
    ["fn done() {}\n/** Not [`done`] yet.", 2],
  ]) {
    const { lines, links } = await previewOf(packageOf(code), line);
    assert.match(lines.join("\n"), /Not `done` yet/, code);
    assert.equal(links.length, 1, code);
  }
});

it("links into a dependency at its locked version, and doubts nothing while that cannot be read", async (t) => {
  const code = "use widgets::*;\n/// [`widgets::Widget::attach`], [`Widget`], [`Widget::atach`]\npub fn f() {}";
  const folder = widgetProject({
    dependency: 'widgets = { package = "widget-kit", version = "1" }',
    files: { "src/lib.rs": code },
  });
  assert.deepEqual((await previewOf(folder, 2)).problems, []);
  const { links, problems } = await previewOf(folder, 2, warmEnv((await serve(t)).env));
  assert.deepEqual(
    links.map(({ url }) => url.replace(/.*widget-kit/, "")),
    ["/1.0.0/widgets/struct.Widget.html#method.attach", "/1.0.0/widgets/struct.Widget.html"],
  );
  assert.match(problems.map(({ message }) => message).join(), /^[^,]*did you mean `attach`\?$/);
});

it("refuses what is no Rust file, or no line of it", async () => {
  assert.match((await cli(["preview", "Cargo.toml"], env, packageOf(""))).stderr, /is not a Rust file/);
  assert.match((await cli(["preview", "src/lib.rs:9"], env, packageOf(""))).stderr, /has no line 9/);
});
