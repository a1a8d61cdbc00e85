import { describe, it } from "node:test";

/** As `describe`, but a skipped suite counts as one skipped test. Node would leave it out of the totals. */
export function suite(title, { skip }, body) {
  return skip ? it(title, { skip }) : describe(title, body);
}
