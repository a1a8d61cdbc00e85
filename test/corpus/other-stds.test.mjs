import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { debianSet } from "../../scripts/tools.mjs";
import { scratch } from "../support/cli.mjs";
import { corpusSysroot, NO_CORPUS } from "../support/corpus.mjs";
import { implLinkFaults } from "../support/links.mjs";
import { assertNoFaults, differences } from "../support/oracle.mjs";
import { suite } from "../support/suite.mjs";
import { htmlOf } from "../support/toolchain.mjs";
import { checkIndex, checkPages, indexOf } from "./std-checks.mjs";

for (const name of ["rust-doc-1.63", "rust-doc-1.85"]) {
  const folder = debianSet(name);
  it(`reads the markup of ${name}`, { skip: !folder && "Debian's packages cannot be had here" }, async () => {
    const index = await indexOf(join(folder, "usr"));
    checkIndex(index, htmlOf(join(folder, "usr")));
    await checkPages(index, htmlOf(join(folder, "usr")), 3, 100);
  });
}

suite("the corpus's std", { skip: NO_CORPUS }, () => {
  it("gives the same index from JSON as from HTML, and loses nothing of its pages", async () => {
    const sysroot = corpusSysroot();
    const root = htmlOf(sysroot);
    const htmlOnly = scratch();
    mkdirSync(join(htmlOnly, "share", "doc", "rust"), { recursive: true });
    symlinkSync(root, join(htmlOnly, "share", "doc", "rust", "html"), "junction");
    assert.ok(existsSync(join(root, "..", "json")) && readdirSync(join(htmlOnly, "share", "doc", "rust")).length === 1);
    const [fromJson, fromHtml] = await Promise.all([indexOf(sysroot), indexOf(htmlOnly)]);
    checkIndex(fromJson, root);
    checkIndex(fromHtml, root);
    assertNoFaults(differences({ ...fromJson, name: "JSON" }, { ...fromHtml, name: "HTML" }));
    assertNoFaults(implLinkFaults(fromJson.index, fromHtml.index));
    await checkPages(fromJson, root, 3, 100);
  });
});
