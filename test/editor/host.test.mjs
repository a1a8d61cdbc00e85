import assert from "node:assert/strict";
import { chmodSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../../scripts/dependencies.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, inEachNeovim, until } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { widgetProject } from "../support/project.mjs";

const env = warmEnv();
const SITE = "https://docs.rs/widget-kit/1.2.0/widgets/";
const UNIX_ONLY = { skip: process.platform === "win32" && "it needs a Unix shell" };

function isAlive(pid) {
  try {
    // In a container, nothing may be there to reap it.
    return process.platform === "linux"
      ? !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"))
      : process.kill(pid, 0);
  } catch (error) {
    assert.match(error.code, /^(ENOENT|ESRCH)$/);
    return false;
  }
}

/** Holds back the stand-in's answers, and gives the list of functions that release them. */
function hold(standIn) {
  const held = [];
  standIn.intercept = (_, response, { status, headers, body }) =>
    held.push(() => response.writeHead(status, headers).end(body));
  return held;
}

inEachNeovim("the host", (nvim) => {
  const health = async (editor) => {
    await editor.lua("vim.cmd('silent checkhealth rust-docs')");
    return editor.until(() => editor.eval("join(getline(1, '$'), '\n')"), /rust-docs: host/);
  };

  it("starts on first use and not before, with no setup() and no Node provider", async (t) => {
    const editor = await Editor.start(t, nvim, { env, setup: false, config: "vim.g.loaded_node_provider = 0" });
    assert.deepEqual(
      [
        await editor.hostPid(),
        await editor.lua("return package.loaded['rust-docs']"),
        await editor.eval("maparg('\\rd')"),
      ],
      [undefined, null, ""],
    );
    await editor.open("Vec");
    assert.ok(isAlive(await editor.hostPid()));
    assert.match(await health(editor), /OK Node \d[\s\S]*OK std \d/);
  });

  it("fails a request once when it is killed, restarts, and dies with Neovim", async (t) => {
    const standIn = await serve(t);
    const editor = await Editor.start(t, nvim, { env: warmEnv(standIn.env) });
    const held = hold(standIn);
    await editor.command(`RustDocs open ${SITE}enum.Shape.html`);
    await until(() => held.length);
    process.kill(await editor.hostPid(), "SIGKILL");
    assert.equal((await editor.says(/the host stopped.*try again/)).length, 1);
    standIn.intercept = undefined;
    await editor.open(`${SITE}enum.Shape.html`);
    const pid = await editor.hostPid();
    hold(standIn);
    await editor.command(`RustDocs source hostile`);
    await editor.sees(/hostile…/);
    await editor.kill();
    await until(() => !isAlive(pid));
  });

  it("says so when it dies under a picker that is waiting for an index, and the next key restarts it", async (t) => {
    const standIn = await serve(t);
    const editor = await Editor.start(t, nvim, { env: warmEnv(standIn.env), cwd: widgetProject() });
    const held = hold(standIn);
    await editor.command("RustDocs search Vec::push");
    await until(() => held.length);
    // Once the preview is there, no request is pending.
    await editor.sees(/Project app \(loading[\s\S]*Panics/);
    process.kill(await editor.hostPid(), "SIGKILL");
    assert.equal((await editor.says(/the host stopped.*try again/)).length, 1);
    await editor.sees(/Project app \(failed\)/);
    standIn.intercept = undefined;
    await editor.keys("<C-u>attach");
    await editor.sees(/widgets::Widget::attach/);
  });

  it("indexes with its own code after an update has replaced the bundle", async (t) => {
    const plugin = scratch();
    for (const path of ["lua", "plugin", "rplugin", "scripts", join("dist", "rust-docs.js")])
      cpSync(join(ROOT, path), join(plugin, path), { recursive: true });
    const editor = await Editor.start(t, nvim, { env: warmEnv((await serve(t)).env), runtimepath: [plugin] });
    await editor.open("Vec");
    writeFileSync(join(plugin, "dist", "rust-docs.js"), "another release");
    await editor.command("RustDocs source widget-kit");
    await editor.type("attach");
    await editor.sees(/method +widgets::Widget::attach/);
    assert.deepEqual(await editor.messages(), []);
  });

  it("shows only the latest answer, and none where the user has moved on", async (t) => {
    const standIn = await serve(t);
    const editor = await Editor.start(t, nvim, { env: warmEnv(standIn.env) });
    const held = hold(standIn);
    const ask = async (page) => {
      const count = held.length;
      await editor.command(`RustDocs open ${SITE}${page}`);
      await until(() => held.length > count);
    };
    await ask("struct.Holder.html");
    await ask("enum.Shape.html");
    held[1]();
    await editor.isAt(/Shape$/);
    held[0]();
    await editor.command("split");
    await ask("struct.Widget.html");
    await editor.command("close");
    held[2]();
    await editor.keys(":RustDocs source std<CR>vec<Esc>");
    await sleep(500);
    // On a busy machine, the picker or the progress window may still be closing.
    await until(async () => (await editor.eval("winnr('$')")) === 1);
    assert.deepEqual([await editor.eval("[bufname() =~ 'Shape$', winnr('$')]"), await editor.messages()], [[1, 1], []]);
  });

  it("fills a buffer whose page comes late, and forgets one that was wiped meanwhile", async (t) => {
    const standIn = await serve(t);
    const editor = await Editor.start(t, nvim, { env: warmEnv(standIn.env) });
    const held = hold(standIn);
    await editor.command("edit rust-docs://widget-kit@1.2.0/widgets/enum.Shape");
    await editor.sees(/Loading…/);
    await editor.keys(":bwipeout<CR>:edit rust-docs://widget-kit@1.2.0/widgets/struct.Holder<CR>");
    await editor.sees(/Loading…[\s\S]*Holder/);
    for (const answer of held) answer();
    await editor.isAt(/Holder$/, /^# Struct widgets::Holder/);
    assert.deepEqual(await editor.messages(), []);
  });

  it("names each bad option, and goes on with the default", async (t) => {
    const editor = await Editor.start(t, nvim, { env, setup: { open_mode: "left", colour: 1, keymaps: { close: 5 } } });
    const [message, ...more] = await editor.says(/open_mode must be one of "current"/);
    assert.deepEqual(more, []);
    assert.match(message, /keymaps\.close must be.*there is no option colour/);
    await editor.open("Vec");
    assert.match(await health(editor), /ERROR open_mode must be/);
    await editor.command("RustDocs cancel everything");
    await editor.says(/:RustDocs cancel takes no argument/);
  });

  it("maps its one global key, but never over the user's", async (t) => {
    const editor = await Editor.start(t, nvim, { env, config: "vim.keymap.set('n', '<leader>rd', 'x')" });
    assert.equal(await editor.eval("maparg('\\rd')"), "x");
  });

  it("says what to do with no Node, an old Node, or no docs", UNIX_ONLY, async (t) => {
    const old = scratch({ node: '#!/bin/sh\n[ "$1" = --version ] && echo v18.19.0 || exit 1\n' });
    chmodSync(join(old, "node"), 0o755);
    for (const [extra, advice] of [
      [{ PATH: scratch() }, /`node` was not found; install Node 20\.18 or later/],
      [{ PATH: old }, /Node 18\.19\.0 is too old; install Node 20\.18 or later/],
      [{ RUST_DOCS_SYSROOT: scratch() }, /no toolchain docs are installed.*rustup component add rust-docs/],
    ]) {
      const editor = await Editor.start(t, nvim, { env: { ...env, ...extra } });
      await editor.command("RustDocs source std");
      assert.equal((await editor.says(advice)).length, 1);
      await editor.until(() => editor.eval("[winnr('$'), mode()]"), /^1,n$/);
      assert.match(await health(editor), advice);
    }
  });

  it("completes subcommands, sources and paths", async (t) => {
    const editor = await Editor.start(t, nvim, { env, setup: { pinned_crates: ["serde"] } });
    const complete = (line) => editor.lua("return vim.fn.getcompletion(..., 'cmdline')", line);
    assert.deepEqual(await complete("RustDocs do"), ["doc-link", "download", "downloads"]);
    await editor.until(() => complete("vertical RustDocs source s"), /^std,serde$/);
    await editor.until(() => complete("RustDocs open Vec::pus"), /^Vec::push,/);
    await editor.until(() => complete("RustDocs methods Arc<Mute"), /^Arc<Mutex,/);
  });
});
