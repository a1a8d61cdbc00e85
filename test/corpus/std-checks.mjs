import assert from "node:assert/strict";
import { isolatedEnv, rows } from "../support/cli.mjs";
import { indexIn, linkFaults } from "../support/links.mjs";
import { assertNoFaults, indexFaults, listedPages, renderFaults } from "../support/oracle.mjs";

export async function indexOf(sysroot) {
  const env = isolatedEnv({ RUST_DOCS_SYSROOT: sysroot });
  const entries = await rows(["list", "--source", "std"], env);
  const index = await indexIn(env, "std");
  return { env, entries, index, siteUrl: /^https:\/\/doc\.rust-lang\.org\/[^/]+\//.exec(entries[0].url)[0] };
}

export function checkIndex({ entries, siteUrl, index }, root) {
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

/**
 * Renders one page in `step`, and one in `archStep` of the 25,000 small intrinsics in `core::arch`.
 * With CORPUS_ALL_PAGES, it renders all of them.
 */
export async function checkPages({ entries, siteUrl, env }, root, step, archStep) {
  const pages = [...new Set(entries.map(({ url }) => url.slice(siteUrl.length).split("#")[0]))];
  const chosen = pages.filter(
    (page, at) => process.env.CORPUS_ALL_PAGES || at % (page.startsWith("core/arch/") ? archStep : step) === 0,
  );
  assert.ok(chosen.length > 1500 / step);
  assertNoFaults(await renderFaults(chosen, root, siteUrl, env));
}
