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

/** Every page, but of the 25,000 small intrinsics in `core::arch` only one in `archStep`. */
export async function checkPages({ entries, siteUrl, env }, root, archStep) {
  const pages = [...new Set(entries.map(({ url }) => url.slice(siteUrl.length).split("#")[0]))];
  const chosen = pages.filter((page, at) => !page.startsWith("core/arch/") || at % archStep === 0);
  assert.ok(chosen.length > 1500);
  assertNoFaults(await renderFaults(chosen, root, siteUrl, env));
}
