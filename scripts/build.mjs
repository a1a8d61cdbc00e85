// Installs what is needed and writes dist/rust-docs.js. The Lua shim runs this too, and shows its last line.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { bundleText } from "./bundle.mjs";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { requireSupportedNode } from "./node-version.js";

const DIST = join(ROOT, "dist");
const BUNDLE = join(DIST, "rust-docs.js");
const LOCK = join(DIST, "building");
const ABANDONED_AFTER_MS = 10 * 60 * 1000;

/** The bundle's first line. File times alone would call for a build after every copy or checkout. */
function stampOfSources() {
  const sources = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts"),
  );
  const hash = createHash("sha256");
  for (const name of [
    ...sources.sort().map((each) => join("src", each)),
    "package.json",
    "package-lock.json",
    "scripts/build.mjs",
    "scripts/bundle.mjs",
  ]) {
    if (existsSync(join(ROOT, name))) hash.update(readFileSync(join(ROOT, name)));
  }
  return `// sources ${hash.digest("hex")}\n`;
}

/** @param {string} stamp */
async function bundle(stamp) {
  console.error("Bundling…");
  // Another process may be starting from the old bundle at this moment.
  const unfinished = join(DIST, `rust-docs.${process.pid}.part`);
  writeFileSync(unfinished, stamp + (await bundleText()));
  renameSync(unfinished, BUNDLE);
}

function isLockAbandoned() {
  try {
    process.kill(Number(readFileSync(LOCK, "utf8")) || process.pid, 0);
    return Date.now() - statSync(LOCK).mtimeMs > ABANDONED_AFTER_MS;
  } catch {
    return true;
  }
}

/** Two editors may start a build together, and two runs of npm in one folder would wreck each other. */
async function takeLock() {
  mkdirSync(DIST, { recursive: true });
  for (;;) {
    try {
      return writeFileSync(LOCK, String(process.pid), { flag: "wx" });
    } catch (error) {
      if (!(error instanceof Error && "code" in error && error.code === "EEXIST")) throw error;
      if (isLockAbandoned()) rmSync(LOCK, { force: true });
      else await sleep(200);
    }
  }
}

try {
  requireSupportedNode();
  const stamp = stampOfSources();
  const isCurrent = () => existsSync(BUNDLE) && readFileSync(BUNDLE, "latin1").startsWith(stamp);
  if (!isCurrent()) {
    await takeLock();
    process.on("exit", () => rmSync(LOCK, { force: true }));
    installDependencies({ forDevelopment: false });
    if (!isCurrent()) await bundle(stamp);
  }
  // The shim goes by file times. In a read-only folder they cannot be set, and it does not ask.
  await utimes(BUNDLE, new Date(), new Date()).catch(() => {});
} catch (error) {
  console.error(error instanceof Error ? error.message.replace(/\s+/g, " ") : error);
  process.exit(1);
}
