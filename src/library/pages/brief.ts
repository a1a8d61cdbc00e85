// A shortened page for a reader with a size limit: the item's own docs, and one line for each member.

import { bareHeader } from "../../model/impl-families.ts";
import { shortSignature } from "../../model/labels.ts";
import { LIMITS } from "../../model/limits.ts";
import { type Heading, type Page, sectionAt } from "../../model/page.ts";
import { releaseOf } from "../../model/release-label.ts";
import type { OpenedPage } from "./pages.ts";

/** At least this many characters of the item's own docs come before its members, however many those are. */
const LEAST_DOCS = 4000;
/** Characters reserved for the text that a front end adds. */
const MARGIN = 1500;

type Detail = "summaries" | "signatures" | "names";

const lengthOf = (lines: string[]) => lines.reduce((sum, line) => sum + line.length + 1, 0);

/** A range of the page's lines, without versions and source links. */
function linesOf({ lines, notes }: Page, first: number, last: number): string[] {
  const starts = new Map(notes.map(({ line, start }) => [line, start]));
  return lines.slice(first - 1, last).flatMap((text, at) => {
    const start = starts.get(first + at);
    return start === undefined || !/\bSource$/.test(text)
      ? text
      : start === 0
        ? []
        : Buffer.from(text).toString("utf8", 0, start);
  });
}

function memberLine({ text, name, summary, marks = [] }: Heading, detail: Detail): string {
  const code = detail === "names" ? (name ?? text) : shortSignature(text);
  return `- \`${code}\`${marks.map((mark) => ` [${mark}]`).join("")}${detail === "summaries" && summary ? ` ${summary}` : ""}`;
}

/**
 * Lists the members. A trait impl takes one line, since its members are the trait's. With "names", only the members
 * that come through `Deref` lose their signatures.
 */
function outlineOf({ headings, definitions }: Page, from: number, detail: Detail): string[] {
  const ofTraitImpls = new Set(definitions.flatMap(({ line, trait }) => (trait ? line : [])));
  let [isBorrowed, summedUpTo] = [false, 0];
  return headings.flatMap((heading) => {
    const { kind, text, line, isInner, summary } = heading;
    if (line < from || line <= summedUpTo || isInner || kind === "prose") return [];
    if (kind === "section") {
      isBorrowed = text.includes("Deref<");
      if (summary && /^(Auto Trait|Blanket) /.test(text)) summedUpTo = heading.last;
      return ["", `## ${text}`, ...(summary ? [summary] : [])];
    }
    if (kind === "impl")
      return ofTraitImpls.has(line) || / for /.test(text)
        ? `- \`${detail === "summaries" ? text : bareHeader(text)}\``
        : `\`${text}\``;
    return ofTraitImpls.has(line) ? [] : memberLine(heading, detail === "names" && !isBorrowed ? "signatures" : detail);
  });
}

/** The last place within `limit` characters at which a text can be cut: a blank line outside any example. */
function cutWithin(lines: string[], limit: number): number {
  let [cut, length, isInExample] = [0, 0, false];
  for (const [at, line] of lines.entries()) {
    length += line.length + 1;
    if (length > limit) return cut;
    if (/^[ >]*`{3}/.test(line)) isInExample = !isInExample;
    if (line === "" && !isInExample) cut = at;
  }
  return lines.length;
}

/** The shortened page, starting with the crate and version. Docs that do not fit before the members go after them. */
export function briefOf({ address, page, line }: OpenedPage): string[] {
  const release = releaseOf(address, page);
  if (address.fragment) {
    const { first, last } = sectionAt(page, line);
    return [release, ...(first > 1 ? [page.lines[0] ?? "", ""] : []), ...linesOf(page, first, last)];
  }
  const member = page.headings.find(({ kind }) => kind === "member" || kind === "impl");
  if (!member || address.site === "release") return [release, ...linesOf(page, 1, page.lines.length)];
  const section = page.headings.findLast(({ kind, line }) => kind === "section" && line > 1 && line < member.line);
  const from = (section ?? member).line;
  const docs = linesOf(page, 1, from - 1);
  const limit = LIMITS.answerCharacters - MARGIN;
  const outlines = (["summaries", "signatures", "names"] as const).map((detail) => outlineOf(page, from, detail));
  const outline =
    outlines.find((each, at) => at === 2 || lengthOf(each) + Math.min(LEAST_DOCS, lengthOf(docs)) <= limit) ?? [];
  const cut = cutWithin(docs, Math.max(LEAST_DOCS, limit - lengthOf(outline)));
  if (cut === docs.length) return [release, ...docs.slice(0, docs.at(-1) ? undefined : -1), ...outline];
  return [
    release,
    ...docs.slice(0, cut),
    "",
    "(These docs go on after the members.)",
    ...outline,
    "",
    "## The rest of its docs",
    ...docs.slice(cut),
  ];
}
