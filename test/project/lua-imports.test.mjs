import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";

/** Lowest first, as doc/architecture.md lists them. A module may require its own layer and those before it. */
const LAYERS = [
  /^rust-docs\.(bundle|colours|config|highlights|log|message|origin|progress|protocol|split)$/,
  /^rust-docs\.host$/,
  /^rust-docs\.waiting\b/,
  /^rust-docs\.page\./,
  /^rust-docs\.pickers\b/,
  /^rust-docs\.flows\./,
  /^(rust-docs(\.commands|\.health)?|telescope\._extensions\.rust_docs)$/,
];

/** Also matches inside a string, as in `v:lua.require'…'` or `<Cmd>lua require('…')`. */
const REQUIRE = /(?:\brequire|\bpackage\.loaded)[\s(,[]*["'](rust-docs[\w.-]*)["']/g;

const modules = new Map(
  readdirSync(join(ROOT, "lua"), { recursive: true })
    .filter((file) => file.endsWith(".lua"))
    .map((file) => [
      file.replaceAll(/[\\/]/g, ".").replace(/(\.init)?\.lua$/, ""),
      readFileSync(join(ROOT, "lua", file), "utf8").replaceAll(/^\s*--.*/gm, ""),
    ]),
);

/** A name that ends in a dot is completed at run time, so it counts as every module of that folder. */
const modulesNamed = (name) =>
  name.endsWith(".") ? [...modules.keys()].filter((each) => each.startsWith(name)) : [name];

// A module names itself where Neovim takes a function only as text, as in 'foldtext'.
const edges = [...modules].flatMap(([from, code]) =>
  [...code.matchAll(REQUIRE)]
    .flatMap(([, name]) => modulesNamed(name))
    .filter((to) => to !== from)
    .map((to) => ({ from, to })),
);

const layerOf = (name) => LAYERS.findIndex((layer) => layer.test(name));

it("every Lua module is in a layer, and every one that is required exists", () => {
  assert.ok(edges.length > 200);
  assert.deepEqual(
    [...modules.keys()].filter((name) => layerOf(name) < 0),
    [],
  );
  assert.deepEqual(
    edges.filter(({ to }) => !modules.has(to)),
    [],
  );
});

it("no Lua module requires one of a higher layer", () => {
  assert.deepEqual(
    edges.filter(({ from, to }) => layerOf(to) > layerOf(from)),
    [],
  );
});

it("no Lua module leads back to itself", () => {
  const checked = new Set();
  const visit = (name, path) => {
    assert.ok(!path.includes(name), `a cycle: ${[...path.slice(path.indexOf(name)), name].join(" → ")}`);
    if (checked.has(name)) return;
    for (const { to } of edges.filter(({ from }) => from === name)) visit(to, [...path, name]);
    checked.add(name);
  };
  for (const name of modules.keys()) visit(name, []);
});
