import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";

const CORE = ["model", "index", "types", "search", "compare", "render", "code"];
/** What each part may import besides itself; doc/architecture.md draws the same. */
const ALLOWED = {
  model: [],
  index: ["model"],
  render: ["model"],
  types: ["model", "index"],
  search: ["model", "index", "types"],
  code: ["model", "index", "types"],
  compare: ["model", "index", "types"],
  io: ["model", "index"],
  library: [...CORE, "io"],
  host: ["model", "library"],
  mcp: ["model", "library"],
  cli: ["model", "library", "mcp"],
};
/** The core does no I/O and knows nothing of Neovim. */
const PURE_PACKAGES = [
  "node:path",
  "node:url",
  "node:os",
  "entities/decode",
  "cheerio/slim",
  "turndown",
  "marked",
  "porter2",
  "@lezer/common",
  "@lezer/rust",
  "lru-cache",
];

const IMPORT = /(?:^(?:import|export) (type )?[^;"]*from |import\()"([^"]+)"/gm;

const imports = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && file.includes("/"))
  .flatMap((file) =>
    [...readFileSync(join(ROOT, "src", file), "utf8").matchAll(IMPORT)].map(([, type, name]) => ({
      isType: type !== undefined,
      file,
      part: file.split("/")[0],
      name,
    })),
  );

it("imports point one way: front ends, library, I/O and core, model", () => {
  const own = imports.filter(({ name }) => name.startsWith(".") && name.endsWith(".ts"));
  const wrong = own.filter(
    ({ file, part, name }) => ![part, ...ALLOWED[part]].includes(posix.join(posix.dirname(file), name).split("/")[0]),
  );
  assert.ok(own.length > 300);
  assert.deepEqual(wrong, []);
});

it("the core imports nothing that does I/O, and only the host knows Neovim", () => {
  const packages = imports.filter(({ name }) => !name.startsWith("."));
  assert.deepEqual(
    packages.filter(({ part, name }) => CORE.includes(part) && !PURE_PACKAGES.includes(name)),
    [],
  );
  assert.deepEqual(
    packages.filter(({ name }) => name.startsWith("neovim")).map(({ part }) => part),
    ["host"],
  );
  assert.deepEqual(
    [...new Set(packages.filter(({ name }) => /^(undici|node:https?)$/.test(name)).map(({ file }) => file))],
    ["io/web/connections.ts"],
  );
});

const edges = imports
  .filter(({ name }) => name.startsWith(".") && name.endsWith(".ts"))
  .map(({ file, name, isType }) => ({ from: file, to: posix.join(posix.dirname(file), name), isType }));

it("a front end uses only the library's API", () => {
  const isFrontEnd = (file) => /^(host|cli|mcp)\//.test(file);
  const entries = edges.filter(({ from, to }) => isFrontEnd(from) && to.startsWith("library/"));
  assert.deepEqual([...new Set(entries.map(({ to }) => to))], ["library/index.ts"]);
  // The other fields of `Library` are its caches and connections, which are public only for the library's own files.
  const fields = [...new Set(entries.map(({ from }) => from))].flatMap((file) =>
    [...readFileSync(join(ROOT, "src", file), "utf8").matchAll(/\blibrary\s*\.(\w+)/g)].map(([, name]) => name),
  );
  assert.ok(fields.includes("at"));
  assert.deepEqual(
    fields.filter((name) => !["at", "cancelAll", "close", "reporter", "settings"].includes(name)),
    [],
  );
});

it("imports point one way between the library's folders", () => {
  const FOLDERS = {
    catalog: [],
    resolve: ["catalog"],
    search: ["catalog", "resolve"],
    pages: ["catalog", "resolve"],
    actions: ["catalog", "search", "resolve", "pages"],
    api: ["catalog", "search", "resolve", "pages", "actions"],
  };
  const folderOf = (file) => /^library\/(\w+)\//.exec(file)?.[1];
  const between = edges.filter(({ from, to }) => folderOf(from) && folderOf(to) && folderOf(from) !== folderOf(to));
  assert.ok(between.length > 20);
  assert.deepEqual(
    between.filter(({ from, to }) => !FOLDERS[folderOf(from)].includes(folderOf(to))),
    [],
  );
});

it("no file leads back to itself, apart from types and the inference of expressions", () => {
  // The type of a call needs those of its arguments, which may be calls.
  const isRecursion = ({ from, to }) => from.startsWith("code/inference/") && to.startsWith("code/inference/");
  let left = edges.filter((edge) => !edge.isType && !isRecursion(edge));
  for (let before = Infinity; left.length < before; ) {
    before = left.length;
    const [importers, imported] = [new Set(left.map(({ from }) => from)), new Set(left.map(({ to }) => to))];
    left = left.filter(({ from, to }) => importers.has(to) && imported.has(from));
  }
  assert.deepEqual(left, []);
});
