import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { Digest } from "../../src/index/json/digest.ts";
import { requireKnownWords } from "../../src/index/json/vocabulary.ts";
import { unpack } from "../../src/io/files/unpack.ts";
import { DiskCache } from "../../src/io/store/cache.ts";
import { CratesIo } from "../../src/io/web/crates-io.ts";
import { Http } from "../../src/io/web/http.ts";
import { renderPage } from "../../src/render/page.ts";
import { assertAll, nonEmpty } from "../support/assertions.mjs";
import { cli, isolatedEnv, scratch } from "../support/cli.mjs";
import { CORPUS, NO_CORPUS } from "../support/corpus.mjs";
import { serve } from "../support/fixtures.mjs";
import { assertNoFaults, pageFaults } from "../support/oracle.mjs";
import { suite } from "../support/suite.mjs";

const captured = (...path) => readFileSync(join(CORPUS, "captured", ...path));
const namesIn = (folder) => (NO_CORPUS ? [] : nonEmpty(readdirSync(join(CORPUS, "captured", folder))));

suite("what the real services sent", { skip: NO_CORPUS }, () => {
  for (const name of namesIn("rustdoc-json")) {
    it(`${name} is read, with a signature for every function`, async () => {
      const digest = await Digest.read(unpack([captured("rustdoc-json", name)]));
      // Before format 54, attributes were free text.
      if (digest.format >= 54) await requireKnownWords(unpack([captured("rustdoc-json", name)]), digest.format);
      assert.equal(digest.format, Number(/\.v(\d+)\./.exec(name)[1]));
      assert.equal(digest.items.get(digest.root).name, name.replace(/-\d.*/, "").replaceAll("-", "_"));
      for (const { items } of digest.impls) for (const id of items) digest.member(id);
      const items = [...digest.items.values()];
      const signatures = items.flatMap(({ word, signature }) => (word === "fn" ? [signature] : []));
      // clap only re-exports another crate.
      if (name.startsWith("clap-")) assert.deepEqual(signatures, []);
      else assertAll(signatures, (signature) => /fn \w+[<(]/.test(signature) && !/undefined|\[object/.test(signature));
      if (name.startsWith("axum")) assert.ok(items.some(({ attributes }) => attributes.features === "json"));
    });
  }

  for (const name of namesIn("docsrs-html").filter((each) => !each.endsWith("all.html"))) {
    it(`${name} loses nothing, and shows none of the wrapper`, () => {
      const html = captured("docsrs-html", name).toString();
      const page = renderPage(html, {
        url: "https://docs.rs/a/1.0.0/a/index.html",
        siteUrl: "https://docs.rs/a/1.0.0/",
      });
      assertNoFaults(pageFaults(page, html, "https://docs.rs/"));
      assert.match(page.title, /^(Crate rmcp|Struct regex::(bytes::)?CaptureMatches)$/);
      assert.ok(page.headings.length > 5 && !/Feature flags\n|Platform\n/.test(page.lines.slice(0, 5).join("\n")));
    });
  }

  it("a wrapped all.html gives every item, at the version that the wrapper names", async (t) => {
    const standIn = await serve(t, []);
    const all = captured("docsrs-html", "rmcp-0.5.0.all.html");
    const bodies = { "/rmcp/latest/rmcp/all.html": all };
    standIn.intercept = ({ url }, response) => bodies[url] && response.end(bodies[url]);
    const { rows } = await cli(["list", "--json", "--source", "rmcp"], isolatedEnv(standIn.env));
    const links = all
      .toString()
      .split('id="main-content"')[1]
      .match(/<li><a href="[^"]+"/g);
    assert.equal(rows.filter(({ kind, version }) => kind !== "mod" && version === "0.5.0").length, links.length);
  });

  for (const name of namesIn("crates-io")) {
    it(`${name} gives its versions, highest first`, async (t) => {
      const standIn = await serve(t, []);
      standIn.intercept = (_, response) => response.end(captured("crates-io", name));
      const http = new Http({ logins: [], offline: false, timeoutMs: 10_000 });
      t.after(() => http.close());
      const versions = await new CratesIo(standIn.url, http, new DiskCache(scratch(), assert.fail)).versions("a");
      const sent = nonEmpty(JSON.parse(captured("crates-io", name)).versions);
      assert.deepEqual(
        versions.map(({ version, isYanked }) => [version, isYanked]).sort(),
        sent.map(({ num, yanked }) => [num, yanked]).sort(),
      );
      const numbers = versions.filter(({ isPrerelease }) => !isPrerelease).map(({ version }) => version);
      assert.deepEqual(
        numbers,
        numbers.toSorted((a, b) => b.localeCompare(a, "en", { numeric: true })),
      );
    });
  }
});
