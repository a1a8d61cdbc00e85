// Loads the bundle through V8's code cache, which saves a quarter of a short run. Node 20 has no such cache of its own.
const { readFileSync, renameSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "..", "dist", "rust-docs.js");

/** @param {string} path */
function readIfThere(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * @param {"cli" | "host" | "worker"} role each has a cache of its own, holding the code that it runs
 * @returns {typeof import("../src/main.ts")}
 */
function loadBundle(role) {
  const source = readFileSync(BUNDLE, "latin1");
  // V8 checks its own version, but of the source only the length. The first line is a hash of it.
  const stamp = Buffer.from(source.slice(0, source.indexOf("\n")));
  const cacheFile = `${BUNDLE}.${role}.cache`;
  const stored = readIfThere(cacheFile);
  const cachedData = stored?.subarray(-stamp.length).equals(stamp) ? stored.subarray(0, -stamp.length) : undefined;
  const script = new Script(source, { filename: BUNDLE, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    process.once("exit", () => {
      try {
        const unfinished = `${cacheFile}.${process.pid}-${Math.random()}`;
        writeFileSync(unfinished, Buffer.concat([script.createCachedData(), stamp]), { flush: true });
        renameSync(unfinished, cacheFile);
      } catch {
        // In a read-only folder each run compiles afresh.
      }
    });
  }
  const bundle = { exports: /** @type {typeof import("../src/main.ts")} */ ({}) };
  script.runInThisContext()(bundle, require, dirname(BUNDLE));
  return bundle.exports;
}

module.exports = { BUNDLE, loadBundle };

// An indexing thread starts here.
if (require.main === module) loadBundle("worker").runWorker();
