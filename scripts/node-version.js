/** Ends the process with one line of advice, before newer syntax can fail with a stack trace. */
exports.requireSupportedNode = () => {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  // zlib.crc32 came to Node 20 and 22, and never to 21.
  if (major > 22 || (major === 22 && minor >= 2) || (major === 20 && minor >= 18)) return;
  console.error(`Node ${process.versions.node} is too old; install Node ${major > 20 ? "22.2" : "20.18"} or later`);
  process.exit(1);
};
