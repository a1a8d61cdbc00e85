// Recognises items that match the words of a query, but are seldom the answer.

import type { DocIndex } from "../doc-index.ts";
import { withoutLinks } from "../rows/links.ts";
import { implParts } from "../rows/names.ts";

/** A type that the docs refer to this much, such as `Box` or `io::Error`, is never niche. */
const WELL_KNOWN = 120;

/**
 * Returns a test of whether a row is niche. Iterator, future and error types are, with their members, since the reader
 * mostly wants the function that returns one. So are std's platform-specific extensions.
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
