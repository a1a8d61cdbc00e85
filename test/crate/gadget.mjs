// A package with something of everything, and a way to read its pages within the test's own process.
import { join } from "node:path";
import { listFeatures } from "../../src/library/actions/features.ts";
import { Library } from "../../src/library/index.ts";
import { openAddress } from "../../src/library/pages/pages.ts";
import { resolveCrate } from "../../src/library/resolve/crate-page.ts";
import { parseUrl } from "../../src/model/address.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { isolatedEnv, scratch } from "../support/cli.mjs";
import { packageManifest } from "../support/package.mjs";

export const REGISTRY = "index.crates.io-1949cf8c6b5b557f";

const TABLES = `
[features]
default = ["paint"]
paint = ["dep:pigment"]
full = ["motor", "cog/fast"]
motor = ["cog?/quiet"]

[dependencies]
pigment = { version = "2.1.0", optional = true }
cog = { package = "cog-wheel", version = "0.3", optional = true }

[[example]]
name = "drive"
path = "examples/drive.rs"
required-features = ["motor"]`;

const AUTHORS = `[package]
description = """
[features]
# Not a comment.
paint = []
"""

[features]
default = ["paint"] # The usual.
#! ### Moving parts

# A note for maintainers.
## Makes a \`Vec<Wheel>\` turn,
## as Box<T> would.
motor = [
  # Not about full.
  "cog?/quiet",
]
# A group

full = ["motor", "cog/fast"]
# Colours it #1.
paint = ["dep:pigment"]

[dependencies]
## Gears, too.
cog = { workspace = true, optional = true }`;

export function gadgetFiles(name = "gadget", version = "1.2.0") {
  const metadata = `description = "Does *things*"\nlicense = "MIT"\nrust-version = "1.999"\nrepository = "https://github.com/makers/gadget.git"`;
  return {
    "Cargo.toml": packageManifest(name, version, `${metadata}\n${TABLES}`),
    "Cargo.toml.orig": AUTHORS,
    ".cargo_vcs_info.json": '{"git":{"sha1":"abc123"},"path_in_vcs":"crates/gadget"}',
    "src/lib.rs": "pub struct Gadget;\n",
    "README.md": `<h1 align="center">Gadget</h1>

[![CI](https://github.com/makers/gadget/workflows/CI/badge.svg)](https://ci.example) ![v](https://img.shields.io/v)

<p>It is <b>small</b>, café.</p>

See [guide](docs/guide.md#setup), [drive](./examples/drive.rs), [history](CHANGELOG.md), [team](../../TEAM.md),
[type](https://docs.rs/gadget/1.2.0/gadget/struct.Gadget.html), [below](#Use-it) and [keys](file:///etc/passwd).

## Use it
`,
    "docs/guide.md": "# Guide\n\n## Setup\nBack to [the start](../README.md).\n",
    "CHANGELOG.md":
      "# Changes\n## Unreleased\n## [1.2.0] - 2025-02-01\n### Moving from 1.0.0\n- b\n## v1.0.0-rc.1\n## 2024-01-05: Version 1.0.0\n### Added\n- a\n",
    "examples/drive.rs": "// Copyright us\n\n//! Drives a `Gadget` around.\n//! More.\nfn main() {}\n",
    "examples/park/main.rs": "fn main() {}\n",
  };
}

/** `home` holds the files of CARGO_HOME. */
export function reader(test, { env = {}, folder = scratch(), home = {} } = {}) {
  const whole = isolatedEnv(env);
  process.env.CARGO_HOME = scratch(home);
  const notices = [];
  const library = new Library(resolveSettings({}, whole), { progress() {}, notice: (text) => notices.push(text) });
  test.after(() => library.close());
  const context = library.at(folder);
  const open = async (address) => {
    const opened = await openAddress(context, address);
    const { lines, links } = opened.page;
    const textOf = ({ line, start, end }) =>
      Buffer.from(lines[line - 1])
        .toString("utf8", start, end)
        .replaceAll("`", "");
    const urls = Object.fromEntries(links.toReversed().map((link) => [textOf(link), link.url]));
    return { ...opened, text: lines.join("\n"), at: lines[opened.line - 1], urls };
  };
  return {
    context,
    notices,
    env: whole,
    cargoFile: (path) => join(process.env.CARGO_HOME, path),
    page: async (named, part) => open(await resolveCrate(context, named, part)),
    follow: (url) => open(parseUrl(url)),
    features: async (named) => listFeatures(context, await resolveCrate(context, named, "features")),
  };
}
