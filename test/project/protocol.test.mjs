import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { ROOT } from "../../scripts/dependencies.mjs";
import { LUA_PROTOCOL, luaProtocol } from "../../scripts/lua-protocol.mjs";
import { REQUESTS } from "../../src/host/protocol.ts";
import { Server } from "../../src/host/server.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { nonEmpty } from "../support/assertions.mjs";
import { isolatedEnv } from "../support/cli.mjs";

const shim = readdirSync(join(ROOT, "lua"), { recursive: true })
  .map((name) => join(ROOT, "lua", name))
  .filter((file) => file.endsWith(".lua") && file !== LUA_PROTOCOL)
  .map((file) => readFileSync(file, "utf8").replace(/^\s*--.*/gm, ""))
  .join("\n");
const namesIn = (text, pattern) => [...new Set([...text.matchAll(pattern)].map(([, name]) => name))];
const fields = nonEmpty(namesIn(luaProtocol(), /^---@field (\w+)/gm));

it("the Lua types are those of the host's requests; `npm run protocol` writes them", () => {
  assert.equal(readFileSync(LUA_PROTOCOL, "utf8"), luaProtocol());
});

it("the shim makes every request that is declared, and no other", () => {
  const made = namesIn(shim, /(?:(?:host|open)\.(?:request|call|wait)\(|host"\)\.\w+\(|\bmethod = )\s*"(\w+)"/g);
  assert.ok(made.length > 15);
  assert.deepEqual(
    made.filter((name) => !REQUESTS.has(name)),
    [],
  );
  assert.deepEqual(
    [...REQUESTS.keys()].filter((name) => !shim.includes(`"${name}"`)),
    [],
  );
});

it("the shim uses every field that is declared, and no other", () => {
  assert.deepEqual(
    fields.filter((name) => !new RegExp(`[.{, "]${name}\\b`).test(shim)),
    [],
  );
  // Lua's own names are in snake case, so any other is the host's, or a language server's.
  const OF_LSP = ["externalDocs", "targetUri", "targetSelectionRange"];
  const foreign = namesIn(shim.replace(/"[^"\n]*"/g, ""), /\b([a-z]+[A-Z][A-Za-z]*)\b/g);
  assert.ok(foreign.length > 3);
  assert.deepEqual(
    foreign.filter((name) => !fields.includes(name) && !OF_LSP.includes(name)),
    [],
  );
});

it("the host refuses a parameter that is missing, unknown or of the wrong type", async () => {
  const sent = [];
  const server = new Server(resolveSettings({}, isolatedEnv()), (message) => sent.push(message));
  const answerTo = async (method, params) => {
    await server.request(1, method, params);
    const { result, error } = sent.findLast(({ id }) => id === 1);
    return error ?? result;
  };
  assert.equal(await answerTo("webAddressOfLink", { url: "https://example.com/" }), "https://example.com/");
  assert.match(await answerTo("webAddressOfLink", []), /^bad url/);
  assert.match(await answerTo("webAddressOfLink", { url: 1 }), /^bad url/);
  assert.match(await answerTo("webAddressOfLink", { url: "", isLink: true }), /^bad isLink/);
  assert.match(await answerTo("nothing", {}), /does not know "nothing"/);
});
