import { findImplAnchor } from "./impl-anchor.ts";
import { printable } from "./text.ts";

/** Lines count from 1. Columns are bytes from 0, and `end` is exclusive. */
export interface Link {
  line: number;
  start: number;
  end: number;
  url: string;
}

/** The title is the section on line 1. A member of a trait impl with no prose of its own is a list item, on one line. */
export interface Heading {
  line: number;
  /** The last line of its part of the page that is not blank. A part lasts until the next heading as high. */
  last: number;
  level: number;
  kind: "section" | "impl" | "member" | "prose";
  /** Plain text, without the note. For an impl or a member it is the signature, up to any `where` clause. */
  text: string;
  /** A member's name, such as `push`. */
  name?: string;
  /** The first paragraph of a member's docs, or what a fold of impls holds, as plain text. */
  summary?: string;
  /** A heading within a member or an impl, such as its "Examples". */
  isInner?: boolean;
  startsFolded?: boolean;
  /** For an impl on its trait's page: the type that it is for, and that type's page. */
  implementor?: { text: string; url?: string };
  /** What a member's notices say of it. */
  marks?: ("deprecated" | "unstable")[];
}

/** A version and a link to the code, to be drawn quietly. It lasts from byte `start` to the end of its line. */
export interface Note {
  line: number;
  start: number;
}

/** A code block of the prose, from its opening fence to its closing one. */
export interface Example {
  first: number;
  last: number;
  code: string;
  /** Its "Run" link, whose address holds the whole program. */
  playground?: string;
}

/** The heading of a member or an impl, whose part of the page lasts until the next heading as high. */
export interface Definition {
  line: number;
  anchor: string;
  /** The address of its line in rustdoc's source view. */
  codeUrl?: string;
  /** The address of the trait that it implements, or is a member of an impl of. */
  trait?: string;
}

/** Markdown without addresses in it; they stand beside the text, so that lines wrap at their visible width. */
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
  /** For a chapter: its book's table of contents, and its neighbours. */
  contents?: string;
  previous?: string;
  next?: string;
  /** The warnings of features that the reader's project has not enabled. */
  lackingFeatures?: { line: number; features: string[] }[];
  /** The last line of what the page says first: its summary, notices and declaration. */
  introEnd?: number;
  /** How many lines were put in after `introEnd` once the page was written. */
  lateLines?: number;
  /** On a page that is still being worked out: tells this state of it from later ones. */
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

/** With the lines that the page hides, where it has them. */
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

/** The lines from the heading at or above `line` up to the next heading as high; `last` is inclusive. */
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
