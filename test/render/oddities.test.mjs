import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { fileURLToPath } from "node:url";
import { codeOfView } from "../../src/render/code-view.ts";
import { renderPage } from "../../src/render/page.ts";
import { scratch } from "../support/cli.mjs";
import { assertNoFaults, pageFaults } from "../support/oracle.mjs";

const SITE = "https://docs.rs/oddities/1.0.0/";
const CODE = fileURLToPath(new URL("oddities.rs", import.meta.url));
const CALLER = "fn main() {\n    let fathoms = 9;\n    oddities::sound(fathoms);\n}";

const folder = scratch({ "lead.rs": `${CALLER}\n` });
const run = (tool, file, flags) =>
  execFileSync(tool, [file, "--edition=2021", "-Zunstable-options", ...flags.split(" ")], {
    cwd: folder,
    env: { ...process.env, RUSTC_BOOTSTRAP: "1" },
    encoding: "utf8",
  });
const canExpand = run("rustdoc", "--help", "-v").includes("--generate-macro-expansion");
run("rustc", CODE, "--crate-type=lib --emit=metadata");
const scraping = "--scrape-examples-output-path=calls --scrape-examples-target-crate=oddities";
run("rustdoc", "lead.rs", `--extern=oddities=liboddities.rmeta ${scraping}`);
run("rustdoc", CODE, `--crate-version=1.0.0 --with-examples=calls${canExpand ? " --generate-macro-expansion" : ""}`);

const htmlOf = (file) => readFileSync(join(folder, "doc", file), "utf8");
function render(name) {
  const html = htmlOf(`oddities/${name}.html`);
  const page = renderPage(html, { url: `${SITE}oddities/${name}.html`, siteUrl: SITE });
  assertNoFaults(pageFaults(page, html, SITE));
  return page;
}

it("gives each footnote the label of its references, and no label twice", () => {
  const text = render("struct.Gauge").lines.join("\n");
  const notes = [...text.matchAll(/^\[\^(\d+)\]: (.*)/gm)];
  const noteAfter = (word) => notes.find(([, label]) => text.includes(`${word}[^${label}]`))?.[2];
  assert.deepEqual(["tide", "up", "down", "marks", "pass"].map(noteAfter), [
    "By the moon. ↩",
    "Over six hours. ↩ 1 2",
    "Over six hours. ↩ 1 2",
    "At dusk. ↩",
    "At dawn. ↩",
  ]);
  assert.equal(new Set(notes.map(([, label]) => label)).size, 4);
  assert.match(text, /as \^above says/);
});

it("puts a long signature's clause under its heading", () => {
  const page = render("struct.Gauge");
  assert.deepEqual(page.lines.slice(page.anchors["method.sift"] - 1).slice(0, 2), [
    "### `pub fn sift<Marks, Test>(&self, marks: Marks, passes: Test, at_most: usize) -> Vec<u32>`",
    "`where Marks: IntoIterator<Item = u32>, Test: FnMut(&u32) -> bool` · Source",
  ]);
  assert.deepEqual([page.crate, page.version], ["oddities", "1.0.0"]);
});

it("heads a variant's fields below the variant", () => {
  const members = render("enum.Flow").headings.filter(({ kind }) => kind === "member");
  assert.deepEqual(
    members.slice(0, 4).map(({ level, text, summary }) => [level, text, summary]),
    [
      [3, "Flood", "It comes in."],
      [4, "knots: u8", "Towards the land."],
      [3, "Ebb", "It goes out."],
      [4, "knots: u8", "Towards the sea."],
    ],
  );
});

it("shows a scraped example as it was written, folded", () => {
  const { headings, examples } = render("fn.sound");
  assert.deepEqual([headings.at(-1).text, headings.at(-1).startsFolded], ["Examples found in repository", true]);
  assert.deepEqual(
    examples.map(({ code }) => code),
    [CALLER],
  );
});

it("recovers a file without its macros' expansions", { skip: !canExpand && "this rustdoc cannot show them" }, () => {
  const html = htmlOf("src/oddities/oddities.rs.html");
  assert.match(html, /class="?expanded/);
  assert.equal(codeOfView(html), readFileSync(CODE, "utf8"));
});
