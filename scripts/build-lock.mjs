// Two editors may start a build together, and two runs of npm in one folder would wreck each other.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** A lock this old is ignored, since the system may have given its holder's pid to another process. */
const ABANDONED_AFTER_MS = 10 * 60 * 1000;

/** @param {number} pid */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // A zombie counts as ended, since a container may have no init process to reap it.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** @param {string} file */
function isHeld(file) {
  try {
    const holders = readFileSync(file, "utf8").match(/\d+/g)?.map(Number);
    const age = Date.now() - statSync(file).mtimeMs;
    // An empty lock file was just created, and its holder is about to write its pid.
    return holders ? age < ABANDONED_AFTER_MS && holders.some(isRunning) : age < 1000;
  } catch {
    return false;
  }
}

/**
 * Waits for the lock, and holds it until this process ends.
 * @param {string} file
 * @returns {Promise<(pid: number) => void>} adds a holder, such as npm, which outlives a build that Neovim kills
 */
export async function takeLock(file) {
  for (let waits = 0; ; ) {
    try {
      writeFileSync(file, String(process.pid), { flag: "wx" });
      process.on("exit", () => rmSync(file, { force: true }));
      return (pid) => appendFileSync(file, ` ${pid}`);
    } catch (error) {
      if (!(error instanceof Error && "code" in error && error.code === "EEXIST")) throw error;
    }
    if (isHeld(file)) {
      if (waits++ === 0) console.error("Waiting for an earlier build to end…");
      await sleep(200);
    } else rmSync(file, { force: true });
  }
}
