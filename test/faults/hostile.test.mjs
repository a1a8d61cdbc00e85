import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { assertAll, assertNone } from "../support/assertions.mjs";
import { cli, copyOfCli, finished, isolatedEnv, rows, scratch, startCli } from "../support/cli.mjs";
import { release, serve } from "../support/fixtures.mjs";
import { entriesOf, zipOf } from "../support/zip.mjs";

const hostile = release("hostile@0.1.0");
const ROOT_PAGE = "https://docs.rs/hostile/0.1.0/hostile/index.html";
const CAPPED_CLI = copyOfCli();
const hasControls = (text) => /[^\P{Cc}\n\t]/u.test(text);

/** A refusal must come quickly and cheaply, so these run with a small heap, and fail if their process grows large. */
async function capped(args, env) {
  const peak = `--import=${new URL("../support/report-peak.mjs", import.meta.url).href}`;
  const result = await finished(
    startCli(args, { ...env, NODE_OPTIONS: `--max-old-space-size=128 ${peak}` }, undefined, CAPPED_CLI),
  );
  assert.ok(Number(/peak (\d+)\n$/.exec(result.stderr)[1]) < 500 * 1024, result.stderr);
  return result;
}

/** 4 GB of one byte, as 4 MB of gzip members. */
const bomb = (start, byte) =>
  Buffer.concat([gzipSync(start), ...new Array(256).fill(gzipSync(Buffer.alloc(16 * 1024 * 1024, byte)))]);

describe("hostile docs", () => {
  it("send no terminal escape", async (t) => {
    const env = isolatedEnv((await serve(t)).env);
    for (const source of ["hostile", join(hostile.html, "hostile")]) {
      for (const args of [["show", "hostile", "Trap"], ["list"], ["search", "trap"]]) {
        const { stdout } = await cli([...args, "--source", source], env);
        assert.ok(stdout.includes("[31m") && !hasControls(stdout), stdout);
      }
    }
  });

  it("cannot close a fence, open one, or make a heading", async (t) => {
    const [{ lines }] = await rows(["show", ROOT_PAGE], isolatedEnv((await serve(t)).env));
    const at = lines.indexOf("````text");
    assert.deepEqual(lines.slice(at, at + 8), [
      "````text",
      "```",
      "# still inside",
      "````",
      "",
      "\\# not a heading",
      "",
      "\\`\\`\\`rust",
    ]);
    assert.ok(!lines.includes("injected()"));
  });

  it("link to no script, and to no file outside their site", async (t) => {
    const [fromWeb] = await rows(["show", ROOT_PAGE], isolatedEnv((await serve(t)).env));
    assertAll(fromWeb.links, ({ url }) => url.startsWith("https://"));
    const site = join(scratch(), "a", "b", "c", "doc");
    cpSync(hostile.html, site, { recursive: true });
    const [fromDisk] = await rows(["show", `${pathToFileURL(site)}/hostile/index.html`], isolatedEnv());
    assertNone(
      fromDisk.links,
      ({ url }) =>
        (!url.startsWith(`${pathToFileURL(site)}/hostile/`) && !url.includes("/doc/src/")) || /%2f/i.test(url),
    );
    assert.match(fromDisk.lines.join("\n"), /script, file, local, up, encoded, data/);
  });

  it("cannot redirect to a file", async (t) => {
    const secret = join(scratch({ "secret.html": '<section id="main-content">SECRET</section>' }), "secret.html");
    const html = scratch({
      "hostile/x.html": `<title>Redirection</title><meta http-equiv="refresh" content="0;URL=${pathToFileURL(secret)}">`,
    });
    const result = await cli(
      ["show", "https://docs.rs/hostile/0.1.0/hostile/x.html"],
      isolatedEnv((await serve(t, [{ ...hostile, html }])).env),
    );
    assert.deepEqual([result.status, result.stdout], [1, ""]);
    assert.match(result.stderr, /has moved out of the docs/);
  });

  it("leave no modeline in a recovered source file", async (t) => {
    const { stdout } = await cli(["source", "Trap", "--source", "hostile"], isolatedEnv((await serve(t)).env));
    assert.match(readFileSync(stdout.replace(/:\d+\n$/, ""), "utf8"), /\n\/\/ vim : set shiftwidth=13 :\n$/);
  });

  it("write nothing through `../` in an archive", async (t) => {
    const escaping = ["../evil.html", "../../../evil.html", "/evil.html", "hostile\\..\\..\\evil.html"].map((name) => ({
      name,
      data: Buffer.from("x"),
    }));
    const env = isolatedEnv(
      (await serve(t, [{ ...hostile, archive: zipOf([...escaping, ...entriesOf(hostile.html)]) }])).env,
    );
    assert.equal((await cli(["download", "hostile"], env)).status, 0);
    assert.equal((await rows(["show", "Trap", "--source", "hostile"], env))[0].title, "Struct hostile::Trap");
    assertNone(readdirSync(join(env.RUST_DOCS_DATA_DIR, ".."), { recursive: true }), (name) => name.includes("evil"));
  });
});

