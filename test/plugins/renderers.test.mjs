import assert from "node:assert/strict";
import { it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { pluginNamed } from "../support/plugins.mjs";

for (const name of ["render-markdown", "markview"]) {
  const { runtimepath, skip } = pluginNamed(`${name}.nvim`);
  it(`${name}.nvim draws a page, whose Rust is still highlighted and whose links still work`, { skip }, async (t) => {
    const editor = await Editor.start(t, NEWEST, { env: warmEnv(), runtimepath: [ROOT, ...runtimepath] });
    await editor.open("Rc::new", /Rc$/, /pub fn new\(/);
    const decorations = `return vim.iter(vim.api.nvim_get_namespaces()):fold(0, function(count, namespace, id)
      return count + (namespace:find("${name}", 1, true) and #vim.api.nvim_buf_get_extmarks(0, id, 0, -1, {}) or 0) end)`;
    await editor.until(() => editor.lua(decorations));
    await editor.sees(/^(?![\s\S]*```)[\s\S]*pub fn new\(value: T\) -> Rc<T>/);
    await editor.until(() => editor.eval("synIDattr(synID(search('^let ', 'n'), 1, 1), 'name')"), /^rustKeyword$/);
    await editor.open("Rc::get_mut", /Rc$/, /fn get_mut\(/);
    await editor.keys("0fOgd");
    await editor.isAt(/enum\.Option$/);
    assert.deepEqual(await editor.messages(), []);
  });
}
