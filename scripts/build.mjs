// Installs what is needed and writes dist/rust-docs.js. The Lua shim runs this too, and shows its last line.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { join } from "node:path";
import { takeLock } from "./build-lock.mjs";
import { bundleText } from "./bundle.mjs";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { requireSupportedNode } from "./node-version.js";

const DIST = join(ROOT, "dist");
const BUNDLE = join(DIST, "rust-docs.js");
const LOCK = join(DIST, "building");

/**
 * A hash of the sources, stored as the bundle's first line. File times alone would force a build after every checkout.
 */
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

/** @param {unknown} error */
function lineOf(error) {
  if (!(error instanceof Error)) return String(error);
  if ("code" in error && /^(EACCES|EPERM|EROFS)$/.test(String(error.code)))
    return `${ROOT} is read-only; install into a folder that you can write, or run \`npm run build\` when packaging`;
  return error.message.replace(/\s+/g, " ");
}

try {
  requireSupportedNode();
  const stamp = stampOfSources();
  const isCurrent = () => existsSync(BUNDLE) && readFileSync(BUNDLE, "latin1").startsWith(stamp);
  if (!isCurrent()) {
    mkdirSync(DIST, { recursive: true });
    const addHolder = await takeLock(LOCK);
    await installDependencies({ forDevelopment: false, onNpmStart: addHolder });
    if (!isCurrent()) await bundle(stamp);
  }
  // The Lua shim rebuilds if a source is newer than the bundle. In a read-only folder this fails, but there the shim
  // skips that check.
  await utimes(BUNDLE, new Date(), new Date()).catch(() => {});
} catch (error) {
  console.error(lineOf(error));
  process.exit(1);
}
