import assert from "node:assert/strict";
import { it } from "node:test";
import { AFTER, BEFORE, gadgetProject } from "../compare/gadget.mjs";
import { outdatedProject, RELEASES } from "../compare/outdated-project.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";

const skip = !NEWEST && "Neovim cannot be had here";

it("shows an upgrade, lists its lines, and crosses versions from a member", { skip }, async (t) => {
  const standIn = await serve(t, [BEFORE, AFTER]);
  const editor = await Editor.start(t, NEWEST, {
    env: warmEnv(standIn.env),
    cwd: gadgetProject(),
    args: ["Cargo.toml"],
  });
  const completions = (line) => editor.lua("return vim.fn.getcompletion(..., 'cmdline')", line);
  await editor.until(() => completions("RustDocs diff ga"), /^gadget$/);
  await editor.until(() => completions("RustDocs diff gadget 2"), /^2\.0\.0$/);
  await editor.find("^gadget");
  await editor.command("RustDocs diff");
  await editor.isAt(/gadget@1\.0\.0\/crate\/diff\/2\.0\.0$/, /^# gadget 1\.0\.0 compared with 2\.0\.0/);

  await editor.find("Changelog");
  await editor.keys("<CR>");
  await editor.isAt(/@2\.0\.0\/crate\/changelog$/, /^## 2\.0\.0/);
  await editor.keys("<C-o>");
  await editor.isAt(/diff\/2\.0\.0$/);
  await editor.find("Engine::start.* · \\zsold");
  await editor.keys("<CR>");
  await editor.isAt(/@1\.0\.0\/gadget\/struct\.Engine$/, /fn start\(&self, speed: u8\)/);

  const pick = async (key, version) => {
    await editor.keys(key);
    await editor.sees(/which gadget.*latest/s);
    await editor.keys(`${version}<CR>`);
  };
  await pick("gV", "2.0");
  await editor.isAt(/@2\.0\.0\/gadget\/struct\.Engine$/, /fn start\(&self, speed: u32\)/);
  await pick("gD", "1.0");
  await editor.isAt(/@1\.0\.0\/crate\/diff\/2\.0\.0\/gadget\/Engine\/start$/);
  const changes = (await editor.eval("getline(1, '$')")).filter((line) => line.startsWith("- "));
  assert.deepEqual(changes, ["- changed method `gadget::Engine::start` · old new"]);

  await editor.keys("gq");
  await editor.sees(/main\.rs\|11 col 18 error\| changed gadget::Engine::start/);
  await editor.keys("<CR>");
  await editor.isAt(/main\.rs$/, /engine\.start\(1u8\)/);

  await editor.open("gadget::parts::Wheel");
  await pick("gV", "2.0");
  await editor.isAt(/@2\.0\.0\/gadget\/pieces\/struct\.Wheel$/);
  await editor.open("gadget::Gone");
  await pick("gV", "2.0");
  await editor.says(/gadget 2\.0\.0 has no gadget::Gone/);
});

it("refuses a version that is missing or has no docs in one line, with no picker", { skip }, async (t) => {
  const standIn = await serve(t, [BEFORE, AFTER, { ...BEFORE, version: "1.4.0", state: "failed" }]);
  const editor = await Editor.start(t, NEWEST, { env: warmEnv(standIn.env), cwd: gadgetProject() });
  for (const [version, line] of [
    ["9.0.0", /no version 9\.0\.0 of gadget/],
    ["1.4.0", /failed to build gadget 1\.4\.0/],
    ["1.0.0", /both versions are gadget 1\.0\.0/],
  ]) {
    await editor.command(`RustDocs diff gadget ${version}`);
    await editor.says(line);
    assert.deepEqual(await editor.eval("[mode(), winnr('$')]"), ["n", 1]);
  }
});

it("draws the dependencies' versions first, and acts on a row once the verdicts are in", { skip }, async (t) => {
  const standIn = await serve(t, RELEASES);
  const held = [];
  standIn.intercept = ({ url }, response, { status, headers, body }) =>
    !url.endsWith("/versions") && held.push(() => response.writeHead(status, headers).end(body));
  const editor = await Editor.start(t, NEWEST, {
    env: warmEnv(standIn.env),
    cwd: outdatedProject(),
    args: ["src/main.rs"],
  });
  await editor.command("RustDocs diff");
  await editor.sees(/Being compared \(4\).*rough +\| 1\.0\.0 +\| 1\.5\.0 +\| 2\.0\.0 +\| …/s);
  await editor.find("| \\zsrough");
  standIn.intercept = undefined;
  for (const release of held) release();
  await editor.sees(/Not compared \(1\)/);
  await editor.isAt(/app@0\.1\.0\+local\/crate\/outdated$/, /^\| rough .*1 line breaks/);

  await editor.keys("gA");
  await editor.says(/yanked cargo add rough@2\.0\.0/);
  await editor.keys("f5<CR>");
  await editor.isAt(/rough@1\.0\.0\/crate\/diff\/2\.0\.0$/);
  await editor.keys("<C-o>");
  await editor.isAt(/outdated$/);
  await editor.find("| \\zscalm");
  await editor.keys("gA");
  await editor.says(/yanked cargo update -p calm/);
  await editor.keys("gq");
  await editor.sees(/main\.rs\|2 col 12 error\| changed rough::shake.*main\.rs\|4 col 11 info\| deprecated calm::nap/s);
});
