// Holds each kind of change, and each line that uses it, to what rustc says.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { documented } from "../index/documented.mjs";
import { cli, rows, scratch } from "../support/cli.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { lockfile, manifest } from "../support/project.mjs";
import { rustcErrors } from "../support/rustc.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { BREAKING, CHANGING_MEANING, HARMLESS } from "./kinds.mjs";

const isX86 = process.arch === "x64";
const kinds = Object.entries({ ...BREAKING, ...HARMLESS, ...CHANGING_MEANING }).filter(
  ([name]) => isX86 || !name.startsWith("target_"),
);

/** Each line of the project, with the kind that it uses. */
const lines = [
  { text: "macro_rules! unknown { () => { Default::default() } }" },
  ...kinds
    .filter(([name]) => !CHANGING_MEANING[name])
    .flatMap(([name, [, ...uses]]) => [
      { text: `mod ${name} { use kinds::${name} as m;` },
      ...uses.map((text) => ({ name, text })),
      { text: "}" },
    ]),
];
const printing = Object.entries(CHANGING_MEANING).map(
  ([name, [, value]]) => `{ use kinds::${name} as m; println!("{:?}", ${value}); }`,
);
const project = scratch({
  "Cargo.toml": manifest("app", '[dependencies]\nkinds = "1"'),
  "Cargo.lock": lockfile(["app", "0.1.0", { source: null, dependencies: ["kinds"] }], ["kinds", "1.0.0"]),
  "src/lib.rs": lines.map(({ text }) => text).join("\n"),
});

/** A release, with what rustc makes of the project and what the values come to. */
async function built(at) {
  const code = kinds
    .map(([name, [text]]) => `pub mod ${name} {\n${text.replace(/«(.*?)\|(.*?)»/g, `$${at + 1}`)}\n}`)
    .join("\n");
  const folder = scratch({ "kinds.rs": code, "values.rs": `fn main() { ${printing.join("\n")} }` });
  const rustc = (...args) => execFileSync("rustc", [...args, "--edition=2021", "--cap-lints=allow"], { cwd: folder });
  rustc("kinds.rs", "--crate-type=lib");
  const extern = `--extern=kinds=${join(folder, "libkinds.rlib")}`;
  rustc("values.rs", extern);
  const [release] = documented([{ name: "kinds", version: `${at + 1}.0.0`, files: { "lib.rs": code } }]);
  const values = execFileSync(join(folder, "values")).toString().split("\n");
  return { release, values, errors: await rustcErrors(join(project, "src", "lib.rs"), extern) };
}

const [old, next] = [await built(0), await built(1)];
const refused = new Set(next.errors.map(({ line }) => line));

describe("rustc", () => {
  it("takes every use before the change", () => assert.deepEqual(old.errors, []));

  it("refuses a use of each kind that breaks, and of no other", () => {
    const broken = new Set([...refused].map((line) => lines[line - 1].name));
    assert.deepEqual([...broken].sort(), kinds.flatMap(([name]) => (BREAKING[name] ? name : [])).sort());
  });

  it("gives another value for each kind that changes meaning", () => {
    assert.deepEqual(
      Object.keys(CHANGING_MEANING).filter((_, at) => old.values[at] === next.values[at]),
      [],
    );
  });
});

for (const form of ["JSON", "HTML"]) {
  const standIn = await new StandIn(
    [old, next].map(({ release }) => (form === "JSON" ? release : { ...release, json: undefined })),
  ).start();
  after(() => standIn.stop());
  // Only the JSON has target features, and the `repr` of a type with private fields.
  const isSeen = (name) => form === "JSON" || !/^(target|repr_private)_/.test(name);

  describe(`the difference, from ${form}`, () => {
    let changes;
    before(async () => {
      changes = await rows(["diff", "kinds"], warmEnv(standIn.env), project);
    });

    it("calls breaking what stops compiling or changes meaning, and nothing else", () => {
      const named = changes.flatMap(({ breaking, path }) => (breaking ? /kinds::(\w+)/.exec(path)[1] : []));
      assert.deepEqual(
        [...new Set(named)].sort(),
        kinds.flatMap(([name]) => (!HARMLESS[name] && isSeen(name) ? name : [])).sort(),
      );
    });

    it("gives each line the verdict that rustc does", () => {
      const uses = changes.flatMap(({ used = [] }) => used);
      const wrong = lines.flatMap(({ name, text }, at) => {
        const own = uses.filter(({ line }) => line === at + 1).map(({ verdict }) => verdict);
        const verdict = ["breaks", "may-break"].find((each) => own.includes(each)) ?? "compiles";
        const right = [refused.has(at + 1) ? "breaks" : "compiles", ...(text.endsWith("// may") ? ["may-break"] : [])];
        return right.includes(verdict) || !isSeen(name) ? [] : `${name}: ${text} is said to be ${verdict}`;
      });
      assert.deepEqual(wrong, []);
    });

    it("names what only the JSON shows as not compared, where there is none", async () => {
      const { stdout } = await cli(["diff", "kinds@1.0.0"], warmEnv(standIn.env));
      assert.equal(/^.*Not compared: .*target features, and the `repr`/m.test(stdout), form === "HTML");
    });

    it("says of a hidden item that it is no longer in the docs, and nothing of one that is not inlined", () => {
      const of = (kind) => changes.filter(({ path }) => path.startsWith(`kinds::${kind}`));
      assert.deepEqual(
        of("hidden::").map(({ change, path, note }) => `${change} ${path}: ${note}`),
        [
          "changed kinds::hidden::Mode::Off: no longer in the docs",
          "changed kinds::hidden::Pen::ink: no longer in the docs",
          "changed kinds::hidden::blank: no longer in the docs",
        ],
      );
      assert.deepEqual(of("no_inline"), []);
    });
  });
}
