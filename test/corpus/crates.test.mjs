import assert from "node:assert/strict";
import { join } from "node:path";
import { after, it } from "node:test";
import { pathToFileURL } from "node:url";
import { cli, isolatedEnv, rows } from "../support/cli.mjs";
import { corpusReleases, NO_CORPUS } from "../support/corpus.mjs";
import { implLinkFaults, indexIn, linkFaults } from "../support/links.mjs";
import { assertNoFaults, differences, indexFaults, listedPages, renderFaults } from "../support/oracle.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { suite } from "../support/suite.mjs";

/** Of a crate with more pages, an even spread of this many is rendered, unless CORPUS_ALL_PAGES is set. */
const MOST_PAGES = process.env.CORPUS_ALL_PAGES ? Infinity : 150;

const releases = corpusReleases();
const standIn = await new StandIn(releases).start();
// The stand-in packs an archive before it replies, which can outlast the usual timeout on a busy machine.
const env = isolatedEnv({ ...standIn.env, RUST_DOCS_TIMEOUT_MS: "120000" });
after(() => standIn.stop());

suite("the corpus's crates", { skip: NO_CORPUS }, () => {
  for (const { name, version, library, html } of releases) {
    it(`${name} ${version}: an exact index with the same links from JSON and from HTML, and whole pages`, async () => {
      const pages = listedPages(html, library);
      const [listed, local] = await Promise.all([
        cli(["list", "--json", "--source", `${name}@${version}`], env),
        rows(["list", "--source", join(html, library)], env),
      ]);
      assert.deepEqual([listed.status, listed.messages], [0, []]);
      const fromJson = { name: "JSON", entries: listed.rows, siteUrl: `https://docs.rs/${name}/${version}/` };
      const fromHtml = { name: "HTML", entries: local, siteUrl: `${pathToFileURL(html)}/` };
      for (const { entries, siteUrl } of [fromJson, fromHtml])
        assertNoFaults(indexFaults(entries, html, siteUrl, pages));
      assertNoFaults(differences(fromJson, fromHtml));
      const indexes = [await indexIn(env, `${name}@${version}`), await indexIn(env, join(html, library))];
      const hasTypes = pages.some((page) => /\/(struct|enum)\./.test(page));
      for (const index of indexes) assertNoFaults(linkFaults(index, html, hasTypes ? 1 : 0));
      assertNoFaults(implLinkFaults(...indexes));

      const all = [...new Set(fromJson.entries.map(({ url }) => url.slice(fromJson.siteUrl.length).split("#")[0]))];
      const step = Math.ceil(all.length / MOST_PAGES) || 1;
      assertNoFaults(
        await renderFaults(
          all.filter((_, at) => at % step === 0),
          html,
          fromJson.siteUrl,
          env,
        ),
      );
    });
  }

  for (const [query, source, ending] of [
    ["clap::Command::arg", undefined, "/clap/struct.Command.html#method.arg"],
    ["futures::stream::StreamExt::next", undefined, "/futures/stream/trait.StreamExt.html#method.next"],
    ["serde::Serialize", undefined, "/serde/trait.Serialize.html"],
    ["derive@serde::Serialize", undefined, "/serde/derive.Serialize.html"],
    ["xml::EventReader", "xml-rs", "/xml/reader/struct.EventReader.html"],
    ["xml::EventReader", undefined, "/xml/reader/struct.EventReader.html"],
    ["md5::Md5", "md-5", "/md5/type.Md5.html"],
    ["serde_json::json!", undefined, "/serde_json/macro.json.html"],
  ]) {
    it(`finds ${query}${source ? ` in ${source}` : ""}`, async () => {
      const [page] = await rows(["show", query, ...(source ? ["--source", source] : [])], env);
      assert.ok(page.url.endsWith(ending), page.url);
    });
  }
});
