import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { after, it } from "node:test";
import { isolatedEnv, scratch } from "../support/cli.mjs";
import { corpusReleases, corpusSysroot, NO_CORPUS } from "../support/corpus.mjs";
import { libraryIn, outcomeOf } from "../support/in-process.mjs";
import { lockfile, manifest } from "../support/project.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { suite } from "../support/suite.mjs";
import { htmlOf } from "../support/toolchain.mjs";
import { ImportOracle } from "./import-oracle.mjs";

const releases = corpusReleases();
const sysroot = NO_CORPUS ? "" : corpusSysroot();
const oracle = new ImportOracle(releases);
const standIn = await new StandIn(releases).start();
const library = libraryIn(isolatedEnv({ ...standIn.env, RUST_DOCS_SYSROOT: sysroot }));
after(() => library.close().then(() => standIn.stop()));

const STD = /^(std|core|alloc|proc_macro)$/;
const WORDS = { function: "fn", type_alias: "type", proc_derive: "derive", proc_attribute: "attr" };
/** The examples import these, but the docs do not have them: one is hidden, one compiled out, and one a slip. */
const UNDOCUMENTED = [
  "serde::__private::doc::Error",
  "futures::executor::ThreadPool",
  "axum::handjler::HandlerWithoutStateExt",
];

/** The file at which rustdoc's redirects end, as std's where that repeats it. */
function stdPage(file) {
  const path = join(htmlOf(sysroot), file);
  const moved =
    existsSync(path) && /http-equiv="refresh" content="0;URL=([^"]+)"/.exec(readFileSync(path, "utf8"))?.[1];
  if (moved) return stdPage(posix.join(posix.dirname(file), moved));
  const above = file.replace(/^(core|alloc)\//, "std/");
  return above !== file && existsSync(join(htmlOf(sysroot), above)) ? stdPage(above) : existsSync(path) && file;
}

function stdPagesAt(path) {
  const [folder, name] = [path.slice(0, -1).join("/"), path.at(-1)];
  const words = ["struct", "enum", "trait", "fn", "type", "constant", "static", "macro"];
  const files = [`${path.join("/")}/index.html`, ...words.map((word) => `${folder}/${word}.${name}.html`)];
  const parent = join(htmlOf(sysroot), folder, "index.html");
  const line = new RegExp(`id="reexport\\.${name}"><code>[^<]*<a [^>]*?href="([^":]+)"`);
  const reexport = existsSync(parent) && line.exec(readFileSync(parent, "utf8"))?.[1];
  return [...files, ...(reexport ? [posix.join(folder, reexport)] : [])].map(stdPage).filter(Boolean);
}

/** rustdoc puts a page at a path only for the item of that path. The JSON lacks what a hidden module's glob brings. */
function isAtPath(url, release, segments) {
  const file = release && url.split(`docs.rs/${release.name}/${release.version}/`)[1];
  const isSamePath = file?.replace(/\/index\.html$|(?<=\/)\w+\.(?=\w+\.html)|\.html$/g, "") === segments.join("/");
  return isSamePath && existsSync(join(release.html, file));
}

