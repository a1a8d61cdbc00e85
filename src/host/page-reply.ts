import * as v from "valibot";
import type { OpenedPage } from "../library/index.ts";
import { bufferName } from "../model/address.ts";
import type { Page } from "../model/page.ts";
import { Texts } from "./request.ts";

/** A page in the form that is quickest for Lua to read. */
const WirePage = v.pipe(
  v.object({
    title: v.string(),
    url: v.string(),
    lines: Texts,
    /** Four numbers a link: line, start, end, and a position in `urls` counted from 1. */
    links: v.array(v.number()),
    urls: Texts,
    headings: v.array(v.pipe(v.object({ line: v.number(), level: v.number(), text: v.string() }), v.title("Heading"))),
    previous: v.optional(v.string()),
    next: v.optional(v.string()),
  }),
  v.title("WirePage"),
);
type WirePage = v.InferOutput<typeof WirePage>;

export const PageReply = v.pipe(
  v.object({
    type: v.literal("page"),
    name: v.string(),
    line: v.number(),
    /** Tells one rendering from another. */
    revision: v.string(),
    /** Left out if the editor has this revision in a buffer. */
    page: v.optional(WirePage),
  }),
  v.title("PageReply"),
);
export type PageReply = v.InferOutput<typeof PageReply>;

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
    type: "page",
    name: bufferName(address),
    line,
    revision,
    page: knownRevisions.includes(revision) ? undefined : toWire(page),
  };
}
