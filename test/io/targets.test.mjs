import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { resolveRelease } from "../../src/library/catalog/releases.ts";
import { listingOf } from "../../src/library/catalog/sites/listing.ts";
import { targetChoices } from "../../src/library/catalog/sites/platforms.ts";
import { readAddress, urlOf } from "../../src/library/catalog/sites/reading.ts";
import { Library } from "../../src/library/library.ts";
import { parseUrl } from "../../src/model/address.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { assertAll } from "../support/assertions.mjs";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { release, serve, usualReleases } from "../support/fixtures.mjs";
import { widgetProject } from "../support/project.mjs";

const [LINUX, WINDOWS, MAC] = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc", "aarch64-apple-darwin"];
const KIT = "https://docs.rs/widget-kit/1.0.0";

/** The other target has the items of a later release, so the two differ. */
const withTargets = (defaultTarget, other) => [
  ...usualReleases().filter(({ name }) => name !== "widget-kit"),
  release("widget-kit@1.0.0", { defaultTarget, targets: { [other]: release("widget-kit@1.2.0") } }),
];

/** A library with an empty cache, in this process. */
async function reader(t, releases, { folder = scratch(), ...keys } = {}) {
  const standIn = await serve(t, releases);
  const notices = [];
  const reporter = { progress() {}, notice: (message) => notices.push(message) };
  const library = new Library(resolveSettings(keys, isolatedEnv(standIn.env)), reporter);
  t.after(() => library.close());
  const context = library.at(folder);
  return { standIn, context, notices, urlAt: async (url) => urlOf(await readAddress(context, parseUrl(url))) };
}

describe("a list of items", () => {
  it("costs one request, for the latest release, a library of another name, or another target", async (t) => {
    for (const [name, options, path] of [
      ["widget-core", {}, "/widget-core/latest/widget_core/all.html"],
      ["widget_kit", { target: WINDOWS }, `/widget-kit/1.0.0/${WINDOWS}/widgets/all.html`],
      ["widget_kit", { target: LINUX }, "/widget-kit/1.0.0/widgets/all.html"],
      ["widget_kit", { target: "wasm32-wasip1" }, "/widget-kit/1.0.0/widgets/all.html"],
    ]) {
      const isKit = name === "widget_kit";
      const { standIn, context } = await reader(t, withTargets(LINUX, WINDOWS), {
        ...options,
        ...(isKit && { folder: widgetProject() }),
      });
      const { site, library } = await listingOf(context, name, undefined, isKit ? "widgets" : undefined);
      await site.plan(`${library}/`);
      assert.deepEqual(standIn.take(), [path]);
    }
  });
});

describe("targets", () => {
  it("keeps a link's target unless the service has it as the default, or lacks it", async (t) => {
    const { urlAt, notices } = await reader(t, withTargets(WINDOWS, LINUX));
    const page = "widgets/struct.Widget.html";
    assert.equal(await urlAt(`${KIT}/${WINDOWS}/${page}`), `${KIT}/${page}`);
    assert.equal(await urlAt(`${KIT}/${LINUX}/${page}`), `${KIT}/${LINUX}/${page}`);
    assert.deepEqual(notices, []);
    assert.equal(await urlAt(`${KIT}/${MAC}/${page}`), `${KIT}/${page}`);
    assert.deepEqual(notices, [`widget-kit 1.0.0 has no docs for ${MAC}; showing the default target`]);
  });

  it("takes the project's build.target for a crate that has it, and the default in silence for another", async (t) => {
    const folder = widgetProject({ files: { ".cargo/config.toml": `build.target = "${WINDOWS}"` } });
    const { context, notices } = await reader(t, withTargets(LINUX, WINDOWS), { folder });
    assert.equal((await resolveRelease(context, "widget-kit")).target, WINDOWS);
    assert.equal((await resolveRelease(context, "widget-core")).target, undefined);
    assert.deepEqual(notices, []);
  });

  it("offers a release's own targets", async (t) => {
    const { context } = await reader(t, withTargets(WINDOWS, MAC));
    assert.deepEqual(await targetChoices(context, { name: "widget-kit", version: "1.0.0" }), [
      { target: MAC, detail: "" },
      { target: WINDOWS, detail: "default of widget-kit" },
      { target: "default", detail: "current, each crate's own" },
    ]);
  });

  it("indexes the chosen target, from docs.rs and from a download alike", async (t) => {
    const standIn = await serve(t, withTargets(LINUX, WINDOWS));
    const list = async (env, ...flags) =>
      (await rows(["list", "--source", "widget-kit@1.0.0", ...flags], env)).map(({ url }) => url);
    const [online, kept] = [isolatedEnv(standIn.env), isolatedEnv(standIn.env)];
    assert.equal((await cli(["download", "widget-kit"], kept)).status, 0);
    const usual = await list(online);
    for (const env of [online, { ...kept, RUST_DOCS_OFFLINE: "1" }]) {
      const urls = await list(env, "--target", WINDOWS);
      assertAll(urls, (url) => url.startsWith(`${KIT}/${WINDOWS}/widgets/`));
      assert.ok(urls.some((url) => !usual.includes(url.replace(`${WINDOWS}/`, ""))));
    }
    assert.match((await cli(["list", "--target", "windows"], online)).stderr, /--target must be a triple/);
  });
});

describe("the true reason", () => {
  const core = (version, changes) => release("widget-core@0.3.1", { version, ...changes });

  it("finds a version whose build metadata was left out", async (t) => {
    const { context, notices, urlAt } = await reader(t, [core("0.5.1+zstd.1"), core("0.5.4+zstd.2")]);
    assert.equal((await resolveRelease(context, "widget-core", "0.5.1")).version, "0.5.1+zstd.1");
    assert.match(await urlAt("https://docs.rs/widget-core/0.5.1/widget_core/"), /0\.5\.1\+zstd\.1/);
    assert.deepEqual(notices, []);
  });

  const many = Array.from({ length: 800 }, (_, patch) => core(`0.1.${patch}`));
  for (const [title, releases, version, reason] of [
    [
      "a first release that is being built",
      [core("1.0.0", { state: "building" })],
      "latest",
      /still building widget-core 1\.0\.0/,
    ],
    [
      "one that is queued",
      [core("1.0.0"), core("2.0.0", { state: "queued" })],
      "2.0.0",
      /2\.0\.0, or has it in its queue/,
    ],
    ["yanked releases", [core("1.0.0", { yanked: true })], "latest", /every release of widget-core is yanked;/],
    ["one of 800 that failed", [...many, core("1.0.0", { state: "failed" })], "1.0.0", /failed to build.*@0\.1\.799$/],
  ]) {
    it(`is given for ${title}`, async (t) => {
      await assert.rejects(resolveRelease((await reader(t, releases)).context, "widget-core", version), reason);
    });
  }
});
