import { describe, it } from "node:test";

/** As `describe`, whose own `skip` Node leaves out of its count of skipped tests. */
export function suite(title, { skip }, body) {
  return skip ? it(title, { skip }) : describe(title, body);
}
