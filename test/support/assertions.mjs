// Checks over a list pass when the list is empty, unless they go through one of these.
import assert from "node:assert/strict";
import { inspect } from "node:util";

/** Returns the list or text, and fails if it is empty. */
export function nonEmpty(items) {
  assert.ok((items.length ?? items.size) > 0, "there is nothing to check");
  return items;
}

/** Fails if the list is empty, or if `passes` is false for any of its items. */
export function assertAll(items, passes) {
  const failing = nonEmpty([...items]).filter((item) => !passes(item));
  assert.ok(failing.length === 0, `${failing.length} fail ${passes}: ${inspect(failing.slice(0, 12))}`);
}

/** Fails if the list is empty, or if `isWrong` is true for any of its items. */
export function assertNone(items, isWrong) {
  const wrong = nonEmpty([...items]).filter((item) => isWrong(item));
  assert.ok(wrong.length === 0, `${wrong.length} match ${isWrong}: ${inspect(wrong.slice(0, 12))}`);
}
