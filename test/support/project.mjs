import { scratch } from "./cli.mjs";

const CRATES_IO = "registry+https://github.com/rust-lang/crates.io-index";

/** Each package is `[name, version, { source, dependencies }]`; `source: null` makes it a path package. */
export function lockfile(...packages) {
  const entries = packages.map(([name, version, { source = CRATES_IO, dependencies = [] } = {}]) =>
    [
      "[[package]]",
      `name = "${name}"`,
      `version = "${version}"`,
      ...(source ? [`source = "${source}"`] : []),
      `dependencies = ${JSON.stringify(dependencies)}`,
    ].join("\n"),
  );
  return `version = 3\n\n${entries.join("\n\n")}\n`;
}

export function manifest(name, rest = "") {
  return `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n\n${rest}\n`;
}

/** A package `app` that has widget-kit locked, and through it widget-core. */
export function widgetProject({ version = "1.0.0", dependency = 'widget-kit = "1"', files = {} } = {}) {
  return scratch({
    "Cargo.toml": manifest("app", `[dependencies]\n${dependency}`),
    "Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: ["widget-kit"] }],
      ["widget-kit", version, { dependencies: ["widget-core"] }],
      ["widget-core", "0.3.1"],
    ),
    "src/main.rs": "fn main() {}\n",
    ...files,
  });
}

/** The files of a library package in `folder`. */
export function crateFiles(folder, name, { version = "0.1.0", rest = "", code = "pub struct Thing;" } = {}) {
  return {
    [`${folder}/Cargo.toml`]: manifest(name, rest).replace("0.1.0", version),
    [`${folder}/src/lib.rs`]: code,
  };
}

/** A package `app` that depends on the releases `direct`, and has all of `locked` in its lock file. */
export function projectOf(direct, locked = direct) {
  return scratch({
    "Cargo.toml": manifest(
      "app",
      `[dependencies]\n${direct.map(({ name, version }) => `${name} = "${version}"`).join("\n")}`,
    ),
    "Cargo.lock": lockfile(
      ["app", "0.1.0", { source: null, dependencies: direct.map(({ name }) => name) }],
      ...locked.map(({ name, version }) => [name, version]),
    ),
    "target/doc/app/all.html": '<ul class="all-items"></ul>',
  });
}
