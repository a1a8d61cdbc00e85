import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim, until } from "../support/editor.mjs";
import { release, serve, warmEnv } from "../support/fixtures.mjs";
import { packed } from "../support/package.mjs";
import { crateFiles, manifest, widgetProject } from "../support/project.mjs";
import { gadgetFiles } from "./gadget.mjs";

function kit(version) {
  const files = gadgetFiles("widget-kit", version);
  files["Cargo.toml"] += '[lib]\nname = "widgets"\n';
  files["examples/drive.rs"] = "//! Drives.\nuse widgets::Widget;\nfn main() {}\n// vim: set tabstop=3:\n";
  return release(`widget-kit@${version}`, packed("widget-kit", version, files));
}

inEachNeovim("a crate's own pages", (nvim) => {
  it("lead from Cargo.toml to a feature, the changelog, an example and back", async (t) => {
    const standIn = await serve(t, [kit("1.0.0"), kit("1.2.0")]);
    const cwd = widgetProject({ dependency: 'widget-kit = { version = "1", features = ["motor"] }' });
    const env = warmEnv({ ...standIn.env, CARGO_HOME: scratch() });
    const editor = await Editor.start(t, nvim, { env, cwd, args: ["Cargo.toml"] });
    assert.deepEqual(
      await editor.until(
        () => editor.eval("getcompletion('RustDocs crate widget-k', 'cmdline')"),
        (all) => all.length > 0,
      ),
      ["widget-kit"],
    );
    assert.deepEqual(await editor.eval("getcompletion('RustDocs crate widget-kit f', 'cmdline')"), ["features"]);

    await editor.find("motor");
    await editor.command("RustDocs cursor");
    await editor.isAt(/widget-kit@1\.0\.0\/crate\/features$/, /^## `motor` · on in this project/);
    await editor.sees(/Gates/);
    await editor.keys("]]gA");
    await editor.says(/yanked/);
    assert.equal(await editor.eval('@"'), "cargo add widget-kit --features full");

    await editor.command("RustDocs crate widget-kit@latest changelog");
    await editor.isAt(/widget-kit@1\.2\.0\/crate\/changelog$/, /1\.2\.0\] - 2025/);
    await editor.keys("]]]]");
    await editor.isAt(/changelog$/, /Version 1\.0\.0/);
    await editor.command("edit");
    await editor.isAt(/changelog$/, /Version 1\.0\.0/);

    await editor.command("RustDocs crate examples");
    await editor.isAt(/1\.2\.0\/crate\/examples$/);
    await editor.find("drive");
    await editor.keys("<CR>");
    await editor.isAt(/drive\.rs$/);
    assert.deepEqual(await editor.eval("[&filetype, &modifiable, &readonly, &tabstop == 3]"), ["rust", 0, 1, 0]);
    await editor.find("Widget;");
    await editor.command("RustDocs cursor");
    await editor.isAt(/widget-kit@1\.2\.0\/widgets\/struct\.Widget$/);
    await editor.keys("gC");
    await editor.isAt(/widget-kit@1\.2\.0\/crate\/overview$/);
  });

  it("run cargo add only once the user agrees", async (t) => {
    const cwd = scratch({
      "Cargo.toml": manifest("app", '[dependencies]\nnear = { path = "near" }'),
      "src/main.rs": "fn main() {}\n",
      ...crateFiles("near", "near", { rest: "[features]\nfast = []" }),
    });
    const editor = await Editor.start(t, nvim, { env: warmEnv(), cwd, args: ["Cargo.toml"] });
    const text = () => readFileSync(join(cwd, "Cargo.toml"), "utf8");
    const answer = async (keys) => {
      await editor.keys("ga");
      await until(
        () => editor.nvim.request("nvim_get_mode", []),
        ({ mode }) => /^(r\?|c)$/.test(mode),
      );
      await editor.keys(keys);
    };
    await editor.find("^near");
    await editor.command("RustDocs crate features");
    await editor.isAt(/near@0\.1\.0\+local\/crate\/features$/);
    await editor.keys("]]");
    await answer("n");
    await editor.isAt(/features$/, /`fast` · off in this project/);
    assert.doesNotMatch(text(), /fast/);
    await answer("y");
    await editor.isAt(/features$/, /`fast` · on in this project/);
    await editor.command("edit near/Cargo.toml");
    await editor.find("^fast");
    await editor.command("RustDocs cursor");
    await editor.isAt(/near@0\.1\.0\+local\/crate\/features$/, /`fast`/);
    assert.match(text(), /near = \{.*features = \["fast"\]/);
  });
});
