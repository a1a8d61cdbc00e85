import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";
import { HELP } from "../../src/cli/help.ts";
import { KINDS } from "../../src/model/kind.ts";
import { isolatedEnv, scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { tableIn } from "../support/ranking.mjs";

const manual = readFileSync(join(ROOT, "doc", "rust-docs.txt"), "utf8");
const lacking = (texts) => texts.filter((text) => !manual.includes(text));

it("the manual has every command, function, map, option, key and highlight group", async (t) => {
  const editor = await Editor.start(t, NEWEST, { env: isolatedEnv() });
  const expected = await editor.lua(`
    local config, expected = require("rust-docs.config"), {}
    local function add(format, names)
      assert(not vim.tbl_isempty(names), format)
      for name in pairs(names) do table.insert(expected, format:format(name)) end
    end
    add("*:RustDocs-%s*", require("rust-docs.commands").subcommands)
    add("*rust-docs.%s()*", require("rust-docs"))
    add("*rust-docs-%s*", config.defaults)
    add("*rust-docs-%s*", config.host_rules)
    add("*hl-RustDocs%s*", require("rust-docs.highlights").groups)
    for name, keys in pairs(config.defaults.keymaps) do vim.list_extend(expected, { name, keys }) end
    for name in pairs(config.host_rules) do table.insert(expected, "RUST_DOCS_" .. name:upper()) end
    for _, map in ipairs(vim.api.nvim_get_keymap("n")) do
      if map.lhs:find("RustDocs") then table.insert(expected, "*" .. map.lhs .. "*") end
    end
    require("rust-docs").source("std")
    for _, map in ipairs(vim.api.nvim_buf_get_keymap(0, "i")) do
      table.insert(expected, (map.lhs:gsub("^<C%-(%u)>$", function(letter) return "<C-" .. letter:lower() .. ">" end)))
    end
    return expected`);
  assert.ok(expected.length > 120);
  assert.deepEqual(lacking(expected), []);
});

it("the manual has every kind, and every flag of the CLI", () => {
  assert.deepEqual(
    KINDS.filter((kind) => !new RegExp(`\\b${kind}\\b`).test(manual)),
    [],
  );
  assert.deepEqual(lacking(HELP.match(/--[a-z]+|rust-docs [a-z]+/g)), []);
});

it("the manual's query forms are the ones that the ranking test holds to their answers", () => {
  const forms = /\*rust-docs-queries\*([\s\S]*?)\n=====/.exec(manual)[1].match(/(?<=^ {2}`)[^`]+/gm);
  const table = readFileSync(join(ROOT, "test", "search", "queries.tsv"), "utf8");
  const documented = table
    .split("# The manual's forms")[1]
    .split("\n")
    .slice(1)
    .filter(Boolean)
    .map((line) => line.split("\t")[0]);
  assert.ok(tableIn(join(ROOT, "test", "search", "queries.tsv")).length > documented.length);
  assert.deepEqual(forms, documented);
});

it("the manual's tags are unique, its links lead somewhere, and it fits 78 columns", async (t) => {
  const doc = scratch();
  cpSync(join(ROOT, "doc", "rust-docs.txt"), join(doc, "rust-docs.txt"));
  await (await Editor.start(t, NEWEST, { env: isolatedEnv() })).lua("vim.cmd.helptags(...)", doc);
  const tags = readFileSync(join(doc, "tags"), "utf8")
    .split("\n")
    .map((line) => line.split("\t")[0]);
  assert.deepEqual(
    manual.match(/(?<=\|)\S*rust-?docs\S*(?=\|)/gi).filter((link) => !tags.includes(link)),
    [],
  );
  assert.deepEqual(
    manual.split("\n").filter((line) => line.length > 78),
    [],
  );
});
