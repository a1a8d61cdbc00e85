import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { it } from "node:test";
import { gzipSync } from "node:zlib";
import { gunzipWithAddon } from "../../src/io/files/gzip.ts";
import { unpack } from "../../src/io/files/unpack.ts";
import { release } from "../support/fixtures.mjs";

const json = readFileSync(release("widget-kit@1.2.0").json);
const packed = gzipSync(json);
const cut = packed.subarray(0, packed.length - 100);

function installedAddon() {
  try {
    return createRequire(import.meta.url)("zlib-sync");
  } catch (error) {
    assert.match(error.code, /^(MODULE_NOT_FOUND|ERR_DLOPEN_FAILED)$/);
    return undefined;
  }
}

async function unpacked(bytes) {
  const chunks = [];
  for await (const chunk of unpack([bytes])) chunks.push(chunk);
  return Buffer.concat(chunks);
}

it("zlib-sync inflates an ordinary body, and leaves a cut, garbled or huge one alone", {
  skip: !installedAddon() && "zlib-sync did not compile here",
}, () => {
  assert.deepEqual(gunzipWithAddon(installedAddon(), packed), json);
  for (const body of [cut, Buffer.from(packed).fill(7, 500, 600), gzipSync(Buffer.alloc(50_000_000))]) {
    assert.equal(gunzipWithAddon(installedAddon(), body), undefined);
  }
});

it("node:zlib inflates the same body, and says when it is cut", async () => {
  assert.deepEqual(await unpacked(packed), json);
  await assert.rejects(unpacked(cut), /cut short/);
});
