import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, describe, it } from "node:test";
import { cli, isolatedEnv } from "../support/cli.mjs";
import { corpusReleases, corpusSysroot, NO_CORPUS } from "../support/corpus.mjs";
import { StandIn } from "../support/stand-in.mjs";

/** Their examples import next to nothing, and their indexes take the longest. */
const releases = corpusReleases((name) => !/^(web-sys|libc)-/.test(name));
const standIn = await new StandIn(releases).start();
const env = isolatedEnv({ ...standIn.env, RUST_DOCS_SYSROOT: NO_CORPUS ? "" : corpusSysroot() });
after(() => standIn.stop());

/** The corpus was documented without the features that these need. */
const COMPILED_OUT = ["futures::executor::ThreadPool"];

/** The paths of a `use` tree. */
function leavesOf(tree) {
  const leaves = [];
  const prefixes = [""];
  for (const [, text, mark] of `${tree},`.matchAll(/([^{},]*)([{},])/g)) {
    const path = prefixes.at(-1) + text.replace(/\s+as\s+\w+/, "").replace(/\s/g, "");
    if (mark === "{") prefixes.push(path);
    else if (text.trim()) leaves.push(path.replace(/::(self|\*)$/, ""));
    if (mark === "}") prefixes.pop();
  }
  return leaves;
}

/** What the examples that rustdoc compiles import from their own crate. What is hidden or behind a feature is not in the docs. */
function importsOf({ json, library }) {
  const docs = Object.values(JSON.parse(readFileSync(json, "utf8")).index).flatMap(
    (item) => (item.crate_id === 0 && item.docs) || [],
  );
  const examples = docs
    .flatMap((text) => [...text.matchAll(/^```(.*)\n([\s\S]*?)^```/gm)])
    .filter(([, info]) => /^(rust|no_run|should_panic|edition\d+|[, ])*$/.test(info))
    .filter(([, , code]) => !/#\[cfg\(.*feature/.test(code))
    .map(([, , code]) => code.replace(/^\s*#(?: |$)/gm, "").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ""));
  const trees = examples.flatMap((code) => [...code.matchAll(/^\s*use ([^;]+);/gm)].map(([, tree]) => tree));
  return [...new Set(trees.flatMap(leavesOf))].filter(
    (path) => path.startsWith(`${library}::`) && !path.includes("::__"),
  );
}

describe("the imports of the corpus's own examples", { skip: NO_CORPUS }, () => {
  for (const release of releases) {
    const { name, version, json } = release;
    const paths = importsOf(release).filter((path) => !COMPILED_OUT.includes(path));
    if (paths.length === 0) continue;
    it(`${name} ${version}: ${paths.length} open`, async () => {
      standIn.take();
      const result = await cli(["show", "--json", "--source", `${name}@${version}`, ...paths], env);
      const asked = standIn.take();
      const { external_crates: crates } = JSON.parse(readFileSync(json, "utf8"));
      /** The target's crate is not in the corpus, so all that can be checked is that its linked release was asked for. */
      const isAskedElsewhere = (message) => {
        const library = / re-exports (\w+)/.exec(message)?.[1];
        const root = Object.values(crates).find((each) => each.name === library)?.html_root_url ?? "";
        const [, crate, linked] = /docs\.rs\/([^/]+)\/([^/]+)/.exec(root) ?? [];
        return (
          !releases.some((each) => each.name === crate) && asked.some((path) => path.includes(`/${crate}/${linked}`))
        );
      };
      assert.deepEqual(
        result.messages.filter((message) => !isAskedElsewhere(message)),
        [],
      );
      const elsewhere = result.messages.map((message) => `${message.split(" ")[1]}::`);
      const here = paths.filter((path) => !elsewhere.some((prefix) => `${path}::`.startsWith(prefix)));
      assert.ok(result.rows.length >= here.length, `${result.rows.length} pages for ${here.length} imports`);
    });
  }
});
