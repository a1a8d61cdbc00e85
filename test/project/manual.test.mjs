// The manual against the code, both ways: it names all that there is, with the right defaults, and nothing else.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";
import { HELP } from "../../src/cli/help.ts";
import { paceOf } from "../../src/io/web/pace.ts";
import { KINDS } from "../../src/model/kind.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { assertAll, assertNone, nonEmpty } from "../support/assertions.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { missesOf, picking, tableIn } from "../support/ranking.mjs";

const manual = readFileSync(join(ROOT, "doc", "rust-docs.txt"), "utf8");
const editor = await Editor.start({ after }, NEWEST, { env: warmEnv((await serve({ after })).env) });
const config = (field) => editor.lua("return require('rust-docs.config')[...]", field);
const keysOf = async (table) => nonEmpty(await editor.lua(`return vim.tbl_keys(${table})`)).sort();
const captures = (text, pattern) => nonEmpty([...text.matchAll(pattern)].map((match) => match.slice(1)));
const namesIn = (text, pattern) => [...new Set(captures(text, pattern).flat())].sort();

/** The text after a tag, up to `end`. */
function textAt(tag, end) {
  assert.ok(manual.includes(`*${tag}*`), `the manual has no tag ${tag}`);
  return manual.split(`*${tag}*`)[1].split(end)[0];
}
const sectionAt = (tag) => textAt(tag, /^=====/m);
const paragraphAt = (tag) => textAt(tag, /\n\n|^=====/m);

it("has a tag for each command, function and map, and for no other", async () => {
  assert.deepEqual(namesIn(manual, /\*:RustDocs-(\S+)\*/g), await keysOf("require('rust-docs.commands').subcommands"));
  assert.deepEqual(namesIn(manual, /\*rust-docs\.(\w+)\(\)\*/g), await keysOf("require('rust-docs')"));
  const maps = await editor.eval("map(nvim_get_keymap('n'), 'v:val.lhs')");
  assert.deepEqual(namesIn(manual, /\*(<Plug>\S+)\*/g), maps.filter((keys) => keys.includes("RustDocs")).sort());
});

it("gives each highlight group a tag, and the group that it takes its colour from", async () => {
  const groups = await editor.lua("return require('rust-docs.highlights').groups");
  assert.deepEqual(namesIn(manual, /\*hl-RustDocs(\w+)\*/g), Object.keys(groups).sort());
  assert.deepEqual(
    Object.fromEntries(captures(sectionAt("rust-docs-highlights"), /^RustDocs(\w+) +(\w+)/gm)),
    Object.fromEntries(Object.entries(groups).map(([name, { from }]) => [name, from])),
  );
});

it("gives each option of the editor its default, and has no other", async () => {
  const { keymaps: _, ...defaults } = await config("defaults");
  const documented = captures(manual, /\*rust-docs-(\w+)\*\n\1 +\(default (.*)\)$/gm);
  const values = documented.map(async ([name, code]) => [name, await editor.lua(`return ${code}`)]);
  assert.deepEqual(Object.fromEntries(await Promise.all(values)), defaults);
});

it("gives each option of the host its variable and its default, and has no other", async () => {
  const names = await keysOf("require('rust-docs.config').host_rules");
  assert.deepEqual(
    Object.fromEntries(captures(manual, /\*rust-docs-(\w+)\*\n\1 +(RUST_DOCS_\w+)$/gm)),
    Object.fromEntries(names.map((name) => [name, `RUST_DOCS_${name.toUpperCase()}`])),
  );

  const settings = resolveSettings({}, await editor.eval("filter(environ(), 'v:key !~ \"^RUST_DOCS_\"')"));
  for (const name of names) {
    const actual = settings[name.replace(/_(\w)/g, (_, letter) => letter.toUpperCase())];
    const text = paragraphAt(`rust-docs-${name}`).replace(/\s+/g, " ");
    const [, folder, stdpath] = /Default: `(\S+)` in `(stdpath\S+)`/.exec(text) ?? [];
    if (stdpath) assert.equal(actual, join(await editor.eval(stdpath), folder), name);
    else if (name === "pace_ms") {
      const paces = [settings.docsRsUrl, "http://mirror.test"].map((url) => String(paceOf(url, settings)));
      assert.deepEqual(text.match(/\b\d+\b/g), paces);
    }
    // An option that is unset by default has a phrase there, or nothing.
    else assert.equal(/Default: (\S+)\.(?: |$)/.exec(text)?.[1], actual?.toString(), name);
  }
});

