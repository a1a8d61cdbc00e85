import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { crateFiles, widgetProject } from "../support/project.mjs";

const KIT = "registry/src/index.crates.io-1949cf8c6b5b557f/widget-kit-1.0.0";

inEachNeovim("in a dependency's source", (nvim) => {
  it("its published docs open, and the project is the one that the user came from", async (t) => {
    const CARGO_HOME = scratch(crateFiles(KIT, "widget-kit", { version: "1.0.0", rest: '[lib]\nname = "widgets"' }));
    const main = join(widgetProject(), "src", "main.rs");
    const env = warmEnv({ ...(await serve(t)).env, CARGO_HOME });
    const editor = await Editor.start(t, nvim, { env, cwd: scratch() });
    for (const file of [main, join(CARGO_HOME, KIT, "src", "lib.rs")]) await editor.lua("vim.cmd.edit(...)", file);
    await editor.open("widgets::Widget", /widget-kit@1\.0\.0\/widgets\/struct\.Widget$/);
    assert.equal(await editor.eval("b:rust_docs_origin.folder"), join(main, ".."));
    await editor.open("widget_core::Part", /widget-core@0\.3\.1\//);
  });
});
