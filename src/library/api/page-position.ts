import { type Address, withFragment } from "../../model/address.ts";
import { definitionAt, type Page, runnableCode } from "../../model/page.ts";
import { browserUrl } from "../actions/browser.ts";
import { definitionOnPage } from "../actions/definition.ts";
import { exampleFor } from "../actions/example.ts";
import { stalenessOf } from "../actions/staleness.ts";
import type { UseEdit } from "../actions/use-line.ts";
import { noteVisit } from "../actions/visit.ts";
import type { Context } from "../context.ts";
import { briefOf } from "../pages/brief.ts";
import { excerptOf } from "../pages/excerpt.ts";
import { awaitsMakers, withKnownMakers, withMakers } from "../pages/makers.ts";
import type { OpenedPage } from "../pages/pages.ts";
import type { OwnText } from "../pages/preview/reading.ts";
import type { CodeLocation, Resolution } from "../resolve/resolution.ts";

/** A line of a rendered page. "The item" below is the member on that line, or else the item that the page is about. */
export class PagePosition implements OpenedPage {
  readonly address: Address;
  readonly page: Page;
  /** Counts from 1. */
  readonly line: number;

  constructor(
    private readonly context: Context,
    { address, page, line }: OpenedPage,
  ) {
    this.address = address;
    this.page = page;
    this.line = line;
  }

  atLine(line: number): PagePosition {
    return new PagePosition(this.context, { address: this.address, page: this.page, line });
  }

  /** The item's docs as Markdown. */
  excerpt(): string[] {
    return excerptOf(this);
  }

  /** The item's docs as Markdown, with only one line for each of its members. */
  brief(): string[] {
    return briefOf(this);
  }

  /** The code of the nearest example, with its hidden lines. */
  example(): string {
    return runnableCode(exampleFor(this.page, this.line));
  }

  /** The item's full path. */
  async path(): Promise<string> {
    return (await import("../actions/use-line.ts")).pathAt(this.context, this);
  }

  /** The URL to give a browser for the member or section at this line. */
  webUrl(): string {
    const { page, line } = this;
    const heading = page.headings.findLast((each) => each.line <= line)?.line ?? 1;
    const section = heading > 1 ? Object.keys(page.anchors).find((id) => page.anchors[id] === heading) : undefined;
    const anchor = definitionAt(page, line)?.anchor || section || "";
    return browserUrl(withFragment(page.url, anchor), this.context.library.settings);
  }

  /** The file and line where the item is defined. */
  definition(): Promise<CodeLocation> {
    return definitionOnPage(this.context, this);
  }

  /** The edit that imports the item into a Rust file. */
  async useEdit(file: string, lines: string[]): Promise<UseEdit> {
    return (await import("../actions/use-line.ts")).useEditFor(this.context, this, file, lines);
  }

  /** An intra-doc link to the item, for a doc comment at `offset` of a Rust file. */
  async docLink(from: OwnText, offset: number): Promise<string> {
    return (await import("../actions/doc-link.ts")).docLinkTo(this.context, this, from, offset);
  }

  /** What the name at a byte of this line refers to. */
  async nameAt(column: number): Promise<Resolution> {
    return (await import("../actions/name-at.ts")).resolveOnPage(this.context, this, column);
  }

  /** The type, trait or function whose relations to list, for a cursor at that byte. `link` is the URL under it. */
  async subjectAt(column: number, link?: string): Promise<Resolution> {
    return (await import("../actions/subject.ts")).subjectOnPage(this.context, this, column, link);
  }

  /** A warning, if the page is from a local build and its code has changed since. */
  staleness(): Promise<string | undefined> {
    return stalenessOf(this.context, this);
  }

  addToHistory(): Promise<void> {
    return noteVisit(this.context, this);
  }

  /** Whether the page may still gain a "How to get one" section. */
  get awaitsMakers(): boolean {
    return awaitsMakers(this);
  }

  /** The page with that section, which needs the crate's index. With "cached", no index is built for it. */
  async withMakers(indexes: "cached" | "indexing"): Promise<PagePosition> {
    return new PagePosition(this.context, await withMakers(this.context, this, indexes));
  }

  /** The page with that section, if an earlier request has worked it out. */
  withKnownMakers(): PagePosition {
    return new PagePosition(this.context, withKnownMakers(this));
  }
}
