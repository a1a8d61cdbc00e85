// Loaded into a measured process, to print its peak memory in KB as it ends.
import { readFileSync } from "node:fs";

process.on("exit", () => {
  // On Linux, maxRSS starts at the size of the parent that forked.
  const peak =
    process.platform === "linux"
      ? /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]
      : process.resourceUsage().maxRSS;
  process.stderr.write(`\npeak ${peak}\n`);
});
