import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { debianSet } from "../../scripts/tools.mjs";
import { isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { corpusSysroot, NO_CORPUS } from "../support/corpus.mjs";
import { implLinkFaults, indexIn, linkFaults } from "../support/links.mjs";
import { assertNoFaults, differences, indexFaults, listedPages, renderFaults } from "../support/oracle.mjs";
import { suite } from "../support/suite.mjs";
import { htmlOf, SYSROOT } from "../support/toolchain.mjs";

async function indexOf(sysroot) {
  const env = isolatedEnv({ RUST_DOCS_SYSROOT: sysroot });
  const entries = await rows(["list", "--source", "std"], env);
  const index = await indexIn(env, "std");
  return { env, entries, index, siteUrl: /^https:\/\/doc\.rust-lang\.org\/[^/]+\//.exec(entries[0].url)[0] };
}

function checkIndex({ entries, siteUrl, index }, root) {
  assertNoFaults(linkFaults(index, root, 5000));
  assertNoFaults(indexFaults(entries, root, siteUrl, listedPages(root, "std")));
  const names = new Set(entries.map(({ url }) => url.slice(url.lastIndexOf("/") + 1)));
  const beneath = ["core", "alloc"].flatMap((crate) => listedPages(root, crate));
  assertNoFaults(
    beneath
      .filter((page) => !names.has(page.slice(page.lastIndexOf("/") + 1)))
      .map((page) => `${page} cannot be found`),
  );
}

/** Every page, but of the 25,000 small intrinsics in `core::arch` only one in `archStep`. */
async function checkPages({ entries, siteUrl, env }, root, archStep) {
  const pages = [...new Set(entries.map(({ url }) => url.slice(siteUrl.length).split("#")[0]))];
  const chosen = pages.filter((page, at) => !page.startsWith("core/arch/") || at % archStep === 0);
  assert.ok(chosen.length > 1500);
  assertNoFaults(await renderFaults(chosen, root, siteUrl, env));
}

describe("the installed std", () => {
  const root = htmlOf(SYSROOT);
  let index;

  it("has an entry for every item and method, and no dead one", async () => {
    index = await indexOf(SYSROOT);
    checkIndex(index, root);
  });

  it("loses nothing of any page", () => checkPages(index, root, 1));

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

for (const name of ["rust-doc-1.63", "rust-doc-1.85"]) {
  const folder = debianSet(name);
  it(`reads the markup of ${name}`, { skip: !folder && "Debian's packages cannot be had here" }, async () => {
    const index = await indexOf(join(folder, "usr"));
    checkIndex(index, htmlOf(join(folder, "usr")));
    await checkPages(index, htmlOf(join(folder, "usr")), 100);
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
    await checkPages(fromJson, root, 100);
  });
});
