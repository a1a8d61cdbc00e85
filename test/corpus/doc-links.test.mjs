import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, it } from "node:test";
import { workspace } from "../../src/library/index.ts";
import { docProblems } from "../../src/library/pages/preview/problems.ts";
import { nonEmpty } from "../support/assertions.mjs";
import { scratch } from "../support/cli.mjs";
import { CORPUS, NO_CORPUS } from "../support/corpus.mjs";
import { libraryIn } from "../support/cursor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { suite } from "../support/suite.mjs";

const FOLDER = join(CORPUS, "packages");

suite("the intra-doc links of the corpus's packages", { skip: NO_CORPUS }, () => {
  const library = libraryIn(warmEnv());
  after(() => library.close());
  for (const archive of NO_CORPUS ? [] : nonEmpty(readdirSync(FOLDER))) {
    it(`${archive} has no false alarm`, async () => {
      const cwd = scratch();
      execFileSync("tar", ["-xzf", join(FOLDER, archive)], { cwd });
      const folder = join(cwd, archive.replace(/\.crate$/, ""));
      const files = readdirSync(join(folder, "src"), { recursive: true }).filter((name) => name.endsWith(".rs"));
      const alarms = [];
      for (const name of nonEmpty(files))
        for (const { line, message } of await docProblems(
          library.at(folder),
          workspace.readRustFile(join(folder, "src", name)),
        ))
          alarms.push(`${name}:${line} ${message}`);
      assert.deepEqual(alarms, []);
    });
  }
});
