import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/dependencies.mjs";
import { Library } from "../../src/library/library.ts";
import { resolveCursor } from "../../src/library/resolve/cursor/cursor.ts";
import { resolveSettings } from "../../src/model/settings.ts";
import { nonEmpty } from "./assertions.mjs";

/** A library in this process. Its indexing threads start from the bundle, which they find by `__dirname`. */
export function libraryIn(env, notice = () => {}) {
  globalThis.__dirname = join(ROOT, "dist");
  return new Library(resolveSettings({}, env), { notice, progress() {} });
}

function outcomeOf({ type, address, entries, location }) {
  if (type === "address") return `${address.version}/${address.file}#${address.fragment}`;
  if (type === "candidates") return `first:${entries[0].url}`;
  return type === "definition" ? `${location.file}:${location.line}` : type;
}

/**
 * Each `«pattern»` in the text comes before a name, and must match the page or definition that it opens.
 * Other outcomes are `first:` and the picker's first row, `search`, `local` and `error`.
 */
export async function assertMarks(library, marked, { file, example, folder = dirname(file) }) {
  const bare = (text) => text.replace(/«.*?»/g, "");
  const wrong = [];
  for (const { 1: wanted, index } of nonEmpty([...marked.matchAll(/«(.*?)»/g)])) {
    const before = bare(marked.slice(0, index)).split("\n");
    const position = { row: before.length - 1, column: Buffer.byteLength(before.at(-1)) };
    const request = { lines: bare(marked).split("\n"), ...position, file, example };
    const outcome = await resolveCursor(library.at(folder), request).then(outcomeOf, (error) =>
      /local name/.test(error.message) ? "local" : `error: ${error.message}`,
    );
    const kind = /^(first:|search|local|error)/;
    const isSameKind = kind.exec(outcome)?.[0] === kind.exec(wanted)?.[0];
    if (!isSameKind || !new RegExp(wanted.replace(kind, "")).test(outcome)) wrong.push(`${wanted} is ${outcome}`);
  }
  assert.deepEqual(wrong, []);
}
