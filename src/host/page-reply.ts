import type { OpenedPage } from "../library/index.ts";
import { bufferName } from "../model/address.ts";
import type { Page } from "../model/page.ts";

/** A page in the form that is quickest for Lua to read. */
interface WirePage {
  title: string;
  url: string;
  lines: string[];
  /** Four numbers a link: line, start, end, and a position in `urls` counted from 1. */
  links: number[];
  urls: string[];
  headings: Page["headings"];
  previous?: string;
  next?: string;
}

export interface PageReply {
  name: string;
  line: number;
  /** Tells one rendering from another. */
  revision: string;
  /** Left out if the editor has this revision in a buffer. */
  page?: WirePage;
}

const revisions = new WeakMap<Page, string>();
let renderings = 0;

function toWire({ title, url, lines, links, headings, previous, next }: Page): WirePage {
  const urls = new Map<string, number>();
  const numbers: number[] = [];
  for (const link of links) {
    if (!urls.has(link.url)) urls.set(link.url, urls.size + 1);
    numbers.push(link.line, link.start, link.end, urls.get(link.url) ?? 0);
  }
  return { title, url, lines, links: numbers, urls: [...urls.keys()], headings, previous, next };
}

export function pageReply({ address, page, line }: OpenedPage, knownRevisions: string[]): PageReply {
  const revision = revisions.get(page) ?? `${process.pid}-${++renderings}`;
  revisions.set(page, revision);
  return {
    name: bufferName(address),
    line,
    revision,
    page: knownRevisions.includes(revision) ? undefined : toWire(page),
  };
}
