// Writes the host's requests as LuaCATS types, so that each request is declared only once.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { REQUESTS } from "../src/host/protocol.ts";
import { Envelope } from "../src/host/request.ts";
import { ROOT } from "./dependencies.mjs";

/**
 * The parts of a valibot schema that are read here.
 * @typedef {object} Schema
 * @property {string} type
 * @property {{ type: string, title?: string }[]} [pipe]
 * @property {Record<string, Schema>} [entries]
 * @property {Schema} [wrapped]
 * @property {Schema} [item]
 * @property {Schema} [value]
 * @property {Schema[]} [items]
 * @property {(Schema | string)[]} [options]
 * @property {unknown} [literal]
 */

export const LUA_PROTOCOL = join(ROOT, "lua", "rust-docs", "protocol.lua");

export function luaProtocol() {
  /** @type {Map<string, string>} */
  const declared = new Map();

  /** @type {(entries: Record<string, Schema>, owner: string) => string[]} */
  const fieldsOf = (entries, owner) =>
    Object.entries(entries).map(
      ([name, schema]) =>
        `---@field ${name}${schema.type === "optional" ? "?" : ""} ${typeOf(schema, owner + capital(name))}`,
    );

  /** @type {(schema: Schema | string, fallbackName: string) => string} */
  const typeOf = (schema, fallbackName) => {
    if (typeof schema === "string") return JSON.stringify(schema);
    const title = schema.pipe?.find(({ type }) => type === "title")?.title;
    const name = title ? `RustDocs${title}` : fallbackName;
    if (schema.wrapped) return typeOf(schema.wrapped, name);
    if (schema.item) return `${typeOf(schema.item, name)}[]`;
    if (schema.value) return `table<string, ${typeOf(schema.value, name)}>`;
    if (schema.items) return `[${schema.items.map((item) => typeOf(item, name)).join(", ")}]`;
    if (schema.type === "literal") return JSON.stringify(schema.literal);
    if (schema.entries) declared.set(name, [`---@class ${name}`, ...fieldsOf(schema.entries, name)].join("\n"));
    else if (schema.options) {
      const options = schema.options.map((option, at) => `---| ${typeOf(option, `${name}${at + 1}`)}`);
      declared.set(name, [`---@alias ${name}`, ...options].join("\n"));
    } else return schema.type;
    return name;
  };

  typeOf({ type: "object", entries: Envelope }, "RustDocsEnvelope");
  const requests = [...REQUESTS].map(([name, { params, answer }]) => {
    const prefix = `RustDocs${capital(name)}`;
    declared.set(
      `${prefix}Params`,
      [`---@class ${prefix}Params: RustDocsEnvelope`, ...fieldsOf(params, prefix)].join("\n"),
    );
    return `---| "${name}" ${prefix}Params -> ${typeOf(answer, `${prefix}Answer`)}`;
  });
  return `${[
    "---@meta\n-- Written by `npm run protocol` from src/host/protocol.ts, where each field is explained.",
    ["---@alias RustDocsRequest", ...requests].join("\n"),
    ...declared.values(),
  ].join("\n\n")}\n`;
}

/** @param {string} name */
function capital(name) {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(LUA_PROTOCOL, luaProtocol());
