// The host's entry, which the Lua shim starts. `:UpdateRemotePlugins` loads this file too, and must find nothing to do.
if (require.main === module) {
  const bundle = require("node:path").join(__dirname, "..", "..", "dist", "rust-docs.js");
  require("../../scripts/node-version.js").requireSupportedNode();
  require(bundle).runHost();
}

module.exports = () => {};
