// Items that share their words with what a reader wants, but are seldom what the reader wants.

import type { DocIndex } from "../doc-index.ts";
import { withoutLinks } from "../rows/links.ts";
import { implParts } from "../rows/names.ts";

/** A type that the docs refer to this much, such as `Box` or `io::Error`, is wanted for its own sake. */
const WELL_KNOWN = 120;

/**
 * Returns a test of a row. It holds for an iterator, future or error type, where the reader mostly wants the function
 * that returns one, for the members of those, and for std's extensions for one platform.
 */
export function nicheTest(index: DocIndex): (row: number) => boolean {
  const { implOwner, implHeader } = index.columns;
  const isResultTrait = (at: number) =>
    /^(Iterator|Stream|Future|Error)$/.test(withoutLinks(implParts(index.text(implHeader[at])).trait));
  const results = new Set(implOwner.filter((_, at) => isResultTrait(at)));
  return (row) => {
    const owner = index.parent(row) ?? row;
    return (results.has(owner) && index.weight(owner) < WELL_KNOWN) || (index.isStd && index.segments(row)[1] === "os");
  };
}
