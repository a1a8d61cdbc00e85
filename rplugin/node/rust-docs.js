// The host's entry, which the Lua shim starts. `:UpdateRemotePlugins` loads this file too, and must find nothing to do.
if (require.main === module) {
  require("../../scripts/node-version.js").requireSupportedNode();
  require("../../scripts/load-bundle.js").loadBundle("host").runHost();
}

module.exports = () => {};
