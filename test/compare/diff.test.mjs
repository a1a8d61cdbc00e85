import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, describe, it } from "node:test";
import { cli, rows } from "../support/cli.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { AFTER, BEFORE, gadgetProject, MAIN, OTHER } from "./gadget.mjs";

const standIn = await new StandIn(
  [
    BEFORE,
    AFTER,
    {
      ...BEFORE,
      version: "0.1.0",
      json: undefined,
      package: false,
      features: { default: ["std"], std: [], legacy: [] },
    },
    { ...AFTER, version: "0.2.0", json: undefined, package: false, features: { default: [], std: [], extra: [] } },
    { ...BEFORE, version: "0.3.0", state: "failed" },
  ].map((release) => ({
    features: release === AFTER ? { default: [], std: [], extra: [] } : { default: ["std"], std: [], legacy: [] },
    ...release,
  })),
).start();
const env = warmEnv(standIn.env);
after(() => standIn.stop());

/** A `!` marks what can break. */
const EXPECTED = `
added assocconst gadget::Drive::WHEELS
added enum gadget::net::Error
added feature gadget/extra
added field gadget::Fault::Cold::since
added field gadget::Options::quiet
added impl <gadget::Engine as Debug>
added method gadget::Drive::wave
added method gadget::Engine::boost
added method gadget::Shared::show
added mod gadget::elsewhere
added mod gadget::net
added struct gadget::elsewhere::Fresh
added struct gadget::elsewhere::Relocated: another path to \`gadget::same::Relocated\`
added trait gadget::Horn
added typedef gadget::Outcome
added variant gadget::Fault::Wet
changed method gadget::Engine::loosen
changed! assoctype gadget::Drive::Fuel: new required type
changed! enum gadget::Closing: now non-exhaustive
changed! feature gadget/default: no longer enables \`std\`
changed! field gadget::Mode::At::y: new field of an exhaustive variant
changed! field gadget::Point::x
changed! field gadget::Point::z: new field of an exhaustive struct
changed! fn gadget::gated: now needs feature \`extra\`
changed! fn gadget::risky
changed! impl <gadget::Engine as Iterator>
changed! method gadget::Drive::brake: now required
changed! method gadget::Drive::steer: new required method
changed! method gadget::Engine::borrow
changed! method gadget::Engine::start
changed! struct gadget::Sealed: now has private fields
changed! trait gadget::Drive: no longer dyn compatible
changed! trait gadget::Shared: no longer dyn compatible
changed! variant gadget::Mode::Auto: new variant of an exhaustive enum
changed! variant gadget::Mode::Level
deprecated method gadget::Engine::idle: since 2.0.0: use \`steady\` instead
moved! fn gadget::parts::axle to gadget::pieces::axle
moved! method gadget::Engine::honk to gadget::Horn::honk
moved! mod gadget::parts to gadget::pieces
moved! struct gadget::parts::Wheel to gadget::pieces::Wheel
moved! struct gadget::prelude::Point to gadget::Point
removed! enum gadget::text::Error
removed! feature gadget/legacy
removed! impl <gadget::Engine as Clone>
removed! impl <gadget::Engine as RefUnwindSafe>
removed! impl <gadget::Engine as Sync>
removed! impl <u8 as gadget::Drive>
removed! method gadget::Engine::stall
removed! mod gadget::text
removed! struct gadget::Gone
removed! variant gadget::Mode::Off
`;

function lineOf({ change, breaking, kind, path, after, note }) {
  const detail = change === "moved" ? ` to ${after}` : note ? `: ${note}` : "";
  return `${change}${breaking ? "!" : ""} ${kind} ${path}${detail}`;
}

describe("rust-docs diff", () => {
  for (const [from, to, forms] of [
    ["1.0.0", "2.0.0", "JSON to JSON"],
    ["1.0.0", "0.2.0", "JSON to HTML"],
    ["0.1.0", "2.0.0", "HTML to JSON"],
    ["0.1.0", "0.2.0", "HTML to HTML"],
  ]) {
    it(`tells every change and nothing else, from ${forms}`, async () => {
      const found = await rows(["diff", `gadget@${from}`, to], env);
      assert.deepEqual(found.map(lineOf).sort(), EXPECTED.trim().split("\n"));
      for (const { change, url } of found) assert.ok(url.includes(`/gadget/${change === "removed" ? from : to}/`), url);
    });
  }

  it("finds no change between a release's JSON and its HTML", async () => {
    assert.deepEqual(await rows(["diff", "gadget@2.0.0", "0.2.0"], env), []);
  });

  it("finds the lines of a project that each change touches", async () => {
    const found = await rows(["diff", "gadget"], env, gadgetProject());
    const signs = { breaks: "", "may-break": "?", compiles: "=" };
    const uses = found.flatMap(({ path, used = [] }) =>
      used.map(({ file, line, verdict }) => `${basename(file)}:${line} ${path.replaceAll(" ", "_")}${signs[verdict]}`),
    );
    const marked = Object.entries({ "main.rs": MAIN, "other.rs": OTHER }).flatMap(([file, text]) =>
      text.split("\n").flatMap(
        (line, at) =>
          line
            .split("// ")[1]
            ?.split(" ")
            .map((path) => `${file}:${at + 1} ${path}`) ?? [],
      ),
    );
    assert.deepEqual(uses.sort(), [...marked, "Cargo.toml:6 gadget/legacy"].sort());
    for (const { likely, verdict } of found.flatMap(({ used = [] }) => used))
      assert.equal(likely ?? false, verdict === "may-break");
  });

  it("counts no byte-order mark in a column", async () => {
    const columnsAfter = async (mark) => {
      const folder = gadgetProject();
      writeFileSync(join(folder, "src", "other.rs"), mark + OTHER.replace(/\/\/.*|\n/g, " "));
      const uses = (await rows(["diff", "gadget"], env, folder)).flatMap(({ used = [] }) => used);
      return uses.filter(({ file }) => file.endsWith("other.rs")).map(({ column }) => column);
    };
    const plain = await columnsAfter("");
    assert.notDeepEqual(plain, []);
    assert.deepEqual(await columnsAfter("\ufeff"), plain);
  });

  it("prints what is used, then what can break, then the rest, with the differing part marked", async () => {
    const { status, stdout } = await cli(["diff", "gadget"], env, gadgetProject());
    assert.equal(status, 0);
    assert.deepEqual(stdout.match(/^## [\w ]+(?= \()/gm), [
      "## Used in this project",
      "## Can break",
      "## Other changes",
    ]);
    const marked = ["- pub fn start(&self, speed: u8)", `${" ".repeat(29)}^^`, "+ pub fn start(&self, speed: u32)"];
    assert.ok(stdout.includes(marked.join("\n  ")), stdout);
  });

  for (const [args, message] of [
    [["gadget@1.0.0", "1.5.0"], /1\.5\.0/],
    [["gadget@1.0.0", "9.0.0"], /9\.0\.0/],
    [["gadget@1.0.0", "1"], /both versions are gadget 1\.0\.0/],
    [["gadget@2.0.0"], /gadget 2\.0\.0 is the latest release/],
    [["gadget@0.3.0"], /failed to build|no docs/],
    [["gadget"], /say which to start from/],
    [["gadget@1", "../x"], /not a/],
    [["std"], /comes with the toolchain/],
  ]) {
    it(`refuses ${args.join(" ")} in one line`, async () => {
      const { status, stdout, messages } = await cli(["diff", ...args], env);
      assert.deepEqual([status !== 0, stdout, messages.length], [true, "", 1], messages.join("\n"));
      assert.match(messages[0], message);
    });
  }
});
