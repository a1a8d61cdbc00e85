import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { DAY_MS } from "../../src/io/store/cache.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { assertAll, nonEmpty } from "../support/assertions.mjs";
import { cli, isolatedEnv, rows, scratch } from "../support/cli.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { STD_HTML } from "../support/toolchain.mjs";

const versionOf = async (source, env) => (await rows(["search", "Widget", "--source", source], env))[0].version;
const aDayLater = (env) => ({
  ...env,
  NODE_OPTIONS: `--import=data:text/javascript,Date.now=()=>${Date.now() + DAY_MS + 60_000}`,
});

describe("choosing a release", () => {
  it("takes the latest stable one, a requirement's highest, or an exact one even if yanked", async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    const expected = {
      "widget-kit": "1.2.0",
      "widget-kit@1": "1.2.0",
      "widget-kit@~1.0": "1.0.0",
      "widget-kit@1.10.0": "1.10.0",
      "widget-kit@2.0.0-beta.1": "2.0.0-beta.1",
    };
    for (const [source, version] of Object.entries(expected)) assert.equal(await versionOf(source, env), version);
  });

  for (const [source, status, answer] of [
    ["broken", 1, /failed to build broken 2\.0\.0; the last version that built is broken@1\.0\.0/],
    ["tool", 1, /tool 1\.0\.0 is a binary, not a library/],
    ["fresh@1.0.0", 1, /still building fresh 1\.0\.0/],
    ["nonesuch", 1, /no crate named nonesuch/],
    ["widget-kit@9", 1, /no version 9 of widget-kit/],
    ["Widget_Kit", 0, /Widget_Kit is published as widget-kit/],
    ["widget-kit@1.1.0", 0, /has no widget-kit 1\.1\.0; showing 1\.2\.0 instead/],
  ]) {
    it(`answers ${source} in one line`, async (t) => {
      const odd = [
        ["broken", "1.0.0"],
        ["broken", "2.0.0", "failed"],
        ["tool", "1.0.0", "binary"],
        ["fresh", "1.0.0", "building"],
      ];
      const standIn = await serve(t, [
        ...usualReleases(),
        ...odd.map(([name, version, state]) => release("hostile@0.1.0", { name, version, state })),
      ]);
      const result = await cli(["list", "--source", source], isolatedEnv(standIn.env));
      assert.deepEqual([result.status, result.messages.length], [status, 1], result.stderr);
      assert.match(result.messages[0], answer);
    });
  }

  it("says so when a link's version is served as another", async (t) => {
    const result = await cli(
      ["show", "--json", "https://docs.rs/widget-kit/1.1.0/widgets/struct.Widget.html"],
      isolatedEnv((await serve(t)).env),
    );
    assert.equal(result.rows[0].url, "https://docs.rs/widget-kit/1.2.0/widgets/struct.Widget.html");
    assert.match(result.messages.join(), /showing 1\.2\.0 instead/);
  });
});

