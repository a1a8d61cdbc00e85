import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { JsonSplitter, parsePiece } from "../../src/index/json/splitter.ts";
import { DocsError } from "../../src/model/errors.ts";

const SEEDED = { seed: 20261, numRuns: 500 };

function streamed(bytes, cuts) {
  const sections = new Map();
  const splitter = new JsonSplitter({
    value: (section, json) => sections.set(section, parsePiece(json)),
    member: (section, key, json) =>
      Object.defineProperty(sections.get(section), key, {
        value: parsePiece(json),
        enumerable: true,
        configurable: true,
        writable: true,
      }),
  });
  const positions = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  for (let at = 1; at < positions.length; at++) splitter.write(bytes.subarray(positions[at - 1], positions[at]));
  splitter.end();
  return Object.fromEntries(sections);
}

const tricky = fc.string({ unit: fc.constantFrom('"', "\\", "{", "}", "[", "]", ",", ":", "é", "🦀", "\n", "a") });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    tricky,
    fc.integer(),
    fc.constant(null),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(tricky, tie("value"), { maxKeys: 3 }),
  ),
}));
const documents = fc
  .tuple(fc.dictionary(tricky, value, { maxKeys: 4 }), fc.constantFrom(0, 2))
  .map(([object, indent]) => JSON.stringify(object, null, indent));
const cutPoints = fc.array(fc.nat(), { maxLength: 30 });

it("agrees with JSON.parse wherever the chunks are cut", () => {
  fc.assert(
    fc.property(documents, cutPoints, (text, cuts) =>
      assert.deepEqual(streamed(Buffer.from(text), cuts), JSON.parse(text)),
    ),
    SEEDED,
  );
});

it("agrees with JSON.parse on whether a damaged document is JSON, and fails in no other way", () => {
  const damage = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", '"', "{", "}", "[", "]", ",", ":", "x", "\\"));
  const outcomes = new Set();
  const property = fc.property(documents, damage, cutPoints, (text, [position, length, insert], cuts) => {
    const at = position % text.length;
    const bytes = Buffer.from(text.slice(0, at) + insert + text.slice(at + length));
    let expected;
    try {
      expected = JSON.parse(bytes.toString());
    } catch (error) {
      assert.ok(error instanceof SyntaxError);
    }
    outcomes.add(expected?.constructor === Object);
    if (expected?.constructor === Object) assert.deepEqual(streamed(bytes, cuts), expected);
    else assert.throws(() => streamed(bytes, cuts), DocsError);
  });
  fc.assert(property, { ...SEEDED, numRuns: 3000 });
  assert.equal(outcomes.size, 2, "some documents must stay JSON, and some must not");
});

it("refuses nesting past its limit", () => {
  assert.throws(() => streamed(Buffer.from(`{"a":${"[".repeat(3000)}`), []), /nests deeper than the limit of 2000/);
});
