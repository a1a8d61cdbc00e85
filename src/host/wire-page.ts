import * as v from "valibot";
import type { Address } from "../model/address.ts";
import { bareHeader } from "../model/impl-families.ts";
import { itemOfFile } from "../model/kind.ts";
import type { Heading, Page } from "../model/page.ts";
import { releaseOf } from "../model/release-label.ts";
import { groupOfLink, looksOf } from "./page-looks.ts";
import { Texts } from "./request.ts";

/** More than a closed fold has room for in any window. */
const SUMMARY_LENGTH = 160;

const WireHeading = v.pipe(
  v.object({
    line: v.number(),
    last: v.number(),
    level: v.number(),
    kind: v.picklist(["section", "impl", "member", "prose"]),
    text: v.string(),
    name: v.optional(v.string()),
    summary: v.optional(v.string()),
    isInner: v.optional(v.boolean()),
    startsFolded: v.optional(v.boolean()),
    marks: v.optional(Texts),
    /** For an impl on its trait's page, the page of the type. */
    implementor: v.optional(v.string()),
  }),
  v.title("Heading"),
);

/** A page in the form that is quickest for Lua to read. */
export const WirePage = v.pipe(
  v.object({
    title: v.string(),
    url: v.string(),
    /** The crate or book, with its version. */
    release: v.string(),
    /** The item's path, or else the title. */
    path: v.string(),
    lines: Texts,
    /** Four numbers a link: line, start, end, and a position in `urls` counted from 1. */
    links: v.array(v.number()),
    urls: Texts,
    /** For each of `urls`, the highlight group of its kind after `RustDocs`, or nothing. */
    urlGroups: Texts,
    /** Three numbers a note: line, start, and 1 if it is only a member's version and source. */
    notes: v.array(v.number()),
    /** A letter for each line, as page-looks.ts has them. */
    roles: v.string(),
    tones: v.string(),
    /** The names of members, and the badges: line, start, end and highlight group. */
    spans: v.array(v.tuple([v.number(), v.number(), v.number(), v.string()])),
    /** Without a member's own, unless they start folded. */
    headings: v.array(WireHeading),
    /** The module that holds the item, or a chapter's table of contents. */
    parent: v.optional(v.string()),
    previous: v.optional(v.string()),
    next: v.optional(v.string()),
    /** It warns of a feature that the project has not enabled. */
    lacksFeatures: v.optional(v.boolean()),
    /** So many lines after that line were put in late. The line in a request does not count them. */
    late: v.optional(v.object({ after: v.number(), count: v.number() })),
    /** More is to come, which `nextDraft` gives. */
    draft: v.optional(v.number()),
  }),
  v.title("WirePage"),
);
type WirePage = v.InferOutput<typeof WirePage>;

/** The path that a title such as `Struct std::vec::Vec` ends in. */
function pathInTitle(title: string): string | undefined {
  return /^[A-Z][A-Za-z ]* (\S+::\S+)$/.exec(title)?.[1];
}

/** A member's opening has no title yet. */
function pathOf({ title, crate }: Page, { site, file }: Address): string {
  // The release stands before it already.
  if (site === "release") return title.replace(/^\S+ \S+ ?/, "") || "Overview";
  if (title !== "") return pathInTitle(title) ?? title.replace(/^Primitive Type /, "");
  const path = itemOfFile(file.replaceAll("\\", "/"))?.path ?? "";
  return path.slice(Math.max(0, path.indexOf(`${crate}::`)));
}

function parentOf({ url, title, contents }: Page): string | undefined {
  if (contents) return contents;
  const kind = itemOfFile(url)?.kind;
  // A crate's root and a book's first page are named as a module's page is.
  if (!kind || (kind === "mod" && !pathInTitle(title))) return undefined;
  return new URL(kind === "mod" ? "../index.html" : "index.html", url).href;
}

function wireHeading(heading: Heading): WirePage["headings"][number] {
  const { line, last, level, kind, text, name, summary, isInner, startsFolded, marks, implementor } = heading;
  return {
    line,
    last,
    level,
    kind,
    text: kind === "impl" && /^(unsafe )?impl\b/.test(text) ? `impl ${bareHeader(text)}` : text,
    name,
    summary: summary?.slice(0, SUMMARY_LENGTH).toWellFormed(),
    isInner,
    startsFolded,
    marks,
    implementor: implementor?.url,
  };
}

export function toWire(page: Page, address: Address): WirePage {
  const { title, url, lines, previous, next, draft } = page;
  const urls = new Map<string, number>();
  const links: number[] = [];
  const ownAnchors = `${url}#`;
  for (const link of page.links) {
    // rustdoc links a member's name to itself, which would be a stop that leads nowhere.
    if (link.url.startsWith(ownAnchors) && page.anchors[link.url.slice(ownAnchors.length)] === link.line) continue;
    if (!urls.has(link.url)) urls.set(link.url, urls.size + 1);
    links.push(link.line, link.start, link.end, urls.get(link.url) ?? 0);
  }
  return {
    title,
    url,
    release: releaseOf(address, page),
    path: pathOf(page, address),
    lines,
    links,
    urls: [...urls.keys()],
    urlGroups: [...urls.keys()].map(groupOfLink),
    notes: page.notes.flatMap(({ line, start }) => [line, start, Number(start > 0 && page.definitions.length > 0)]),
    ...looksOf(page),
    headings: page.headings.filter(({ isInner, startsFolded }) => !isInner || startsFolded).map(wireHeading),
    lacksFeatures: page.lackingFeatures && true,
    late: page.lateLines ? { after: page.introEnd ?? 0, count: page.lateLines } : undefined,
    parent: parentOf(page),
    previous,
    next,
    draft,
  };
}
