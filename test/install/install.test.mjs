// Each way to install, tried outside the checkout and with an empty home folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../scripts/dependencies.mjs";
import { scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { allNeovims } from "../support/matrix.mjs";
import { pluginNamed } from "../support/plugins.mjs";
import { suite } from "../support/suite.mjs";
import { SYSROOT } from "../support/toolchain.mjs";

const BUILD_PATIENCE_MS = 240_000;
const neovimOf = (wanted) => allNeovims().find(({ version }) => version === wanted).program;
const run = (program, args, options) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe", ...options });
const git = (cwd, ...args) =>
  run("git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args], { cwd });

function repositoryOfWorkingTree() {
  const folder = join(scratch(), "rust-docs.nvim");
  for (const file of git(ROOT, "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n")) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  }
  git(folder, "init", "--initial-branch=main");
  git(folder, "add", ".");
  git(folder, "commit", "--message=Snapshot");
  return folder;
}

/** npm keeps its registry and its cache. There is no C++ compiler, so the addon is never built. */
function newUser(extra = {}) {
  const home = scratch();
  const npm = (setting) => run("npm", ["config", "get", setting]).trim();
  const folders = Object.fromEntries(
    ["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, join(home, name.toLowerCase())]),
  );
  const env = Object.entries(warmEnv()).filter(([name]) => !/^npm_(?!config_(registry|cafile|nodedir))/.test(name));
  const own = {
    // Other tests do without it, since it slows every start of Node.
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    npm_config_userconfig: npm("userconfig"),
    npm_config_cache: npm("cache"),
    npm_config_prefer_offline: "true",
    CXX: "/no/compiler",
    CC: "/no/compiler",
  };
  return {
    home,
    env: { ...Object.fromEntries(env), ...folders, ...own, HOME: home, RUST_DOCS_SYSROOT: SYSROOT, ...extra },
  };
}

async function startAndRead(t, nvim, options) {
  const editor = await Editor.start(t, nvim, {
    setup: false,
    runtimepath: [],
    patienceMs: BUILD_PATIENCE_MS,
    ...options,
  });
  await editor.until(() => editor.eval("exists(':RustDocs')"));
  await editor.open("Vec::push", /Vec$/, /fn push\(/);
  return editor;
}

suite("installing", { skip: process.platform === "win32" && "these use Unix paths and modes" }, () => {
  const repository = repositoryOfWorkingTree();
  const url = pathToFileURL(repository).href;

  it("a plain clone builds on first use and after an update, from an odd path and with npm's scripts off", async (t) => {
    const { home, env } = newUser({ npm_config_ignore_scripts: "true" });
    const site = join(home, "my plugins é");
    const clone = join(site, "pack", "x", "start", "rust-docs.nvim");
    mkdirSync(dirname(clone), { recursive: true });
    git(home, "clone", url, clone);
    const options = {
      env,
      config: `vim.opt.packpath:prepend(${JSON.stringify(site)}) vim.cmd("packloadall!")`,
      setup: false,
      runtimepath: [],
      patienceMs: BUILD_PATIENCE_MS,
    };
    const first = await Editor.start(t, neovimOf("0.10") ?? NEWEST, options);
    await first.command("RustDocs open Vec::push");
    await first.sees(/building the host/);
    await first.isAt(/Vec$/, /fn push\(/);
    assert.equal(git(clone, "status", "--porcelain"), "");

    const bundle = join(clone, "dist", "rust-docs.js");
    const source = join(clone, "src", "main.ts");
    const original = readFileSync(source, "utf8");
    appendFileSync(source, "export const = ;\n");
    const broken = await Editor.start(t, NEWEST, options);
    await broken.command("RustDocs open Vec");
    const [message] = await broken.says(/the build failed: .*src\/main\.ts.*\(log: .*\)$/);
    assert.match(readFileSync(/log: (.*)\)$/.exec(message)[1], "utf8"), /Expected identifier/);
    git(clone, "checkout", ".");
    appendFileSync(source, 'export const updated = "an update";\n');
    await broken.open("Vec");
    assert.match(readFileSync(bundle, "utf8"), /an update/);
    assert.ok(readFileSync(source, "utf8").startsWith(original));

    // As after a copy: the sources look newer, but nothing has changed and nothing may be written.
    const { ino } = statSync(bundle);
    utimesSync(bundle, 0, 0);
    run("rm", ["-rf", join(clone, "node_modules")]);
    run("chmod", ["-R", "a-w", clone]);
    t.after(() => run("chmod", ["-R", "u+w", clone]));
    assert.deepEqual(await (await startAndRead(t, NEWEST, options)).messages(), []);
    assert.deepEqual([statSync(bundle).ino, existsSync(join(clone, "node_modules"))], [ino, false]);
  });

  it("vim.pack, with no C++ compiler", { skip: !neovimOf("0.12") && "vim.pack needs Neovim 0.12" }, async (t) => {
    const config = `vim.opt.packpath:prepend(vim.fn.stdpath("data") .. "/site") vim.o.cmdheight = 8 vim.pack.add({ "${url}" }, { confirm = false, load = true })`;
    const editor = await startAndRead(t, neovimOf("0.12"), { env: newUser().env, config });
    await editor.lua("vim.cmd('silent checkhealth rust-docs')");
    await editor.until(() => editor.eval("join(getline(1, '$'))"), /zlib-sync is not installed; node:zlib/);
  });

  const lazy = pluginNamed("lazy.nvim");
  it("lazy.nvim, which builds at install", { skip: lazy.skip }, async (t) => {
    const { home, env } = newUser();
    const config = `vim.o.cmdheight = 8 require("lazy").setup({ { url = "${url}" } }, { rocks = { enabled = false } }) vim.cmd("silent! close")`;
    const editor = await Editor.start(t, NEWEST, {
      env,
      config,
      setup: false,
      runtimepath: lazy.runtimepath,
      patienceMs: BUILD_PATIENCE_MS,
    });
    await editor.until(() => existsSync(join(home, "data/nvim/lazy/rust-docs.nvim/dist/rust-docs.js")));
    await editor.until(() => editor.eval("exists(':RustDocs')"));
    await editor.open("Vec::push", /Vec$/, /fn push\(/);
  });

  for (const [how, specOf, extra] of [
    [
      "npm pack's tarball",
      (home) =>
        join(
          home,
          run("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", home], { cwd: ROOT }).trim(),
        ),
      {},
    ],
    ["a git URL", () => `git+${url}`, {}],
    ["a git URL with --install-links", () => `git+${url}`, { npm_config_install_links: "true" }],
    [
      "a git URL with --install-links and npm's scripts off",
      () => `git+${url}`,
      { npm_config_install_links: "true", npm_config_ignore_scripts: "true" },
    ],
  ]) {
    it(`the CLI from ${how}`, () => {
      const { home, env } = newUser(extra);
      const prefix = join(home, "my tools é");
      const install = () =>
        run("npm", ["install", "--global", "--prefix", prefix, "--no-audit", specOf(home)], { cwd: home, env });
      try {
        install();
      } catch (error) {
        // npm prepares a git dependency in the folder that it is still unpacking into, and on a busy machine trips itself.
        if (!/git dep preparation failed[\s\S]*ENOTEMPTY/.test(error.stderr)) throw error;
        install();
      }
      assert.match(
        run(join(prefix, "bin", "rust-docs"), ["show", "Vec::push"], { cwd: home, env }),
        /^# Struct std::vec::Vec\n\n### `pub fn push\(/,
      );
    });
  }
});
