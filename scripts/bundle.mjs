// Makes the bundle's text, which load-bundle.js reads: a line that lists its parts, each part as one function, and
// a last line with the source map of our own code.
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { ROOT } from "./dependencies.mjs";

/** Large packages that most runs do not need. Each is a separate part, which is compiled only when it is imported. */
const PACKAGE_PARTS = [
  ...["@lezer/rust", "cheerio/slim", "entities/decode", "marked", "neovim/lib/attach/attach.js"],
  ...["seek-bzip", "semver", "turndown", "undici", "yauzl", "@modelcontextprotocol/server", "@valibot/to-json-schema"],
];

/** Entry points that share classes with their package's main one, and so must be in the same part. */
const JOINED_ENTRIES = { "@modelcontextprotocol/server/stdio": "@modelcontextprotocol/server" };

/** @param {string} name */
function entryOfPart(name) {
  const joined = Object.entries(JOINED_ENTRIES).flatMap(([entry, part]) => (part === name ? [entry] : []));
  const all = [name, ...joined].map((each) => `require("${each}")`);
  return `module.exports = ${all.length > 1 ? `Object.assign({}, ${all})` : all}`;
}

/**
 * V8 stores ASCII source in half the memory, and need not decode it. esbuild escapes these characters everywhere but in
 * regular expressions.
 */
const NOT_ASCII = /[^\0-~]/g;

/** @param {import("esbuild").BuildOptions} options */
async function buildPart(options) {
  /** @type {typeof import("esbuild")} */
  const esbuild = createRequire(import.meta.url)("esbuild");
  const { outputFiles } = await esbuild.build({
    absWorkingDir: ROOT,
    // This file is never written. It only sets the folder that the source map's paths are relative to.
    outfile: "part.js",
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    supported: { "dynamic-import": false },
    minify: true,
    legalComments: "eof",
    banner: { js: "(function (module, require, __dirname, __readSourceMap) {" },
    logLevel: "warning",
    ...options,
    write: false,
  });
  const [code, map] = [".js", ".map"].map((end) => outputFiles.find(({ path }) => path.endsWith(end))?.text ?? "");
  return { code: `${code}\n});\n`, map: map ?? "" };
}

/** @param {string} code */
function asAscii(code) {
  return code.replace(NOT_ASCII, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * Adds the places where `asAscii` lengthens a line, which src/io/log/stack.ts corrects for.
 * @param {{ code: string, map: string }} part
 */
function packedSourceMap({ code, map }) {
  const escapes = code
    .split("\n")
    .flatMap((text, line) => [...text.matchAll(NOT_ASCII)].map(({ index }) => [line, index]));
  return gzipSync(JSON.stringify({ ...JSON.parse(map), names: [], escapes })).toString("base64");
}

export async function bundleText() {
  const [main, ...packages] = await Promise.all([
    buildPart({
      entryPoints: ["src/main.ts"],
      external: ["zlib-sync", ...PACKAGE_PARTS],
      alias: JOINED_ENTRIES,
      sourcemap: "external",
      sourcesContent: false,
    }),
    ...PACKAGE_PARTS.map((name) => buildPart({ stdin: { contents: entryOfPart(name), resolveDir: ROOT } })),
  ]);
  const texts = [main, ...packages].map(({ code }) => asAscii(code));
  const lengths = ["main", ...PACKAGE_PARTS].map((name, at) => [name, texts[at]?.length]);
  return `// ${JSON.stringify(lengths)}\n${texts.join("")}// ${packedSourceMap(main)}`;
}
