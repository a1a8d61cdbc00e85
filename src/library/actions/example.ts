import { DocsError } from "../../model/errors.ts";
import type { Example, Page } from "../../model/page.ts";

/**
 * The example at a line. Failing that, the next Rust example in the same member or section, or else its last one. Never
 * returns an example from another member or section.
 */
export function exampleFor({ headings, examples, lines }: Page, line: number): Example {
  const owners = headings.filter(({ kind }) => kind !== "prose");
  const owner = owners.findLast((heading) => heading.line <= line);
  const end = owners.find((heading) => heading.line > line)?.line ?? Infinity;
  const own = examples.filter(({ first }) => first > (owner?.line ?? 0) && first < end);
  const inRust = own.filter(({ first }) => lines[first - 1]?.endsWith("rust"));
  const found =
    own.find(({ first, last }) => first <= line && line <= last) ??
    inRust.find(({ first }) => first > line) ??
    inRust.at(-1);
  if (!found)
    throw new DocsError("missing", {
      subject: owner?.name ?? "this part of the page",
      cause: "{subject} has no example",
    });
  return found;
}
