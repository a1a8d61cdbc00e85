import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { parseUrl } from "../../src/model/address.ts";
import { CRATE_PARTS } from "../../src/model/release-page.ts";
import { REGISTRY, reader } from "../crate/gadget.mjs";
import { nonEmpty } from "../support/assertions.mjs";
import { CORPUS, NO_CORPUS } from "../support/corpus.mjs";
import { suite } from "../support/suite.mjs";

const FOLDER = join(CORPUS, "packages");

suite("the corpus's packages", { skip: NO_CORPUS }, () => {
  for (const archive of NO_CORPUS ? [] : nonEmpty(readdirSync(FOLDER))) {
    const [, name, version] = /^(.*)-(\d[^-]*)\.crate$/.exec(archive);
    it(`${name} ${version}: every part opens, and every link within the package leads somewhere`, async (t) => {
      const home = { [`registry/cache/${REGISTRY}/${archive}`]: readFileSync(join(FOLDER, archive)) };
      const { page, follow, features } = reader(t, { home });
      const parts = {};
      for (const part of CRATE_PARTS) parts[part] = await page(name, part);
      assert.match(parts.overview.text, /Licence: .*MIT/);
      assert.ok(parts.readme.page.lines.length > 10);
      assert.doesNotMatch(
        parts.readme.text,
        /\(image: [^)]*(status|crates\.io|docs|version|licen[sc]e)|<(img|p|a|div)\b/i,
      );
      const tar = (...args) => execFileSync("tar", args, { cwd: FOLDER, encoding: "utf8" });
      if (/^[^/\n]*\/(changelog|changes|releases?(-notes)?|news|history)\b[^/\n]*$/im.test(tar("-tzf", archive)))
        assert.ok(parts.changelog.at.includes(version) && parts.changelog.line > 1);
      else assert.match(parts.changelog.text, /has no changelog/);
      const all = await features(name);
      if (/^\[features\]\n\w/m.test(tar("-xzOf", archive, `${name}-${version}/Cargo.toml`))) nonEmpty(all);
      for (const feature of all)
        assert.ok(
          parts.features.page.lines[parts.features.page.anchors[feature.name] - 1].startsWith(`## \`${feature.name}\``),
        );
      const urls = new Set(Object.values(parts).flatMap(({ page }) => page.links.map(({ url }) => url)));
      const own = [...urls].filter(
        (url) => url.startsWith(`https://docs.rs/crate/${name}/${version}`) && parseUrl(url),
      );
      assert.ok(own.length >= CRATE_PARTS.length);
      for (const url of own) await follow(url);
    });
  }
});
