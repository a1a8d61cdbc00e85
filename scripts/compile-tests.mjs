// Compiles each test file, with the TypeScript that it imports, into one file that Node runs without a loader.
// With tsx, every test process would spend up to a second on loading `src`.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./dependencies.mjs";

/**
 * @param {string[]} files in the order to run them; absolute, or relative to the repository
 * @param {string} folder within the repository, so that the packages are found from there
 * @returns {Promise<string[]>} the compiled files
 */
export async function compileTests(files, folder) {
  /** @type {typeof import("esbuild")} */
  const esbuild = createRequire(import.meta.url)("esbuild");
  /** @type {import("esbuild").Plugin} */
  const keepImportMeta = {
    name: "keep-import-meta",
    setup(build) {
      build.onLoad({ filter: /\.mjs$/ }, async ({ path }) => {
        const code = readFileSync(path, "utf8");
        if (!code.includes("import.meta")) return undefined;
        const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
        const define = Object.fromEntries(
          Object.entries(meta).map(([name, value]) => [`import.meta.${name}`, JSON.stringify(value)]),
        );
        return { contents: (await esbuild.transform(code, { define, sourcemap: "inline", sourcefile: path })).code };
      });
    },
  };
  // Node runs test files in the order of their paths, so each gets a number.
  const entryPoints = files.map((file, at) => ({
    in: resolve(ROOT, file),
    out: `${String(at).padStart(3, "0")}-${basename(file, ".mjs")}`,
  }));
  await esbuild.build({
    entryPoints,
    outdir: folder,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    format: "esm",
    sourcemap: true,
    sourcesContent: false,
    plugins: [keepImportMeta],
    logLevel: "warning",
  });
  return entryPoints.map(({ out }) => join(folder, `${out}.mjs`));
}
