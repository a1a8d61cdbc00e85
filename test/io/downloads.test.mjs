import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { cli, finished, isolatedEnv, rows, scratch, startCli } from "../support/cli.mjs";
import { release, serve } from "../support/fixtures.mjs";
import { assertNoFaults, indexFaults, listedPages, renderFaults } from "../support/oracle.mjs";
import { manifest } from "../support/project.mjs";
import { entriesOf, zipOf } from "../support/zip.mjs";

const widgets = release("widget-kit@1.2.0");
const SITE = "https://docs.rs/widget-kit/1.2.0/";
const kept = async (env) =>
  (await rows(["download", "--list"], env)).map(({ crate, version }) => `${crate}@${version}`);

for (const archive of ["deflate", "bzip2"]) {
  it(`opens every page and source file of a ${archive} download with the network and the cache gone`, async (t) => {
    const standIn = await serve(t, [{ ...widgets, archive }]);
    const env = isolatedEnv(standIn.env);
    assert.match((await cli(["download", "widget-kit"], env)).stdout, /^widget-kit@1\.2\.0 {2}\d+ KB\n$/);
    standIn.stop();
    rmSync(env.RUST_DOCS_CACHE_DIR, { recursive: true });
    const pages = listedPages(widgets.html, "widgets");
    assertNoFaults(indexFaults(await rows(["list", "--source", "widget-kit@1"], env), widgets.html, SITE, pages));
    assertNoFaults(await renderFaults(pages, widgets.html, SITE, env));
    assert.match((await cli(["source", "Widget", "--source", "widget-kit"], env)).stdout, /widgets\.rs:\d+/);
  });
}

it("opens a download of format 1", async () => {
  const data = scratch({
    "downloads/widget-kit@1.2.0/manifest.json":
      '{"format":1,"name":"widget-kit","version":"1.2.0","library":"widgets"}\n',
    "downloads/widget-kit@1.2.0/docs.zip": zipOf(entriesOf(widgets.html)),
  });
  const [page] = await rows(
    ["show", "Widget::attach", "--source", "widget-kit"],
    isolatedEnv({ RUST_DOCS_DATA_DIR: data }),
  );
  assert.equal(page.url, `${SITE}widgets/struct.Widget.html#method.attach`);
});

for (const [where, offsetIn, hasHash] of [
  ["a page", (zip, name) => zip.indexOf(name) + name.length + 40, true],
  ["a page of an earlier release's download", (zip, name) => zip.indexOf(name) + name.length + 40, false],
  ["the zip's directory", (zip) => zip.lastIndexOf("PK\x05\x06"), true],
]) {
  it(`reads from the web past a flipped bit in ${where}, and repairs it`, async (t) => {
    const standIn = await serve(t);
    const env = isolatedEnv(standIn.env);
    const offline = () => ({ ...env, RUST_DOCS_OFFLINE: "1", RUST_DOCS_CACHE_DIR: scratch() });
    const show = ["show", "Widget::attach", "--source", "widget-kit@1.2.0"];
    await cli(["download", "widget-kit@1.2.0"], env);
    const folder = join(env.RUST_DOCS_DATA_DIR, "downloads", "widget-kit@1.2.0");
    const { sha256, ...earlier } = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));
    if (!hasHash) writeFileSync(join(folder, "manifest.json"), JSON.stringify(earlier));
    const zip = readFileSync(join(folder, "docs.zip"));
    zip[offsetIn(zip, "widgets/struct.Widget.html")] ^= 1;
    writeFileSync(join(folder, "docs.zip"), zip);

    assert.match((await cli(show, offline())).stderr, /is damaged; download it again when online\n$/);
    const meanwhile = await cli(show, env);
    assert.match(meanwhile.stdout, /fn attach/, meanwhile.stderr);
    assert.match(meanwhile.messages.join(), /is damaged, so docs\.rs stands in/);
    assert.match((await cli(["download", "widget-kit@1.2.0"], env)).stderr, /is damaged, so it is fetched again/);
    assert.match((await cli(show, offline())).stdout, /fn attach/);
    standIn.take();
    assert.equal((await cli(["download", "widget-kit@1.2.0", "--refresh"], env)).status, 0);
    assert.deepEqual(standIn.take(), []);
  });
}

it("keeps what an interrupted run finished, and carries on from there", async (t) => {
  const standIn = await serve(t);
  const env = isolatedEnv(standIn.env);
  const project = scratch({ "Cargo.toml": manifest("app", '[dependencies]\nwidget-core = "0.3"\nwidget-kit = "1"') });
  const child = startCli(["download"], env, project);
  standIn.intercept = (request, response, { body }) => {
    if (!request.url.endsWith("widget-kit/1.2.0/download")) return false;
    response
      .writeHead(200, { "content-length": body.length })
      .write(body.subarray(0, 1000), () => child.kill("SIGKILL"));
    return true;
  };
  await finished(child);
  assert.deepEqual(await kept(env), ["widget-core@0.3.1"]);
  standIn.intercept = undefined;
  standIn.take();
  assert.equal((await cli(["download"], env, project)).status, 0);
  assert.deepEqual(standIn.take(), [
    "/crate/widget-kit/1.2.0/download",
    "/crates-io/api/v1/crates/widget-kit/1.2.0/download",
    "/static-crates/widget-kit/1.2.0",
  ]);
  assert.deepEqual(readdirSync(join(env.RUST_DOCS_DATA_DIR, "downloads")).sort(), [
    "widget-core@0.3.1",
    "widget-kit@1.2.0",
  ]);
});

it("lists and removes downloads, mends a damaged one, and leaves a newer format alone", async (t) => {
  const env = isolatedEnv((await serve(t)).env);
  const folder = join(env.RUST_DOCS_DATA_DIR, "downloads", "widget-kit@1.0.0");
  for (const source of ["widget-kit@1.0.0", "widget-kit@1.2.0"]) await cli(["download", source], env);
  assert.equal(JSON.parse(readFileSync(join(folder, "manifest.json"))).format, 1);
  await cli(["download", "--remove", "widget-kit@1.2.0"], env);
  assert.deepEqual(await kept(env), ["widget-kit@1.0.0"]);

  const show = () => cli(["show", "https://docs.rs/widget-kit/1.0.0/widgets/"], env);
  truncateSync(join(folder, "docs.zip"), 1000);
  assert.match((await show()).stderr, /is damaged.*; download it again/);
  await cli(["download", "widget-kit@1.0.0"], env);
  const mended = await show();
  assert.deepEqual([mended.status, mended.messages], [0, []]);

  writeFileSync(join(folder, "manifest.json"), '{"format":2}');
  assert.match((await cli(["download", "--list"], env)).stderr, /from a newer release/);
  assert.equal((await cli(["download", "widget-kit@1.0.0"], env)).status, 1);
  assert.equal(readFileSync(join(folder, "manifest.json"), "utf8"), '{"format":2}');
});

it("a download gives its members to a crate that had only a list of items", async (t) => {
  const bare = await serve(t, [release("widget-kit@1.2.0", { json: undefined, archive: false })]);
  const env = isolatedEnv(bare.env);
  const hasMembers = async (settings) =>
    (await rows(["list", "--source", "widget-kit@1.2.0"], settings)).some(({ kind }) => kind === "method");
  assert.equal(await hasMembers(env), false);
  assert.equal((await cli(["download", "widget-kit@1.2.0"], { ...env, ...(await serve(t)).env })).status, 0);
  assert.equal(await hasMembers({ ...env, RUST_DOCS_OFFLINE: "1" }), true);
});
