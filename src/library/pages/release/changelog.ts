// Finds the release headings in a changelog, in any of the usual styles.

import { crateKey } from "../../../model/entry.ts";
import type { Heading } from "../../../model/page.ts";

const DATE = /\d{4}[-/.]\d\d[-/.]\d\d(?![.\d])/;
const LEADING_WORDS = /^(?:[^\p{L}\p{N}]|version|release|changes|in\b|what's new|v(?=\.?\d))*/u;
const VERSION = /^\d+\.\d+(?:\.\d+)?(?:-(?:[a-z]|\d+\b(?!-))[a-z\d.]*)?/;
const LONGEST_HEADING = 120;

/** The version that a heading starts with, after any date, the crate's name, or a word such as "Version". */
export function releaseOfHeading(text: string, crate: string): string | undefined {
  const bare = text.slice(0, LONGEST_HEADING).toLowerCase().replace(DATE, "").replace(LEADING_WORDS, "");
  const hasName = crateKey(bare).startsWith(crateKey(crate));
  const rest = hasName ? bare.slice(crate.length).replace(LEADING_WORDS, "") : bare;
  return /^(unreleased|upcoming)\b/.test(rest) ? "unreleased" : VERSION.exec(rest)?.[0];
}

/** Turns lines such as `Version 1.2.0:` into headings, for a changelog in plain text. */
export function withReleaseHeadings(text: string, crate: string): string {
  return text.replace(/^[\w[*=].*$/gm, (line) =>
    line.length < LONGEST_HEADING && !line.startsWith("* ") && releaseOfHeading(line, crate)
      ? `\n## ${line.replace(/^[*= ]+|[*=: ]+$/g, "")}\n`
      : line,
  );
}

/** Returns each release's heading by version, and marks the other headings as inner so that `]]` skips them. */
export function markReleases(headings: Heading[], crate: string): Map<string, Heading> {
  const releases = new Map<string, Heading>();
  const others: Heading[] = [];
  for (const heading of headings.slice(1)) {
    const version = releaseOfHeading(heading.text, crate)?.replace(/^\d+\.\d+(?=$|-)/, "$&.0");
    if (!version) others.push(heading);
    else if (!releases.has(version)) releases.set(version, heading);
  }
  if (releases.size > 0) for (const heading of others) heading.isInner = true;
  return releases;
}
