import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { basename, join, posix, win32 } from "node:path";
import { describe, it } from "node:test";
import { isWithin, plainPath, stepsWithin } from "../../src/io/toolchain/path-rules.ts";
import { completedName, overrideOf } from "../../src/io/toolchain/rustup.ts";
import { findProgram, findToolchain } from "../../src/io/toolchain/toolchain.ts";
import { scratch } from "../support/cli.mjs";
import { suite } from "../support/suite.mjs";

const [GNU, MUSL] = ["x86_64-unknown-linux-gnu", "x86_64-unknown-linux-musl"];
const RUSTUP = findProgram("rustup");
const skip = process.platform === "win32" ? "the layouts are Unix's" : !RUSTUP && "rustup is not installed";

function rustupHome(settings, names) {
  const docs = names.map((name) => [`toolchains/${name}/share/doc/rust/html/std/all.html`, ""]);
  return scratch({ "settings.toml": `version = "12"\n${settings}`, ...Object.fromEntries(docs) });
}

async function chosen(folder, env) {
  const saved = process.env;
  process.env = { ...saved, RUSTUP_TOOLCHAIN: "", ...env };
  const toolchain = await findToolchain(folder, undefined).finally(() => Object.assign(process, { env: saved }));
  return basename(toolchain.sysroot);
}

suite("rustup's choice", { skip }, () => {
  it("of two hosts of one channel is the default host's", async () => {
    const folder = scratch({ "rust-toolchain": "1.80.0" });
    for (const host of [GNU, MUSL]) {
      const home = rustupHome(`default_host_triple = "${host}"`, [`1.80.0-${GNU}`, `1.80.0-${MUSL}`]);
      assert.equal(await chosen(folder, { RUSTUP_HOME: home, PATH: "" }), `1.80.0-${host}`);
    }
  });

  it("follows an override that rustup wrote, through a link to the folder", async () => {
    const home = rustupHome(`default_host_triple = "${GNU}"\ndefault_toolchain = "stable"`, [`stable-${GNU}`, "mine"]);
    const [folder, link] = [scratch({ "src/lib.rs": "" }), join(scratch(), "link")];
    symlinkSync(folder, link);
    const env = { ...process.env, RUSTUP_HOME: home, RUSTUP_AUTO_INSTALL: "0" };
    execFileSync(RUSTUP, ["override", "set", "mine", "--path", link], { env, stdio: "pipe" });
    assert.equal(await chosen(join(link, "src"), { RUSTUP_HOME: home, PATH: "" }), "mine");
  });

  it("holds behind Homebrew's wrappers, whose settings name the default", async () => {
    const home = rustupHome(`default_host_triple = "${GNU}"`, [`stable-${GNU}`, `beta-${GNU}`, `1.80.0-${GNU}`]);
    const keg = scratch({ "etc/settings.toml": 'default_toolchain = "beta"', "libexec/bin/.keep": "" });
    symlinkSync(RUSTUP, join(keg, "libexec/bin/rustc"));
    const wrapper = (name) =>
      `#!/bin/sh\nRUSTUP_OVERRIDE_UNIX_FALLBACK_SETTINGS="${keg}/etc/settings.toml" exec "${keg}/libexec/bin/${name}" "$@"\n`;
    const PATH = scratch({ rustc: wrapper("rustc"), rustup: wrapper("rustup") });
    chmodSync(join(PATH, "rustc"), 0o755);
    assert.equal(await chosen(scratch({ "rust-toolchain": "1.80.0" }), { RUSTUP_HOME: home, PATH }), `1.80.0-${GNU}`);
    assert.equal(await chosen(scratch(), { RUSTUP_HOME: home, PATH }), `beta-${GNU}`);
  });
});

it("a toolchain's name takes what it leaves out from the host", () => {
  for (const [name, host, full] of [
    ["stable-gnu", "x86_64-pc-windows-msvc", "stable-x86_64-pc-windows-gnu"],
    ["1.80-i686", "x86_64-pc-windows-msvc", "1.80-i686-pc-windows-msvc"],
    ["nightly-2026-01-01", "aarch64-apple-darwin", "nightly-2026-01-01-aarch64-apple-darwin"],
    ["beta-x86_64-apple-darwin", "aarch64-apple-darwin", "beta-x86_64-apple-darwin"],
    ["stage1", GNU, "stage1"],
  ])
    assert.equal(completedName(name, host), full);
});

describe("on Windows", () => {
  it("a path has one spelling", () => {
    assert.equal(plainPath("c:/Users/me/app/", win32), "C:\\Users\\me\\app");
    assert.equal(plainPath("\\\\?\\C:\\app", win32), "C:\\app");
    assert.equal(plainPath("\\\\?\\UNC\\nas\\code\\app", win32), "\\\\nas\\code\\app");
  });

  it("a folder is within another whatever the case, and never across drives or shares", () => {
    assert.deepEqual(stepsWithin("c:/users/ME/.cargo/registry/src", "C:\\Users\\me\\.cargo", win32), [
      "registry",
      "src",
    ]);
    assert.ok(isWithin("//nas/code/app/src", "\\\\?\\UNC\\nas\\code\\app", win32));
    assert.ok(!isWithin("D:\\app\\src", "C:\\app", win32));
    assert.ok(!isWithin("\\\\other\\code\\app", "\\\\nas\\code", win32));
    assert.ok(!isWithin("C:\\app2", "C:\\app", win32));
    assert.ok(!isWithin("/App/src", "/app", posix));
  });

  it("an override is found by its canonical key", () => {
    const overrides = { "\\\\?\\C:\\Code\\app": "beta", "\\\\?\\UNC\\nas\\code\\app": "nightly" };
    const found = ["c:/code/app", "\\\\nas\\code\\app", "D:\\Code\\app"].map((each) =>
      overrideOf(overrides, each, win32),
    );
    assert.deepEqual(found, ["beta", "nightly", undefined]);
  });
});
