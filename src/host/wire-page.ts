import * as v from "valibot";
import type { Address } from "../model/address.ts";
import { bareHeader } from "../model/impl-families.ts";
import { itemOfFile } from "../model/kind.ts";
import type { Heading, Page } from "../model/page.ts";
import { releaseOf } from "../model/release-label.ts";
import { groupOfLink, looksOf } from "./page-looks.ts";
import { Texts } from "./request.ts";

/** Longer than a closed fold can show in any window. */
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
    /** Four numbers for each link: line, start, end, and its index in `urls`, counted from 1. */
    links: v.array(v.number()),
    urls: Texts,
    /** For each of `urls`, its kind's highlight group without the `RustDocs` prefix, or an empty string. */
    urlGroups: Texts,
    /** Three numbers for each note: line, start, and 1 if the note is only a member's version and source link. */
    notes: v.array(v.number()),
    /** One letter for each line; see page-looks.ts. */
    roles: v.string(),
    tones: v.string(),
    /** The names of members, and the badges: line, start, end and highlight group. */
    spans: v.array(v.tuple([v.number(), v.number(), v.number(), v.string()])),
    /** Leaves out the headings inside a member's docs, unless they start folded. */
    headings: v.array(WireHeading),
    /** The module that holds the item, or a chapter's table of contents. */
    parent: v.optional(v.string()),
    previous: v.optional(v.string()),
    next: v.optional(v.string()),
    /** The page warns of a feature that the project has not enabled. */
    lacksFeatures: v.optional(v.boolean()),
    /** "How to get one" added `count` lines below line `after`. Line numbers in requests do not count them. */
    late: v.optional(v.object({ after: v.number(), count: v.number() })),
    /** The page is a draft. Send this number to `nextDraft` for the next one. */
    draft: v.optional(v.number()),
  }),
  v.title("WirePage"),
);
type WirePage = v.InferOutput<typeof WirePage>;

/** The path that a title such as `Struct std::vec::Vec` ends in. */
function pathInTitle(title: string): string | undefined {
  return /^[A-Z][A-Za-z ]* (\S+::\S+)$/.exec(title)?.[1];
}

/** The path for the winbar. The first part of a long page has no title yet, so there it comes from the file name. */
function pathOf({ title, crate }: Page, { site, file }: Address): string {
  // The winbar already shows the crate and version in front of it.
  if (site === "release") return title.replace(/^\S+ \S+ ?/, "") || "Overview";
  if (title !== "") return pathInTitle(title) ?? title.replace(/^Primitive Type /, "");
  const path = itemOfFile(file.replaceAll("\\", "/"))?.path ?? "";
  return path.slice(Math.max(0, path.indexOf(`${crate}::`)));
}

function parentOf({ url, title, contents }: Page): string | undefined {
  if (contents) return contents;
  const kind = itemOfFile(url)?.kind;
  // A crate's root and a book's first page are `index.html`, like a module, but have no parent.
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
    // Drop rustdoc's link from a member's name to itself, or `]r` would stop at a link that goes nowhere.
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
