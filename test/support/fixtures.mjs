// Documents the fixture crates as docs.rs would: each on its own, with other crates linked by their public address.
import { execFileSync } from "node:child_process";
import { copyFileSync, linkSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/dependencies.mjs";
import { CLI, isolatedEnv } from "./cli.mjs";
import { madeOnce } from "./made-once.mjs";
import { StandIn } from "./stand-in.mjs";
import { STD_HTML } from "./toolchain.mjs";

const SOURCES = join(ROOT, "test", "fixtures");
const CRATES = [
  { name: "widget-core", version: "0.3.1", library: "widget_core" },
  { name: "widget-derive", version: "0.3.1", library: "widget_derive", type: "proc-macro" },
  { name: "widget-kit", version: "1.2.0", library: "widgets", uses: ["widget_core", "widget_derive"] },
  { name: "widget-kit", version: "1.0.0", library: "widgets", uses: ["widget_core", "widget_derive"], cfg: "old" },
  { name: "hostile", version: "0.1.0", library: "hostile" },
];

function document(folder) {
  const run = (tool, args) => execFileSync(tool, args, { env: { ...process.env, RUSTC_BOOTSTRAP: "1" } });
  for (const { name, version, library, type = "lib", uses = [], cfg } of CRATES) {
    const common = [
      join(SOURCES, `${library}.rs`),
      "--edition=2021",
      `--crate-type=${type}`,
      "--cap-lints=allow",
      "-L",
      folder,
    ];
    common.push(...uses.map((used) => `--extern=${used}`), ...(cfg ? [`--cfg=${cfg}`] : []));
    const roots = CRATES.filter((other) => uses.includes(other.library)).map(
      (other) =>
        `--extern-html-root-url=${other.library}=https://docs.rs/${other.name}/${other.version}/x86_64-unknown-linux-gnu/`,
    );
    const documenting = [...common, ...roots, "-Zunstable-options", `--crate-version=${version}`];
    if (CRATES.some((other) => other.uses?.includes(library))) run("rustc", [...common, "--out-dir", folder]);
    run("rustdoc", [...documenting, "-o", join(folder, `${name}-${version}`, "html")]);
    run("rustdoc", [...documenting, "--output-format=json", "-o", join(folder, `${name}-${version}`)]);
  }
}

const built = madeOnce(
  "fixtures",
  [readFileSync(import.meta.filename), ...readdirSync(SOURCES).map((name) => readFileSync(join(SOURCES, name)))],
  document,
);

/** A release for the stand-in, with `changes` made to it. */
export function release(id, changes = {}) {
  const { name, version, library } = CRATES.find((crate) => `${crate.name}@${crate.version}` === id);
  const folder = join(built, `${name}-${version}`);
  return { name, version, library, html: join(folder, "html"), json: join(folder, `${library}.json`), ...changes };
}

export function usualReleases() {
  const features = { default: ["paint"], paint: [], motor: [], full: ["motor"] };
  return [
    release("widget-core@0.3.1", { description: "Parts of a widget-kit" }),
    release("widget-derive@0.3.1"),
    release("widget-kit@1.2.0", { description: "Widgets for all", downloads: 1_234_567, features }),
    release("widget-kit@1.0.0", { features }),
    release("widget-kit@1.0.0", { version: "1.10.0", yanked: true }),
    release("widget-kit@1.2.0", { version: "2.0.0-beta.1" }),
    release("hostile@0.1.0"),
  ];
}

/** Starts a stand-in that stops with the test. */
export async function serve(test, releases = usualReleases()) {
  const standIn = await new StandIn(releases, STD_HTML).start();
  test.after(() => standIn.stop());
  return standIn;
}

/** The code that decides an index's bytes, and where the cache keeps them. */
const INDEXING_CODE = ["index", "model", "io/store", "io/toolchain", "library/catalog/indexing"];

function codeIn(name) {
  const folder = join(ROOT, "src", name);
  return readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .sort()
    .map((file) => readFileSync(join(folder, file)));
}

function indexToolchain(folder) {
  // The query is a description, so that the word indexes are built too.
  for (const source of ["std", "errors", "books"]) {
    execFileSync(process.execPath, [CLI, "search", "use a value after it was moved", "--source", source], {
      env: isolatedEnv({ RUST_DOCS_CACHE_DIR: folder }),
      stdio: "ignore",
    });
  }
}

/** The cache replaces an entry and never writes into one, so tests can share the files. */
function linkOrCopy(from, to) {
  try {
    linkSync(from, to);
  } catch {
    // The temporary folder is on another file system.
    copyFileSync(from, to);
  }
}

let warmCache;

/** As `isolatedEnv`, but the cache already has the toolchain's indexes. */
export function warmEnv(extra = {}) {
  warmCache ??= madeOnce("cache", INDEXING_CODE.flatMap(codeIn), indexToolchain);
  const env = isolatedEnv(extra);
  const [from, to] = [warmCache, env.RUST_DOCS_CACHE_DIR].map((cache) => join(cache, "entries"));
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) linkOrCopy(join(from, name), join(to, name));
  return env;
}
