// Installs what is needed and writes dist/rust-docs.js. The Lua shim runs this too, and shows its last line.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { installDependencies, ROOT } from "./dependencies.mjs";
import { requireSupportedNode } from "./node-version.js";

const DIST = join(ROOT, "dist");
const BUNDLE = join(DIST, "rust-docs.js");
const LOCK = join(DIST, "building");
const ABANDONED_AFTER_MS = 10 * 60 * 1000;

/** The `neovim` package loads winston whether or not it logs, and that is most of its load time. */
const withoutLogger = /** @type {import("esbuild").Plugin} */ ({
  name: "without-logger",
  setup(build) {
    build.onLoad({ filter: /neovim[/\\]lib[/\\]utils[/\\]logger\.js$/ }, () => ({
      contents:
        'const quiet = () => {}; exports.getLogger = () => ({ level: "error", info: quiet, warn: quiet, error: quiet, debug: quiet });',
    }));
  },
});

/** `seek-bzip` sizes its buffers with `new Buffer(n)`, which Node warns of on stderr once that code is in our bundle. */
const withoutOldBuffers = /** @type {import("esbuild").Plugin} */ ({
  name: "without-old-buffers",
  setup(build) {
    build.onLoad({ filter: /seek-bzip[/\\]lib[/\\]\w+\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("new Buffer(", "Buffer.alloc("),
    }));
  },
});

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
  ]) {
    if (existsSync(join(ROOT, name))) hash.update(readFileSync(join(ROOT, name)));
  }
  return `// sources ${hash.digest("hex")}\n`;
}

/** @param {string} stamp */
async function bundle(stamp) {
  console.error("Bundling…");
  /** @type {typeof import("esbuild")} */
  const esbuild = createRequire(import.meta.url)("esbuild");
  const { outputFiles } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ["src/main.ts"],
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    external: ["zlib-sync"],
    supported: { "dynamic-import": false },
    minify: true,
    legalComments: "eof",
    plugins: [withoutLogger, withoutOldBuffers],
    write: false,
    logLevel: "warning",
  });
  // Another process may be starting from the old bundle at this moment.
  const unfinished = join(DIST, `rust-docs.${process.pid}.part`);
  // In ASCII alone, V8 holds the text in half the memory and need not decode it. esbuild leaves regular expressions be.
  const code = outputFiles[0]?.text.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(unfinished, `${stamp}(function (module, require, __dirname) {${code}\n})`);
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
