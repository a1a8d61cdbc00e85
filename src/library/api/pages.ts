import type { Address } from "../../model/address.ts";
import type { Page } from "../../model/page.ts";
import { browserUrl } from "../actions/browser.ts";
import { isCodeView, locateCode } from "../actions/definition.ts";
import type { Context } from "../context.ts";
import { previewOf } from "../pages/excerpt.ts";
import { openAddress, prepareRenderer } from "../pages/pages.ts";
import { addressOfQuery } from "../resolve/query.ts";
import type { CodeLocation } from "../resolve/resolution.ts";
import { PagePosition } from "./page-position.ts";

/** Fetches and renders the page at an address. */
export const pages = {
  /** The position is that of the address's anchor. For a long page, `onPartial` first gets the lines from there on. */
  async open(context: Context, address: Address, onPartial?: (partial: PagePosition) => void): Promise<PagePosition> {
    const opened = await openAddress(
      context,
      address,
      onPartial && ((partial) => onPartial(new PagePosition(context, partial))),
    );
    return new PagePosition(context, opened);
  },

  /** A line of the page that a URL or a buffer's name refers to. With no `line`, that of its anchor. */
  async at(context: Context, name: string, line?: number): Promise<PagePosition> {
    const opened = await openAddress(context, await addressOfQuery(context, name));
    return new PagePosition(context, { ...opened, line: line ?? opened.line });
  },

  /** The start of an item's docs, for a picker's preview. `title` goes above a part of a page. */
  preview(context: Context, address: Address, title?: string): Promise<Page> {
    return previewOf(context, address, title);
  },

  /** The file to open in place of a page, if the address is one of rustdoc's source view or of a package's Rust file. */
  async codeAt(context: Context, address: Address): Promise<CodeLocation | undefined> {
    return isCodeView(address) ? locateCode(context, address) : undefined;
  },

  /** The URL to give a browser: the public one, or the mirror's if one is set. */
  webUrl(context: Context, url: string): string {
    return browserUrl(url, context.library.settings);
  },

  /** Loads the renderer ahead of the first page. */
  prepare(): Promise<void> {
    return prepareRenderer();
  },
};
