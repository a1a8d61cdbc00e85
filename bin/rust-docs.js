#!/usr/bin/env node
require("../scripts/node-version.js").requireSupportedNode();
const { BUNDLE, loadBundle } = require("../scripts/load-bundle.js");

// An install with npm's scripts turned off has not been built yet.
if (!require("node:fs").existsSync(BUNDLE)) {
  const build = require("node:child_process").spawnSync(process.execPath, [require.resolve("../scripts/build.mjs")], {
    stdio: ["ignore", 2, 2],
  });
  if (build.status !== 0) process.exit(1);
}
// `search` gets its own, smaller code cache, since start-up is most of its time.
loadBundle(process.argv[2] === "search" ? "search" : "cli").runCli(process.argv.slice(2));
