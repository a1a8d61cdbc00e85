import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { rows } from "../support/cli.mjs";
import { assertNoFaults, renderFaults } from "../support/oracle.mjs";
import { htmlOf, SYSROOT } from "../support/toolchain.mjs";
import { checkIndex, checkPages, indexOf } from "./std-checks.mjs";

describe("the installed std", () => {
  const root = htmlOf(SYSROOT);
  let index;

  it("has an entry for every item and method, and no dead one", async () => {
    index = await indexOf(SYSROOT);
    checkIndex(index, root);
  });

  it("loses nothing of its pages", () => checkPages(index, root, 1, 20));

  for (const source of ["errors", "books"]) {
    it(`has no dead entry in ${source}, and loses nothing of their pages`, async () => {
      const urls = (await rows(["list", "--source", source], index.env)).map(({ url }) =>
        url.slice(index.siteUrl.length).split("#"),
      );
      assert.ok(urls.length > 400);
      const dead = urls.filter(
        ([page, anchor]) => !readFileSync(join(root, page), "utf8").includes(anchor ? `id="${anchor}"` : "<main>"),
      );
      assertNoFaults(dead.map((parts) => parts.join("#")));
      assertNoFaults(await renderFaults([...new Set(urls.map(([page]) => page))], root, index.siteUrl, index.env));
    });
  }
});
