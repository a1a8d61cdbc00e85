import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { ROOT } from "../scripts/dependencies.mjs";
import { DocIndex } from "../src/index/doc-index.ts";
import { unpackColumns } from "../src/index/format/columns.ts";
import { buildWordIndex } from "../src/index/words/build.ts";
import { gunzipWithAddon } from "../src/io/files/gzip.ts";
import { IndexBuilder } from "../src/library/catalog/indexing/builder.ts";
import { CLI, isolatedEnv, rows, scratch } from "../test/support/cli.mjs";
import { STD_HTML } from "../test/support/toolchain.mjs";
import { medians, REPORT_PEAK, report, succeeding, timed } from "./measure.mjs";

const BASELINES = join(ROOT, "bench", "baselines.mjs");
const baselineMs = async (...args) => Number((await succeeding([BASELINES, ...args])).stdout);

export async function stdFromHtml(warm) {
  const urls = (await rows(["list", "--source", "std"], warm)).map(({ url }) =>
    url.replace(/^https:\/\/[^/]+\/[^/]+\/|#.*/g, ""),
  );
  const list = join(scratch({ pages: [...new Set(urls)].map((page) => join(STD_HTML, page)).join("\n") }), "pages");
  const ours = async () => (await succeeding([CLI, "search", "vec", "--source", "std"], { env: isolatedEnv() })).ms;
  report(
    "The whole std index from HTML, whole process",
    ...(await medians(3, ours, () => baselineMs("html", list))),
    0.6,
  );
}

/** Measures a whole CLI run from an empty cache, including the download from loopback. */
async function indexOnce(standIn, { name, version }, env = isolatedEnv(standIn.env)) {
  const result = await succeeding([...REPORT_PEAK, CLI, "search", "window", "--source", `${name}@${version}`], { env });
  if (result.stderr.includes("rust-docs: ")) throw new Error(`a fallback was taken: ${result.stderr}`);
  return result;
}

export async function largeJson(standIn, webSys, huge) {
  const json = readFileSync(webSys.json);
  const packed = join(scratch({ gz: gzipSync(json) }), "gz");
  let peakMb = (await indexOnce(standIn, webSys)).peakMb;
  const ours = async () => {
    const run = await indexOnce(standIn, webSys);
    peakMb = Math.max(peakMb, run.peakMb);
    return run.ms;
  };
  const [ms, baseline] = await medians(5, ours, () => baselineMs("json", packed));
  report(`Indexing web-sys (${Math.round(json.length / 1e6)} MB of JSON), whole process`, ms, baseline, 1);
  report("… its peak memory", peakMb, undefined, { most: 400 }, "MB");
  const run = await indexOnce(standIn, huge.release);
  report(
    `Indexing ${Math.round(huge.bytes / 1e6)} MB of JSON, against web-sys scaled up`,
    run.ms,
    (ms * huge.bytes) / json.length,
    1.2,
  );
  report("… its peak memory", run.peakMb, undefined, { most: 1500 }, "MB");
}

/**
 * Times only the building of std's word index, in this process. The product builds it in a thread, after the name
 * index.
 */
export async function stdWords() {
  const header = { crate: "std", library: "std", version: "stable", siteUrl: "" };
  const job = { content: "items", header, beneath: ["alloc", "core"], pages: { folder: STD_HTML } };
  const built = await new IndexBuilder(job, { fetch: async () => undefined, report() {} }).build();
  const { end } = unpackColumns(built);
  const build = () => buildWordIndex(new DocIndex(built.subarray(0, end)), built.subarray(end));
  let bytes = 0;
  const [ms] = await medians(3, () =>
    timed(() => {
      bytes = build().length;
    }),
  );
  report("Building std's word index", ms);
  report("… its size, against the index for names", bytes / 1e6, end / 1e6, undefined, "MB");
}

export async function gunzipping(releases) {
  const addon = createRequire(import.meta.url)("zlib-sync");
  for (const { name, json } of releases) {
    const packed = gzipSync(readFileSync(json));
    const times = await medians(
      9,
      () => timed(() => gunzipWithAddon(addon, packed, Infinity)),
      () => timed(() => gunzipSync(packed)),
    );
    report(`zlib-sync against node:zlib, on ${name} (${Math.round(packed.length / 1024)} KB packed)`, ...times);
  }
}
