// Loads the bundle through V8's code cache, which saves a quarter of a short run. Node 20 has no such cache of its own.
const { readFileSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const BUNDLE = join(__dirname, "..", "dist", "rust-docs.js");
const SEAL_BYTES = 4;

/**
 * V8 crashes on a cache that is damaged or from another build of Node, and of the source it checks only the length.
 * @param {Buffer} data
 * @param {string} source whose first line is a hash of it
 */
function sealOf(data, source) {
  return crc32(data, crc32([source.slice(0, source.indexOf("\n")), process.version, process.execPath].join()));
}

/**
 * @param {string} file
 * @param {string} source
 */
function readCache(file, source) {
  try {
    const stored = readFileSync(file);
    const data = stored.subarray(0, -SEAL_BYTES);
    return stored.readUInt32LE(data.length) === sealOf(data, source) ? data : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {string} source
 * @param {Buffer} data
 */
function writeCache(file, source, data) {
  const seal = Buffer.alloc(SEAL_BYTES);
  seal.writeUInt32LE(sealOf(data, source));
  try {
    writeFileSync(file, Buffer.concat([data, seal]));
  } catch {
    // In a read-only folder each run compiles afresh.
  }
}

/**
 * @param {"cli" | "host" | "worker"} role each has a cache of its own, holding the code that it runs
 * @returns {typeof import("../src/main.ts")}
 */
function loadBundle(role) {
  const source = readFileSync(BUNDLE, "latin1");
  const cacheFile = `${BUNDLE}.${role}.cache`;
  const cachedData = readCache(cacheFile, source);
  const script = new Script(source, { filename: BUNDLE, cachedData });
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", () => writeCache(cacheFile, source, script.createCachedData()));
  const bundle = { exports: /** @type {typeof import("../src/main.ts")} */ ({}) };
  script.runInThisContext()(bundle, require, dirname(BUNDLE));
  return bundle.exports;
}

module.exports = { BUNDLE, loadBundle };

// An indexing thread starts here.
if (require.main === module) loadBundle("worker").runWorker();
