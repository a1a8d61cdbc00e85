// Loads the bundle through V8's code cache, which saves a quarter of a short run's time. Node 20 does not do this
// itself.
const { readFileSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const BUNDLE = join(__dirname, "..", "dist", "rust-docs.js");
const SEAL_BYTES = 4;

/**
 * A checksum of the cache, the source and the Node build. V8 crashes on a cache that is damaged or from another build
 * of Node, and it checks only the source's length.
 * @param {Buffer} data
 * @param {string} stamp a hash of the source
 */
function sealOf(data, stamp) {
  return crc32(data, crc32([stamp, process.version, process.execPath].join()));
}

/**
 * @param {string} file
 * @param {string} stamp
 */
function readCache(file, stamp) {
  try {
    const stored = readFileSync(file);
    const data = stored.subarray(0, -SEAL_BYTES);
    return stored.readUInt32LE(data.length) === sealOf(data, stamp) ? data : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {string} stamp
 * @param {Buffer} data
 */
function writeCache(file, stamp, data) {
  const seal = Buffer.alloc(SEAL_BYTES);
  seal.writeUInt32LE(sealOf(data, stamp));
  try {
    writeFileSync(file, Buffer.concat([data, seal]));
  } catch {
    // In a read-only folder each run compiles afresh.
  }
}

/**
 * An update may replace the file while a host runs, so the host's threads get the bundle from the host's memory.
 * @param {string} role
 */
function readBundle(role) {
  if (role !== "host" && role !== "worker") return readFileSync(BUNDLE);
  const threads = require("node:worker_threads");
  const inherited = threads.getEnvironmentData(BUNDLE);
  if (inherited instanceof Uint8Array) return Buffer.from(inherited.buffer, inherited.byteOffset, inherited.length);
  const bundle = readFileSync(BUNDLE);
  threads.setEnvironmentData(BUNDLE, bundle);
  return bundle;
}

/**
 * @param {string} role each role has its own cache of the main part, since each runs different code
 * @param {Map<string, { exports: unknown }>} loaded the parts that need not be loaded again
 * @returns {typeof import("../src/main.ts")}
 */
function loadBundle(role, loaded = new Map()) {
  const bundle = readBundle(role);
  const stampEnd = bundle.indexOf("\n");
  const listEnd = bundle.indexOf("\n", stampEnd + 1);
  const stamp = bundle.toString("latin1", 0, stampEnd);
  /** @type {[name: string, length: number][]} */
  const parts = JSON.parse(bundle.toString("latin1", stampEnd + "\n// ".length, listEnd));
  const readSourceMap = () => bundle.toString("latin1", bundle.lastIndexOf("\n") + "\n// ".length);
  /** @type {(() => void)[]} */
  const atExit = [];
  process.once("exit", () => {
    for (const keep of atExit) keep();
  });

  /** @param {string} name */
  function load(name) {
    const at = parts.findIndex(([each]) => each === name);
    if (at < 0) return require(name);
    if (loaded.has(name)) return loaded.get(name)?.exports;
    const start = parts.slice(0, at).reduce((sum, [, length]) => sum + length, listEnd + 1);
    const cacheFile = `${BUNDLE}.${name === "main" ? role : name.match(/\w+/)}.cache`;
    const cachedData = readCache(cacheFile, stamp);
    const script = new Script(bundle.toString("latin1", start, start + (parts[at]?.[1] ?? 0)), {
      // Node warns of deprecated calls, such as seek-bzip's `new Buffer()`, only outside node_modules.
      filename: name === "main" ? BUNDLE : join(BUNDLE, "node_modules", name),
      cachedData,
    });
    const keptBytes = script.cachedDataRejected ? 0 : (cachedData?.length ?? 0);
    // A host rewrites its cache whenever it has compiled more code, since nobody waits for a host to exit.
    if (keptBytes === 0 || role === "host") {
      atExit.push(() => {
        // In a long run V8 discards the top level's bytecode. Running the script again restores it, so that it is
        // cached.
        script.runInThisContext();
        const data = script.createCachedData();
        if (data.length > keptBytes) writeCache(cacheFile, stamp, data);
      });
    }
    const part = { exports: {} };
    loaded.set(name, part);
    script.runInThisContext()(part, load, dirname(BUNDLE), readSourceMap);
    return part.exports;
  }
  return load("main");
}

module.exports = { BUNDLE, loadBundle };

// An indexing thread starts here.
if (require.main === module) loadBundle("worker").runWorker();
