import { findImplAnchor } from "./impl-anchor.ts";
import { printable } from "./text.ts";

/** Lines count from 1. Columns are bytes from 0, and `end` is exclusive. */
export interface Link {
  line: number;
  start: number;
  end: number;
  url: string;
}

/**
 * The page's title is the heading on line 1. A trait impl's member with no docs of its own is drawn as a one-line list
 * item, and still counts as a heading.
 */
export interface Heading {
  line: number;
  /** The last non-blank line under this heading, before the next heading of the same or a higher level. */
  last: number;
  level: number;
  kind: "section" | "impl" | "member" | "prose";
  /** Plain text, without the note. For an impl or a member it is the signature, up to any `where` clause. */
  text: string;
  /** A member's name, such as `push`. */
  name?: string;
  /** As plain text: the first paragraph of a member's docs, or a description of a folded group of impls. */
  summary?: string;
  /** A heading within a member or an impl, such as its "Examples". */
  isInner?: boolean;
  startsFolded?: boolean;
  /** For an impl on its trait's page: the implementing type, and that type's page. */
  implementor?: { text: string; url?: string };
  /** From the member's notices. */
  marks?: ("deprecated" | "unstable")[];
}

/** Dimmed text with a version and a "Source" link. It runs from byte `start` to the end of its line. */
export interface Note {
  line: number;
  start: number;
}

/** A code block of the prose, from its opening fence to its closing one. */
export interface Example {
  first: number;
  last: number;
  code: string;
  /** The URL of its "Run" link, which contains the whole program. */
  playground?: string;
}

/** A member or an impl on a page. It extends from its heading to the next heading of the same or a higher level. */
export interface Definition {
  line: number;
  anchor: string;
  /** The address of its line in rustdoc's source view. */
  codeUrl?: string;
  /** The address of the trait that this impl, or this member's impl, implements. */
  trait?: string;
}

/**
 * A page as lines of Markdown. URLs are kept in `links`, not in the text, so that lines wrap at their visible width.
 */
export interface Page {
  title: string;
  url: string;
  lines: string[];
  links: Link[];
  anchors: Record<string, number>;
  headings: Heading[];
  notes: Note[];
  examples: Example[];
  definitions: Definition[];
  /** The library and its version, where the page names them. */
  crate?: string;
  version?: string;
  codeUrl?: string;
  /** For a chapter: the URLs of the book's table of contents, and of the chapters before and after it. */
  contents?: string;
  previous?: string;
  next?: string;
  /** The lines that warn about features which the user's project has not enabled. */
  lackingFeatures?: { line: number; features: string[] }[];
  /** The last line of the page's intro: its summary, notices and declaration. */
  introEnd?: number;
  /** How many lines were inserted after `introEnd` once the page had been rendered. */
  lateLines?: number;
  /** Set while the page is still being computed. Each later draft of the page has a different number. */
  draft?: number;
}

export function emptyPage(url: string, title = ""): Page {
  return { title, url, lines: [], links: [], anchors: {}, headings: [], notes: [], examples: [], definitions: [] };
}

export function decodeComponent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** An example's code with its hidden lines, which the playground link has if there is one. */
export function runnableCode({ code, playground }: Example): string {
  const encoded = /[?&]code=([^&]*)/.exec(playground ?? "")?.[1];
  return encoded ? printable(decodeComponent(encoded.replaceAll("+", " "))).trimEnd() : code;
}

/** Finds an anchor however it is percent-encoded, and whether its method is required or provided. */
export function findAnchor(page: Page, fragment: string): string | undefined {
  const has = (anchor: string) => Object.hasOwn(page.anchors, anchor);
  if (has(fragment)) return fragment;
  const decoded = decodeComponent(fragment);
  const swapped = decoded.replace(/^(ty)?method\./, (_, required) => (required ? "method." : "tymethod."));
  const known = [decoded, swapped].find(has);
  if (known !== undefined) return known;
  const ids = Object.keys(page.anchors);
  const plain = ids.map(decodeComponent);
  return ids[plain.indexOf(decoded)] ?? ids[findImplAnchor(plain, decoded)];
}

/** The lines of the section that contains `line`, heading and subsections included. `last` is inclusive. */
export function sectionAt(page: Page, line: number): { first: number; last: number } {
  const own = page.headings.findLast((heading) => heading.line <= line);
  if (!own || own.line === 1) return { first: 1, last: page.lines.length };
  return { first: own.line, last: own.last };
}

export function definitionAt(page: Page, line: number): Definition | undefined {
  const nearest = page.definitions.findLast((definition) => definition.line <= line);
  if (!nearest) return undefined;
  const { last } = sectionAt(page, nearest.line);
  return line <= last || (line === last + 1 && page.lines[last] === "") ? nearest : undefined;
}