describe("pages", () => {
  it("follows a link across crates, past the target's redirect and rustdoc's stub", async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    const [page] = await rows(
      [
        "show",
        "https://docs.rs/widget-core/0.3.1/x86_64-unknown-linux-gnu/widget_core/part/struct.Part.html#method.weight",
      ],
      env,
    );
    assert.equal(page.url, "https://docs.rs/widget-core/0.3.1/widget_core/struct.Part.html#method.weight");
    assert.doesNotMatch(nonEmpty(page.lines).join("\n"), /WRAPPER/);
  });

  it("finds the crate that a path names, and a re-export that has no page", async (t) => {
    const env = warmEnv((await serve(t)).env);
    assert.match(
      (await rows(["show", "widget_core::Part::weight"], env))[0].url,
      /widget-core\/0\.3\.1\/.*#method\.weight$/,
    );
    assert.equal((await rows(["search", "widget_core::tigten"], env))[0].path, "widget_core::tools::tighten");
    assert.match(
      (await rows(["show", "widgets::cycle::root::cycle::Shape::Round", "--source", "widget-kit"], env))[0].url,
      /widgets\/enum\.Shape\.html#variant\.Round$/,
    );
  });

  it("takes std from std_url where no toolchain has docs, and says so", async (t) => {
    const env = isolatedEnv({ ...(await serve(t)).env, RUST_DOCS_SYSROOT: scratch() });
    const result = await cli(["show", "--json", "Vec::push", "core::arch::x86_64::_mm_add_epi32"], env);
    assert.match(result.rows[0].url, /^https:\/\/doc\.rust-lang\.org\/.*struct\.Vec\.html#method\.push$/);
    assert.deepEqual([result.rows.length, result.messages.length], [2, 1]);
    assert.match(result.messages[0], /std comes from http:.*rustup component add rust-docs/);
  });

  it("says what to do with no docs and no network", async () => {
    const { status, stderr } = await cli(["search", "vec"], isolatedEnv({ RUST_DOCS_SYSROOT: scratch() }));
    assert.equal(status, 1);
    assert.match(stderr, /^rust-docs: no toolchain docs are installed.*rustup component add rust-docs`\n$/);
  });
});

describe("the cache", () => {
  const show = ["show", "Paint::coat", "Widget", "--source", "widget-kit"];

  it("serves a second visit with no request, and offline", async (t) => {
    const standIn = await serve(t);
    const env = isolatedEnv(standIn.env);
    const first = await rows(show, env);
    assertAll(standIn.requests, ({ headers }) => /^rust-docs\.nvim\/\d/.test(headers["user-agent"]));
    assert.ok(standIn.take().length > 0);
    assert.deepEqual(await rows(show, env), first);
    assert.deepEqual(await rows(show, aDayLater({ ...env, RUST_DOCS_OFFLINE: "1" })), first);
    assert.match(
      (await cli(["list", "--source", "hostile"], { ...env, RUST_DOCS_OFFLINE: "1" })).stderr,
      /offline setting is on/,
    );
    assert.deepEqual(standIn.take(), []);
  });

  it("looks the latest version up again after a day, and serves the stale one when that fails", async (t) => {
    const standIn = await serve(t);
    const env = isolatedEnv(standIn.env);
    await versionOf("widget-kit", env);
    standIn.releases.push(release("widget-kit@1.2.0", { version: "1.3.0" }));
    assert.equal(await versionOf("widget-kit", env), "1.2.0");
    standIn.intercept = (_, response) => response.writeHead(403).end();
    const stale = await cli(["search", "Widget", "--json", "--source", "widget-kit"], aDayLater(env));
    assert.equal(stale.rows[0].version, "1.2.0");
    assert.match(stale.messages.join(), /cannot be reached; showing widget-kit 1\.2\.0/);
    standIn.intercept = undefined;
    assert.equal(await versionOf("widget-kit", aDayLater(env)), "1.3.0");
  });

  it("keeps the old index when a refresh fails", async (t) => {
    const standIn = await serve(t);
    const env = isolatedEnv(standIn.env);
    const list = ["list", "--json", "--source", "widget-kit@1.2.0"];
    const before = await cli(list, env);
    standIn.intercept = (request, response) => request.url.startsWith("/crate/") && response.writeHead(403).end();
    const refreshed = await cli([...list, "--refresh"], env);
    assert.match(refreshed.messages.join(), /keeping the old index/);
    assert.equal(refreshed.stdout, nonEmpty(before.stdout));
    assert.equal((await cli(list, { ...env, RUST_DOCS_OFFLINE: "1" })).stdout, before.stdout);
  });
});

it("lets a key of setup() win over its environment variable", () => {
  const env = { RUST_DOCS_OFFLINE: "1", RUST_DOCS_DOCS_RS_URL: "http://a.test/", RUST_DOCS_STD_URL: "http://b.test" };
  const { offline, docsRsUrl, stdUrl } = resolveSettings({ offline: false, std_url: "http://c.test" }, env);
  assert.deepEqual([offline, docsRsUrl, stdUrl], [false, "http://a.test", "http://c.test"]);
});

it("a path in an unknown crate says that the crate is unknown", async (t) => {
  const { status, messages } = await cli(["show", "nonesuch::Thing"], warmEnv((await serve(t)).env));
  assert.deepEqual([status, messages.length], [1, 1]);
  assert.match(messages[0], /no item named nonesuch::Thing; docs\.rs has no crate named nonesuch/);
});

it("takes a page of a newer std from the web, and says so", async (t) => {
  const standIn = await serve(t);
  const page = readFileSync(join(STD_HTML, "std", "mem", "fn.swap.html"));
  standIn.intercept = ({ url }, response) => url === "/1.999.0/std/mem/fn.newer.html" && response.end(page);
  const env = warmEnv({ ...standIn.env, RUST_DOCS_STD_URL: `${standIn.url}/stable` });
  const link = "https://doc.rust-lang.org/1.999.0/std/mem/fn.newer.html";
  const result = await cli(["show", "--json", link, "rust-docs://std@1.999.0/std/mem/fn.newer"], env);
  assert.deepEqual([result.rows.map(({ url }) => url), result.messages.length], [[link, link], 1], result.stderr);
  assert.match(result.messages[0], /not in the installed docs of Rust .*comes from the docs of Rust 1.999.0/);
});
