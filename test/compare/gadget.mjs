// Two releases of a small crate, and a project that uses the first.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { scratch } from "../support/cli.mjs";

function release(file, version, features) {
  const folder = scratch();
  const args = [join(import.meta.dirname, file), "--edition=2021", "--crate-name=gadget", "--cap-lints=allow"];
  args.push('--cfg=feature="extra"', "-Zunstable-options", `--crate-version=${version}`);
  for (const output of [
    ["-o", join(folder, "html")],
    ["--output-format=json", "-o", folder],
  ])
    execFileSync("rustdoc", [...args, ...output], { env: { ...process.env, RUSTC_BOOTSTRAP: "1" } });
  const files = {
    "Cargo.toml": `[package]\nname = "gadget"\nversion = "${version}"\n[features]\n${features}`,
    "CHANGELOG.md": "## 2.0.0\n\nEngines start faster.\n\n## 1.0.0\n\nThe first.\n",
  };
  const tar = createTar(Object.entries(files).map(([name, data]) => ({ name: `gadget-${version}/${name}`, data })));
  const docs = { html: join(folder, "html"), json: join(folder, "gadget.json") };
  return { name: "gadget", version, library: "gadget", ...docs, package: gzipSync(tar) };
}

export const BEFORE = release("before.rs", "1.0.0", 'default = ["std"]\nstd = []\nlegacy = []\n');
export const AFTER = release("after.rs", "2.0.0", "default = []\nstd = []\nextra = []\n");

/** A comment at the end of a line names each change that touches it: with `?` if it may break, and `=` if it compiles. */
export const MAIN = `use gadget::parts::Wheel as Round; // gadget::parts gadget::parts::Wheel
use gadget::{Drive, Engine, Mode, Point}; // gadget::Drive=
mod other;
struct Own;
impl Own { fn stall(&self) {} }
impl Drive for Own { // gadget::Drive= gadget::Drive::Fuel gadget::Drive::brake gadget::Drive::steer
    fn go(&self) {}
}
fn run(mode: Mode, driven: &dyn Drive) { // gadget::Drive
    let engine = Engine::new();
    engine.start(1u8); // gadget::Engine::start
    engine.steady();
    /* engine.stall(); gadget::Gone */
    println!("engine.stall() {:?}", "gadget::Gone");
    println!("{:?}", engine.idle()); // gadget::Engine::idle=
    Own.stall();
    unknown!().stall(); // gadget::Engine::stall?
    let wheel = Round; // gadget::parts::Wheel=
    let Point { y, .. } = Point { // gadget::Point::z
        x: 1, // gadget::Point::x=
        y: 2,
    };
    match mode { // gadget::Mode::Auto
        Mode::On => {}
        Mode::Off => {} // gadget::Mode::Off
    }
    match mode {
        Mode::On => {}
        _ => {}
    }
}
fn copy(engine: Engine) {
    engine.clone(); // <gadget::Engine_as_Clone>
}
fn gone(it: gadget::Gone) { // gadget::Gone
    it.vanish(); // gadget::Gone?
}
`;

export const OTHER = `use gadget::prelude::*;
fn far(point: &Point) {} // gadget::prelude::Point
`;

export function gadgetProject() {
  const source = 'source = "registry+https://github.com/rust-lang/crates.io-index"';
  return scratch({
    "Cargo.toml": `[package]\nname = "app"\nversion = "0.1.0"\nedition = "2021"\n[dependencies]\ngadget = { version = "1", features = ["legacy"] }\n`,
    "Cargo.lock": `version = 3\n[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["gadget"]\n[[package]]\nname = "gadget"\nversion = "1.0.0"\n${source}\n`,
    "src/main.rs": MAIN,
    "src/other.rs": OTHER,
  });
}
