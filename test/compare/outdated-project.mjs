// A workspace with a dependency of each sort that `outdated` tells apart.
import { documented } from "../index/documented.mjs";
import { scratch } from "../support/cli.mjs";
import { crateFiles, lockfile, manifest } from "../support/project.mjs";

const releaseOf = (name, version, code, rest) => ({
  ...documented([{ name, version, files: { "lib.rs": code } }])[0],
  ...rest,
});
const calm = releaseOf("calm", "1.0.0", "pub fn rest() {} pub fn nap() {}");

export const RELEASES = [
  releaseOf("rough", "1.0.0", "pub fn shake(_: u8) {} pub fn roll() {}"),
  releaseOf("rough", "2.0.0", "pub fn shake(_: u8, _: u8) {} pub fn roll() {}"),
  { name: "rough", version: "1.5.0", state: "failed" },
  { name: "rough", version: "1.6.0", yanked: true },
  { name: "rough", version: "3.0.0-rc.1" },
  calm,
  releaseOf("calm", "1.1.0", "pub fn rest() {} #[deprecated] pub fn nap() {}", { rustVersion: "1.70" }),
  releaseOf("eager", "0.1.0", "pub fn go() {}"),
  releaseOf("eager", "0.2.0", "pub fn go() {}", { rustVersion: "1.80" }),
  releaseOf("unbuilt", "1.0.0", "pub fn go() {}"),
  { name: "unbuilt", version: "1.1.0", state: "failed" },
  { name: "fresh", version: "1.0.0" },
];

export function outdatedProject() {
  const dependencies = `rust-version = "1.70"
[dependencies]
rough = "1"
calm = "1"
eager = "0.1"
unbuilt = "1"
secret-git = { git = "https://git.invalid/secret" }
secret-registry = { version = "1", registry = "ours" }
secret-path = { path = "../secret-path" }
[dev-dependencies]
fresh = "1"`;
  const locked = [
    ...["rough", "calm", "unbuilt", "fresh"].map((name) => [name, "1.0.0"]),
    ["eager", "0.1.0"],
    ["secret-git", "0.1.0", { source: "git+https://git.invalid/secret#abc" }],
    ["secret-registry", "1.0.0", { source: "sparse+https://registry.invalid/" }],
    ["secret-path", "0.1.0", { source: null }],
  ];
  const root = scratch({
    "app/Cargo.toml": manifest("app", dependencies),
    "app/Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: locked.map(([name]) => name) }],
      ...locked,
    ),
    "app/src/main.rs": "fn main() {\n    rough::shake(1);\n    rough::roll();\n    calm::nap();\n    eager::go();\n}\n",
    ...crateFiles("secret-path", "secret-path"),
  });
  return `${root}/app`;
}
