#!/usr/bin/env node
const { existsSync } = require("node:fs");
const { join } = require("node:path");

require("../scripts/node-version.js").requireSupportedNode();

const bundle = join(__dirname, "..", "dist", "rust-docs.js");
// An install with npm's scripts turned off has not been built yet.
if (!existsSync(bundle)) {
  const script = join(__dirname, "..", "scripts", "build.mjs");
  if (require("node:child_process").spawnSync(process.execPath, [script], { stdio: ["ignore", 2, 2] }).status !== 0)
    process.exit(1);
}
require(bundle).runCli(process.argv.slice(2));
