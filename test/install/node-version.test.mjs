import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import semver from "semver";
import { ROOT } from "../../scripts/dependencies.mjs";
import { CLI, isolatedEnv, scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";

const skip = process.platform === "win32" && "it needs a Unix shell";

it("the CLI, the editor and package.json refuse the same versions of Node", { skip }, async (t) => {
  const { engines } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const editor = await Editor.start(t, NEWEST, { env: isolatedEnv() });
  for (const [version, needed] of [
    ["20.17.0", "20.18"],
    ["20.18.0"],
    ["21.0.0", "22.2"],
    ["21.7.3", "22.2"],
    ["22.1.0", "22.2"],
    ["22.2.0"],
    ["23.0.0"],
  ]) {
    const folder = scratch({
      node: `#!/bin/sh\necho v${version}\n`,
      "version.js": `Object.defineProperty(process.versions, "node", { value: "${version}" });`,
    });
    chmodSync(join(folder, "node"), 0o755);
    const line = needed ? `Node ${version} is too old; install Node ${needed} or later` : "";
    const cli = spawnSync(process.execPath, ["--require", join(folder, "version.js"), CLI, "-V"], { encoding: "utf8" });
    assert.deepEqual(
      [
        cli.stderr.trim(),
        await editor.lua("return require('rust-docs.bundle').check_node(...) or ''", join(folder, "node")),
        semver.satisfies(version, engines.node),
      ],
      [line, line, !needed],
    );
  }
});
