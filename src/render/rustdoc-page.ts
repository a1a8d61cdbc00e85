import type { Steps } from "../model/steps.ts";
import type { Book } from "./chapter.ts";
import { linkResolver } from "./links.ts";
import { convert } from "./prose/convert.ts";
import { contentsLine } from "./rustdoc/contents.ts";
import { Layout } from "./rustdoc/layout.ts";
import { qualifiersIn } from "./rustdoc/namesakes.ts";
import { NotableTraits } from "./rustdoc/notable-traits.ts";
import type { FeatureAdvice } from "./rustdoc/notices.ts";
import { proseOf } from "./rustdoc/parts.ts";
import type { Extent } from "./rustdoc/pieces.ts";
import { PartReader } from "./rustdoc/read.ts";
import { withScriptedImpls } from "./rustdoc/scripted-impls.ts";
import { writeSerdeAttributes } from "./rustdoc/serde-attributes.ts";
import type { PageWriter } from "./writer.ts";

export type { FeatureAdvice };

export interface RenderOptions {
  url: string;
  /** The address of the site's root, ending in a slash. */
  siteUrl: string;
  /** The text of the script that `implScriptOf` named. */
  implScript?: string;
  features?: FeatureAdvice;
  /** The book that the page belongs to. */
  book?: Book;
}

/** The crate's name from the page's `<head>`, and its version from the sidebar. */
function crateOf(html: string): { crate?: string; version?: string } {
  const crate = /data-current-crate="(\w+)"/.exec(html)?.[1];
  const sidebarAt = html.search(/<nav class="sidebar"/);
  const sidebar = sidebarAt < 0 ? "" : html.slice(sidebarAt, sidebarAt + 2000);
  return { crate, version: /class="version">(?:Version )?(\d[\w.+-]*)/.exec(sidebar)?.[1] };
}

/** Reads the structure of an extent of the page, converts its prose, and lays it out. */
export function* writeRustdoc(
  out: PageWriter,
  html: string,
  extent: Extent,
  hasTop: boolean,
  options: RenderOptions,
): Steps {
  Object.assign(out.page, crateOf(html));
  const resolve = linkResolver(options.url, options.siteUrl);
  const notable = new NotableTraits(html, resolve);
  const file = options.url.slice(options.url.lastIndexOf("/") + 1);
  let parts = yield* new PartReader(resolve, notable, qualifiersIn(html, file), hasTop ? "top" : "section").read(
    html,
    extent,
  );
  if (options.implScript) {
    parts = yield* withScriptedImpls(parts, html, options.implScript, (fragment, rootPath, qualifiers) => {
      const fromRoot = (href: string) => resolve(/^(#|\/|[a-z+]+:)/.test(href) ? href : rootPath + href);
      return new PartReader(fromRoot, notable, qualifiers, "section").read(fragment);
    });
  }
  yield* convert(parts.flatMap(proseOf));
  yield* new Layout(out, options.features ?? {}).write(parts, hasTop ? contentsLine(html, options.url) : undefined);
  if (hasTop) writeSerdeAttributes(out);
}
