import assert from "node:assert/strict";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { gzipSync } from "node:zlib";
import { downloadSource } from "../../src/library/actions/download.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { assertAll } from "../support/assertions.mjs";
import { scratch } from "../support/cli.mjs";
import { release, serve } from "../support/fixtures.mjs";
import { packageManifest, packed, tarEntry, under } from "../support/package.mjs";
import { lockfile, manifest } from "../support/project.mjs";
import { entriesOf, zipOf } from "../support/zip.mjs";
import { gadgetFiles, REGISTRY, reader } from "./gadget.mjs";

const withReadme = (name, version, text) => ({ "Cargo.toml": packageManifest(name, version), "README.md": text });
const readmeOf = async (reading, named) => (await reading.page(named, "readme")).page.lines.slice(3).join("\n");

it("takes a package from Cargo's folders with no request, but not an unfinished one or another registry's", async (t) => {
  const standIn = await serve(t, [packed("c", "1.0.0", { "README.md": "fetched" })]);
  const reading = reader(t, {
    env: standIn.env,
    home: {
      ...under(`registry/src/${REGISTRY}/a-1.0.0`, { ...withReadme("a", "1.0.0", "unpacked"), ".cargo-ok": "" }),
      ...under(`registry/src/${REGISTRY}/b-1.0.0`, withReadme("b", "1.0.0", "unfinished")),
      "registry/cache/github.com-1ecc6299db9ec823/b-1.0.0.crate": packed("b", "1.0.0", { "README.md": "archive" })
        .package,
      ...under("registry/src/firm.example-12ab/c-1.0.0", { ...withReadme("c", "1.0.0", "other"), ".cargo-ok": "" }),
    },
  });
  assert.deepEqual([await readmeOf(reading, "a@1.0.0"), await readmeOf(reading, "b@1.0.0")], ["unpacked", "archive"]);
  assert.deepEqual(standIn.take(), []);
  assert.equal(await readmeOf(reading, "c@1.0.0"), "fetched");
});

it("fetches a package once, under its published spelling and whole version", async (t) => {
  const standIn = await serve(t, [packed("Odd-name", "1.0.0+z.1", { "README.md": "here" })]);
  const first = reader(t, { env: standIn.env });
  assert.equal((await first.page("odd_name@1.0.0", "readme")).page.title, "Odd-name 1.0.0+z.1: README");
  await assert.rejects(first.page("odd_name@1.0.1"), /crates\.io has no odd_name 1\.0\.1/);
  await assert.rejects(first.page("absent"), /does not exist/);
  standIn.take();
  assert.equal(await readmeOf(reader(t, { env: first.env }), "Odd-name"), "here");
  assert.deepEqual(standIn.take(), []);
});

it("reads workspace, path, git and private crates where they lie, and sends none of their names", async (t) => {
  const standIn = await serve(t, []);
  const root = scratch({
    "ws/Cargo.toml": '[workspace]\nmembers = ["app"]\n[workspace.package]\nreadme = "README.md"\nlicense = "Zlib"\n',
    "ws/README.md": "shared",
    "ws/app/Cargo.toml": manifest(
      "app",
      'readme.workspace = true\nlicense.workspace = true\n[dependencies]\nnear = { path = "../../near" }\nfar = { git = "https://git.example/r" }\nfirm = { version = "1", registry = "firm" }',
    ),
    "ws/app/src/main.rs": "",
    "ws/Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: ["near", "far", "firm"] }],
      ["near", "0.2.0", { source: null }],
      ["far", "0.3.0", { source: "git+https://git.example/r#abcdef0123456789" }],
      ["firm", "1.0.0", { source: "sparse+https://firm.example/index/" }],
    ),
    ...under("near", withReadme("near", "0.2.0", "on a path")),
  });
  const home = {
    ...under("git/checkouts/r-0123/abcdef0/crates/far", withReadme("far", "0.3.0", "from git")),
    ...under("git/checkouts/r-0123/1111111/crates/far", withReadme("far", "0.3.0", "another commit")),
    ...under("registry/src/firm.example-12ab/firm-1.0.0", { ...withReadme("firm", "1.0.0", "ours"), ".cargo-ok": "" }),
  };
  const reading = reader(t, { env: standIn.env, folder: join(root, "ws", "app"), home });
  const { text, urls } = await reading.page("app");
  assert.match(text, /Licence: Zlib/);
  for (const [name, readme] of Object.entries({ app: "shared", near: "on a path", far: "from git", firm: "ours" })) {
    assert.equal(await readmeOf(reading, name), readme);
    if (name !== "app") assert.equal((await reading.follow(urls[name])).page.crate, name);
  }
  assertAll(Object.values(urls), (url) => url.startsWith("rust-docs://"));
  await assert.rejects(reader(t, { env: standIn.env }).follow(urls.README), /not a crate of this project/);
  assert.deepEqual(standIn.take(), []);
});