/** The rows of a section's tables of keys: the keys, and the action's name if they can be changed. */
function keyRowsAt(tag) {
  const rows = captures(sectionAt(tag), /^ {2}((?:<\S+> )*\S+) {2,}[A-Z].*?(?: {2}([a-z_]+))?$/gm);
  return rows.map(([keys, name]) => ({ keys: keys.split(" "), name }));
}

it("gives each action its default key, and has no other", async () => {
  const rows = ["rust-docs-pickers", "rust-docs-pages"].flatMap(keyRowsAt).filter(({ name }) => name);
  const global = captures(paragraphAt("rust-docs-keymaps"), /`(\w+)`,\s+(<leader>\w+)/g);
  assert.deepEqual(
    [...rows.map(({ name, keys }) => [name, keys.join(" ")]), ...global].sort(),
    Object.entries((await config("defaults")).keymaps).sort(),
  );
});

it("has each key of the built-in picker, and no other", async () => {
  await editor.command("RustDocs source hostile@0.1.0");
  await editor.until(() => editor.eval("&filetype"), /^rust-docs-prompt$/);
  const mapped = await editor.eval("map(nvim_buf_get_keymap(0, 'i'), 'v:val.lhs')");
  // Only the list of downloads has that one.
  const rows = keyRowsAt("rust-docs-pickers").filter(({ name }) => name !== "remove_download");
  const inOneCase = (all) => all.map((keys) => keys.replace(/^<C-\w>$/, (key) => key.toUpperCase())).sort();
  assert.deepEqual(inOneCase(rows.flatMap(({ keys }) => keys)), inOneCase(mapped));
});

it("lists the kinds in their order", () => {
  assert.deepEqual(/list order:([^.]*)/.exec(paragraphAt("rust-docs-kinds"))[1].trim().split(/\s+/), [...KINDS]);
});

it("has each command and flag of the CLI, and no other", () => {
  const section = sectionAt("rust-docs-cli");
  assert.deepEqual(namesIn(section, /^rust-docs ([a-z]+)/gm), namesIn(HELP, /^ *rust-docs ([a-z]+)/gm));
  const flags = /(--[a-z]+)\b(?!-)/g;
  assert.deepEqual(namesIn(section.replace(/npm install[^`]*/g, ""), flags), namesIn(HELP, flags));
});

it("has query forms that each find their labelled answer", async (t) => {
  const forms = captures(sectionAt("rust-docs-queries"), /^ {2}`([^`]+)`/gm).flat();
  const labels = new Map(tableIn(join(ROOT, "test", "search", "queries.tsv")).map((row) => [row[0], row]));
  assertAll(forms, (form) => labels.has(form));
  const table = forms.map((form) => labels.get(form));
  assert.deepEqual(await missesOf(table, picking(t, warmEnv())), []);
});

it("has unique tags and links that lead somewhere, and fits 78 columns", async () => {
  const doc = scratch();
  cpSync(join(ROOT, "doc", "rust-docs.txt"), join(doc, "rust-docs.txt"));
  await editor.lua("vim.cmd.helptags(...)", doc);
  const tags = namesIn(readFileSync(join(doc, "tags"), "utf8"), /^([^\t]+)\t/gm);
  assertAll(namesIn(manual, /\|(\S*rust-?docs\S*)\|/gi), (link) => tags.includes(link));
  assertNone(manual.split("\n"), (line) => line.length > 78);
});
