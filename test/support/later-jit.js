// Preloaded into every Node process of a test run. Most live for about a second, and V8 would spend a third of that
// on optimizing code that is about to exit. With this, it optimizes only what has run ten times as long.
if (require("node:worker_threads").isMainThread) {
  const isNode20 = process.versions.node.startsWith("20.");
  require("node:v8").setFlagsFromString(
    isNode20 ? "--interrupt-budget=700000" : "--invocation-count-for-turbofan=30000",
  );
}
