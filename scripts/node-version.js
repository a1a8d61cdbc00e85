/** Ends the process with one line of advice, before newer syntax can fail with a stack trace. */
exports.requireSupportedNode = () => {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major > 20 || (major === 20 && minor >= 18)) return;
  console.error(`Node ${process.versions.node} is too old; install Node 20.18 or later`);
  process.exit(1);
};