/** For each case, since a limit on them all is spent by a busy machine. */
const NO_HANG = { timeout: 30_000 };

describe("past a limit", () => {
  for (const [what, json, reason] of [
    ["a gzip bomb", () => bomb('{"index":{"0":"', "a"), /larger than the limit of 64 MB/],
    ["a bomb in a bomb", () => gzipSync(bomb("{", " ")), /larger than the limit of 64 MB/],
    [
      "a zstd bomb",
      () =>
        Buffer.concat([Buffer.from("28b52ffd0060", "hex"), ...new Array(40_000).fill(Buffer.from("02001020", "hex"))]),
      /larger than the limit of 64 MB/,
    ],
    ["endless nesting", () => bomb('{"index":{"0":', "["), /nests deeper than the limit/],
  ]) {
    it(`${what} in place of the JSON is refused, and all.html serves`, NO_HANG, async (t) => {
      const standIn = await serve(t, [{ ...hostile, json: json(), packing: "as-is", archive: false }]);
      const result = await capped(["list", "--source", "hostile"], isolatedEnv(standIn.env));
      assert.match(result.stdout, /hostile::Trap/);
      assert.equal(result.messages.length, 1);
      assert.match(result.messages[0], reason);
    });
  }

  for (const method of ["deflate", "bzip2"]) {
    it(`a ${method} entry that is larger than it says, or than a page may be, is refused`, NO_HANG, async (t) => {
      const data = Buffer.alloc(5_000_000, " ");
      const lying = [
        { name: "hostile/small.html", data, declaredSize: 100 },
        { name: "hostile/large.html", data, declaredSize: 2 ** 31 },
      ];
      const env = isolatedEnv(
        (await serve(t, [{ ...hostile, archive: zipOf([...lying, ...entriesOf(hostile.html)], method) }])).env,
      );
      await cli(["download", "hostile"], env);
      const { messages } = await capped(
        ["show", ROOT_PAGE.replace("index", "small"), ROOT_PAGE.replace("index", "large")],
        { ...env, RUST_DOCS_OFFLINE: "1" },
      );
      assert.match(
        messages.join("\n"),
        /download of hostile 0\.1\.0 is damaged.*\n.*large\.html is larger than the limit/,
      );
    });
  }

  it("a page that is a bomb, and an archive too large to fetch unasked, are refused", NO_HANG, async (t) => {
    const standIn = await serve(t, [{ ...hostile, json: undefined }]);
    standIn.intercept = ({ url }, response) => {
      if (url.endsWith("/download")) return [response.writeHead(200, { "content-length": 2 ** 31 }).write("PK")];
      return (
        url.endsWith("Trap.html") && response.writeHead(200, { "content-encoding": "gzip" }).end(bomb("<html>", " "))
      );
    };
    const env = isolatedEnv(standIn.env);
    const listed = await capped(["list", "--source", "hostile"], env);
    const messages = [...listed.messages, ...(await capped(["show", "Trap", "--source", "hostile"], env)).messages];
    assert.match(
      messages.join("\n"),
      /archive .* larger than the limit of 128 MB; listing items.*\n.*Trap\.html .* larger than the limit of 64 MB/,
    );
  });
});
