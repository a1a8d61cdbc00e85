import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { quickfixPlace } from "../../src/host/quickfix.ts";
import { renderPage } from "../../src/render/page.ts";
import { scratch } from "../support/cli.mjs";
import { NEWEST } from "../support/editor.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const SITE = "https://doc.rust-lang.org/stable/";
const ANCHORS = {
  "std/option/enum.Option.html": ["variant.Some", "method.unwrap", "method.unwrap_or", "method.hash"],
  "std/ops/struct.Range.html": ["structfield.end", "associatedtype.Item", "examples"],
  "std/time/struct.Duration.html": ["associatedconstant.MAX"],
  "std/iter/trait.Extend.html": ["tymethod.extend"],
  "std/collections/enum.TryReserveErrorKind.html": ["variant.AllocError.field.layout"],
};

it("a quickfix pattern finds the line of its anchor", { skip: !NEWEST && "there is no Neovim here" }, () => {
  const cases = Object.entries(ANCHORS).flatMap(([file, fragments]) => {
    const page = renderPage(readFileSync(join(STD_HTML, file), "utf8"), { url: SITE + file, siteUrl: SITE });
    return fragments.map((fragment) => {
      const { pattern } = quickfixPlace({ site: "toolchain", version: "stable", file, fragment });
      return { fragment, pattern, lines: page.lines, line: page.anchors[fragment] };
    });
  });
  const folder = scratch({
    "cases.json": JSON.stringify(cases),
    "jump.lua": `for _, case in ipairs(vim.json.decode(vim.fn.readblob("cases.json"))) do
      local buffer = vim.api.nvim_create_buf(true, true)
      vim.api.nvim_buf_set_lines(buffer, 0, -1, false, case.lines)
      vim.fn.setqflist({ { bufnr = buffer, pattern = case.pattern } })
      vim.cmd("silent cfirst")
      io.write(case.fragment, " ", vim.fn.line("."), ";")
    end`,
  });
  assert.equal(
    execFileSync(NEWEST, ["--clean", "-l", "jump.lua"], { cwd: folder, encoding: "utf8" }),
    cases.map(({ fragment, line }) => `${fragment} ${line};`).join(""),
  );
});
