// A project's first load under a rate limit: every crate's list of items comes first, and the members follow.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { loadNamedDependency } from "../../src/library/catalog/query-sources.ts";
import { openSource } from "../../src/library/catalog/sources.ts";
import { documented } from "../index/documented.mjs";
import { cli, rows, scratch } from "../support/cli.mjs";
import { Editor, NEWEST } from "../support/editor.mjs";
import { release, serve, usualReleases, warmEnv } from "../support/fixtures.mjs";
import { libraryIn } from "../support/in-process.mjs";
import { crateFiles, projectOf } from "../support/project.mjs";

const CRATES = ["hostile@0.1.0", "widget-core@0.3.1", "widget-derive@0.3.1", "widget-kit@1.2.0"].map((id) =>
  release(id),
);
const LISTS = CRATES.map(({ name, version, library }) => `/${name}/${version}/${library}/all.html`);
const JSONS = CRATES.map(({ name, version }) => `/crate/${name}/${version}/json`);

/** Cargo has unpacked widget-kit, whose manifest says that its library is `widgets`. */
const CARGO_HOME = scratch(
  crateFiles("registry/src/index.crates.io-0/widget-kit-1.2.0", "widget-kit", {
    version: "1.2.0",
    rest: '[lib]\nname = "widgets"',
  }),
);
// A library in this process reads the variable from here.
process.env.CARGO_HOME = CARGO_HOME;
const pacedEnv = (standIn, paceMs) => warmEnv({ ...standIn.env, CARGO_HOME, RUST_DOCS_PACE_MS: String(paceMs) });

/** Holds back every reply with JSON until the function that it returns is called. */
function holdJson(standIn) {
  const held = [];
  standIn.intercept = ({ url }, response, { status, headers, body }) =>
    url.includes("/json") && held.push(() => response.writeHead(status, headers).end(body));
  return () => {
    standIn.intercept = undefined;
    for (const send of held) send();
  };
}

describe("a project's first load", { concurrency: 3 }, () => {
  for (const target of [undefined, "x86_64-unknown-linux-gnu"]) {
    it(`asks once for each list of items, and then once for each JSON, for ${target ?? "no target"}`, async (t) => {
      const [standIn, project] = [await serve(t), projectOf(CRATES)];
      if (target) {
        mkdirSync(join(project, ".cargo"));
        writeFileSync(join(project, ".cargo", "config.toml"), `[build]\ntarget = "${target}"\n`);
      }
      await rows(["list"], pacedEnv(standIn, 200), project);
      const paths = standIn.take();
      assert.deepEqual([paths.slice(0, 4).sort(), paths.slice(4).sort()], [LISTS, JSONS]);
    });
  }

  it("answers an item's name from the lists, and waits for the members for anything else", async (t) => {
    const failed = release("hostile@0.1.0", { name: "broken", state: "failed" });
    const standIn = await serve(t, [...usualReleases(), failed]);
    const [env, project] = [pacedEnv(standIn, 400), projectOf([...CRATES, failed])];
    const search = (query) => cli(["search", "--json", query], env, project);
    const sendJson = holdJson(standIn);

    const listed = await search("tighten");
    const paths = listed.rows.slice(0, 2).map(({ path }) => path);
    assert.deepEqual(paths.sort(), ["widget_core::tools::tighten", "widgets::tools::tighten"]);
    assert.match(listed.messages[0], /docs\.rs failed to build broken/);
    assert.match(listed.messages[1], /the members of hostile, widget-core and 2 more are not loaded yet/);
    assert.equal(listed.messages.length, 2);

    sendJson();
    const whole = await search("weight");
    assert.match(whole.rows[0].path, /::Part::weight$/);
    assert.doesNotMatch(whole.stderr, /not loaded/);
  });

  const skip = !NEWEST && "Neovim cannot be had here";
  it("fills a picker from the lists, and keeps its selection when the members come", { skip }, async (t) => {
    // The list has `Cog` at two paths, which only the JSON shows to be one item.
    const code = "pub mod teeth { pub struct Cog; }\n#[doc(inline)]\npub use teeth::Cog;";
    const crates = [...documented([{ name: "gears", version: "1.0.0", files: { "lib.rs": code } }]), ...CRATES];
    const standIn = await serve(t, crates);
    const sendJson = holdJson(standIn);
    const setup = { picker: "builtin" };
    const editor = await Editor.start(t, NEWEST, { env: pacedEnv(standIn, 100), cwd: projectOf(crates), setup });
    await editor.command("RustDocs search Cog");
    await editor.sees(/loading members of [\s\S]*gears::Cog [\s\S]*gears::teeth::Cog /);
    await editor.keys("<C-n>");
    sendJson();
    await editor.sees(/Project app(?! \(loading)/);
    await editor.keys("<CR>");
    await editor.isAt(/\/gears\/teeth\/struct\.Cog$/);
  });

  it("prioritises lists over members, imported crates first in each, and what a query names before all", async (t) => {
    const standIn = await serve(t);
    holdJson(standIn);
    const folder = projectOf(CRATES);
    writeFileSync(join(folder, "main.rs"), "use widget_derive::Paint;\n");
    const library = libraryIn(pacedEnv(standIn, 50));
    t.after(() => library.close());
    const context = library.at(folder, { openFiles: [join(folder, "main.rs")] });
    const collection = await openSource(context, "project");
    await collection.listed();
    const { crates } = await context.project();
    const stages = crates
      .filter(({ isLocal }) => !isLocal)
      .flatMap((crate) => ["list", "index"].map((stage) => ({ crate, stage })));
    const priority = ({ crate, stage }) => collection.queue.contextFor(crate, stage).options.priority();
    // Only widget-kit lists a `Holder`.
    await loadNamedDependency(context, collection, "Holder::ta");
    assert.deepEqual(
      stages.sort((a, b) => priority(a) - priority(b)).map(({ crate, stage }) => `${stage} ${crate.name}`),
      [
        ...["list widget-kit", "index widget-kit"],
        ...["list widget-derive", "list hostile", "list widget-core"],
        ...["index widget-derive", "index hostile", "index widget-core"],
      ],
    );
  });
});