/** Whether the page is that of the definition: its own path must lead there too. */
function isPageOf(url, { kind, path, rest = [] }) {
  const [, name, version, file] = /^https:\/\/(?:docs\.rs\/([^/]+)|doc\.rust-lang\.org)\/([^/]+)\/([^#]+)/.exec(url);
  if (!name) return stdPagesAt([...path, ...rest]).includes(stdPage(file));
  const [, folder, word = "module", item] = /^\w+\/(.*?)(?:index|(\w+)\.(\w+))\.html$/.exec(file);
  const segments = [...folder.split("/"), item, /#variant\.(\w+)/.exec(url)?.[1]].filter(Boolean);
  const release = releases.find((each) => each.name === name && each.version === version);
  return (
    existsSync(join(release.html, file)) &&
    (kind === "variant" || word === (WORDS[kind] ?? kind)) &&
    oracle.meanings(release, segments).some((each) => each.kind === kind && each.path.join() === path.join())
  );
}

/** A project that has the crate, and the other crates of the corpus that its examples use. */
function projectUsing(used) {
  const lines = used.map(({ name, version }) => `${name} = "${version}"`);
  return scratch({
    "Cargo.toml": manifest("app", `[dependencies]\n${lines.join("\n")}`),
    "Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: used.map(({ name }) => name) }],
      ...used.map(({ name, version }) => [name, version]),
    ),
  });
}

/** What is wrong with how one import is answered, if anything. */
async function faultOf(context, release, text) {
  const segments = text.split("::");
  const home = oracle.releaseOf(segments[0], release);
  const meanings = home ? oracle.meanings(home, segments.slice(1)) : [{ path: segments }];
  const outcome = await outcomeOf(context, `use ${text};`);
  const fault = `${text}: ${JSON.stringify(outcome)} for ${JSON.stringify(meanings)}`;
  if (UNDOCUMENTED.includes(text)) return meanings.length === 0 && outcome.refusal ? [] : [fault];
  if (outcome.url)
    return isAtPath(outcome.url, home, segments) || meanings.some((each) => isPageOf(outcome.url, each)) ? [] : [fault];
  // Where it leads out of the corpus, all that can be checked is that the linked release was asked for.
  const isAskedFor = ({ root }) => {
    const [, name, version] = /docs\.rs\/([^/]+)\/([^/]+)/.exec(root ?? "") ?? [];
    return name && standIn.requests.some(({ path }) => path.includes(`/${name}/${version}/`));
  };
  return outcome.refusal?.includes(" re-exports ") && meanings.some(isAskedFor) ? [] : [fault];
}

suite("the imports of the corpus's own examples", { skip: NO_CORPUS }, () => {
  let importCount = 0;
  it("are more than 700", () => assert.ok(importCount > 700));
  for (const release of releases) {
    const homeOf = (path) => oracle.releaseOf(path.split("::")[0], release);
    const paths = oracle.importsOf(release).filter((path) => homeOf(path) || STD.test(path.split("::")[0]));
    importCount += paths.length;
    if (paths.length === 0) continue;
    it(`${release.name} ${release.version}: ${paths.length} open their own item`, async () => {
      const context = library.at(projectUsing([...new Set(paths.flatMap((path) => homeOf(path) ?? []))]));
      const faults = [];
      for (const path of paths) faults.push(...(await faultOf(context, release, path)));
      assert.deepEqual(faults, []);
    });
  }
});

suite("a re-export that the HTML shows with no crate and no link", { skip: NO_CORPUS }, () => {
  it("is followed by way of the crate that its module comes from", async (t) => {
    const served = releases.map((each) => (each.name === "futures" ? { ...each, json: undefined } : each));
    const mirror = await new StandIn(served).start();
    const own = libraryIn(isolatedEnv({ ...mirror.env, RUST_DOCS_SYSROOT: sysroot }));
    t.after(() => own.close().then(() => mirror.stop()));
    const get = own.indexes.get.bind(own.indexes);
    t.mock.method(own.indexes, "get", (plan, options) =>
      plan.label.startsWith("futures ") ? get(plan, options) : library.indexes.get(plan, options),
    );
    for (const [path, page] of Object.entries({
      "futures::task::Poll": "std/task/enum.Poll.html",
      "futures::task::Waker::wake": "std/task/struct.Waker.html#method.wake",
      "futures::io::Result": "std/io/type.Result.html",
      "futures::future::Future": "std/future/trait.Future.html",
    })) {
      const outcome = await outcomeOf(own.at(scratch()), path);
      assert.ok(outcome.url?.endsWith(page), `${path} gave ${JSON.stringify(outcome)}`);
    }
  });
});
