// Makes the bundle's text: a line that lists its parts, then each part as one function. load-bundle.js reads it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { ROOT } from "./dependencies.mjs";

/** Large packages that most runs do without. Each is a part of its own, so that those runs never read it. */
const PACKAGE_PARTS = [
  ...["@lezer/rust", "cheerio/slim", "entities/decode", "marked", "neovim/lib/attach/attach.js"],
  ...["semver", "turndown", "undici", "yauzl", "@modelcontextprotocol/server", "@valibot/to-json-schema"],
];

/** Entries that share classes with their package's main one, and so must be in its part. */
const JOINED_ENTRIES = { "@modelcontextprotocol/server/stdio": "@modelcontextprotocol/server" };

/** @param {string} name */
function entryOfPart(name) {
  const joined = Object.entries(JOINED_ENTRIES).flatMap(([entry, part]) => (part === name ? [entry] : []));
  const all = [name, ...joined].map((each) => `require("${each}")`);
  return `module.exports = ${all.length > 1 ? `Object.assign({}, ${all})` : all}`;
}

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

/** @param {import("esbuild").BuildOptions} options */
async function partText(options) {
  /** @type {typeof import("esbuild")} */
  const esbuild = createRequire(import.meta.url)("esbuild");
  const { outputFiles } = await esbuild.build({
    absWorkingDir: ROOT,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    supported: { "dynamic-import": false },
    minify: true,
    legalComments: "eof",
    plugins: [withoutLogger, withoutOldBuffers],
    logLevel: "warning",
    ...options,
    write: false,
  });
  // In ASCII alone, V8 holds the text in half the memory and need not decode it. esbuild leaves regular expressions be.
  const code = outputFiles[0]?.text.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `(function (module, require, __dirname) {${code}\n});\n`;
}

export async function bundleText() {
  const texts = await Promise.all([
    partText({ entryPoints: ["src/main.ts"], external: ["zlib-sync", ...PACKAGE_PARTS], alias: JOINED_ENTRIES }),
    ...PACKAGE_PARTS.map((name) => partText({ stdin: { contents: entryOfPart(name), resolveDir: ROOT } })),
  ]);
  const lengths = ["main", ...PACKAGE_PARTS].map((name, at) => [name, texts[at]?.length]);
  return `// ${JSON.stringify(lengths)}\n${texts.join("")}`;
}