it("a download keeps the package, and one of format 1 opens without it and gains it", async (t) => {
  const kit = release("widget-kit@1.2.0", packed("widget-kit", "1.2.0", gadgetFiles("widget-kit")));
  const data = scratch({
    "downloads/widget-kit@1.2.0/manifest.json":
      '{"format":1,"name":"widget-kit","version":"1.2.0","library":"widgets"}',
    "downloads/widget-kit@1.2.0/docs.zip": zipOf(entriesOf(kit.html)),
  });
  const offline = () => reader(t, { env: { RUST_DOCS_DATA_DIR: data } });
  const item = "https://docs.rs/widget-kit/1.2.0/widgets/struct.Widget.html";
  assert.match((await offline().follow(item)).page.title, /Widget/);
  await assert.rejects(offline().page("widget-kit"), /has only its docs; download it again/);

  const standIn = await serve(t, [kit]);
  await downloadSource(reader(t, { env: { ...standIn.env, RUST_DOCS_DATA_DIR: data } }).context, "widget-kit@1.2.0");
  assert.deepEqual(
    standIn.take().filter((path) => path.startsWith("/crate/")),
    [],
  );
  assert.deepEqual(readdirSync(join(data, "downloads", "widget-kit@1.2.0")).sort(), [
    "docs.zip",
    "manifest.json",
    "package.crate",
  ]);
  assert.match(await readmeOf(offline(), "widget-kit"), /It is \*\*small/);
  assert.match((await offline().follow(item)).page.title, /Widget/);
});

