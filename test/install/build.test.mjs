// The first build when something goes wrong, with a script in place of npm.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, NEWEST, until } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { suite } from "../support/suite.mjs";

function unbuiltPlugin(folder = scratch()) {
  for (const path of ["lua", "plugin", "rplugin", "scripts", "src", "package.json", "package-lock.json"])
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  return folder;
}

function envWithNpm(script) {
  const folder = scratch({ npm: `#!/bin/sh\n[ "$1" = ci ] || exit 0\n${script}\n` });
  chmodSync(join(folder, "npm"), 0o755);
  return warmEnv({ PATH: folder + delimiter + process.env.PATH });
}

async function openVec(t, plugin, env) {
  const editor = await Editor.start(t, NEWEST, { env, runtimepath: [plugin] });
  await editor.command("RustDocs open Vec");
  return editor;
}

suite("the first build", { skip: process.platform === "win32" && "these use a Unix shell and modes" }, () => {
  it("waits for the npm of a Neovim that has quit, and installs again what that left", async (t) => {
    const plugin = unbuiltPlugin();
    // Like npm, it outlives the signal. Each package looks installed from the start.
    const env = envWithNpm(`
      trap '' TERM
      mkdir running || exit 1
      [ -e node_modules ] && touch again || ln -s "${ROOT}/node_modules" node_modules
      while [ -e package.json ] && [ ! -e go ]; do sleep 0.05; done
      rmdir running`);
    const first = await openVec(t, plugin, env);
    await until(() => existsSync(join(plugin, "node_modules")));
    await first.command("qall!");
    await until(() => first.child.exitCode !== null);

    const second = await openVec(t, plugin, env);
    await second.sees(/Waiting for an earlier build/);
    writeFileSync(join(plugin, "go"), "");
    await second.isAt(/struct\.Vec$/);
    assert.deepEqual([await second.messages(), existsSync(join(plugin, "again"))], [[], true]);
  });

  it("blames the network only when npm does", async (t) => {
    const plugin = unbuiltPlugin();
    for (const [code, advice] of [
      ["ENOTFOUND", /\(ENOTFOUND\); check the network/],
      ["ENOSPC", /\(ENOSPC\); free some disk space/],
      ["ENOTEMPTY", /\(ENOTEMPTY\); try again/],
    ]) {
      const editor = await openVec(t, plugin, envWithNpm(`echo "npm error code ${code}" >&2; exit 1`));
      assert.equal((await editor.says(advice)).length, 1);
    }
  });

  it("says what to do in a read-only folder", async (t) => {
    const plugin = unbuiltPlugin(mkdtempSync(join(tmpdir(), "rust-docs-test-")));
    // No mode stops root.
    writeFileSync(join(plugin, "user.js"), "if (process.getuid() === 0) process.setuid(65534);");
    execFileSync("chmod", ["-R", "a+rX,a-w", plugin]);
    t.after(() => {
      execFileSync("chmod", ["-R", "u+w", plugin]);
      rmSync(plugin, { recursive: true });
    });
    const editor = await openVec(t, plugin, warmEnv({ NODE_OPTIONS: `--require "${join(plugin, "user.js")}"` }));
    assert.equal((await editor.says(/is read-only; install into a folder that you can write/)).length, 1);
  });
});
