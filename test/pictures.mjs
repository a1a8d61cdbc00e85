// Makes the README's pictures from real screens. It needs Chromium and the corpus.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../scripts/dependencies.mjs";
import { rows, scratch } from "./support/cli.mjs";
import { CORPUS, corpusReleases, NO_CORPUS, newerRelease } from "./support/corpus.mjs";
import { Editor, NEWEST } from "./support/editor.mjs";
import { warmEnv } from "./support/fixtures.mjs";
import { lockfile, manifest } from "./support/project.mjs";
import { photographHtml } from "./support/screen.mjs";
import { StandIn } from "./support/stand-in.mjs";

if (NO_CORPUS) throw new Error(NO_CORPUS);

const DICE = `use rand::distributions::{Distribution, Uniform};
use rand::seq::SliceRandom;
use rand::Rng;

fn main() {
    let mut rng = rand::thread_rng();
    let die = Uniform::new(1, 7);
    let bonus = rng.gen_range(0..3);
    let player = ["north", "south"].choose(&mut rng);
    println!("{player:?} rolls {}", die.sample(&mut rng) + bonus);
}
`;

const releases = [...corpusReleases((name) => name.startsWith("rand-")), newerRelease("rand", "0.10.3")].map(
  (release) => ({
    ...release,
    package: readFileSync(join(CORPUS, "packages", `rand-${release.version}.crate`)),
  }),
);
const standIn = await new StandIn(releases).start();
const env = warmEnv(standIn.env);
const cwd = scratch({
  "Cargo.toml": manifest("dice", '[dependencies]\nrand = "0.8"'),
  "Cargo.lock": lockfile(["dice", "0.1.0", { source: null, dependencies: ["rand"] }], ["rand", "0.8.5"]),
  "src/main.rs": DICE,
});
await rows(["diff", "rand"], env, cwd);

const SCENES = {
  async page(editor) {
    await editor.open("Option::unwrap_or_default");
  },
  async picker(editor) {
    await editor.command("RustDocs source std");
    await editor.type("remove duplicates from a vector");
    await editor.sees(/let mut vec/);
  },
  async upgrade(editor) {
    await editor.command("RustDocs diff rand");
    await editor.sees(/break/);
  },
};

const config = "vim.o.termguicolors, vim.o.laststatus, vim.o.ruler, vim.o.showmode = true, 0, false, false";
for (const [name, play] of Object.entries(SCENES)) {
  const editor = await Editor.start({ after() {} }, NEWEST, { env, cwd, config, size: [90, 30], isWatched: true });
  await play(editor);
  await editor.lua("vim.api.nvim_echo({ { '' } }, false, {})");
  await editor.screen();
  await sleep(300);
  photographHtml(editor.grid.html(), editor.grid.size, join(ROOT, "doc", `${name}.png`));
  await editor.kill();
}
standIn.stop();