it("no entry, link or readme path of an archive reaches outside it", async (t) => {
  const outside = scratch({ "secret.md": "SECRET" });
  const secret = join(outside, "secret.md");
  const hostile = packed("evil", "1.0.0", { "Cargo.toml": packageManifest("evil", "1.0.0", `readme = '${secret}'`) }, [
    { name: "evil-1.0.0/README.md", type: "2", link: secret },
    { name: "evil-1.0.0/CHANGELOG.md", type: "1", link: secret },
    { name: `evil-1.0.0/${"../".repeat(20)}${outside}/written`, data: "x" },
    { name: `${outside}/written`, data: "x" },
    { name: `evil-1.0.0/examples/${"long".repeat(30)}.rs`, data: "//! \x1b[2Jwipe" },
  ]);
  const { page, follow } = reader(t, { env: (await serve(t, [hostile])).env });
  assert.match((await page("evil", "readme")).text, /has no README/);
  assert.match((await page("evil", "changelog")).text, /has no changelog/);
  assert.match((await page("evil", "examples")).text, /`(long){30}`: \ufffd\[2Jwipe/);
  await assert.rejects(follow("https://docs.rs/crate/evil/1.0.0/source/etc/passwd"), /has no file/);
  assert.equal(existsSync(join(outside, "written")), false);
});

it("nor of a folder", { skip: process.platform === "win32" && "links need a privilege" }, async (t) => {
  const folder = `registry/src/${REGISTRY}/evil-1.0.0`;
  const rest = 'readme = "../README.md"\n[[example]]\nname = "up"\npath = "../up.rs"';
  const { page, follow, cargoFile } = reader(t, {
    home: {
      ...under(`registry/src/${REGISTRY}`, { "README.md": "SECRET", "up.rs": "//! SECRET" }),
      ...under(folder, { "Cargo.toml": packageManifest("evil", "1.0.0", rest), ".cargo-ok": "" }),
    },
  });
  symlinkSync("../README.md", cargoFile(`${folder}/CHANGELOG.md`));
  symlinkSync("..", cargoFile(`${folder}/examples`));
  for (const part of ["readme", "changelog", "examples"]) assert.match((await page("evil", part)).text, /has no /);
  await assert.rejects(follow("https://docs.rs/crate/evil/1.0.0/source/examples/README.md"), /has no file/);
});

it("refuses a package that is too large or damaged in one line, and does not keep it", async (t) => {
  const megabyte = gzipSync(Buffer.alloc(1024 * 1024));
  const sound = packed("a", "1.0.0").package;
  const cases = [
    [Buffer.concat(Array(300).fill(megabyte)), /unpacked, is larger than the limit of 256 MB/],
    [Buffer.concat([sound, Buffer.alloc(LIMITS.packageBytes)]), /larger than the limit of 64 MB/],
    [sound.subarray(0, 60), /cut short or damaged/],
    [packed("a", "1.0.0", {}, [{ name: "a-1.0.0/x", size: "-0000001000" }]).package, /cut short or damaged/],
    [packed("a", "1.0.0", {}, [{ name: "a-1.0.0/x", size: "77777777777" }]).package, /cut short or damaged/],
    [gzipSync(Buffer.concat([tarEntry({ name: "a-1.0.0/x", data: "x" }), Buffer.alloc(1024)])), /has no Cargo\.toml/],
    [packed("b", "1.0.0").package, /another crate or version/],
    [Buffer.from("<html>Sign in</html>"), /sign-in/],
  ];
  const standIn = await serve(t, []);
  const { page } = reader(t, { env: standIn.env });
  for (const [body, message] of cases) {
    standIn.releases = [{ name: "a", version: "1.0.0", package: body }];
    await assert.rejects(page("a@1.0.0"), message);
  }
  standIn.releases = [
    packed("a", "1.0.0", { "README.md": "x".repeat(LIMITS.packageFileBytes + 1), NEWS: ">".repeat(50_000) }),
  ];
  assert.equal((await page("a@1.0.0")).page.title, "a 1.0.0");
  await assert.rejects(page("a@1.0.0", "readme"), /README\.md is larger than the limit of 4 MB/);
  await assert.rejects(page("a@1.0.0", "changelog"), /too tangled/);
});

it("a README reads the same however it was saved or named", async (t) => {
  const text = "# Café\n\n“Quoted” — 5 €\n\n```rust\nlet a = 1;\n```\n";
  const windows = { "“": "\x93", "”": "\x94", "—": "\x97", "€": "\x80" };
  const variants = [
    ["README.md", text],
    ["README.md", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["Readme.MD", text.replaceAll("\n", "\r")],
    ["readme.markdown", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["README", Buffer.from(text, "utf16le").swap16()],
    [
      "README.txt",
      Buffer.from(
        text.replace(/[“”—€]/g, (sign) => windows[sign]),
        "latin1",
      ),
    ],
  ];
  const releases = variants.map(([name, data], at) =>
    packed("a", `1.0.${at}`, { "Cargo.toml": packageManifest("a", `1.0.${at}`, 'readme = "README.md"'), [name]: data }),
  );
  const reading = reader(t, { env: (await serve(t, releases)).env });
  for (const { version } of releases)
    assert.equal(await readmeOf(reading, `a@${version}`), "## Café\n“Quoted” — 5 €\n```rust\nlet a = 1;\n```");
});
